package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

// Each file in rounds is a family: functions that do the same work in other words.
var spelling = regexp.MustCompile(`(?m)^def ([a-z]\w*)(\(G.*\)) \{`)

// rounds times the spellings of each family in turns, within one process.
func (b *bench) rounds() {
	inputs := []*input{b.standard()[0], b.input(graphs.Grid(1 << (*scale / 2)))}
	heading("Spellings of a round: ms, and over the family's quickest", "Family", "Spelling", inputs[0].Name, "", inputs[1].Name, "")
	for _, path := range must(filepath.Glob("rounds/*.bl")) {
		family := strings.TrimSuffix(filepath.Base(path), ".bl")
		if !b.rows.MatchString(family) {
			continue
		}
		text := string(must(os.ReadFile(path)))
		spellings := spelling.FindAllStringSubmatch(text, -1)
		text += "G = loadGraph(arg(0));\ns = toInteger(toNumber(arg(1)));\nloaded = clock();\nfor (turn = 0; turn < 2 || clock() < loaded + 3; turn++) {\n"
		for _, s := range spellings {
			text += fmt.Sprintf(`start = clock(); answer = %s%s; printf("%[1]s took %%g for %%v\n", clock() - start, answer);`+"\n", s[1], s[2])
		}
		executable := b.compile(family, text+"}\n", "-nowarn")
		var times [][]ms
		for _, in := range inputs {
			out := runProgram(executable, in.matrixMarket(true), fmt.Sprint(in.sources()[0]))
			sums := out.numbers(` for (\S+)`)
			agree(family, slices.Min(sums), slices.Max(sums))
			var column []ms
			for _, s := range spellings {
				column = append(column, out.best(`(?m)^`+s[1]+` took (\S+)`))
			}
			times = append(times, column)
		}
		for k, s := range spellings {
			row(family, s[1], times[0][k], times[0][k].over(slices.Min(times[0])), times[1][k], times[1][k].over(slices.Min(times[1])))
		}
	}
}

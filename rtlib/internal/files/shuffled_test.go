package files

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

// A randomTable is a graph among other columns, in any order and under any of many headings.
type randomTable struct {
	text  string
	args  string // that say all about it
	want  string
	plain bool // its headings leave nothing open
}

// Where the words of a pair do not say which way edges run, the order of the columns does.
var (
	directedEnds = [][2]string{{"source", "target"}, {"From", "To"}, {"src_id", "dst_id"}, {"sender", "recipient"}, {"start_station", "end_station"}, {"FromNodeId", "ToNodeId"}}
	orderedEnds  = [][2]string{{"payer", "payee"}, {"node1", "node2"}, {"u", "v"}, {"user", "item"}, {"wer", "wen"}, {"nadawca", "odbiorca"}, {"a", "b"}}
	weightWords  = []string{"weight", "amount", "cost", "distance_km", "rating", "betrag", "x"}
	otherColumns = []struct {
		heading string
		plain   bool
		cell    func(r *rand.Rand, row int) any
	}{
		{"year", true, func(r *rand.Rand, _ int) any { return 1990 + r.IntN(30) }},
		{"edge_id", true, func(_ *rand.Rand, row int) any { return 500 + row }},
		{"", true, func(_ *rand.Rand, row int) any { return row }},
		{"timestamp", true, func(r *rand.Rand, _ int) any { return 1600000000 + r.IntN(1e6) }},
		{"datum", true, func(r *rand.Rand, _ int) any { return fmt.Sprintf("2021-03-%02d", 1+r.IntN(28)) }},
		{"category", true, func(r *rand.Rand, _ int) any { return []string{"red", "green"}[r.IntN(2)] }},
		{"port", false, func(r *rand.Rand, _ int) any { return 80 + r.IntN(9) }},
		{"age", false, func(r *rand.Rand, _ int) any { return 20 + r.IntN(50) }},
		{"latitude", false, func(r *rand.Rand, _ int) any { return float64(r.IntN(900)) / 8 }},
		{"cost_centre", false, func(r *rand.Rand, _ int) any { return 4000 + r.IntN(5) }},
	}
)

func newRandomTable(r *rand.Rand) randomTable {
	const vertices = 9
	pair := r.IntN(len(directedEnds) + len(orderedEnds))
	ends, weight := slices.Concat(directedEnds, orderedEnds)[pair], weightWords[r.IntN(len(weightWords))]
	columns := [][]string{{ends[0]}, {ends[1]}}
	weighted := r.IntN(3) > 0
	if weighted {
		columns = append(columns, []string{weight})
	}
	name := []string{"%d", "v%d"}[r.IntN(2)]
	var listed []string
	for u := range vertices {
		for v := range vertices {
			if v != (u+1)%vertices && r.IntN(6) > 0 {
				continue
			}
			cells := []string{fmt.Sprintf(name, u), fmt.Sprintf(name, v), "1"}
			if weighted {
				cells[2] = fmt.Sprint(2 + r.IntN(90))
			}
			for k := range columns {
				columns[k] = append(columns[k], cells[k])
			}
			listed = append(listed, fmt.Sprintf("%s>%s=%s", cells[0], cells[1], cells[2]))
		}
	}
	table := randomTable{
		want:  fmt.Sprintf("%dx%[1]d %s", vertices, strings.Join(listed, " ")),
		args:  fmt.Sprintf("source=%s target=%s weight=%s", ends[0], ends[1], map[bool]string{true: weight}[weighted]),
		plain: pair < len(directedEnds) && (!weighted || slices.Index(weightWords, weight) < 5),
	}
	for _, k := range r.Perm(len(otherColumns))[:r.IntN(4)] {
		other := otherColumns[k]
		cells := []string{other.heading}
		for row := range listed {
			cells = append(cells, fmt.Sprint(other.cell(r, row)))
		}
		columns, table.plain = append(columns, cells), table.plain && other.plain
	}
	order := r.Perm(len(columns))
	if s, t := slices.Index(order, 0), slices.Index(order, 1); s > t && pair >= len(directedEnds) {
		order[s], order[t] = 1, 0
	}
	sep := []string{",", ";", "\t"}[r.IntN(3)]
	for row := range len(listed) + 1 {
		var cells []string
		for _, k := range order {
			cells = append(cells, columns[k][row])
		}
		table.text += strings.Join(cells, sep) + "\n"
	}
	return table
}

var advice = regexp.MustCompile(`; add \w+ => `)

func TestShuffledTablesAreRightOrRefused(t *testing.T) {
	env := newEnv(t)
	load := func(text, args string) (got string, err error) {
		src := input.Source{Name: "g.csv", Reader: strings.NewReader(text)}
		for _, arg := range strings.Fields(args) {
			name, value, _ := strings.Cut(arg, "=")
			src.Set(name, value)
		}
		err = fault.Catch(func() { got = edges(env, Load(env, src, named, algebra.IntNum(0))) })
		return got, err
	}
	for seed := range uint64(4000) {
		table := newRandomTable(rand.New(rand.NewPCG(seed, 23)))
		got, err := load(table.text, "")
		if err != nil && !table.plain && advice.MatchString(err.Error()) {
			got, err = load(table.text, table.args)
		}
		if err != nil || got != table.want {
			t.Fatalf("seed %d:\n%s\ngave %s, %v\nwant %s", seed, table.text, got, err, table.want)
		}
	}
}

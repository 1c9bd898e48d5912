package main

import (
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

var (
	python        = flag.String("python", "/usr/bin/python3", "a Python that has SciPy and igraph, for the textbook section")
	textbookScale = flag.Int("textbook", 14, "the graphs of the textbook section have up to 2^textbook vertices")
)

// smaller says by how many powers of two a program's graphs are reduced, if its work is far above linear.
var smaller = map[string]int{"floyd_warshall": 4, "mcl": 4, "maxflow": 2, "topk_recommend": 2}

// lowerOrder says why the peer's method has a lower order than the program's, where it has.
var lowerOrder = map[string]string{
	"brandes_batch": "keeps a list for each level; the program searches a k×n matrix for each level",
	"maxflow":       "stops each search at the sink; the program searches the whole graph",
	"scc_minlabel":  "is linear; the program takes a pass for each step of a label",
}

// An outcome is what a timed process printed: its checksum, then its time.
type outcome struct {
	numbers []float64
	took    ms
	with    string
}

func outcomeOf(r report) (o outcome) {
	checksum, timing, _ := strings.Cut(string(r), "seconds ")
	for _, field := range strings.Fields(checksum) {
		o.numbers = append(o.numbers, must(strconv.ParseFloat(field, 64)))
	}
	seconds, with, _ := strings.Cut(strings.TrimSpace(timing), " with ")
	o.took, o.with = ms(1000*must(strconv.ParseFloat(seconds, 64))), with
	return o
}

// agreesWith allows for a checksum that is printed to six digits, but for no other error in a whole number.
func (o outcome) agreesWith(what string, want []float64) {
	agree(what+", numbers printed", float64(len(o.numbers)), float64(len(want)))
	for k, got := range o.numbers {
		if whole := want[k] == math.Trunc(want[k]); whole || math.Abs(got-want[k]) > 1e-5*math.Abs(want[k]) {
			agree(what, got, want[k])
		}
	}
}

// timedProgram builds a program with a clock around all but its loading.
func (b *bench) timedProgram(path string, flags ...string) (executable string) {
	imports := regexp.MustCompile(`(?m)^import ".*common.bl";$`)
	head := fmt.Sprintf("import %q;\nloaded = loadGraph(arg(0));\nstarted = clock();\n", must(filepath.Abs("textbook/common.bl")))
	body := strings.ReplaceAll(imports.ReplaceAllString(string(must(os.ReadFile(path))), ""), "loadGraph(arg(0))", "loaded")
	return b.compile("timed", head+body+`printf("seconds %g\n", clock() - started);`, flags...)
}

func runTimed(command []string) outcome {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = os.Stderr
	return outcomeOf(report(must(cmd.Output())))
}

// fastest runs processes in turns, three times unless they are slow, and returns the best run of each.
func fastest(commands ...[]string) []outcome {
	best := make([]outcome, len(commands))
	for turn, spent := 0, ms(0); turn < 3 && spent < 10_000; turn++ {
		for k, command := range commands {
			o := runTimed(command)
			if spent += o.took; turn == 0 || o.took < best[k].took {
				best[k] = o
			}
		}
	}
	return best
}

// bothKinds returns a Kronecker graph and a grid of about 2^scale vertices.
func (b *bench) bothKinds(scale int) []*input {
	return []*input{b.input(graphs.Kronecker(scale)), b.input(graphs.Grid(int(math.Sqrt(float64(int(1) << scale)))))}
}

func (b *bench) textbook() {
	if err := exec.Command(*python, "-c", "import scipy, igraph").Run(); err != nil {
		fmt.Printf("\nThe textbook section is skipped: %s lacks SciPy or igraph.\n", *python)
		return
	}
	heading("Textbook programs beside SciPy, igraph or plain Python, ms", "Program", "Graph", "bl2go", "Peer", "With", "Ratio", "The peer's method")
	var ratios []ratio
	for _, path := range must(filepath.Glob("textbook/*.bl")) {
		name := strings.TrimSuffix(filepath.Base(path), ".bl")
		if name == "common" || !b.rows.MatchString(name) {
			continue
		}
		executable := b.timedProgram(path)
		for _, in := range b.bothKinds(max(8, *textbookScale-smaller[name])) {
			file := in.matrixMarket(true)
			runs := fastest([]string{executable, file}, []string{*python, "textbook/peers.py", name, file})
			ours, peer := runs[0], runs[1]
			ours.agreesWith(name+", "+in.Name, peer.numbers)
			ratios = append(ratios, ours.took.over(peer.took))
			row(name, in.Name, ours.took, peer.took, peer.with, ours.took.over(peer.took), lowerOrder[name])
		}
	}
	fmt.Printf("\nGeometric mean: %v\n", geometricMean(ratios))
}

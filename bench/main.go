// Bench times bl2go beside its peers and prints the ratios as Markdown tables.
//
// Every answer is checked, and a wrong one stops the run. Each time is the best
// of a few, taken in turns with its peer's so that both see the same machine.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/bench/native"
	"github.com/blastoff-lang/bl2go/rtlib"
)

var (
	only     = flag.String("only", "", "the sections to run, separated by commas (default all)")
	match    = flag.String("match", "", "a regular expression for the rows to run")
	peers    = flag.String("peers", os.Getenv("BL2GO_PEERS"), "a folder with the finished programs of GAP and LAGraph")
	files    = flag.String("graphs", "", "more graphs for the algorithms section: files, separated by commas")
	matrices = flag.String("matrices", "", "a folder of Matrix Market files, for the solvers section")
	scale    = flag.Int("scale", 18, "the Kronecker and uniform graphs have 2^scale vertices, and the grid four times as many")
	largest  = flag.Int("largest", 23, "the scale of the largest graph in the scaling section")
	masking  = flag.String("masking", "programs/masking.bl", "a file with a function BFS(G, frontier), for the memory section")
	chart    = flag.String("chart", "", "write the algorithms section as an SVG chart to this file")
	profile  = flag.String("cpuprofile", "", "write a CPU profile to this file")
)

type section struct {
	name string
	run  func(*bench)
}

var sections = []section{
	{"algorithms", (*bench).algorithms},
	{"threads", (*bench).threads},
	{"parents", (*bench).parents},
	{"rounds", (*bench).rounds},
	{"library", (*bench).library},
	{"kernels", (*bench).kernels},
	{"formulas", (*bench).formulas},
	{"dense", (*bench).dense},
	{"solvers", (*bench).solvers},
	{"reading", (*bench).reading},
	{"loading", (*bench).loading},
	{"tables", (*bench).tables},
	{"matvec", (*bench).matVec},
	{"declared", (*bench).declared},
	{"programs", (*bench).programs},
	{"loops", (*bench).loops},
	{"textbook", (*bench).textbook},
	{"lists", (*bench).lists},
	{"changing", (*bench).changing},
	{"versions", (*bench).versions},
	{"routes", (*bench).routes},
	{"papers", (*bench).papers},
	{"memory", (*bench).memory},
	{"scaling", (*bench).scaling},
	{"cluster", (*bench).cluster},
	{"billion", (*bench).billion},
}

// A bench is what the sections share.
type bench struct {
	dir    string // for files, removed at the end
	rows   *regexp.Regexp
	native native.Libraries // nil if not linked in
	inputs []*input
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	rtlib.UseHugePages() // as a generated program does
	if os.Getenv(portableVariable) != "" {
		printPortableTimes()
		return
	}
	wanted := strings.FieldsFunc(*only, func(c rune) bool { return c == ',' })
	for _, name := range wanted {
		if !slices.ContainsFunc(sections, func(s section) bool { return s.name == name }) {
			log.Fatalf("there is no section %q", name)
		}
	}
	b := &bench{dir: must(os.MkdirTemp("", "bl2go-bench")), rows: must(regexp.Compile(*match)), native: native.Open(runtime.GOMAXPROCS(0))}
	defer os.RemoveAll(b.dir)
	if *profile != "" {
		check(pprof.StartCPUProfile(must(os.Create(*profile))))
		defer pprof.StopCPUProfile()
	}
	fmt.Printf("%s, %s/%s, %d threads", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0))
	if b.native != nil {
		graphBLAS, openBLAS := b.native.Versions()
		fmt.Printf("; %s; %s", graphBLAS, openBLAS)
	}
	fmt.Println()
	for _, s := range sections {
		if len(wanted) == 0 || slices.Contains(wanted, s.name) {
			s.run(b)
		}
	}
}

// check panics, rather than exits, so that the files are removed.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

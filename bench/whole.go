package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/plain"
	"github.com/blastoff-lang/bl2go/rtlib"
)

func (b *bench) reading() {
	haveGAP := havePeer("GAP", gapPrograms)
	heading("Reading a file, ms", "File", "MiB", "bl2go, read and build", "GAP, read only", "Ratio")
	in := b.standard()[0]
	for _, path := range []string{in.matrixMarket(false), in.file(".el", writing(in.WriteEdgeList))} {
		var got *rtlib.Matrix
		ours, gap := race(func() { got = readGraph(path) })[0], ms(0)
		agree("edges read", float64(got.NNZ()), float64(len(in.Columns)/map[string]int{".mtx": 1, ".el": 2}[filepath.Ext(path)]))
		for turn := 0; haveGAP && turn < 3; turn++ {
			if t := runPeer("cc", "-n", 1, "-f", path).best(`Read Time: +(\S+)`); turn == 0 || t < gap {
				gap = t
			}
		}
		row(in.Name+", "+filepath.Ext(path), must(os.Stat(path)).Size()>>20, ours, gap, ours.over(gap))
	}
}

// compile builds a whole program, for what only a process of its own can show.
func (b *bench) compile(name, text string, flags ...string) (executable string) {
	path := filepath.Join(b.dir, name+".bl")
	check(os.WriteFile(path, []byte(text), 0o666))
	cmd := exec.Command("go", slices.Concat([]string{"-C", "..", "run", "./cmd/bl2go", "build"}, flags, []string{"-o", path + ".exe", path})...)
	cmd.Stderr = os.Stderr
	check(cmd.Run())
	return path + ".exe"
}

// execute returns what a program prints, and its peak resident memory in MiB, or 0 if that is unknown.
func execute(executable string, args ...string) (report, int) {
	return measure(exec.Command(executable, args...))
}

func measure(cmd *exec.Cmd) (report, int) {
	var out strings.Builder
	cmd.Stdout, cmd.Stderr = &out, os.Stderr
	check(cmd.Start())
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	// Linux's high-water mark is read while the process lives. The figure that
	// wait gives afterwards would start from this process's own.
	for peak, highWater := 0, regexp.MustCompile(`VmHWM:\s+(\d+)`); ; {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
		if match := highWater.FindSubmatch(status); match != nil {
			peak = must(strconv.Atoi(string(match[1]))) >> 10
		}
		select {
		case err := <-done:
			check(err)
			return report(out.String()), peak
		case <-time.After(2 * time.Millisecond):
		}
	}
}

// searching is a program that times a search, whose call comes from the file to import.
const searching = `import %q;
G = loadGraph(arg(0));
source = toNumber(arg(1));
start = clock();
level = %s;
printf("seconds %%g sum %%d\n", clock() - start, sum(level));
`

func levelSum(levels []int64) (sum float64) {
	for _, level := range levels {
		sum += float64(level)
	}
	return sum
}

func (b *bench) memory() {
	heading("Whole programs, loading included in the memory", "Program", "Graph", "Levels", "Search, ms", "ns for each edge and level", "Peak, MiB")
	calls := map[string]string{"programs/levels.bl": "levels(G, source)", *masking: "BFS(G, I(rows(G))[:, source])"}
	for _, file := range []string{"programs/levels.bl", *masking} {
		executable := b.compile("search", fmt.Sprintf(searching, must(filepath.Abs(file)), calls[file]))
		for _, s := range []int{*scale - 2, *scale, *scale + 2} {
			in := b.input(graphs.Kronecker(s))
			source := in.sources()[0]
			want := plain.Levels(in.Graph, source)
			r, peak := execute(executable, in.matrixMarket(false), fmt.Sprint(source))
			agree(file, r.numbers(`sum (\S+)`)[0], levelSum(want))
			took, levels := r.best(`seconds (\S+)`), slices.Max(want)+1
			row(filepath.Base(file), in.Name, levels, took, 1e6*took/ms(int64(len(in.Columns))*levels), peak)
		}
	}
}

const scalingProgram = `G = loadGraph(arg(0));
printf("load %g\n", clock());
start = clock();
level = bfs(G, toNumber(arg(1)));
printf("bfs %g sum %d\n", clock() - start, sum(level));
start = clock();
rank = pageRank(G, 0.85, 10);
printf("rank %g top %.17g\n", clock() - start, rank[argmax(rank)]);
`

func (b *bench) scaling() {
	executable := b.compile("scaling", scalingProgram)
	heading("Kronecker graphs by size; ns for each stored edge", "Graph", "Stored edges", "Load", "BFS", "A round of PageRank", "Peak, MiB", "Bytes held for each edge, besides offsets")
	for s := *scale; s <= *largest; s++ {
		in := b.input(graphs.Kronecker(s))
		source, path, edges := in.sources()[0], in.matrixMarket(false), ms(len(in.Columns))
		r, peak := execute(executable, path, fmt.Sprint(source))
		agree("BFS", r.numbers(`sum (\S+)`)[0], levelSum(plain.Levels(in.Graph, source)))
		agree("PageRank", r.numbers(`top (\S+)`)[0], slices.Max(plain.Ranks(in.Graph, 10, 0)))
		held := "-"
		if s <= *scale+2 {
			held = fmt.Sprintf("%.2f", (heldBy(path)-8*float64(in.Vertices()))/float64(edges))
		}
		row(in.Name, len(in.Columns), 1e6*r.best(`load (\S+)`)/edges, 1e6*r.best(`bfs (\S+)`)/edges, 1e5*r.best(`rank (\S+)`)/edges, peak, held)
		check(os.Remove(path))
	}
}

// heldBy returns by how many bytes a loaded graph grows the live heap.
func heldBy(path string) float64 {
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before, g := live(), readGraph(path)
	defer runtime.KeepAlive(g)
	return live() - before
}

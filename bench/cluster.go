package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/plain"
)

const clusterRounds = 10

// clusterProgram runs each kernel once to fill the caches, and then as often as its arguments say.
const clusterProgram = `G = loadGraph(arg(0));
for (k = 0; k <= toNumber(arg(2)); k++) {
    start = clock();
    rank = pageRank(G, 0.85, %d);
    printf("rank seconds %%g\nrank answer %%.17g\n", clock() - start, rank[argmax(rank)]);
}
for (k = 0; k <= toNumber(arg(3)); k++) {
    start = clock();
    level = bfs(G, toNumber(arg(1)));
    printf("bfs seconds %%g\nbfs answer %%d\n", clock() - start, sum(level));
}
`

// A clusterKernel is one of the two that the programs time.
type clusterKernel struct {
	title, word string
	repeats     int
	want        float64
}

// A clusterCase is a graph, with what to run on it.
type clusterCase struct {
	*input
	source  int
	kernels []clusterKernel
}

func (b *bench) clusterCase(g *graphs.Graph) clusterCase {
	c := clusterCase{input: b.input(g)}
	c.source = c.sources()[0]
	c.kernels = []clusterKernel{
		{fmt.Sprintf("PageRank, %d rounds", clusterRounds), "rank", 6, slices.Max(plain.Ranks(g, clusterRounds, 0))},
		{"BFS", "bfs", 60, levelSum(plain.Levels(g, c.source))},
	}
	return c
}

// run gives a command the graph, the source and two more numbers, and checks its answers.
func (c clusterCase) run(command []string, threads, third, fourth int) report {
	cmd := exec.Command(command[0], append(command[1:], c.matrixMarket(false), fmt.Sprint(c.source), fmt.Sprint(third), fmt.Sprint(fourth))...)
	cmd.Dir = c.dir
	cmd.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", threads), "OMP_NUM_THREADS=1", "BL2GO_REPORT=1", "HOME="+c.dir,
		"OMPI_MCA_rmaps_base_oversubscribe=1", "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe")
	out, err := cmd.CombinedOutput()
	if err != nil {
		panic(fmt.Sprintf("%v: %v\n%s", cmd, err, out))
	}
	for _, k := range c.kernels {
		for _, got := range report(out).numbers(k.word + ` answer (\S+)`) {
			agree(fmt.Sprint(cmd, ", ", k.title), got, k.want)
		}
	}
	return report(out)
}

func (c clusterCase) timed(command []string, threads int) report {
	return c.run(command, threads, c.kernels[0].repeats, c.kernels[1].repeats)
}

func (k clusterKernel) best(r report, figure string) ms {
	return r.best(k.word + " " + figure + ` (\S+)`)
}

// onRanks returns the command that runs a program under MPI, which does not run as root.
func onRanks(n int, executable string) []string {
	command := []string{"mpirun", "-n", fmt.Sprint(n), executable}
	if os.Geteuid() == 0 {
		return append([]string{"setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"}, command...)
	}
	return command
}

// spent returns the processor time and the bytes sent of all the ranks in a job's report.
func (r report) spent() (cpu ms, sent float64) {
	for _, t := range r.numbers(`(?m)^ *\d+ +(\S+) ms `) {
		cpu += ms(t)
	}
	for _, n := range r.numbers(` ms +\d+ +(\d+) `) {
		sent += n
	}
	return cpu, sent
}

func (b *bench) cluster() {
	if _, err := exec.LookPath("mpirun"); err != nil {
		fmt.Println("\nThe section cluster is left out: it needs MPI.")
		return
	}
	check(os.Chmod(b.dir, 0o755))
	text := fmt.Sprintf(clusterProgram, clusterRounds)
	alone, linked := b.compile("alone", text), b.compile("linked", text, "-mpi")
	cases := []clusterCase{b.clusterCase(graphs.Kronecker(*scale + 2)), b.clusterCase(graphs.Uniform(*scale+2, 16))}

	heading("Two ranks beside two threads, ms", "Kernel", "Graph", "Two ranks of one thread", "One process of two threads", "Ratio")
	for _, c := range cases {
		var ranks, threads report
		for range 3 { // in turns, since the machine's other tenants come and go
			ranks, threads = ranks+c.timed(onRanks(2, linked), 1), threads+c.timed([]string{alone}, 2)
		}
		for _, k := range c.kernels {
			ours, peer := k.best(ranks, "seconds"), k.best(threads, "seconds")
			row(k.title, c.Name, ours, peer, ours.over(peer))
		}
	}
	if driver := b.combBLAS(); driver != "" {
		cases[0].besideCombBLAS(linked, driver)
	}
}

// combBLAS builds the peer's driver and returns it, or "" if CombBLAS is not installed.
func (b *bench) combBLAS() string {
	if exec.Command("mpicxx", "-E", "-include", "CombBLAS/SpDefs.h", "-x", "c++", os.DevNull).Run() != nil {
		fmt.Println("\nCombBLAS is left out: its headers are not installed (Debian's libcombblas-dev).")
		return ""
	}
	driver := filepath.Join(b.dir, "combblas")
	cmd := exec.Command("mpicxx", "-std=c++14", "-O3", "-march=native", "-DNDEBUG", "-w", "-o", driver, "combblas/driver.cpp", "-lCombBLAS")
	cmd.Stderr = os.Stderr
	check(cmd.Run())
	return driver
}

func (c clusterCase) besideCombBLAS(linked, driver string) {
	const repeats = 3
	heading("One rank of one thread, ms", "Kernel", "Graph", "bl2go", "CombBLAS", "Ratio")
	ours, theirs := c.timed(onRanks(1, linked), 1), c.run(onRanks(1, driver), 1, clusterRounds, repeats)
	for _, k := range c.kernels {
		row(k.title, c.Name, k.best(ours, "seconds"), k.best(theirs, "seconds"), k.best(ours, "seconds").over(k.best(theirs, "seconds")))
	}

	// Ranks that share a core spin as they wait, so CombBLAS is not charged for its time in MPI. bl2go is.
	heading("Four ranks: processor time of all, ms, and MiB sent", "Kernel", "Graph", "bl2go", "CombBLAS", "CombBLAS outside MPI",
		"Ratio to that", "bl2go sent", "CombBLAS sent")
	theirs = c.run(onRanks(4, driver), 1, clusterRounds, repeats)
	// A job reports only its totals, so a kernel's are what its repeats add to them.
	baseCPU, baseSent := c.run(onRanks(4, linked), 1, 1, 1).spent()
	for i, k := range c.kernels {
		times := []int{1, 1}
		times[i] += k.repeats
		cpu, sent := c.run(onRanks(4, linked), 1, times[0], times[1]).spent()
		cpu, sent = (cpu-baseCPU)/ms(k.repeats), (sent-baseSent)/float64(k.repeats)
		mebibytes := func(bytes float64) string { return fmt.Sprintf("%.2f", bytes/(1<<20)) }
		row(k.title, c.Name, cpu, k.best(theirs, "cpu"), k.best(theirs, "outside"), cpu.over(k.best(theirs, "outside")),
			mebibytes(sent), mebibytes(theirs.numbers(k.word + ` sent (\S+)`)[0]))
	}
}

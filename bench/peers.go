package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
)

// The programs that a folder of peers holds.
var (
	gapPrograms     = []string{"bfs", "sssp", "pr_spmv", "cc", "tc", "bc", "converter"}
	lagraphPrograms = []string{"bfs_demo", "sssp_demo", "gappagerank_demo", "cc_demo", "tc_demo", "bc_demo", "mtx2bin_demo"}
)

// havePeer reports whether all of a peer's programs are there, and says so if not.
func havePeer(name string, programs []string) bool {
	for _, program := range programs {
		if _, err := os.Stat(filepath.Join(*peers, program)); *peers == "" || err != nil {
			fmt.Printf("\n%s is left out: -peers must name a folder with its programs %v.\n", name, programs)
			return false
		}
	}
	return true
}

// A report is what a peer's program printed.
type report string

func runPeer(program string, args ...any) report {
	return runProgram(filepath.Join(*peers, program), args...)
}

func runProgram(path string, args ...any) report {
	cmd := exec.Command(path)
	for _, arg := range args {
		cmd.Args = append(cmd.Args, fmt.Sprint(arg))
	}
	cmd.Env = append(os.Environ(), fmt.Sprint("OMP_NUM_THREADS=", runtime.GOMAXPROCS(0)))
	out, err := cmd.CombinedOutput()
	if err != nil {
		panic(fmt.Sprintf("%v: %v\n%s", cmd, err, out))
	}
	return report(out)
}

// numbers returns the number that the pattern's group holds in each match.
func (r report) numbers(pattern string) (numbers []float64) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(string(r), -1) {
		numbers = append(numbers, must(strconv.ParseFloat(match[1], 64)))
	}
	if numbers == nil {
		panic(fmt.Sprintf("no %q in:\n%s", pattern, r))
	}
	return numbers
}

func (r report) best(pattern string) ms { return ms(1000 * slices.Min(r.numbers(pattern))) }

// trials is how many turns each side gets, as a rule.
const trials = 5

const gapTrial = `Trial Time: +(\S+)`

// gap runs one of GAP's programs on the graph, which it is given in its own binary form.
func (in *input) gap(program string, args ...any) report {
	weighted, suffix, output := program == "sssp", ".sg", "-b"
	if weighted {
		suffix, output = ".wsg", "-wb"
	}
	path := in.file(suffix, func(path string) {
		args := []any{"-f", in.file(".wel", writing(in.WriteWeightedEdgeList)), output, path}
		if !in.Directed() {
			args = append(args, "-s")
		}
		runPeer("converter", args...)
	})
	return runPeer(program, append([]any{"-f", path, "-a"}, args...)...)
}

// lagraph runs one of LAGraph's programs likewise, from those sources if any.
func (in *input) lagraph(program string, sources []int, args ...any) report {
	weighted := program == "sssp_demo"
	all := []any{in.file(fmt.Sprint("-", weighted, ".grb"), func(path string) { runPeer("mtx2bin_demo", in.matrixMarket(weighted), path) })}
	if sources != nil {
		path := filepath.Join(in.dir, "sources.mtx")
		writing(func(w io.Writer) error {
			text := fmt.Sprintf("%%%%MatrixMarket matrix array integer general\n%d 1\n", len(sources))
			for _, u := range sources {
				text += fmt.Sprintln(u + 1)
			}
			_, err := io.WriteString(w, text)
			return err
		})(path)
		all = append(all, path)
	}
	return runPeer(program, append(all, args...)...)
}

// bestDelta returns the power of two with which a peer's shortest paths are
// quickest. It goes up until that has clearly stopped helping.
func bestDelta(time func(delta int) ms) (best int) {
	var least ms
	for delta := 1; delta <= 1<<16; delta *= 2 {
		switch t := time(delta); {
		case best == 0 || t < least:
			best, least = delta, t
		case t > 1.5*least:
			return best
		}
	}
	return best
}

//go:build linux

// Package cluster tests programs under the real mpirun. make cluster runs it.
package cluster

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

var wanted = flag.Bool("mpirun", false, "run the tests that need MPI")

// A site is a folder with the command, the program built with and without MPI, and a graph.
type site struct {
	dir           string
	mpicc, mpirun string
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (s site) path(name string) string { return filepath.Join(s.dir, name) }

func (s site) write(name, text string) { must(0, os.WriteFile(s.path(name), []byte(text), 0o777)) }

func newSite(t *testing.T, mpicc, mpirun string) site {
	if !*wanted {
		t.Skip("make cluster runs this")
	}
	for _, command := range []string{mpicc, mpirun} {
		if _, err := exec.LookPath(command); err != nil {
			t.Skipf("%s is not installed", command)
		}
	}
	s := site{dir: must(os.MkdirTemp("", "cluster-")), mpicc: mpicc, mpirun: mpirun}
	t.Cleanup(func() { os.RemoveAll(s.dir) })
	if os.Geteuid() == 0 { // mpirun does not run as root, so hand the folder to nobody
		s.mpirun = s.path("launcher")
		s.write("launcher", fmt.Sprintf("#!/bin/sh\nchown -R 65534 %[1]s\nHOME=%[1]s exec setpriv --reuid=65534 --regid=65534 --clear-groups %s \"$@\"\n", s.dir, mpirun))
	}
	t.Setenv("MPICC", mpicc)
	for _, command := range [][]string{
		{mpicc, "-shared", "-fPIC", "-o", s.path("spy.so"), "testdata/spy.c"},
		{"go", "build", "-trimpath", "-o", s.path("bl2go"), "../../cmd/bl2go"},
		{s.path("bl2go"), "build", "-o", s.path("alone"), "testdata/job.bl"},
		{s.path("bl2go"), "build", "-mpi", "-o", s.path("linked"), "testdata/job.bl"},
	} {
		if out, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", command, err, out)
		}
	}
	s.write("small.el", edges(60, 400))
	s.write("large.el", edges(3000, 90_000))
	return s
}

func edges(vertices, count int) string {
	var text strings.Builder
	random := rand.New(rand.NewPCG(1, 2))
	for range count {
		fmt.Fprintln(&text, random.IntN(vertices), random.IntN(vertices), 1+random.IntN(9))
	}
	return text.String()
}

// A run is a command, and what it prints.
type run struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func (s site) command(t *testing.T, env []string, words ...string) *run {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	r := &run{Cmd: exec.CommandContext(ctx, words[0], words[1:]...)}
	r.Dir, r.Stdout, r.Stderr = s.dir, &r.stdout, &r.stderr
	r.Cancel = func() error { return r.Process.Signal(syscall.SIGTERM) }
	r.Env = slices.Concat(os.Environ(), env, []string{"OMPI_MCA_rmaps_base_oversubscribe=1", "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe"})
	return r
}

func (s site) onRanks(t *testing.T, env []string, ranks int, args ...string) *run {
	return s.command(t, env, append([]string{s.mpirun, "-n", strconv.Itoa(ranks), "./linked"}, args...)...)
}

func (r *run) succeeds(t *testing.T) *run {
	t.Helper()
	if err := r.Run(); err != nil {
		t.Fatalf("%v: %v\n%s", r.Args, err, &r.stderr)
	}
	return r
}

// failed checks that the command ended with a failure, and said each thing once.
func (r *run) failed(t *testing.T, err error, things ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("%v succeeded", r.Args)
	}
	for _, thing := range things {
		if strings.Count(r.stderr.String(), thing) != 1 {
			t.Errorf("%v should say %q once, but says\n%s", r.Args, thing, &r.stderr)
		}
	}
}

func TestUnderMPI(t *testing.T) {
	for library, commands := range map[string][2]string{
		"default": {cmp.Or(os.Getenv("MPICC"), "mpicc"), cmp.Or(os.Getenv("MPIRUN"), "mpirun")},
		"MPICH":   {"mpicc.mpich", "mpirun.mpich"},
	} {
		t.Run(library, func(t *testing.T) {
			s := newSite(t, commands[0], commands[1])
			for name, test := range map[string]func(*testing.T){
				"answers": s.answers, "failures": s.failures, "endings": s.endings, "shares": s.shares, "lost ranks": s.lostRanks, "run": s.runCommand,
			} {
				t.Run(name, test)
			}
		})
	}
}

var repeats = flag.Int("endings", 3, "how often to end a job in each way")

// endings checks that MPI is finalised or aborted, as the standard asks, and that the status is the program's.
func (s site) endings(t *testing.T) {
	rank := func(n int, args string) []string {
		return []string{"-n", strconv.Itoa(n), "sh", "-c", "LD_PRELOAD=./spy.so exec ./linked " + args}
	}
	for _, c := range []struct {
		words  []string
		status int
		log    string
	}{
		{rank(3, "1 1"), 0, "finalised finalised finalised"},
		{rank(3, "1 0"), 1, "finalised finalised finalised"},
		{slices.Concat(rank(2, "1 1"), []string{":"}, rank(1, "1 0")), 1, "aborted"},
	} {
		for range *repeats {
			os.Remove(s.path("spy.log"))
			r := s.command(t, nil, append([]string{s.mpirun}, c.words...)...)
			r.Run()
			log, _ := os.ReadFile(s.path("spy.log"))
			if got := strings.Join(strings.Fields(string(log)), " "); got != c.log || r.ProcessState.ExitCode() != c.status {
				t.Errorf("%v ends with %q and status %d\n%s", r.Args, got, r.ProcessState.ExitCode(), &r.stderr)
			}
		}
	}
}

// shares checks that ranks divide the cores that the job has, and not a limit that each has to itself.
func (s site) shares(t *testing.T) {
	unbound := []string{"BL2GO_REPORT=1", "OMPI_MCA_hwloc_base_binding_policy=none", "PRTE_MCA_hwloc_default_binding_policy=none"}
	r := s.command(t, unbound, s.mpirun, "-n", "2", "sh", "-c", "LD_PRELOAD=./spy.so exec ./linked 1 1").succeeds(t)
	if want := fmt.Sprintf(" %d\n", max(1, runtime.GOMAXPROCS(0)/2)); !strings.HasSuffix(r.stderr.String(), want) {
		t.Errorf("each rank should have%s threads:\n%s", want, &r.stderr)
	}
	limit := func(ranks string) float64 {
		r := s.command(t, nil, s.mpirun, "-n", ranks, "sh", "-c", "ulimit -v 3500000; exec ./linked 3")
		r.failed(t, r.Run(), "out of memory")
		found := regexp.MustCompile(`limit (?:of|is) ([\d.]+) ([GM])iB`).FindStringSubmatch(r.stderr.String())
		if found == nil {
			t.Fatalf("there is no limit in %s", &r.stderr)
		}
		return must(strconv.ParseFloat(found[1], 64)) * map[string]float64{"G": 1024, "M": 1}[found[2]]
	}
	if alone, shared := limit("1"), limit("2"); shared < 0.75*alone {
		t.Errorf("under ulimit -v, one rank may have %v MiB, but each of two only %v", alone, shared)
	}
}

func (s site) answers(t *testing.T) {
	// The stress partitions small matrices, and splits messages at a thousand bytes.
	for graph, env := range map[string][]string{"large.el": nil, "small.el": {"BL2GO_STRESS=parts,tiny"}} {
		input := "3\n" + edges(20, 50)
		alone := s.command(t, env, "./alone", "0", graph, "one")
		alone.Stdin = strings.NewReader(input)
		alone.succeeds(t)
		for ranks := 1; ranks <= 4; ranks++ {
			r := s.onRanks(t, env, ranks, "0", graph, "many")
			r.Stdin = strings.NewReader(input)
			r.succeeds(t)
			got, want := r.stdout.String()+r.stderr.String(), alone.stdout.String()+alone.stderr.String()
			if got = strings.ReplaceAll(got, "many.", "one."); got != want {
				t.Errorf("%s on %d ranks gives\n%s\nwant\n%s", graph, ranks, got, want)
			}
			for _, ext := range []string{".mtx", ".el.gz", ".npz", ".graphml", ".csv"} {
				if !bytes.Equal(must(os.ReadFile(s.path("many"+ext))), must(os.ReadFile(s.path("one"+ext)))) {
					t.Errorf("%s on %d ranks saves another %s file than one process does", graph, ranks, ext)
				}
				os.Remove(s.path("many" + ext))
			}
		}
	}
}

func (s site) failures(t *testing.T) {
	const place = "job.bl:26:13: div and mod need a divisor"
	everywhere := s.onRanks(t, nil, 3, "1", "0")
	everywhere.failed(t, everywhere.Run(), place)
	lastAlone := s.onRanks(t, nil, 2, "1", "1", ":", "-n", "1", "./linked", "1", "0")
	lastAlone.failed(t, lastAlone.Run(), place, "(on rank 2 of 3)")
	for _, r := range []*run{everywhere, lastAlone} {
		if out := r.stdout.String(); strings.Count(out, "\n") != 20000 || !strings.HasSuffix(out, "line 19999\n") {
			t.Errorf("%v prints %d lines, not those before the failure", r.Args, strings.Count(out, "\n"))
		}
	}

	s.write("bad.el", edges(3000, 90_000)+"1 x 1\n")
	badLine := s.onRanks(t, nil, 3, "2", "bad.el", "out.mtx")
	badLine.failed(t, badLine.Run(), "job.bl:32:9: bad.el:90001: expected a vertex number")
	unseen := s.onRanks(t, nil, 1, "2", "large.el", "out.mtx", ":", "-n", "1", "./linked", "2", "absent.el", "out.mtx")
	unseen.failed(t, unseen.Run(), "rank 1 does not see the file")
}

// lostRanks signals one rank while a file is half written.
func (s site) lostRanks(t *testing.T) {
	temporaries := func() []string { return must(filepath.Glob(s.path(".bl2go-*"))) }
	for _, c := range []struct {
		rank          int
		signal        syscall.Signal
		setting, says string
	}{
		{0, syscall.SIGKILL, "", ""}, {1, syscall.SIGKILL, "", ""},
		{1, syscall.SIGSTOP, "BL2GO_TIMEOUT=2s", "job.bl:33:15: the other ranks have not answered in 2s"},
		{1, syscall.SIGSTOP, "BL2GO_STRESS=tiny", "rank 1 has given no sign of life"},
	} {
		os.Remove(s.path("kept.mtx"))
		// Each rank leaves its process number, and becomes the program.
		script := `echo $$ > pid$OMPI_COMM_WORLD_RANK$PMI_RANK; exec ./linked 2 large.el kept.mtx`
		r := s.command(t, strings.Fields(c.setting), s.mpirun, "-n", "2", "sh", "-c", script)
		must(0, r.Start())
		var whole []byte
		for deadline := time.Now().Add(time.Minute); whole == nil || !halfWritten(temporaries()); time.Sleep(time.Millisecond) {
			if whole, _ = os.ReadFile(s.path("kept.mtx")); time.Now().After(deadline) {
				t.Fatal("nothing was saved")
			}
		}
		pid := must(strconv.Atoi(strings.TrimSpace(string(must(os.ReadFile(s.path(fmt.Sprint("pid", c.rank))))))))
		must(0, syscall.Kill(pid, c.signal))
		// mpirun wakes a stopped rank in order to end it, so that one may say the same.
		if r.failed(t, r.Wait()); !strings.Contains(r.stderr.String(), c.says) {
			t.Errorf("after rank %d was %v, it should say %q, but says\n%s", c.rank, c.signal, c.says, &r.stderr)
		}
		left := temporaries()
		for _, name := range left {
			os.Remove(name)
		}
		// MPICH's launcher kills the other ranks outright.
		if left != nil && c.signal == syscall.SIGKILL && must(exec.Command("sh", "-c", s.mpirun+" --version | grep -c HYDRA || true").Output())[0] == '1' {
			left = nil
		}
		if left != nil || !bytes.Equal(must(os.ReadFile(s.path("kept.mtx"))), whole) {
			t.Errorf("after rank %d was %v, the file is not whole, or %v is left", c.rank, c.signal, left)
		}
	}
}

func halfWritten(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		info, err := os.Stat(name)
		return err == nil && 0 < info.Size() && info.Size() < 200_000
	})
}

func (s site) runCommand(t *testing.T) {
	s.write("echo.bl", "print(arg(0) : arg(1)); printM(rows(loadGraph(\"-\", weight => \"\")));")
	echo := s.command(t, []string{"MPIRUN=" + s.mpirun, "GOTMPDIR=" + s.dir}, "./bl2go", "run", "-np", "2", "echo.bl", ":", "it's $x ")
	echo.Stdin = strings.NewReader(edges(3000, 500_000))
	if got := echo.succeeds(t).stdout.String(); got != ":it's $x 3000\n" {
		t.Errorf("with a colon and much input, it prints %q", got)
	}

	s.write("degrees.bl", "G = loadGraph(arg(0), repeats => \"min\");\nprintM(rows(G^T * (+%G)));\n")
	r := s.command(t, []string{"MPIRUN=" + s.mpirun, "GOTMPDIR=" + s.dir}, "./bl2go", "run", "-np", "3", "-profile", "degrees.bl", "large.el").succeeds(t)
	if got := r.stdout.String(); got != "3000\n" {
		t.Errorf("it prints %q", got)
	}
	for _, heading := range []string{"allocated  communicating       sent  line", "bytes sent  peak memory"} {
		if strings.Count(r.stderr.String(), heading) != 1 {
			t.Errorf("the profile should have %q once, but is\n%s", heading, &r.stderr)
		}
	}
}

// Clusters define module as a function of the login shell.
func TestTheManualsSlurmScript(t *testing.T) {
	if _, err := os.Stat("/bin/bash"); err != nil {
		t.Skip("there is no bash")
	}
	s := site{dir: t.TempDir()}
	s.write("job", regexp.MustCompile("(?s)#!.*?\nsrun [^\n]*").FindString(string(must(os.ReadFile("../../docs/cluster.md")))))
	s.write(".bash_profile", "module() { echo $1; }; srun() { echo ran; }")
	if got := s.command(t, []string{"HOME=" + s.dir}, "./job").succeeds(t).stdout.String(); !strings.HasSuffix(got, "load\nran\n") {
		t.Errorf("it prints %q", got)
	}
}

//go:build unix

package testscripts

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

var modes = map[string][]string{"compiled": {"run"}, "interpreted": {"run", "-interp"}}

// Under nohup, or in a script's background, the tests start with a signal ignored, and bl2go
// would inherit that. A signal that is caught instead has its usual effect in a child.
func init() {
	for _, inherited := range []os.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if signal.Ignored(inherited) {
			signal.Notify(make(chan os.Signal, 1), inherited)
		}
	}
}

// A process is a bl2go with its own folder for temporary files, and its own
// process group, as a shell gives each job.
type process struct {
	*exec.Cmd
	t      *testing.T
	temp   string
	pipe   *os.File // the reading end of its output
	stdout *bufio.Reader
	stderr strings.Builder
}

func start(t *testing.T, command []string, program string, env ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, bl2go, append(command, "prog.bl")...), t: t, temp: t.TempDir()}
	p.Dir, p.Env = t.TempDir(), slices.Concat(environment, []string{"TMPDIR=" + p.temp}, env)
	p.check(os.WriteFile(filepath.Join(p.Dir, "prog.bl"), []byte(program), 0o666))
	_, err := p.StdinPipe() // open, and never written
	p.check(err)
	reader, writer, err := os.Pipe()
	p.check(err)
	defer writer.Close()
	t.Cleanup(func() { reader.Close() })
	p.pipe, p.stdout = reader, bufio.NewReader(reader)
	p.Stdout, p.Stderr, p.SysProcAttr = writer, &p.stderr, &syscall.SysProcAttr{Setpgid: true}
	p.check(p.Start())
	return p
}

func (p *process) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *process) expectLine(want string) {
	p.t.Helper()
	if got, err := p.stdout.ReadString('\n'); got != want+"\n" {
		p.Process.Kill()
		p.Wait()
		p.t.Fatalf("read %q (%v), want %q; standard error has %q", got, err, want, &p.stderr)
	}
}

// expectEnd waits until p and its children have all closed their standard error.
// They must have written nothing there, and left no files.
func (p *process) expectEnd(want ...string) {
	p.t.Helper()
	p.Wait()
	if got := p.ProcessState.String(); !slices.Contains(want, got) || p.stderr.Len() > 0 {
		p.t.Errorf("ended with %q and the message %q, want %q and none", got, &p.stderr, want)
	}
	if left, _ := os.ReadDir(p.temp); len(left) > 0 {
		p.t.Errorf("left %v behind", left)
	}
}

func TestSignalsEndTheProgram(t *testing.T) {
	programs := map[string]string{
		"looping": `print("started\n"); while (1) {}`,
		"reading": `print("started\n"); printM(read());`,
	}
	for mode, command := range modes {
		for state, program := range programs {
			for _, c := range []struct {
				name   string
				signal syscall.Signal
				group  bool
			}{
				{"Ctrl-C", syscall.SIGINT, true},
				{"SIGINT", syscall.SIGINT, false},
				{"SIGTERM", syscall.SIGTERM, false},
			} {
				t.Run(mode+"/"+state+"/"+c.name, func(t *testing.T) {
					p := start(t, command, program)
					p.expectLine("started")
					target := p.Process.Pid
					if c.group {
						target = -target
					}
					p.check(syscall.Kill(target, c.signal))
					p.expectEnd("signal: " + c.signal.String())
				})
			}
		}
	}
}

func TestInterruptedSaveLeavesNothing(t *testing.T) {
	for mode, command := range modes {
		for _, sent := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP} {
			t.Run(mode+"/"+sent.String(), func(t *testing.T) {
				p := start(t, command, `A = random(2000:2000, 1); while (1) save("a.csv.gz", A);`)
				halfSaved := func() []string {
					found, _ := filepath.Glob(filepath.Join(p.Dir, ".bl2go-*"))
					return found
				}
				for tries := 0; halfSaved() == nil; tries++ {
					if time.Sleep(10 * time.Millisecond); tries == 20000 {
						t.Fatal("the save never began")
					}
				}
				p.check(p.Process.Signal(sent))
				if p.expectEnd("signal: " + sent.String()); halfSaved() != nil {
					t.Errorf("left %v behind", halfSaved())
				}
			})
		}
	}
}

func TestKillLeavesNoOrphan(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells a child that its parent has died")
	}
	p := start(t, modes["compiled"], `print("started\n"); while (clock() < 1000) {}`)
	p.expectLine("started")
	p.check(p.Process.Kill())
	p.check(p.pipe.SetReadDeadline(time.Now().Add(time.Minute)))
	_, err := io.ReadAll(p.stdout)
	p.check(err)
	p.expectEnd("signal: killed")
}

func TestInterruptedBuildLeavesNothing(t *testing.T) {
	// This go says when it has begun to build, and then never finishes.
	bin := t.TempDir()
	begun := filepath.Join(bin, "begun")
	script := fmt.Sprintf(`#!/bin/sh
[ "$1" = env ] && echo '{"GOVERSION": "go1.24.0"}' && exit
mkdir "$GOTMPDIR/go-build1" && echo > '%s' && exec sleep 1000
`, begun)
	if err := os.WriteFile(filepath.Join(bin, "go"), []byte(script), 0o777); err != nil {
		t.Fatal(err)
	}
	p := start(t, modes["compiled"], "print(65);", "PATH="+bin+":"+os.Getenv("PATH"))
	for tries := 0; tries < 6000; tries++ {
		if _, err := os.Stat(begun); err == nil {
			break
		}
		time.Sleep(10 * time.Millisecond)
	}
	p.check(p.Process.Signal(os.Interrupt))
	p.expectEnd("signal: interrupt")
	_, err := os.Stat(begun)
	p.check(err)
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	for mode, command := range modes {
		t.Run(mode, func(t *testing.T) {
			p := start(t, command, `while (1) print("y\n");`)
			p.expectLine("y")
			p.check(p.pipe.Close())
			p.expectEnd("signal: broken pipe", "exit status 141") // a shell shows both as 141
		})
	}
}

func TestRunsShareANewCache(t *testing.T) {
	cache := "XDG_CACHE_HOME=" + t.TempDir()
	var runs []*process
	for i := range 4 {
		runs = append(runs, start(t, modes["compiled"], fmt.Sprintf("printM(%d);", i), cache))
	}
	for i, p := range runs {
		p.expectLine(fmt.Sprint(i))
		p.expectEnd("exit status 0")
	}
}

package files

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

// CommandVariable holds the path of the bl2go command, in a program that the command runs.
// The command has the code pages and the heavy formats, which the runtime is too small to carry.
const CommandVariable = "BL2GO_COMMAND"

// WithCommand returns src with a Decode and an Unpack, if a command is running this program.
func WithCommand(src input.Source) input.Source {
	path := os.Getenv(CommandVariable)
	if path == "" {
		return src
	}
	unpack := func(r io.Reader, flags ...string) (_ io.ReadCloser, err error) {
		f := &filter{command: exec.Command(path, slices.Concat([]string{"unpack"}, flags, []string{"-"})...)}
		f.command.Stdin, f.command.Stderr, f.command.WaitDelay = r, &f.complaint, time.Second
		if f.output, err = f.command.StdoutPipe(); err == nil {
			err = f.command.Start()
		}
		if err != nil {
			return nil, err
		}
		return f, nil
	}
	src.Decode = func(r io.Reader, encoding string) (io.ReadCloser, error) { return unpack(r, "-encoding="+encoding) }
	src.Unpack = func(r io.Reader, name string, args input.Arguments) (io.ReadCloser, error) {
		return unpack(r, "-for-loader="+name, "-member="+args.Member, "-sheet="+args.Sheet)
	}
	return src
}

// A filter reads what a command prints, and ends with its complaint if it fails.
type filter struct {
	command   *exec.Cmd
	output    io.Reader
	complaint bytes.Buffer
	err       error
}

func (f *filter) Read(p []byte) (n int, err error) {
	if f.err != nil {
		return 0, f.err
	}
	if n, f.err = f.output.Read(p); f.err == io.EOF {
		if err := f.command.Wait(); f.complaint.Len() > 0 {
			f.err = errors.New(strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(f.complaint.String()), "bl2go: "), "standard input: "))
		} else if err != nil {
			f.err = err
		}
	}
	return n, f.err
}

func (f *filter) Close() error {
	f.command.Process.Kill()
	return f.command.Wait()
}

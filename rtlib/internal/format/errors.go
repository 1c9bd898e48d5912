package format

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// A fileError is an error with as much of its position as is known so far.
type fileError struct {
	name string
	line int // 0 in a binary file, or where no line is to blame
	err  error
}

func (e *fileError) Unwrap() error { return e.err }

func (e *fileError) Error() string {
	if e.line == 0 {
		return fmt.Sprintf("%s: %v", e.name, e.err)
	}
	return fmt.Sprintf("%s:%d: %v", e.name, e.line, e.err)
}

func atLine(line int, err error) error { return &fileError{line: line, err: err} }

func errorAt(line int, format string, args ...any) error {
	return atLine(line, fmt.Errorf(format, args...))
}

// inFile gives err the name of a file, unless it has one.
func inFile(name string, err error) error {
	if name == "-" {
		name = "standard input"
	}
	switch e := err.(type) {
	case *fileError:
		if e.name != "" {
			return e
		}
		return &fileError{name, e.line, withoutPath(e.err)}
	default:
		return &fileError{name: name, err: withoutPath(err)}
	}
}

// withoutPath drops the system call and the path, perhaps a temporary one, that
// package os puts before a cause.
func withoutPath(err error) error {
	switch err.(type) {
	case *fs.PathError, *os.LinkError:
		return errors.Unwrap(err)
	}
	return err
}

// quote shows a piece of a file in a message.
func quote(s []byte) string {
	if len(s) > 48 {
		return fmt.Sprintf("%.40q…", s)
	}
	return fmt.Sprintf("%q", s)
}

// count writes a number with its noun.
func count[N int | int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

func fields(n int) string { return count(n, "field", "fields") }

// miscount is the error for a header, on the given line, that the rest of the
// file does not bear out.
func miscount(line int, declared, found int64, one, many string) error {
	return errorAt(line, "this line declares %s, but the file has %d", count(declared, one, many), found)
}

// reserve is memory.Check for a matrix whose shape is not known yet.
func reserve(bytes float64) error {
	if memory.Check(0, 0, bytes) == nil {
		return nil
	}
	return fmt.Errorf("out of memory: the contents do not fit in the limit of %s; set %s to change it",
		memory.FormatSize(float64(memory.Limit())), memory.Variable)
}

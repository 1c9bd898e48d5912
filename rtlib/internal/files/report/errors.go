// Package report words the errors about a file, and gives them their place in it.
package report

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

// A FileError is an error with as much of its position as is known so far.
type FileError struct {
	Name string
	Line int // 0 in a binary file, or where no line is to blame
	Err  error
}

func (e *FileError) Unwrap() error { return e.Err }

func (e *FileError) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.Name, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.Name, e.Line, e.Err)
}

// AtLine gives err its line, unless it has one.
func AtLine(line int, err error) error {
	if e, ok := err.(*FileError); ok && (e.Line > 0 || e.Name != "") {
		return e
	}
	return &FileError{Line: line, Err: err}
}

// ErrorAt returns a new error at that line.
func ErrorAt(line int, format string, args ...any) error {
	return AtLine(line, fmt.Errorf(format, args...))
}

// InFile gives err the name of a file, unless it has one.
func InFile(name string, err error) error {
	if name == "-" {
		name = "standard input"
	}
	switch e := err.(type) {
	case *FileError:
		if e.Name != "" {
			return e
		}
		return &FileError{Name: name, Line: e.Line, Err: withoutPath(e.Err)}
	default:
		return &FileError{Name: name, Err: withoutPath(err)}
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

// ErrNotUTF8 is within the errors of NotUTF8.
var ErrNotUTF8 = errors.New("is not UTF-8")

// NotUTF8 is the error for text that is in a code page, which cannot be told from its bytes.
func NotUTF8(text []byte) error {
	what := "the text"
	if text != nil {
		what = Quote(text)
	}
	return fmt.Errorf(`%s %w; name the encoding, as in encoding => "windows-1252" (western Europe) or encoding => "windows-1250" (central Europe)`, what, ErrNotUTF8)
}

// NoWeight is the error for an edge that lacks the weight that others have.
func NoWeight(column string) error {
	return fmt.Errorf(`this edge has no weight in %s; give such edges one, as in missing => 1, or read no weights with weight => ""`, column)
}

// List joins the first dozen of some items.
func List(items []string) string {
	if len(items) > 12 {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:12], ", "), len(items)-12)
	}
	return strings.Join(items, ", ")
}

// Quote shows a piece of a file in a message.
func Quote(s []byte) string {
	if len(s) > 48 {
		return fmt.Sprintf("%.40q…", s)
	}
	return fmt.Sprintf("%q", s)
}

// Count writes a number with its noun.
func Count[N int | int64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// Fields counts fields.
func Fields(n int) string { return Count(n, "field", "fields") }

// Miscount is the error for a header, on the given line, that the rest of the
// file does not bear out.
func Miscount(line int, declared, found int64, one, many string) error {
	return ErrorAt(line, "this line declares %s, but the file has %d", Count(declared, one, many), found)
}

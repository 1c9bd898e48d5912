// Package fronttest holds what the tests of the front end share.
//
// Most of their cases are source files in which a comment gives the error that
// its line must cause:
//
//	x = y; // error 5: unknown variable y
//
// The number is the column, and the text is any part of the message.
package fronttest

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// T is the part of testing.T that property tests have too.
type T interface {
	Helper()
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// Source returns a file that holds text.
func Source(text string) *source.File { return &source.File{Name: "test.bl", Text: text} }

// Parse returns the tree of text, which must have no syntax errors.
func Parse(t T, text string) *ast.File {
	t.Helper()
	f, err := parse.File(Source(text))
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return f
}

// Dump returns what ast.Dump writes.
func Dump(f *ast.File) string {
	var b strings.Builder
	ast.Dump(&b, f)
	return b.String()
}

var expectation = regexp.MustCompile(`// error (\d+): (.*)$`)

// CheckErrors compares err with the errors that the comments of f expect.
func CheckErrors(t T, f *source.File, err error) {
	t.Helper()
	got, _ := errors.AsType[source.Diagnostics](err)
	got = slices.Clone(got)
	for i, line := range strings.Split(f.Text, "\n") {
		m := expectation.FindStringSubmatch(line)
		if m == nil {
			continue
		}
		col, _ := strconv.Atoi(m[1])
		pos := source.Pos{File: f, Line: int32(i + 1), Col: int32(col)}
		found := slices.IndexFunc(got, func(d source.Diagnostic) bool { return d.Pos == pos && strings.Contains(d.Message, m[2]) })
		if found < 0 {
			t.Errorf("%s: missing error: %s", pos, m[2])
		} else {
			got = slices.Delete(got, found, found+1)
		}
	}
	for _, d := range got {
		t.Errorf("unexpected error: %s", d)
	}
}

// CheckFormat checks that formatting an unresolved tree keeps it and its
// comments, and that formatting the result changes nothing.
func CheckFormat(t T, before *ast.File) {
	t.Helper()
	once := string(format.File(before))
	after := Parse(t, once)
	if Dump(before) != Dump(after) {
		t.Fatalf("the tree changed from:\n%s\nto:\n%s", before.Source.Text, once)
	}
	sameText := func(a, b ast.Comment) bool { return strings.TrimSpace(a.Text) == strings.TrimSpace(b.Text) }
	if !slices.EqualFunc(before.Comments, after.Comments, sameText) {
		t.Fatalf("the comments changed from:\n%s\nto:\n%s", before.Source.Text, once)
	}
	if twice := string(format.File(after)); twice != once {
		t.Fatalf("formatting is not stable; from:\n%s\nonce:\n%s\ntwice:\n%s", before.Source.Text, once, twice)
	}
}

package report

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

// An Account is how a file was understood: what was found out about it, and the
// notes on each guess that could have lost or invented data.
type Account struct {
	File     string
	Findings []Finding
	Notes    []string
}

// A Finding answers one question about a file, such as which its separator is.
type Finding struct {
	Topic, Answer string
	Basis         Basis
}

// A Basis is how sure a finding is.
type Basis uint8

const (
	Guessed Basis = iota // the likeliest of several readings
	Shown                // the file leaves no real doubt
	Told                 // an argument says so
)

// BasisOf is for a finding that is plain to see, if it was not told.
func BasisOf(told bool) Basis {
	if told {
		return Told
	}
	return Shown
}

// Find records a finding.
func (a *Account) Find(topic, answer string, basis Basis) {
	a.Findings = append(a.Findings, Finding{topic, answer, basis})
}

// A Note owns up to a guess.
type Note struct {
	Line    int    // 0 if no one line is to blame
	Assumed string // what was done
	Rows    int64  // how many rows that touched, unless Assumed says
	Remedy  string // how to settle it
}

// Add records a note, as one line.
func (a *Account) Add(n Note) {
	text := "note: " + n.Assumed
	if n.Rows > 0 {
		text += " (" + Count(n.Rows, "row", "rows") + ")"
	}
	a.Notes = append(a.Notes, InFile(a.File, AtLine(n.Line, errors.New(text+"; "+n.Remedy))).Error())
}

// NeedsConverting is the error for a file that only the bl2go command reads.
func NeedsConverting(what, name string) error {
	result := strings.TrimSuffix(name, filepath.Ext(name))
	if inner := strings.ToLower(filepath.Ext(result)); inner == ".tar" || inner == ".parquet" {
		result = strings.TrimSuffix(result, filepath.Ext(result))
	}
	switch {
	case name == "-":
		result = "graph.csv"
	case filepath.Ext(result) == "" || result == name:
		result += ".csv"
	}
	if result == name {
		result = strings.TrimSuffix(name, ".csv") + "-unpacked.csv"
	}
	return fmt.Errorf("this is %s; first run: bl2go convert %s %s", what, shellWord(name), shellWord(result))
}

func shellWord(s string) string {
	if !strings.ContainsAny(s, " \t'\"$&;|<>()*?`") {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

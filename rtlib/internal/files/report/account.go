package report

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
)

// An Account is what was found out about a file.
type Account struct {
	File     string
	Findings []Finding
}

// A Finding answers one question about a file, such as which its separator is.
type Finding struct {
	Topic, Answer string
	Told          bool // by an argument, and not by the file
}

// Find records a finding.
func (a *Account) Find(topic, answer string, told bool) {
	a.Findings = append(a.Findings, Finding{topic, answer, told})
}

// Note words what a file that was written could not hold.
func Note(file, text string) string { return InFile(file, errors.New("note: "+text)).Error() }

// NeedsDecoding is the error for text in an encoding that only the bl2go command reads.
func NeedsDecoding(encoding, name string) error {
	ext := filepath.Ext(name)
	return fmt.Errorf("a built program or a package reads only UTF-8 and UTF-16; first run: bl2go convert -encoding %s %s %s",
		shellWord(encoding), shellWord(name), shellWord(strings.TrimSuffix(name, ext)+"-utf8"+ext))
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

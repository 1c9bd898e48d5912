package repl

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"
)

// A history is the path of a file of typed lines, or "" to keep none. Each line
// is appended at once, so that terminals can share the file and a crash loses
// nothing. Failures are ignored: the REPL must work without a home folder.
type history string

func userHistory() history {
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return history(filepath.Join(dir, "bl2go", "history"))
}

// load returns the lines that the editor has room for, and drops the older ones.
func (h history) load() []string {
	data, _ := os.ReadFile(string(h))
	lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	if extra := len(lines) - liner.HistoryLimit; extra > 0 {
		lines = lines[extra:]
		os.WriteFile(string(h), []byte(strings.Join(lines, "\n")+"\n"), 0o600)
	}
	return lines
}

func (h history) add(line string) {
	if h == "" || os.MkdirAll(filepath.Dir(string(h)), 0o700) != nil {
		return
	}
	if f, err := os.OpenFile(string(h), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		f.WriteString(line + "\n")
		f.Close()
	}
}

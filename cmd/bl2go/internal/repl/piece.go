package repl

import (
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/parse"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

const inputName = "<stdin>"

// A piece is some lines of the input that are checked and run together.
type piece struct {
	skipped int // how many lines came before them
	lines   []string
}

func (p piece) text() string { return strings.Join(p.lines, "\n") }

// draft returns p as a file to ask the parser about. Its line numbers are wrong.
func (p piece) draft() *source.File { return &source.File{Name: inputName, Text: p.text()} }

// firstToken returns the first one that is not a comment.
func (p piece) firstToken() scan.Token {
	s := scan.New(p.draft())
	for {
		if t := s.Next(); t.Kind != scan.Comment {
			return t
		}
	}
}

// incomplete reports whether more lines must follow.
func (p piece) incomplete() bool {
	_, isCommand := p.command()
	return !isCommand && parse.Incomplete(p.draft())
}

// file returns p with the line numbers of the whole input, and with the final
// `;` that it may lack. That goes on a line of its own, where no comment can
// hide it and no message quotes it; if it is not needed, it is an empty statement.
func (p piece) file() (*source.File, error) {
	text := strings.Repeat("\n", p.skipped) + p.text()
	if !p.incomplete() {
		text += "\n;"
	}
	return source.Decode(inputName, []byte(text))
}

// command returns the words of p if it starts with a colon, as no statement does.
func (p piece) command() (words []string, ok bool) {
	line := strings.TrimSpace(p.lines[0])
	if !strings.HasPrefix(line, ":") {
		return nil, false
	}
	return strings.Fields(strings.TrimSuffix(line, ";")), true
}

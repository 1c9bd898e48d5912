package repl

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/reference"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

var errQuit = errors.New("quit")

// A command is a line that speaks to the REPL and is not BLAStoff.
type command struct {
	name      string
	takesName bool
	run       func(s *session, name string) error
}

var commands = []command{
	{name: ":doc", takesName: true, run: (*session).doc},
	{name: ":help", run: (*session).help},
	{name: ":quit", run: func(*session, string) error { return errQuit }},
	{name: ":vars", run: (*session).vars},
}

const helpText = `Type statements and definitions; the last ; may be left out. An expression shows its value.
The prompt is the current semiring, which a statement such as #minplus changes.
An else must be on the line where its if ends.

:doc         list the library
:doc NAME    describe a function, a semiring, an operator or a statement
:vars        list the variables
:quit        leave, as Ctrl-D does
Tab          complete a name
Up, Ctrl-R   recall or search earlier lines
Ctrl-C       abandon the input, or stop the running statement and undo it
`

// lookupCommand accepts a command's name or its first letter.
func lookupCommand(word string) *command {
	for k, c := range commands {
		if word == c.name || word == c.name[:len(":q")] {
			return &commands[k]
		}
	}
	return nil
}

func (s *session) command(p piece) (err error) {
	words, _ := p.command()
	switch c := lookupCommand(words[0]); {
	case c == nil:
		err = fmt.Errorf("unknown command %s; :help lists them", words[0])
	case len(words) > 2 || len(words) == 2 && !c.takesName:
		err = fmt.Errorf("too many words after %s", c.name)
	default:
		err = c.run(s, strings.Join(words[1:], ""))
	}
	return s.located(p, err)
}

// bareCommands are what other REPLs take, and ours for each.
var bareCommands = map[string]string{"exit": ":quit", "quit": ":quit", "help": ":help", "doc": ":doc", "who": ":vars", "whos": ":vars"}

var bareCommand = regexp.MustCompile(`^\s*([a-z]+)(?:\s*\(\s*(\w*)\s*\)|\s+(\w+))?[\s;]*$`)

// refuseBareCommand explains `exit` or `help(bfs)`, unless the session has given the word a meaning.
func (s *session) refuseBareCommand(p piece) error {
	m := bareCommand.FindStringSubmatch(p.text())
	if m == nil || bareCommands[m[1]] == "" {
		return nil
	}
	word, ours, topic := m[1], bareCommands[m[1]], m[2]+m[3]
	if s.state.Variables[word] != nil || slices.ContainsFunc(s.tree.Funcs, func(f *ast.Func) bool { return f.Name.Name == word }) {
		return nil
	}
	if topic != "" && (ours == ":help" || ours == ":doc") {
		ours = ":doc " + topic
	}
	return s.located(p, fmt.Errorf("commands start with a colon; type %s", ours))
}

// located adds the line of p to an error, unless it has just been typed.
func (s *session) located(p piece, err error) error {
	if err != nil && err != errQuit && !s.interactive {
		return fmt.Errorf("%s:%d: %w", inputName, p.skipped+1, err)
	}
	return err
}

func (s *session) help(string) error {
	_, err := io.WriteString(s.out, helpText)
	return err
}

// doc prefers the session's own function, as a call does.
func (s *session) doc(name string) error {
	for _, f := range s.tree.Funcs {
		if f.Name.Name == name && !f.From.File.Library {
			_, err := io.WriteString(s.out, reference.Describe(f))
			return err
		}
	}
	return reference.Write(s.out, name)
}

func (s *session) vars(string) error {
	const longestText = 40
	table := tabwriter.NewWriter(s.out, 0, 0, 2, ' ', 0)
	for _, name := range s.variables() {
		value := s.state.Variables[name]
		if rows, cols := value.Dims(); value.Formula != nil {
			fmt.Fprintf(table, "%s\tformula %dx%d\tnot yet formed\n", name, rows, cols)
			continue
		}
		m := rt.Export(value)
		rows, cols := m.Dims()
		kind, summary := "int", fmt.Sprintf("%d non-zero", m.NNZ())
		if m.IsFloat() {
			kind = "float"
		}
		switch {
		case s.texts[name] && rows <= longestText:
			summary = strconv.Quote(string(bytesOf(m)))
		case rows == 1 && cols == 1:
			summary = m.String()
		}
		fmt.Fprintf(table, "%s\t%s %dx%d\t%s\n", name, kind, rows, cols, summary)
	}
	return table.Flush()
}

package repl

import (
	"context"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/peterh/liner"
)

// A terminal reads pieces from a person, with line editing.
type terminal struct {
	editor      *liner.State
	cooked, raw liner.ModeApplier // the terminal's own mode, and the editor's
	history     history
	interrupts  chan os.Signal
	taken       int // lines, by earlier pieces
}

func openTerminal(complete liner.WordCompleter) (t *terminal, err error) {
	t = &terminal{history: userHistory(), interrupts: make(chan os.Signal, 1)}
	if t.cooked, err = liner.TerminalMode(); err != nil {
		return nil, err
	}
	t.editor = liner.NewLiner()
	if t.raw, err = liner.TerminalMode(); err != nil {
		t.editor.Close()
		return nil, err
	}
	t.editor.SetCtrlCAborts(true)
	t.editor.SetMultiLineMode(true)
	t.editor.SetTabCompletionStyle(liner.TabPrints)
	t.editor.SetWordCompleter(complete)
	for _, line := range t.history.load() {
		t.editor.AppendHistory(line)
	}
	// A Ctrl-C that comes just after a statement has ended must not end the process.
	signal.Notify(t.interrupts, os.Interrupt)
	return t, nil
}

func (t *terminal) close() {
	signal.Stop(t.interrupts)
	t.editor.Close()
}

// piece returns the next piece, or io.EOF after Ctrl-D. Ctrl-C starts it afresh.
func (t *terminal) piece(prompt string) (piece, error) {
	const more = "... "
	p := piece{skipped: t.taken}
	for len(p.lines) == 0 || p.incomplete() {
		shown := prompt
		if len(p.lines) > 0 {
			shown = strings.Repeat(" ", max(0, len(prompt)-len(more))) + more
		}
		line, err := t.editor.Prompt(shown)
		switch {
		case err == liner.ErrPromptAborted:
			p.lines = nil
		case err != nil && (err != io.EOF || len(p.lines) == 0):
			return piece{}, err
		case err != nil: // Ctrl-D within a piece abandons only that
			p.lines = nil
			os.Stdout.WriteString("\n")
		default:
			p.lines = append(p.lines, line)
			t.remember(line)
		}
	}
	t.taken += len(p.lines)
	return p, nil
}

func (t *terminal) remember(line string) {
	if strings.TrimSpace(line) != "" {
		t.editor.AppendHistory(line)
		t.history.add(line)
	}
}

// whileRunning calls run with the terminal as a program that reads it expects,
// and with a context that Ctrl-C cancels.
func (t *terminal) whileRunning(run func(context.Context) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := t.cooked.ApplyMode(); err != nil {
		return err
	}
	defer t.raw.ApplyMode()
	return run(ctx)
}

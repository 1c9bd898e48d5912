package rtlib

import (
	"fmt"
	"strings"
	"unicode"
)

// An Error is a failure at a place in a BLAStoff program. If the program was
// cancelled there, Err is the context's error.
type Error struct {
	File      string
	Line, Col int    // from 1; Col counts characters
	Source    string // the text of the line, unless that is very long
	Err       error
}

// Error returns "file:line:col: message".
func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d:%d: %v", e.File, e.Line, e.Col, e.Err)
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// Report returns Error, then the source line with a caret under the place.
func (e *Error) Report() string {
	if e.Source == "" {
		return e.Error()
	}
	var line, indent strings.Builder
	for i, c := range []rune(e.Source) {
		blank := ' '
		if c == '\t' {
			blank = c
		} else if !unicode.IsGraphic(c) {
			c = unicode.ReplacementChar // a control character would drive the terminal
		}
		line.WriteRune(c)
		if i < e.Col-1 {
			indent.WriteRune(blank)
		}
	}
	return fmt.Sprintf("%v\n%s\n%s^", e, &line, &indent)
}

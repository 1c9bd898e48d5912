package input

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// A Separator is the byte between the fields of a line.
type Separator byte

const (
	// Blanks separates fields by any run of spaces and tabs.
	Blanks Separator = ' '
	// Unit is one that no text has, for a table of one column.
	Unit Separator = '\x1f'
	// DoubleColon stands in for "::", after ReplaceDoubleColons.
	DoubleColon Separator = '\x1e'
)

// SeparatorOf returns the separator that is written to a file with that extension.
func SeparatorOf(ext string) Separator {
	switch ext {
	case ".csv":
		return ','
	case ".tsv":
		return '\t'
	}
	return Blanks
}

// Split appends the fields of s to cells, trimmed and unquoted.
func (sep Separator) Split(s []byte, cells [][]byte) ([][]byte, error) {
	if sep == Blanks || sep == '\t' && bytes.IndexByte(s, '\t') < 0 {
		return splitAtBlanks(Trim(s), cells)
	}
	for more := true; more; {
		var cell []byte
		switch rest := skipPadding(s); {
		case len(cells) >= 2 && IsDictionary(Trim(rest)):
			return append(cells, Trim(rest)), nil
		case len(rest) > 0 && rest[0] == '"':
			quoted, rest, err := unquote(rest)
			if err != nil {
				return nil, err
			}
			if cell, s, more = sep.cut(rest); len(Trim(cell)) > 0 {
				return nil, afterQuote(cell)
			}
			cell = quoted
		default:
			cell, s, more = sep.cut(s)
		}
		cells = append(cells, Trim(cell))
	}
	return cells, nil
}

func (sep Separator) cut(s []byte) (before, after []byte, found bool) {
	if i := bytes.IndexByte(s, byte(sep)); i >= 0 {
		return s[:i], s[i+1:], true
	}
	return s, nil, false
}

// padding may stand before the quote that opens a field.
const padding = " \ufeff"

func skipPadding(s []byte) []byte {
	if len(s) > 0 && isGraphic(s[0]) {
		return s
	}
	return bytes.TrimLeft(s, padding)
}

// IsDictionary reports whether s holds the attributes of an edge, as Python or JSON writes them.
func IsDictionary(s []byte) bool {
	return len(s) >= 2 && s[0] == '{' && s[len(s)-1] == '}' && strings.IndexByte(`'"}`, s[1]) >= 0
}

// AppendField appends text as a field that Split gives back. It quotes more
// than it must, lest the field be taken for a comment or sway the guess of the separator.
func (sep Separator) AppendField(buf, text []byte) []byte {
	plain := len(text) == 0 || !bytes.ContainsAny(text, "\",;|\t\r\n") && strings.IndexByte("#%{ ", text[0]) < 0
	if plain && bytes.IndexByte(text, byte(sep)) < 0 {
		return append(buf, text...)
	}
	buf = append(buf, '"')
	buf = append(buf, bytes.ReplaceAll(text, []byte(`"`), []byte(`""`))...)
	return append(buf, '"')
}

func splitAtBlanks(s []byte, cells [][]byte) ([][]byte, error) {
	for ; len(s) > 0; s = s[skipBlanks(s, 0):] {
		n := len(cells)
		// The first two fields may be names, and a name may begin with anything.
		switch {
		case IsComment(s) && (n >= 2 || n == 1 && len(s) > 1 && IsBlank(s[1]) && IsNumber(cells[0])):
			return cells, nil
		case s[0] == '{' && n >= 2: // the attributes of a NetworkX edge
			return append(cells, s), nil
		case s[0] == '"':
			cell, rest, err := unquote(s)
			if err != nil {
				return nil, err
			}
			if len(rest) > 0 && !IsBlank(rest[0]) {
				return nil, afterQuote(rest)
			}
			cells, s = append(cells, Trim(cell)), rest
			continue
		}
		end := SkipWord(s, 0)
		if next := skipBlanks(s, end); n >= 2 && IsDate(s[:end]) && IsClock(s[next:]) {
			end = SkipWord(s, next)
		}
		cells, s = append(cells, Trim(s[:end])), s[end:]
	}
	return cells, nil
}

func skipBlanks(s []byte, i int) int {
	for i < len(s) && IsBlank(s[i]) {
		i++
	}
	return i
}

func SkipWord(s []byte, i int) int {
	for i < len(s) && !IsBlank(s[i]) {
		i++
	}
	return i
}

// IsDate reports whether s begins like 2021-03-14, 3/14/21 or 14.03.2021.
func IsDate(s []byte) bool {
	_, a := numeral.ScanDigits(s, 0, 0)
	if a == 0 || a > 4 || a == len(s) || s[a] != '-' && s[a] != '/' && s[a] != '.' {
		return false
	}
	_, b := numeral.ScanDigits(s, a+1, 0)
	return b > a+1 && b <= a+3 && b+1 < len(s) && s[b] == s[a] && numeral.IsDigit(s[b+1])
}

// IsClock reports whether s begins like 9:30.
func IsClock(s []byte) bool {
	_, i := numeral.ScanDigits(s, 0, 0)
	return i > 0 && i+1 < len(s) && s[i] == ':' && numeral.IsDigit(s[i+1])
}

// unquote reads the quoted field that s begins with. Two quotes stand for one.
func unquote(s []byte) (cell, rest []byte, err error) {
	for i, doubled := 1, false; i < len(s); i++ {
		switch {
		case s[i] != '"':
		case i+1 < len(s) && s[i+1] == '"':
			i, doubled = i+1, true
		case doubled:
			return bytes.ReplaceAll(s[1:i], []byte(`""`), []byte(`"`)), s[i+1:], nil
		default:
			return s[1:i], s[i+1:], nil
		}
	}
	return nil, nil, errors.New("a quote is not closed")
}

func afterQuote(rest []byte) error {
	return fmt.Errorf(`%s follows a closing quote; write a quote inside quotes as ""`, report.Quote(Trim(rest)))
}

// Filled drops the empty fields with which spreadsheets pad rows.
func Filled(cells [][]byte) [][]byte {
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func AllNumbers(cells [][]byte) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(c []byte) bool { return !IsNumber(c) })
}

package format

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// A separator is the byte between the fields of a line.
type separator byte

// blanks separates fields by any run of spaces and tabs.
const blanks separator = ' '

// split appends the fields of s to cells, trimmed and unquoted.
func (sep separator) split(s []byte, cells [][]byte) ([][]byte, error) {
	if sep == blanks || sep == '\t' && bytes.IndexByte(s, '\t') < 0 {
		return splitAtBlanks(trim(s), cells)
	}
	for more := true; more; {
		var cell []byte
		if rest := bytes.TrimLeft(s, " \ufeff"); len(rest) > 0 && rest[0] == '"' {
			quoted, rest, err := unquote(rest)
			if err != nil {
				return nil, err
			}
			if cell, s, more = bytes.Cut(rest, []byte{byte(sep)}); len(trim(cell)) > 0 {
				return nil, afterQuote(cell)
			}
			cell = quoted
		} else {
			cell, s, more = bytes.Cut(s, []byte{byte(sep)})
		}
		cells = append(cells, trim(cell))
	}
	return cells, nil
}

func splitAtBlanks(s []byte, cells [][]byte) ([][]byte, error) {
	for ; len(s) > 0; s = s[skipBlanks(s, 0):] {
		n := len(cells)
		// The first two fields may be names, and a name may begin with anything.
		switch {
		case isComment(s) && (n >= 2 || n == 1 && len(s) > 1 && isBlank(s[1]) && isNumber(cells[0])):
			return cells, nil
		case s[0] == '{' && n >= 2: // the attributes of a NetworkX edge
			return append(cells, s), nil
		case s[0] == '"':
			cell, rest, err := unquote(s)
			if err != nil {
				return nil, err
			}
			if len(rest) > 0 && !isBlank(rest[0]) {
				return nil, afterQuote(rest)
			}
			cells, s = append(cells, trim(cell)), rest
			continue
		}
		end := skipWord(s, 0)
		if next := skipBlanks(s, end); n >= 2 && isDate(s[:end]) && isClock(s[next:]) {
			end = skipWord(s, next)
		}
		cells, s = append(cells, trim(s[:end])), s[end:]
	}
	return cells, nil
}

func skipBlanks(s []byte, i int) int {
	for i < len(s) && isBlank(s[i]) {
		i++
	}
	return i
}

func skipWord(s []byte, i int) int {
	for i < len(s) && !isBlank(s[i]) {
		i++
	}
	return i
}

// isDate reports whether s begins like 2021-03-14, 3/14/21 or 14.03.2021.
func isDate(s []byte) bool {
	_, a := scanDigits(s, 0, 0)
	if a == 0 || a > 4 || a == len(s) || s[a] != '-' && s[a] != '/' && s[a] != '.' {
		return false
	}
	_, b := scanDigits(s, a+1, 0)
	return b > a+1 && b <= a+3 && b+1 < len(s) && s[b] == s[a] && isDigit(s[b+1])
}

// isClock reports whether s begins like 9:30.
func isClock(s []byte) bool {
	_, i := scanDigits(s, 0, 0)
	return i > 0 && i+1 < len(s) && s[i] == ':' && isDigit(s[i+1])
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
	return nil, nil, errors.New("a quote is not closed; a field cannot span lines")
}

func afterQuote(rest []byte) error {
	return fmt.Errorf(`%s follows a closing quote; write a quote inside quotes as ""`, quote(trim(rest)))
}

// filled drops the empty fields with which spreadsheets pad rows.
func filled(cells [][]byte) [][]byte {
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// guessSeparator picks the separator that most of the lines have.
func guessSeparator(lines []line, ext string) separator {
	best, most := blanks, (len(lines)-1)/2
	for _, sep := range []separator{'\t', ';', ',', '|'} {
		n := 0
		for _, ln := range lines {
			if sep.divides(ln.text) {
				n++
			}
		}
		if n > most {
			best, most = sep, n
		}
	}
	if best == '\t' && ext != ".tsv" && tabsOnlyAlign(lines) {
		return blanks
	}
	return best
}

// divides reports whether s has sep in the role of a separator.
func (sep separator) divides(s []byte) bool {
	var bare []byte // s without what is quoted or in braces
	quoted, depth := false, 0
	for _, c := range s {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{':
			depth++
		case c == '}':
			depth--
		case depth <= 0:
			bare = append(bare, c)
		}
	}
	if i := bytes.Index(bare, []byte(" # ")); i >= 0 && allNumbers(bytes.Fields(bare[:i])) {
		bare = bare[:i]
	}
	if bytes.IndexByte(bare, byte(sep)) < 0 {
		return false
	}
	if sep != ',' {
		return true
	}
	words := bytes.FieldsFunc(trim(bare), func(c rune) bool { return c == ' ' || c == '\t' || c == ';' || c == '|' })
	return len(words) < 2 || slices.ContainsFunc(words, func(w []byte) bool {
		return bytes.IndexByte(w, ',') >= 0 && !isNumber(w)
	})
}

// tabsOnlyAlign reports whether lines are numbers laid out with tabs and spaces,
// rather than cells between single tabs, where two in a row mean a gap.
func tabsOnlyAlign(lines []line) bool {
	if first := bytes.Fields(lines[0].text); len(first) < 2 || !allNumbers(first[:2]) {
		return false
	}
	var used []bool
	for _, ln := range lines {
		cells := bytes.Split(bytes.TrimRight(ln.text, " \t\r"), []byte("\t"))
		if used == nil {
			used = make([]bool, len(cells))
		}
		if len(cells) != len(used) {
			return true
		}
		for i, cell := range cells {
			words := bytes.Fields(cell)
			if len(words) > 1 && allNumbers(words) {
				return true
			}
			used[i] = used[i] || len(words) > 0
		}
	}
	return slices.Contains(used, false)
}

func allNumbers(cells [][]byte) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(c []byte) bool { return !isNumber(c) })
}

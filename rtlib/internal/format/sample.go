package format

import (
	"bytes"
	"slices"
	"strings"
)

// A sample is the head of a table or an edge list: enough to tell how its fields
// are separated and where its data begins.
type sample struct {
	sep      separator
	comments []line // those before the first row
	rows     []row
}

// A row is a line with something in it.
type row struct {
	line
	cells [][]byte // without trailing empty ones; the whole line if it cannot be split
	width int      // with them
}

const (
	sampleRows  = 100
	sampleBytes = 1 << 20
	fewestRows  = 3 // however long they are
	maxHeadings = 10
)

func takeSample(t *text) *sample {
	s := new(sample)
	var lines []line
	size := 0
	for ln := range t.lines() {
		switch text := trim(ln.text); {
		case len(bytes.Trim(text, ",;\t\" ")) == 0:
		case isComment(text):
			if len(lines) == 0 && len(s.comments) < 100*sampleRows {
				s.comments = append(s.comments, ln)
			}
		case len(lines) == 0 && excelSeparator(ln.text) != 0:
			s.sep = excelSeparator(ln.text)
			t.skipThrough(ln)
		default:
			lines, size = append(lines, ln), size+len(text)
		}
		if len(lines) == sampleRows || size > sampleBytes && len(lines) >= fewestRows {
			break
		}
	}
	if s.sep == 0 {
		s.sep = guessSeparator(lines, t.in.ext)
	}
	for _, ln := range lines {
		cells, err := s.sep.split(ln.text, nil)
		if err != nil {
			cells = [][]byte{trim(ln.text)}
		}
		if len(filled(cells)) > 0 {
			s.rows = append(s.rows, row{ln, filled(cells), len(cells)})
		}
	}
	return s
}

// excelSeparator returns the separator that a line such as "sep=;" names, or 0.
func excelSeparator(s []byte) separator {
	rest, ok := bytes.CutPrefix(bytes.TrimRight(s, "\r"), []byte("sep="))
	if ok && len(rest) == 1 && strings.IndexByte(",;\t| ", rest[0]) >= 0 {
		return separator(rest[0])
	}
	return 0
}

// isWord reports whether cell is text, rather than a number or a stand-in for
// a missing one.
func isWord(cell []byte) bool {
	switch strings.ToLower(string(cell)) {
	case "", "na", "n/a", "#n/a", "null", "none", "-", "?", ".", "true", "false":
		return false
	}
	return !isNumber(cell) && !isComplex(cell) && !isDate(cell)
}

// isHeader reports whether r could name columns: it has only words and gaps,
// and not merely mistyped numbers.
func (r row) isHeader() bool {
	return !slices.ContainsFunc(r.cells, func(c []byte) bool { return len(c) > 0 && !isWord(c) }) &&
		slices.ContainsFunc(r.cells, func(c []byte) bool { _, end := scanNumber(c, 0); return len(c) > 0 && end == 0 })
}

// isTitle reports whether r could be prose: it begins with a word, or is mostly words.
func (r row) isTitle() bool {
	words := 0
	for _, c := range r.cells {
		if isWord(c) {
			words++
		}
	}
	return row{cells: r.cells[:1]}.isHeader() || len(r.cells) > 1 && 2*words > len(r.cells)
}

// headings returns how many rows are a header and the titles above it, given
// the first row that is surely data. If a row before that one is neither, it is
// left in for the parser to refuse.
func (s *sample) headings(data int) int {
	if data <= 0 || data > maxHeadings {
		return 0
	}
	width := len(s.rows[data].cells)
	last := s.rows[data-1]
	hasHeader := last.isHeader() && len(last.cells) >= width
	for i, r := range s.rows[:data] {
		if !r.isHeader() && !(r.isTitle() && (hasHeader || len(r.cells) != width && s.isProse(r))) {
			return i
		}
	}
	return data
}

// isProse tells a title that mentions a number from a row of data with a name.
func (s *sample) isProse(r row) bool {
	return !s.hasColumns(r) || s.sep == blanks && (len(r.cells) == 2 || !allNumbers(r.cells[1:]))
}

// hasColumns reports whether the sample's separator divides r.
func (s *sample) hasColumns(r row) bool {
	return len(r.cells) > 1 && (s.sep == blanks || slices.Contains(r.text, byte(s.sep)))
}

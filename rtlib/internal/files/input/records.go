package input

import (
	"bytes"
	"strings"
)

// A record is a row of a table. It is one line, unless a quoted field holds a
// line break, as RFC 4180 allows.

// AllowQuotedBreaks keeps each record whole within a block. Between blanks a
// record is always one line.
func (t *Text) AllowQuotedBreaks(sep Separator) {
	if sep != Blanks {
		t.quoting = sep
	}
}

// EndsInQuotes reports whether a quoted field is open at the end of a line,
// given whether one is at its start. Any of separators may end a field.
func EndsInQuotes(line []byte, separators string, open bool) bool {
	if !open && IsRemark(line) {
		return false
	}
	for i := 0; ; {
		k := bytes.IndexByte(line[i:], '"')
		if k < 0 {
			return open
		}
		switch i += k + 1; {
		case !open:
			// A quote within a field, as in 5'10", is an ordinary character.
			before := line[:i-1]
			if len(before) > 0 && !isGraphic(before[len(before)-1]) {
				before = bytes.TrimRight(before, padding)
			}
			open = len(before) == 0 || strings.IndexByte(separators, before[len(before)-1]) >= 0
		case i < len(line) && line[i] == '"':
			i++
		default:
			open = false
		}
	}
}

// IsRemark reports whether s is a comment beyond doubt. "#go" may be a name.
func IsRemark(s []byte) bool {
	return IsComment(s) && (len(s) < 2 || IsBlank(s[1]) || IsComment(s[1:]))
}

// A recordCutter finds where the last whole record of a growing buffer ends.
type recordCutter struct {
	sep          Separator // 0 if every line is a record
	scanned, end int
	open         bool // at scanned
}

// scan goes on to the end of buf, which is the end of a line.
func (c *recordCutter) scan(buf []byte) {
	if c.sep == 0 || !c.open && bytes.IndexByte(buf[c.scanned:], '"') < 0 {
		c.scanned, c.end = len(buf), len(buf)
		return
	}
	for line := range bytes.Lines(buf[c.scanned:]) {
		c.scanned += len(line)
		if c.open = EndsInQuotes(line, string(c.sep), c.open); !c.open {
			c.end = c.scanned
		}
	}
}

// TakeRecord returns the next record.
func (b *Block) TakeRecord(sep Separator) []byte {
	raw := b.Peek()
	breaks := 0
	if sep != Blanks && bytes.IndexByte(raw, '"') >= 0 {
		open := EndsInQuotes(raw, string(sep), false)
		for ; open && len(raw)+1 < len(b.Data); breaks++ {
			next := b.Data[len(raw)+1:]
			next = next[:bytes.IndexByte(next, '\n')]
			raw, open = b.Data[:len(raw)+1+len(next)], EndsInQuotes(next, string(sep), true)
		}
	}
	b.Advance(len(raw) + 1)
	if b.spanned = breaks; breaks > 0 {
		raw = bytes.ReplaceAll(raw, []byte("\r\n"), newline)
	}
	return raw
}

package format

// This file is the fast path. It recognises plain lines without allocating and
// declines all others. It relies on every line ending in LF, which stops each
// of its loops.

// A spacing is a separator in the form that the fast path wants.
type spacing struct {
	sep, alt byte // either one ends a field
	pad      byte // may surround fields, as a space may
}

func (sep separator) spacing() spacing {
	if sep == blanks {
		return spacing{' ', '\t', '\t'}
	}
	return spacing{byte(sep), byte(sep), ' '}
}

func (p spacing) separates(c byte) bool { return c == p.sep || c == p.alt }

func (p spacing) skipPadding(s []byte, i int) int {
	for s[i] == ' ' || s[i] == p.pad {
		i++
	}
	return i
}

// lineEnd returns the length of the line if it ends at s[i], and otherwise 0.
func (p spacing) lineEnd(s []byte, i int) int {
	if s[i] != '\n' {
		if i = p.skipPadding(s, i); s[i] == '\r' {
			i++
		}
		if s[i] != '\n' {
			return 0
		}
	}
	return i + 1
}

// A pattern describes a plain entry: two indices, then perhaps a value, then
// perhaps fields that are ignored.
type pattern struct {
	spacing
	prefix  byte // the letter that begins the line, or 0
	values  kind
	ignored int
}

// match reads the first line of s and returns its length, or 0 if it is not plain.
func (p *pattern) match(s []byte) (u, v uint64, value number, length int) {
	i := 0
	if p.prefix != 0 {
		if s[0] != p.prefix || !p.separates(s[1]) {
			return
		}
		i = 2
	}
	start := p.skipPadding(s, i)
	u, i = scanDigits(s, start, 0)
	if !isPlainIndex(s, start, i) || !p.separates(s[i]) {
		return
	}
	start = p.skipPadding(s, i+1)
	v, i = scanDigits(s, start, 0)
	if !isPlainIndex(s, start, i) {
		return
	}
	if p.values != noValues {
		if !p.separates(s[i]) {
			return
		}
		if value, i = scanNumber(s, p.skipPadding(s, i+1)); !p.values.admits(value) {
			return
		}
	}
	for range p.ignored {
		if !p.separates(s[i]) {
			return
		}
		start = p.skipPadding(s, i+1)
		for i = start; '+' <= s[i] && s[i] <= 'z' && s[i] != p.sep; {
			i++
		}
		if i == start {
			return
		}
	}
	return u, v, value, p.lineEnd(s, i)
}

// isPlainIndex reports whether the digits s[start:end] fit in 63 bits and are
// the usual spelling of their number, which matters for labels.
func isPlainIndex(s []byte, start, end int) bool {
	return uint(end-start-1) < 18 && (s[start] != '0' || end == start+1)
}

// plainRow takes the next line into b.row if it is nothing but plain numbers.
func (b *block) plainRow(p spacing, k kind) bool {
	s, row, seen := b.data, b.row[:0], number{}
	for i := p.skipPadding(s, 0); ; i = p.skipPadding(s, i+1) {
		var n number
		if n, i = scanNumber(s, i); !k.admits(n) {
			return false
		}
		if row = append(row, n); n.form == pointed {
			seen = n
		}
		if length := p.lineEnd(s, i); length > 0 {
			b.row = row
			b.advance(length)
			b.notePoint(seen)
			return true
		}
		if !p.separates(s[i]) {
			return false
		}
	}
}

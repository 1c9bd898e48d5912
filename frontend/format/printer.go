package format

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

const step = 4 // columns of indentation

// A separation is what a token wants between itself and the one before.
type separation uint8

const (
	tight     separation = iota
	space                // one space
	tightWrap            // nothing, unless the author broke the line
	spaceWrap            // one space, unless the author broke the line
	firstLine            // a new line
	ownLine              // a new line, after a blank one if the author left any
)

func (s separation) breaks() bool { return s >= firstLine }

type printer struct {
	cursor cursor
	out    []byte
	last   string // the token or comment that out ends with
	column int    // of the end of out
	indent int    // of a line that starts a statement or a row
	hang   int    // of a line that continues one
	pad    int    // extra spaces before the next token, to align it
}

// token writes the comments before text, its separation, and text.
func (p *printer) token(sep separation, text string) {
	p.place(sep, p.comments(sep), text)
}

// closer writes a closing bracket on a line of its own, indented as given. The
// comments before it belong to the inside.
func (p *printer) closer(text string, indent int) {
	p.comments(ownLine)
	p.setIndent(indent)
	p.place(firstLine, noComment, text)
}

// A commentPlace says how the comments before a token lie.
type commentPlace uint8

const (
	noComment commentPlace = iota
	trailing               // all on the line of the previous token
	leading                // the last is on a later line
)

// comments writes those before the next token, each on the line of what came
// before it if the author had it there.
func (p *printer) comments(sep separation) commentPlace {
	place := noComment
	for _, c := range p.cursor.nextGap().comments {
		switch {
		case c.newlines > 0 || len(p.out) == 0:
			p.newline(sep, c.newlines > 1 && (sep == ownLine || sep == firstLine && place == leading))
			place = leading
		case p.last != "(" && p.last != "[" || strings.HasPrefix(c.text, "//"):
			p.spaces(1)
		}
		place = max(place, trailing)
		if strings.HasPrefix(c.text, "//") {
			c.text = strings.TrimRight(c.text, " \t")
		}
		p.write(c.text)
	}
	return place
}

// place writes a token whose comments have been written.
func (p *printer) place(sep separation, comments commentPlace, text string) {
	newlines := p.cursor.gap.newlines
	switch {
	case newlines > 0 && (comments != noComment || sep >= tightWrap), sep.breaks() && comments != leading:
		p.newline(sep, newlines > 1 && (sep == ownLine || sep == firstLine && comments == leading))
	case comments != noComment && !strings.Contains(",;)]", text), sep == space, sep == spaceWrap, sep.breaks(), fuses(p.last, text):
		p.spaces(1)
	}
	p.spaces(p.pad)
	p.pad = 0
	p.write(text)
	p.cursor.pass(text)
}

// fuses reports whether two tokens would read differently with nothing between
// them: `- 2^2` is not `-2^2`, and `2. ^3` is not `2.^3`.
func fuses(a, b string) bool {
	if a == "-" {
		return b == "inf" || strings.IndexAny(b, "-.0123456789") == 0
	}
	return b == "^" && strings.HasSuffix(a, ".")
}

func (p *printer) newline(sep separation, blank bool) {
	if len(p.out) == 0 {
		return
	}
	if blank {
		p.out = append(p.out, '\n')
	}
	p.out = append(p.out, '\n')
	p.column = 0
	if sep.breaks() {
		p.spaces(p.indent)
	} else {
		p.spaces(p.hang)
	}
}

func (p *printer) setIndent(n int) { p.indent, p.hang = n, n+step }

func (p *printer) spaces(n int) {
	p.out = append(p.out, bytes.Repeat([]byte{' '}, n)...)
	p.column += n
}

func (p *printer) write(text string) {
	p.out = append(p.out, text...)
	p.last = text
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		p.column, text = 0, text[i+1:]
	}
	p.column += utf8.RuneCountInString(text)
}

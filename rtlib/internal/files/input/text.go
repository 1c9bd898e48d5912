package input

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// BlockSize is about how many bytes are parsed at a time. A block and what is
// made of it stay in a core's cache.
const BlockSize = 256 << 10

// A Text is a stream of lines. Its head can be looked at repeatedly with Lines,
// until ParseBody takes all that has not been skipped.
type Text struct {
	In      *Input
	Goal    Purpose
	Account *report.Account

	r         *bufio.Reader
	quoting   Separator // if not 0, a field between these may span lines in quotes
	BlockSize int
	partial   []byte // read, but not yet a whole line
	LinesRead int
	done      bool
	colons    bool // "::" separates fields

	head    []byte // whole lines that have been read for looking at
	start   Line   // the last line skipped
	headErr error

	ranks          *collective.Group // that divide the lines, or nil
	ownFrom, ownTo int               // a block is parsed only if it starts after so many lines, and before so many
}

// A Line is a line of a text's head.
type Line struct {
	Text   []byte
	Number int
	last   int // greater than Number if lines have been joined
	end    int // where the next line starts in the head
}

// Join returns ln with the line after it, as one.
func (ln Line) Join(next Line) Line {
	if ln.last == ln.Number { // its text is still part of the head
		ln.Text = slices.Clip(ln.Text)
	}
	return Line{append(append(ln.Text, '\n'), next.Text...), ln.Number, next.last, next.end}
}

// Adjoins reports whether next comes directly after ln.
func (ln Line) Adjoins(next Line) bool { return next.Number == ln.last+1 }

// NewText returns the text of in, of which nothing has been read yet.
func NewText(in *Input, goal Purpose, blockSize int) *Text {
	return &Text{In: in, Goal: goal, Account: &report.Account{File: in.Src.Name}, r: decode(in), BlockSize: blockSize, ownTo: math.MaxInt}
}

// Start returns the first few kilobytes. It is for a text of which no lines
// have been read. A failure to read recurs later.
func (t *Text) Start() []byte {
	start, _ := t.r.Peek(startSize)
	return start
}

// Stream returns the text for a format that is not made of lines, and whether
// it has been recoded to UTF-8. No lines may have been read.
func (t *Text) Stream() (r io.Reader, recoded bool) {
	return t.r, t.r != t.In.Reader || t.In.Src.Encoding != ""
}

// LongestLine leaves room for the fields of a line, which can take many times
// the space of its text.
func LongestLine() int { return int(min(1<<30, max(4<<20, memory.Limit()/64))) }

// readBlock appends whole lines to buf, each ended by LF or CRLF, and returns
// how many. It never stops within quotes, and returns none only at the end of the text.
func (t *Text) readBlock(buf *bytes.Buffer) (lines int, err error) {
	if t.done {
		return 0, nil
	}
	start := buf.Len()
	buf.Write(t.partial)
	cut := recordCutter{sep: t.quoting, scanned: start, end: start}
	for cut.end == start && !t.done {
		t.In.Team.Poll()
		if buf.Len() > LongestLine() {
			return 0, report.AtLine(t.LinesRead+1, tooLong(cut.open))
		}
		from := max(start, buf.Len()-1)
		_, err := io.CopyN(buf, t.r, int64(t.BlockSize))
		if t.done = err != nil; t.done && err != io.EOF {
			return 0, report.AtLine(t.LinesRead+bytes.Count(buf.Bytes()[start:], newline)+1, err)
		}
		if t.done && buf.Len() > start && !bytes.HasSuffix(buf.Bytes(), newline) {
			buf.WriteByte('\n')
		}
		fresh := buf.Bytes()[from:]
		if replaceLoneCRs(fresh); t.colons {
			replaceDoubleColons(fresh)
		}
		if i := bytes.LastIndexByte(fresh, '\n'); i >= 0 {
			cut.scan(buf.Bytes()[:from+i+1])
		}
	}
	if t.done {
		cut.end = buf.Len() // the parser will refuse a quote that is still open
	}
	t.partial = append(t.partial[:0], buf.Bytes()[cut.end:]...)
	buf.Truncate(cut.end)
	lines = bytes.Count(buf.Bytes()[start:], newline)
	t.LinesRead += lines
	return lines, nil
}

func tooLong(inQuotes bool) error {
	limit := memory.FormatSize(float64(LongestLine()))
	if inQuotes {
		return fmt.Errorf("a quote is not closed within the limit of %s", limit)
	}
	return fmt.Errorf("the line or header is longer than the limit of %s", limit)
}

var newline = []byte{'\n'}

// replaceLoneCRs turns the line ends of old Macs into LF. It cannot judge the
// last byte, which the next call must see again.
func replaceLoneCRs(s []byte) {
	if first := bytes.IndexByte(s, '\r'); first >= 0 {
		for i := first + 1; i < len(s); i++ {
			if s[i-1] == '\r' && s[i] != '\n' {
				s[i-1] = '\n'
			}
		}
	}
}

// ReplaceDoubleColons makes each "::" one DoubleColon, from the first line on.
func (t *Text) ReplaceDoubleColons() {
	t.colons = true
	replaceDoubleColons(t.head)
	replaceDoubleColons(t.partial)
}

// replaceDoubleColons works in place, by leaving a space, which fields are trimmed of.
func replaceDoubleColons(s []byte) {
	for i := bytes.Index(s, []byte("::")); i >= 0; i = bytes.Index(s, []byte("::")) {
		s[i], s[i+1], s = byte(DoubleColon), ' ', s[i+2:]
	}
}

// Lines yields the lines that have not been skipped. If reading fails it ends
// early, and Explain has the cause.
func (t *Text) Lines() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for ln := t.start; ln.end < len(t.head) || t.extendHead(); {
			rest := t.head[ln.end:]
			n := bytes.IndexByte(rest, '\n')
			ln = Line{rest[:n], ln.last + 1, ln.last + 1, ln.end + n + 1}
			if !yield(ln) {
				return
			}
		}
	}
}

func (t *Text) extendHead() bool {
	if t.headErr != nil {
		return false
	}
	buf := bytes.NewBuffer(t.head)
	var n int
	if n, t.headErr = t.readBlock(buf); n > 0 {
		t.head = buf.Bytes()
	}
	return n > 0
}

// Explain returns the failure that cut the head short, of which err would be
// only a symptom, or else err.
func (t *Text) Explain(err error) error {
	if t.headErr != nil {
		return t.headErr
	}
	return err
}

// SkipThrough drops ln and the lines before it.
func (t *Text) SkipThrough(ln Line) { t.start = ln }

// TakeHeader skips through the first line that is neither blank nor a comment,
// and returns its fields. what names the line for the case that there is none.
func (t *Text) TakeHeader(what string, isComment func([]byte) bool) (words [][]byte, number int, err error) {
	for ln := range t.Lines() {
		if s := Trim(ln.Text); len(s) > 0 && !isComment(s) {
			t.SkipThrough(ln)
			if words, err = Blanks.Split(s, nil); err != nil {
				err = report.AtLine(ln.Number, err)
			}
			return words, ln.Number, err
		}
	}
	return nil, 0, report.AtLine(t.LinesRead, fmt.Errorf("the file ends before its %s", what))
}

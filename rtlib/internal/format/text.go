package format

import (
	"bytes"
	"fmt"
	"io"
	"iter"

	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// blockSize is about how many bytes are parsed at a time. A block and what is
// made of it stay in a core's cache.
const blockSize = 256 << 10

// A text is a stream of lines. Its head can be looked at repeatedly with lines,
// until parseBody takes all that has not been skipped.
type text struct {
	in        *input
	r         io.Reader
	blockSize int
	partial   []byte // read, but not yet a whole line
	linesRead int
	done      bool

	head    []byte // whole lines that have been read for looking at
	start   line   // the last line skipped
	headErr error
}

// A line is a line of a text's head, in UTF-8.
type line struct {
	text   []byte
	number int
	end    int // where the next line starts in the head
}

func newText(in *input, blockSize int) *text {
	return &text{in: in, r: decode(in), blockSize: blockSize}
}

// longestLine leaves room for the fields of a line, which can take many times
// the space of its text.
func longestLine() int { return int(min(1<<30, max(4*sampleBytes, memory.Limit()/64))) }

// readBlock appends whole lines to buf, each ended by LF or CRLF, and returns
// how many. It returns none only at the end of the text.
func (t *text) readBlock(buf *bytes.Buffer) (lines int, err error) {
	if t.done {
		return 0, nil
	}
	start := buf.Len()
	buf.Write(t.partial)
	end := start
	for end == start && !t.done {
		t.in.team.Poll()
		if buf.Len() > longestLine() {
			return 0, errorAt(t.linesRead+1, "the line or header is longer than the limit of %s", memory.FormatSize(float64(longestLine())))
		}
		from := max(start, buf.Len()-1)
		_, err := io.CopyN(buf, t.r, int64(t.blockSize))
		if t.done = err != nil; t.done && err != io.EOF {
			return 0, atLine(t.linesRead+bytes.Count(buf.Bytes()[start:], newline)+1, err)
		}
		if t.done && buf.Len() > start && !bytes.HasSuffix(buf.Bytes(), newline) {
			buf.WriteByte('\n')
		}
		fresh := buf.Bytes()[from:]
		replaceLoneCRs(fresh)
		if i := bytes.LastIndexByte(fresh, '\n'); i >= 0 {
			end = from + i + 1
		}
	}
	t.partial = append(t.partial[:0], buf.Bytes()[end:]...)
	buf.Truncate(end)
	lines = bytes.Count(buf.Bytes()[start:], newline)
	t.linesRead += lines
	return lines, nil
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

// lines yields the lines that have not been skipped. If reading fails it ends
// early, and explain has the cause.
func (t *text) lines() iter.Seq[line] {
	return func(yield func(line) bool) {
		for ln := t.start; ln.end < len(t.head) || t.extendHead(); {
			rest := t.head[ln.end:]
			n := bytes.IndexByte(rest, '\n')
			ln = line{toUTF8(rest[:n]), ln.number + 1, ln.end + n + 1}
			if !yield(ln) {
				return
			}
		}
	}
}

func (t *text) extendHead() bool {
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

// explain returns the failure that cut the head short, of which err would be
// only a symptom, or else err.
func (t *text) explain(err error) error {
	if t.headErr != nil {
		return t.headErr
	}
	return err
}

// skipThrough drops ln and the lines before it.
func (t *text) skipThrough(ln line) { t.start = ln }

// takeHeader skips through the first line that is neither blank nor a comment,
// and returns its fields. what names the line for the case that there is none.
func (t *text) takeHeader(what string, isComment func([]byte) bool) (words [][]byte, number int, err error) {
	for ln := range t.lines() {
		if s := trim(ln.text); len(s) > 0 && !isComment(s) {
			t.skipThrough(ln)
			if words, err = blanks.split(s, nil); err != nil {
				err = atLine(ln.number, err)
			}
			return words, ln.number, err
		}
	}
	return nil, 0, atLine(t.linesRead, fmt.Errorf("the file ends before its %s", what))
}

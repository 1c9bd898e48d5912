package rt

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"time"
	"unicode"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

func (r *Task) text(at Pos, x Operand, what string) []byte {
	return text.Bytes(r.settled(at, x), what)
}

func (r *Task) print(piece []byte) {
	r.team.Poll()
	fault.Check(r.out.Print(piece))
}

// Print is print(x).
func (r *Task) Print(at Pos, x Operand) {
	if rows, cols := x.Dims(); cols > 1 && rows > 0 {
		failAt(at, "print needs text, a column of bytes, not %dx%d; toString turns a matrix into text", rows, cols)
	}
	r.print(r.text(at, x, "the argument of print"))
}

// PrintM is printM(x).
func (r *Task) PrintM(at Pos, x Operand) { text.Write(r.settled(at, x), r.print) }

// Printf is printf(format, args…).
func (r *Task) Printf(at Pos, format Operand, args ...Operand) { r.print(r.format(at, format, args)) }

func (r *Task) format(at Pos, format Operand, args []Operand) []byte {
	values := make([]*Matrix, len(args))
	for i, arg := range args {
		values[i] = r.settled(at, arg)
	}
	return text.Format(r.text(at, format, "a format"), values)
}

// Error returns what error(message, args…) panics with.
func (r *Task) Error(at Pos, message Operand, args ...Operand) error {
	if len(args) > 0 {
		message = text.Column(r.format(at, message, args))
	}
	line := bytes.TrimSuffix(r.text(at, message, "the argument of error"), []byte("\n"))
	return &fault.Error{Err: errors.New(string(line))}
}

// ToString is toString(x).
func (r *Task) ToString(at Pos, x Operand) *Matrix {
	return text.Column(text.Of(r.settled(at, x)))
}

// ToNumber is toNumber(x).
func (r *Task) ToNumber(at Pos, x Operand) Num {
	return parseNumber(bytes.TrimSpace(r.text(at, x, "the argument of toNumber")))
}

func parseNumber(spelling []byte) Num {
	w, isFloat, err := numeral.Parse(spelling)
	fault.Check(err)
	if isFloat {
		return algebra.Float.Num(w)
	}
	return algebra.Int.Num(w)
}

// Argc is argc().
func (r *Task) Argc() int64 { return int64(len(r.args)) }

// Arg is arg(i).
func (r *Task) Arg(at Pos, i Operand) *Matrix {
	k := r.whole(at, i, "the argument of arg")
	if k < 0 || k >= r.Argc() {
		fault.Raise("there is no arg(%d): the program's command line has %d after its name", k, r.Argc())
	}
	return Text(r.args[k])
}

// Clock is clock().
func (r *Task) Clock() float64 {
	if device := offload.Of(r.env); device != nil {
		device.Wait(true)
	}
	return common(r, time.Since(r.started).Seconds())
}

// stdin is shared by all tasks, since what one has buffered the next must see.
var stdin struct {
	stream work.Reader
	reader *bufio.Reader
}

// stdinLock guards stdin. It is a channel so that the wait for it can be cancelled.
var stdinLock = make(chan struct{}, 1)

// input locks standard input until done is called.
func (r *Task) input() (in *bufio.Reader, done func()) {
	if r.env.Ranks != nil {
		return r.relayedInput(), func() {}
	}
	r.team.Acquire(stdinLock)
	if stdin.stream.Team = r.team; stdin.reader == nil {
		stdin.stream.From = os.Stdin
		stdin.reader = bufio.NewReaderSize(&stdin.stream, 1<<16)
	}
	if stdin.reader.Buffered() == 0 {
		r.out.Flush() // a prompt must show before the wait; a failure will come up again
	}
	return stdin.reader, unlockStdin
}

func unlockStdin() { <-stdinLock }

// skipSpace reports whether anything but white space is left.
func skipSpace(in *bufio.Reader) bool {
	const byteOrderMark = '\ufeff'
	for {
		c, _, err := in.ReadRune()
		if errors.Is(err, io.EOF) {
			return false
		}
		fault.Check(fault.As(fault.ErrFile, err))
		if !unicode.IsSpace(c) && c != byteOrderMark {
			fault.Check(in.UnreadRune())
			return true
		}
	}
}

// AtEnd is atEnd().
func (r *Task) AtEnd(at Pos) bool {
	r.at = at
	in, done := r.input()
	defer done()
	return !skipSpace(in)
}

// Read is read().
func (r *Task) Read(at Pos) Num {
	const longest = 1 << 12
	r.at = at
	in, done := r.input()
	defer done()
	if !skipSpace(in) {
		fault.Raise("read found no number: standard input has ended")
	}
	var word []byte
	for {
		c, _, err := in.ReadRune()
		if errors.Is(err, io.EOF) || err == nil && unicode.IsSpace(c) {
			return parseNumber(word)
		}
		fault.Check(err)
		if word = append(word, string(c)...); len(word) > longest {
			fault.Raise("read found over %d characters with no space between them", longest)
		}
	}
}

package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// decode returns the text of in without its byte-order mark, and in UTF-8 if it
// was in UTF-16 or UTF-32. Windows-1252 is left to toUTF8, line by line, so that
// plain lines never pay for it.
func decode(in *Input) *bufio.Reader {
	little, big := binary.LittleEndian, binary.BigEndian
	for _, e := range []struct {
		mark  string
		width int
		order binary.ByteOrder
	}{
		{"\xef\xbb\xbf", 1, nil},
		{"\xff\xfe\x00\x00", 4, little},
		{"\x00\x00\xfe\xff", 4, big},
		{"\xff\xfe", 2, little},
		{"\xfe\xff", 2, big},
	} {
		if !in.startsWith(e.mark) {
			continue
		}
		in.Discard(len(e.mark))
		if e.width == 1 {
			return in.Reader
		}
		return widened(in, e.width, e.order)
	}
	// Unmarked UTF-16 shows in the zero halves of its first two characters.
	if s, err := in.Peek(4); err == nil {
		switch {
		case s[0] != 0 && s[1] == 0 && s[2] != 0 && s[3] == 0:
			return widened(in, 2, little)
		case s[0] == 0 && s[1] != 0 && s[2] == 0 && s[3] != 0:
			return widened(in, 2, big)
		}
	}
	return in.Reader
}

func widened(in *Input, width int, order binary.ByteOrder) *bufio.Reader {
	return bufio.NewReaderSize(&wideReader{r: in.Reader, width: width, order: order}, startSize)
}

// A wideReader turns UTF-16 or UTF-32 into UTF-8.
type wideReader struct {
	r     *bufio.Reader
	width int
	order binary.ByteOrder
	ready bytes.Buffer
	err   error
}

func (w *wideReader) Read(p []byte) (int, error) {
	for w.err == nil && w.ready.Len() < len(p) {
		var c rune
		if c, w.err = w.char(); w.err == nil {
			w.ready.WriteRune(c)
		}
	}
	if w.ready.Len() == 0 {
		return 0, w.err
	}
	return w.ready.Read(p)
}

func (w *wideReader) char() (rune, error) {
	s, err := w.r.Peek(4)
	if len(s) == 0 || err != nil && err != io.EOF {
		return 0, err
	}
	c, size := rune(-1), w.width
	switch {
	case len(s) < size:
	case size == 4:
		c = rune(w.order.Uint32(s))
	default:
		c = rune(w.order.Uint16(s))
		if len(s) == 4 && utf16.IsSurrogate(c) {
			if pair := utf16.DecodeRune(c, rune(w.order.Uint16(s[2:]))); pair != unicode.ReplacementChar {
				c, size = pair, 4
			}
		}
	}
	if !utf8.ValidRune(c) {
		return 0, fmt.Errorf("the UTF-%d text has half a character; the file is truncated or damaged", 8*w.width)
	}
	w.r.Discard(size)
	return c, nil
}

// windows1252 has the characters from 0x80 to 0x9f. The others are Latin-1's.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ")

// toUTF8 returns line, read as Windows-1252 if it is not UTF-8.
func toUTF8(line []byte) []byte {
	if utf8.Valid(line) {
		return line
	}
	decoded := make([]byte, 0, len(line)+8)
	for _, b := range line {
		decoded = utf8.AppendRune(decoded, FromWindows1252(b))
	}
	return decoded
}

// FromWindows1252 returns the character that b stands for in that code page.
func FromWindows1252(b byte) rune {
	if 0x80 <= b && b < 0xa0 {
		return windows1252[b-0x80]
	}
	return rune(b)
}

// CheckLegacy refuses a line that toUTF8 would garble: UTF-8 with a stray byte,
// or another script's code page, which shows in long runs of bytes above ASCII.
func CheckLegacy(line []byte) error {
	if utf8.Valid(line) {
		return nil
	}
	for run := 0; len(line) > 0; line = line[1:] {
		if run++; line[0] < utf8.RuneSelf {
			run = 0
		}
		// É before a curly quote is UTF-8 by chance; the first few lead bytes are not.
		if _, size := utf8.DecodeRune(line); run > 3 || size > 2 || size == 2 && line[0] <= 0xc5 {
			return errors.New("the text is neither UTF-8 nor Windows-1252; save the file as UTF-8")
		}
	}
	return nil
}

// Trim removes what cannot be seen from both ends of s: spaces of every kind,
// the byte-order marks of joined files, and the end-of-file mark of DOS.
func Trim(s []byte) []byte {
	if len(s) > 0 && isGraphic(s[0]) && isGraphic(s[len(s)-1]) {
		return s
	}
	return bytes.TrimFunc(s, func(c rune) bool {
		return unicode.IsSpace(c) || c == '\ufeff' || c == '\u200b' || c == '\u2060' || c == '\x1a'
	})
}

func isGraphic(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

func IsBlank(c byte) bool { return c == ' ' || c == '\t' }

// IsComment reports whether a trimmed line is a comment. A row that begins with
// a spreadsheet's error value is not.
func IsComment(s []byte) bool {
	if len(s) == 0 || s[0] != '#' {
		return len(s) > 0 && s[0] == '%'
	}
	for _, value := range [...]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"} {
		if bytes.HasPrefix(s, []byte(value)) {
			return false
		}
	}
	return true
}

package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// decode returns the text of in without its byte-order mark, and in UTF-8 if it was in UTF-16.
func decode(in *Input) *bufio.Reader {
	for mark, order := range map[string]binary.ByteOrder{"\xef\xbb\xbf": nil, "\xff\xfe": binary.LittleEndian, "\xfe\xff": binary.BigEndian} {
		if !in.startsWith(mark) {
			continue
		}
		if in.Discard(len(mark)); order != nil {
			return bufio.NewReaderSize(&utf16Reader{r: in.Reader, order: order}, startSize)
		}
		break
	}
	return in.Reader
}

// Decoded returns as UTF-8 the text that r has in that encoding, until in is closed.
func (in *Input) Decoded(r io.Reader, encoding string) (io.Reader, error) {
	if in.Src.Decode == nil {
		return nil, report.NeedsDecoding(encoding, in.Src.Name)
	}
	text, err := in.Src.Decode(r, encoding)
	if err == nil {
		in.helpers = append(in.helpers, text)
	}
	return text, err
}

// A utf16Reader turns UTF-16 into UTF-8.
type utf16Reader struct {
	r     *bufio.Reader
	order binary.ByteOrder
	ready bytes.Buffer
}

func (u *utf16Reader) Read(p []byte) (int, error) {
	if u.ready.Len() > 0 {
		return u.ready.Read(p)
	}
	s, err := u.r.Peek(startSize)
	units := make([]uint16, len(s)/2)
	binary.Decode(s, u.order, units)
	if n := len(units); n > 0 && units[n-1]>>10 == 0xd800>>10 { // the rest of its pair is yet to come
		units = units[:n-1]
	}
	if len(units) == 0 && len(s) > 0 && err == io.EOF {
		err = errors.New("the UTF-16 text ends in half a character; the file is truncated")
	}
	if u.r.Discard(2 * len(units)); len(units) == 0 {
		return 0, err
	}
	u.ready.WriteString(string(utf16.Decode(units)))
	return u.ready.Read(p)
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

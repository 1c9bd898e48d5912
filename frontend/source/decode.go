package source

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode makes a File from UTF-8 or UTF-16, with or without a byte-order mark,
// or from Windows-1252, with any kind of line end. Its error is a Diagnostics.
func Decode(name string, data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, refuse(name, "", "the source is larger than the limit of 64 MiB; keep data in a file of its own and load it")
	}
	text, problem := toUTF8(data)
	text = lineEnds.Replace(text)
	if before, _, found := strings.Cut(text, "\x00"); found {
		return nil, refuse(name, before, "this is not a text file: it holds a NUL character")
	}
	if problem != "" {
		return nil, refuse(name, text, problem)
	}
	return &File{Name: name, Text: text}, nil
}

// refuse reports a problem just after the text that could be read.
func refuse(name, readable, problem string) error {
	lastLine := readable[strings.LastIndexByte(readable, '\n')+1:]
	pos := Pos{
		File: &File{Name: name, Text: readable},
		Line: int32(strings.Count(readable, "\n") + 1),
		Col:  int32(utf8.RuneCountInString(lastLine) + 1),
	}
	return Diagnostics{{Pos: pos, Message: problem}}
}

// toUTF8 returns the text of data, or the text up to a problem.
func toUTF8(data []byte) (text, problem string) {
	if hasPrefix(data, "\xff\xfe\x00\x00") || hasPrefix(data, "\x00\x00\xfe\xff") {
		return "", "the file is in UTF-32; save it as UTF-8"
	}
	if order := utf16Order(data); order != nil {
		text, problem = fromUTF16(data, order)
		return strings.TrimPrefix(text, "\ufeff"), problem
	}
	data, marked := bytes.CutPrefix(data, []byte("\ufeff"))
	if utf8.Valid(data) {
		return string(data), ""
	}
	// Reading damaged UTF-8 as Windows-1252 would garble the rest of its text.
	if firstBad, mostlyGood := surveyUTF8(data); marked || mostlyGood {
		return string(data[:firstBad]), "the file is in UTF-8, but the next byte is not; retype that character"
	}
	var b strings.Builder
	for _, c := range data {
		b.WriteRune(charmap.Windows1252.DecodeByte(c))
	}
	return b.String(), ""
}

func hasPrefix(data []byte, prefix string) bool {
	return bytes.HasPrefix(data, []byte(prefix))
}

// utf16Order returns the byte order of data, or nil if it is not UTF-16.
// Without a mark, the high bytes of ASCII characters give it away.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case hasPrefix(data, "\xff\xfe"):
		return binary.LittleEndian
	case hasPrefix(data, "\xfe\xff"):
		return binary.BigEndian
	}
	var zeros [2]int
	for i, c := range data {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch few := len(data) / 16; {
	case zeros[1] > few+4*zeros[0]:
		return binary.LittleEndian
	case zeros[0] > few+4*zeros[1]:
		return binary.BigEndian
	}
	return nil
}

func fromUTF16(data []byte, order binary.ByteOrder) (text, problem string) {
	const damaged = "the file is in UTF-16, but its next character is cut short"
	var b strings.Builder
	for len(data) >= 2 {
		r := rune(order.Uint16(data))
		data = data[2:]
		if utf16.IsSurrogate(r) {
			if len(data) < 2 {
				return b.String(), damaged
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data))); r == utf8.RuneError {
				return b.String(), damaged
			}
			data = data[2:]
		}
		b.WriteRune(r)
	}
	if len(data) > 0 {
		return b.String(), damaged
	}
	return b.String(), ""
}

// surveyUTF8 finds the first byte that is not UTF-8, and reports whether such
// bytes are outnumbered by well-formed characters beyond ASCII.
func surveyUTF8(data []byte) (firstBad int, mostlyGood bool) {
	good, bad := 0, 0
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			good++
		} else if r == utf8.RuneError {
			if bad == 0 {
				firstBad = i
			}
			bad++
		}
		i += size
	}
	return firstBad, good > bad
}

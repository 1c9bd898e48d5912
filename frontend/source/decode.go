package source

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Decode makes a File from UTF-8, or from UTF-16 with its byte-order mark, with
// any kind of line end. Its error is a Diagnostics.
func Decode(name string, data []byte) (*File, error) {
	if len(data) > MaxSize {
		return nil, refuse(name, "", "the source is larger than the limit of 64 MiB; keep data in a file of its own and load it")
	}
	text, _, err := transform.String(transform.Chain(unicode.BOMOverride(transform.Nop), encoding.UTF8Validator), string(data))
	text = lineEnds.Replace(text)
	if before, _, found := strings.Cut(text, "\x00"); found {
		return nil, refuse(name, before, "this is not text in UTF-8, since it holds a NUL character; save the file as UTF-8")
	}
	if err != nil {
		return nil, refuse(name, text, "the next character is not in UTF-8; save the file as UTF-8")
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

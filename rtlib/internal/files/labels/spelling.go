package labels

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// Tidy returns a trimmed name as it is kept. A no-break space cannot be told
// from a space by eye, so it and any spaces around it become one space.
func Tidy(name []byte) ([]byte, error) {
	plain := true
	for _, c := range name {
		plain = plain && c-1 < utf8.RuneSelf-1
	}
	if plain {
		return name, nil
	}
	if bytes.IndexByte(name, 0) >= 0 {
		return nil, fmt.Errorf("the label %s has a zero byte; the file is damaged or not text", report.Quote(name))
	}
	if !utf8.Valid(name) {
		return nil, report.NotUTF8(name)
	}
	const noBreak = "\u00a0\u2007\u202f"
	var tidy []byte
	for bytes.IndexByte(name, 0xc2) >= 0 || bytes.IndexByte(name, 0xe2) >= 0 { // how those three begin
		i := bytes.IndexAny(name, noBreak)
		if i < 0 {
			break
		}
		tidy = append(append(tidy, bytes.TrimRight(name[:i], " ")...), ' ')
		name = bytes.TrimLeft(name[i:], " "+noBreak)
	}
	if tidy == nil {
		return name, nil
	}
	return append(tidy, name...), nil
}

// baseLetters has the letter under the accent of each character from U+00C0 to U+017F, or a dash.
const baseLetters = "aaaaaa-ceeeeiiii-nooooo--uuuuy--aaaaaa-ceeeeiiii-nooooo--uuuuy-y" +
	"aaaaaaccccccccdd--eeeeeeeeeegggggggghh--iiiiiiiii---jjkk-llllll-" +
	"---nnnnnn---oooooo--rrrrrrsssssssstttt--uuuuuuuuuuuuwwyyyzzzzzz-"

// Fold appends name without what tells look-alikes apart: letter case, width,
// doubled spaces, invisible characters, a final full stop, and whether an
// accent is part of its letter.
func Fold(buf, name []byte) []byte {
	const accent, fullWidth = '\u0301', 'Ａ' - 'A'
	for name = bytes.TrimSuffix(name, []byte(".")); len(name) > 0; {
		c, size := rune(name[0]), 1
		if c >= utf8.RuneSelf {
			c, size = utf8.DecodeRune(name)
		}
		switch name = name[size:]; {
		case c == ' ' && bytes.HasSuffix(buf, []byte(" ")):
		case 'A' <= c && c <= 'Z':
			buf = append(buf, byte(c)+'a'-'A')
		case c < utf8.RuneSelf:
			buf = append(buf, byte(c))
		case 0xc0 <= c && c < 0x180 && baseLetters[c-0xc0] != '-':
			buf = utf8.AppendRune(append(buf, baseLetters[c-0xc0]), accent)
		case 0x300 <= c && c < 0x370:
			buf = utf8.AppendRune(buf, accent)
		case '！' <= c && c <= '～':
			buf = append(buf, byte(unicode.ToLower(c-fullWidth)))
		case !unicode.Is(unicode.Cf, c):
			buf = utf8.AppendRune(buf, unicode.ToLower(c))
		}
	}
	return buf
}

package network

import (
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// latin1 names the characters from U+00A0 on, as HTML does.
const latin1 = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr " +
	"deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest " +
	"Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml " +
	"ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig " +
	"agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml " +
	"eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml"

var entities = sync.OnceValue(func() map[string]rune {
	named := map[string]rune{"quot": '"', "amp": '&', "lt": '<', "gt": '>', "apos": '\''}
	for i, name := range strings.Fields(latin1) {
		named[name] = 0xa0 + rune(i)
	}
	return named
})

// Unescape replaces references such as &quot; and &#233;, with which GML and
// Pajek spell characters. Any other & stands for itself.
func Unescape(s string) string {
	const longest = len("&#x10ffff;")
	var text []byte
	for {
		i := strings.IndexByte(s, '&')
		if i < 0 {
			return string(text) + s
		}
		text, s = append(text, s[:i]...), s[i:]
		name, _, closed := strings.Cut(s[1:min(len(s), longest)], ";")
		if c := character(name); closed && c > 0 {
			text, s = utf8.AppendRune(text, c), s[len(name)+2:]
		} else {
			text, s = append(text, '&'), s[1:]
		}
	}
}

// character returns what a reference stands for, or 0.
func character(name string) rune {
	digits, numeric := strings.CutPrefix(name, "#")
	if !numeric {
		return entities()[name]
	}
	base := 10
	if hex, ok := strings.CutPrefix(strings.ToLower(digits), "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 21)
	if err != nil || !utf8.ValidRune(rune(code)) {
		return 0
	}
	return rune(code)
}

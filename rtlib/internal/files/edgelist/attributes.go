package edgelist

import (
	"bytes"
	"iter"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

// attributes yields the keys and values of a dictionary as Python or JSON
// writes one, but not those of dictionaries within it.
func attributes(dictionary []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(key, value []byte) bool) {
		var quote byte
		depth, start, colon := 0, 1, 0
		for i := 0; i < len(dictionary); i++ {
			c := dictionary[i]
			switch {
			case quote != 0 && c == '\\':
				i++
			case quote != 0:
				if c == quote {
					quote = 0
				}
			case c == '\'' || c == '"':
				quote = c
			case c == '{' || c == '[' || c == '(':
				depth++
			case depth == 1 && c == ':':
				colon = i
			case depth == 1 && (c == ',' || c == '}'):
				if colon > start && !yield(unquoted(dictionary[start:colon]), unwrapped(dictionary[colon+1:i])) {
					return
				}
				start = i + 1
			case c == '}' || c == ']' || c == ')':
				depth--
			}
		}
	}
}

// unquoted trims a string, which Python 2 wrote as u'…'.
func unquoted(s []byte) []byte {
	if s = input.Trim(s); bytes.HasPrefix(s, []byte("u'")) {
		s = s[1:]
	}
	return bytes.Trim(s, `'"`)
}

// unwrapped takes a number out of np.float64(…), Decimal('…') and the like.
func unwrapped(s []byte) []byte {
	s = input.Trim(s)
	if open := bytes.IndexByte(s, '('); open > 0 && s[len(s)-1] == ')' && !bytes.ContainsAny(s[open:], ",") {
		s = s[open+1 : len(s)-1]
	}
	return unquoted(s)
}

// attribute returns the value of a key, or nil.
func attribute(dictionary []byte, wanted string) []byte {
	for key, value := range attributes(dictionary) {
		if string(key) == wanted {
			return value
		}
	}
	return nil
}

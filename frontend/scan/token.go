package scan

import "github.com/blastoff-lang/bl2go/frontend/source"

// A Kind is the class of a token. That of a keyword, an operator or a
// punctuation mark is its spelling, so the parser asks for ";" or "while".
type Kind string

// The kinds that have more than one spelling, or none.
const (
	Name    Kind = "a name"
	Number  Kind = "a number" // without a sign; inf is one
	Text    Kind = "text"
	Comment Kind = "a comment"
	EOF     Kind = "the end of the input"

	Illegal  Kind = "an illegal token"
	Unclosed Kind = "an unclosed token" // a comment or raw text that more input could close
)

// A Token is one word of the source.
type Token struct {
	Kind     Kind
	From, To source.Pos
	Raw      string // as written
	Value    string // of Text, its bytes; of an Illegal or Unclosed token, what is wrong
}

// IsKeyword reports whether t is a word that cannot be a name.
func (t Token) IsKeyword() bool {
	return keywords[t.Raw] || t.Raw == "inf"
}

var keywords = set("def", "return", "if", "else", "for", "while", "break", "continue", "T")

// symbols lacks "||": only the parser can tell it from two size bars.
var symbols = set(
	"(", ")", "[", "]", "{", "}", ",", ";", "#", "|", "->", "=>",
	"+", "-", "*", "/", "@", "~", "^", ":", "!", "&&", "+%", "*%", "++", "--",
	"=", "+=", "-=", "*=", "/=", "@=", "~=", "^=", ":=",
	"==", "!=", "<", "<=", ">", ">=",
	".+", ".-", ".*", "./", ".^", ".==", ".!=", ".<", ".<=", ".>", ".>=",
)

const longestSymbol = len(".==")

func set(words ...string) map[string]bool {
	m := make(map[string]bool, len(words))
	for _, w := range words {
		m[w] = true
	}
	return m
}

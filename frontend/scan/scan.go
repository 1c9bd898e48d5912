// Package scan splits BLAStoff source into tokens.
//
// The scanner knows nothing of the grammar and reports nothing itself: what it
// cannot read becomes a token that says why. A Scanner is a small value, so the
// parser looks ahead by copying it. Three things depend on whether an operand
// is due, and are left to the parser: the sign of a number, `||` against two
// size bars, and `--` against two minus signs.
package scan

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A Scanner is a place in a file, between two tokens.
type Scanner struct {
	rest string
	pos  source.Pos
}

// New returns a Scanner at the start of f.
func New(f *source.File) Scanner {
	return Scanner{rest: f.Text, pos: source.Pos{File: f, Line: 1, Col: 1}}
}

// Next returns the next token or comment, and EOF for ever after the last.
func (s *Scanner) Next() Token {
	s.advance(span(s.rest, IsSpace))
	rest := s.rest
	switch {
	case rest == "":
		return s.take(EOF, 0, "")
	case isLetter(rest[0]):
		return s.word()
	case isDigit(rest[0]), rest[0] == '.' && span(rest[1:], isDigit) > 0:
		return s.number()
	case rest[0] == '"':
		return s.quotedText()
	case rest[0] == '\'':
		return s.rawText()
	case startsComment(rest):
		if n := CommentLen(rest); n > 0 {
			return s.take(Comment, n, "")
		}
		return s.take(Unclosed, len(rest), "this comment is never closed with `*/`")
	}
	if n := symbolLen(rest); n > 0 {
		return s.take(Kind(rest[:n]), n, "")
	}
	r, n := utf8.DecodeRuneInString(rest)
	return s.take(Illegal, n, explain(r))
}

func startsComment(text string) bool {
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*")
}

// CommentLen returns the length of the whole comment that text starts with,
// or 0 if there is none.
func CommentLen(text string) int {
	if strings.HasPrefix(text, "//") {
		return span(text, func(c byte) bool { return c != '\n' })
	}
	if body, ok := strings.CutPrefix(text, "/*"); ok {
		if n := strings.Index(body, "*/"); n >= 0 {
			return n + len("/**/")
		}
	}
	return 0
}

func symbolLen(text string) int {
	if strings.HasPrefix(text, "++%") {
		return 1 // a + +%b
	}
	n := min(longestSymbol, len(text))
	for n > 0 && !symbols[text[:n]] {
		n--
	}
	return n
}

func (s *Scanner) word() Token {
	switch word := s.rest[:span(s.rest, isWordPart)]; {
	case word == "inf":
		return s.take(Number, len(word), "")
	case keywords[word]:
		return s.take(Kind(word), len(word), "")
	default:
		return s.take(Name, len(word), "")
	}
}

func (s *Scanner) number() Token {
	text := s.rest
	n := span(text, isDigit)
	// The dot of 1./x belongs to the operator, but that of 1./*…*/ to the number.
	if after := text[n:]; strings.HasPrefix(after, ".") && (symbolLen(after) == 0 || startsComment(after[1:])) {
		n += 1 + span(after[1:], isDigit)
	}
	n += exponentLen(text[n:])
	if extra := span(text[n:], isWordPart); extra > 0 {
		return s.take(Illegal, n+extra, "malformed number: numbers are decimal, like 12, 2.5 or 1e-4, and a product needs `*`")
	}
	return s.take(Number, n, "")
}

func exponentLen(text string) int {
	if len(text) < 2 || text[0] != 'e' && text[0] != 'E' {
		return 0
	}
	n := 1
	if text[n] == '+' || text[n] == '-' {
		n++
	}
	if digits := span(text[n:], isDigit); digits > 0 {
		return n + digits
	}
	return 0
}

func (s *Scanner) rawText() Token {
	whole := s.pos.File.Text
	if at := len(whole) - len(s.rest); at > 0 && endsOperand(whole[:at]) {
		return s.take(Illegal, 1, "text cannot start here; the transpose of A is written `A^T`")
	}
	value, _, closed := strings.Cut(s.rest[1:], "'")
	if !closed {
		return s.take(Unclosed, len(s.rest), "this text is never closed with `'`")
	}
	return s.take(Text, len(value)+2, value)
}

// endsOperand reports whether text ends in a variable or a closing bracket,
// rather than in a word that text may follow.
func endsOperand(text string) bool {
	n := len(text)
	for n > 0 && isWordPart(text[n-1]) {
		n--
	}
	if word := text[n:]; word != "" {
		return !keywords[word] && word != "in" && word != "import"
	}
	return text[n-1] == ']'
}

func (s *Scanner) quotedText() Token {
	var value []byte
	badEscape := 0
	rest := s.rest[1:]
	for rest != "" && rest[0] != '"' && rest[0] != '\n' {
		r, multibyte, tail, err := strconv.UnquoteChar(rest, '"')
		switch {
		case err != nil:
			if badEscape == 0 {
				badEscape = len(s.rest) - len(rest)
			}
			tail = rest[1:]
		case multibyte:
			value = utf8.AppendRune(value, r)
		default:
			value = append(value, byte(r))
		}
		rest = tail
	}
	n := len(s.rest) - len(rest)
	if !strings.HasPrefix(rest, `"`) {
		return s.take(Illegal, n, "this text is not closed with `\"` on its line")
	}
	if badEscape > 0 {
		s.advance(badEscape)
		return s.take(Illegal, n+1-badEscape, "unknown escape; write `\\\\` for a backslash, or put the text in single quotes")
	}
	return s.take(Text, n+1, string(value))
}

// take makes a token of the next n bytes.
func (s *Scanner) take(kind Kind, n int, value string) Token {
	t := Token{Kind: kind, From: s.pos, Raw: s.rest[:n], Value: value}
	s.advance(n)
	t.To = s.pos
	return t
}

func (s *Scanner) advance(n int) {
	for _, r := range s.rest[:n] {
		if r == '\n' {
			s.pos.Line++
			s.pos.Col = 0
		}
		s.pos.Col++
	}
	s.rest = s.rest[n:]
}

// span returns how many bytes at the start of text are in a class.
func span(text string, class func(byte) bool) int {
	n := 0
	for n < len(text) && class(text[n]) {
		n++
	}
	return n
}

// IsSpace reports whether c is white space between tokens.
func IsSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isLetter(c byte) bool   { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }
func isWordPart(c byte) bool { return isLetter(c) || isDigit(c) }

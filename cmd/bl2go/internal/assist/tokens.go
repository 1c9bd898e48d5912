package assist

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// tokens are those of one file, without its comments. They are known by index.
type tokens struct {
	list []scan.Token
	// open gives, for each token, the innermost bracket that is open just after it.
	open []int
}

// none is the index of no token.
const none = -1

var openers = map[scan.Kind]scan.Kind{")": "(", "]": "[", "}": "{"}

func tokenize(file *source.File) *tokens {
	guess := len(file.Text) / 3
	t := &tokens{list: make([]scan.Token, 0, guess), open: make([]int, 0, guess)}
	open := none
	for scanner := scan.New(file); ; {
		token := scanner.Next()
		if token.Kind == scan.EOF {
			return t
		}
		if token.Kind == scan.Comment {
			continue
		}
		for t.abandons(token, open) {
			open = t.around(open)
		}
		switch token.Kind {
		case "(", "[", "{":
			open = len(t.list)
		case ")", "]", "}":
			if t.kind(open) == openers[token.Kind] {
				open = t.around(open)
			}
		}
		t.list, t.open = append(t.list, token), append(t.open, open)
	}
}

// abandons reports whether a token cannot stand inside an open bracket, which
// its author has then yet to close.
func (t *tokens) abandons(token scan.Token, open int) bool {
	switch bracket := t.kind(open); token.Kind {
	case "def":
		return open != none
	case "}", "#", "if", "while", "for", "return":
		return bracket == "(" || bracket == "["
	case ";":
		return bracket == "(" && t.kind(open-1) != "for"
	}
	return false
}

// at returns token i, or the zero token if there is none.
func (t *tokens) at(i int) scan.Token {
	if i < 0 || i >= len(t.list) {
		return scan.Token{}
	}
	return t.list[i]
}

func (t *tokens) kind(i int) scan.Kind { return t.at(i).Kind }

func (t *tokens) span(i int) ast.Span { return ast.Span{From: t.at(i).From, To: t.at(i).To} }

// around returns the innermost bracket that is open just before token i.
func (t *tokens) around(i int) int {
	if i <= 0 {
		return none
	}
	return t.open[i-1]
}

// callee returns the name before the round bracket that is open just before token i.
func (t *tokens) callee(i int) int {
	if open := t.around(i); t.kind(open) == "(" && t.kind(open-1) == scan.Name {
		return open - 1
	}
	return none
}

// from returns the first token that starts at pos or later; it may be one past the last.
func (t *tokens) from(pos source.Pos) int {
	i, _ := slices.BinarySearchFunc(t.list, pos, func(t scan.Token, pos source.Pos) int { return compare(t.From, pos) })
	return i
}

// under returns the token that holds the character at pos.
func (t *tokens) under(pos source.Pos) int {
	pos.Col++
	if i := t.from(pos) - 1; i >= 0 && !t.at(i).To.Before(pos) {
		return i
	}
	return none
}

// spanAt returns the token that starts at pos, as far as the end of its line,
// or else the empty span there.
func spanAt(pos source.Pos) ast.Span {
	span, line := ast.Span{From: pos, To: pos}, []rune(pos.File.Line(int(pos.Line)))
	from := min(max(int(pos.Col)-1, 0), len(line))
	scanner := scan.New(&source.File{Text: string(line[from:])})
	if token := scanner.Next(); token.From.Col == 1 {
		span.To.Col += token.To.Col - 1
	}
	return span
}

// isWord reports whether token i is one of the words that are keywords only
// where no name could stand.
func (t *tokens) isWord(i int) bool {
	switch t.at(i).Raw {
	case "import":
		return t.kind(i+1) == scan.Text
	case "semiring":
		return t.kind(i+1) == scan.Name && t.kind(i-2) != "for"
	case "in":
		return t.kind(i-1) == scan.Name && t.kind(i-3) == "for"
	}
	return false
}

// typeIsDue reports whether token i stands where a function's head has a type.
func (t *tokens) typeIsDue(i int) bool {
	open := t.around(i)
	afterArrow := func(i int) bool { return t.kind(i-1) == "->" && t.kind(i-2) == ")" }
	inHead := t.kind(t.callee(i)-1) == "def"
	return afterArrow(i) || t.kind(open) == "(" && afterArrow(open) || inHead && t.kind(i-1) == ":"
}

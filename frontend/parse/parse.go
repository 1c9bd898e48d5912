// Package parse builds the syntax tree of one BLAStoff file.
//
// It is a recursive-descent parser, with precedence climbing for the binary
// operators, that never backtracks and looks at most three tokens ahead. A
// syntax error abandons the statement that it is in; the parser then skips to
// the next one, so that one run reports the errors of many statements, and
// gives an editor the tree of the others.
//
// Every tree that it returns is at most MaxDepth deep, so later stages may
// recurse freely.
package parse

import (
	"sync"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// File parses src. Its error is a source.Diagnostics.
func File(src *source.File) (*ast.File, error) {
	f, errors := Salvage(src)
	if f.Broken {
		return nil, errors.Err()
	}
	return f, nil
}

// Salvage is File for source that may have errors. The tree has an *ast.Bad for
// each statement that cannot be understood, and is fit only to be checked.
func Salvage(src *source.File) (*ast.File, source.Diagnostics) {
	p := newParser(src)
	f := &ast.File{Source: src, Stmts: p.file()}
	f.Comments, f.Broken, f.Partial = p.comments, len(p.errors) > 0, p.partial || p.gaveUp
	return f, p.errors
}

// Incomplete reports whether src stops where more must follow: inside a
// bracket, block, comment, raw text or statement head, or after an operator.
// A statement that lacks only its final `;` is not incomplete.
func Incomplete(src *source.File) bool {
	p := newParser(src)
	p.file()
	return p.incomplete
}

type parser struct {
	scanner   scan.Scanner // just after tok
	prev, tok scan.Token
	comments  []ast.Comment

	open    []bracket // those of the current statement, innermost last
	nesting int

	errors      source.Diagnostics
	spoilt      bool // the current statement has had one
	partial     bool // an error may hide declarations
	incomplete  bool
	gaveUp      bool
	lacksBraces func() bool
}

// A bracket is an opening `(`, `[`, `{` or `|`.
type bracket struct {
	kind       scan.Kind
	pos        source.Pos
	semicolons bool // a `;` inside it does not end the statement
	bars       int  // how many size bars are open since the last other bracket
	gaps       []gap
}

var closers = map[scan.Kind]scan.Kind{"(": ")", "[": "]", "{": "}", "|": "|"}

func newParser(src *source.File) *parser {
	p := &parser{scanner: scan.New(src)}
	p.lacksBraces = sync.OnceValue(func() bool { return lacksBraces(scan.New(src)) })
	p.next()
	return p
}

func (p *parser) file() []ast.Stmt {
	var stmts []ast.Stmt
	for !p.at(scan.EOF) {
		s := p.recoveringDeclaration()
		if p.limitDepth(s, 1); !p.gaveUp {
			stmts = append(stmts, s)
		}
	}
	return stmts
}

// next consumes the current token and returns it.
func (p *parser) next() scan.Token {
	p.prev = p.tok
	if p.gaveUp {
		return p.prev
	}
	for p.tok = p.scanner.Next(); p.at(scan.Comment); p.tok = p.scanner.Next() {
		p.comments = append(p.comments, ast.Comment{Span: spanOf(p.tok), Text: p.tok.Raw})
	}
	if p.at(scan.Unclosed) {
		p.incomplete, p.partial = true, true
	}
	return p.prev
}

// peek returns the nth token after the current one.
func (p *parser) peek(n int) scan.Token {
	t, ahead := p.tok, p.scanner
	for n > 0 {
		if t = ahead.Next(); t.Kind != scan.Comment {
			n--
		}
	}
	return t
}

func (p *parser) at(kind scan.Kind) bool { return p.tok.Kind == kind }

// atWord reports whether the current token is the name that spells word.
func (p *parser) atWord(word string) bool { return p.at(scan.Name) && p.tok.Raw == word }

func (p *parser) accept(kind scan.Kind) bool {
	found := p.at(kind)
	if found {
		p.next()
	}
	return found
}

// expect consumes a keyword or mark; purpose ends the sentence "expected it …".
func (p *parser) expect(kind scan.Kind, purpose string) {
	if !p.accept(kind) {
		p.expected("`" + string(kind) + "` " + purpose)
	}
}

// enter consumes the current token, which opens a bracket.
func (p *parser) enter() source.Pos {
	b := bracket{kind: p.tok.Kind, pos: p.tok.From}
	if p.at("|") {
		b.bars = p.openBars() + 1
	}
	p.open = append(p.open, b)
	return p.next().From
}

// enterList is enter for a bracket whose parts are separated by `;`.
func (p *parser) enterList() source.Pos {
	pos := p.enter()
	p.open[len(p.open)-1].semicolons = true
	return pos
}

// leave consumes the token that closes the innermost bracket. For the message,
// others lists what else could have stood here, as in "`,` or ".
func (p *parser) leave(others string) {
	b := p.open[len(p.open)-1]
	if closer := closers[b.kind]; !p.accept(closer) {
		p.expected(others + "`" + string(closer) + "`" + p.toClose(b))
	}
	p.open = p.open[:len(p.open)-1]
}

func (p *parser) openBars() int {
	if len(p.open) == 0 {
		return 0
	}
	return p.open[len(p.open)-1].bars
}

// since returns the span from pos to the end of the last token consumed.
func (p *parser) since(pos source.Pos) ast.Span { return ast.Span{From: pos, To: p.prev.To} }

func spanOf(t scan.Token) ast.Span { return ast.Span{From: t.From, To: t.To} }

func start(n ast.Node) source.Pos { return n.Extent().From }

// touch reports whether nothing stands between two tokens.
func touch(a, b scan.Token) bool { return a.To == b.From }

// Package format writes a syntax tree as source, in one canonical layout.
//
// Formatting changes only white space, and the optional `;` that ends a
// literal. So the printer walks the tree while a cursor follows it through the
// original text: before each token it finds the comments and line breaks that
// the author put there, however odd the place. The tree says what separation
// the token wants; the gap says what must survive of the author's.
//
// The author decides where lines break between the rows of a literal, after a
// comma, around a binary operator and before a body without braces, and where
// blank lines go. The formatter decides everything else.
package format

import "github.com/blastoff-lang/bl2go/frontend/ast"

// File returns the canonical source of f, which came from the parser.
func File(f *ast.File) []byte {
	p := &printer{}
	if f.Source != nil {
		p.cursor.rest = f.Source.Text
	}
	p.stmts(f.Stmts)
	p.comments(ownLine)
	if len(p.out) > 0 {
		p.out = append(p.out, '\n')
	}
	return p.out
}

// Expr returns the canonical source of x, without comments or line breaks.
// Parentheses are nodes of the tree: it adds none.
func Expr(x ast.Expr) string {
	p := &printer{}
	p.expr(tight, x)
	return string(p.out)
}

// Signature returns the name, parameters and result types of f, on one line.
func Signature(f *ast.Func) string {
	p := &printer{}
	p.signature(tight, f)
	return string(p.out)
}

package vet

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A spelling leads from the positions in the IR back to the tree, so that a
// warning can quote the program and offer an edit.
type spelling struct {
	written map[source.Pos]ast.Expr   // by the position that its operator has in the IR
	listed  map[ast.Expr]bool         // the whole of an index, or of the rows of a for
	bodies  map[source.Pos]source.Pos // a function's opening brace, by the position of its name
	starts  map[source.Pos]source.Pos // by an operator's position, the nearest place before it for another statement
}

func spellingOf(tree *ast.Program) spelling {
	sp := spelling{
		written: make(map[source.Pos]ast.Expr), listed: make(map[ast.Expr]bool),
		bodies: make(map[source.Pos]source.Pos), starts: make(map[source.Pos]source.Pos),
	}
	inspectOwn(tree, sp.note)
	return sp
}

// inspectOwn visits all but the library, with each file as a block.
func inspectOwn(tree *ast.Program, visit func(ast.Node) bool) {
	for _, file := range slices.Concat(tree.Files, tree.Imported) {
		if !file.Source.Library {
			ast.Inspect(&ast.Block{Stmts: file.Stmts}, visit)
		}
	}
}

func (sp *spelling) note(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Func:
		sp.bodies[n.Name.From] = n.Body.From
	case *ast.Block:
		for _, s := range n.Stmts {
			sp.noteStart(s)
		}
	case *ast.ForIn:
		sp.listed[n.Rows] = true
	case *ast.Select:
		sp.written[n.Bracket] = n
		for _, index := range n.Args {
			sp.listed[index] = true
		}
	case *ast.Unary:
		sp.written[n.OpPos] = n
	case *ast.Binary:
		sp.written[n.OpPos] = n
	case *ast.Assign:
		sp.written[n.OpPos] = n
	case *ast.IncDec:
		sp.written[n.OpPos] = n
	case *ast.Call:
		sp.written[n.From] = n
	}
	return true
}

// noteStart covers the operators of s, except those in blocks of its own.
func (sp *spelling) noteStart(s ast.Stmt) {
	ast.Inspect(s, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Block:
			return false
		case *ast.Binary:
			sp.starts[n.OpPos] = s.Extent().From
		case *ast.Assign:
			sp.starts[n.OpPos] = s.Extent().From
		}
		return true
	})
}

func replace(n ast.Node, text string) source.Fix {
	return source.Fix{From: n.Extent().From, To: n.Extent().To, Text: text}
}

func insert(at source.Pos, text string) source.Fix { return source.Fix{From: at, To: at, Text: text} }

package warn

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// A spelling leads from the positions in the IR back to the tree, so that a
// warning can quote the program and offer an edit.
type spelling struct {
	written    map[source.Pos]ast.Expr   // by the position that its operator has in the IR
	listed     map[ast.Expr]bool         // the whole of an index, or of the rows of a for
	bodies     map[source.Pos]source.Pos // a function's opening brace, by the position of its name
	statements []ast.Stmt                // those that another can be put before, outer ones first
}

func spellingOf(tree *ast.Program) spelling {
	sp := spelling{written: make(map[source.Pos]ast.Expr), listed: make(map[ast.Expr]bool), bodies: make(map[source.Pos]source.Pos)}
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
		sp.statements = append(sp.statements, n.Stmts...)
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

// statementAround returns the start of the innermost statement that holds pos.
func (sp *spelling) statementAround(pos source.Pos) (start source.Pos) {
	for _, s := range sp.statements {
		if span := s.Extent(); span.From.File == pos.File && !pos.Before(span.From) && pos.Before(span.To) {
			start = span.From
		}
	}
	return start
}

func replace(n ast.Node, text string) source.Fix {
	return source.Fix{From: n.Extent().From, To: n.Extent().To, Text: text}
}

func insert(at source.Pos, text string) source.Fix { return source.Fix{From: at, To: at, Text: text} }

package repl

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// shown names the variable that takes the value of a bare expression. No
// program can spell it.
const shown = "<value>"

// keepValue turns a bare expression into an assignment to shown.
func keepValue(stmt ast.Stmt) ast.Stmt {
	bare, ok := stmt.(*ast.ExprStmt)
	if !ok {
		return stmt
	}
	switch bare.X.(type) {
	case *ast.Assign, *ast.IncDec:
		return stmt
	}
	return &ast.ExprStmt{Span: bare.Span, X: &ast.Assign{Span: bare.Span, Target: &ast.Ident{Name: shown}, Value: bare.X}}
}

// showValue prints and forgets the value that keepValue kept, if there is one.
func (s *session) showValue() {
	value := s.state.Variables[shown]
	if value == nil {
		return
	}
	delete(s.state.Variables, shown)
	m := rt.Export(value)
	rows, cols := m.Dims()
	if rows == 0 && cols == 0 {
		return
	}
	s.out.endLine()
	switch {
	case s.texts[shown]:
		s.out.Write(bytesOf(m))
	case rows == 0 || cols == 0:
		fmt.Fprintf(s.out, "%dx%d with no entries", rows, cols)
	default:
		fmt.Fprint(s.out, fitted(m.String()))
	}
	s.out.endLine()
}

var fraction = regexp.MustCompile(`\d+\.\d+(e[-+]\d+)?`)

// fitted rounds the floats in the summary of a big matrix, so that its corner
// fits the screen. A matrix that is shown whole keeps its digits.
func fitted(text string) string {
	if !strings.HasSuffix(text, "...") {
		return text
	}
	return fraction.ReplaceAllStringFunc(text, func(number string) string {
		f, _ := strconv.ParseFloat(number, 64)
		return strconv.FormatFloat(f, 'g', 4, 64)
	})
}

func bytesOf(column *rtlib.Matrix) []byte {
	rows, _ := column.Dims()
	text := make([]byte, rows)
	for i := range text {
		text[i] = byte(column.At(i, 0))
	}
	return text
}

// followText brings s.texts up to date after stmt, lowered as p, has run. Text
// is a column of numbers like any other, so only its origin tells.
func (s *session) followText(stmt ast.Stmt, p *ir.Program) {
	name, isText := s.textAssigned(stmt)
	for inner := range ir.Stmts(p.Main.Body) {
		for _, v := range append(inner.X.Changed(), inner.Var) {
			if v != nil && !v.Temp {
				delete(s.texts, v.Name)
			}
		}
	}
	if isText {
		s.texts[name] = true
	}
}

// textAssigned returns the variable to which stmt assigns text, if it does.
func (s *session) textAssigned(stmt ast.Stmt) (name string, ok bool) {
	if simple, ok := stmt.(*ast.ExprStmt); ok {
		if a, ok := simple.X.(*ast.Assign); ok && s.isText(a.Value) {
			if id, ok := a.Target.(*ast.Ident); ok {
				return id.Name, a.Op == ast.NoOp || a.Op == ast.Concat && s.texts[id.Name]
			}
		}
	}
	return "", false
}

func (s *session) isText(x ast.Expr) bool {
	switch x := ast.Unparen(x).(type) {
	case *ast.Text:
		return true
	case *ast.Ident:
		return s.texts[x.Name]
	case *ast.Binary:
		return x.Op == ast.Concat && s.isText(x.X) && s.isText(x.Y)
	case *ast.Call:
		return x.Callee.Builtin != nil && x.Callee.Name == "toString"
	}
	return false
}

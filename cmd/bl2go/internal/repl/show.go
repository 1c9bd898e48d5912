package repl

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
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
	case *ast.Assign, *ast.IncDec, *ast.Unpack:
		return stmt
	}
	return &ast.ExprStmt{Span: bare.Span, X: &ast.Assign{Span: bare.Span, Target: &ast.Ident{Name: shown}, Value: bare.X}}
}

// showValue prints and forgets the value that keepValue kept, if there is one.
func (s *session) showValue(ctx context.Context) error {
	value := s.state.Variables[shown]
	if value == nil {
		return nil
	}
	delete(s.state.Variables, shown)
	m, err := entriesOf(ctx, value)
	if err != nil {
		return err
	}
	rows, cols := m.Dims()
	if rows == 0 && cols == 0 {
		return nil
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
	return nil
}

// entriesOf returns a variable's value. If that is still a formula, forming it can fail.
func entriesOf(ctx context.Context, value *rt.Matrix) (m *rtlib.Matrix, err error) {
	err = rt.Do(ctx, &rt.Source{Rearranged: true}, "", func(r *rt.Task) { m = rt.Export(r.Eval(rt.Copy(value))) })
	if located := (*rtlib.Error)(nil); errors.As(err, &located) {
		return nil, located.Err
	}
	return m, err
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
	texts := s.textsAssigned(stmt)
	for x := range ir.Exprs(p.Main.Body) {
		if x.Op == ir.Retain {
			delete(s.texts, x.Text)
		}
	}
	for _, name := range texts {
		s.texts[name] = true
	}
}

// textsAssigned returns the variables to which stmt assigns text.
func (s *session) textsAssigned(stmt ast.Stmt) (names []string) {
	note := func(target ast.Expr, isText bool) {
		if id, ok := target.(*ast.Ident); ok && isText {
			names = append(names, id.Name)
		}
	}
	simple, ok := stmt.(*ast.ExprStmt)
	if !ok {
		return nil
	}
	switch x := simple.X.(type) {
	case *ast.Assign:
		keepsText := x.Op == ast.NoOp || x.Op == ast.Concat && s.isText(x.Target)
		note(x.Target, keepsText && s.isText(x.Value))
	case *ast.Unpack:
		for k, target := range x.Targets {
			if len(x.Values) == 1 {
				note(target, givesText(x.Values[0].(*ast.Call), k))
			} else {
				note(target, s.isText(x.Values[k]))
			}
		}
	}
	return names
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
		return givesText(x, 0)
	}
	return false
}

// givesText reports whether result k of a call is text.
func givesText(call *ast.Call, k int) bool {
	if f := call.Callee.Func; f != nil {
		return f.ResultType(k) == builtin.TextType
	}
	return call.Callee.Name == "toString"
}

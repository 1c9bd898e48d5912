package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"log"
	"strconv"
	"strings"
)

// A translator writes Go functions on numbers as C. Each gains a last parameter, unsure, which
// it sets where Go would panic or would call what a device does not have. The host then does the work.
type translator struct {
	info     *types.Info
	declared map[string]*ast.FuncDecl
	givesUp  map[string]bool // for each function that has been begun
	current  string
	out      bytes.Buffer
}

// library has the functions of other packages that a device computes exactly, or that
// OpenCL promises within the four units in the last place that the language does.
var library = map[string]string{
	"math.Abs": "fabs", "math.Sqrt": "sqrt", "math.Floor": "floor", "math.Round": "round", "math.Mod": "fmod",
	"math.IsNaN": "isNan", "math.Inf": "infinity", "math.Float64bits": "asWord", "math.Float64frombits": "asFloat",
	"math.Expm1": "expm1", "math.Log1p": "log1p", "bits.Mul64": "mulWide",
	"elementary.Exp": "exp", "elementary.Log": "log", "elementary.Sin": "sin", "elementary.Cos": "cos",
}

var cTypes = map[types.BasicKind]string{
	types.Int64: "int64", types.Uint64: "uint64", types.Float64: "double",
	types.Int: "int", types.UntypedInt: "int", types.Bool: "bool", types.UntypedBool: "bool",
}

// cType returns "" for a string, which is only ever a position to blame.
func cType(t types.Type) string { return cTypes[t.Underlying().(*types.Basic).Kind()] }

func (t *translator) typeOf(x ast.Expr) string { return cType(t.info.TypeOf(x)) }

// function writes a function after those that it calls.
func (t *translator) function(name string, signature *types.Signature, body *ast.BlockStmt) {
	outer := t.current
	t.current, t.givesUp[name] = name, false
	var params []string
	for p := range signature.Params().Variables() {
		if cType(p.Type()) != "" {
			params = append(params, cType(p.Type())+" "+p.Name())
		}
	}
	code := t.block(body, "")
	fmt.Fprintf(&t.out, "FUNCTION %s %s(%s, int *unsure) %s\n\n", cType(signature.Results().At(0).Type()), name, strings.Join(params, ", "), code)
	t.current = outer
}

func (t *translator) block(b *ast.BlockStmt, indent string) string {
	code := "{\n"
	for _, s := range b.List {
		code += indent + "\t" + t.statement(s, indent+"\t") + "\n"
	}
	return code + indent + "}"
}

func (t *translator) statement(s ast.Stmt, indent string) string {
	switch s := s.(type) {
	case *ast.ReturnStmt:
		return "return " + t.expr(s.Results[0]) + ";"
	case *ast.ExprStmt: // a panic, or a fault
		return "return " + t.giveUp() + ";"
	case *ast.AssignStmt:
		return t.assignment(s) + ";"
	case *ast.ForStmt:
		if s.Init == nil {
			return fmt.Sprintf("for (; %s; %s) %s", t.expr(s.Cond), t.assignment(s.Post.(*ast.AssignStmt)), t.block(s.Body, indent))
		}
	case *ast.IfStmt:
		if s.Else == nil {
			code := fmt.Sprintf("if (%s) %s", t.expr(s.Cond), t.block(s.Body, indent))
			if s.Init != nil {
				code = t.statement(s.Init, indent) + "\n" + indent + code
			}
			return code
		}
	}
	log.Fatalf("%s has a %T that cannot be translated", t.current, s)
	return ""
}

func (t *translator) assignment(s *ast.AssignStmt) string {
	target, value := s.Lhs[0], s.Rhs[0]
	switch {
	case len(s.Lhs) == 2: // the second result comes through a pointer
		return fmt.Sprintf("%s %s, %s = %s, &%[2]s)", t.typeOf(target), s.Lhs[1], target, strings.TrimSuffix(t.expr(value), ")"))
	case s.Tok == token.DEFINE:
		return fmt.Sprintf("%s %s = %s", t.typeOf(target), target, t.expr(value))
	case s.Tok == token.ASSIGN:
		return fmt.Sprintf("%s = %s", target, t.expr(value))
	}
	return fmt.Sprintf("%s = %s", target, t.binary(target, s.Tok-token.ADD_ASSIGN+token.ADD, value))
}

func (t *translator) giveUp() string {
	t.givesUp[t.current] = true
	return "giveUp(unsure)"
}

func (t *translator) expr(x ast.Expr) string {
	if value := t.info.Types[x].Value; value != nil {
		return literal(value, t.typeOf(x))
	}
	switch x := x.(type) {
	case *ast.Ident:
		return x.Name
	case *ast.ParenExpr:
		return t.expr(x.X)
	case *ast.BinaryExpr:
		return t.binary(x.X, x.Op, x.Y)
	case *ast.CallExpr:
		return t.call(x)
	case *ast.UnaryExpr:
		if x.Op == token.NOT {
			return "!" + t.expr(x.X)
		}
	}
	log.Fatalf("%s has %s, which cannot be translated", t.current, types.ExprString(x))
	return ""
}

func literal(value constant.Value, cType string) string {
	if cType == "double" {
		f, _ := constant.Float64Val(value)
		return strconv.FormatFloat(f, 'e', -1, 64)
	}
	return fmt.Sprintf("(%s)%s", cType, value.ExactString())
}

// binary brackets everything, since Go and C rank their operators differently.
func (t *translator) binary(x ast.Expr, op token.Token, y ast.Expr) string {
	a, b, signed := t.expr(x), t.expr(y), t.typeOf(x) == "int64"
	switch {
	case a == b && op == token.NEQ:
		return "isNan(" + a + ")"
	case a == b && op == token.GEQ:
		return "!isNan(" + a + ")"
	case signed && (op == token.ADD || op == token.SUB || op == token.MUL): // Go wraps round, and C only without a sign
		return fmt.Sprintf("(int64)((uint64)%s %s (uint64)%s)", a, op, b)
	case signed && op == token.REM:
		return fmt.Sprintf("signedRest(%s, %s)", a, b)
	}
	return fmt.Sprintf("(%s %s %s)", a, op, b)
}

func (t *translator) call(x *ast.CallExpr) string {
	var args []string
	for _, arg := range x.Args {
		if t.typeOf(arg) != "" {
			args = append(args, t.expr(arg))
		}
	}
	name := types.ExprString(x.Fun)
	switch f := t.declared[name]; {
	case t.info.Types[x.Fun].IsType() && t.typeOf(x) == "int64" && t.typeOf(x.Args[0]) == "double":
		name = "truncated"
	case t.info.Types[x.Fun].IsType():
		return "(" + t.typeOf(x) + ")" + args[0]
	case name == "min" || name == "max":
		name += "_" + t.typeOf(x)
	case library[name] != "":
		name = library[name]
	case f == nil:
		return t.giveUp()
	default:
		if _, begun := t.givesUp[name]; !begun {
			t.function(name, t.info.TypeOf(f.Name).(*types.Signature), f.Body)
		}
		t.givesUp[t.current] = t.givesUp[t.current] || t.givesUp[name]
		args = append(args, "unsure")
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}

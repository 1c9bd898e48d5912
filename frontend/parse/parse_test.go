package parse_test

import (
	"math"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/internal/fronttest"
	"github.com/blastoff-lang/bl2go/frontend/parse"
)

func expr(t *testing.T, text string) ast.Expr {
	t.Helper()
	return fronttest.Parse(t, text+";").Stmts[0].(*ast.ExprStmt).X
}

// grouped writes x with parentheses around every operation.
func grouped(x ast.Expr) string {
	switch x := x.(type) {
	case *ast.Binary:
		return "(" + grouped(x.X) + " " + string(x.Op) + " " + grouped(x.Y) + ")"
	case *ast.Assign:
		return "(" + grouped(x.Target) + " " + string(x.Op) + "= " + grouped(x.Value) + ")"
	case *ast.IncDec:
		return "(" + grouped(x.Target) + string(x.Op+x.Op) + ")"
	case *ast.Select:
		return "(" + grouped(x.X) + "[" + grouped(x.Args[0]) + "])"
	case *ast.Unary:
		switch x.Op {
		case ast.Transpose:
			return "(" + grouped(x.X) + "^T)"
		case ast.Size:
			return "size(" + grouped(x.X) + ")"
		}
		return "(" + strings.TrimPrefix(string(x.Op), "unary ") + grouped(x.X) + ")"
	}
	return format.Expr(x)
}

func TestLeftGroupingOperators(t *testing.T) {
	levels := []string{"||", "&&", "== != < <= > >= .== .!= .< .<= .> .>=", "+ - .+ .-", "* ~ @ / .* ./", ":"}
	for i, firsts := range levels {
		for j, seconds := range levels {
			for first := range strings.FieldsSeq(firsts) {
				for second := range strings.FieldsSeq(seconds) {
					want := "((a " + first + " b) " + second + " c)"
					if j > i {
						want = "(a " + first + " (b " + second + " c))"
					}
					if got := grouped(expr(t, "a"+first+"b"+second+"c")); got != want {
						t.Errorf("got %s, want %s", got, want)
					}
				}
			}
		}
	}
}

func TestGrouping(t *testing.T) {
	for text, want := range map[string]string{
		"!v[i]":           "((!v)[i])",
		"!A^2":            "((!A) ^ 2)",
		"!-1":             "(!-1)",
		"!-x[0]":          "((!(-x))[0])",
		"a^b.^c":          "(a ^ (b .^ c))",
		"A^T[0]":          "((A^T)[0])",
		"A^T^2":           "((A^T) ^ 2)",
		"A^B^T":           "((A ^ B)^T)",
		"A^k[0]":          "((A ^ k)[0])",
		"A^-k * b":        "((A ^ (-k)) * b)",
		"A^-1[0]":         "((A ^ -1)[0])",
		"v[0]^2":          "((v[0]) ^ 2)",
		"v[0]^T[1]":       "(((v[0])^T)[1])",
		"1 + v[0]":        "(1 + (v[0]))",
		"+%A^T":           "(+%(A^T))",
		"*%-A[0]:b":       "((*%(-(A[0]))) : b)",
		"-2^2":            "(-2 ^ 2)",
		"- 2^2":           "(-(2 ^ 2))",
		"-x^2":            "(-(x ^ 2))",
		"-inf^2":          "(-inf ^ 2)",
		"a -1":            "(a - 1)",
		"a--1":            "(a - -1)",
		"a--b":            "(a - (-b))",
		"v[0]--[1]":       "((v[0]) - (-[1]))",
		"a--|b|":          "(a - (-size(b)))",
		"a---b":           "((a--) - b)",
		"1---b":           "(1 - (-(-b)))",
		"a-- || b":        "((a--) || b)",
		"|a--|":           "size((a--))",
		"x++ + 1":         "((x++) + 1)",
		"-v[0]++":         "(-((v[0])++))",
		"!x--":            "(!(x--))",
		"a++%b":           "(a + (+%b))",
		"a**%b":           "(a * (*%b))",
		"1./x":            "(1 ./ x)",
		"2.^3":            "(2 .^ 3)",
		"||A||":           "size(size(A))",
		"||A||[0] - 1":    "((size(size(A))[0]) - 1)",
		"||A|| - 1":       "(size(size(A)) - 1)",
		"|a| || |b|":      "(size(a) || size(b))",
		"|a||||b|":        "(size(a) || size(b))",
		"|a || b|":        "size((a || b))",
		"||a || b||":      "size(size((a || b)))",
		"|a + |b||":       "size((a + size(b)))",
		"a = b += c || d": "(a = (b += (c || d)))",
		"x := y:z":        "(x := (y : z))",
		"in = fn + fn(1)": "(in = (fn + fn(1)))",
		"import^semiring": "(import ^ semiring)",
		"semiring(1)":     "semiring(1)",
	} {
		if got := grouped(expr(t, text)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]ast.Number{
		"010":                  {Int: 10},
		"-9223372036854775808": {Int: math.MinInt64},
		"2.":                   {IsFloat: true, Float: 2},
		"-.5":                  {IsFloat: true, Float: -0.5},
		"1E3":                  {IsFloat: true, Float: 1000},
		"-0.0":                 {IsFloat: true},
		"-inf":                 {IsFloat: true, Float: math.Inf(-1)},
	} {
		got := expr(t, text).(*ast.Number)
		want.Span, want.Raw = got.Span, text
		if *got != want || math.Signbit(got.Float) != math.Signbit(want.Float) {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestMatrixShapes(t *testing.T) {
	for text, want := range map[string][2]int{
		"[]": {0, 0}, "[;]": {2, 0}, "[;;]": {3, 0}, "[4]": {1, 1}, "[1, 2;]": {1, 2}, "[1; a - 1]": {2, 1},
	} {
		rows := expr(t, text).(*ast.Matrix).Rows
		got := [2]int{len(rows), 0}
		if len(rows) > 0 {
			got[1] = len(rows[0])
		}
		if got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestStatements(t *testing.T) {
	got := fronttest.Dump(fronttest.Parse(t, `
		if (a) if (b) ; else {4;}
		for (in in in) G = [7; 0->1: -2; 1->2];
		for (; in;) return;`))
	const want = `If
  cond: Ident a
  then: If
    cond: Ident b
    then: Empty
    else: Block
      ExprStmt
        Number 4
ForIn in
  Ident in
  ExprStmt
    Assign =
      Ident G
      Graph
        Vertex 7
        Edge 0->1: -2
        Edge 1->2
For
  cond: Ident in
  body: Return
`
	if got != want {
		t.Errorf("got:\n%s", got)
	}
}

func TestSpans(t *testing.T) {
	const text = "if (a--1) x[0]++; else if (b) y = -|z|^T;"
	var got []string
	ast.Inspect(fronttest.Parse(t, text).Stmts[0], func(n ast.Node) bool {
		got = append(got, text[n.Extent().From.Col-1:n.Extent().To.Col-1])
		return true
	})
	want := text + ",a--1,a,-1,x[0]++;,x[0]++,x[0],x,0,if (b) y = -|z|^T;,b,y = -|z|^T;,y = -|z|^T,y,-|z|^T,|z|^T,|z|,z"
	if strings.Join(got, ",") != want {
		t.Errorf("got %q", got)
	}
}

func TestDocComments(t *testing.T) {
	for above, want := range map[string]string{
		"// Apart.\n\n// One,\n//   two.\n": "One,\n  two.",
		"/* One,\n * two.\n */\n":           "One,\ntwo.",
		"// Apart.\n\n":                     "",
		"x = 1; // About x.\n":              "",
	} {
		stmts := fronttest.Parse(t, above+"def f() {}").Stmts
		if got := stmts[len(stmts)-1].(*ast.Func).Doc; got != want {
			t.Errorf("%q: got %q, want %q", above, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/errors.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			src := fronttest.Source(string(file.Data))
			_, err := parse.File(src)
			fronttest.CheckErrors(t, src, err)
		})
	}
}

func TestIncomplete(t *testing.T) {
	for want, texts := range map[bool][]string{
		true: {
			"f(1,", "A = [1, 2;", "x = |A", "def f()", "def f() {", "def f() { x = 1", "def f() {\nx = ;",
			"if", "if (x)", "if (x) {} else", "for (i = 0;", "/* a", "x = 'a", "x = 1 +",
		},
		false: {"", "// a", "x = 1", "x = 1;", "if (x) {}", "if (x) y", "#logical", "x = (1 + ;", "}", "A'", `"a`},
	} {
		for _, text := range texts {
			if parse.Incomplete(fronttest.Source(text)) != want {
				t.Errorf("%q: want %v", text, want)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	const nesting, depth = "nested more than 1000", "more than 10000 deep"
	for _, c := range []struct {
		before, middle, after, end string
		limit                      int
		want                       string
	}{
		{"(", "1", ")", ";", parse.MaxNesting, nesting},
		{"[", "1", "]", ";", parse.MaxNesting, nesting},
		{"|", "a", "|", ";", parse.MaxNesting, nesting},
		{"{", "", "}", "", parse.MaxNesting, nesting},
		{"while (1) {", "", "}", "", parse.MaxNesting, nesting},
		{"if (1) ", ";", "", "", parse.MaxNesting, nesting},
		{"!", "a", "", ";", parse.MaxNesting, nesting},
		{"- ", "a", "", ";", parse.MaxNesting, nesting},
		{"a^", "a", "", ";", parse.MaxNesting, nesting},
		{"a = ", "a", "", ";", parse.MaxNesting, nesting},
		{"a + ", "a", "", ";", parse.MaxDepth - 2, depth},
		{"", "a", "[0]", ";", parse.MaxDepth - 2, depth},
		{"", "a", "^T", ";", parse.MaxDepth - 2, depth},
		{"if (a) {} else ", "{}", "", "", parse.MaxDepth - 2, depth},
	} {
		text := func(n int) string { return strings.Repeat(c.before, n) + c.middle + strings.Repeat(c.after, n) + c.end }
		fronttest.Parse(t, text(c.limit))
		src := fronttest.Source(text(c.limit + 2))
		if _, err := parse.File(src); err == nil || !strings.Contains(err.Error(), c.want) || parse.Incomplete(src) {
			t.Errorf("%s: got %v", text(2), err)
		}
	}
}

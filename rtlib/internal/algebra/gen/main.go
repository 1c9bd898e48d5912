// Gen writes loops_gen.go, which holds loops.tmpl once for each operator and
// semiring below. Go's generics would do that only through a call per entry.
package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"go/format"
	"log"
	"os"
	"strconv"
	"strings"
	"text/template"
)

// An operator is an expression in a and b, for one type of operand.
type operator struct {
	Name, Expr string
	In, Out    number
	Folds      bool
}

// A semiring names the operators that are its ⊕ and ⊗.
type semiring struct {
	Name        string
	Plus, Times operator

	// Hasty, if set, is a cheaper expression for ⊗ that is either right or nan.
	// A nan survives every ⊕, so one test at the end of a sum does for all its terms.
	Hasty string
}

// Overflows reports whether ⊗ can fail.
func (s semiring) Overflows() bool { return strings.Contains(s.Times.Expr, "MulInt") }

// Better returns the comparison by which a float ⊕ that chooses prefers its left operand, or "".
func (s semiring) Better() string {
	return map[string]string{"minFloats": "<", "maxFloats": ">"}[s.Plus.Name]
}

// Hurried returns the Hasty ⊗, which is exact if neither operand is the semiring's zero.
func (s semiring) Hurried() operator { return operator{Expr: s.Hasty} }

// terms is how one case of Pull reads the matrix's value: within a group of
// four, where %d is its place, and singly. Both are empty if it need not.
type terms struct {
	semiring
	Grouped, Single string
}

func (s semiring) Terms(grouped, single string) terms { return terms{s, grouped, single} }

func (t terms) Type() number { return t.Plus.In }

// Add returns the code for s ⊕ value ⊗ x.
func (t terms) Add(value, x string) string {
	if value != "" {
		x = t.Times.On(value, x)
	}
	return t.Plus.On("s", x)
}

// Hurries reports whether groups of four use the Hasty ⊗.
func (t terms) Hurries() bool { return t.Hasty != "" && t.Grouped != "" }

// Hastily is Add into sum, with the Hasty ⊗ if there is one.
func (t terms) Hastily(sum, value, x string) string {
	if t.Hurries() {
		t.Times.Expr = t.Hasty
	}
	if value != "" {
		x = t.Times.On(value, x)
	}
	return t.Plus.On(sum, x)
}

func (t terms) value(k int) string { return strings.ReplaceAll(t.Grouped, "%d", strconv.Itoa(k)) }

// InFour is Add for term k of a group.
func (t terms) InFour(k int, x string) string { return t.Hastily("s", t.value(k), x) }

// InLane is Add for row k of a group of a tile.
func (t terms) InLane(k int) string {
	return t.Hastily(fmt.Sprint("s", k), t.value(k), fmt.Sprintf("*entry(x, j[%d])", k))
}

type number string

const (
	integer number = "int64"
	float   number = "float64"
)

// Of returns the code that reads word as this type.
func (n number) Of(word string) string {
	if n == float {
		return "math.Float64frombits(" + word + ")"
	}
	return "int64(" + word + ")"
}

// Word returns the code that stores value in a word.
func (n number) Word(value string) string {
	if n == float {
		return "math.Float64bits(" + value + ")"
	}
	return "Word(" + value + ")"
}

// On returns the operator's expression for those operands.
func (o operator) On(a, b string) string {
	return strings.NewReplacer("$a", a, "$b", b).Replace(o.Expr)
}

// Binary reports whether the operator reads its second operand.
func (o operator) Binary() bool { return strings.Contains(o.Expr, "$b") }

var operators []operator

func define(name string, in, out number, folds bool, expr string) operator {
	suffix := map[number]string{integer: "Ints", float: "Floats"}[in]
	operators = append(operators, operator{name + suffix, expr, in, out, folds})
	return operators[len(operators)-1]
}

func monoid(name string, n number, expr string) operator { return define(name, n, n, true, expr) }
func plain(name string, n number, expr string)           { define(name, n, n, false, expr) }

func defineAll() []semiring {
	addInt, addFloat := monoid("add", integer, `AddInt("", $a, $b)`), monoid("add", float, "$a + $b")
	mulInt, mulFloat := monoid("mul", integer, `MulInt("", $a, $b)`), monoid("mul", float, "MulFloat($a, $b)")
	minInt, minFloat := monoid("min", integer, "min($a, $b)"), monoid("min", float, "min($a, $b)")
	maxInt, maxFloat := monoid("max", integer, "max($a, $b)"), monoid("max", float, "max($a, $b)")
	and := monoid("and", integer, "($a & $b)")
	absorbing := func(name string) operator { return monoid(name, float, name+"($a, $b)") }

	plain("sub", integer, `SubInt("", $a, $b)`)
	plain("sub", float, "$a - $b")
	plain("divide", float, "Divide($a, $b)")
	plain("pow", integer, "powInt($a, $b)")
	plain("pow", float, "powFloat($a, $b)")
	plain("floorDiv", integer, `FloorDivInt("", $a, $b)`)
	plain("floorDiv", float, "floorDivFloat($a, $b)")
	plain("mod", integer, `ModInt("", $a, $b)`)
	plain("mod", float, "modFloat($a, $b)")
	for _, n := range []number{integer, float} {
		define("equal", n, integer, false, "Bit($a == $b)")
		define("notEqual", n, integer, false, "Bit($a != $b)")
		define("less", n, integer, false, "Bit($a < $b)")
		define("lessEq", n, integer, false, "Bit($a <= $b)")
	}
	plain("abs", integer, `max($a, SubInt("", 0, $a))`)
	for _, name := range []string{"Abs", "Sqrt", "Expm1", "Log1p", "Tanh", "Floor", "Round"} {
		plain(strings.ToLower(name), float, "math."+name+"($a)")
	}
	for _, name := range []string{"Exp", "Log", "Sin", "Cos", "Tan"} {
		plain(strings.ToLower(name), float, "elementary."+name+"($a)")
	}
	plain("atan2", float, "elementary.Atan2($a, $b)")
	define("isNan", float, integer, false, "Bit(math.IsNaN($a))")
	define("toInteger", float, integer, false, "toInteger($a)")
	define("toFloat", integer, float, false, "float64($a)")

	return []semiring{
		{"plusTimesInts", addInt, mulInt, ""},
		{"plusTimesFloats", addFloat, mulFloat, "float64($a * $b)"}, // the conversion forbids fusing with ⊕
		{"orAndInts", monoid("or", integer, "$a | $b"), and, ""},
		{"xorAndInts", monoid("xor", integer, "$a ^ $b"), and, ""},
		{"maxMinInts", maxInt, minInt, ""},
		{"maxMinFloats", maxFloat, absorbing("minToNegInf"), minFloat.Expr},
		{"minMaxInts", minInt, maxInt, ""},
		{"minMaxFloats", minFloat, absorbing("maxToInf"), maxFloat.Expr},
		{"maxPlusFloats", maxFloat, absorbing("addToNegInf"), addFloat.Expr},
		{"minPlusFloats", minFloat, absorbing("addToInf"), addFloat.Expr},
	}
}

//go:embed loops.tmpl
var loops string

func generate() ([]byte, error) {
	operators = nil
	semirings := defineAll()
	var code bytes.Buffer
	err := template.Must(template.New("loops").Parse(loops)).Execute(&code, struct {
		Operators []operator
		Semirings []semiring
	}{operators, semirings})
	if err != nil {
		return nil, err
	}
	return format.Source(code.Bytes())
}

func main() {
	code, err := generate()
	if err == nil {
		err = os.WriteFile("loops_gen.go", code, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

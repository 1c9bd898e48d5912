package ir

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
)

// Mismatch describes the shape error that x is sure to raise, or returns "".
// The wording is that of the run-time error.
func (x *Expr) Mismatch() string {
	if len(x.Args) == 0 || x.Op == Call {
		return ""
	}
	a, b := x.Args[0].Type, x.Args[min(1, len(x.Args)-1)].Type
	if !a.HasShape() || !b.HasShape() {
		return ""
	}
	both := func(format string) string { return fmt.Sprintf(format, a.Shape(), b.Shape()) }
	stretches := func(m, n int) bool { return m == n || m == 1 || n == 1 }
	broadcasts := stretches(a.Rows, b.Rows) && stretches(a.Cols, b.Cols)
	switch op := x.Op; {
	case op.EqualShapes && (a.Rows != b.Rows || a.Cols != b.Cols):
		message := op.Symbol + both(" needs equal shapes, not %s and %s")
		if broadcasts {
			message += "; use ." + strings.ReplaceAll(op.Symbol, "@", "*") + " to broadcast"
		}
		return message
	case op == Divide && !b.IsScalar():
		return fmt.Sprintf("/ needs a 1x1 divisor, not %s; use ./ to divide entry by entry", b.Shape())
	case op.Entrywise() && !broadcasts:
		return both("cannot broadcast %s and %s together: each dimension must be equal or 1")
	case op == Product && a.Cols != b.Rows:
		message := both("cannot multiply %s by %s: the columns on the left must match the rows on the right")
		if a.IsScalar() || b.IsScalar() {
			message += "; use .* to scale"
		}
		return message
	case op == Convolve && (b.Rows == 0 || b.Cols == 0):
		return fmt.Sprintf("the kernel of ~ needs entries, but is %s", b.Shape())
	case op == Convolve && (b.Rows > a.Rows || b.Cols > a.Cols):
		return both("cannot slide a %[2]s kernel over %[1]s: it does not fit")
	case op == Power && !b.IsScalar():
		return fmt.Sprintf("an exponent must be 1x1, not %s", b.Shape())
	case op == Power && a.Rows != a.Cols:
		return fmt.Sprintf("^ needs a square matrix, not %s; use .^ for a power of each entry", a.Shape())
	case op == Concat && a.Cols != b.Cols && !a.mayBeNone() && !b.mayBeNone():
		return both("cannot put %s on top of %s: the widths differ")
	case op == Scalar && !a.IsScalar():
		return fmt.Sprintf("%s must be 1x1, not %s", x.Text, a.Shape())
	case op.Shape == builtin.Scalar && !a.IsScalar(), op.Shape == builtin.Column && a.Cols != 1 && !a.mayBeNone():
		if t := op.Checks(); t != "" {
			return fmt.Sprintf("%s must be %s, not %s", x.Text, t.Describe(), a.Shape())
		}
	}
	return ""
}

// MayFail reports whether x's own operator can fail in a way that a program may
// count on. Overflow in a value that is never used is not such a way.
func (x *Expr) MayFail() bool {
	op := x.Op
	if op.Total {
		return false
	}
	if op.InRing && (x.Ring == nil || x.Ring.Dynamic() || x.Ring.Declared != nil || x.Ring.IsIntegral() && x.Ring.Name != "logical" && mixOf(x.Args) != Int) {
		return true
	}
	switch op {
	case PlusReduce, TimesReduce, Sum:
		return false
	case Divide: // 0 / 0
		isNonZero := func(x *Expr) bool { return x.Op == Const && x.Number.AsFloat() != 0 }
		return !x.Args[1].Type.IsScalar() || !slices.ContainsFunc(x.Args, isNonZero)
	case Zero, Identity:
		return !x.Type.HasShape() || !x.Args[0].Type.IsScalar()
	case Product, Convolve, Concat, Scalar:
	default:
		if op.Symbol == "" || !op.Entrywise() && !op.EqualShapes {
			return true
		}
	}
	a, b := x.Args[0].Type, x.Args[len(x.Args)-1].Type
	broadcasts := op.Entrywise() && !op.EqualShapes
	if broadcasts && (a.IsScalar() || b.IsScalar()) {
		return false
	}
	return !a.HasShape() || !b.HasShape() || x.Mismatch() != ""
}

package interp

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// assertType panics unless value has the kind and shape that were inferred for
// it. Generated code relies on them unchecked, so every interpreted run, and with
// it every differential test, is a test of inference.
func assertType(op *ir.Op, inferred ir.Type, value rt.Operand) {
	actual := ir.Type{Kind: inferred.Kind} // the kind of a fused operand shows in its operator's
	actual.Rows, actual.Cols = value.Dims()
	switch v := value.(type) {
	case rt.Num:
		actual.Kind = kindOf(v)
	case *rt.Matrix:
		actual.Kind = kindOf(v.Kind.Num(0))
	}
	if inferred.Join(actual) != inferred {
		panic(fmt.Sprintf("a %s was inferred to be %v, but is %v", op.Name, inferred, actual))
	}
}

func kindOf(n rt.Num) ir.Kind {
	if n.Kind() == rt.Int(0).Kind() {
		return ir.Int
	}
	return ir.Float
}

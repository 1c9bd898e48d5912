package algebra

import "math"

// Loops applies one operator to operands of one kind. A unary operator ignores b.
type Loops struct {
	// Name is that of its variable in loops_gen.go, by which a GPU knows the same function.
	// A declared semiring has a Formula instead, if the function is plain arithmetic; see ir.Semiring.Formulas.
	Name, Formula string

	One func(a, b Word) Word
	// Zip sets dst[i] to a[i] op b[i]; dst may be a or b.
	Zip func(dst, a, b []Word)
	// Fold combines acc with all of a, left to right. Only a ⊕ or ⊗ has it.
	Fold func(acc Word, a []Word) Word
	// FoldRows sets dst[i] to the Fold of a[ptr[i]:ptr[i+1]] into empty. A declared semiring has none.
	FoldRows func(dst []Word, ptr []int, a []Word, empty Word)
}

// Repeat combines count copies of w; count is at least 1.
func (l *Loops) Repeat(w Word, count int64) Word {
	if count == 1 {
		return w
	}
	half := l.Repeat(w, count/2)
	both := l.One(half, half)
	if count%2 == 1 {
		return l.One(both, w)
	}
	return both
}

// An Op is an operator on entries.
type Op struct {
	// For holds the loops for each kind of operand. Without loops for integers,
	// the operands are converted to floats.
	For   [2]*Loops
	Gives Result
	laws  []law
}

// Result says how the kind of a result follows from that of the operands.
type Result uint8

// The rules for a result's kind.
const (
	AsOperands Result = iota
	Boolean           // the integers 0 and 1
	Integer
	Real
)

// OperandKind returns the kind that op works in, given the operands' mixed kind.
func (op *Op) OperandKind(k Kind) Kind {
	if op.For[Int] == nil {
		return Float
	}
	return k
}

// ResultKind returns the kind of the result when op works in kind k.
func (op *Op) ResultKind(k Kind) Kind {
	switch op.Gives {
	case AsOperands:
		return k
	case Real:
		return Float
	}
	return Int
}

// Apply returns a op b.
func (op *Op) Apply(a, b Num) Num {
	k := op.OperandKind(a.Kind() | b.Kind())
	return op.ResultKind(k).Num(op.For[k].One(a.Word(k), b.Word(k)))
}

// A Side is the left or right operand, or either.
type Side uint8

// The sides.
const (
	Left Side = 1 << iota
	Right
	either = Left | Right
)

// An Effect is what one operand's value does to an operation, whatever the
// other operand is. Effects are what let the kernels skip a background.
type Effect uint8

// The effects.
const (
	Unknown Effect = iota
	Decides        // the result does not depend on the other operand
	Neutral        // the result is the other operand
)

type law struct {
	side   Side
	value  Num
	effect Effect
}

// EffectOf returns the effect of having n on that side.
func (op *Op) EffectOf(side Side, n Num) Effect {
	for _, l := range op.laws {
		if l.side&side != 0 && l.value.Equal(n) {
			return l.effect
		}
	}
	return Unknown
}

// Decider returns a value that Decides the result from that side, if there is one.
func (op *Op) Decider(side Side) (n Num, ok bool) {
	for _, l := range op.laws {
		if l.side&side != 0 && l.effect == Decides {
			return l.value, true
		}
	}
	return Num{}, false
}

var (
	zero, one   = IntNum(0), IntNum(1)
	inf, negInf = FloatNum(math.Inf(1)), FloatNum(math.Inf(-1))
	allBits     = IntNum(-1)
)

func decides(n Num) law { return law{either, n, Decides} }
func neutral(n Num) law { return law{either, n, Neutral} }

func newOp(ints, floats *Loops, gives Result, laws ...law) *Op {
	return &Op{For: [2]*Loops{ints, floats}, Gives: gives, laws: laws}
}

// Binary operators. FloorDiv and Mod on floats need a divisor that is not 0, and Pow on
// integers an exponent that is not negative.
var (
	Add      = newOp(addInts, addFloats, AsOperands, neutral(zero))
	Sub      = newOp(subInts, subFloats, AsOperands, law{Right, zero, Neutral})
	Mul      = newOp(mulInts, mulFloats, AsOperands, decides(zero), neutral(one))
	Div      = newOp(nil, divideFloats, Real, law{Left, zero, Decides})
	Pow      = newOp(powInts, powFloats, AsOperands)
	Atan2    = newOp(nil, atan2Floats, Real)
	FloorDiv = newOp(floorDivInts, floorDivFloats, AsOperands)
	Mod      = newOp(modInts, modFloats, AsOperands)
	Min      = newOp(minInts, minFloats, AsOperands, neutral(inf))
	Max      = newOp(maxInts, maxFloats, AsOperands, neutral(negInf))

	Equal    = newOp(equalInts, equalFloats, Boolean)
	NotEqual = newOp(notEqualInts, notEqualFloats, Boolean)
	Less     = newOp(lessInts, lessFloats, Boolean, law{Left, inf, Decides}, law{Right, negInf, Decides})
	LessEq   = newOp(lessEqInts, lessEqFloats, Boolean)

	// And, Or and Xor work on the bits of integers.
	And = newOp(andInts, nil, AsOperands, decides(zero), neutral(allBits))
	Or  = newOp(orInts, nil, AsOperands, neutral(zero), decides(allBits))
	Xor = newOp(xorInts, nil, AsOperands, neutral(zero))
)

// Unary operators. Floor, Round and ToInteger are for floats only, and ToFloat for integers.
var (
	Abs       = newOp(absInts, absFloats, AsOperands)
	Sqrt      = newOp(nil, sqrtFloats, Real)
	Exp       = newOp(nil, expFloats, Real)
	Log       = newOp(nil, logFloats, Real)
	Expm1     = newOp(nil, expm1Floats, Real)
	Log1p     = newOp(nil, log1pFloats, Real)
	Sin       = newOp(nil, sinFloats, Real)
	Cos       = newOp(nil, cosFloats, Real)
	Tan       = newOp(nil, tanFloats, Real)
	Tanh      = newOp(nil, tanhFloats, Real)
	Round     = newOp(nil, roundFloats, Real)
	IsNan     = newOp(nil, isNanFloats, Boolean)
	Floor     = newOp(nil, floorFloats, Real)
	ToInteger = newOp(nil, toIntegerFloats, Integer)
	ToFloat   = newOp(toFloatInts, nil, Real)
)

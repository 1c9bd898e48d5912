package algebra

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

// A Ring is a semiring.
type Ring struct {
	Name        string
	Plus, Times *Op
	Zero, One   Num // the empty sum and the empty product
	Domain      Domain
	Products    [2]*ProductLoops // by kind

	// Declared marks a program's own semiring. Its ⊗ may not commute, and its
	// integer loops panic with NeedFloats when a result is not an integer.
	Declared bool
	// Total says, for each kind, that a declared ⊕ and ⊗ keep that kind and can
	// fail only by overflow.
	Total [2]bool
}

// CanSkip reports whether an entry of kind k that nothing reads may be left
// uncomputed, without losing an error or changing the kind of the others.
func (r *Ring) CanSkip(k Kind) bool { return !r.Declared || r.Total[k] }

// Domain says how numbers are read as elements of a semiring.
type Domain uint8

// The domains. All but Numbers hold integers only.
const (
	Numbers  Domain = iota
	Truths          // 1 for non-zero
	Parities        // whole numbers modulo 2
	Sets            // whole numbers
)

// NeedFloats is the panic with which a declared semiring gives up on integers.
type NeedFloats struct{}

// Sparse is a view of compressed rows: row i has the columns
// Idx[Ptr[i]:Ptr[i+1]]. If Vals is nil, every stored entry is Iso.
type Sparse struct {
	Ptr  []int
	Idx  []uint32
	Vals []Word
	Iso  Word

	Unit    bool // Vals is nil, and Iso ⊗ x is x
	OnRight bool // its entries are the right operands of ⊗
}

// Within returns w if k is below n, and otherwise zero, without a branch.
func Within(k, n int, w, zero Word) Word { return zero ^ (w^zero)&Word(int64(k-n)>>63) }

// ProductLoops are the loops that every sparse product is made of. All
// add terms in index order, so they give the same bits.
type ProductLoops struct {
	// Pull sets y[i] to zero ⊕ the dot product of x and row first+i of a.
	Pull func(y []Word, a *Sparse, first int, x []Word, zero Word)

	// PullTile adds the product of t and x into y. It may leave nan where Pull would
	// not, so such a row is to be done again. A declared semiring has none.
	PullTile func(y []Word, t *Tile, x []Word)

	// Push adds x[p] ⊗ row rows[p] of a into acc, for each p. It lists in
	// touched the columns that held zero when it came to them, and returns
	// their number. touched has room for every entry of those rows, or is nil for no list.
	Push func(acc []Word, touched []uint32, a *Sparse, rows []uint32, x []Word, zero Word) int

	// Only a float ⊕ that chooses has the next two. Neither operand may hold nan or the semiring's zero.

	// Terms lists what Push would add, and the columns, for a matrix with Vals. It takes
	// four at a time, so cols and terms have room for four more than there are.
	Terms func(cols []uint32, terms []Word, a *Sparse, rows []uint32, x []Word)

	// Improving lists only the terms that are better than their column's entry of best,
	// and returns their number. There is room for all.
	Improving func(cols []uint32, terms []Word, a *Sparse, rows []uint32, x, best []Word) int
}

// The built-in semirings.
var (
	Arithmetic = &Ring{Name: "arithmetic", Plus: Add, Times: Mul, Zero: zero, One: one,
		Products: [2]*ProductLoops{plusTimesInts, plusTimesFloats}}
	Logical = &Ring{Name: "logical", Plus: Or, Times: And, Zero: zero, One: one, Domain: Truths,
		Products: [2]*ProductLoops{orAndInts}}
	MaxMin = &Ring{Name: "maxmin", Plus: Max, Zero: negInf, One: inf,
		Times:    newOp(minInts, minToNegInfFloats, AsOperands, decides(negInf), neutral(inf)),
		Products: [2]*ProductLoops{maxMinInts, maxMinFloats}}
	MinMax = &Ring{Name: "minmax", Plus: Min, Zero: inf, One: zero,
		Times:    newOp(maxInts, maxToInfFloats, AsOperands, decides(inf), neutral(negInf)),
		Products: [2]*ProductLoops{minMaxInts, minMaxFloats}}
	// Integers have no infinity to skip, so the next two need no integer product loops.
	MaxPlus = &Ring{Name: "maxplus", Plus: Max, Zero: negInf, One: zero,
		Times:    newOp(addInts, addToNegInfFloats, AsOperands, decides(negInf), neutral(zero)),
		Products: [2]*ProductLoops{Float: maxPlusFloats}}
	MinPlus = &Ring{Name: "minplus", Plus: Min, Zero: inf, One: zero,
		Times:    newOp(addInts, addToInfFloats, AsOperands, decides(inf), neutral(zero)),
		Products: [2]*ProductLoops{Float: minPlusFloats}}
	GF2 = &Ring{Name: "gf2", Plus: Xor, Times: And, Zero: zero, One: one, Domain: Parities,
		Products: [2]*ProductLoops{xorAndInts}}
	Powerset = &Ring{Name: "powerset", Plus: Or, Times: And, Zero: zero, One: allBits, Domain: Sets,
		Products: [2]*ProductLoops{orAndInts}}
)

// Builtins lists them.
var Builtins = []*Ring{Arithmetic, Logical, MaxMin, MinMax, MaxPlus, MinPlus, GF2, Powerset}

// Builtin returns the built-in semiring with that name, which must exist.
func Builtin(name string) *Ring {
	return Builtins[slices.IndexFunc(Builtins, func(r *Ring) bool { return r.Name == name })]
}

// Declare returns a program's own semiring, given its loops for each kind.
func Declare(name string, zero, one Num, plus, times [2]*Loops, products [2]*ProductLoops) *Ring {
	return &Ring{
		Name: name, Zero: zero, One: one, Products: products, Declared: true,
		Plus:  &Op{For: plus, laws: []law{neutral(zero)}},
		Times: &Op{For: times, laws: []law{decides(zero)}},
	}
}

// Admit reads n as an element of the semiring.
func (r *Ring) Admit(n Num) Num {
	switch {
	case r.Domain == Numbers:
		return n
	case r.Domain == Truths:
		return IntNum(Bit(n.Float() != 0))
	case r.Domain == Parities:
		return IntNum(n.Integer() & 1)
	}
	return IntNum(n.Integer())
}

// Rounds reports whether the order of a sum of that kind can show in its result.
func (r *Ring) Rounds(k Kind) bool { return k == Float && (r == Arithmetic || r.Declared) }

// In returns what compute gives for kind k or, if a declared semiring turns
// out to need them, for floats.
func In[T any](r *Ring, k Kind, compute func(Kind) T) (result T) {
	if r.Declared && k == Int {
		defer func() {
			switch p := recover().(type) {
			case nil:
			case NeedFloats:
				result = compute(Float)
			default:
				panic(p)
			}
		}()
	}
	return compute(k)
}

// Succeeds runs f, which works on values that the program may not have. A declared
// function may fail on those, or leave the integers, and neither must show.
func Succeeds(f func()) (ok bool) {
	defer func() {
		if p := recover(); p != nil && p != (NeedFloats{}) {
			panic(p)
		}
	}()
	return fault.Catch(f) == nil
}

package rt

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// The built-in semirings.
var (
	Arithmetic = algebra.Arithmetic
	Logical    = algebra.Logical
	Maxmin     = algebra.MaxMin
	Minmax     = algebra.MinMax
	Maxplus    = algebra.MaxPlus
	Minplus    = algebra.MinPlus
	Gf2        = algebra.GF2
	Powerset   = algebra.Powerset
)

// A Semiring is one that a program declares. The compiler writes its loops
// around the program's own two functions, so that Go can inline those.
type Semiring struct {
	At        Pos
	Name      string
	Zero, One Num
	Ints      Loops[int64]
	Floats    Loops[float64]

	// Total says, for integers and for floats, that ⊕ and ⊗ keep the kind and can
	// fail only by overflow. A mask may then skip them.
	Total [2]bool
	// Formulas has ⊕ and ⊗ for each kind, as a GPU takes them.
	Formulas [2][2]string
}

// Loops are a declared semiring's inner loops, for one kind of entry.
type Loops[T int64 | float64] struct {
	// Plus and Times set dst[i] to a[i] ⊕ b[i] and a[i] ⊗ b[i].
	Plus, Times func(r *Task, dst, a, b []T)
	// Sum returns s ⊕ all of a.
	Sum func(r *Task, s T, a []T) T
	// Pull sets y[i] to zero ⊕ the dot product of x and row i of a.
	Pull func(r *Task, y []T, a Band[T], x []T, zero T)
	// Push adds x[p] ⊗ row rows[p] of a into sums, for each p. Unless touched is nil,
	// it lists there the columns that held zero when it came to them, and returns their number.
	Push func(r *Task, sums []T, touched []uint32, a Band[T], rows []uint32, x []T, zero T) int
}

// A Band is some compressed rows: row i has the columns Idx[p] and the values
// Vals[p&Mask], for p from Ptr[i] up to Ptr[i+1].
type Band[T int64 | float64] struct {
	Ptr     []int
	Idx     []uint32
	Vals    []T
	Mask    int
	OnRight bool // the values are the right operands of ⊗
}

// WithinInt returns x if p is below end, and otherwise zero, without a branch.
func WithinInt(p, end int, x, zero int64) int64 {
	return int64(algebra.Within(p, end, uint64(x), uint64(zero)))
}

// WithinFloat is WithinInt for floats.
func WithinFloat(p, end int, x, zero float64) float64 {
	return math.Float64frombits(algebra.Within(p, end, math.Float64bits(x), math.Float64bits(zero)))
}

// Exact returns what a declared semiring's function gave for two integers. If
// that is a float, the operation starts again in floats.
func Exact(n Num) int64 {
	if n.Kind() != algebra.Int {
		panic(algebra.NeedFloats{})
	}
	return n.Int()
}

// Declared returns the semiring s.
func (r *Task) Declared(s *Semiring) *Ring {
	if ring := r.rings[s]; ring != nil {
		return ring
	}
	var plus, times [2]*algebra.Loops
	var products [2]*algebra.ProductLoops
	plus[algebra.Int], times[algebra.Int], products[algebra.Int] = bind(r.process, &s.Ints)
	plus[algebra.Float], times[algebra.Float], products[algebra.Float] = bind(r.process, &s.Floats)
	for k, formulas := range s.Formulas {
		plus[k].Formula, times[k].Formula = formulas[0], formulas[1]
	}
	ring := algebra.Declare(s.Name, s.Zero, s.One, plus, times, products)
	ring.Total = s.Total
	r.checkLaws(s, ring)
	if r.rings == nil {
		r.rings = make(map[*Semiring]*Ring)
	}
	r.rings[s] = ring
	return ring
}

// checkLaws catches constants or functions given in the wrong order, which
// would otherwise make results depend on what the kernels skip.
func (r *Task) checkLaws(s *Semiring, ring *Ring) {
	for _, pair := range [2][2]Num{{s.Zero, s.One}, {s.One, s.Zero}} {
		if sum := r.PlusNum(s.At, ring, pair[0], pair[1]); !sum.Equal(s.One) {
			fault.Raise("%s is not a semiring: plus(%v, %v) is %v, but adding its zero must change nothing", s.Name, pair[0], pair[1], sum)
		}
		if product := r.TimesNum(s.At, ring, pair[0], pair[1]); !product.Equal(s.Zero) {
			fault.Raise("%s is not a semiring: times(%v, %v) is %v, but a product with its zero must be zero", s.Name, pair[0], pair[1], product)
		}
	}
}

// borrow returns a task for one call of a declared semiring's loop, which may
// be on any worker's goroutine.
func (p *process) borrow() *Task {
	if r, ok := p.helpers.Get().(*Task); ok {
		return r
	}
	return p.newTask(work.Alone(p.team))
}

// giveBack, when deferred, also keeps the position of a fault in the loop.
func (r *Task) giveBack() {
	failure := recover()
	if f, ok := failure.(*fault.Error); ok && f.At == "" {
		failure = &fault.Error{At: string(r.at), Err: f.Err}
	}
	if failure != nil {
		panic(failure)
	}
	r.helpers.Put(r)
}

func bind[T int64 | float64](p *process, loops *Loops[T]) (plus, times *algebra.Loops, products *algebra.ProductLoops) {
	type word = algebra.Word
	as := algebra.As[T]
	value := func(w word) T { return as([]word{w})[0] }
	band := func(a *algebra.Sparse, first int) Band[T] {
		if a.Vals == nil {
			return Band[T]{a.Ptr[first:], a.Idx, algebra.One[T](&a.Iso), 0, a.OnRight}
		}
		return Band[T]{a.Ptr[first:], a.Idx, as(a.Vals), -1, a.OnRight}
	}
	operator := func(zip func(*Task, []T, []T, []T)) *algebra.Loops {
		l := &algebra.Loops{Zip: func(dst, a, b []word) {
			r := p.borrow()
			defer r.giveBack()
			zip(r, as(dst), as(a)[:len(dst)], as(b)[:len(dst)])
		}}
		l.One = func(a, b word) word {
			pair := []word{a, b}
			l.Zip(pair[:1], pair, pair[1:])
			return pair[0]
		}
		l.Fold = func(acc word, a []word) word {
			for _, w := range a {
				acc = l.One(acc, w)
			}
			return acc
		}
		return l
	}
	plus, times = operator(loops.Plus), operator(loops.Times)
	plus.Fold = func(acc word, a []word) word {
		r := p.borrow()
		defer r.giveBack()
		return algebra.Words([]T{loops.Sum(r, value(acc), as(a))})[0]
	}
	return plus, times, &algebra.ProductLoops{
		Pull: func(y []word, a *algebra.Sparse, first int, x []word, zero word) {
			r := p.borrow()
			defer r.giveBack()
			loops.Pull(r, as(y), band(a, first), as(x), value(zero))
		},
		Push: func(acc []word, touched []uint32, a *algebra.Sparse, rows []uint32, x []word, zero word) int {
			r := p.borrow()
			defer r.giveBack()
			return loops.Push(r, as(acc), touched, band(a, 0), rows, as(x), value(zero))
		},
	}
}

package store

import (
	"math/rand/v2"
	"sync"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An Env is what kernels run in: a team of workers, and memory to use again.
// A loop round can cost what it touches only because the arrays as long as a
// whole vector are made once and kept clean here.
type Env struct {
	*work.Team
	*spare
	random *rand.Rand // for Shuffle

	// Ranks is the job that this call is one rank of, or nil if it runs alone.
	Ranks      *collective.Group
	leastLimit int64 // of the ranks' memory

	// Device is the GPU that this call uses, or nil.
	Device Device
}

type spare struct {
	scratch []*Scratch // by worker
	free    [][]Word   // the arrays of spent dense matrices
}

var spares = sync.Pool{New: func() any { return new(spare) }}

// NewEnv returns an Env for one goroutine's calls.
func NewEnv(team *work.Team) *Env {
	s := spares.Get().(*spare)
	for len(s.scratch) < team.Size() {
		s.scratch = append(s.scratch, new(Scratch))
	}
	e := &Env{Team: team, spare: s}
	if stress.Shuffle {
		e.random = newShuffler()
	}
	return e
}

// Serial returns e with one worker, which takes a kernel's chunks in order.
func (e *Env) Serial() *Env {
	return &Env{work.Alone(e.Team), e.spare, e.random, e.Ranks, e.leastLimit, e.Device}
}

// Close passes e's memory on to a later Env.
func (e *Env) Close() {
	if e.Device != nil {
		e.Device.Close()
	}
	e.Budget().End()
	spares.Put(e.spare)
	e.spare = nil
}

// Scratch returns that worker's scratch memory.
func (e *Env) Scratch(worker int) *Scratch { return e.scratch[worker] }

// request describes memory that e's call wants for a matrix of that shape. e is
// nil for memory that is no one call's: scratch, and a header's changes of form.
func (e *Env) request(l Layout) memory.Request {
	r := memory.Request{Rows: l.Rows, Cols: l.Cols}
	if e != nil {
		r.Budget = e.Budget()
	}
	return r
}

// Reserve raises a fault unless bytes more, wanted for a matrix of that shape, fit in memory.
func Reserve(e *Env, l Layout, bytes float64) {
	if bytes > memory.Negligible {
		fault.Check(e.request(l).Check(bytes))
	}
}

// Make allocates n zeroed elements for a matrix of that shape. They are charged
// to e's call, unless e is nil.
func Make[T memory.Element, N int | int64](e *Env, l Layout, n N) []T {
	array, err := memory.Make[T](e.request(l), int64(n))
	fault.Check(err)
	return array
}

// Uncleared is Make for an array that will be written in full before it is read.
func Uncleared[T memory.Element, N int | int64](e *Env, l Layout, n N) []T {
	r := e.request(l)
	r.Uncleared = true
	array, err := memory.Make[T](r, int64(n))
	fault.Check(err)
	stress.Spoil(array)
	return array
}

// Alloc returns a Dense matrix whose entries are yet to be written.
func (e *Env) Alloc(l Layout) *Matrix {
	for i, words := range e.free {
		if int64(len(words)) == l.Size() && e.Budget().Adopt(words) {
			e.free = append(e.free[:i], e.free[i+1:]...)
			return NewDense(l, words)
		}
	}
	return NewDense(l, Uncleared[Word](e, l, l.Size()))
}

// Recycle keeps the array of m, which nothing will read again, for a later Alloc.
func (e *Env) Recycle(m *Matrix) {
	const most = 4
	m.retired = stress.Strict
	if m.Form == Resident && !m.shared {
		m.Formula.(Remote).Release()
	}
	if m.Form != Dense || m.shared || len(m.Vals) < stress.Threshold(1<<10, 1) {
		return
	}
	stress.Spoil(m.Vals)
	e.Budget().Release(m.Vals)
	if len(e.free) == most {
		e.free = append(e.free[:0], e.free[1:]...)
	}
	e.free = append(e.free, m.Vals)
	m.Vals, m.Gates = nil, Gates{}
}

// Fill sets every word to w.
func Fill(words []Word, w Word) {
	if w == 0 {
		clear(words)
		return
	}
	// Doubling copies run at vector speed, in pieces that stay in the cache.
	const seed, piece = 32, 1 << 11
	for i := range words[:min(len(words), seed)] {
		words[i] = w
	}
	for done := seed; done < len(words); {
		done += copy(words[done:], words[:min(done, piece)])
	}
}

// Filled returns a Dense matrix whose every entry is w. Threads share the writing,
// most of which is the system's work on fresh pages.
func (e *Env) Filled(l Layout, w Word) *Matrix {
	m := e.Alloc(l)
	e.Ranges(len(m.Vals), work.Chunk(), func(_, lo, hi int) { Fill(m.Vals[lo:hi], w) })
	return m
}

// Scratch is one worker's reusable memory. An array that must be clean is
// taken out while in use, so that a fault cannot leave a dirty one behind.
type Scratch struct {
	Indices, Slots, Keys  Buffer[uint32]
	Words, Blocks, Rivals Buffer[Word]
	Offsets               Buffer[int]
	Sifted                algebra.Sparse // a view of the buffers, kept here so that it is not allocated for each row
	Kept                  Run            // what a worker has found in one step of a kernel, for all to read in the next
	run                   Run

	acc     []Word
	accZero Word
	marks   []uint64
	flags   []uint8
	places  []uint32
}

// A Buffer is an array that is used again without being cleared.
type Buffer[T uint32 | uint64 | int] struct{ array []T }

// Get returns n elements with any contents.
func (b *Buffer[T]) Get(n int) []T {
	if cap(b.array) < n {
		b.array = Make[T](nil, Layout{Rows: n, Cols: 1}, int64(n)+int64(n)/4)
	}
	stress.Spoil(b.array[:n])
	return b.array[:n]
}

func take[T memory.Element](slot *[]T, n int) []T {
	array := *slot
	*slot = nil
	if cap(array) < n {
		return Make[T](nil, Layout{Rows: n, Cols: 1}, n)
	}
	return array[:n]
}

// TakeAccumulator returns n words that all hold zero.
func (s *Scratch) TakeAccumulator(n int, zero Word) []Word {
	if cap(s.acc) < n {
		s.acc, s.accZero = nil, 0
	}
	acc := take(&s.acc, n)
	if s.accZero != zero {
		acc = acc[:n:n]
		Fill(acc, zero)
		s.accZero = zero
	}
	return acc
}

// PutAccumulator hands back the accumulator, holding its zero everywhere again.
func (s *Scratch) PutAccumulator(acc []Word) { s.acc = acc }

// TakeMarks returns n clear bits.
func (s *Scratch) TakeMarks(n int) []uint64 { return take(&s.marks, BitWords(n)) }

// PutMarks hands back the marks, all clear again.
func (s *Scratch) PutMarks(marks []uint64) { s.marks = marks }

// TakeFlags returns n zero bytes.
func (s *Scratch) TakeFlags(n int) []uint8 { return take(&s.flags, n) }

// PutFlags hands back the flags, all zero again.
func (s *Scratch) PutFlags(flags []uint8) { s.flags = flags }

// TakePlaces returns n zero indices.
func (s *Scratch) TakePlaces(n int) []uint32 { return take(&s.places, n) }

// PutPlaces hands back the places, all zero again.
func (s *Scratch) PutPlaces(places []uint32) { s.places = places }

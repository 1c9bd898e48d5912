package store

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// Scratch is one worker's reusable memory. An array that must be clean is
// taken out while in use, so that a fault cannot leave a dirty one behind.
type Scratch struct {
	Indices, Slots, Keys Buffer[uint32]
	Words, Blocks, Table Buffer[Word]
	Offsets              Buffer[int]
	Sifted               algebra.Sparse // a view of the buffers, kept here so that it is not allocated for each row
	Kept                 Run            // what a worker has found in one step of a kernel, for all to read in the next
	run                  Run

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

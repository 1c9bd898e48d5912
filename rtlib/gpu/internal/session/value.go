package session

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/kernel"
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A value is the entries of a matrix, row by row. It implements store.Remote.
type value struct {
	s      *Session
	size   int
	node   *kernel.Node // gives its entries
	array  kernel.Array // empty while it waits
	flags  bool         // the array has, or will have, a byte for each entry
	truths bool         // the entries are the integers 0 and 1

	layout  store.Layout  // of its first header
	fetched *store.Matrix // for the headers that have yet to ask
}

// later returns a value that waits to be computed.
func (s *Session) later(size int, n *kernel.Node, flags bool) *value {
	// The node will turn into a load of this value, so it must be no other's.
	v := &value{s: s, size: size, node: kernel.Apply(kernel.Same, n), flags: flags, truths: flags}
	s.waiting = append(s.waiting, v)
	return v
}

// held returns the value that is in an array.
func (s *Session) held(size int, a kernel.Array) *value {
	return &value{s: s, size: size, node: kernel.Load(a, kernel.Place), array: a, flags: a.Flags, truths: a.Flags}
}

// borrowed returns v, which will be released when the operation in progress ends.
func (v *value) borrowed() *value {
	v.s.borrows = append(v.s.borrows, v)
	return v
}

// computed returns the array of v.
func (v *value) computed() kernel.Array {
	if v.array.Buffer == nil {
		v.s.flush(0, nil)
	}
	return v.array
}

// IsBoolean implements store.Remote.
func (v *value) IsBoolean() bool { return v.truths }

// Release implements store.Remote.
func (v *value) Release() {
	s := v.s
	s.waiting = slices.DeleteFunc(s.waiting, func(w *value) bool { return w == v })
	if len(s.waiting) == 0 && len(s.borrows) == 0 {
		s.queue.Release(v.array.Buffer)
	} else if v.array.Buffer != nil {
		s.spent = append(s.spent, v.array.Buffer)
	}
}

// Entry implements store.Remote.
func (v *value) Entry(place, _ int) algebra.Word {
	if v.flags {
		flag := make([]uint8, 1)
		device.Download(v.s.queue.Call, flag, v.computed().Buffer, place)
		return algebra.Word(flag[0])
	}
	word := make([]algebra.Word, 1)
	device.Download(v.s.queue.Call, word, v.computed().Buffer, place)
	return word[0]
}

// Form implements store.Remote.
func (v *value) Form() *store.Matrix {
	if v.fetched == nil {
		v.fetched = v.download()
		v.s.noteFetch(v.size)
	}
	return v.fetched
}

func (v *value) download() *store.Matrix {
	env, call, l := v.s.env, v.s.queue.Call, v.layout
	l.Back = 0
	if !v.flags {
		m := env.Alloc(l)
		device.Download(call, m.Vals, v.computed().Buffer, 0)
		return m
	}
	flags := store.Make[uint8](env, l, 64*store.BitWords(v.size))
	device.Download(call, flags[:v.size], v.computed().Buffer, 0)
	if l.IsVector() {
		return store.NewBits(l, store.PackFlags(flags), 1)
	}
	m := env.Alloc(l)
	for i := range m.Vals {
		m.Vals[i] = algebra.Word(flags[i])
	}
	return m
}

// valueOf returns the entries of m, which is sent if it is on the host. The copy is
// kept for later rounds and calls, unless m is spent.
func (s *Session) valueOf(m *store.Matrix, spent bool) *value {
	if m.Form == store.Resident {
		return m.Formula.(*value)
	}
	size := int(m.Size())
	if m.Tidy().Form == store.Compressed {
		m, spent = s.env.AsDense(m), true
	}
	if !spent {
		m.Copy() // from now on, a write to m goes to new arrays
	}
	switch m.Form {
	case store.Dense:
		return s.held(size, kernel.Array{Buffer: send(s, m.Vals, spent)}).borrowed()
	case store.Bits:
		set := s.held(len(m.Bits), kernel.Array{Buffer: send(s, m.Bits, spent)}).borrowed()
		word := kernel.Load(set.array, kernel.Apply(kernel.Quotient, kernel.Place, kernel.Constant(64)))
		return s.later(size, kernel.Choose(kernel.Apply(kernel.BitAt, word, kernel.Place), kernel.Constant(m.Iso), kernel.Constant(m.Back)), false).borrowed()
	case store.List:
		y := s.filled(size, m.Back, false)
		idx, vals := send(s, m.Idx, spent), send(s, m.Vals, spent)
		s.queue.Place(y.Buffer, idx, vals, m.Iso)
		s.queue.Release(idx, vals)
		return s.held(size, y).borrowed()
	}
	return s.later(size, kernel.Constant(m.Back), false).borrowed()
}

func send[T device.Element](s *Session, array []T, spent bool) *device.Buffer {
	if spent {
		return device.Upload(s.queue.Call, array)
	}
	return device.Copy(s.queue.Call, array)
}

// filled returns a new array that has w everywhere.
func (s *Session) filled(size int, w algebra.Word, flags bool) kernel.Array {
	y := s.allocate(size, flags)
	s.queue.Run(size, []kernel.Result{{Node: kernel.Constant(w), To: y}}, nil)
	return y
}

package store

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// This file is where kernels get memory, within the limits of the call and of the process.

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

package store

import "github.com/blastoff-lang/bl2go/rtlib/internal/stress"

// These check the rules in the package's essay, when stress.Strict is on.

func (m *Matrix) mustBeAlive() {
	if m.retired {
		panic("store: a matrix is used after it was spent")
	}
}

const readBeforeTidy = "store: a matrix is read before Tidy"

func (m *Matrix) mustBeTidy() {
	if m.Form == Draft || stress.Strict && (m.pending != nil || m.Formula != nil) {
		panic(readBeforeTidy)
	}
}

func (m *Matrix) mustBeSettled() {
	if m.mustBeTidy(); stress.Strict && m.jumbled {
		panic("store: a list is read in order before Settle")
	}
}

func (m *Matrix) mustBePrepared() {
	inPlace := m.Form == Dense || m.Form == Bits
	if stress.Strict && inPlace && m.shared {
		panic("store: shared arrays are written before Prepare")
	}
}

// MustOwn returns m, which is about to be kept or changed, and so must not be a View.
func (m *Matrix) MustOwn() *Matrix {
	if stress.Strict && m.IsView() {
		panic("store: a view is kept or written")
	}
	return m
}

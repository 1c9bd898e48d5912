// Package text converts between matrices and the bytes that stand for them.
package text

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Column returns s as a column of bytes.
func Column[S string | []byte](s S) *store.Matrix {
	words := store.Make[algebra.Word](nil, store.Layout{Rows: len(s), Cols: 1}, len(s))
	for i := range words {
		words[i] = algebra.Word(s[i])
	}
	return store.NewColumn(algebra.Int, words)
}

// Bytes returns the text in a settled row or column, up to its first 0. what
// says what the text is for.
func Bytes(m *store.Matrix, what string) []byte {
	if m.Size() > 0 && !m.IsVector() {
		fault.Raise("%s must be text, a column of bytes, but is %s; toString turns a matrix into text", what, m.Shape())
	}
	var text []byte
	flat := m.View(int(m.Size()), 1)
	for i := range flat.Rows {
		n := m.Kind.Num(flat.Entry(i, 0))
		b, ok := n.Whole()
		if !ok || b < 0 || b > 255 {
			fault.Raise("%s must be text, but holds %v, which is not a byte; toString turns a matrix into text", what, n)
		}
		if b == 0 {
			break
		}
		text = append(text, byte(b))
	}
	return text
}

// Write passes toString of a settled matrix to emit, a piece at a time.
func Write(m *store.Matrix, emit func(piece []byte)) {
	const blockSize = 1 << 10
	size := int(min(m.Size(), blockSize))
	block, piece := make([]algebra.Word, size), make([]byte, 0, 8*size)
	col := 0
	for lo := int64(0); lo < m.Size(); lo += blockSize {
		block = block[:min(m.Size()-lo, blockSize)]
		m.Read(block, lo)
		piece = piece[:0]
		for _, w := range block {
			piece = append(m.Kind.Num(w).AppendTo(piece), ' ')
			if col++; col == m.Cols {
				piece[len(piece)-1], col = '\n', 0
			}
		}
		emit(piece)
	}
}

// Of returns toString of a settled matrix, if there is room to keep that as a matrix.
func Of(m *store.Matrix) (text []byte) {
	const perEntry = 2 * 9 // at least two bytes, each also a word
	store.Reserve(nil, m.Layout, perEntry*float64(m.Size()))
	Write(m, func(piece []byte) {
		if len(text)+len(piece) > cap(text) {
			store.Reserve(nil, m.Layout, 2*float64(len(text)))
			text = slices.Grow(text, len(text))
		}
		text = append(text, piece...)
	})
	return text
}

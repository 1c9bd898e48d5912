package dense

import "github.com/blastoff-lang/bl2go/rtlib/internal/work"

// substitute multiplies b by the inverse of the balanced matrix.
func (f *LU) substitute(t *work.Team, entries []float64, cols int) {
	b := viewOf(entries, f.n, cols)
	for _, s := range f.swaps {
		exchange(b.row(s.i), b.row(s.j))
	}
	solveLower(t, f.factors, b)
	solveUpper(t, f.factors, b)
}

// solveLower multiplies b by the inverse of the L that is stored in l.
func solveLower(t *work.Team, l, b view) {
	if l.rows == 1 {
		return
	}
	half := l.rows / 2
	rest := l.rows - half
	top, bottom := b.split(half)
	solveLower(t, l.part(0, 0, half, half), top)
	addProduct(t, bottom, l.part(half, 0, rest, half), top)
	solveLower(t, l.part(half, half, rest, rest), bottom)
}

// solveUpper multiplies b by the inverse of the U that is stored in u.
func solveUpper(t *work.Team, u, b view) {
	if u.rows == 1 {
		pivot := u.data[0]
		for j := range b.data {
			b.data[j] /= pivot
		}
		return
	}
	half := u.rows / 2
	rest := u.rows - half
	top, bottom := b.split(half)
	solveUpper(t, u.part(half, half, rest, rest), bottom)
	addProduct(t, top, u.part(0, half, half, rest), bottom)
	solveUpper(t, u.part(0, 0, half, half), top)
}

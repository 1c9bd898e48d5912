package rt

import (
	"unsafe"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A Line is where a row or a column is not 0, and its entries there. It points
// into arrays that no write changes, and is small enough for a loop's registers.
type Line struct {
	idx  *uint32
	vals *algebra.Word // nil if all are iso
	n    int
	iso  algebra.Word
}

// Dims returns those of the column of the line's indices.
func (l Line) Dims() (rows, cols int) { return l.n, 1 }

func lineOf(l store.Line) Line {
	return Line{unsafe.SliceData(l.Idx), unsafe.SliceData(l.Vals), len(l.Idx), l.Iso}
}

// keepsLines reports whether the exceptions of m are its entries that are not 0, row by row.
func keepsLines(m *Matrix) bool { return m.HasLines() && algebra.Same(m.Kind, m.Back, 0) }

// RowLine is rangeFromVector(m[i, 0, 1, n]).
func (r *Task) RowLine(at Pos, m *Matrix, i, n int64) Line {
	// The usual case is worth its own few instructions: on a road map they are most of a search.
	whole := n == int64(m.Cols) && uint64(i) < uint64(m.Rows)
	if plain := m.Form == store.Compressed && m.Back == 0; whole && plain && !stress.Shuffle {
		m.CreditLine(m.Cols)
		return compressedRow(m, i)
	}
	if whole && m.Back == 0 {
		if head, iso := m.KnownRow(int(i)); head.First != nil {
			m.CreditLine(m.Cols)
			return Line{idx: head.First, n: head.Len, iso: iso}
		}
	}
	r.at = at
	r.stir(m)
	if p := parts.Of(m); p != nil && whole && m.Back == 0 {
		return lineOf(p.Row(int(i)))
	}
	if !whole || !keepsLines(m) {
		return r.listed(r.SelectRow(at, m, i, n))
	}
	m.CreditLine(m.Cols)
	return lineOf(r.env.Row(m, int(i)))
}

func compressedRow(m *Matrix, i int64) Line {
	lo, hi := m.Pattern.Ptr[i], m.Pattern.Ptr[i+1]
	l := Line{idx: unsafe.SliceData(m.Pattern.Idx[lo:]), n: hi - lo, iso: m.Iso}
	if m.Vals != nil {
		l.vals = unsafe.SliceData(m.Vals[lo:])
	}
	return l
}

// ColumnLine is rangeFromVector(m[0, j, n, 1]).
func (r *Task) ColumnLine(at Pos, m *Matrix, j, n int64) Line {
	r.at = at
	r.stir(m)
	whole := n == int64(m.Rows) && uint64(j) < uint64(m.Cols)
	if p := parts.Of(m); p != nil && whole && m.Back == 0 {
		return lineOf(p.Line(1, int(j)))
	}
	if !whole || !keepsLines(m) {
		return r.listed(r.SelectColumn(at, m, j, n))
	}
	m.CreditLine(m.Rows)
	return lineOf(r.env.Column(m, int(j)))
}

// SelectRow is m[i, 0, 1, n].
func (r *Task) SelectRow(at Pos, m *Matrix, i, n int64) *Matrix { return r.selectLine(at, m, 0, i, n) }

// SelectColumn is m[0, j, n, 1].
func (r *Task) SelectColumn(at Pos, m *Matrix, j, n int64) *Matrix {
	return r.selectLine(at, m, 1, j, n)
}

func (r *Task) selectLine(at Pos, m *Matrix, dim int, index, n int64) *Matrix {
	var axes [2]shape.Axis
	var acrossFits, alongFits bool
	axes[dim], acrossFits = shape.RunWithin(m, dim, index, 1, 1)
	axes[1-dim], alongFits = shape.RunWithin(m, 1-dim, 0, 1, n)
	if !acrossFits || !alongFits { // that words the error
		args := []Operand{Int(0), Int(0), Int(1), Int(1)}
		args[dim], args[3-dim] = Int(index), Int(n)
		return r.Select(at, m, args...)
	}
	r.at = at
	return r.selected(at, m, axes[0], axes[1])
}

// RowLineWhere is RowLine for the entries x of which `x test k` holds.
func (r *Task) RowLineWhere(at Pos, m *Matrix, i, n int64, test string, k Num) Line {
	// The usual case is the edges of a cost matrix, which are all its exceptions.
	whole := n == int64(m.Cols) && uint64(i) < uint64(m.Rows)
	if leavesBackground := test == ".<" && k == m.Kind.Num(m.Back); whole && leavesBackground && m.IsBelowBackground() {
		m.CreditLine(m.Cols)
		return compressedRow(m, i)
	}
	return r.lineWhere(at, m, 0, i, n, comparison{test, k})
}

// ColumnLineWhere is RowLineWhere for a column.
func (r *Task) ColumnLineWhere(at Pos, m *Matrix, j, n int64, test string, k Num) Line {
	return r.lineWhere(at, m, 1, j, n, comparison{test, k})
}

// A comparison has an entry on its left. Its test is an operator such as ".<".
type comparison struct {
	test string
	k    Num
}

func (c comparison) holds(x Num) bool {
	switch c.test {
	case ".<":
		return x.Less(c.k)
	case ".<=":
		return x.LessEq(c.k)
	case ".>":
		return c.k.Less(x)
	case ".>=":
		return c.k.LessEq(x)
	}
	return x.Equal(c.k) == (c.test == ".==")
}

func (r *Task) lineWhere(at Pos, m *Matrix, dim int, index, n int64, c comparison) Line {
	r.at = at
	r.stir(m)
	kind, size := m.Kind, [2]int64{int64(m.Rows), int64(m.Cols)}
	whole := n == size[1-dim] && uint64(index) < uint64(size[dim])
	var line store.Line
	switch sparse := whole && m.HasLines() && !c.holds(kind.Num(m.Back)); {
	case whole && m.Form == store.Parted && !c.holds(kind.Num(m.Back)):
		line = parts.Of(m).Line(dim, int(index))
	case sparse && dim == 0:
		line = r.env.Row(m, int(index))
	case sparse:
		line = r.env.Column(m, int(index))
	default:
		line.Vals = r.env.AsDense(r.selectLine(at, m, dim, index, n)).Copy().Vals
		line.Idx = shape.Run(0, len(line.Vals)).List()
	}
	m.CreditLine(int(n))
	// As a rule every exception passes, and the line stays where it is.
	passed := 0
	for passed < len(line.Idx) && c.holds(kind.Num(line.Value(passed))) {
		passed++
	}
	if passed == len(line.Idx) {
		return lineOf(line)
	}
	var kept store.Line
	for p, j := range line.Idx {
		if w := line.Value(p); c.holds(kind.Num(w)) {
			kept.Idx, kept.Vals = append(kept.Idx, j), append(kept.Vals, w)
		}
	}
	return lineOf(kept)
}

// listed returns the Line of a vector in any form.
func (r *Task) listed(v *Matrix) Line {
	if r.env.Settle(v).Form != store.Dense && algebra.Same(v.Kind, v.Back, 0) {
		return lineOf(v.AsList().Line(0))
	}
	return lineOf(r.env.Sparsify(r.env.AsDense(v), 0, int(v.Size())).Line(0))
}

// Prefix returns rows(range(n)), and fails unless m has as many rows (dim 0) or columns (dim 1).
func (r *Task) Prefix(at Pos, m *Matrix, dim, n int64) int64 {
	if limit := int64([2]int{m.Rows, m.Cols}[dim&1]); n > limit {
		panic(outOfView{at, m, int(dim), limit})
	}
	return max(n, 0)
}

// Degree is rows(l).
func (r *Task) Degree(l Line) int64 { return int64(l.n) }

// Neighbour is l[k].
func (r *Task) Neighbour(at Pos, l Line, k int64) int64 {
	if uint64(k) >= uint64(l.n) {
		panic(outOfLine{at, l.n, k})
	}
	return int64(*(*uint32)(unsafe.Add(unsafe.Pointer(l.idx), 4*k)))
}

// ReadAhead tells the runtime that the rows of m which l lists are about to be read.
func (r *Task) ReadAhead(m *Matrix, l Line) {
	if isFar(m) {
		m.ReadAhead(unsafe.Slice(l.idx, min(l.n, rowsAhead)))
	}
}

// rowsAhead are read at once. A loop may leave a longer list early.
const rowsAhead = 64

// isFar reports whether m is too large to be in the cache already.
func isFar(m *Matrix) bool { return m.Rows > stress.Threshold(1<<16, 1) }

// ReadOn is ReadAhead for the rows that list names from place k on, by steps of 1 or -1.
// It is called for each k, so all but one call in rowsAhead must cost nothing.
func (r *Task) ReadOn(m, list *Matrix, k, step int64) {
	if k%rowsAhead == 0 {
		readOn(m, list, k, step)
	}
}

func readOn(m, list *Matrix, k, step int64) {
	if !isFar(m) || list.Form != store.Dense || list.Kind != algebra.Int {
		return
	}
	if uint64(k) >= uint64(len(list.Vals)) {
		return
	}
	if ahead := list.Vals[k:]; step > 0 && ahead[min(len(ahead), rowsAhead)-1]-ahead[0] < 2*rowsAhead {
		return // the processor foresees rows that follow one another
	}
	rows := make([]uint32, 0, rowsAhead)
	for ; len(rows) < rowsAhead && uint64(k) < uint64(len(list.Vals)); k += step {
		// A queue may hold anything beyond its end.
		rows = append(rows, uint32(min(list.Vals[k], algebra.Word(m.Rows-1))))
	}
	m.ReadAhead(rows)
}

// outOfLine is the panic of Neighbour.
type outOfLine struct {
	at     Pos
	length int
	index  int64
}

func (f outOfLine) err() error {
	return fault.Catch(func() { shape.CheckBlock(Line{n: f.length}, 0, f.index, 1) })
}

// Weight returns the entry of m at l[k], which has been read. l is a line of m as it is now.
func (r *Task) Weight(m *Matrix, l Line, k int64) Num {
	if l.vals != nil {
		l.iso = *(*algebra.Word)(unsafe.Add(unsafe.Pointer(l.vals), 8*k))
	}
	return m.Kind.Num(l.iso)
}

// EdgeRows returns the present value of x, for the functions below to read as edges(x).
func (r *Task) EdgeRows(at Pos, x Operand) *Matrix {
	return r.env.AsRows(entrywise.Peek(r.env, r.exprAt(at, x)), 0).Copy()
}

// EdgeCount returns the number of edges.
func (r *Task) EdgeCount(rows *Matrix) int64 { return int64(len(rows.Pattern.Idx)) }

// EdgeTail returns the row of edge k, which is row i or a later one.
func (r *Task) EdgeTail(rows *Matrix, k, i int64) int64 {
	for ptr := rows.Pattern.Ptr; int64(ptr[i+1]) <= k; {
		i++
	}
	return i
}

// EdgeHead returns the column of edge k.
func (r *Task) EdgeHead(rows *Matrix, k int64) int64 { return int64(rows.Pattern.Idx[k]) }

// EdgeWeight returns the entry of edge k.
func (r *Task) EdgeWeight(rows *Matrix, k int64) Num { return rows.Kind.Num(rows.Value(int(k))) }

// Widened returns a, as a float if b is one.
func (r *Task) Widened(a, b Num) Num {
	if b.Kind() == algebra.Float {
		return Float(a.Float())
	}
	return a
}

// Within fails unless m has a block of h rows and w columns at row i and column j.
func (r *Task) Within(at Pos, m *Matrix, i, j, h, w int64) {
	if min(i, j) < 0 || i > int64(m.Rows)-h || j > int64(m.Cols)-w {
		r.at = at
		shape.CheckBlock(m, 0, i, h)
		shape.CheckBlock(m, 1, j, w)
	}
}

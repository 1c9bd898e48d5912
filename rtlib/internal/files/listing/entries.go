package listing

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// A Kind is what a format says about its values.
type Kind uint8

const (
	NoValues  Kind = iota // every listed entry is 1
	AsWritten             // integers, unless one is a float
	Integers
	Floats
)

// Admits reports whether n can be stored as it is.
func (k Kind) Admits(n numeral.Number) bool {
	return n.Form == numeral.Integer || n.IsFloat() && k != Integers
}

// Values collects numbers as integers, until the first float converts them all.
type Values struct {
	Words []numeral.Word
	Float bool
}

func (v *Values) Add(n numeral.Number) {
	if n.IsFloat() != v.Float {
		n.Bits = v.reconcile(n)
	}
	v.Words = append(v.Words, n.Bits)
}

func (v *Values) reconcile(n numeral.Number) numeral.Word {
	if v.Float {
		return numeral.IntToFloat(n.Bits)
	}
	v.ToFloat()
	return n.Bits
}

func (v *Values) ToFloat() {
	if !v.Float {
		for i, w := range v.Words {
			v.Words[i] = numeral.IntToFloat(w)
		}
		v.Float = true
	}
}

// Entries are those that one block lists.
type Entries struct {
	Row, Col []uint32
	Values
	Both []bool // whether each is undirected, where a file says so edge by edge
}

// NewEntries makes room for n entries.
func NewEntries(n int, k Kind) (*Entries, error) {
	size := 16.0
	if k == NoValues {
		size = 8
	}
	if err := Reserve(size * float64(n)); err != nil {
		return nil, err
	}
	both := make([]uint32, 2*n) // one array wastes less of its last page than two
	e := &Entries{Row: both[:0:n], Col: both[n:n]}
	if k != NoValues {
		e.Values = Values{make([]numeral.Word, 0, n), k == Floats}
	}
	return e, nil
}

// AddPosition adds an entry whose value, if it has one, is added separately.
func (e *Entries) AddPosition(row, col uint32) {
	e.Row, e.Col = append(e.Row, row), append(e.Col, col)
}

// Join joins the blocks of a file, making all values floats if any is.
func Join(rows, cols int, parts []*Entries) *Listing { return JoinAmong(nil, rows, cols, parts) }

// JoinAmong is Join for one of the ranks that have divided a file. g may be nil.
func JoinAmong(g *collective.Group, rows, cols int, parts []*Entries) *Listing {
	m := &Listing{Rows: rows, Cols: cols, Ranks: g}
	m.Float = spread.Any(g, slices.ContainsFunc(parts, func(e *Entries) bool { return e.Float }))
	has := func(undirected bool) bool {
		return spread.Any(g, slices.ContainsFunc(parts, func(e *Entries) bool { return slices.Contains(e.Both, undirected) }))
	}
	for _, e := range parts {
		if m.Float {
			e.ToFloat()
		}
		if len(e.Row) > 0 {
			m.Batches = append(m.Batches, Batch{e.Row, e.Col, e.Words, e.Both})
		}
	}
	if !has(true) || !has(false) {
		m.SetUndirected(has(true))
	}
	return m
}

// CountEntries returns how many entries m lists, on all ranks.
func CountEntries(m *Listing) int64 { return spread.Sum(m.Ranks, m.countOwn()) }

func (m *Listing) countOwn() (n int64) {
	for _, b := range m.Batches {
		n += int64(len(b.Row))
	}
	return n
}

// A Position is a row and a column in one sortable word.
type Position uint64

func At(row, col uint32) Position { return Position(row)<<32 | Position(col) }

func (p Position) Row() uint32 { return uint32(p >> 32) }

func (p Position) Col() uint32 { return uint32(p) }

func (p Position) Mirror() Position { return At(p.Col(), p.Row()) }

// NewDense returns a dense matrix of zeros.
func NewDense(rows, cols int, float bool) (*Listing, error) {
	if err := memory.Check(rows, cols, 8*float64(rows)*float64(cols)); err != nil {
		return nil, err
	}
	return &Listing{Rows: rows, Cols: cols, Float: float, IsDense: true, Dense: make([]numeral.Word, rows*cols)}, nil
}

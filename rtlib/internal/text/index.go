package text

import (
	"sync"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// An Index finds names by hashing. Lists that extend one another share it, and each heeds only its own rows.
type Index struct {
	isBuilt atomic.Bool
	mu      sync.RWMutex
	rows    map[string]int // the first of each name
	size    int            // of the longest list
}

// IndexOf returns the index of a matrix of names, which its first use builds.
func IndexOf(names *store.Frozen) *Index {
	if names.Index().Load() == nil {
		names.Index().CompareAndSwap(nil, new(Index))
	}
	x := names.Index().Load().(*Index)
	if !x.isBuilt.Load() {
		x.build(names.Peek())
	}
	return x
}

func (x *Index) build(m *store.Matrix) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.isBuilt.Load() {
		return
	}
	x.rows, x.size = FirstRows(nil, m, "the names", func() {}), m.Rows
	x.isBuilt.Store(true)
}

// FirstRows returns the first row of each name in m. env, which may be nil, is charged for the table.
func FirstRows(env *store.Env, m *store.Matrix, what string, poll func()) map[string]int {
	store.Reserve(env, m.Layout, 64*float64(m.Rows))
	rows, all := make(map[string]int, m.Rows), NewRows(m, what)
	for i := m.Rows - 1; i >= 0; i-- {
		poll()
		rows[string(all.At(i))] = i
	}
	return rows
}

// Find returns the row of a name among the first so many.
func (x *Index) Find(name string, among int) (row int, ok bool) {
	x.mu.RLock()
	defer x.mu.RUnlock()
	row, ok = x.rows[name]
	return row, ok && row < among
}

// HandOn gives x to a list that has some new names at its end, unless x has gone on to another.
func (x *Index) HandOn(longer *store.Frozen, added []string) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.size+len(added) != longer.Peek().Rows {
		return
	}
	for _, name := range added {
		x.rows[name] = x.size
		x.size++
	}
	longer.Index().Store(x)
}

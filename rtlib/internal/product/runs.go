package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A kernel that walks listed rows loses its time in two ways. It waits for each row to
// come from memory, and if rows are short it also mispredicts where each one ends.
// So long rows are fetched while those before them are at work, and short ones are
// first copied end to end, four entries at a time, and then taken as one list.

// A band is some rows to walk, or the parts of them that lie in one range of columns.
type band struct {
	ptr     []int
	rows    []uint32 // indices into ptr
	entries int      // in all
}

// part returns the band's rows from lo up to hi.
func (b band) part(lo, hi int) band {
	if hi-lo == len(b.rows) {
		return b
	}
	return band{b.ptr, b.rows[lo:hi], rowEntries(b.ptr, b.rows[lo:hi])}
}

// isShort reports whether the rows are better taken as one list.
func (b band) isShort() bool { return b.entries < stress.Threshold(6, 2)*len(b.rows) }

// inRuns calls do for runs of the band's rows, in order, and can be cancelled between them.
// What the runs to come have in idx and vals is fetched meanwhile. vals may be nil.
func (b band) inRuns(env *store.Env, idx []uint32, vals []word, do func(lo, hi int)) {
	entriesInRun, cached := stress.Threshold(128, 4), stress.Threshold(1<<17, 16)
	if len(idx) < cached {
		do(0, len(b.rows))
		return
	}
	length, fetched := b.rowsFor(entriesInRun), 0
	for lo := 0; lo < len(b.rows); lo += length {
		env.Poll()
		ahead := min(lo+3*length, len(b.rows))
		simd.FetchRows(idx, vals, b.ptr, b.rows[fetched:ahead])
		fetched = ahead
		do(lo, min(lo+length, len(b.rows)))
	}
}

// rowsFor returns how many of the rows have about that many entries.
func (b band) rowsFor(entries int) int {
	return 1 + int(int64(len(b.rows))*int64(entries)/int64(b.entries+len(b.rows)+1))
}

func rowEntries(ptr []int, rows []uint32) (n int) {
	for _, i := range rows {
		n += ptr[i+1] - ptr[i]
	}
	return n
}

package kernel

import (
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// The rows of a real graph differ in length a millionfold, and the threads of a group wait for their
// slowest. So long rows are cut into pieces, and neighbouring pieces are sorted by length. The sums
// of a row's pieces are a row of the next level, until each has one. Unlike atomic additions,
// that keeps the order of a sum fixed.

// A level lists pieces.
type level struct {
	spans   *device.Buffer // where each starts, and its length
	targets *device.Buffer // its row or, from the number of rows on, its place among the partial sums
}

func span(first, length int) uint64 { return uint64(first)<<16 | uint64(length) }

// pieces returns the levels for rows with those offsets.
func (q *Queue) pieces(env *store.Env, ptr []int) (levels []level) {
	buffers := q.Mirror(device.ArrayOf(ptr), "pieces", func() (buffers []*device.Buffer) {
		for rows := (rowList{ptr: ptr}); len(rows.ptr) > 1; {
			var spans []uint64
			var targets []uint32
			spans, targets, rows = rows.cut(env, len(ptr)-1)
			buffers = append(buffers, device.Upload(q.Call, spans), device.Upload(q.Call, targets))
		}
		return buffers
	})
	for k := 0; k < len(buffers); k += 2 {
		levels = append(levels, level{buffers[k], buffers[k+1]})
	}
	return levels
}

// A rowList is the rows that a level sums.
type rowList struct {
	ptr     []int
	targets []uint32 // nil for all in order
}

func (r rowList) target(i int) uint32 {
	if r.targets == nil {
		return uint32(i)
	}
	return r.targets[i]
}

// cut returns the pieces of r, and the rows that have several. The result has height rows.
func (r rowList) cut(env *store.Env, height int) (spans []uint64, targets []uint32, long rowList) {
	const window = 1 << 12 // rows, within which pieces change places
	longest, rows := stress.Threshold(256, 2), len(r.ptr)-1
	piecesOf := func(i int) int { return max(1, (r.ptr[i+1]-r.ptr[i]+longest-1)/longest) }

	var firstPiece, firstPartial []int // of each window
	count := 0
	long.ptr = []int{0}
	for i := range rows {
		if i%window == 0 {
			firstPiece, firstPartial = append(firstPiece, count), append(firstPartial, long.ptr[len(long.ptr)-1])
		}
		n := piecesOf(i)
		if count += n; n > 1 {
			long.ptr, long.targets = append(long.ptr, long.ptr[len(long.ptr)-1]+n), append(long.targets, r.target(i))
		}
	}

	l := store.Layout{Rows: height, Cols: 1}
	spans, targets = store.Uncleared[uint64](nil, l, count), store.Uncleared[uint32](nil, l, count)
	env.Each(len(firstPiece), func(_, w int) {
		each := func(visit func(first, length int, target uint32)) {
			partial := uint32(height + firstPartial[w])
			for i := w * window; i < min(rows, (w+1)*window); i++ {
				first, end := r.ptr[i], r.ptr[i+1]
				if end-first <= longest {
					visit(first, end-first, r.target(i))
					continue
				}
				for ; first < end; first, partial = first+longest, partial+1 {
					visit(first, min(longest, end-first), partial)
				}
			}
		}
		// A counting sort, by powers of two so that rows of about one length keep their order.
		class := func(length int) int { return bits.Len(uint(max(length-1, 0) / 16)) }
		next := [16]int{firstPiece[w]}
		each(func(_, length int, _ uint32) { next[class(length)+1]++ })
		for k := 1; k < len(next); k++ {
			next[k] += next[k-1]
		}
		each(func(first, length int, target uint32) {
			k := &next[class(length)]
			spans[*k], targets[*k] = span(first, length), target
			*k++
		})
	})
	return spans, targets, long
}

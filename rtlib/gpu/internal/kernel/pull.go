package kernel

import (
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A pulling is the parameters of pull.h.
type pulling struct {
	pieces, laneBits, width, rows int
	zero, iso, onlySpan           uint64
}

func (q *Queue) pull(ring *Ring, p pulling, spans, targets, idx, vals, x, y, partials *device.Buffer) {
	macros := []string{ring.stands}
	if p.width > 1 {
		p.laneBits, macros = 0, append(macros, "WIDE")
	}
	q.doubts = q.doubts || ring.unsure
	q.Launch(q.Kernel(source("pull.h", ring.functions, macros...)), groupsFor(p.pieces*p.width<<p.laneBits),
		append(words(p.pieces, p.laneBits, p.width, p.rows), p.zero, p.iso, p.onlySpan),
		q.statusArray(), spans, targets, idx, vals, x, y, partials)
}

// Pull returns the words of a × x, where a is Compressed over a background that acts as
// zero, and x is words in that many columns.
func (q *Queue) Pull(env *store.Env, ring *Ring, a *store.Matrix, x *device.Buffer, width int) *device.Buffer {
	y, levels := q.Allocate(8*a.Rows*width), q.pieces(env, a.Pattern.Ptr)
	idx, vals := device.Copy(q.Call, a.Pattern.Idx), device.Copy(q.Call, a.Vals)
	p := pulling{width: width, rows: a.Rows, zero: a.Back, iso: a.Iso, laneBits: lanesFor(a.Stored() / a.Rows)}
	for k, level := range levels {
		var partials *device.Buffer
		if p.pieces = level.spans.Bytes / 8; k+1 < len(levels) {
			partials = q.Allocate(8 * p.pieces * width)
		}
		q.pull(ring, p, level.spans, level.targets, idx, vals, x, y, partials)
		if k > 0 {
			q.Release(x)
		}
		x, idx, p.laneBits = partials, nil, 3
	}
	return y
}

// lanesFor returns how many threads, as a power of two, should share a row of that length.
func lanesFor(length int) int { return min(bits.Len(uint(length/4)), 3) }

// sumLayers returns the ⊕ of so many arrays of that size, which lie one after another in x.
func (q *Queue) sumLayers(ring *Ring, x *device.Buffer, layers, size int) *device.Buffer {
	y := q.Allocate(8 * size)
	q.pull(ring, pulling{pieces: 1, width: size, rows: 1, onlySpan: span(0, layers)}, nil, nil, nil, nil, x, y, nil)
	return y
}

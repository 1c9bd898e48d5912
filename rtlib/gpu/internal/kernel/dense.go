package kernel

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
)

// A Table is a dense factor: words, and how far apart its rows and its columns are.
type Table struct {
	*device.Buffer
	Down, Across int
}

// Dense returns the words of the product of a, which is rows×inner, and b, which is inner×cols.
func (q *Queue) Dense(ring *Ring, a, b Table, rows, inner, cols int) *device.Buffer {
	const side = 16
	share := func(length int) (perThread, tiles int) {
		if perThread = 4; length <= 2*side {
			perThread = 1
		}
		return perThread, (length + side*perThread - 1) / (side * perThread)
	}
	down, tilesDown := share(rows)
	across, tilesAcross := share(cols)
	tiles := tilesDown * tilesAcross

	const shallowest = 256
	splits := max(1, min(4*q.Units/tiles, inner/shallowest))
	depth := (inner + splits - 1) / splits
	splits = (inner + depth - 1) / depth

	macros := []string{fmt.Sprint("DOWN ", down), fmt.Sprint("ACROSS ", across), ring.stands}
	if ring.hasty {
		macros = append(macros, "HASTY")
	}
	k, c := q.Kernel(source("dense.h", ring.functions, macros...)), q.Allocate(8*splits*rows*cols)
	q.doubts = q.doubts || ring.unsure || ring.hasty
	// A launch cannot be cancelled, and a desktop resets a GPU whose launch takes seconds.
	const termsPerUnit = 1 << 29
	perLaunch := max(4, termsPerUnit/(side*down*side*across*depth)) * q.Units
	for first := 0; first < splits*tiles; first += perLaunch {
		if first > 0 {
			q.Finish()
		}
		q.Launch(k, min(perLaunch, splits*tiles-first),
			words(rows, inner, cols, a.Down, a.Across, b.Down, b.Across, first, tilesAcross, tiles, depth),
			q.statusArray(), a.Buffer, b.Buffer, c)
	}
	if splits == 1 {
		return c
	}
	defer q.Release(c)
	return q.sumLayers(ring, c, splits, rows*cols)
}

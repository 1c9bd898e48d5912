package main

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/blastoff-lang/bl2go/rtlib"
)

// An atlas is a road map and the names of its places. Nothing in it changes, so
// requests share one without a lock, and go on with it while a later one is made.
type atlas struct{ roads, names *rtlib.Matrix }

// readAtlas reads lines of two places and the length of the two-way road between them.
func readAtlas(ctx context.Context, name string, r io.Reader) (*atlas, error) {
	roads, names, err := rtlib.LoadLabelled(ctx, name, rtlib.From(r),
		rtlib.Header(false), rtlib.WeightColumn(2), rtlib.Undirected(true), rtlib.Absent(math.Inf(1)))
	if err != nil {
		return nil, err
	}
	for road := range roads.Edges(math.Inf(1)) {
		if !(road.Value >= 0) {
			from, _ := names.Label(int64(road.Row))
			return nil, fmt.Errorf("%s: a road from %s has the length %v", name, from, road.Value)
		}
	}
	return &atlas{roads, names}, nil
}

// withRoad returns the atlas with that length between two places, which may be new.
// It shares nearly everything with a, so it takes microseconds.
func (a *atlas) withRoad(from, to string, length float64) (_ *atlas, err error) {
	next, ends := *a, [2]int{}
	for k, place := range []string{from, to} {
		if _, known := next.names.Lookup(place); !known {
			if next.names, err = next.names.With(place); err != nil {
				return nil, err
			}
		}
		v, _ := next.names.Lookup(place)
		ends[k] = int(v)
	}
	places, _ := next.names.Dims()
	if next.roads, err = next.roads.Resized(places, places, rtlib.Absent(math.Inf(1))); err != nil {
		return nil, err
	}
	next.roads, err = next.roads.With([]rtlib.Entry[float64]{{Row: ends[0], Col: ends[1], Value: length}, {Row: ends[1], Col: ends[0], Value: length}})
	return &next, err
}

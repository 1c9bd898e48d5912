package main

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/blastoff-lang/bl2go/rtlib"
)

// An atlas is a road map and the names of its places. Nothing in it changes, so
// all requests share one without a lock.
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

package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib"
)

// An atlas is a road map and the names of its places. Nothing in it changes, so
// all requests share one without a lock.
type atlas struct {
	roads   *rtlib.Matrix
	names   []string
	numbers map[string]int
}

// parseAtlas reads lines of two places and the length of the two-way road between them.
func parseAtlas(text []byte) (*atlas, error) {
	reader := csv.NewReader(bytes.NewReader(text))
	reader.FieldsPerRecord = 3
	records, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	a := &atlas{numbers: make(map[string]int)}
	var edges []rtlib.Entry[float64]
	for i, record := range records {
		length, err := strconv.ParseFloat(record[2], 64)
		if err != nil || !(length > 0) {
			return nil, fmt.Errorf("road %d: the length %q is not a positive number", i+1, record[2])
		}
		from, to := a.add(record[0]), a.add(record[1])
		edges = append(edges,
			rtlib.Entry[float64]{Row: from, Col: to, Value: length},
			rtlib.Entry[float64]{Row: to, Col: from, Value: length})
	}
	a.roads, err = rtlib.FromEdges(len(a.names), len(a.names), edges)
	return a, err
}

// add returns the number of a place, which it gives one if need be.
func (a *atlas) add(name string) int {
	if _, known := a.numbers[name]; !known {
		a.numbers[name] = len(a.names)
		a.names = append(a.names, name)
	}
	return a.numbers[name]
}

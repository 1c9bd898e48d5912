package main

import (
	"path/filepath"
	"strings"

	"github.com/blastoff-lang/bl2go/bench/graphs"
)

// papers looks for cliffs. On a grid each program's work is about linear, so the
// time for each vertex should not grow with the graph by more than caches explain.
func (b *bench) papers() {
	heading("Algorithms as their papers state them, on grids; ns for each vertex", "Program", "Small grid", "16 times the vertices", "Growth")
	side := 1 << (*textbookScale / 2)
	small, large := b.input(graphs.Grid(side)), b.input(graphs.Grid(4*side))
	for _, path := range must(filepath.Glob("papers/*.bl")) {
		name := strings.TrimSuffix(filepath.Base(path), ".bl")
		if !b.rows.MatchString(name) {
			continue
		}
		want := runTimed([]string{b.timedProgram(path, "-O0"), small.matrixMarket(true)})
		executable := b.timedProgram(path)
		runs := fastest([]string{executable, small.matrixMarket(true)}, []string{executable, large.matrixMarket(true)})
		runs[0].agreesWith(name+", beside -O0", want.numbers)
		before, after := 1e6*runs[0].took/ms(small.Vertices()), 1e6*runs[1].took/ms(large.Vertices())
		row(name, before, after, after.over(before))
	}
}

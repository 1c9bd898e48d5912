package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/bench/graphs"
	"github.com/blastoff-lang/bl2go/bench/plain"
	"github.com/blastoff-lang/bl2go/rtlib"
)

// An input is a graph, and what is made from it when first needed.
type input struct {
	*graphs.Graph
	dir      string
	matrices map[bool]*rtlib.Matrix
}

func (b *bench) input(g *graphs.Graph) *input {
	return &input{Graph: g, dir: b.dir, matrices: make(map[bool]*rtlib.Matrix)}
}

// standard returns the Kronecker, uniform and grid graphs.
func (b *bench) standard() []*input {
	if b.inputs == nil {
		side := int(math.Sqrt(float64(int(4) << *scale)))
		b.inputs = []*input{b.input(graphs.Kronecker(*scale)), b.input(graphs.Uniform(*scale, 16)), b.input(graphs.Grid(side))}
	}
	return b.inputs
}

// file returns the path of a file that belongs to the graph, after calling
// create for it if it is not there yet.
func (in *input) file(suffix string, create func(path string)) string {
	name := fmt.Sprint(in.Name, " ", len(in.Columns)) // graphs of different degrees share a name
	path := filepath.Join(in.dir, strings.NewReplacer(" ", "-", "^", "-").Replace(name)+suffix)
	if _, err := os.Stat(path); err != nil {
		create(path)
	}
	return path
}

func writing(write func(io.Writer) error) func(path string) {
	return func(path string) {
		f := must(os.Create(path))
		check(write(f))
		check(f.Close())
	}
}

func (in *input) matrixMarket(weighted bool) string {
	suffix := map[bool]string{false: ".mtx", true: "-weighted.mtx"}[weighted]
	return in.file(suffix, writing(func(w io.Writer) error { return in.WriteMatrixMarket(w, weighted) }))
}

func readGraph(path string) *rtlib.Matrix {
	f := must(os.Open(path))
	defer f.Close()
	return must(rtlib.ReadGraph(f, path))
}

// matrix returns the graph as loaded from the file that the peers get.
func (in *input) matrix(weighted bool) *rtlib.Matrix {
	if in.matrices[weighted] == nil {
		in.matrices[weighted] = readGraph(in.matrixMarket(weighted))
	}
	return in.matrices[weighted]
}

// fresh returns the graph as a matrix that has nothing cached, and is not known to be symmetric.
func (in *input) fresh(weighted bool) *rtlib.Matrix {
	columns, weights := make([]int, len(in.Columns)), []int64(nil)
	for p, v := range in.Columns {
		columns[p] = int(v)
	}
	if weighted {
		for _, w := range in.Weights() {
			weights = append(weights, int64(w))
		}
	}
	return must(rtlib.FromCompressedRows(in.Vertices(), in.Offsets, columns, weights))
}

// sources returns four random vertices from which much of the graph can be reached.
func (in *input) sources() (sources []int) {
	enough := in.Vertices() / 3
	if in.Directed() {
		enough /= 2
	}
	for r := rand.New(rand.NewPCG(4, 4)); len(sources) < 4; {
		u := r.IntN(in.Vertices())
		unreached := len(slices.DeleteFunc(plain.Levels(in.Graph, u), func(level int64) bool { return level >= 0 }))
		if unreached < in.Vertices()-enough {
			sources = append(sources, u)
		}
	}
	return sources
}

func randomFloats(n int, seed uint64) []float64 {
	r, values := rand.New(rand.NewPCG(5, seed)), make([]float64, n)
	for k := range values {
		values[k] = r.Float64()
	}
	return values
}

func square(values []float64, n int) *rtlib.Matrix {
	return must(rtlib.FromRows(slices.Collect(slices.Chunk(values, n))))
}

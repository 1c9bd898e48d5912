package formats

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

// fuzz checks that any file gives a sound listing or an error that names it, and
// the same one however it is cut into blocks.
func fuzz(f *testing.F, name string, seeds []example, goals ...input.Purpose) {
	for _, e := range seeds {
		f.Add([]byte(e.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, goal := range goals {
			m, err := read(input.Source{Name: name, Reader: bytes.NewReader(data)}, goal, input.BlockSize)
			if err != nil && !strings.HasPrefix(err.Error(), name+":") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			if errors.Is(err, fault.ErrMemory) || err == nil && (len(m.Dense) > 1<<16 || m.RowNames != nil && m.Rows+m.Cols > 1<<16) {
				continue // sound, but slow to show
			}
			whole, cut := outcome(t, name, data, goal, input.BlockSize), outcome(t, name, data, goal, tinyBlock)
			// A failure to read is met sooner in a large block, and memory comes and goes.
			metSooner := strings.Contains(whole, "damaged") || strings.Contains(whole, "truncated")
			if whole != cut && !metSooner && !strings.Contains(whole+cut, "out of memory") {
				t.Fatalf("in one block: %s\n     in many: %s", whole, cut)
			}
		}
	})
}

func FuzzMarket(f *testing.F) { fuzz(f, "m.mtx", marketExamples, input.AsMatrix) }

func FuzzTable(f *testing.F) { fuzz(f, "t.csv", tableExamples, input.AsMatrix) }

func FuzzMETIS(f *testing.F) { fuzz(f, "g.graph", metisExamples, input.AsGraph) }

func FuzzDIMACS(f *testing.F) { fuzz(f, "g.gr", dimacsExamples, input.AsGraph) }

func FuzzNumPy(f *testing.F) { fuzz(f, "a", numpyExamples, input.AsMatrix) }

func FuzzEdges(f *testing.F) {
	packed := []example{{text: gzipped("0 1\n")}, {text: path3Bzip2}, {text: "\xff\xfe0\x00 \x001\x00"}}
	fuzz(f, "g.txt", slices.Concat(edgeExamples, labelledExamples, packed), input.AsGraph, input.AsLabelled, input.AsBipartite, input.AsItIs)
}

var networkGoals = []input.Purpose{input.AsGraph, input.AsLabelled, input.AsBipartite}

func FuzzGraphML(f *testing.F) { fuzz(f, "g.graphml", graphMLExamples, networkGoals...) }

func FuzzGEXF(f *testing.F) { fuzz(f, "g.gexf", gexfExamples, networkGoals...) }

func FuzzGML(f *testing.F) { fuzz(f, "g.gml", gmlExamples, networkGoals...) }

func FuzzPajek(f *testing.F) { fuzz(f, "g.net", pajekExamples, networkGoals...) }

func FuzzJSON(f *testing.F) { fuzz(f, "g.json", jsonExamples, networkGoals...) }

package format

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

// fuzz checks that any file gives a sound listing or an error that names it, and
// the same one however it is cut into blocks.
func fuzz(f *testing.F, name string, seeds []example, goals ...purpose) {
	for _, e := range seeds {
		f.Add([]byte(e.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, goal := range goals {
			m, _, err := read(Source{Name: name, Reader: bytes.NewReader(data)}, min(goal, asGraph), blockSize)
			if err != nil && !strings.HasPrefix(err.Error(), name+":") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			if err == nil && (len(m.Dense) > 1<<16 || goal == asLabelled && m.Rows > 1<<16) {
				continue // sound, but slow to show
			}
			whole, cut := outcome(t, name, data, goal, blockSize), outcome(t, name, data, goal, tinyBlock)
			// A failure to read is met sooner in a large block.
			if whole != cut && !(strings.Contains(whole, "damaged") || strings.Contains(whole, "truncated")) {
				t.Fatalf("in one block: %s\n     in many: %s", whole, cut)
			}
		}
	})
}

func FuzzMarket(f *testing.F) { fuzz(f, "m.mtx", marketExamples, asMatrix) }
func FuzzTable(f *testing.F)  { fuzz(f, "t.csv", tableExamples, asMatrix) }
func FuzzMETIS(f *testing.F)  { fuzz(f, "g.graph", metisExamples, asGraph) }
func FuzzDIMACS(f *testing.F) { fuzz(f, "g.gr", dimacsExamples, asGraph) }
func FuzzNumPy(f *testing.F)  { fuzz(f, "a", numpyExamples, asMatrix) }

func FuzzEdges(f *testing.F) {
	packed := []example{{text: gzipped("0 1\n")}, {text: path3Bzip2}, {text: "\xff\xfe0\x00 \x001\x00"}}
	fuzz(f, "g.txt", slices.Concat(edgeExamples, labelledExamples, packed), asGraph, asLabelled)
}

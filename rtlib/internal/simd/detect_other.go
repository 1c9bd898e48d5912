//go:build !amd64 || purego

package simd

func detect() Level { return Portable }

var vectorZips [operatorCount]func(c, a, b []float64)

const noVectors = "simd: there is no vector unit"

func vectorChoose(c, condition, a, b []uint64)                             { panic(noVectors) }
func vectorPack(set, flags []uint64)                                       { panic(noVectors) }
func countInFours(set []uint64, total *int)                                { panic(noVectors) }
func vectorTakeLeast(least []uint64, offers, others []uint32, set *uint64) { panic(noVectors) }

func fetchIndices(entries []uint32, ptr []int, rows []uint32) { readFirsts(entries, ptr, rows) }
func fetchFloats([]float64)                                   {}

func fetchWords(entries []uint64, ptr []int, rows []uint32) { readFirsts(entries, ptr, rows) }

// readFirsts stands in for a prefetch, which Go lacks. Inlined, its reads would be dropped.
//
//go:noinline
func readFirsts[T uint32 | uint64](entries []T, ptr []int, rows []uint32) (ignored T) {
	if last := len(entries) - 1; last >= 0 {
		for _, i := range rows {
			ignored += entries[min(ptr[i], last)]
		}
	}
	return ignored
}

package simd

// FetchRows starts to bring the listed rows of a sparse matrix into the cache. Row i is
// from ptr[i] up to ptr[i+1], which must exist, in idx and in vals. vals may be nil.
func FetchRows(idx []uint32, vals []uint64, ptr []int, rows []uint32) {
	if fetchIndices(idx, ptr, rows); vals != nil {
		fetchWords(vals, ptr, rows)
	}
}

// Fetch starts to bring entries into the cache.
func Fetch(entries []float64) { fetchFloats(entries) }

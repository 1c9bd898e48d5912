package numpy

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// readSparse reads any of the layouts that scipy.sparse.save_npz writes.
func (a archive) readSparse() (*listing.Listing, error) {
	layout, err := readMember(a, "format", readLayoutName)
	if err != nil {
		return nil, err
	}
	shape, err := a.integers("shape")
	if err != nil {
		return nil, err
	}
	m := &listing.Listing{Repeats: algebra.Sum}
	switch len(shape) {
	case 1:
		m.Rows, m.Cols, err = matrixShape([]int64{int64(shape[0])})
	case 2:
		m.Rows, m.Cols, err = matrixShape([]int64{int64(shape[0]), int64(shape[1])})
	default:
		err = fmt.Errorf("the sparse array has %d dimensions, and a matrix has 2", len(shape))
	}
	if err != nil {
		return nil, err
	}
	if layout == "csr" && len(shape) == 2 && a.readInPlace(m) {
		return m, nil
	}
	data, err := readMember(a, "data", a.readData)
	if err != nil {
		return nil, err
	}
	if m.Float = data.float; data.boolean {
		m.Repeats = algebra.Greatest
	}
	b, n := listing.Batch{Values: data.words}, len(data.words)
	switch {
	case layout == "csr" && len(shape) == 1: // stored as one row
		b.Col, b.Row, err = a.readCompressed(n, 1, m.Rows)
	case layout == "csr":
		b.Row, b.Col, err = a.readCompressed(n, m.Rows, m.Cols)
	case layout == "csc":
		b.Col, b.Row, err = a.readCompressed(n, m.Cols, m.Rows)
	case layout == "coo":
		b.Row, b.Col, err = a.readCoordinates(n, m.Rows, m.Cols, len(shape))
	case layout == "bsr":
		b, err = a.readBlocks(data, m.Rows, m.Cols)
	case layout == "dia":
		b, err = a.readDiagonals(data, m.Rows, m.Cols)
	default:
		err = fmt.Errorf("the sparse layout %q is not supported; convert the matrix with tocsr()", layout)
	}
	if err != nil {
		return nil, err
	}
	// Cut into batches, so that they can be worked on in parallel like a text's.
	for lo := 0; lo < len(b.Row); lo += work.Grain {
		hi := min(lo+work.Grain, len(b.Row))
		m.Batches = append(m.Batches, listing.Batch{Row: b.Row[lo:hi:hi], Col: b.Col[lo:hi:hi], Values: b.Values[lo:hi:hi]})
	}
	return m, nil
}

// readLayoutName reads a short ASCII string, stored as bytes or as UTF-32.
func readLayoutName(arr *array) (string, error) {
	text, err := io.ReadAll(io.LimitReader(arr.r, 64))
	return strings.ReplaceAll(string(text), "\x00", ""), err
}

// A tensor is an array of up to three dimensions, in the order of its file.
type tensor struct {
	words                   []numeral.Word
	shape                   []int64
	float, boolean, fortran bool
}

func (a archive) readData(arr *array) (tensor, error) {
	t := tensor{shape: arr.shape, float: arr.class == 'f', boolean: arr.class == 'b', fortran: arr.fortran}
	if len(t.shape) == 3 {
		if slices.Max(t.shape) > listing.MaxDimension {
			return t, fmt.Errorf("a dimension is above the limit of %d", listing.MaxDimension)
		}
		arr.shape = []int64{t.shape[0], t.shape[1] * t.shape[2]}
	}
	var err error
	t.words, err = arr.readWords(a.team, -1)
	return t, err
}

func (t tensor) at(index ...int) numeral.Word {
	k := 0
	for d := range index {
		if t.fortran {
			d = len(index) - 1 - d
		}
		k = k*int(t.shape[d]) + index[d]
	}
	return t.words[k]
}

// addUnlessZero adds an entry of a layout that is padded with zeros.
func (t tensor) addUnlessZero(b *listing.Batch, row, col int, w numeral.Word) {
	if !listing.IsZero(w, t.float) {
		b.Row, b.Col, b.Values = append(b.Row, uint32(row)), append(b.Col, uint32(col)), append(b.Values, w)
	}
}

// readCoordinates reads the arrays row and col, or coords, which has one of them in each row.
func (a archive) readCoordinates(n, rows, cols, dimensions int) (row, col []uint32, err error) {
	if a.members["coords"] == nil {
		if row, err = a.indices("row", n, rows); err == nil {
			col, err = a.indices("col", n, cols)
		}
		return row, col, err
	}
	coords, err := readMember(a, "coords", func(arr *array) (*listing.Listing, error) { return arr.readDense(a.team, -1) })
	if err != nil {
		return nil, nil, err
	}
	if coords.Float || coords.Rows != dimensions {
		return nil, nil, errors.New("coords must have a row of integers for each dimension")
	}
	if row, err = narrow(coords.Dense[:coords.Cols], "coords", n, rows); err != nil || dimensions == 1 {
		return row, make([]uint32, len(row)), err
	}
	col, err = narrow(coords.Dense[coords.Cols:], "coords", n, cols)
	return row, col, err
}

// readBlocks reads compressed rows whose entries are the dense blocks in data.
func (a archive) readBlocks(data tensor, rows, cols int) (b listing.Batch, err error) {
	if len(data.shape) != 3 || min(data.shape[1], data.shape[2]) == 0 {
		return b, errors.New("data is not a list of blocks")
	}
	blocks, height, width := int(data.shape[0]), int(data.shape[1]), int(data.shape[2])
	if rows%height != 0 || cols%width != 0 {
		return b, fmt.Errorf("blocks of %dx%d do not fill a %dx%d matrix", height, width, rows, cols)
	}
	row, col, err := a.readCompressed(blocks, rows/height, cols/width)
	if err := cmp.Or(err, listing.Reserve(32*float64(len(data.words)))); err != nil {
		return b, err
	}
	for k := range blocks {
		for i := range height {
			for j := range width {
				data.addUnlessZero(&b, int(row[k])*height+i, int(col[k])*width+j, data.at(k, i, j))
			}
		}
	}
	return b, nil
}

// readDiagonals reads a row of data for each offset. An entry keeps its column,
// and those that would fall outside the matrix are padding.
func (a archive) readDiagonals(data tensor, rows, cols int) (b listing.Batch, err error) {
	offsets, err := a.integers("offsets")
	if err := cmp.Or(err, listing.Reserve(32*float64(len(data.words)))); err != nil {
		return b, err
	}
	if len(data.shape) != 2 || data.shape[0] != int64(len(offsets)) {
		return b, fmt.Errorf("data must have a row for each of %s", report.Count(len(offsets), "offset", "offsets"))
	}
	for k, offset := range offsets {
		for j := range min(cols, int(data.shape[1])) {
			if i := uint64(j) - offset; i < uint64(rows) {
				data.addUnlessZero(&b, int(i), j, data.at(k, j))
			}
		}
	}
	return b, nil
}

// indices reads an array of n indices below size.
func (a archive) indices(name string, n, size int) ([]uint32, error) {
	words, err := a.integers(name)
	if err != nil {
		return nil, err
	}
	return narrow(words, name, n, size)
}

func narrow(words []numeral.Word, name string, n, size int) ([]uint32, error) {
	if len(words) != n {
		return nil, fmt.Errorf("data has %s, but %s has %d", report.Count(n, "entry", "entries"), name, len(words))
	}
	if err := listing.Reserve(4 * float64(n)); err != nil {
		return nil, err
	}
	indices := make([]uint32, n)
	for k, w := range words {
		if w >= numeral.Word(size) {
			return nil, fmt.Errorf("the index %d in %s is out of range: the shape declares %d", int64(w), name, size)
		}
		indices[k] = uint32(w)
	}
	return indices, nil
}

// readCompressed returns the positions of n entries stored by rows, or with the
// roles exchanged, by columns.
func (a archive) readCompressed(n, rows, cols int) (row, col []uint32, err error) {
	if col, err = a.indices("indices", n, cols); err != nil {
		return nil, nil, err
	}
	offsets, err := a.integers("indptr")
	if err != nil {
		return nil, nil, err
	}
	if len(offsets)-1 != rows {
		return nil, nil, fmt.Errorf("the shape calls for %d entries in indptr, but it has %d", int64(rows)+1, len(offsets))
	}
	if err := listing.Reserve(4 * float64(n)); err != nil {
		return nil, nil, err
	}
	disorder := fmt.Errorf("indptr does not rise from 0 to the number of entries, %d", n)
	if offsets[0] != 0 || offsets[rows] != numeral.Word(n) {
		return nil, nil, disorder
	}
	row = make([]uint32, n)
	for i := range rows {
		if offsets[i] > offsets[i+1] || offsets[i+1] > numeral.Word(n) {
			return nil, nil, disorder
		}
		for k := offsets[i]; k < offsets[i+1]; k++ {
			row[k] = uint32(i)
		}
	}
	return row, col, nil
}

package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An archive is a .npz file: a zip of .npy files.
type archive struct {
	members map[string]*zip.File // by name, without .npy
	team    *work.Team
}

// readNPZ reads what scipy.sparse.save_npz writes, or numpy.savez of one array.
func readNPZ(in *input) (*Listing, error) {
	z, err := openZip(in)
	if err != nil {
		return nil, err
	}
	a := archive{map[string]*zip.File{}, in.team}
	only := ""
	for _, f := range z.File {
		if name, ok := strings.CutSuffix(f.Name, ".npy"); ok {
			a.members[name], only = f, name
		} else if f.Name == "[Content_Types].xml" || f.Name == "mimetype" {
			return nil, errors.New("this is a spreadsheet or an office document; save it as CSV")
		}
	}
	switch {
	case len(a.members) == 0:
		return nil, errors.New("this is a zip archive without NumPy arrays; unpack it first")
	case len(a.members) == 1:
		return readMember(a, only, func(arr *array) (*Listing, error) { return arr.readDense(a.team, -1) })
	case a.members["format"] == nil:
		return nil, fmt.Errorf("the archive has %d arrays and is not a SciPy sparse matrix; save the one you want as .npy", len(a.members))
	}
	return a.readSparse()
}

// openZip reads a plain file in place, and anything else into memory, since a
// zip's directory is at its end.
func openZip(in *input) (*zip.Reader, error) {
	var r io.ReaderAt = &meterAt{r: in.file, total: in.size, report: in.src.Progress}
	size := in.size
	if size < 0 {
		var buf bytes.Buffer
		for err := error(nil); err != io.EOF; {
			in.team.Poll()
			if buf.Available() < 2*blockSize {
				if err := reserve(2 * float64(buf.Cap())); err != nil {
					return nil, err
				}
			}
			if _, err = io.CopyN(&buf, in, blockSize); err != nil && err != io.EOF {
				return nil, err
			}
		}
		r, size = bytes.NewReader(buf.Bytes()), int64(buf.Len())
	}
	z, err := zip.NewReader(r, size)
	if err != nil {
		return nil, fmt.Errorf("the zip archive is truncated or damaged (%w)", err)
	}
	return z, nil
}

// A meterAt reports how much of a file has been read in place.
type meterAt struct {
	r           io.ReaderAt
	done, total int64
	report      func(done, total int64)
}

func (m *meterAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := m.r.ReadAt(p, offset)
	if m.done += int64(n); m.report != nil {
		m.report(min(m.done, m.total), m.total)
	}
	return n, err
}

func readMember[T any](a archive, name string, read func(*array) (T, error)) (result T, err error) {
	f := a.members[name]
	if f == nil {
		return result, fmt.Errorf("the sparse matrix has no %s array", name)
	}
	r, err := f.Open()
	if err != nil {
		return result, damaged("zip", err)
	}
	defer r.Close()
	arr, err := openArray(&unpacker{r: r, method: "zip"})
	if err == nil {
		result, err = read(arr)
	}
	if err != nil {
		err = fmt.Errorf("in %s: %w", quote([]byte(f.Name)), err)
	}
	return result, err
}

func (a archive) integers(name string) ([]Word, error) {
	return readMember(a, name, func(arr *array) ([]Word, error) {
		if arr.class != 'i' && arr.class != 'u' {
			return nil, fmt.Errorf("expected integers, found the element type %s", quote([]byte(arr.descr)))
		}
		return arr.readWords(a.team, -1)
	})
}

// readLayoutName reads a short ASCII string, stored as bytes or as UTF-32.
func readLayoutName(arr *array) (string, error) {
	text, err := io.ReadAll(io.LimitReader(arr.r, 64))
	return strings.ReplaceAll(string(text), "\x00", ""), err
}

func (a archive) readSparse() (*Listing, error) {
	layout, err := readMember(a, "format", readLayoutName)
	if err != nil {
		return nil, err
	}
	if layout != "csr" && layout != "csc" && layout != "coo" {
		return nil, fmt.Errorf("the sparse layout %q is not supported; convert the matrix with tocsr()", layout)
	}
	shape, err := a.integers("shape")
	if err != nil {
		return nil, err
	}
	if len(shape) != 2 {
		return nil, fmt.Errorf("the sparse array has %s, and a matrix has 2", count(len(shape), "dimension", "dimensions"))
	}
	m := new(Listing)
	if m.Rows, m.Cols, err = matrixShape([]int64{int64(shape[0]), int64(shape[1])}); err != nil {
		return nil, err
	}
	var b Batch
	b.Values, err = readMember(a, "data", func(arr *array) ([]Word, error) {
		m.Float = arr.class == 'f'
		return arr.readWords(a.team, -1)
	})
	if err != nil {
		return nil, err
	}
	switch n := len(b.Values); layout {
	case "csr":
		b.Row, b.Col, err = a.readCompressed(n, m.Rows, m.Cols)
	case "csc":
		b.Col, b.Row, err = a.readCompressed(n, m.Cols, m.Rows)
	case "coo":
		if b.Row, err = a.indices("row", n, m.Rows); err == nil {
			b.Col, err = a.indices("col", n, m.Cols)
		}
	}
	if err != nil {
		return nil, err
	}
	// Cut into batches, so that they can be worked on in parallel like a text's.
	for lo := 0; lo < len(b.Row); lo += work.Grain {
		hi := min(lo+work.Grain, len(b.Row))
		m.Batches = append(m.Batches, Batch{b.Row[lo:hi:hi], b.Col[lo:hi:hi], b.Values[lo:hi:hi]})
	}
	return m, nil
}

// indices reads an array of n indices below size.
func (a archive) indices(name string, n, size int) ([]uint32, error) {
	words, err := a.integers(name)
	if err != nil {
		return nil, err
	}
	if len(words) != n {
		return nil, fmt.Errorf("data has %s, but %s has %d", count(n, "entry", "entries"), name, len(words))
	}
	if err := reserve(4 * float64(n)); err != nil {
		return nil, err
	}
	indices := make([]uint32, n)
	for k, w := range words {
		if w >= Word(size) {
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
	if err := reserve(4 * float64(n)); err != nil {
		return nil, nil, err
	}
	disorder := fmt.Errorf("indptr does not rise from 0 to the number of entries, %d", n)
	if offsets[0] != 0 || offsets[rows] != Word(n) {
		return nil, nil, disorder
	}
	row = make([]uint32, n)
	for i := range rows {
		if offsets[i] > offsets[i+1] || offsets[i+1] > Word(n) {
			return nil, nil, disorder
		}
		for k := offsets[i]; k < offsets[i+1]; k++ {
			row[k] = uint32(i)
		}
	}
	return row, col, nil
}

package numpy

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// An outArray is a NumPy array to be written.
type outArray struct {
	name     string
	descr    string
	size     int // of an element, in bytes
	shape    string
	elements iter.Seq[numeral.Word]
}

func (a outArray) write(w *bufio.Writer) error {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", a.descr, a.shape)
	// The elements start at a multiple of 64 bytes, after 10 bytes and the header.
	header += strings.Repeat(" ", 63-(10+len(header))%64) + "\n"
	w.Write(binary.LittleEndian.AppendUint16([]byte(mark.NPY+"\x01\x00"), uint16(len(header))))
	w.WriteString(header)
	var buf [8]byte
	for element := range a.elements {
		binary.LittleEndian.PutUint64(buf[:], element)
		if _, err := w.Write(buf[:a.size]); err != nil {
			return err
		}
	}
	return w.Flush()
}

func valueType(m listing.Matrix) string {
	if m.IsFloat() {
		return "<f8"
	}
	return "<i8"
}

// WriteNPY writes every entry of m.
func WriteNPY(w *bufio.Writer, m listing.Graph) error {
	rows, cols := m.Size()
	return outArray{descr: valueType(m), size: 8, shape: fmt.Sprintf("(%d, %d)", rows, cols), elements: listing.EveryEntry(m)}.write(w)
}

// WriteNPZ writes m for scipy.sparse.load_npz.
func WriteNPZ(w *bufio.Writer, m listing.Graph) error {
	z := zip.NewWriter(w)
	var compressor *flate.Writer
	z.RegisterCompressor(zip.Deflate, func(w io.Writer) (_ io.WriteCloser, err error) {
		if compressor == nil {
			compressor, err = flate.NewWriter(w, flate.BestSpeed)
		} else {
			compressor.Reset(w)
		}
		return compressor, err
	})
	for _, a := range sparseArrays(m) {
		header := &zip.FileHeader{Name: a.name + ".npy", Method: zip.Deflate}
		if m.Uncompressed {
			header.Method = zip.Store
		}
		member, err := z.CreateHeader(header)
		if err != nil {
			return err
		}
		if err := a.write(bufio.NewWriterSize(member, 64<<10)); err != nil {
			return err
		}
	}
	return z.Close()
}

// sparseArrays lays m out as SciPy does: in compressed rows, unless their offsets
// would dwarf the entries.
func sparseArrays(m listing.Matrix) []outArray {
	rows, cols := m.Size()
	n := m.CountListed()
	vector := func(length int64) string { return fmt.Sprintf("(%d,)", length) }
	indices := func(name string, length int64, elements iter.Seq[numeral.Word]) outArray {
		if n > math.MaxInt32 {
			return outArray{name, "<i8", 8, vector(length), elements}
		}
		return outArray{name, "<i4", 4, vector(length), elements}
	}
	each := func(part func(listing.Entry) numeral.Word) iter.Seq[numeral.Word] {
		return func(yield func(numeral.Word) bool) {
			for e := range m.Listed() {
				if !yield(part(e)) {
					return
				}
			}
		}
	}
	columns := each(func(e listing.Entry) numeral.Word { return numeral.Word(e.Col) })
	layout := []numeral.Word{'c', 's', 'r'}
	major, minor := indices("indptr", int64(rows)+1, rowOffsets(m)), indices("indices", n, columns)
	if int64(rows) > n+1<<20 {
		layout = []numeral.Word{'c', 'o', 'o'}
		major, minor = indices("row", n, each(func(e listing.Entry) numeral.Word { return numeral.Word(e.Row) })), indices("col", n, columns)
	}
	return []outArray{
		{"format", "|S3", 1, "()", slices.Values(layout)},
		{"shape", "<i8", 8, vector(2), slices.Values([]numeral.Word{numeral.Word(rows), numeral.Word(cols)})},
		major,
		minor,
		{"data", valueType(m), 8, vector(n), each(func(e listing.Entry) numeral.Word { return e.Value })},
	}
}

// rowOffsets yields how many non-zeros come before each row, and then their total.
func rowOffsets(m listing.Matrix) iter.Seq[numeral.Word] {
	return func(yield func(numeral.Word) bool) {
		var next int64
		var before numeral.Word
		through := func(row int) bool {
			for ; next <= int64(row); next++ {
				if !yield(before) {
					return false
				}
			}
			return true
		}
		for e := range m.Listed() {
			if !through(e.Row) {
				return
			}
			before++
		}
		rows, _ := m.Size()
		through(rows)
	}
}

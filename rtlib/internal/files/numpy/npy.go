// Package numpy reads and writes NumPy's .npy arrays and SciPy's .npz sparse matrices.
package numpy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An array is a NumPy array whose header has been read.
type array struct {
	r       io.Reader
	descr   string // such as <f8
	class   byte   // its letter
	size    int    // its number
	order   binary.ByteOrder
	fortran bool
	shape   []int64
}

// ReadNPY reads an array of up to two dimensions.
func ReadNPY(t *input.Text) (*listing.Listing, error) {
	in := t.In
	if !bytes.HasPrefix(t.Start(), []byte(mark.NPY)) {
		return nil, errors.New("this does not begin as a NumPy .npy file does")
	}
	a, err := openArray(in)
	if err != nil {
		return nil, err
	}
	return a.readDense(in.Team, in.Size)
}

func openArray(r io.Reader) (*array, error) {
	var start [12]byte
	if _, err := io.ReadFull(r, start[:10]); err != nil {
		return nil, inHeader(err)
	}
	switch version := start[6]; {
	case string(start[:6]) != mark.NPY:
		return nil, errors.New("this is not a NumPy array")
	case version == 2 || version == 3:
		if _, err := io.ReadFull(r, start[10:]); err != nil {
			return nil, inHeader(err)
		}
	case version != 1:
		return nil, fmt.Errorf("version %d of the .npy format is not known", version)
	}
	length := binary.LittleEndian.Uint32(start[8:])
	if length > 1<<16 {
		return nil, fmt.Errorf("the header claims %d bytes, too many for an array of numbers", length)
	}
	header := make([]byte, length)
	if _, err := io.ReadFull(r, header); err != nil {
		return nil, inHeader(err)
	}
	a := &array{r: r}
	return a, a.parseHeader(string(header))
}

func endsEarly(err error) bool { return err == io.EOF || err == io.ErrUnexpectedEOF }

func inHeader(err error) error {
	if endsEarly(err) {
		return errors.New("the array is truncated within its header")
	}
	return err
}

// parseHeader reads a Python dictionary such as
// {'descr': '<f8', 'fortran_order': False, 'shape': (3, 4), }.
func (a *array) parseHeader(header string) error {
	malformed := fmt.Errorf("the array's header is malformed: %s", report.Quote([]byte(header)))
	header = strings.NewReplacer(`"`, "'", " ", "").Replace(header)
	between := func(open, close string) (string, bool) {
		_, rest, opened := strings.Cut(header, open)
		text, _, closed := strings.Cut(rest, close)
		return text, opened && closed
	}
	if strings.Contains(header, "'descr':[") {
		return errors.New("the array has named fields; save a plain array of numbers")
	}
	descr, hasDescr := between("'descr':'", "'")
	shape, hasShape := between("'shape':(", ")")
	a.fortran = strings.Contains(header, "'fortran_order':True")
	if !hasDescr || !hasShape || !a.fortran && !strings.Contains(header, "'fortran_order':False") {
		return malformed
	}
	a.descr, a.order = descr, binary.LittleEndian
	if strings.HasPrefix(descr, ">") {
		a.order = binary.BigEndian
	}
	if descr = strings.TrimLeft(descr, "<>|="); descr == "" {
		return malformed
	}
	a.class = descr[0]
	a.size, _ = strconv.Atoi(descr[1:])
	for _, field := range strings.FieldsFunc(shape, func(c rune) bool { return c == ',' }) {
		n, err := strconv.ParseInt(strings.TrimSuffix(field, "L"), 10, 64) // Python 2 wrote 3L
		if err != nil || n < 0 {
			return malformed
		}
		a.shape = append(a.shape, n)
	}
	return nil
}

// matrixShape returns the shape as a matrix has it. A vector is a column.
func matrixShape(shape []int64) (rows, cols int, err error) {
	if len(shape) > 2 {
		return 0, 0, fmt.Errorf("the array has %d dimensions, and a matrix has 2", len(shape))
	}
	size := [2]int64{1, 1}
	copy(size[:], shape)
	if min(size[0], size[1]) < 0 || max(size[0], size[1]) > listing.MaxDimension {
		return 0, 0, fmt.Errorf("the shape is %dx%d, and a dimension must be from 0 to %d", size[0], size[1], listing.MaxDimension)
	}
	return int(size[0]), int(size[1]), nil
}

func (a *array) readDense(team *work.Team, fileSize int64) (*listing.Listing, error) {
	rows, cols, err := matrixShape(a.shape)
	if err != nil {
		return nil, err
	}
	words, err := a.readWords(team, fileSize)
	if err != nil {
		return nil, err
	}
	if !a.fortran || min(rows, cols) <= 1 {
		return &listing.Listing{Rows: rows, Cols: cols, Float: a.class == 'f', IsDense: true, Dense: words}, nil
	}
	m, err := listing.NewDense(rows, cols, a.class == 'f')
	if err != nil {
		return nil, err
	}
	// A band of rows at a time keeps both sides of the transposition in cache.
	team.Ranges(rows, 64, func(_, lo, hi int) {
		for col := range cols {
			for row := lo; row < hi; row++ {
				m.Dense[row*cols+col] = words[col*rows+row]
			}
		}
	})
	return m, nil
}

// readWords reads all the elements. Its result grows as they arrive, beyond
// what a file of the given size, or -1, is sure to hold.
func (a *array) readWords(team *work.Team, fileSize int64) ([]numeral.Word, error) {
	convert, err := a.converter()
	if err != nil {
		return nil, err
	}
	rows, cols, err := matrixShape(a.shape)
	if err != nil {
		return nil, err
	}
	const chunk = 1 << 15
	total := int64(rows) * int64(cols)
	buf := make([]byte, min(total, chunk)*int64(a.size)+1)
	var words []numeral.Word
	for done := int64(0); done < total; done = int64(len(words)) {
		team.Poll()
		n, err := io.ReadFull(a.r, buf[:min(total-done, chunk)*int64(a.size)])
		if endsEarly(err) {
			return nil, fmt.Errorf("the array is truncated: its header declares %s, but it has %d", report.Count(total, "entry", "entries"), done+int64(n/a.size))
		} else if err != nil {
			return nil, err
		}
		if len(words)+n/a.size > cap(words) {
			room := min(total, max(chunk, 4*done, fileSize/int64(a.size)))
			if err := memory.Check(rows, cols, 8*float64(room)); err != nil {
				return nil, err
			}
			words = append(make([]numeral.Word, 0, room), words...)
		}
		for i := 0; i < n; i += a.size {
			words = append(words, convert(buf[i:]))
		}
	}
	// Reading on to the end also makes an archive verify its checksum.
	if extra, err := io.ReadFull(a.r, buf[:1]); extra > 0 {
		return nil, fmt.Errorf("the array's header declares %s, but more data follows", report.Count(total, "entry", "entries"))
	} else if err != io.EOF {
		return nil, err
	}
	if a.class == 'u' {
		if i := slices.IndexFunc(words, func(w numeral.Word) bool { return w > math.MaxInt64 }); i >= 0 {
			return nil, fmt.Errorf("the unsigned integer %d does not fit in a signed 64-bit one; save the array as floats", words[i])
		}
	}
	return words, nil
}

// converter returns the function that reads one element.
func (a *array) converter() (func([]byte) numeral.Word, error) {
	order := a.order
	switch string(a.class) + strconv.Itoa(a.size) {
	case "b1":
		return func(b []byte) numeral.Word { return numeral.Word(min(b[0], 1)) }, nil
	case "u1":
		return func(b []byte) numeral.Word { return numeral.Word(b[0]) }, nil
	case "u2":
		return func(b []byte) numeral.Word { return numeral.Word(order.Uint16(b)) }, nil
	case "u4":
		return func(b []byte) numeral.Word { return numeral.Word(order.Uint32(b)) }, nil
	case "i1":
		return func(b []byte) numeral.Word { return numeral.Word(int8(b[0])) }, nil
	case "i2":
		return func(b []byte) numeral.Word { return numeral.Word(int16(order.Uint16(b))) }, nil
	case "i4":
		return func(b []byte) numeral.Word { return numeral.Word(int32(order.Uint32(b))) }, nil
	case "i8", "u8", "f8":
		return order.Uint64, nil
	case "f2":
		return func(b []byte) numeral.Word { return math.Float64bits(fromHalf(order.Uint16(b))) }, nil
	case "f4":
		return func(b []byte) numeral.Word { return math.Float64bits(float64(math.Float32frombits(order.Uint32(b)))) }, nil
	}
	switch a.class {
	case 'c':
		return nil, errors.New("the values are complex, and a matrix holds only real numbers")
	case 'O':
		return nil, errors.New("the array holds pickled Python objects; save numbers, or a sparse matrix with scipy.sparse.save_npz")
	}
	return nil, fmt.Errorf("the element type %s is not supported; convert the array to int64 or float64", report.Quote([]byte(a.descr)))
}

// fromHalf widens a 16-bit float.
func fromHalf(h uint16) float64 {
	exponent, fraction := int(h>>10&31), float64(h&1023)
	var x float64
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent < 31:
		x = math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		x = math.Inf(1)
	default:
		return math.NaN()
	}
	if h>>15 == 1 {
		return -x
	}
	return x
}

package numpy

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// This file is the fast path for a .npz: compressed rows, in a plain file whose
// members are not deflated. All threads read pieces of it straight into the
// arrays of the result, and check them while they are in the cache. The path
// only ever accepts. Whatever is unusual or wrong, it leaves to the general one.

// A stored is a little-endian vector that lies in the file as it is.
type stored struct {
	*array
	archive archive
	offset  int64 // of the member
	header  int64 // the bytes before its elements
	length  int
	crc     uint32
}

// pieceSize is how many bytes are read at a time.
const pieceSize = 256 << 10

// stored returns the member with that name if it has one of those types, or else nil.
func (a archive) stored(name string, types ...string) *stored {
	f := a.members[name]
	if f == nil || f.Method != zip.Store || f.UncompressedSize64 > uint64(a.in.Size) {
		return nil
	}
	offset, err := f.DataOffset()
	if err != nil {
		return nil
	}
	size := int64(f.UncompressedSize64)
	section := io.NewSectionReader(a.in.File, offset, size)
	arr, err := openArray(section)
	if err != nil || len(arr.shape) != 1 || !slices.Contains(types, arr.descr) {
		return nil
	}
	header, _ := section.Seek(0, io.SeekCurrent)
	if length := arr.shape[0]; length > size || length > math.MaxInt || header+length*int64(arr.size) != size {
		return nil
	}
	return &stored{arr, a, offset, header, int(arr.shape[0]), f.CRC32}
}

// each passes the pieces of s to use, on all threads, and reports whether use
// accepted them all and the checksum is right. A piece is read into what place
// returns for the elements from lo to hi, or else into scratch memory.
func (s *stored) each(place func(lo, hi int) []byte, use func(lo int, piece []byte) bool) bool {
	in, step := s.archive.in, pieceSize/s.size
	sums, scratch := make([]uint32, (s.length+step-1)/step), make([][]byte, in.Team.Size())
	var failed atomic.Bool
	in.Team.Ranges(s.length, step, func(worker, lo, hi int) {
		if failed.Load() {
			return
		}
		var piece []byte
		if place != nil {
			piece = place(lo, hi)
		} else {
			scratch[worker] = slices.Grow(scratch[worker][:0], pieceSize)
			piece = scratch[worker][:(hi-lo)*s.size]
		}
		_, err := in.File.ReadAt(piece, s.offset+s.header+int64(lo)*int64(s.size))
		if sums[lo/step] = crc32.ChecksumIEEE(piece); err != nil || !use(lo, piece) {
			failed.Store(true)
		}
	})
	header := make([]byte, s.header)
	if _, err := in.File.ReadAt(header, s.offset); err != nil || failed.Load() {
		return false
	}
	crc, whole := crc32.ChecksumIEEE(header), shiftBy(pieceSize)
	for k, sum := range sums {
		if k == len(sums)-1 {
			whole = shiftBy((s.length - k*step) * s.size)
		}
		crc = multiply(crc, whole) ^ sum
	}
	return crc == s.crc
}

// A checksum is a polynomial over two elements, with x^0 in its top bit. That of
// two pieces is the first's, shifted by the second's length, plus the second's.

// multiply returns the product of two such polynomials, modulo that of CRC-32.
func multiply(a, b uint32) (product uint32) {
	for ; a != 0; a <<= 1 {
		product ^= b & -(a >> 31)
		b = b>>1 ^ crc32.IEEE&-(b&1)
	}
	return product
}

// shiftBy returns x to the power of the bits in that many bytes.
func shiftBy(bytes int) uint32 {
	power, square := uint32(1<<31), uint32(1<<(31-8))
	for ; bytes > 0; bytes, square = bytes>>1, multiply(square, square) {
		if bytes&1 == 1 {
			power = multiply(power, square)
		}
	}
	return power
}

// viewAs returns the memory of an array as elements of another type.
func viewAs[To, From uint8 | uint32 | uint64](array []From) []To {
	length := len(array) * int(unsafe.Sizeof(From(0))) / int(unsafe.Sizeof(To(0)))
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(array))), length)
}

// integer returns element k of a piece of s, which is huge if it is negative.
func (s *stored) integer(piece []byte, k int) uint64 {
	if s.size == 4 {
		return uint64(int32(binary.LittleEndian.Uint32(piece[4*k:])))
	}
	return binary.LittleEndian.Uint64(piece[8*k:])
}

// readInPlace fills in m, whose shape is known, and reports whether it could.
func (a archive) readInPlace(m *listing.Listing) bool {
	if littleEndian := binary.NativeEndian.Uint16([]byte{1, 0}) == 1; !littleEndian || a.in.Size < 0 {
		return false
	}
	offsets, indices := a.stored("indptr", "<i4", "<i8"), a.stored("indices", "<i4", "<i8")
	data := a.stored("data", "<i8", "<f8", "<i4", "<f4", "|b1", "|i1", "|u1")
	if offsets == nil || indices == nil || data == nil {
		return false
	}
	if offsets.length-1 != m.Rows || indices.length != data.length || data.length == 0 {
		return false
	}
	c, request := new(listing.Compressed), memory.Request{Budget: a.team.Budget(), Rows: m.Rows, Cols: m.Cols, Uncleared: true}
	if !offsets.readOffsets(c, request, data.length) || !indices.readIndices(c, request) || !data.readValues(c, request) {
		return false
	}
	m.Compressed, m.Float = c, data.class == 'f'
	return true
}

// readOffsets reads offsets that rise from 0 to entries.
func (s *stored) readOffsets(c *listing.Compressed, r memory.Request, entries int) bool {
	ptr, err := memory.Make[int](r, int64(s.length))
	read := err == nil && s.each(nil, func(lo int, piece []byte) bool {
		for k := range len(piece) / s.size {
			offset := s.integer(piece, k)
			if ptr[lo+k] = int(offset); offset > uint64(entries) {
				return false
			}
		}
		return true
	})
	c.Ptr = ptr
	return read && ptr[0] == 0 && ptr[len(ptr)-1] == entries && s.archive.all(len(ptr)-1, func(lo, hi int) bool { return slices.IsSorted(ptr[lo : hi+1]) })
}

// all reports whether every range of 0..n passes a test.
func (a archive) all(n int, test func(lo, hi int) bool) bool {
	var failed atomic.Bool
	a.team.Ranges(n, work.Grain, func(_, lo, hi int) {
		if !test(lo, hi) {
			failed.Store(true)
		}
	})
	return !failed.Load()
}

// readIndices reads columns that are in range and rise within each row.
func (s *stored) readIndices(c *listing.Compressed, r memory.Request) bool {
	idx, err := memory.Make[uint32](r, int64(s.length))
	if c.Idx = idx; err != nil {
		return false
	}
	var place func(lo, hi int) []byte
	if s.size == 4 {
		place = func(lo, hi int) []byte { return viewAs[byte](idx[lo:hi]) }
	}
	read := s.each(place, func(lo int, piece []byte) bool {
		hi := lo + len(piece)/s.size
		for k := 0; place == nil && k < hi-lo; k++ {
			idx[lo+k] = uint32(min(s.integer(piece, k), math.MaxUint32))
		}
		return risesWithinRows(c, lo, hi, r.Cols)
	})
	// The pairs that straddle two pieces could not be looked at then.
	for lo, step := 0, pieceSize/s.size; read && lo+step < s.length; lo += step {
		read = risesWithinRows(c, lo+step-1, lo+step+1, r.Cols)
	}
	return read
}

// risesWithinRows checks the entries from lo to hi. It counts the places where
// the columns do not rise, without a branch, and then takes off those where a row starts.
func risesWithinRows(c *listing.Compressed, lo, hi, cols int) bool {
	idx := c.Idx[lo:hi]
	falls, before, largest := uint64(0), uint64(idx[0]), idx[0]
	for _, j := range idx[1:] {
		falls, before, largest = falls+(uint64(j)-before-1)>>63, uint64(j), max(largest, j)
	}
	row, _ := slices.BinarySearch(c.Ptr, lo+1)
	for ; c.Ptr[row] < hi; row++ {
		if start := c.Ptr[row]; start != c.Ptr[row-1] {
			falls -= (uint64(c.Idx[start]) - uint64(c.Idx[start-1]) - 1) >> 63
		}
	}
	return falls == 0 && int64(largest) < int64(cols)
}

// readValues reads values that are not 0. If all are equal, as in a graph without
// weights, it keeps just one; unequal ones mostly show in the first piece.
func (s *stored) readValues(c *listing.Compressed, r memory.Request) bool {
	convert, err := s.converter()
	first := make([]byte, s.size)
	if _, errFirst := s.archive.in.File.ReadAt(first, s.offset+s.header); err != nil || errFirst != nil {
		return false
	}
	float := s.class == 'f'
	allEqual := func(_ int, piece []byte) bool {
		return bytes.HasPrefix(piece, first) && bytes.Equal(piece[s.size:], piece[:len(piece)-s.size])
	}
	if c.Iso = convert(first); s.each(nil, allEqual) {
		return !listing.IsZero(c.Iso, float)
	}
	if c.Values, err = memory.Make[numeral.Word](r, int64(s.length)); err != nil {
		return false
	}
	var place func(lo, hi int) []byte
	if s.size == 8 {
		place = func(lo, hi int) []byte { return viewAs[byte](c.Values[lo:hi]) }
	}
	return s.each(place, func(lo int, piece []byte) bool {
		values := c.Values[lo : lo+len(piece)/s.size]
		for k := 0; place == nil && k < len(values); k++ {
			values[k] = convert(piece[k*s.size:])
		}
		return !slices.ContainsFunc(values, func(w numeral.Word) bool { return listing.IsZero(w, float) })
	})
}

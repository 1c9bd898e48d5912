package formats

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
)

func npyFile(descr, order, shape, data string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s}\n", descr, order, shape)
	return string(binary.LittleEndian.AppendUint16([]byte(mark.NPY+"\x01\x00"), uint16(len(header)))) + header + data
}

func byteVector(data string) string {
	return npyFile("|i1", "False", fmt.Sprintf("(%d,)", len(data)), data)
}

// npzFile returns [0, 7; 8, 0] in compressed rows, with some arrays changed.
func npzFile(changes map[string]string) string {
	members := map[string]string{
		"format": npyFile("|S3", "False", "()", "csr"), "shape": byteVector("\x02\x02"),
		"indptr": byteVector("\x00\x01\x02"), "indices": byteVector("\x01\x00"), "data": byteVector("\x07\x08"),
	}
	maps.Copy(members, changes)
	var buf bytes.Buffer
	z := zip.NewWriter(&buf)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		if members[name] != "" {
			w, _ := z.CreateHeader(&zip.FileHeader{Name: name + ".npy"})
			w.Write([]byte(members[name]))
		}
	}
	z.Close()
	return buf.String()
}

func layoutName(name string) string { return npyFile("|S3", "False", "()", name) }

var numpyExamples = []example{
	{"by rows", npyFile("|i1", "False", "(2, 3)", "\x01\x02\x03\x04\x05\xff"), "1 2 3; 4 5 -1"},
	{"by columns", npyFile("|u1", "True", "(2, 3)", "\x01\x02\x03\x04\x05\xff"), "1 3 5; 2 4 255"},
	{"big-endian vector", npyFile(">i2", "False", "(2,)", "\x01\x00\xff\xfe"), "256; -2"},
	{"half-precision scalar", npyFile("<f2", "False", "()", "\x00\xbe"), "-1.5"},
	{"compressed", gzipped(byteVector("\x05")), "5"},
	{"csr", npzFile(nil), "0 7; 8 0"},
	{"csc", npzFile(map[string]string{"format": layoutName("csc")}), "0 8; 7 0"},
	{"coo", npzFile(map[string]string{"format": layoutName("coo"), "row": byteVector("\x01\x01"), "col": byteVector("\x00\x00")}), "0 0; 15 0"},
	{"coo with coords", npzFile(map[string]string{"format": layoutName("coo"), "coords": npyFile("|i1", "False", "(2, 2)", "\x00\x01\x01\x01")}), "0 7; 0 8"},
	{"dia", npzFile(map[string]string{"format": layoutName("dia"), "offsets": byteVector("\x01"), "data": npyFile("|i1", "False", "(1, 2)", "\x09\x07")}), "0 7; 0 0"},

	{"truncated", npyFile("<i2", "False", "(3,)", "\x01\x00\x02"), "a: the array is truncated: its header declares 3 entries, but it has 1"},
	{"untrusted shape", npyFile("<f8", "False", "(2000000000, 2000000000)", ""), "a: the array is truncated"},
	{"too long", npyFile("|i1", "False", "(1,)", "ab"), "a: the array's header declares 1 entry, but more data follows"},
	{"complex", npyFile("<c16", "False", "(0,)", ""), "a: the values are complex"},
	{"pickled", npyFile("|O", "False", "()", ""), "a: the array holds pickled"},
	{"three dimensions", npyFile("|i1", "False", "(1, 1, 1)", "a"), "a: the array has 3 dimensions"},
	{"unsigned overflow", npyFile(">u8", "False", "()", "\x80\x00\x00\x00\x00\x00\x00\x00"), "a: the unsigned integer 9223372036854775808"},
	{"truncated zip", npzFile(nil)[:300], "a: the zip archive is truncated"},
	{"index out of range", npzFile(map[string]string{"indices": byteVector("\x02\x00")}), "a: the index 2 in indices is out of range"},
	{"negative index", npzFile(map[string]string{"indices": byteVector("\xff\x00")}), "a: the index -1 in indices"},
	{"falling offsets", npzFile(map[string]string{"indptr": byteVector("\x00\x03\x02")}), "a: indptr does not rise"},
	{"lengths differ", npzFile(map[string]string{"data": byteVector("\x01")}), "a: data has 1 entry, but indices has 2"},
	{"member missing", npzFile(map[string]string{"indptr": ""}), "a: the sparse matrix has no indptr array"},
	{"other layout", npzFile(map[string]string{"format": layoutName("lil")}), `a: the sparse layout "lil"`},
	{"several arrays", npzFile(map[string]string{"format": ""}), "a: the archive has 4 arrays"},
}

func TestNumPy(t *testing.T) { testExamples(t, "a", input.AsMatrix, numpyExamples) }

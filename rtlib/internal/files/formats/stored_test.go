package formats

import (
	"encoding/binary"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

// readStored reads an archive from a file, in place, and reports whether the fast path took it.
func readStored(t *testing.T, archive string) (result string, fast bool) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "a")
	if err := os.WriteFile(path, []byte(archive), 0o666); err != nil {
		t.Fatal(err)
	}
	m, err := readMatrix(input.Source{Name: path})
	if err != nil {
		return strings.Replace(err.Error(), path, "a", 1), false
	}
	fast = m.Compressed != nil
	return show(t, m), fast
}

func vectorOf[T int32 | int64 | float32](descr string, values ...T) string {
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return npyFile(descr, "False", fmt.Sprintf("(%d,)", len(values)), string(data))
}

func TestStoredArchivesAreReadInPlace(t *testing.T) {
	// The rows are long enough to span pieces, and the middle one is empty.
	const n = 70_000
	base := func() (ptr, idx []int32, data []int64) {
		for k := range int32(2 * n) {
			idx, data = append(idx, k%n), append(data, 1)
		}
		return []int32{0, n, n, 2 * n}, idx, data
	}
	for _, c := range []struct {
		about  string
		change func(ptr, idx []int32, data []int64)
		fast   bool
	}{
		{"equal values", func(_, _ []int32, _ []int64) {}, true},
		{"a last value that differs", func(_, _ []int32, data []int64) { data[2*n-1] = 5 }, true},
		{"a zero", func(_, _ []int32, data []int64) { data[n] = 0 }, false},
		{"a repeat", func(_, idx []int32, _ []int64) { idx[7] = 6 }, false},
		{"a repeat across two pieces", func(_, idx []int32, _ []int64) { idx[1<<16] = 1<<16 - 1 }, false},
		{"a column out of range", func(_, idx []int32, _ []int64) { idx[n-1] = n }, false},
		{"a negative column", func(_, idx []int32, _ []int64) { idx[2*n-1] = -1 }, false},
		{"falling offsets", func(ptr, _ []int32, _ []int64) { ptr[1]++ }, false},
	} {
		ptr, idx, data := base()
		c.change(ptr, idx, data)
		archive := npzFile(map[string]string{
			"shape": vectorOf[int64]("<i8", 3, n), "indptr": vectorOf("<i4", ptr...), "indices": vectorOf("<i4", idx...), "data": vectorOf("<i8", data...),
		})
		path := filepath.Join(t.TempDir(), "a")
		if err := os.WriteFile(path, []byte(archive), 0o666); err != nil {
			t.Fatal(err)
		}
		got, errGot := readMatrix(input.Source{Name: path})
		want, errWant := readMatrix(textSource(path, archive))
		if fmt.Sprint(errGot) != fmt.Sprint(errWant) {
			t.Errorf("%s: in place %v, and from a stream %v", c.about, errGot, errWant)
		} else if errGot == nil && (got.Compressed != nil != c.fast || !maps.Equal(gather(t, got).at, gather(t, want).at)) {
			t.Errorf("%s: the entries differ, or the wrong path took it", c.about)
		}
	}
}

func TestStoredArchivesOfOtherTypes(t *testing.T) {
	archive := npzFile(map[string]string{
		"indptr": vectorOf[int64]("<i8", 0, 1, 2), "indices": vectorOf[int64]("<i8", 1, 0), "data": vectorOf[float32]("<f4", 0.5, 2),
	})
	if got, fast := readStored(t, archive); got != "0 0.5; 2.0 0" || !fast {
		t.Errorf("got %s, and fast is %v", got, fast)
	}
	flipped := strings.Replace(archive, "\x00\x00\x00\x3f", "\x01\x00\x00\x3f", 1)
	if got, _ := readStored(t, flipped); !strings.Contains(got, "checksum") {
		t.Errorf("with a bit flipped: %s", got)
	}
}

package filetool

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
)

// A file may be only unpacked, or read and written again. Either way its damage is its own.
func TestADamagedInputIsNamedAndNothingIsWritten(t *testing.T) {
	for _, name := range []string{"out.csv", "out.csv.gz", "out.mtx"} {
		dir := t.TempDir()
		damaged := io.MultiReader(strings.NewReader("source,target\n0,1\n"), iotest.ErrReader(errors.New("the zstd data is truncated")))
		_, err := Convert(t.Context(), Input{Name: "in.csv.zst", Reader: damaged, Ext: ".csv"}, Output{Name: filepath.Join(dir, name)})
		if err == nil || !strings.HasPrefix(err.Error(), "in.csv.zst:") || !strings.HasSuffix(err.Error(), "the zstd data is truncated") {
			t.Errorf("%s: got %v", name, err)
		}
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Errorf("%s: %v is left", name, left)
		}
	}
}

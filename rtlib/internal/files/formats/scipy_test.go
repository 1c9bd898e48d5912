package formats

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
)

// interchange checks the files that TestSciPy saved, then writes its own.
const interchange = `
import numpy as np, scipy.io, scipy.sparse as sp
ints = np.array([[0, 2**62 + 1, 0], [-3, 0, 0]])
floats = np.array([[0.1, 0, 2], [np.inf, np.nan, 0]])
for name, want in ("ints", ints), ("floats", floats):
    for got in (scipy.io.mmread(name + ".mtx").toarray(), scipy.io.mmread(name + ".mtx.gz").toarray(),
                np.load(name + ".npy"), sp.load_npz(name + ".npz").toarray(),
                np.loadtxt(name + ".csv", delimiter=",", dtype=want.dtype)):
        assert got.dtype == want.dtype, (name, got.dtype)
        np.testing.assert_array_equal(got, want)
tall = sp.load_npz("tall.npz")
assert (tall.shape, list(tall.row), list(tall.col), list(tall.data)) == ((10**9, 2), [5], [1], [4])

a = np.array([[0, 1, 2], [3, 0, 100]])
for kind, types in ("int", "i1 u1 <i2 >u2 >i4 <u4 >i8 <u8"), ("float", "<f2 >f2 <f4 >f4 <f8 >f8"):
    for i, t in enumerate(types.split()):
        np.save(f"py-{kind}-{i}c", a.astype(t))
        np.save(f"py-{kind}-{i}f", np.asfortranarray(a.astype(t)))
for layout in "csr", "csc", "coo", "bsr", "dia":
    sp.save_npz(f"py-int-{layout}", sp.coo_matrix(a).asformat(layout))
    sp.save_npz(f"py-float-{layout}", sp.coo_matrix(a.astype("f4")).asformat(layout), compressed=False)
np.savez_compressed("py-int-dense", a)
with open("py-int-v3.npy", "wb") as f:
    np.lib.format.write_array(f, a, version=(3, 0))
np.savetxt("py-float-table.txt", a, header="x y z")
scipy.io.mmwrite("py-int-array", a)
scipy.io.mmwrite("py-float-coordinate", sp.coo_matrix(a * 1.0))
np.save("py-bool-array", a > 1)
scipy.io.mmwrite("py-skew-array", np.array([[0, -2], [2, 0]]))
scipy.io.mmwrite("py-symmetric-coordinate", sp.coo_matrix([[1, 2], [2, 0]]))
`

func TestSciPy(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import scipy").Run() != nil {
		t.Skip("python3-scipy is not installed")
	}
	dir := t.TempDir()
	ours := map[string]listing.Matrix{"tall.npz": sparse{1e9, 2, false, map[listing.Position]numeral.Word{listing.At(5, 1): 4}}}
	for _, ext := range []string{".mtx", ".mtx.gz", ".npy", ".npz", ".csv"} {
		ours["ints"+ext] = mustLoad(t, "m", "0 4611686018427387905 0\n-3 0 0\n")
		ours["floats"+ext] = mustLoad(t, "m", "0.1 0 2\ninf nan 0\n")
	}
	for name, m := range ours {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(written(t, name, m)), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.Command(python, "-c", interchange)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}

	want := map[string]string{
		"int": "0 1 2; 3 0 100", "float": "0 1.0 2.0; 3.0 0 100.0",
		"bool": "0 0 1; 1 0 1", "skew": "0 -2; 2 0", "symmetric": "1 2; 2 0",
	}
	theirs, _ := filepath.Glob(filepath.Join(dir, "py-*"))
	if len(theirs) != 46 {
		t.Errorf("Python wrote %d files", len(theirs))
	}
	for _, path := range theirs {
		m, err := readMatrix(input.Source{Name: path})
		if err != nil {
			t.Error(err)
		} else if got := gather(t, m).String(); got != want[strings.Split(filepath.Base(path), "-")[1]] {
			t.Errorf("%s is %s", filepath.Base(path), got)
		}
	}
}

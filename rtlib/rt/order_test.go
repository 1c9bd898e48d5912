package rt

import (
	"math"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/internal/oracle"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

func TestBestOfEachRow(t *testing.T) {
	property(t, func(t *trial) {
		var ref reference
		r, k := t.r, t.number(pick(t.random, -1, 0, 1, 1, 2, 3, 8))
		a, x := t.chain(&ref, t.dim(), t.dim(), t.random.IntN(4), false)
		if ref.err != nil {
			return
		}
		want, err := oracle.Call("rowArgmin", a)
		t.expect("rowArgmin", want, err, func() Operand { return r.RowArgmin("", x()) })
		want, err = oracle.Call("rowArgmax", a)
		t.expect("rowArgmax", want, err, func() Operand { return r.RowArgmax("", x()) })
		want, err = oracle.Call("topK", a, k.plain)
		t.expect("topK", want, err, func() Operand { return r.TopK("", x(), k.stored) })
	})
}

// vector returns a row or a column, or now and then a matrix that may be neither.
func (t *trial) vector() input {
	n := t.dim() * pick(t.random, 1, 1, 7)
	shape := pick(t.random, [2]int{n, 1}, [2]int{n, 1}, [2]int{1, n}, [2]int{n, t.random.IntN(3)})
	return t.matrix(shape[0], shape[1])
}

func TestSortingAndRunningSums(t *testing.T) {
	property(t, func(t *trial) {
		v := t.vector()
		for name, kernel := range map[string]func(Pos, Operand) *Matrix{"sort": t.r.Sort, "argsort": t.r.Argsort, "cumsum": t.r.Cumsum} {
			want, err := oracle.Call(name, v.plain)
			t.expect(name, want, err, func() Operand { return kernel("", v.stored) })
		}
	})
}

// The palettes have too few values to give a radix sort several passes.
func TestSortingWideKeys(t *testing.T) {
	property(t, func(t *trial) {
		entries, floats := make([]Num, 1+t.dim()), t.random.IntN(2) == 0
		for k := range entries {
			if entries[k] = Int(int64(t.random.Uint64()) >> t.random.IntN(64)); floats {
				entries[k] = Float(math.Float64frombits(t.random.Uint64()))
			}
		}
		v := t.input(len(entries), 1, entries[0], entries)
		want, err := oracle.Call("argsort", v.plain)
		t.expect("argsort", want, err, func() Operand { return t.r.Argsort("", v.stored) })
	})
}

// tripletColumn returns one of the first three arguments of fromTriplets, mostly a valid one.
func (t *trial) tripletColumn(length, limit int) input {
	if t.random.IntN(4) == 0 {
		length = 1
	}
	if limit < 0 || t.random.IntN(30) == 0 {
		return t.matrix(length+int(Bit(t.random.IntN(30) == 0)), 1+int(Bit(t.random.IntN(30) == 0)))
	}
	index := func() Num { return Int(int64(t.random.IntN(max(limit, 1)))) }
	back, density, entries := index(), pick(t.random, 0.1, 1), make([]Num, length)
	for k := range entries {
		if entries[k] = back; t.random.Float64() < density {
			entries[k] = index()
		}
	}
	return t.input(length, 1, pick(t.random, back, back, Float(back.Float())), entries)
}

func TestTriplets(t *testing.T) {
	property(t, func(t *trial) {
		r, rows, cols, length := t.r, t.dim(), t.dim(), t.dim()
		i, j, x, size := t.tripletColumn(length, rows), t.tripletColumn(length, cols), t.tripletColumn(length, -1), t.numbers(rows, cols)
		want, err := oracle.Call("fromTriplets", i.plain, j.plain, x.plain, size.plain)
		t.expect("fromTriplets", want, err, func() Operand { return r.FromTriplets("", i.stored, j.stored, x.stored, size.stored) })
		rule := Text(pick(t.random, "sum", "min", "max", "count", "error", "error", "first"))
		want, err = oracle.Call("fromTriplets", i.plain, j.plain, x.plain, size.plain, plainOf(rule))
		t.expect("fromTriplets with a rule", want, err, func() Operand { return r.FromTriplets("", i.stored, j.stored, x.stored, size.stored, rule) })

		a := t.matrix(rows, cols)
		want, err = oracle.Call("rowIndices", a.plain)
		t.expect("rowIndices", want, err, func() Operand { return r.RowIndices("", a.stored) })
		want, err = oracle.Call("colIndices", a.plain)
		t.expect("colIndices", want, err, func() Operand { return r.ColIndices("", a.stored) })
		mask := pick(t.random, a, t.matrix(rows, cols), t.matrix(rows, cols), t.matrix(t.dim(), cols))
		want, err = oracle.Call("valuesAt", a.plain, mask.plain)
		t.expect("valuesAt", want, err, func() Operand { return r.ValuesAt("", a.stored, mask.stored) })
	})
}

// Each of these would take gigabytes, or hours, if it visited the background.
func TestOrderingCostsWhatIsStored(t *testing.T) {
	run(t, func(r *Task) {
		const n, long = 300_000, 2_000_000_000
		bytes := allocatedBy(func() {
			is := func(what string, m *Matrix, i, j int64, want float64) {
				if got := r.FloatAt("", m, i, j); got != want {
					t.Errorf("%s has %v in row %d, column %d; want %v", what, got, i, j, want)
				}
			}
			for _, back := range []float64{0, 5, math.Inf(1)} {
				m, v, ramp := r.Full("", Int(n), Float(back)), r.Full("", column(long, 1), Float(back)), r.Range("", Int(n))
				r.SetFloat("", m, 7, 9, -20)
				r.SetFloat("", v, 1234, 0, -1)
				shifted := func() Operand { return r.DotPlus("", m, r.Transpose("", ramp)) }
				is("rowArgmin", r.RowArgmin("", shifted()), 7, 0, 9)
				is("topK", r.TopK("", r.Neg("", shifted()), Int(1)), 7, 9, 11)
				is("rowArgmin of a row", r.RowArgmin("", r.Transpose("", v)), 0, 0, 1234)
				is("sort", r.Sort("", v), 0, 0, -1)
				is("fromTriplets", r.FromTriplets("", Int(1), Int(0), v, Int(2)), 1, 0, (long-1)*back-1)
			}
			costs, ramp := r.Full("", Int(n), Float(math.Inf(1))), r.Range("", Int(n))
			r.SetFloat("", costs, 7, 9, 1)
			is("rowArgmin with a row and a column", r.RowArgmin("", r.DotMinus("", r.DotPlus("", costs, ramp), r.Transpose("", ramp))), 7, 0, 9)
			pulse := r.Zero("", Int(long), Int(1))
			r.SetInt("", pulse, 3, 0, 4)
			r.SetInt("", pulse, 6, 0, -1)
			is("cumsum", r.Cumsum("", pulse), long-1, 0, 3)
		})
		if bytes > 400<<20 {
			t.Errorf("allocated %d MiB", bytes>>20)
		}
	})
}

func TestOrderingErrors(t *testing.T) {
	run(t, func(r *Task) {
		square, pair, big := r.I("", Int(2)), column(0, 0), Int(math.MaxInt64)
		for want, kernel := range map[string]func() *Matrix{
			"sort needs a row or a column, not 2x2":      func() *Matrix { return r.Sort("", square) },
			"cumsum needs a row or a column, not 2x2":    func() *Matrix { return r.Cumsum("", square) },
			"integer overflow":                           func() *Matrix { return r.Cumsum("", column(math.MaxInt64, 1)) },
			"does not fit in 64 bits":                    func() *Matrix { return r.RowArgmax("", r.DotPlus("", r.DotPlus("", square, column(1, 2)), big)) },
			"rowArgmin needs rows with entries, not 2x0": func() *Matrix { return r.RowArgmin("", Ints(2, 0)) },
			"topK cannot keep -1 entries":                func() *Matrix { return r.TopK("", square, Int(-1)) },
			"the k of topK must be a whole number":       func() *Matrix { return r.TopK("", square, Float(0.5)) },
			"valuesAt needs equal shapes":                func() *Matrix { return r.ValuesAt("", square, pair) },
			"but are 2x1, 3x1 and 1x1":                   func() *Matrix { return r.FromTriplets("", pair, column(0, 1, 1), Int(1), Int(2)) },
			"column 2 is out of range for a 2x2 matrix":  func() *Matrix { return r.FromTriplets("", pair, Int(2), Int(1), Int(2)) },
			"row 0, column 1 is listed more than once":   func() *Matrix { return r.FromTriplets("", pair, Int(1), Int(1), Int(2), Text("error")) },
			`or "count", not "mean"`:                     func() *Matrix { return r.FromTriplets("", pair, pair, pair, Int(2), Text("mean")) },
		} {
			if err := fault.Catch(func() { kernel() }); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got the error %v, want one with %q", err, want)
			}
		}
	})
}

package algebra

import (
	"math"
	"testing"
)

func TestVectorLoopsGiveWhatOneEntryDoes(t *testing.T) {
	values := []float64{0, math.Copysign(0, -1), 1, -2.5, 5e-324, 1e308, -1e308, math.Inf(1), math.Inf(-1), math.NaN(), 3}
	var a, b []Word
	for _, x := range values {
		for _, y := range values {
			a, b = append(a, math.Float64bits(x)), append(b, math.Float64bits(y))
		}
	}
	for loops, op := range vectorised {
		got := make([]Word, len(a))
		loops.Zip(got, a, b)
		for i := range got {
			want := loops.One(a[i], b[i])
			if bothNaN := math.IsNaN(Float.Num(want).Float()) && math.IsNaN(Float.Num(got[i]).Float()); got[i] != want && !bothNaN {
				t.Errorf("operator %d on %v and %v gives %#x, want %#x", op, Float.Num(a[i]), Float.Num(b[i]), got[i], want)
			}
		}
	}
}

package rtlib_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/blastoff-lang/bl2go/rtlib"
)

func TestBulkAgreesWithSingleEntries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(1, 40).Draw(t, "rows"), rapid.IntRange(1, 40).Draw(t, "cols")
		value := rapid.SampledFrom([]float64{0, 1, -2.5, math.Inf(1)})
		edges := rapid.SliceOf(rapid.Custom(func(t *rapid.T) edge {
			return edge{Row: rapid.IntRange(0, rows-1).Draw(t, "row"), Col: rapid.IntRange(0, cols-1).Draw(t, "col"), Value: value.Draw(t, "value")}
		})).Draw(t, "edges")
		m, absent := must(rtlib.FromEdges(rows, cols, edges, rtlib.Absent(value.Draw(t, "background")), rtlib.Repeats("min"))), value.Draw(t, "absent")

		var all []float64
		var present []edge
		for p := range rows * cols {
			if all = append(all, m.At(p/cols, p%cols)); all[p] != absent {
				present = append(present, edge{Row: p / cols, Col: p % cols, Value: all[p]})
			}
		}
		if got, err := m.Floats(); err != nil || !slices.Equal(got, all) {
			t.Fatalf("Floats gave %v, %v", got, err)
		}
		if got := slices.Collect(m.Edges(absent)); !slices.Equal(got, present) {
			t.Fatalf("Edges gave %v, want %v", got, present)
		}
		offsets, columns, values, err := rtlib.CompressedRows[float64](m, rtlib.Absent(absent))
		if err != nil || len(values) != len(present) {
			t.Fatalf("CompressedRows gave %v, %v", values, err)
		}
		if back, _ := must(rtlib.FromCompressedRows(cols, offsets, columns, values, rtlib.Absent(absent))).Floats(); !slices.Equal(back, all) {
			t.Fatalf("the matrix came back as %v", back)
		}
	})
}

func TestIntegersComeOutExactlyOrNotAtAll(t *testing.T) {
	const large = 1<<62 + 1
	m := must(rtlib.FromRows([][]int64{{0, large}, {-1, 0}}))
	if got := fmt.Sprint(m.Ints()); got != fmt.Sprint([]int64{0, large, -1, 0}, nil) {
		t.Errorf("Ints gave %s", got)
	}
	if got := fmt.Sprint(rtlib.CompressedRows[int64](m)); got != fmt.Sprint([]int{0, 1, 2}, []int{1, 0}, []int64{large, -1}, nil) {
		t.Errorf("CompressedRows gave %s", got)
	}
	if got := slices.Collect(m.Edges(math.Inf(1))); len(got) != 4 {
		t.Errorf("no integer is inf, but the edges are %v", got)
	}
	if got := fmt.Sprint(rtlib.Column(2.0, -3).Ints()); got != "[2 -3] <nil>" {
		t.Errorf("whole floats gave %s", got)
	}
	for _, bad := range []float64{0.5, math.NaN(), math.Inf(1), 1 << 63} {
		_, err := rtlib.Column(1, bad).Ints()
		_, _, _, again := rtlib.CompressedRows[int](rtlib.Column(1, bad))
		if !errors.Is(err, rtlib.ErrArgument) || !errors.Is(again, rtlib.ErrArgument) {
			t.Errorf("%v gave %v and %v", bad, err, again)
		}
	}
}

func TestBulkAtTheEdges(t *testing.T) {
	vast := must(rtlib.FromEdges(1<<20, math.MaxInt32, []edge{{Row: 1, Col: 2, Value: 0}}, rtlib.Absent(math.Inf(1))))
	if got := slices.Collect(vast.Edges(math.Inf(1))); !slices.Equal(got, []edge{{Row: 1, Col: 2, Value: 0}}) {
		t.Errorf("the edges are %v", got)
	}
	_, err := vast.Floats()
	_, _, _, again := rtlib.CompressedRows[float64](vast)
	if !errors.Is(err, rtlib.ErrMemory) || !errors.Is(again, rtlib.ErrMemory) {
		t.Errorf("spelling out a vast matrix gave %v and %v", err, again)
	}
	var empty rtlib.Matrix
	if got := fmt.Sprint(empty.Ints()) + fmt.Sprint(rtlib.CompressedRows[int](&empty)); got != "[] <nil>[0] [] [] <nil>" {
		t.Errorf("the zero Matrix gave %s", got)
	}
	if got, err := rtlib.Text("naïve\x00\x00").Text(); got != "naïve" || err != nil {
		t.Errorf("Text gave %q, %v", got, err)
	}
	if _, err := rtlib.Column(65, 256).Text(); !errors.Is(err, rtlib.ErrArgument) {
		t.Errorf("256 as text gave %v", err)
	}
}

package rtlib_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/blastoff-lang/bl2go/rtlib"
)

type edge = rtlib.Entry[float64]

func must(m *rtlib.Matrix, err error) *rtlib.Matrix {
	if err != nil {
		panic(err)
	}
	return m
}

// agrees checks every way of reading m against a table.
func agrees(t *rapid.T, how string, m *rtlib.Matrix, table [][]float64) {
	if rows, cols := m.Dims(); rows != len(table) || cols != len(table[0]) {
		t.Fatalf("%s: the size is %dx%d", how, rows, cols)
	}
	var nonZeros []edge
	for i, row := range table {
		for j, want := range row {
			if got := m.At(i, j); got != want {
				t.Fatalf("%s: At(%d, %d) = %v, want %v", how, i, j, got, want)
			}
			if want != 0 {
				nonZeros = append(nonZeros, edge{Row: i, Col: j, Value: want})
			}
		}
	}
	if got := slices.Collect(m.NonZeros()); !slices.Equal(got, nonZeros) || m.NNZ() != int64(len(nonZeros)) {
		t.Fatalf("%s: the %d non-zeros are %v, want %v", how, m.NNZ(), got, nonZeros)
	}
}

func TestEveryWayInGivesTheSameMatrix(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows, cols := rapid.IntRange(1, 30).Draw(t, "rows"), rapid.IntRange(1, 30).Draw(t, "cols")
		absent := rapid.SampledFrom([]float64{0, 0, 7, math.Inf(1)}).Draw(t, "absent")
		edges := rapid.SliceOf(rapid.Custom(func(t *rapid.T) edge {
			return edge{
				Row: rapid.IntRange(0, rows-1).Draw(t, "row"), Col: rapid.IntRange(0, cols-1).Draw(t, "col"),
				Value: rapid.SampledFrom([]float64{0, 1, -2.5, 7, 1e300}).Draw(t, "value"),
			}
		})).Draw(t, "edges")

		var table [][]float64
		var values []float64
		offsets, columns := []int{0}, []int(nil)
		for i := range rows {
			row, listed := slices.Repeat([]float64{absent}, cols), make([]bool, cols)
			for _, e := range edges {
				if e.Row != i {
					continue
				}
				if !listed[e.Col] || e.Value < row[e.Col] {
					row[e.Col], listed[e.Col] = e.Value, true
				}
				columns, values = append(columns, e.Col), append(values, e.Value)
			}
			table, offsets = append(table, row), append(offsets, len(columns))
		}

		sparse := must(rtlib.FromEdges(rows, cols, edges, rtlib.Absent(absent), rtlib.Repeats("min")))
		agrees(t, "FromEdges", sparse, table)
		agrees(t, "FromRows", must(rtlib.FromRows(table)), table)
		agrees(t, "FromCompressedRows", must(rtlib.FromCompressedRows(cols, offsets, columns, values, rtlib.Absent(absent), rtlib.Repeats("min"))), table)
		for _, name := range []string{"m.mtx", "m.csv", "m.npy"} {
			var file bytes.Buffer
			if err := sparse.Write(&file, name); err != nil {
				t.Fatal(err)
			}
			agrees(t, name, must(rtlib.Read(&file, name)), table)
		}
	})
}

func TestBadInputIsAnError(t *testing.T) {
	failure := func(m *rtlib.Matrix, err error) string {
		if m != nil || err == nil {
			return "no failure"
		}
		return err.Error()
	}
	for _, c := range []struct{ got, want string }{
		{failure(rtlib.FromRows([][]int{{1, 2}, {3}})), "row 1 has 1 entries, but row 0 has 2"},
		{failure(rtlib.FromEdges(2, 2, []edge{{Row: 2}})), "at (2, 0), is out of range"},
		{failure(rtlib.FromEdges(2, 2, []edge{{Col: -1}})), "at (0, -1), is out of range"},
		{failure(rtlib.FromEdges(-1, 2, []edge{})), "-1"},
		{failure(rtlib.FromCompressedRows[int](2, nil, nil, nil)), "the offsets must run from 0"},
		{failure(rtlib.FromCompressedRows[int](2, []int{0, 2, 1}, []int{0}, nil)), "offset 2 is below"},
		{failure(rtlib.FromCompressedRows(2, []int{0, 1}, []int{0}, []int{1, 2})), "2 values for 1 column"},
		{failure(rtlib.Read(nil, "m.csv")), "m.csv: the reader is nil"},
		{failure(rtlib.Read(strings.NewReader("1,2\n3,four\n"), "m.csv")), "m.csv:2:"},
		{failure(rtlib.ReadGraph(iotest.ErrReader(io.ErrClosedPipe), "g.txt")), io.ErrClosedPipe.Error()},
		{failure(nil, rtlib.Scalar(1).Write(io.Discard, "m.xlsx")), "xlsx"},
	} {
		if !strings.Contains(c.got, c.want) {
			t.Errorf("got %q, want it to hold %q", c.got, c.want)
		}
	}
}

func TestMatrixDoesNotShareItsInput(t *testing.T) {
	values := []float64{1, 2}
	column, row := rtlib.Column(values...), must(rtlib.FromRows([][]float64{values}))
	values[0] = 9
	if column.At(0, 0) != 1 || row.At(0, 0) != 1 {
		t.Errorf("the matrices became %v and %v", column, row)
	}
}

func TestMissingValuesAreOnes(t *testing.T) {
	if got := must(rtlib.FromCompressedRows[int](2, []int{0, 1, 2}, []int{1, 0}, nil)).String(); got != "0 1\n1 0" {
		t.Errorf("got %q", got)
	}
}

func TestZeroMatrixIsEmpty(t *testing.T) {
	for _, m := range []*rtlib.Matrix{new(rtlib.Matrix), must(rtlib.FromRows[int](nil))} {
		if rows, cols := m.Dims(); rows != 0 || cols != 0 || m.NNZ() != 0 || m.String() != "" || slices.Collect(m.NonZeros()) != nil {
			t.Errorf("got the %dx%d matrix %q", rows, cols, m)
		}
	}
}

func TestStringOfLargeMatrixShowsACorner(t *testing.T) {
	m := must(rtlib.FromEdges(1_000_000, 1_000_000, []rtlib.Entry[int]{{Row: 0, Col: 1, Value: 5}}))
	want := "1000000x1000000 with 1 non-zeros\n0 5 0 0 0 0 0 0 ...\n" + strings.Repeat("0 0 0 0 0 0 0 0 ...\n", 7) + "..."
	if got := m.String(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAtPanicsOutOfRange(t *testing.T) {
	defer func() {
		if message, _ := recover().(string); !strings.Contains(message, "entry (0, 1) is out of range") {
			t.Errorf("the panic was %q", message)
		}
	}()
	rtlib.Column(1, 2).At(0, 1)
}

func TestGoroutinesShareAMatrix(t *testing.T) {
	m := must(rtlib.FromEdges(500, 500, []edge{{Row: 3, Col: 4, Value: 1}, {Row: 9, Col: 2, Value: 2}}))
	var readers sync.WaitGroup
	for range 4 {
		readers.Go(func() {
			for first := range m.NonZeros() {
				if first.Row != 3 || m.NNZ() != 2 || m.Write(io.Discard, "m.mtx") != nil {
					t.Errorf("a reader saw %v first, of %d", first, m.NNZ())
				}
				break
			}
		})
	}
	readers.Wait()
}

func TestErrorUnwrapsAndReports(t *testing.T) {
	err := &rtlib.Error{File: "a.bl", Line: 1, Col: 4, Source: "\t\x1bé*", Err: context.Canceled}
	if !errors.Is(err, context.Canceled) {
		t.Error("the cause is lost")
	}
	if got, want := err.Report(), "a.bl:1:4: context canceled\n\t\ufffdé*\n\t  ^"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := (&rtlib.Error{File: "a.bl", Err: context.Canceled}).Report(); got != "a.bl: context canceled" {
		t.Errorf("without a line, got %q", got)
	}
}

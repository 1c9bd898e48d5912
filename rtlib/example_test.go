package rtlib_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib"
)

func ExampleFromRows() {
	m, err := rtlib.FromRows([][]float64{{1, 2.5}, {0, 4}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Dims())
	fmt.Println(m.At(0, 1))
	// Output:
	// 2 2
	// 2.5
}

func ExampleFromEdges() {
	graph, err := rtlib.FromEdges(3, 3, []rtlib.Entry[int]{
		{Row: 1, Col: 2, Value: 7},
		{Row: 0, Col: 1, Value: 5},
		{Row: 1, Col: 2, Value: 4},
	}, rtlib.Repeats("min"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(graph)
	// Output:
	// 0 5 0
	// 0 0 4
	// 0 0 0
}

func ExampleFromCompressedRows() {
	offsets, columns := []int{0, 2, 2, 3}, []int{1, 3, 0}
	m, err := rtlib.FromCompressedRows(4, offsets, columns, []int{10, 20, 30})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m)
	// Output:
	// 0 10 0 20
	// 0 0 0 0
	// 30 0 0 0
}

func ExampleAbsent() {
	free := []rtlib.Entry[float64]{{Row: 0, Col: 1, Value: 0}}
	costs, err := rtlib.FromEdges(2, 2, free, rtlib.Absent(math.Inf(1)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(costs.At(0, 1), costs.At(1, 0))
	// Output: 0 +Inf
}

func ExampleColumn() {
	fmt.Println(rtlib.Column(3, 1, 4))
	// Output:
	// 3
	// 1
	// 4
}

func ExampleScalar() {
	fmt.Println(rtlib.Scalar(2).IsFloat(), rtlib.Scalar(2.0).IsFloat())
	// Output: false true
}

func ExampleText() {
	fmt.Println(rtlib.Text("Hi"))
	// Output:
	// 72
	// 105
}

func ExampleMatrix_IntAt() {
	fmt.Println(rtlib.Scalar[int64](1<<53+1).IntAt(0, 0))
	fmt.Println(rtlib.Scalar(0.5).IntAt(0, 0))
	// Output:
	// 9007199254740993 true
	// 0 false
}

func ExampleMatrix_NonZeros() {
	const n = 1_000_000
	graph, err := rtlib.FromEdges(n, n, []rtlib.Entry[float64]{{Row: n - 1, Col: 0, Value: 2}, {Row: 3, Col: 8, Value: 0.5}})
	if err != nil {
		log.Fatal(err)
	}
	for edge := range graph.NonZeros() {
		fmt.Println(edge.Row, "->", edge.Col, edge.Value)
	}
	// Output:
	// 3 -> 8 0.5
	// 999999 -> 0 2
}

func ExampleRead() {
	m, err := rtlib.Read(strings.NewReader("1,2,3\n4,5,6\n"), "table.csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m)
	// Output:
	// 1 2 3
	// 4 5 6
}

func ExampleReadGraph() {
	graph, err := rtlib.ReadGraph(strings.NewReader("# from to\n0 1\n1 2\n"), "edges.txt")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(graph)
	// Output:
	// 0 1 0
	// 0 0 1
	// 0 0 0
}

func ExampleMatrix_Write() {
	m, err := rtlib.FromRows([][]int{{1, 2}, {3, 4}})
	if err != nil {
		log.Fatal(err)
	}
	if err := m.Write(os.Stdout, "table.csv"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 1,2
	// 3,4
}

func ExampleError() {
	// A generated function returns such an error.
	var err error = &rtlib.Error{
		File: "graphs.bl", Line: 2, Col: 10, Source: "return G * v;",
		Err: errors.New("cannot multiply 3x3 by 2x1"),
	}
	var located *rtlib.Error
	if errors.As(err, &located) {
		fmt.Println(located.Report())
	}
	// Output:
	// graphs.bl:2:10: cannot multiply 3x3 by 2x1
	// return G * v;
	//          ^
}

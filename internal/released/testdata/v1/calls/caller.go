// This uses a generated package, and all of rtlib as it was first released.
package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib"
)

func main() {
	ctx := rtlib.WithOutput(context.Background(), os.Stdout)
	ring, _ := rtlib.FromRows([][]float64{{0, 0.5, 0}, {0, 0, 0.25}, {1, 0, 0}})
	fmt.Println(Hops(ctx, ring, rtlib.Scalar(1)))
	fmt.Println(TwoSteps(ctx, ring))
	fmt.Println(Greet(ctx, rtlib.Text("world")))

	_, err := Hops(ctx, ring, rtlib.Column(7))
	var located *rtlib.Error
	if errors.As(err, &located) {
		fmt.Println(located.File, located.Line, located.Col, located.Source)
	}
	brief, cancel := context.WithTimeout(ctx, 10*time.Millisecond)
	defer cancel()
	_, err = Spin(brief, rtlib.Scalar(1))
	fmt.Println(errors.Is(err, context.DeadlineExceeded))

	costs, _ := rtlib.FromEdges(2, 2, []rtlib.Entry[int]{{Row: 0, Col: 1, Value: 0}}, rtlib.Absent(math.Inf(1)))
	fmt.Println(costs.IsFloat(), costs.NNZ(), costs.At(0, 0), slices.Collect(costs.NonZeros()))
	fmt.Println(costs.IntAt(0, 1))
	fmt.Println(rtlib.FromCompressedRows[int](2, []int{0, 1, 2}, []int{1, 0}, nil))
	fmt.Println(rtlib.ReadGraph(strings.NewReader("2 1\n2\n1\n"), "g.graph"))
	fmt.Println(rtlib.Read(strings.NewReader("1,2\n"), "a.csv"))
	for _, name := range []string{"a.mtx", "a.el", "a.csv", "a.npy", "a.npz.gz"} {
		var file strings.Builder
		fmt.Println(ring.Write(&file, name))
		fmt.Println(rtlib.Read(strings.NewReader(file.String()), name))
	}
	fmt.Println(rtlib.Absent(1) == rtlib.Absent(1))
}

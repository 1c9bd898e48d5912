package routes_test

import (
	"context"
	"fmt"
	"math"

	"github.com/blastoff-lang/bl2go/rtlib"

	"example.com/routeservice/routes"
)

func ExampleShortest() {
	roads, _ := rtlib.FromEdges(3, 3, []rtlib.Entry[float64]{
		{Row: 0, Col: 1, Value: 0}, {Row: 1, Col: 2, Value: 2.5}, {Row: 0, Col: 2, Value: 3},
	}, rtlib.Absent(math.Inf(1)))
	fmt.Println(routes.Shortest(context.Background(), roads, 0, 2))
	fmt.Println(routes.Shortest(context.Background(), roads, 2, 0))
	// Output:
	// [0 1 2] [0 0 2.5] <nil>
	// [] [] <nil>
}

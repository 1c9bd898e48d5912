// This example passes matrices from gonum to a BLAStoff function, and hands the
// results back to gonum. convert.go is all that it takes.
package main

//go:generate go run ../../cmd/bl2go -o chain_gen.go chain.bl

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"
)

func main() {
	triangle := mat.NewDense(3, 3, []float64{
		0, 1, 3,
		1, 0, 1,
		3, 1, 0,
	})
	path := mat.NewTridiag(4, []float64{1, 1, 1}, make([]float64, 4), []float64{1, 1, 1})
	for _, graph := range []mat.Matrix{triangle, path} {
		weights, err := fromGonum(graph)
		if err != nil {
			log.Fatal(err)
		}
		share, err := SteadyState(context.Background(), weights)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.3f adds up to %.3f\n", mat.Formatted(view{share}.T()), mat.Sum(view{share}))
	}
}

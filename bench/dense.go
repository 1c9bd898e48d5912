package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"

	"gonum.org/v1/gonum/mat"

	"github.com/blastoff-lang/bl2go/bench/programs"
	"github.com/blastoff-lang/bl2go/rtlib"
)

const denseSize = 1024

// portableVariable makes a copy of this program, built without assembly, print its dense times.
const portableVariable = "BL2GO_BENCH_PORTABLE"

type denseResult struct {
	Name string
	Time ms
	Sum  float64
}

func denseResults() (results []denseResult) {
	const n = denseSize
	x, y := randomFloats(n*n, 1), randomFloats(n*n, 2)
	a, b := square(x, n), square(y, n)
	for k := range x {
		x[k], y[k] = math.Round(x[k]), math.Round(y[k])
	}
	for _, c := range []struct {
		name string
		run  func(ctx context.Context, a, b *rtlib.Matrix) (*rtlib.Matrix, error)
		a, b *rtlib.Matrix
	}{
		{"product", programs.Product, a, b},
		{"min-plus product", programs.MinPlusProduct, a, b},
		{"max-min product", programs.MaxMinProduct, a, b},
		{"`~` with a 3x3 kernel", programs.Convolve, a, square(randomFloats(9, 3), 3)},
		{"`~` with a 7x7 kernel", programs.Convolve, a, square(randomFloats(49, 3), 7)},
		{"logical product", programs.LogicalProduct, square(x, n), square(y, n)},
		{"gf2 product", programs.Gf2Product, square(x, n), square(y, n)},
	} {
		var got *rtlib.Matrix
		times := race(func() { got = must(c.run(ctx, c.a, c.b)) })
		results = append(results, denseResult{c.name, times[0], sumOf(got)})
	}
	return results
}

func printPortableTimes() { check(json.NewEncoder(os.Stdout).Encode(denseResults())) }

func (b *bench) dense() {
	const n = denseSize
	x, y, want := randomFloats(n*n, 1), randomFloats(n*n, 2), make([]float64, n*n)
	left, right := square(x, n), square(y, n)
	var got *rtlib.Matrix
	ours := race(func() { got = must(programs.Product(ctx, left, right)) })[0]
	gonum := race(func() { mat.NewDense(n, n, want).Mul(mat.NewDense(n, n, x), mat.NewDense(n, n, y)) })[0]
	agreeOn("the product beside gonum's", got, want)
	var openBLAS ms
	if b.native == nil {
		fmt.Printf(noNative, "OpenBLAS")
	} else { // not in turns, since its threads spin for a while after each call
		openBLAS = race(func() { b.native.Gemm(want, x, y, n) })[0]
		agreeOn("the product beside OpenBLAS's", got, want)
	}
	heading(fmt.Sprintf("Dense %dx%d float product, ms", n, n), "bl2go", "OpenBLAS", "gonum", "vs OpenBLAS", "vs gonum")
	row(ours, openBLAS, gonum, ours.over(openBLAS), ours.over(gonum))

	cmd := exec.Command("go", "run", "-tags", "purego", ".")
	cmd.Env, cmd.Stderr = append(os.Environ(), portableVariable+"=1"), os.Stderr
	var portable []denseResult
	check(json.Unmarshal(must(cmd.Output()), &portable))
	heading(fmt.Sprintf("Dense %dx%d with and without vector instructions, ms", n, n), "Operation", "Vector", "Portable", "Speed-up")
	for k, r := range denseResults() {
		agree(r.Name, r.Sum, portable[k].Sum)
		row(r.Name, r.Time, portable[k].Time, portable[k].Time.over(r.Time))
	}
}

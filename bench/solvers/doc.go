// Package solvers has the linear algebra that the benchmark times.
package solvers

//go:generate go -C ../.. run ./cmd/bl2go -pkg solvers -o bench/solvers/solvers_gen.go bench/solvers/solvers.bl

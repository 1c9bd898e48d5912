// Package programs is the BLAStoff side of each comparison, generated from timed.bl.
package programs

//go:generate go -C ../.. run ./cmd/bl2go -pkg programs -o bench/programs/timed_gen.go bench/programs/timed.bl

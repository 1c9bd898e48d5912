// Package analyses is the BLAStoff side of the comparison with igraph, generated from analyses.bl.
package analyses

//go:generate go -C ../.. run ./cmd/bl2go -pkg analyses -o bench/analyses/analyses_gen.go bench/analyses/analyses.bl

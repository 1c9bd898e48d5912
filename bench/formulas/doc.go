// Package formulas holds formulas as textbooks and papers print them, each beside
// its best rearrangement by hand.
package formulas

//go:generate go -C ../.. run ./cmd/bl2go -pkg formulas -o bench/formulas/formulas_gen.go bench/formulas/formulas.bl

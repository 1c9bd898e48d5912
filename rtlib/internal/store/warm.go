package store

import "github.com/blastoff-lang/bl2go/rtlib/internal/stress"

// A loop that branches on what it reads, or that stores at random, waits for its cache
// misses nearly one at a time. Reading the same places beforehand, in a loop that does
// nothing else, lets them overlap. Warm returns what it reads,
// and is kept from being inlined, lest the reads be dropped.

// OutgrowsCache reports whether so many words overflow a second-level cache.
func OutgrowsCache(words int) bool { return words > stress.Threshold(1<<17, 8) }

// Warm reads the listed entries of an array.
//
//go:noinline
func Warm[T uint32 | Word](array []T, at []uint32) (ignored T) {
	for _, i := range at {
		ignored += array[i]
	}
	return ignored
}

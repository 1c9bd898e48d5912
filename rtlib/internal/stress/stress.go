// Package stress lets tests make the runtime's rare paths common.
//
// Most of a kernel's cases need large operands, an unusual form or unlucky
// leftovers in memory, and the reference evaluator can afford only small
// matrices. Each mode below removes one of those obstacles, and none may change
// a result. Tests in this folder call Set; those that run whole programs list
// modes in the environment variable BL2GO_STRESS, as in "tiny,poison".
package stress

import (
	"os"
	"slices"
	"strconv"
	"strings"
)

// The modes. They change only while no kernel runs.
var (
	Tiny    bool // thresholds shrink, so that small matrices are cut into chunks and bands
	Shuffle bool // a matrix takes a random form whenever an operation is about to read it
	Poison  bool // arrays that are not cleared, or are given up, are filled with rubbish
	Defer   bool // formulas are kept unformed, however little that saves
	Factors bool // a system is solved by sparse factors, however small or dense
	Parts   bool // in a job of ranks, matrices are partitioned however small
	Apart   bool // gathering a partitioned matrix is an error
	Device  bool // with a GPU, work goes there however small, and a product that cannot is an error
	Ranks   int  // a program runs as so many goroutine ranks, as in "ranks=3"

	// Strict is on with any of the others. Breaking a rule in package store's essay then panics.
	Strict bool
)

func init() { Set(os.Getenv("BL2GO_STRESS")) }

// Set turns on the modes in a list, and turns off the rest.
func Set(list string) {
	modes := strings.Split(list, ",")
	Tiny, Shuffle = slices.Contains(modes, "tiny"), slices.Contains(modes, "shuffle")
	Poison, Defer = slices.Contains(modes, "poison"), slices.Contains(modes, "defer")
	Parts, Apart, Ranks = slices.Contains(modes, "parts"), slices.Contains(modes, "apart"), 0
	Device, Factors = slices.Contains(modes, "device"), slices.Contains(modes, "factors")
	for _, mode := range modes {
		if count, ok := strings.CutPrefix(mode, "ranks="); ok {
			Ranks, _ = strconv.Atoi(count)
		}
	}
	Strict = list != ""
}

// Threshold returns usual or, in the Tiny mode, tiny.
func Threshold(usual, tiny int) int {
	if Tiny {
		return tiny
	}
	return usual
}

// Spoil fills an array with rubbish, in the Poison mode. As a float or an
// integer that is far from any test's numbers, and as an index it is out of range.
func Spoil[T uint8 | uint16 | ~uint32 | uint64 | int](array []T) {
	if Poison {
		rubbish := uint64(0x5a5a_5a5a_5a5a_5a5a)
		for i := range array {
			array[i] = T(rubbish)
		}
	}
}

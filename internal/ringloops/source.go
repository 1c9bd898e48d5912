// Package ringloops defines the inner loops of a declared semiring, once.
//
// The interpreter calls Of. Go would not inline the two functions that it takes, so
// the emitter copies its result from Source instead, with direct calls in their place.
package ringloops

import _ "embed"

// Source is the file that defines Of.
//
//go:embed loops.go
var Source string

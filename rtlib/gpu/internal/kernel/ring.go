package kernel

// A Ring is a semiring for one kind of entry, as the products take it.
type Ring struct {
	functions string
	unsure    bool
	stands    string // the macro that tests a sum
	hasty     bool
}

// NewRing returns the semiring with those functions of two Arguments.
func NewRing(plus, times *Node) *Ring {
	return &Ring{functions: plus.function("plus") + times.function("times"), unsure: plus.unsure || times.unsure, stands: "STANDS(sum) true"}
}

// OnlyFinite makes a sum of floats unsure unless it is finite, since its grouping may be to blame.
func (r *Ring) OnlyFinite() { r.stands, r.unsure = "STANDS(sum) isFinite(asFloat(sum))", true }

// Hasten lets dense products leave out the tests for nan, and be unsure if they meet one.
// That is right for the built-in semirings of floats.
func (r *Ring) Hasten() { r.hasty = true }

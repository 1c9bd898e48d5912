package round

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// A plan is a round as far as its laws depend on it. It names no matrix, and stays the same from round to round.
type plan struct {
	product productFacts
	steps   []step // operands first; the product is step 0
	ends    []end  // by statement
}

// An index is the number of a step, an input or a statement.
type index = uint8

type role uint8

const (
	productRole  role = iota
	inputRole         // args[0] says which
	constantRole      // that laws can know
	numberRole        // any other constant, such as the number of the round; args[0] is the first step that has it
	operatorRole      // without an op, a choice
)

type step struct {
	op             *algebra.Op
	value          word
	role           role
	kind           algebra.Kind
	boolean, spent bool
	args           [3]index
}

// An end is where a statement's steps end.
type end struct {
	step    index
	spentBy index // the last statement to read its result, or 0 if that outlives the round
	stores  bool
}

// productFacts are what is known of the product before it is computed.
type productFacts struct {
	empty     word        // its entry where it has no term
	plus      *algebra.Op // nil for witnesses
	boolean   bool
	witnesses bool
}

func (p *plan) equal(q *plan) bool {
	return p.product == q.product && slices.Equal(p.ends, q.ends) && slices.Equal(p.steps, q.steps)
}

// isLandmark reports whether n is one of the numbers that operators have laws for.
func isLandmark(n algebra.Num) bool {
	size := math.Abs(n.Float())
	return size == 0 || size == 1 || math.IsInf(size, 0)
}

// results returns the statements, among the first count, whose values outlive those.
func (p *plan) results(count int) (results []index) {
	for k, e := range p.ends[:count] {
		if e.spentBy == 0 || int(e.spentBy) >= count {
			results = append(results, index(k))
		}
	}
	return results
}

// spends reports whether the first count statements give up an input.
func (p *plan) spends(input index, count int) bool {
	var last index
	for _, e := range p.ends[:count] {
		last = max(last, e.step)
	}
	return slices.ContainsFunc(p.steps[:last+1], func(s step) bool { return s.role == inputRole && s.args[0] == input && s.spent })
}

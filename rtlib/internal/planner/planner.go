// Package planner decides in what order a formula is computed, and whether at all.
//
// A kernel sees one product; the planner sees what the product is for. A result
// that would be dear is not formed, but becomes a Deferred matrix: a formula over
// lazy copies of its operands, which may live in a variable and cross calls
// (formula.go, keep.go). What happens to it then depends on the use.
//
//   - In a product, its factors join the chain, which is ordered by estimated cost
//     (chain.go). If it is a sum or a scaling, the other operand may be distributed
//     over its terms (linear.go), and if an inverse, solved for (inverse.go).
//   - A sum is a product with ones, and a diagonal a sum under a mask (sums.go).
//   - A selection goes to the outer factors (select.go).
//   - A mask goes through entry-wise operators to the last product (masks.go).
//   - What works row by row takes it in blocks of rows (blocks.go).
//   - Anything else forms it.
//
// Estimates can be wrong, and a formula can be used again and again. So each use
// is charged what it cost beyond using the formed matrix, and the matrix is formed
// once the charges add up to its price. All the costs are in cost.go.
//
// The written order is the meaning. A plan replaces it only if it is clearly the
// cheaper, and is dropped if its operands or its result show that the laws of the
// semiring may not hold of these numbers (guard.go). Entries that it has lost to
// cancellation are computed again as written (accuracy.go).
package planner

import (
	"errors"
	"math"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Planner serves one run of a program.
type Planner struct {
	env   *store.Env // nil once the run has ended
	spent float64    // the cost of all that it has computed

	slots map[string]*atomic.Value // by position, what the solver knows of the last matrix there

	// Rearranges says that formulas may be kept unformed and regrouped. Without it
	// the functions in keep.go, but for Power, must not be called.
	Rearranges bool
	// Report, if set, is told of each formula that is not computed as written.
	Report func(at, order string)
	// Visit, if set, is told where a formula stands while it is computed, which may be far from its use.
	Visit func(at string) (leave func())
}

// New returns a planner whose kernels run in env.
func New(env *store.Env) *Planner { return &Planner{env: env} }

// Close ends the run. Its formulas pass to the next planner that meets them.
func (p *Planner) Close() { p.env = nil }

// Adopt returns m, whose formula, if it has one, is from now on computed in p's run.
func (p *Planner) Adopt(m *store.Matrix) *store.Matrix {
	p.unformed(m)
	return m
}

// unformed returns the formula of m, or nil if m has entries.
func (p *Planner) unformed(m *store.Matrix) *formula {
	if m.Form != store.Deferred {
		return nil
	}
	f := m.Formula.(*formula)
	if f.planner = p; f.formed != nil {
		m.Computed()
		return nil
	}
	return f
}

// formed returns m with its entries, which may be on several ranks.
func (p *Planner) formed(m *store.Matrix) *store.Matrix {
	if p.Adopt(m).Computed().Form == store.Parted {
		return m
	}
	return m.Tidy()
}

// using runs a use of f that does not form it, and charges f the cost.
func (p *Planner) using(f *formula, use func()) {
	before := p.spent
	use()
	p.charge(f, p.spent-before+planningCost)
}

// charge adds to the debt of a formula in a variable, and forms it once that pays.
func (p *Planner) charge(f *formula, cost float64) {
	if !f.kept || f.formed != nil || cost <= 0 {
		return
	}
	if f.debt += cost; f.debt < p.price(f) || !p.fits(f) {
		return
	}
	// The program has not asked for the matrix, so a failure to form it is no error.
	err := fault.Catch(func() { f.Form() })
	if p.env.Ranks != nil && errors.Is(err, fault.ErrMemory) { // the other ranks may have had room, and gone on
		panic(err)
	}
	if err != nil {
		f.debt = math.Inf(-1)
	}
}

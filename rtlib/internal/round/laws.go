package round

import (
	"maps"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// none is an index that names nothing.
const none = ^index(0)

// The laws of a plan say what a round may leave out.
type laws struct {
	plan    plan
	ordered set // the inputs that must hold no nan for these to hold

	masks []condition // the product matters only where all are true
	best  index       // the input that a term must beat to matter, or none

	// The first so many statements are done at the touched entries alone. These are their results.
	sparse  int
	results []result
	residue residue
	target  index // an input that the product may write its own entries to, or none
}

// A condition is a step that gives 0 or 1 without the product, or its opposite.
type condition struct {
	step    index
	negated bool
}

// A result says what a statement gives where the product is empty, and where it is not.
type result struct {
	statement          index
	elsewhere, touched *term // each nil if it varies; elsewhere is a constant, a number or an input
	value              int   // its number in the residue, if touched is nil
	inPlace            bool  // the input in elsewhere is this result's to change
}

func (r result) keeps(input index) bool {
	return r.elsewhere.role == inputRole && index(r.elsewhere.value) == input
}

// lawsOf returns those of the round's plan, which are found once.
func (r *Round) lawsOf() *laws {
	const most = 32
	if k := slices.IndexFunc(r.known, func(l *laws) bool { return l.plan.equal(&r.plan) }); k >= 0 {
		r.known[0], r.known[k] = r.known[k], r.known[0]
		return r.known[0]
	}
	l := derive(plan{r.plan.product, slices.Clone(r.plan.steps), slices.Clone(r.plan.ends)})
	r.known = slices.Insert(r.known[:min(len(r.known), most)], 0, l)
	return l
}

// An inquiry finds laws by trying each way in which the plan's conditions can fall.
type inquiry struct {
	*algebraist
	plain      []*term // of each step, with nothing supposed
	conditions []*term
	cases      []map[*term]*term
}

func derive(p plan) *laws {
	l := &laws{plan: p, best: none, target: none}
	q := &inquiry{algebraist: newAlgebraist(&l.plan)}
	steps := q.findConditions()
	all, touched := q.cases, supposition{touched: true, values: make(map[*term]*term)}

	for k, c := range q.conditions {
		for _, value := range []bool{false, true} {
			falls := func(values map[*term]*term) bool { return values[c] == q.truth(value) }
			if q.actsAsEmpty(filter(all, falls), nil) && len(q.cases) > 1 {
				l.masks = append(l.masks, condition{steps[k].step, steps[k].negated != value})
				q.cases, touched.values[c] = slices.DeleteFunc(slices.Clone(q.cases), falls), q.truth(!value)
				break
			}
		}
	}
	if p.product.witnesses {
		touched.beats = []*term{q.empty}
	}
	if chooses := p.product.plus == algebra.Min || p.product.plus == algebra.Max; chooses && p.product.plus.EffectOf(algebra.Left, q.empty.num()) == algebra.Neutral {
		for _, t := range q.plain {
			if l.best == none && t.role == inputRole && t.kind == algebra.Float && q.actsAsEmpty(all, t) {
				l.best, touched.beats = index(t.value), []*term{t, q.empty}
			}
		}
	}
	for l.sparse = len(p.ends); l.sparse > 0 && !q.findResults(l, all, touched); l.sparse-- {
	}
	l.ordered = q.ordered
	return l
}

func filter[T any](list []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), func(x T) bool { return !keep(x) })
}

// findConditions lists the first few that are not made from others, and the ways that they can fall.
// It returns a step for each.
func (q *inquiry) findConditions() (steps []condition) {
	const most = 4
	q.plain, q.cases = q.suppose(supposition{}), []map[*term]*term{{}}
	for k, t := range q.plain {
		c := condition{step: index(k)}
		if t.op == algebra.Xor && t.args[1].is(1) {
			t, c.negated = t.args[0], true
		}
		isSimple := t.role == inputRole || t.op != nil && t.op.Gives == algebra.Boolean && !t.args[0].boolean
		if !t.boolean || !isSimple || !q.isOfInputs(index(k)) || slices.Contains(q.conditions, t) || len(steps) == most {
			continue
		}
		q.conditions, steps = append(q.conditions, t), append(steps, c)
		for _, values := range q.cases {
			other := maps.Clone(values)
			values[t], other[t] = q.truth(false), q.truth(true)
			q.cases = append(q.cases, other)
		}
	}
	return steps
}

// isOfInputs reports whether a step can be computed before the product.
func (q *inquiry) isOfInputs(k index) bool {
	known := make([]bool, k+1)
	for i, s := range q.steps[:k+1] {
		known[i] = s.role != productRole && (s.role != operatorRole || known[s.args[0]] && known[s.args[1]] && known[s.args[2]])
	}
	return known[k]
}

// anyEntry returns the only entry of the product that is not empty, or nil if there are many.
func (q *inquiry) anyEntry() *term {
	if q.product.boolean {
		return q.truth(true)
	}
	return nil
}

// given returns the terms in one case, and with that value for the product unless it is nil.
func (q *inquiry) given(s supposition, values map[*term]*term, product *term) []*term {
	if s.values = maps.Clone(values); product != nil {
		s.values[q.product] = product
	}
	return q.suppose(s)
}

// actsAsEmpty reports whether, in those cases, the round's results are the same for any entry of
// the product as for the empty sum. With best, that is for any entry that does not beat it.
func (q *inquiry) actsAsEmpty(cases []map[*term]*term, best *term) bool {
	before := q.ordered
	for _, values := range cases {
		some, empty := q.given(supposition{losesTo: best}, values, q.anyEntry()), q.given(supposition{}, values, q.empty)
		for _, k := range q.results(len(q.ends)) {
			if step := q.ends[k].step; some[step] != empty[step] {
				q.ordered = before
				return false
			}
		}
	}
	return true
}

// common returns the one simple term that a step is in all those cases, or nil.
func (q *inquiry) common(step index, cases [][]*term) *term {
	if t := cases[0][step]; t.role != operatorRole && !slices.ContainsFunc(cases, func(terms []*term) bool { return terms[step] != t }) {
		return t
	}
	// An input that is a condition is a constant in each case.
	for k, s := range q.steps {
		if s.role == inputRole && !slices.ContainsFunc(cases, func(terms []*term) bool { return terms[step] != terms[k] }) {
			return q.plain[k]
		}
	}
	return nil
}

// findResults fills in l, and reports whether its first statements can be done at the touched entries.
func (q *inquiry) findResults(l *laws, all []map[*term]*term, s supposition) bool {
	var elsewhere, touched [][]*term
	for _, values := range all {
		elsewhere = append(elsewhere, q.given(supposition{}, values, q.empty))
	}
	for _, values := range q.cases {
		touched = append(touched, q.given(s, values, q.anyEntry()))
	}
	var results []result
	for _, k := range q.results(l.sparse) {
		r := result{statement: k, elsewhere: q.common(q.ends[k].step, elsewhere), touched: q.common(q.ends[k].step, touched)}
		if r.elsewhere == nil {
			return false
		}
		if r.touched != nil && r.touched.role == inputRole {
			r.touched = nil
		}
		results = append(results, r)
	}
	// Of the results that keep an input, the last may have its memory.
	for k, r := range results {
		if input := index(r.elsewhere.value); r.keeps(input) && q.spends(input, l.sparse) {
			results[k].inPlace = !slices.ContainsFunc(results[k+1:], func(later result) bool { return later.keeps(input) })
		}
	}
	left := q.given(s, s.values, q.anyEntry())
	for k, r := range results {
		if r.touched == nil {
			results[k].value = l.residue.add(left[q.ends[r.statement].step])
		}
	}
	l.results = results
	l.target = q.findTarget(l)
	return true
}

// findTarget returns the input that the product can write to, before the other results are computed.
func (q *inquiry) findTarget(l *laws) index {
	witnesses := q.plan.product.witnesses
	k := slices.IndexFunc(l.results, func(r result) bool { return r.inPlace && r.touched == q.product && (witnesses || r.keeps(l.best)) })
	if k < 0 {
		return none
	}
	target := l.results[k].elsewhere
	for i, r := range l.results {
		// Once witnesses have been written, only their places are at hand.
		if i != k && (r.elsewhere == target || witnesses && !r.isPlaces()) {
			return none
		}
	}
	if slices.ContainsFunc(l.residue.steps, func(s residual) bool { return s.term == target }) {
		return none
	}
	return index(target.value)
}

// isPlaces reports whether r depends only on where the product is touched.
func (r result) isPlaces() bool { return r.touched != nil && r.touched.role != productRole }

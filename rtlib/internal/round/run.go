package round

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

var lawless = &laws{best: none, target: none}

func (r *Round) run(statements []statement) {
	l, product := r.lawsOf(), statements[0].result
	for k, m := range r.inputs {
		if l.ordered.has(index(k)) && !m.WatchOrder() {
			l = lawless
		}
	}
	r.task.Resume(statements[0].at)
	touched, written, isExact := r.product(l, product.Layout)
	done := 1
	if isExact {
		r.atTouched(l, statements, touched, written)
		done = l.sparse
	} else {
		product.Fulfil(touched)
	}
	if r.Report != nil {
		r.Report(statements[0].at, l.describe(isExact, written))
	}
	for _, s := range statements[done:] {
		if r.task.Resume(s.at); s.mask != nil {
			r.task.StoreAt(s.result, s.stored, s.mask)
		} else {
			s.result.Fulfil(r.task.Compute(s.value))
		}
	}
}

// product computes as little of the product as the laws allow. It is exact if its exceptions are just
// the entries that matter, and are few enough to visit. written says that those are in the target too.
func (r *Round) product(l *laws, layout store.Layout) (m *store.Matrix, written, isExact bool) {
	q, facts := request{}, r.source.facts
	for _, c := range l.masks {
		condition := entrywise.Spread(r.exprs[c.step], layout.Rows, layout.Cols)
		if c.negated {
			condition = entrywise.Not(condition)
		}
		q.keep = both(q.keep, condition)
	}
	if l.best != none {
		q.best = r.inputs[l.best]
	}
	if l.target != none {
		q.target = r.inputs[l.target]
	}
	q.onlyPlaces = facts.witnesses && l.sparse > 0 && r.env.Device == nil &&
		!slices.ContainsFunc(l.results, func(r result) bool { return !r.isPlaces() })

	m, done := r.source.compute(r.env, q)
	if done.Written || q.onlyPlaces {
		return r.asExceptions(m), done.Written, true
	}
	if l.sparse == 0 || m.Formula != nil {
		return m, false, false
	}
	// What the kernel has not left out goes now, which often makes the rest few.
	matters := q.keep
	if done.Masked {
		matters = nil
	}
	if q.best != nil && !done.Screened {
		if !m.IsOrdered() { // a nan neither wins nor loses
			return m, false, false
		}
		low, high := entrywise.Of(m), entrywise.Of(q.best)
		if facts.plus == algebra.Max {
			low, high = high, low
		}
		matters = both(entrywise.Apply("", algebra.Less, low, high), matters)
	}
	if matters != nil && (q.best != nil || m.Form != store.Dense) {
		all := m
		if m = entrywise.Peek(r.env, entrywise.Where(matters, entrywise.Of(all), entrywise.Of(m.Kind.Num(facts.empty)))); m.IsView() {
			m = m.Copy()
		}
		r.env.Recycle(all)
	}
	return m, false, m.Tidy().Form != store.Dense && algebra.Same(m.Kind, m.Back, facts.empty)
}

// asExceptions returns the places where m is not 0, if it is of flags, as its exceptions.
func (r *Round) asExceptions(m *store.Matrix) *store.Matrix {
	if m.Tidy().Kind == algebra.Float || m.Form != store.Dense && m.Back == 0 {
		return m
	}
	return r.env.Sparsify(r.env.AsDense(m), 0, int(m.Size()))
}

// atTouched gives the results their values, at the cost of the exceptions of touched.
func (r *Round) atTouched(l *laws, statements []statement, touched *store.Matrix, written bool) {
	// All values are found before any input changes.
	var values []word
	listed := touched
	if l.residue.outputs > 0 && touched.Form != store.Uniform {
		listed = r.env.AsList(touched)
		values = r.compute(&l.residue, listed)
	}
	var few [8]*store.Matrix
	matrices := few[:0]
	for _, result := range l.results {
		if count := len(listed.Idx); result.touched == nil {
			matrices = append(matrices, r.resultOf(l, result, listed, values[result.value*count:][:count], written))
		} else {
			matrices = append(matrices, r.resultOf(l, result, touched, nil, written))
		}
	}
	for k, m := range matrices {
		if m == touched && slices.Contains(matrices[k+1:], m) {
			m = m.Copy()
		}
		statements[l.results[k].statement].result.Fulfil(m)
	}
}

// number returns the value of a term that is the same at every place.
func (r *Round) number(t *term) word {
	if t.role == numberRole {
		w, _ := entrywise.Constant(r.exprs[t.value])
		return w
	}
	return t.value
}

// resultOf returns a result, given its values at the touched entries if they vary.
func (r *Round) resultOf(l *laws, result result, touched *store.Matrix, values []word, written bool) *store.Matrix {
	if result.elsewhere.role == inputRole {
		input := index(result.elsewhere.value)
		m := r.inputs[input]
		if !result.inPlace {
			m = m.Copy()
		}
		if !written || input != l.target {
			values = r.write(m, result, touched, values)
		}
		if l.ordered.has(input) {
			m.KeepOrdered(values)
		}
		return m
	}
	layout := store.Layout{Rows: touched.Rows, Cols: touched.Cols, Kind: result.elsewhere.kind, Back: r.number(result.elsewhere)}
	switch {
	case touched.Form == store.Uniform:
		return store.NewUniform(layout)
	case result.touched == nil:
	case result.touched.role == productRole && layout == touched.Layout:
		return touched
	case result.touched.role == productRole:
		values = r.env.AsList(touched).StoredValues()
	case layout == touched.Layout && touched.Vals == nil && touched.Iso == r.number(result.touched):
		return touched
	default:
		return touched.Revalued(layout.Kind, layout.Back, r.number(result.touched)).Copy()
	}
	return r.env.Vector(layout, r.env.AsList(touched).Idx, append(r.spare.Get(len(values))[:0], values...), touched.Jumbled())
}

// write changes m at the touched entries, and returns what it has put there.
func (r *Round) write(m *store.Matrix, result result, touched *store.Matrix, values []word) []word {
	switch {
	case touched.Form == store.Uniform:
		return nil
	case result.touched == nil:
	case result.touched.role != productRole:
		values = []word{r.number(result.touched)}
	case touched.Vals == nil:
		values = []word{touched.Iso}
	default:
		values = touched.Vals
	}
	switch {
	case touched.Form != store.Bits || len(values) > 1:
		r.env.ScatterApart(m, r.env.AsList(touched).Idx, values)
	case m.Form == store.Dense:
		r.env.FillWhere(m, touched.Bits, values[0])
	default: // sets meet a word at a time
		places := entrywise.Of(touched.Revalued(algebra.Int, 0, 1))
		m.Become(entrywise.Eval(r.env, entrywise.Where(places, entrywise.Of(m.Kind.Num(values[0])), entrywise.Of(store.Spent{Matrix: m}))))
	}
	return values
}

// describe says what a round has left out.
func (l *laws) describe(atTouched, written bool) string {
	var all []string
	for _, law := range []struct {
		holds bool
		words string
	}{{l.masks != nil, "masked"}, {l.best != none, "only terms that improve"}, {atTouched, "only the touched entries"}, {written, "written by the product"}} {
		if law.holds {
			all = append(all, law.words)
		}
	}
	if all == nil {
		return "a round, as written"
	}
	return "a round: " + strings.Join(all, ", ")
}

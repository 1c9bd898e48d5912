package planner

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
)

// This file finds how large the terms are that a plan adds up.

// termSize estimates the sum of the magnitudes of the terms in an entry of s.
func (pl *plan) termSize(s *step) float64 {
	if s == nil {
		return 0
	}
	if size, known := pl.termSizes[s]; known {
		return size
	}
	a, b := pl.termSize(s.a), pl.termSize(s.b)
	size := a + b
	switch {
	case s.action == repeat && pl.ring != algebra.Arithmetic:
		size = a*float64(s.count) + b
	case pl.ring != algebra.Arithmetic:
	case s.action == hole:
		size = 1
	case s.action == repeat:
		size = math.Pow(a, float64(s.count)) * b
	case s.action == solve:
		size = pl.gains[s] * b
	case s.action == multiply:
		size = pl.sumOf(min(s.a.perRow(), s.b.flippedIf(true).perRow()), a*b)
	case s.action == sumRows:
		size = pl.sumOf(s.b.flippedIf(s.byColumns).perRow(), a*b)
	case s.op == algebra.Mul:
		size = a * b
	case s.op == algebra.Div:
		size = a / pl.measureOf(s.b, true).Smallest
	}
	pl.termSizes[s] = size
	return size
}

func (pl *plan) sumOf(terms, size float64) float64 {
	pl.mostTerms = max(pl.mostTerms, terms)
	return terms * size
}

// perRow returns about how many entries of a row are not 0.
func (s size) perRow() float64 {
	if s.dense || s.backgroundCounts() {
		return s.cols
	}
	return max(1, s.entries/s.rows)
}

// mayCancel reports whether root can have larger terms than the written order. The signs of
// a written operand of the last product do not count, unless it could stand in the other too.
// A quick look takes any other dense matrix to have both.
func (pl *plan) mayCancel(root *step, quick bool) (may bool) {
	var rounds []*step
	pl.walk(root, func(s *step) {
		isWritten := s.rows != s.cols && pl.b.matrix != nil && (s == pl.give(pl.a) || s == pl.give(pl.b))
		if may = may || s.op == algebra.Sub || s.action == solve; s.action == give && !isWritten {
			may = may || quick && s.dense && s.survey == nil || pl.hasSign(s, -1)
		}
		if s.action == repeat {
			rounds = append(rounds, s.a)
		}
	})
	for _, round := range rounds {
		may = may || pl.mayCancel(round, quick)
	}
	return may
}

// magnitudes returns steps like s, with nothing in them that could cancel.
func (pl *plan) magnitudes(s *step, known map[*step]*step) *step {
	if s == nil || s.action == hole {
		return s
	}
	if known[s] != nil {
		return known[s]
	}
	like := func(r recipe) *step { return pl.step(r, func() (size, float64) { return s.size, s.work }) }
	r := s.recipe
	r.a, r.b = pl.magnitudes(s.a, known), pl.magnitudes(s.b, known)
	switch {
	case s.action == give && pl.hasSign(s, -1):
		r.operand.matrix = parts.Eval(pl.env, magnitude(entrywise.Of(s.operand.matrix)))
	case s.op == algebra.Sub:
		r.op = algebra.Add
	case s.action == repeat:
		// A long power of magnitudes outgrows any error. So take one round's, which the true rounds carry on.
		r.count = 1
		r.a, r.b, r.count = s.a, like(r), s.count-1
	}
	known[s] = like(r)
	return known[s]
}

func apply(op *algebra.Op, a, b *entrywise.Expr) *entrywise.Expr {
	return entrywise.Apply("", op, a, b)
}

func number(x float64) *entrywise.Expr { return entrywise.Of(algebra.FloatNum(x)) }

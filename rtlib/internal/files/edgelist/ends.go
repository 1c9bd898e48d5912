package edgelist

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"unicode"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/heading"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

func (c *columns) chooseEnds(e evidence) error {
	source, errS := e.find("source", e.args.Source, c.width)
	target, errT := e.find("target", e.args.Target, c.width)
	if err := cmp.Or(errS, errT); err != nil {
		return err
	}
	likely, clear := e.ends()
	// An argument that takes one of a clear pair leaves the other.
	switch c.source, c.target = likely.Source, likely.Target; {
	case source >= 0 && target >= 0:
		c.source, c.target, clear = source, target, true
	case source == likely.Target || target == likely.Source:
		c.source, c.target = likely.Target, likely.Source
	case source >= 0 && source != likely.Source:
		c.source, clear = source, clear && e.headings[likely.Target].NamesAnEnd(heading.Target)
	case target >= 0 && target != likely.Target:
		c.target, clear = target, clear && e.headings[likely.Source].NamesAnEnd(heading.Source)
	}
	if c.source == c.target {
		return fmt.Errorf("%s cannot be both the source and the target", e.show(source))
	} else if clear {
		return nil
	}
	advice := fmt.Sprintf("source => %s, target => %s", e.argument(c.source), e.argument(c.target))
	if _, rivals := c.weightCandidates(e); rivals != nil && !e.args.Weight.Given {
		advice += ", weight => " + e.argument(rivals[0])
	}
	return e.unclear("which are the ends of an edge", advice+", or the like")
}

// ends returns the columns that are likeliest to be the ends, and whether the file settles it.
func (e evidence) ends() (likely heading.Pair, clear bool) {
	in := func(i int) bool { return i < len(e.cells) }
	possible := e.where(func(i int) bool { return in(i) && e.couldBeEnd(i) })
	text := slices.DeleteFunc(slices.Clone(possible), func(i int) bool { return !e.cells[i].IsText() })
	if !e.headed {
		return e.endsByPlace(possible, text)
	}
	pairs := slices.DeleteFunc(heading.Pairs(e.headings), func(p heading.Pair) bool {
		return len(e.cells) > 2 && (e.cells[p.Source].IsDates() || e.cells[p.Target].IsDates())
	})
	named := slices.DeleteFunc(slices.Clone(possible), func(i int) bool { return !e.headings[i].NamesVertices() })
	isText := func(p heading.Pair) bool {
		return slices.Equal(text, []int{min(p.Source, p.Target), max(p.Source, p.Target)})
	}
	switch {
	case len(pairs) == 1:
		p, h := pairs[0], e.headings[pairs[0].Source]
		if h.Role != heading.Source && p.Source > p.Target { // as in employee,employer: the words and the order disagree
			return heading.Pair{Source: p.Target, Target: p.Source}, len(e.cells) == 2
		}
		// Numbers under from and to, or start and end, may be the years for which two others are joined.
		rivalled := h.MayBoundAnInterval() && !e.cells[p.Source].IsText() && (len(text) >= 2 || len(named) >= 2)
		return p, !rivalled
	case len(pairs) > 1:
		i := slices.IndexFunc(pairs, isText)
		return pairs[max(i, 0)], i >= 0
	case len(e.cells) == 2:
		return e.oriented(0, 1), !slices.ContainsFunc(e.headings, func(h heading.Heading) bool { return h.Role == heading.Weight || h.Text == "" })
	case len(possible) == 2:
		return e.oriented(possible[0], possible[1]), len(text) != 1 || len(named) == 2
	case len(text) == 2 && !slices.ContainsFunc(named, func(i int) bool { return !slices.Contains(text, i) }):
		return e.oriented(text[0], text[1]), true
	}
	return firstTwo(named, text, possible), false
}

// endsByPlace is for a table without headings.
func (e evidence) endsByPlace(possible, text []int) (likely heading.Pair, clear bool) {
	first := 0
	if len(e.cells) > 2 && e.headings[0].Role == heading.Index {
		first = 1
	}
	leading := heading.Pair{Source: first, Target: first + 1}
	if len(e.cells) == first+2 || e.declared {
		return leading, true
	}
	a, b, third := e.cells[first], e.cells[first+1], e.cells[first+2]
	isArrow := len(b) > 0 && !bytes.ContainsFunc(bytes.Join(b, nil), func(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) })
	switch {
	case isArrow:
		return heading.Pair{Source: first, Target: first + 2}, false
	case len(text) == 2 && text[1] > first+1:
		return firstTwo(text), !a.IsNumbers() || !b.IsNumbers()
	case a.IsDates() && !b.IsDates(), !e.blanks && e.names == nil && mayBeIndex(a, b, third):
		return heading.Pair{Source: first + 1, Target: first + 2}, false
	}
	// Three columns of words may be subject, predicate and object, or a name with a space in it.
	return leading, !b.IsText() || !third.IsText() || third[0][0] == '{' || e.args.Weight.Given
}

// mayBeIndex reports whether the first of three columns of numbers could just count the rows, as a path's sources do too.
func mayBeIndex(a, b, third sample.Column) bool {
	steps := 0
	for i, cell := range b {
		if next, _ := strconv.Atoi(string(cell)); i < len(a) && strconv.Itoa(next-1) == string(a[i]) {
			steps++
		}
	}
	return len(a) > 3 && a.CountsRows() && 2*steps < len(a) && third.IsAllNumbers() && !third.HasFractions()
}

// couldBeEnd rules out the columns that plainly hold something else.
func (e evidence) couldBeEnd(i int) bool {
	switch cells := e.cells[i]; e.headings[i].Role {
	case heading.Index, heading.Moment, heading.Time, heading.Kind, heading.Weight:
		return false
	case heading.Amount:
		return cells.IsText() && !cells.HasDigits()
	default:
		return !cells.IsDates() && !cells.HasFractions() && (len(cells) == 0 || cells[0][0] != '{')
	}
}

// oriented returns two columns in their order, unless a heading says that they are the other way round.
func (e evidence) oriented(a, b int) heading.Pair {
	if e.headings[a].NamesAnEnd(heading.Target) || e.headings[b].NamesAnEnd(heading.Source) {
		a, b = b, a
	}
	return heading.Pair{Source: a, Target: b}
}

// firstTwo returns the start of the first list that has two columns.
func firstTwo(lists ...[]int) heading.Pair {
	for _, columns := range lists {
		if len(columns) >= 2 {
			return heading.Pair{Source: columns[0], Target: columns[1]}
		}
	}
	return heading.Pair{Source: 0, Target: 1}
}

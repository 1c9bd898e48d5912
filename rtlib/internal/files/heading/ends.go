package heading

import (
	"slices"
	"strings"
)

// A Pair is the columns of an edge's two ends.
type Pair struct{ Source, Target int }

// Pairs returns the columns that the headings call the ends of an edge. Where
// there are several pairs, the headings do not settle it.
func Pairs(headings []Heading) (pairs []Pair) {
	best := 1
	for i, s := range headings {
		for j, t := range headings {
			if score := pairScore(s, t); score > best {
				pairs, best = []Pair{{i, j}}, score
			} else if score == best {
				pairs = append(pairs, Pair{i, j})
			}
		}
	}
	return pairs
}

// pairScore ranks a pair of ends above one that only describes them, as
// source_label or src_port does. It is 0 for columns that are no pair.
func pairScore(s, t Heading) int {
	const plain, bare, matching, ofOneKind = 8, 4, 2, 1
	if s.Role != Source || t.Role != Target {
		if areCounterparts(s, t) {
			return plain + bare + matching + ofOneKind
		}
		return 0
	}
	score := 0
	if slices.Equal(s.qualifiers, t.qualifiers) {
		score += matching
	}
	if s.isPlainEnd() && t.isPlainEnd() {
		score += plain
	}
	// Alone, start and end are as often the bounds of a time.
	if len(s.qualifiers)+len(t.qualifiers) == 0 && ends[s.pair][0] != "start" {
		score += bare
	}
	if score > 0 && s.pair == t.pair {
		score += ofOneKind
	}
	return score
}

// areCounterparts reports whether two headings are like node1 and node2, name_a
// and name_b, mentor and mentee, or u and v.
func areCounterparts(a, b Heading) bool {
	if len(a.words) != len(b.words) {
		return false
	}
	differing := 0
	for i, x := range a.words {
		y := b.words[i]
		others := slices.Delete(slices.Clone(a.words), i, i+1)
		numbered := len(others) > 0 && in(" 1/2 0/1 a/b x/y one/two ", x+"/"+y)
		if x == y {
			continue
		} else if !numbered && !in(" u/v i/j ", x+"/"+y) && !actsOn(x, y) || !allIn(others, identifiers+things) {
			return false
		}
		differing++
	}
	return differing == 1
}

// actsOn reports whether two words are like payer and payee.
func actsOn(x, y string) bool {
	return slices.ContainsFunc([][2]string{{"er", "ee"}, {"or", "ee"}, {"ing", "ed"}, {"er", "ed"}, {"er", "ing"}}, func(endings [2]string) bool {
		stem, ok := strings.CutSuffix(x, endings[0])
		return ok && len(stem) >= 3 && y == stem+endings[1]
	})
}

// NamesAnEnd reports whether the heading is plainly that of a source or of a target.
func (h Heading) NamesAnEnd(end Role) bool { return h.Role == end && h.isPlainEnd() }

// MayBoundAnInterval reports whether the heading of an end is as often that of a time or a position.
func (h Heading) MayBoundAnInterval() bool {
	return h.Role == Source && (!h.isPlainEnd() || len(h.qualifiers) == 0 && in(" from start ", ends[h.pair][0]))
}

// NamesVertices reports whether the heading is made of words for vertices, such as user_id.
func (h Heading) NamesVertices() bool {
	return h.has(things) && allIn(h.words, things+identifiers)
}

// Stem returns the first word.
func (h Heading) Stem() string {
	if len(h.words) == 0 {
		return ""
	}
	return h.words[0]
}

package heading

import (
	"slices"
	"strings"
)

// FindEnds returns the columns that headings call source and target, or -1.
// sure is false if another pair is as likely, or if the words leave a doubt.
func FindEnds(headings []Heading) (source, target int, sure bool) {
	source, target = -1, -1
	best := 0
	for i, s := range headings {
		if s.Role != Source {
			continue
		}
		for j, t := range headings {
			switch score := pairScore(s, t); {
			case score > best:
				source, target, best = i, j, score
				sure = s.isPlainEnd() || i+j == 1
			case score == best:
				sure = false
			}
		}
	}
	return source, target, sure && best > 0
}

// pairScore says how likely the columns are the ends of an edge: 0 for not at all.
func pairScore(s, t Heading) int {
	if t.Role != Target {
		return 0
	}
	interval := ends[s.pair][0] == "start" // as often the bounds of something else
	matching := slices.Equal(s.qualifiers, t.qualifiers)
	plain := s.isPlainEnd() && t.isPlainEnd()
	if !plain && (!matching || interval && !s.has(things)) {
		return 0
	}
	score := 1
	for _, merit := range []struct {
		holds  bool
		points int
	}{
		{plain, 16},
		{!interval, 8},
		{!s.has(" label ") && !t.has(" label "), 4},
		{len(s.qualifiers)+len(t.qualifiers) == 0, 2},
		{matching, 1},
		{s.pair == t.pair, 1},
	} {
		if merit.holds {
			score += merit.points
		}
	}
	return score
}

// NamesAnEnd reports whether the heading is plainly that of a source or of a target.
func (h Heading) NamesAnEnd(end Role) bool { return h.Role == end && h.isPlainEnd() }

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

// ArePair reports whether two headings are counterparts: node1 and node2,
// name_a and name_b, mentor and mentee, or u and v.
func ArePair(a, b Heading) bool {
	if len(a.words) == 0 || len(a.words) != len(b.words) {
		return false
	}
	differing := 0
	for i, x := range a.words {
		switch y := b.words[i]; {
		case x == y:
		case areCounterparts(x, y, len(a.words) > 1):
			differing++
		default:
			return false
		}
	}
	return differing == 1
}

func areCounterparts(x, y string, qualified bool) bool {
	if in(" u/v i/j ", x+"/"+y) || qualified && in(" 1/2 0/1 a/b x/y one/two ", x+"/"+y) {
		return true
	}
	for _, endings := range [][2]string{{"er", "ee"}, {"or", "ee"}, {"ing", "ed"}, {"er", "ed"}, {"er", "ing"}} {
		if stem, ok := strings.CutSuffix(x, endings[0]); ok && len(stem) >= 3 && y == stem+endings[1] {
			return true
		}
	}
	return false
}

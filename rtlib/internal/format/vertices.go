package format

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
)

// A vertexSet gives each label a rank: 0 if it is absent, and once the set is
// sorted, 1 more than its vertex's index.
type vertexSet struct {
	small []uint32 // by plain number, as most are small enough to index a table
	large map[token]uint32
	names map[string]namedVertex
	size  int
	file  string // the vertex file that it comes from, if any
}

type namedVertex struct {
	rank uint32
	line int
}

func collectVertices(blocks []labelledBlock) (*vertexSet, error) {
	var labels, largest token
	for _, b := range blocks {
		labels += token(len(b.tokens))
		for _, t := range b.tokens {
			if t < named {
				largest = max(largest, t)
			}
		}
	}
	tableSize := largest + 1
	if tableSize > 4*labels {
		tableSize = 0
	}
	if err := reserve(4 * float64(tableSize)); err != nil {
		return nil, err
	}
	s := &vertexSet{small: make([]uint32, tableSize), large: map[token]uint32{}, names: map[string]namedVertex{}}
	for _, b := range blocks {
		before := len(s.large) + len(s.names)
		for _, t := range b.tokens {
			if t < named && s.ofNumber(t) == 0 {
				s.setNumber(t, 1)
				s.size++
			}
		}
		for _, n := range b.names {
			if s.names[n.text].rank == 0 {
				s.names[n.text] = namedVertex{1, n.line}
				s.size++
			}
		}
		if err := reserve(64 * float64(len(s.large)+len(s.names)-before)); err != nil {
			return nil, err
		}
	}
	if s.size > maxDimension {
		return nil, fmt.Errorf("the graph has more vertices than the limit of %d", maxDimension)
	}
	return s, nil
}

func (s *vertexSet) ofNumber(t token) uint32 {
	if t < token(len(s.small)) {
		return s.small[t]
	}
	return s.large[t]
}

func (s *vertexSet) setNumber(t token, rank uint32) {
	if t < token(len(s.small)) {
		s.small[t] = rank
	} else {
		s.large[t] = rank
	}
}

func (s *vertexSet) has(label []byte) bool {
	if t, ok := plainLabel(label); ok {
		return s.ofNumber(t) != 0
	}
	return s.names[string(label)].rank != 0
}

// numbers yields the labels that are plain numbers.
func (s *vertexSet) numbers() iter.Seq[token] {
	return func(yield func(token) bool) {
		for t, rank := range s.small {
			if rank != 0 && !yield(token(t)) {
				return
			}
		}
		for t := range s.large {
			if !yield(t) {
				return
			}
		}
	}
}

// span returns how many vertices there are if labels are indices.
func (s *vertexSet) span(index func(label []byte) (uint32, error)) (int, error) {
	var labels []name
	if numbers := slices.Collect(s.numbers()); len(numbers) > 0 {
		labels = []name{{text: slices.Min(numbers).String()}, {text: slices.Max(numbers).String()}}
	}
	for text, v := range s.names {
		labels = append(labels, name{text, v.line})
	}
	slices.SortStableFunc(labels, func(a, b name) int { return a.line - b.line })
	n := 0
	for _, label := range labels {
		i, err := index([]byte(label.text))
		if err != nil {
			return 0, inFile(s.file, atLine(label.line, err))
		}
		n = max(n, int(i)+1)
	}
	return n, nil
}

// A label is a vertex on its way to being ranked.
type label struct {
	token token  // named, if it is not a plain number
	text  string // may be empty for a plain number
	value number
}

func (l label) String() string {
	if l.token == named {
		return l.text
	}
	return l.token.String()
}

// sort ranks the vertices and returns their labels in that order.
func (s *vertexSet) sort() (*Listing, error) {
	if err := reserve(64 * float64(s.size)); err != nil {
		return nil, err
	}
	all := make([]label, 0, s.size)
	for t := range s.numbers() {
		all = append(all, label{token: t, value: number{Word(t), integer}})
	}
	numeric, float := true, false
	for text := range s.names {
		// A vertex called Nan or Infinity is a name, and so is too long a number.
		n, end := scanNumber([]byte(text), 0)
		numeric, float = numeric && n.valid() && end == len(text), float || n.isFloat()
		all = append(all, label{named, text, n})
	}
	var labels *Listing
	var err error
	if numeric {
		labels, err = s.sortNumbers(all, float)
	} else {
		labels, err = sortTexts(all)
	}
	if err != nil {
		return nil, err
	}
	for i, l := range all {
		if l.token == named {
			s.names[l.text] = namedVertex{rank: uint32(i + 1)}
		} else {
			s.setNumber(l.token, uint32(i+1))
		}
	}
	return labels, nil
}

func (s *vertexSet) sortNumbers(all []label, float bool) (*Listing, error) {
	order := func(a, b label) int { return cmp.Compare(int64(a.value.bits), int64(b.value.bits)) }
	if float {
		for i, l := range all {
			if !l.value.isFloat() {
				all[i].value.bits = intToFloat(l.value.bits)
			}
		}
		order = func(a, b label) int {
			return cmp.Compare(math.Float64frombits(a.value.bits), math.Float64frombits(b.value.bits))
		}
	}
	slices.SortFunc(all, func(a, b label) int {
		if c := order(a, b); c != 0 {
			return c
		}
		return strings.Compare(a.String(), b.String())
	})
	m, err := newDense(len(all), 1, float)
	if err != nil {
		return nil, err
	}
	for i, l := range all {
		if i > 0 && order(all[i-1], l) == 0 {
			line := max(s.names[l.text].line, s.names[all[i-1].text].line)
			return nil, &fileError{s.file, line, fmt.Errorf("the labels %q and %q are the same number, so they may be one vertex or two; spell them alike, or add a letter", all[i-1], l)}
		}
		m.Dense[i] = l.value.bits
	}
	return m, nil
}

func sortTexts(all []label) (*Listing, error) {
	longest := 0
	for i, l := range all {
		all[i].text = l.String()
		longest = max(longest, len(all[i].text))
	}
	slices.SortFunc(all, func(a, b label) int { return strings.Compare(a.text, b.text) })
	m, err := newDense(len(all), longest, false)
	if err != nil {
		return nil, err
	}
	for i, l := range all {
		for j := range len(l.text) {
			m.Dense[i*longest+j] = Word(l.text[j])
		}
	}
	return m, nil
}

// countingLabels returns the labels of n vertices that count from base.
func countingLabels(n, base int) (*Listing, error) {
	m, err := newDense(n, 1, false)
	if err != nil {
		return nil, err
	}
	for i := range m.Dense {
		m.Dense[i] = Word(base + i)
	}
	return m, nil
}

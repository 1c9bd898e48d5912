package listing

import (
	"math"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// Names is a list of the names of vertices, packed end to end.
type Names struct {
	text []byte
	ends []int
}

// NewNames makes room for n names of that many bytes in all.
func NewNames(n, size int) (*Names, error) {
	if err := Reserve(8*float64(n) + float64(size)); err != nil {
		return nil, err
	}
	return &Names{make([]byte, 0, size), make([]int, 0, n)}, nil
}

// CountingNames returns the names of n vertices that are numbered from first.
func CountingNames(n, first int) (*Names, error) {
	names, err := NewNames(n, min(n, math.MaxInt/10)*len(strconv.Itoa(n)))
	if err != nil {
		return nil, err
	}
	var buf []byte
	for i := range n {
		buf = strconv.AppendInt(buf[:0], int64(first)+int64(i), 10)
		names.Add(buf)
	}
	return names, nil
}

// Add appends a copy of name.
func (n *Names) Add(name []byte) {
	n.text = append(n.text, name...)
	n.ends = append(n.ends, len(n.text))
}

// Len returns how many names there are.
func (n *Names) Len() int { return len(n.ends) }

// Size returns the length of all the names together.
func (n *Names) Size() int { return len(n.text) }

// At returns name i, which must not be changed.
func (n *Names) At(i int) []byte {
	start := 0
	if i > 0 {
		start = n.ends[i-1]
	}
	return n.text[start:n.ends[i]:n.ends[i]]
}

// Longest returns the length of the longest name.
func (n *Names) Longest() (length int) {
	for i := range n.ends {
		length = max(length, len(n.At(i)))
	}
	return length
}

// Pick returns the names at those indices.
func (n *Names) Pick(indices []uint32) (*Names, error) {
	picked, err := NewNames(len(indices), n.Size())
	if err != nil {
		return nil, err
	}
	for _, i := range indices {
		picked.Add(n.At(int(i)))
	}
	return picked, nil
}

// Vertex shows vertex v of a side of m, with those names or none, in a message.
func (m *Listing) Vertex(names *Names, v int) string {
	if names == nil {
		return strconv.Itoa(m.First + v)
	}
	return report.Quote(names.At(v))
}

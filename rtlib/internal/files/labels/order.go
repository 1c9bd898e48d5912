package labels

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Order returns the indices of names in rising order: by value if all are
// numbers, and otherwise by their bytes.
func Order(team *work.Team, names *listing.Names) ([]uint32, error) {
	order, _, err := sortedOrder(team, names)
	return order, err
}

// An item stands for a name while it is sorted, with as much of it as fits in a word.
type item struct {
	key   uint64
	index uint32
}

// sortedOrder is Order, with the first place, if not 0, whose name is the same
// number as the one before it.
func sortedOrder(team *work.Team, names *listing.Names) (order []uint32, alike int, err error) {
	if err := listing.Reserve(44 * float64(names.Len())); err != nil {
		return nil, 0, err
	}
	items := make([]item, names.Len())
	for i := range items {
		items[i].index = uint32(i)
	}
	s := sorter{team, names, make([]item, len(items))}
	if values, ok := Values(names); ok {
		for i, w := range values.Words {
			items[i].key = orderedBits(w, values.Float)
		}
		s.byKey(items)
		for i := 1; i < len(items) && alike == 0; i++ {
			if items[i].key == items[i-1].key {
				alike = i
			}
		}
		s.breakTies(items, 0)
	} else {
		s.byBytes(items, 0)
	}
	order = make([]uint32, len(items))
	for i := range items {
		order[i] = items[i].index
	}
	return order, alike, nil
}

// Value returns the number that a name spells. A vertex called Nan or Infinity
// is no number, nor is an integer beyond 64 bits.
func Value(name []byte) (n numeral.Number, ok bool) {
	n, end := numeral.Scan(name, 0)
	return n, n.Valid() && end == len(name)
}

// Values returns the numbers that names spell, if they all do.
func Values(names *listing.Names) (values listing.Values, ok bool) {
	for i := range names.Len() {
		n, ok := Value(names.At(i))
		if !ok {
			return listing.Values{}, false
		}
		values.Add(n)
	}
	return values, true
}

// orderedBits maps numbers to unsigned words in the same order.
func orderedBits(w numeral.Word, float bool) uint64 {
	const sign = 1 << 63
	switch {
	case listing.IsZero(w, float):
		return sign
	case float && w&sign != 0:
		return ^w
	}
	return w ^ sign
}

// A sorter sorts by eight bytes at a time, so that it reads each name once for
// each word that it shares with others, and not once for each comparison.
type sorter struct {
	team  *work.Team
	names *listing.Names
	spare []item
}

// byBytes sorts items whose names agree in their first depth bytes.
func (s sorter) byBytes(items []item, depth int) {
	const few, deepest = 16, 256
	if len(items) <= few || depth >= deepest {
		slices.SortFunc(items, func(a, b item) int { return bytes.Compare(s.names.At(int(a.index)), s.names.At(int(b.index))) })
		return
	}
	for i := range items {
		var word [8]byte
		name := s.names.At(int(items[i].index))
		copy(word[:], name[min(depth, len(name)):])
		items[i].key = binary.BigEndian.Uint64(word[:])
	}
	s.byKey(items)
	s.breakTies(items, depth+8)
}

// breakTies sorts each run of equal keys by the bytes from depth on.
func (s sorter) breakTies(items []item, depth int) {
	for len(items) > 0 {
		n := 1
		for n < len(items) && items[n].key == items[0].key {
			n++
		}
		if n > 1 {
			s.byBytes(items[:n], depth)
		}
		items = items[n:]
	}
}

// byKey is a radix sort that skips the bytes in which all keys agree.
func (s sorter) byKey(items []item) {
	if len(items) < 256 {
		slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.key, b.key) })
		return
	}
	var varying uint64
	for _, it := range items {
		varying |= it.key ^ items[0].key
	}
	from, to := items, s.spare[:len(items)]
	for shift := 0; shift < 64; shift += 8 {
		if uint8(varying>>shift) == 0 {
			continue
		}
		s.team.Poll()
		var next [256]int
		for _, it := range from {
			next[uint8(it.key>>shift)]++
		}
		total := 0
		for digit, n := range next {
			next[digit], total = total, total+n
		}
		for _, it := range from {
			digit := uint8(it.key >> shift)
			to[next[digit]] = it
			next[digit]++
		}
		from, to = to, from
	}
	copy(items, from)
}

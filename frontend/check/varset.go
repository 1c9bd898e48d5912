package check

// A varSet is an immutable set of variable numbers; nil is the empty one.
//
// Flow analysis copies and merges a set at every branch, and a body may have
// many thousands of both branches and variables. So the words of the bit set
// form a tree whose unchanged parts are shared: a copy is free, and a merge
// visits only the parts that differ. The root holds word 0; the other words
// alternate between its children.
type varSet struct {
	word     uint64
	children [2]*varSet
}

func (s *varSet) has(v int) bool {
	for w := v / 64; s != nil; w = (w - 1) / 2 {
		if w == 0 {
			return s.word>>(v%64)&1 == 1
		}
		s = s.children[(w-1)%2]
	}
	return false
}

func (s *varSet) with(v int) *varSet {
	if s.has(v) {
		return s
	}
	return s.withBit(v/64, v%64)
}

func (s *varSet) withBit(w, bit int) *varSet {
	var t varSet
	if s != nil {
		t = *s
	}
	if w == 0 {
		t.word |= 1 << bit
	} else {
		child := &t.children[(w-1)%2]
		*child = (*child).withBit((w-1)/2, bit)
	}
	return &t
}

func union(a, b *varSet) *varSet {
	switch {
	case a == b || b == nil:
		return a
	case a == nil:
		return b
	}
	return share(a, b, a.word|b.word, union(a.children[0], b.children[0]), union(a.children[1], b.children[1]))
}

func intersection(a, b *varSet) *varSet {
	switch {
	case a == b:
		return a
	case a == nil || b == nil:
		return nil
	}
	return share(a, b, a.word&b.word, intersection(a.children[0], b.children[0]), intersection(a.children[1], b.children[1]))
}

// share returns the set with the given parts, which is a or b if it can be.
func share(a, b *varSet, word uint64, left, right *varSet) *varSet {
	s := varSet{word, [2]*varSet{left, right}}
	switch s {
	case *b:
		return b
	case *a:
		return a
	}
	return new(s)
}

package store

// A trie maps row numbers to lines. It never changes: with copies the few branches
// above one row, and shares the rest. The zero trie is empty.
type trie struct {
	root   *branch
	height int // the number of branches above those with lines
}

const (
	fanBits = 4
	fan     = 1 << fanBits
)

type branch struct {
	below [fan]*branch
	lines *[fan]*Line // instead, at the bottom
}

func (t trie) reaches(i int) bool { return i>>(fanBits*t.height) < fan }

// at returns the line of row i, or nil.
func (t trie) at(i int) *Line {
	b := t.root
	if !t.reaches(i) {
		return nil
	}
	for h := t.height; h > 0 && b != nil; h-- {
		b = b.below[i>>(fanBits*h)&(fan-1)]
	}
	if b == nil {
		return nil
	}
	return b.lines[i&(fan-1)]
}

func (t trie) with(i int, line *Line) trie {
	for ; !t.reaches(i); t.height++ {
		if t.root != nil {
			t.root = &branch{below: [fan]*branch{t.root}}
		}
	}
	return trie{t.root.with(t.height, i, line), t.height}
}

func (b *branch) with(height, i int, line *Line) *branch {
	var copied branch
	if b != nil {
		copied = *b
	}
	k := i >> (fanBits * height) & (fan - 1)
	if height > 0 {
		copied.below[k] = copied.below[k].with(height-1, i, line)
		return &copied
	}
	var lines [fan]*Line
	if b != nil {
		lines = *b.lines
	}
	lines[k], copied.lines = line, &lines
	return &copied
}

// each visits the lines below b in order. The rows there have numbers that begin with prefix.
func (b *branch) each(prefix int, visit func(i int, line *Line)) {
	for k := 0; b != nil && k < fan; k++ {
		if b.lines == nil {
			b.below[k].each(prefix<<fanBits|k, visit)
		} else if b.lines[k] != nil {
			visit(prefix<<fanBits|k, b.lines[k])
		}
	}
}

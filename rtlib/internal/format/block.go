package format

import "bytes"

// A block is a run of whole lines that one thread parses.
type block struct {
	buf   bytes.Buffer
	data  []byte // the lines not yet taken
	lines int    // how many there were at first
	line  int    // the number of the line taken last
	marks marks

	// Scratch space for the line being parsed.
	cells [][]byte
	row   []number
}

func (b *block) more() bool { return len(b.data) > 0 }

// advance takes a line whose length is known.
func (b *block) advance(length int) {
	b.data = b.data[length:]
	b.line++
}

// peek returns the next line as the file has it.
func (b *block) peek() []byte { return b.data[:bytes.IndexByte(b.data, '\n')] }

// take returns the next line, in UTF-8.
func (b *block) take() []byte {
	s := b.peek()
	b.advance(len(s) + 1)
	return toUTF8(s)
}

// split returns the fields of s, which last until the next call.
func (b *block) split(s []byte, sep separator) (cells [][]byte, err error) {
	b.cells, err = sep.split(s, b.cells[:0])
	return b.cells, err
}

// parseBody calls parse on every block of what is left of t, and returns the
// results in order. An error is blamed on the line that parse took last, and
// the earliest is returned.
//
// Blocks are handled in rounds. While the team parses one round, one of its
// workers reads the next.
func parseBody[T any](t *text, parse func(*block) (T, error)) ([]T, error) {
	if t.headErr != nil {
		return nil, t.headErr
	}
	var (
		team    = t.in.team
		size    = min(8*team.Size(), 64)
		current = []*block{{data: t.head[t.start.end:], lines: t.linesRead - t.start.number, line: t.start.number}}
		next    []*block
		readErr error
		results []T
		seen    marks
	)
	for len(current) > 0 {
		parts, errs := make([]T, len(current)), make([]error, len(current))
		team.Each(1+len(current), func(_, chunk int) {
			if i := chunk - 1; i >= 0 {
				parts[i], errs[i] = parse(current[i])
			} else if readErr == nil {
				next, readErr = t.readRound(next, size)
			} else {
				next = nil
			}
		})
		for i, b := range current {
			if errs[i] != nil {
				return nil, atLine(b.line, errs[i])
			}
			seen.merge(b.marks)
		}
		results = append(results, parts...)
		current, next = next, current
	}
	if readErr != nil {
		return nil, readErr
	}
	return results, seen.check()
}

// readRound reads up to size blocks, into those of an earlier round.
func (t *text) readRound(round []*block, size int) ([]*block, error) {
	for i := range size {
		if i == len(round) {
			round = append(round, new(block))
		}
		b := round[i]
		b.buf.Reset()
		b.line, b.marks = t.linesRead, marks{}
		var err error
		if b.lines, err = t.readBlock(&b.buf); b.lines == 0 {
			return round[:i], err
		}
		b.data = b.buf.Bytes()
	}
	return round, nil
}

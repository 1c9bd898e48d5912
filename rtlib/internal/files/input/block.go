package input

import (
	"bytes"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
)

// A Block is a run of whole lines that one thread parses.
type Block struct {
	buf   bytes.Buffer
	Data  []byte // the lines not yet taken
	Lines int    // how many there were at first
	Line  int    // the number of the line taken last
	marks marks

	spanned int // the lines that the last record took beyond its first

	// Scratch space for the line being parsed.
	cells [][]byte
	Row   []numeral.Number
}

func (b *Block) More() bool { return len(b.Data) > 0 }

// Advance takes a line whose length is known.
func (b *Block) Advance(length int) {
	b.Data = b.Data[length:]
	b.Line, b.spanned = b.Line+1+b.spanned, 0
}

// Peek returns the next line, and leaves it.
func (b *Block) Peek() []byte { return b.Data[:bytes.IndexByte(b.Data, '\n')] }

// Take returns the next line.
func (b *Block) Take() []byte {
	s := b.Peek()
	b.Advance(len(s) + 1)
	return s
}

// Split returns the fields of s, which last until the next call.
func (b *Block) Split(s []byte, sep Separator) (cells [][]byte, err error) {
	b.cells, err = sep.Split(s, b.cells[:0])
	return b.cells, err
}

// ParseBody calls parse on every block of what is left of t, and returns the
// results in order. An error is blamed on the line that parse took last, and
// the earliest is returned. After Divide, the results are those of this rank's
// blocks, and the error is that of the whole file.
func ParseBody[T any](t *Text, parse func(*Block) (T, error)) ([]T, error) {
	if t.headErr != nil {
		return nil, t.headErr
	}
	first := t.restOfHead()
	if t.ranks != nil {
		first = t.keepOwnLines(first)
	}
	results, seen, err := parseBlocks(t, first, parse)
	if err := spread.FirstError(t.ranks, err); err != nil {
		return nil, err
	}
	return results, seen.ofAll(t.ranks).check()
}

// parseBlocks handles blocks in rounds. While the team parses one round, one of its
// workers reads the next.
func parseBlocks[T any](t *Text, first *Block, parse func(*Block) (T, error)) ([]T, marks, error) {
	var (
		team    = t.In.Team
		size    = min(8*team.Size(), 64)
		current = []*Block{first}
		next    []*Block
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
				return nil, seen, report.AtLine(b.Line, errs[i])
			}
			seen.merge(b.marks)
		}
		results = append(results, parts...)
		current, next = next, current
	}
	return results, seen, readErr
}

// readRound reads up to size blocks, into those of an earlier round.
func (t *Text) readRound(round []*Block, size int) ([]*Block, error) {
	for i := range size {
		if i == len(round) {
			round = append(round, new(Block))
		}
		if err := t.readOwnBlock(round[i]); round[i].Lines == 0 {
			return round[:i], err
		}
	}
	return round, nil
}

// restOfHead returns the lines that have been looked at but not skipped. They
// were read before the separator was known, so they may end within quotes; that
// record is put back.
func (t *Text) restOfHead() *Block {
	rest := t.head[t.start.end:]
	if !t.done {
		cut := recordCutter{sep: t.quoting}
		cut.scan(rest)
		t.partial = slices.Concat(rest[cut.end:], t.partial)
		t.LinesRead -= bytes.Count(rest[cut.end:], newline)
		rest = rest[:cut.end]
	}
	return &Block{Data: rest, Lines: t.LinesRead - t.start.last, Line: t.start.last}
}

// EachLine calls do with every line that is left, in order, for a
// format in which a line's meaning depends on those before it. An error is
// blamed on the line.
func (t *Text) EachLine(do func(line []byte, number int) error) error {
	if t.headErr != nil {
		return t.headErr
	}
	for b := t.restOfHead(); ; {
		for b.More() {
			line := b.Take()
			if err := do(line, b.Line); err != nil {
				return report.AtLine(b.Line, err)
			}
		}
		if round, err := t.readRound([]*Block{b}, 1); len(round) == 0 {
			return err
		}
	}
}

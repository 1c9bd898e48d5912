package input

import (
	"bufio"
	"bytes"
	"io"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
)

// In a job every rank studies the head of a file alike, and then parses one run of its
// lines. Where a line can be found from any byte, a rank reads only its own stretch of
// the file: once to count the lines, so that all have their true numbers, and once to
// parse them. Otherwise it reads from the start, and passes over the lines of earlier ranks.

// Divide lets ParseBody give this rank only its own lines, and returns the ranks that
// then have the rest. It returns nil if this process is to parse them all.
func (t *Text) Divide() *collective.Group {
	if !t.In.isUnpacked { // which would have to be done twice
		t.ranks = t.In.Src.Ranks
	}
	return t.ranks
}

// keepOwnLines narrows t to this rank's lines, given the block that ends the head, and
// returns the first block to parse.
func (t *Text) keepOwnLines(restOfHead *Block) *Block {
	if !t.done && !t.seekOwnLines() {
		t.skimToOwnLines()
	}
	if t.ranks.Rank > 0 {
		return new(Block)
	}
	return restOfHead
}

// seekOwnLines makes t read this rank's stretch of the file, if every rank can do that.
func (t *Text) seekOwnLines() bool {
	in, g := t.In, t.ranks
	if recoded := t.r != in.Reader; recoded || in.Size < 0 {
		return false
	}
	afterHead := in.meter.done - int64(in.Buffered())
	cut := func(rank int) (int64, bool) {
		switch rank {
		case 0:
			return afterHead, true
		case g.Size:
			return in.Size, true
		}
		return in.lineAfter(afterHead + (in.Size-afterHead)/int64(g.Size)*int64(rank))
	}
	start, foundStart := cut(g.Rank)
	end, foundEnd := cut(g.Rank + 1)
	stretch := func() *Text {
		own := &Text{In: in, BlockSize: t.BlockSize, colons: t.colons, r: bufio.NewReader(io.NewSectionReader(in.File, start, max(0, end-start)))}
		if g.Rank == 0 {
			own.partial = slices.Clone(t.partial)
		}
		return own
	}
	lines, hasQuotes, err := stretch().countLines()
	// A line break may stand within quotes, and only the text before it can tell.
	unsure := hasQuotes && t.quoting != 0
	if spread.Any(g, unsure || err != nil || !foundStart || !foundEnd) {
		return false
	}
	for _, earlier := range collective.Each(g, lines)[:g.Rank] {
		t.LinesRead += earlier
	}
	own := stretch()
	t.r, t.partial = own.r, own.partial
	return true
}

// lineAfter returns the offset that follows the first LF from offset on, or the file's end, if one is near.
func (in *Input) lineAfter(offset int64) (start int64, found bool) {
	near := make([]byte, 1<<16)
	n, err := in.File.ReadAt(near, offset)
	if i := bytes.IndexByte(near[:n], '\n'); i >= 0 {
		return offset + int64(i) + 1, true
	}
	return in.Size, err == io.EOF
}

// countLines reads the rest of t.
func (t *Text) countLines() (lines int, hasQuotes bool, err error) {
	var buf bytes.Buffer
	for {
		buf.Reset()
		if n, err := t.readBlock(&buf); n == 0 {
			return t.LinesRead, hasQuotes, err
		}
		hasQuotes = hasQuotes || bytes.IndexByte(buf.Bytes(), '"') >= 0
	}
}

// skimToOwnLines makes t pass over the blocks that start outside this rank's share of the lines.
func (t *Text) skimToOwnLines() {
	g, lines := t.ranks, 0
	if g.Rank == 0 {
		// A failure makes the shares uneven, and comes up again on the rank that meets it.
		if again, err := Open(t.In.Src); err == nil {
			if again.Recode() == nil {
				lines, _, _ = NewText(again, t.Goal, t.BlockSize).countLines()
			}
			again.Close()
		}
	}
	share := spread.Max(g, lines) / g.Size
	t.ownFrom, t.ownTo = share*g.Rank, share*(g.Rank+1)
	if g.Rank == g.Size-1 {
		t.ownTo = math.MaxInt
	}
}

// readOwnBlock reads the next block that this process is to parse into b. It has no lines if there is none.
func (t *Text) readOwnBlock(b *Block) (err error) {
	for b.Lines = 0; t.LinesRead < t.ownTo; b.Lines = 0 {
		b.buf.Reset()
		b.Line, b.spanned, b.marks = t.LinesRead, 0, marks{}
		if b.Lines, err = t.readBlock(&b.buf); b.Lines == 0 || b.Line >= t.ownFrom {
			b.Data = b.buf.Bytes()
			return err
		}
	}
	return nil
}

// ofAll returns the marks of the whole file, given this rank's.
func (m marks) ofAll(g *collective.Group) marks {
	return marks{spread.First(g, m.point), spread.First(g, m.comma), spread.First(g, m.doubt), spread.FirstText(g, m.doubtful)}
}

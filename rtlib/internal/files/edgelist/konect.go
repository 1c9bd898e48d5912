package edgelist

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
)

// konect is what the first two comments of a KONECT file declare.
type konect struct {
	structure string // sym, asym or bip; empty in other files
	weights   string

	countLine   int // 0 if there is none
	edges       int64
	left, right int64 // the vertices, or 0
}

// isDynamic reports whether each row adds or removes an edge.
func (k konect) isDynamic() bool { return k.weights == "dynamic" }

func readKonect(s *sample.Sample) (k konect) {
	for i, ln := range s.Comments {
		if k.structure, k.weights = mark.Konect(input.Trim(ln.Text)); k.structure == "" {
			continue
		}
		if i+1 < len(s.Comments) && ln.Adjoins(s.Comments[i+1]) {
			k.readCounts(s.Comments[i+1])
		}
		break
	}
	return k
}

// readCounts reads a comment such as "% 78 34 34", and passes over any other.
func (k *konect) readCounts(ln input.Line) {
	words := bytes.Fields(bytes.TrimLeft(input.Trim(ln.Text), "%"))
	if len(words) != 3 {
		return
	}
	var counts [3]int64
	for i, word := range words {
		var err error
		if counts[i], err = input.ParseCount(word, "", math.MaxInt64); err != nil {
			return
		}
	}
	k.countLine, k.edges, k.left, k.right = ln.Number, counts[0], counts[1], counts[2]
}

// checkCount refuses a file with another number of edges than it declares. A
// row of a multigraph may stand for as many edges as its third field says.
func (k konect) checkCount(m *listing.Listing, weighed bool) error {
	found := listing.CountEntries(m)
	if k.countLine == 0 || found == k.edges || found < k.edges && !weighed && k.weights == "positive" {
		return nil
	}
	if !m.Float && (k.weights == "positive" || k.weights == "unweighted") {
		var total int64
		for _, b := range m.Batches {
			for _, w := range b.Values {
				total += int64(w)
			}
		}
		if spread.Sum(m.Ranks, total) == k.edges {
			return nil
		}
	}
	return report.Miscount(k.countLine, k.edges, found, "edge", "edges")
}

// An event is a row of a dynamic file, apart from its ends.
type event struct {
	time float64
	adds bool
}

func parseEvent(cells [][]byte) (event, error) {
	if len(cells) < 3 {
		return event{}, errors.New("a row of a dynamic network needs +1 or -1 after its ends")
	}
	change, ok := numeral.Read(cells[2]).Whole()
	if !ok || change != 1 && change != -1 {
		return event{}, fmt.Errorf("a row of a dynamic network adds an edge with +1 or removes it with -1, not %s", report.Quote(cells[2]))
	}
	e := event{adds: change == 1}
	if len(cells) > 3 {
		n := numeral.Read(cells[3])
		if !n.Valid() {
			return e, numeral.Error(cells[3], n)
		}
		e.time = n.Float()
	}
	return e, nil
}

// replay leaves in m the edges whose latest event adds them. There is an event
// for each of its entries, in order.
func replay(m *listing.Listing, events []event, undirected bool) error {
	if err := listing.Reserve(72 * float64(len(events))); err != nil {
		return err
	}
	latest := map[listing.Position]event{}
	for _, b := range m.Batches {
		for k, row := range b.Row {
			p := listing.At(row, b.Col[k])
			if undirected {
				p = min(p, p.Mirror())
			}
			if before, ok := latest[p]; !ok || events[k].time >= before.time {
				latest[p] = events[k]
			}
		}
		events = events[len(b.Row):]
	}
	var present []listing.Position
	for p, e := range latest {
		if e.adds {
			present = append(present, p)
		}
	}
	slices.Sort(present)
	var b listing.Batch
	for _, p := range present {
		b.Row, b.Col = append(b.Row, p.Row()), append(b.Col, p.Col())
	}
	m.Batches, m.Float = []listing.Batch{b}, false
	return nil
}

// separateSides moves the right side of a bipartite graph behind the left one,
// since each has its own numbers, and returns how many vertices that makes.
func separateSides(m *listing.Listing, base int) (int, error) {
	shift := m.Rows
	hasZero := slices.ContainsFunc(m.Batches, func(b listing.Batch) bool { return slices.Contains(b.Col, 0) })
	if base == 0 && !spread.Any(m.Ranks, hasZero) {
		shift = max(m.Rows-1, 0) // KONECT counts from 1
	}
	if m.Cols > listing.MaxDimension-shift {
		return 0, fmt.Errorf("the two sides together have more vertices than the limit of %d", listing.MaxDimension)
	}
	for _, b := range m.Batches {
		for k := range b.Col {
			b.Col[k] += uint32(shift)
		}
	}
	return max(m.Rows, shift+m.Cols), nil
}

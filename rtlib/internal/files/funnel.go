package files

import (
	"errors"
	"io"
	"iter"

	"github.com/blastoff-lang/bl2go/rtlib/internal/atomicfile"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/formats"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A Funnel writes the files of a job. The first rank runs the ordinary writer, and as that
// goes through a partitioned matrix, it fetches the entries from the others a few at a
// time. A nil Funnel is that of a process that runs alone.
type Funnel struct {
	ranks *collective.Group

	// This rank's block, if the matrix is partitioned.
	block    listing.Matrix
	firstRow int
	next     func() (listing.Entry, bool)
	stop     func()
}

// NewFunnel returns one for a single file, or nil if g is nil.
func NewFunnel(g *collective.Group) *Funnel {
	if g == nil {
		return nil
	}
	return &Funnel{ranks: g, stop: func() {}}
}

// A request is what the first rank asks of the others next.
type request struct {
	action action
	rank   int
}

type action int

const (
	finish  action = iota
	watch          // a temporary file, whose name follows
	restart        // rank's entries, and send the first few
	proceed        // with the next few
)

// Run calls save on the first rank, while the others serve it. All return its error.
func (f *Funnel) Run(save func() error) (err error) {
	if f == nil {
		return save()
	}
	defer func() { f.stop() }()
	if f.ranks.Rank == 0 {
		err = save()
		f.ask(request{action: finish})
		return fault.As(fault.ErrFile, spread.FirstError(f.ranks, err))
	}
	forget := func() {} // not deferred: after a fault, the file is still to be removed
	for {
		switch r := f.ask(request{}); r.action {
		case finish:
			forget()
			return fault.As(fault.ErrFile, spread.FirstError(f.ranks, nil))
		case watch:
			forget = atomicfile.Watch(string(collective.Share[byte](f.ranks, nil, 0)))
		default:
			f.deliver(r)
		}
	}
}

// ask returns the first rank's request.
func (f *Funnel) ask(r request) request {
	asked := []request{r}
	collective.Broadcast(f.ranks, asked, 0)
	return asked[0]
}

// announce has the other ranks remove a temporary file if the first is killed, and so cannot.
func (f *Funnel) announce(w io.Writer) {
	if name := atomicfile.Temporary(w); f != nil && name != "" {
		f.ask(request{action: watch})
		collective.Share(f.ranks, []byte(name), 0)
	}
}

// deliver returns, on the first rank, the entries that r asks for: none once there are no more.
func (f *Funnel) deliver(r request) []listing.Entry {
	g := f.ranks
	send, receive := make([][]listing.Entry, g.Size), make([][]listing.Entry, g.Size)
	if r.rank == g.Rank {
		if r.action == restart {
			f.stop()
			f.next, f.stop = iter.Pull(f.block.Listed())
		}
		for range stress.Threshold(1<<15, 5) {
			e, more := f.next()
			if !more {
				break
			}
			e.Row += f.firstRow
			send[0] = append(send[0], e)
		}
	}
	count := []int{len(send[0])}
	if collective.Broadcast(g, count, r.rank); g.Rank == 0 {
		receive[r.rank] = make([]listing.Entry, count[0])
	}
	collective.AllToAll(g, send, receive)
	return receive[r.rank]
}

// NeedsWhole reports whether the format of a file cannot be written from blocks. Those
// that have undirected edges ask whether the matrix is symmetric.
func NeedsWhole(name string) bool {
	ext, _ := input.Extensions(name)
	format := formats.OfExtension(ext)
	return format == formats.GraphML || format == formats.DOT
}

// Whole returns the matrix of which each rank gives a block, for the first to write within Run.
func (f *Funnel) Whole(block listing.Matrix, firstRow, rows int) listing.Matrix {
	f.block, f.firstRow = block, firstRow
	return funnelled{block, f, rows, spread.Sum(f.ranks, block.CountListed())}
}

type funnelled struct {
	listing.Matrix // this rank's block
	funnel         *Funnel
	rows           int
	listed         int64
}

func (m funnelled) CountListed() int64 { return m.listed }
func (m funnelled) Holders() int       { return m.funnel.ranks.Size }

func (m funnelled) Size() (rows, cols int) {
	_, cols = m.Matrix.Size()
	return m.rows, cols
}

func (m funnelled) IsSymmetric() bool {
	panic(errors.New("a writer that asks about symmetry is missing from NeedsWhole"))
}

func (m funnelled) Listed() iter.Seq[listing.Entry] {
	return func(yield func(listing.Entry) bool) {
		for r := (request{action: restart}); r.rank < m.funnel.ranks.Size; {
			entries := m.funnel.deliver(m.funnel.ask(r))
			for _, e := range entries {
				if !yield(e) {
					return
				}
			}
			if r.action = proceed; len(entries) == 0 {
				r = request{restart, r.rank + 1}
			}
		}
	}
}

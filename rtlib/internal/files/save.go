package files

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/atomicfile"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/formats"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Writable returns m as the writers take it, with absent as the value to leave
// out of a format that lists entries.
func Writable(env *store.Env, m *store.Matrix, absent algebra.Num) listing.Matrix {
	w := writable{env: env, m: env.Settle(m)}
	switch whole, isWhole := absent.Whole(); {
	case m.Kind == algebra.Float:
		w.absent = absent.Word(algebra.Float)
	case isWhole:
		w.absent = algebra.Word(whole)
	default:
		w.m, w.absent = env.Settle(env.AsKind(m, algebra.Float)), absent.Word(algebra.Float)
	}
	return w
}

type writable struct {
	env    *store.Env
	m      *store.Matrix
	absent algebra.Word
}

func (w writable) Size() (rows, cols int) { return w.m.Dims() }
func (w writable) IsFloat() bool          { return w.m.Kind == algebra.Float }
func (w writable) Absent() algebra.Word   { return w.absent }
func (w writable) Holders() int           { return 1 }
func (w writable) CountListed() int64     { return w.m.CountUnlike(w.absent) }

func (w writable) Listed() iter.Seq[listing.Entry] {
	return func(yield func(listing.Entry) bool) {
		for c := range w.m.Unlike(w.absent) {
			if w.env.Poll(); !yield(listing.Entry(c)) {
				return
			}
		}
	}
}

func (w writable) IsSymmetric() bool {
	if w.m.Rows != w.m.Cols {
		return false
	}
	for e := range w.Listed() {
		if !algebra.Same(w.m.Kind, w.m.Entry(e.Col, e.Row), e.Value) {
			return false
		}
	}
	return true
}

// Save writes g to a file, or to w if that is not nil, in the format of the
// name's extension. If it fails, the file is as it was. It returns any notes.
func Save(w io.Writer, name string, g listing.Graph) (notes []string, err error) {
	return NewFunnel(nil).Save(w, name, g)
}

// Save is the function Save, for all the ranks of a job. Only the first gets the notes.
func (f *Funnel) Save(w io.Writer, name string, g listing.Graph) (notes []string, err error) {
	err = f.Run(func() (err error) {
		notes, err = f.save(w, name, g)
		return err
	})
	return notes, err
}

func (f *Funnel) save(w io.Writer, name string, g listing.Graph) (notes []string, err error) {
	team := cmp.Or(g.Team, work.NewTeam())
	if err := checkNames(team, g); err != nil {
		return nil, inOutput(w, name, err)
	}
	write, err := formats.Prepare(name, g)
	if err == nil {
		err = f.writeTo(team, w, name, write)
	}
	if err != nil {
		return nil, fault.As(fault.ErrFile, inOutput(w, name, err))
	}
	return noteLostVertices(name, g), nil
}

func (f *Funnel) writeTo(team *work.Team, w io.Writer, name string, write func(io.Writer) error) error {
	if w != nil {
		return write(w)
	}
	return atomicfile.Write(team, name, func(w io.Writer) error {
		f.announce(w)
		return write(w)
	})
}

func inOutput(w io.Writer, name string, err error) error {
	if name == "-" && w != nil {
		name = "standard output"
	}
	return report.InFile(name, err)
}

// checkNames refuses names that do not tell g's vertices apart.
func checkNames(team *work.Team, g listing.Graph) error {
	if g.RowNames == nil {
		return nil
	}
	if rows, cols := g.Size(); g.RowNames.Len() != rows || g.ColNames.Len() != cols {
		return fmt.Errorf("there are %s for a %dx%d matrix; each row and each column needs one", report.Count(g.RowNames.Len(), "name", "names"), rows, cols)
	}
	for _, names := range slices.Compact([]*listing.Names{g.RowNames, g.ColNames}) {
		order, err := labels.Order(team, names)
		if err != nil {
			return err
		}
		for k, v := range order {
			if name := names.At(int(v)); len(name) == 0 {
				return fmt.Errorf("vertex %d has an empty name", v)
			} else if k > 0 && bytes.Equal(name, names.At(int(order[k-1]))) {
				return fmt.Errorf("vertices %d and %d are both called %s", min(v, order[k-1]), max(v, order[k-1]), report.Quote(name))
			}
		}
	}
	return nil
}

// noteLostVertices owns up to the vertices that a table of edges has no row for.
func noteLostVertices(name string, g listing.Graph) []string {
	ext, _ := input.Extensions(name)
	format := formats.OfExtension(cmp.Or(g.Ext, ext))
	isEdgeTable := format == formats.Table && (g.AsEdges || g.RowNames != nil) || format == formats.EdgeList && g.RowNames != nil
	rows, cols := g.Size()
	if !isEdgeTable || listing.Reserve(float64(rows)+float64(cols)) != nil {
		return nil
	}
	seen, shift := make([]bool, rows), 0
	if g.IsBipartite() {
		seen, shift = make([]bool, rows+cols), rows
	}
	for e := range g.Listed() {
		seen[e.Row], seen[shift+e.Col] = true, true
	}
	// Numbered vertices below the last edge's come back by themselves.
	lost := 0
	for v := len(seen) - 1; v >= 0 && (g.RowNames != nil || !seen[v]); v-- {
		if !seen[v] {
			lost++
		}
	}
	if lost == 0 {
		return nil
	} else if name == "-" {
		name = "standard output"
	}
	return []string{report.Note(name, "a table of edges has no row for "+report.Count(lost, "vertex", "vertices")+" without edges; a .graphml file keeps them")}
}

// Package files joins the file formats to the stored forms of a matrix.
//
// Below it, formats identifies a file and holds the one table of readers and
// writers. Each format is a package over input, which undoes compression and
// encodings and parses on all threads, and hands back a listing. This package
// builds the matrix from that, and notes what was lost on the way.
//
// Its functions raise faults, as kernels do. They print nothing: notes are returned.
package files

import (
	"cmp"
	"fmt"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/formats"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Loaded is a file that has been read, and built into a matrix.
type Loaded struct {
	Matrix *store.Matrix
	// Listing has the names, and what else the file said. Its entries are gone.
	Listing *listing.Listing
	Losses  store.Losses
}

// Notes returns a line for each guess that could have lost or invented data.
func (l Loaded) Notes() []string { return l.Listing.Account.Notes }

// Load reads a file for that goal. Entries that it does not list are absent.
func Load(env *store.Env, src input.Source, goal input.Purpose, absent algebra.Num) Loaded {
	return Build(env, Read(env, src, goal), goal, absent, true)
}

// Read is the first half of Load.
func Read(env *store.Env, src input.Source, goal input.Purpose) *listing.Listing {
	src.Team = env.Team
	m, err := formats.Read(src, goal)
	fault.Check(err)
	m.Repeats = cmp.Or(src.Repeats, m.Repeats)
	if m.RowNames != nil {
		noteLookAlikes(env, m, m.RowNames)
	}
	if m.ColNames != m.RowNames {
		noteLookAlikes(env, m, m.ColNames)
	}
	return m
}

// Build is the second half of Load. If m is spent, it cannot be built again.
func Build(env *store.Env, m *listing.Listing, goal input.Purpose, absent algebra.Num, spent bool) Loaded {
	listed := algebra.Int
	if m.Float {
		listed = algebra.Float
	}
	kind := listed | absent.Kind()
	convert := func(words []algebra.Word) []algebra.Word {
		if kind == listed || words == nil {
			return words
		}
		return env.AsKind(store.NewColumn(listed, words), kind).Vals
	}
	l := store.Shaped(int64(m.Rows), int64(m.Cols), kind, absent.Word(kind))
	if m.IsDense {
		return Loaded{Matrix: store.NewDense(l, convert(m.Dense)), Listing: m}
	}
	if c := m.Compressed; c != nil && kind == listed && l.Back == 0 {
		return Loaded{Matrix: parts.Cut(env, store.NewCompressed(l, &store.Pattern{Ptr: c.Ptr, Idx: c.Idx}, c.Values, c.Iso)), Listing: m}
	}
	fault.Check(m.ListNonZeros())

	loaded := Loaded{Listing: m}
	isGraph := goal != input.AsMatrix && (goal != input.AsItIs || m.IsGraph)
	t := store.Triplets{Symmetric: m.Symmetric, Repeats: combiner(m.Repeats, isGraph), Spent: spent, Losses: &loaded.Losses}
	for _, b := range m.Batches {
		batch := store.Batch{Row: b.Row, Col: b.Col, Values: convert(b.Values)}
		if t.Batches = append(t.Batches, batch); b.Both != nil {
			t.Batches = append(t.Batches, mirrors(env, l, batch, b.Both))
		}
	}
	if spent {
		m.Batches = nil
	}
	if m.Ranks != nil {
		loaded.Matrix = parts.FromTriplets(env, l, t)
	} else {
		loaded.Matrix = parts.Cut(env, env.FromTriplets(l, t))
	}
	if isGraph {
		loaded.accountForLosses(absent)
	}
	return loaded
}

// combiner returns the operator for a rule. Where nothing says, a graph keeps
// the smallest of its parallel edges, and a matrix adds its entries up.
func combiner(rule listing.Repeats, isGraph bool) *algebra.Op {
	switch {
	case rule == listing.Greatest:
		return algebra.Max
	case rule == listing.Sum, rule == listing.Tally, rule == "" && !isGraph:
		return algebra.Add
	}
	return algebra.Min
}

// mirrors returns the other direction of those edges that run both ways.
func mirrors(env *store.Env, l store.Layout, b store.Batch, both []bool) (mirrored store.Batch) {
	store.Reserve(env, l, 16*float64(len(both)))
	for k, undirected := range both {
		if undirected && b.Row[k] != b.Col[k] {
			mirrored.Row, mirrored.Col = append(mirrored.Row, b.Col[k]), append(mirrored.Col, b.Row[k])
			if b.Values != nil {
				mirrored.Values = append(mirrored.Values, b.Values[k])
			}
		}
	}
	return mirrored
}

func (l Loaded) accountForLosses(absent algebra.Num) {
	m := l.Listing
	if loss := l.Losses.Repeats; loss.Count > 0 && m.Repeats == listing.Refuse {
		err := fmt.Errorf(`the edge %s is listed more than once, and %s in all; repeats => "error" refuses that`,
			l.edgeAt(loss), report.Count(loss.Count, "row is a repeat", "rows are repeats"))
		fault.Check(fault.As(fault.ErrFile, report.InFile(m.Account.File, err)))
	}
	if loss := l.Losses.Differing; loss.Count > 0 && m.Repeats == "" {
		m.Account.Add(report.Note{
			Assumed: fmt.Sprintf("repeated edges with different weights, such as %s, kept the smallest", l.edgeAt(loss)),
			Rows:    loss.Count, Remedy: `settle it with repeats => "min", "max", "sum" or "count"`,
		})
	}
	if loss := l.Losses.Absent; loss.Count > 0 && algebra.Same(absent.Kind(), absent.Word(absent.Kind()), 0) {
		m.Account.Add(report.Note{
			Assumed: fmt.Sprintf("lost %s of weight 0, such as %s, since 0 stands for no edge", report.Count(loss.Count, "edge", "edges"), l.edgeAt(loss)),
			Remedy:  `keep them with absent => inf, or drop the weights with weight => ""`,
		})
	}
}

// edgeAt names an edge as the file does.
func (l Loaded) edgeAt(loss store.Loss) string {
	return l.Listing.Vertex(l.Listing.RowNames, loss.Row) + " → " + l.Listing.Vertex(l.Listing.ColNames, loss.Col)
}

func noteLookAlikes(env *store.Env, m *listing.Listing, names *listing.Names) {
	if count, a, b := labels.LookAlikes(env.Team, names); count > 0 {
		m.Account.Add(report.Note{
			Assumed: fmt.Sprintf("%s and %s look alike, but were taken for two vertices (%s)", report.Quote(a), report.Quote(b), report.Count(count, "such name", "such names")),
			Remedy:  "spell them the same if they are one",
		})
	}
}

// Package files joins the file formats to the stored forms of a matrix.
//
// Below it, formats identifies a file and holds the one table of readers and
// writers. Each format is a package over input, which undoes compression and
// encodings and parses on all threads, and hands back a listing. This package
// builds the matrix from that, and refuses one that would lose what the file lists.
//
// Its functions raise faults, as kernels do. They print nothing.
package files

import (
	"cmp"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/formats"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Loaded is a file that has been read, and built into a matrix.
type Loaded struct {
	Matrix *store.Matrix
	// Listing has the names, and what else the file said. Its entries are gone.
	Listing *listing.Listing
	Losses  store.Losses
	// Doubt is why the matrix cannot stand for the file without another argument, or nil.
	Doubt error
}

// Checked returns l, or raises its doubt.
func (l Loaded) Checked() Loaded {
	fault.Check(l.Doubt)
	return l
}

// Load reads a file for that goal. Entries that it does not list are absent.
func Load(env *store.Env, src input.Source, goal input.Purpose, absent algebra.Num) Loaded {
	return Build(env, Read(env, src, goal), absent).Checked()
}

// A File is what a file lists, with what it was read for.
type File struct {
	*listing.Listing
	Goal      input.Purpose
	Arguments input.Arguments
}

// Read is the first half of Load.
func Read(env *store.Env, src input.Source, goal input.Purpose) File {
	src.Team = env.Team
	m, err := formats.Read(src, goal)
	fault.Check(err)
	return File{m, goal, src.Arguments}
}

// Build is the second half of Load. It uses up the entries of f.
func Build(env *store.Env, f File, absent algebra.Num) Loaded {
	m, listed := f.Listing, algebra.Int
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

	rule := f.ruleForRepeats(absent)
	// Whether two listings of an undirected edge are from the same end shows only without their mirror images.
	mayNeedEnds := rule.sparesMirrors && (m.Symmetric && !listing.IsTriangular(m) || m.IsMixed())
	if mayNeedEnds {
		rule.op, rule.refuses = algebra.Min, true
	}
	var asListed, edges []store.Batch
	for _, b := range m.Batches {
		batch := store.Batch{Row: b.Row, Col: b.Col, Values: convert(b.Values)}
		if mayNeedEnds {
			asListed = append(asListed, batch)
		}
		edges = append(edges, withMirrors(env, l, batch, b.Both))
	}
	m.Batches = nil
	assemble := func(t store.Triplets) *store.Matrix {
		if m.Ranks != nil {
			return parts.FromTriplets(env, l, t)
		}
		return parts.Cut(env, env.FromTriplets(l, t))
	}
	loaded := Loaded{Listing: m}
	loaded.Matrix = assemble(store.Triplets{Batches: edges, Symmetric: m.Symmetric, Repeats: rule.op, Spent: !mayNeedEnds, Losses: &loaded.Losses})
	repeats := loaded.Losses.Repeats
	if mayNeedEnds && repeats.Count > 0 {
		var directed store.Losses
		assemble(store.Triplets{Batches: asListed, Repeats: rule.op, Spent: true, Losses: &directed})
		if repeats = cmp.Or(directed.Repeats, loaded.Losses.Differing); repeats.Count == 0 {
			loaded.Losses.Repeats = repeats
		}
	}
	if rule.refuses && repeats.Count > 0 {
		loaded.Doubt = f.repeated(repeats)
	} else {
		loaded.Doubt = f.otherDoubt(loaded.Losses, absent)
	}
	return loaded
}

// withMirrors puts the other direction after each of those edges that run both ways.
func withMirrors(env *store.Env, l store.Layout, b store.Batch, both []bool) (all store.Batch) {
	if both == nil {
		return b
	}
	store.Reserve(env, l, 32*float64(len(both)))
	for k, undirected := range both {
		ends := [2]uint32{b.Row[k], b.Col[k]}
		for way := range 1 + algebra.Bit(undirected && ends[0] != ends[1]) {
			if all.Row, all.Col = append(all.Row, ends[way]), append(all.Col, ends[1-way]); b.Values != nil {
				all.Values = append(all.Values, b.Values[k])
			}
		}
	}
	return all
}

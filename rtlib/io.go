package rtlib

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// WithNotes returns a context under which receive is told when a table of edges is saved
// that has no row for some vertices. That holds in generated functions too.
func WithNotes(ctx context.Context, receive func(note string)) context.Context {
	return console.WithNotes(ctx, receive)
}

// Load reads a matrix from a file, or [From] a reader, as BLAStoff's load does.
func Load(ctx context.Context, path string, options ...Option) (*Matrix, error) {
	m, _, err := load(ctx, path, input.AsMatrix, 0, options)
	return m, err
}

// LoadGraph is [Load] for BLAStoff's loadGraph.
func LoadGraph(ctx context.Context, path string, options ...Option) (*Matrix, error) {
	m, _, err := load(ctx, path, input.AsGraph, 0, options)
	return m, err
}

// LoadLabelled is [Load] for a graph whose vertices have names; see [Names].
func LoadLabelled(ctx context.Context, path string, options ...Option) (graph, names *Matrix, err error) {
	graph, sides, err := load(ctx, path, input.AsLabelled, 1, options)
	return graph, sides[0], err
}

// LoadBipartite is [LoadLabelled] with the sources and the targets numbered apart.
func LoadBipartite(ctx context.Context, path string, options ...Option) (graph, rowNames, colNames *Matrix, err error) {
	graph, sides, err := load(ctx, path, input.AsBipartite, 2, options)
	return graph, sides[0], sides[1], err
}

// load returns a file's matrix, and the names of that many of its sides.
func load(ctx context.Context, path string, goal input.Purpose, sides int, options []Option) (m *Matrix, names [2]*Matrix, err error) {
	err = under(ctx, func(env *store.Env) {
		s := settle(options, loading)
		if s.source.Name = path; s.source.Reader == nil && path == "-" {
			s.source.Reader = os.Stdin
		}
		if s.source.Reader != nil {
			s.source.Reader = env.Reader(s.source.Reader)
		}
		loaded := files.Load(env, s.source, goal, s.absent)
		m = freeze(loaded.Matrix)
		for side := range sides {
			names[side] = freeze(files.NameMatrix(env, files.Names(loaded.Listing, side)))
		}
	})
	if err != nil {
		return nil, [2]*Matrix{}, inOptions(err)
	}
	return m, names, nil
}

// Save writes m to a file, or [To] a writer, as BLAStoff's save does: in the format
// of the path's extension. If it fails, a file is left as it was.
func (m *Matrix) Save(ctx context.Context, path string, options ...Option) error {
	return under(ctx, func(env *store.Env) {
		s := settle(options, saving)
		g := listing.Graph{Matrix: files.Writable(env, m.thawed(), s.absent), Team: env.Team}
		if s.names != nil {
			g.RowNames = files.NamesIn(env, s.names.thawed(), "the names")
			g.ColNames = g.RowNames
		}
		if s.writer == nil && path == "-" {
			s.writer = os.Stdout
		}
		if s.writer != nil {
			s.writer = env.Writer(s.writer)
		}
		notes, err := files.Save(s.writer, path, g)
		fault.Check(err)
		for _, note := range notes {
			console.NewOutput(ctx, env.Team).Note(note, nil)
		}
	})
}

// Read is [Load] [From] r, with no context.
func Read(r io.Reader, name string, options ...Option) (*Matrix, error) {
	return read(r, name, input.AsMatrix, options)
}

// ReadGraph is [LoadGraph] [From] r, with no context.
func ReadGraph(r io.Reader, name string, options ...Option) (*Matrix, error) {
	return read(r, name, input.AsGraph, options)
}

func read(r io.Reader, name string, goal input.Purpose, options []Option) (*Matrix, error) {
	if r == nil {
		return nil, fault.As(ErrArgument, errors.New(name+": the reader is nil"))
	}
	m, _, err := load(context.Background(), name, goal, 0, append([]Option{From(r)}, options...))
	return m, err
}

// Write is [Matrix.Save] [To] w, with no context.
func (m *Matrix) Write(w io.Writer, name string) error {
	return m.Save(context.Background(), name, To(w))
}

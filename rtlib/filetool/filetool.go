// Package filetool is the work of the commands bl2go convert and bl2go info. It
// is for those commands, which cannot import the runtime's internal packages;
// programs use package rtlib. It is not copied with the runtime.
package filetool

import (
	"context"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/formats"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An Input is a file to read.
type Input struct {
	Name   string
	Reader io.Reader // if nil, the file Name is opened
	// Ext is the extension of the contents, if they have been unpacked.
	Ext string
	// As is "matrix", "graph", "labelled", "bipartite", or "" for whichever fits.
	As string
	// Arguments are those of the loaders, by name. Defaults hold where they are silent.
	Arguments, Defaults map[string]string
}

// An Output is a file to write.
type Output struct {
	Name         string
	Writer       io.Writer // if nil, the file Name is replaced
	Format       string    // an extension that stands in for that of Name
	Names        string    // a table to write the vertices' names to
	Uncompressed bool
}

// run calls do with the threads that ctx allows, until that ends.
func run(ctx context.Context, do func(*store.Env)) error {
	team := work.TeamFor(ctx)
	defer context.AfterFunc(ctx, func() { team.Stop(ctx.Err()) })()
	env := store.NewEnv(team)
	defer env.Close()
	return fault.Catch(func() { do(env) })
}

// read returns what in lists, and what it was read for.
func (in Input) read(env *store.Env) (m *listing.Listing, goal input.Purpose) {
	goal, ok := map[string]input.Purpose{
		"": input.AsItIs, "matrix": input.AsMatrix, "graph": input.AsGraph, "labelled": input.AsLabelled, "bipartite": input.AsBipartite,
	}[in.As]
	if !ok {
		fault.Raise("-as must be matrix, graph, labelled or bipartite, not %q", in.As)
	}
	src := input.Source{Name: in.Name}
	if in.Reader != nil {
		src.Reader = env.Reader(in.Reader)
	}
	for _, arguments := range []map[string]string{in.Defaults, in.Arguments} {
		for _, name := range slices.Sorted(maps.Keys(arguments)) {
			fault.Check(src.Set(name, arguments[name]))
		}
	}
	m = files.Read(env, src, goal)
	m.IsGraph = goal != input.AsMatrix && (goal != input.AsItIs || m.IsGraph || src.AreAboutEdges())
	return m, goal
}

// noEdge stands for the absence of an edge, so that those of weight 0 are kept.
var noEdge = algebra.IntNum(math.MinInt64)

// Convert writes what in holds to out, and returns the notes on both.
func Convert(ctx context.Context, in Input, out Output) (notes []string, err error) {
	ext, _ := input.Extensions(out.Name)
	if out.Format != "" {
		ext = "." + strings.ToLower(strings.TrimPrefix(out.Format, "."))
	}
	if out.Name == "-" && ext == "" {
		ext = ".csv"
	}
	if asItIs := in.As == "" && len(in.Arguments) == 0 && out.Names == "" && !out.Uncompressed; asItIs && in.Ext == ext && in.Ext != "" {
		return nil, run(ctx, func(env *store.Env) { fault.Check(files.Copy(env.Team, out.Writer, out.Name, blamed{in})) })
	}
	if err := formats.CheckWritable(ext); err != nil { // before the wait for a long file
		return nil, report.InFile(out.Name, err)
	}
	err = run(ctx, func(env *store.Env) {
		m, goal := in.read(env)
		absent := algebra.IntNum(0)
		if m.IsGraph && ext != ".npy" && !m.IsDense {
			absent = noEdge
		}
		matrix := files.Build(env, m, goal, absent, true).Matrix
		g := listing.Graph{Matrix: files.Writable(env, matrix, absent), Ext: ext, AsEdges: m.IsGraph, Uncompressed: out.Uncompressed}
		switch named := m.RowNames != nil && !isJustACount(m); {
		case named && formats.HoldsNames(ext):
			g.RowNames, g.ColNames = m.RowNames, m.ColNames
		case named && out.Names == "":
			m.Account.Add(report.Note{Assumed: "the vertices were numbered in the order of their names, which " + ext + " cannot hold", Remedy: "keep them with -names names.csv"})
		}
		written, err := files.Save(out.Writer, out.Name, g)
		fault.Check(err)
		if notes = append(m.Account.Notes, written...); out.Names != "" {
			fault.Check(saveNames(env, out.Names, m))
		}
	})
	return notes, err
}

// blamed reads an Input, and names it in errors, which a copy would take for those of its output.
type blamed struct{ Input }

func (in blamed) Read(p []byte) (int, error) {
	n, err := in.Reader.Read(p)
	if err != nil && err != io.EOF {
		err = report.InFile(in.Name, err)
	}
	return n, err
}

// isJustACount reports whether the names are the numbers that the vertices have anyway.
func isJustACount(m *listing.Listing) bool {
	for v := range m.RowNames.Len() {
		if string(m.RowNames.At(v)) != strconv.Itoa(v) {
			return false
		}
	}
	return m.RowNames == m.ColNames
}

// saveNames writes the number and the name of each vertex, and its side if there are two.
func saveNames(env *store.Env, path string, m *listing.Listing) error {
	sides := 1
	if m.RowNames != m.ColNames || m.Rows != m.Cols {
		sides = 2
	}
	names := new(listing.Names)
	var numbers, side []algebra.Word
	for s := range sides {
		own := files.Names(m, s)
		for v := range own.Len() {
			names.Add(own.At(v))
			numbers, side = append(numbers, algebra.Word(v)), append(side, algebra.Word(s))
		}
	}
	columns := []files.Column{
		{Heading: "vertex", Matrix: store.NewColumn(algebra.Int, numbers)},
		{Heading: "name", Matrix: env.Settle(files.NameMatrix(env, names))},
		{Heading: "side", Matrix: store.NewColumn(algebra.Int, side)},
	}
	return files.SaveTable(env, nil, path, columns[:1+sides])
}

// Package filetool is the work of bl2go convert and bl2go info, and the writing of files. It
// is for the command, which cannot import the runtime's internal packages;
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
	// Beside is the path next to which the files that belong with it lie.
	Beside string
	// Decode returns as UTF-8 the text that r has in an encoding.
	Decode func(r io.Reader, encoding string) (io.ReadCloser, error)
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

// read returns what in lists.
func (in Input) read(env *store.Env) files.File {
	goal, ok := map[string]input.Purpose{
		"": input.AsItIs, "matrix": input.AsMatrix, "graph": input.AsGraph, "labelled": input.AsLabelled, "bipartite": input.AsBipartite,
	}[in.As]
	if !ok {
		fault.Raise("-as must be matrix, graph, labelled or bipartite, not %q", in.As)
	}
	src := input.Source{Name: in.Name, Beside: in.Beside, Decode: in.Decode}
	if in.Reader != nil {
		src.Reader = env.Reader(in.Reader)
	}
	for _, arguments := range []map[string]string{in.Defaults, in.Arguments} {
		for _, name := range slices.Sorted(maps.Keys(arguments)) {
			fault.Check(src.Set(name, arguments[name]))
		}
	}
	m := files.Read(env, src, goal)
	askedForGraph := goal != input.AsMatrix && (goal != input.AsItIs || src.AreAboutEdges())
	m.IsGraph = m.IsGraph || askedForGraph
	return m
}

// absentFrom returns what stands for no entry in f: for a graph, a value that lets edges of weight 0 be kept.
func absentFrom(f files.File) algebra.Num {
	if f.IsGraph && !f.IsDense && !f.Arguments.DropZeros {
		return algebra.IntNum(math.MinInt64)
	}
	return algebra.IntNum(0)
}

// Guarded returns a cell so that a spreadsheet does not run it. Loaders undo that if the first heading alone has needless quotes.
func Guarded(cell []byte) []byte { return input.Guarded(cell) }

// CommandVariable is where the command puts its own path, for the programs that it runs.
const CommandVariable = files.CommandVariable

// Convert writes what in holds to out, and returns the notes on what that cannot hold.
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
		m := in.read(env)
		absent := absentFrom(m)
		if ext == ".npy" {
			absent = algebra.IntNum(0)
		}
		// A table of edges keeps the vertices' own numbers, whichever is the first.
		m.MayCountFromOne = m.MayCountFromOne && formats.OfExtension(ext) != formats.Table
		matrix := files.Build(env, m, absent).Checked().Matrix
		g := listing.Graph{Matrix: files.Writable(env, matrix, absent), Ext: ext, AsEdges: m.IsGraph, Uncompressed: out.Uncompressed}
		switch named := m.RowNames != nil && !isJustACount(m.Listing); {
		case named && formats.HoldsNames(ext):
			g.RowNames, g.ColNames = m.RowNames, m.ColNames
		case named && out.Names == "":
			notes = append(notes, report.Note(out.Name, "the vertices are numbered in the order of their names, which "+ext+" cannot hold; -names names.csv keeps them"))
		}
		written, err := files.Save(out.Writer, out.Name, g)
		fault.Check(err)
		if notes = append(notes, written...); out.Names != "" {
			fault.Check(saveNames(env, out.Names, m.Listing))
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
		{Heading: "name", Matrix: env.Settle(files.NameMatrix(env, names)), IsText: true},
		{Heading: "side", Matrix: store.NewColumn(algebra.Int, side)},
	}
	return files.SaveTable(env, nil, path, columns[:1+sides])
}

package rt

import (
	"cmp"
	"io"
	"os"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	infile "github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
)

func (r *Task) reading(path string, goal infile.Purpose, args infile.Arguments) (f files.File) {
	r.withSource(path, args, func(src infile.Source) { f = files.Read(r.env, src, goal) })
	return f
}

// withSource has read take the file at path, and shows progress if that is wanted.
func (r *Task) withSource(path string, args infile.Arguments, read func(infile.Source)) {
	src := infile.Source{Name: path, Arguments: args}
	if r.args != nil { // a package starts no process
		src = files.WithCommand(src)
	}
	if path == "-" {
		in, done := r.input()
		defer done()
		src.Reader = in
	} else if r.env.Ranks != nil {
		defer r.openTogether(&src)()
	}
	if progress := r.showProgress("loading " + path); progress != nil {
		defer progress.Clear()
		src.Progress = progress.Bytes
	}
	read(src)
}

// showProgress returns nil unless someone is watching.
func (r *Task) showProgress(what string) *console.Progress {
	if !r.progress {
		return nil
	}
	fault.Check(r.out.Flush())
	return console.NewProgress(os.Stderr, what)
}

// note passes notes on. A program writes them to standard error, and a package prints nothing.
func (r *Task) note(notes []string) {
	var fallback io.Writer
	if r.args != nil {
		fallback = os.Stderr
	}
	for _, note := range notes {
		r.out.Note(note, fallback)
	}
}

func (r *Task) path(at Pos, x Operand) string { return string(r.text(at, x, "a path")) }

func (r *Task) absent(at Pos, optional []Operand) Num {
	if len(optional) == 0 {
		return Int(0)
	}
	return r.Scalar(at, optional[0], "the value of absent entries")
}

// arguments returns what a call of a loader says about its file.
func (r *Task) arguments(at Pos, options Options) (args infile.Arguments) {
	for _, o := range options {
		switch column := args.Column(o.Name); {
		case args.Flag(o.Name) != nil:
			fault.Check(args.Set(o.Name, strconv.FormatInt(r.whole(at, o.Value, o.Name), 10)))
		case o.Name == "missing":
			n := r.Scalar(at, o.Value, o.Name)
			fault.Check(args.Set(o.Name, string(numeral.Append(nil, n.Word(n.Kind()), n.Kind() == algebra.Float))))
		case column != nil:
			*column = r.column(at, o.Value, o.Name)
			if column.IsNone() {
				fault.Check(args.Set(o.Name, ""))
			}
		default:
			fault.Check(args.Set(o.Name, string(r.text(at, o.Value, o.Name))))
		}
	}
	return args
}

// column returns the one that a heading or a number picks.
func (r *Task) column(at Pos, x Operand, what string) infile.Column {
	if rows, cols := x.Dims(); rows != 1 || cols != 1 {
		return infile.Column{Given: true, Heading: string(r.text(at, x, what)), Number: -1}
	}
	n := r.whole(at, x, what)
	if n < 0 || n > listing.MaxDimension {
		fault.Raise("%s must be a heading, or a column's number from 0, not \"%d\"", what, n)
	}
	c := infile.Column{Given: true, Number: int(n)}
	if ' ' < n && n <= '~' { // a heading of one letter is a number too
		c.Heading = string(rune(n))
	}
	return c
}

func (r *Task) load(at Pos, path Operand, goal infile.Purpose, options Options, absent []Operand) files.Loaded {
	back := r.absent(at, absent)
	return files.Build(r.env, r.reading(r.path(at, path), goal, r.arguments(at, options)), back).Checked()
}

// Load is load(path, absent, name => value…), of which only path is needed.
func (r *Task) Load(at Pos, path Operand, options Options, absent ...Operand) *Matrix {
	return r.load(at, path, infile.AsMatrix, options, absent).Matrix
}

// LoadGraph is loadGraph, with the arguments of Load.
func (r *Task) LoadGraph(at Pos, path Operand, options Options, absent ...Operand) *Matrix {
	return r.load(at, path, infile.AsGraph, options, absent).Matrix
}

// LoadLabelled is loadLabelled, with the arguments of Load.
func (r *Task) LoadLabelled(at Pos, path Operand, options Options, taken Taken, absent ...Operand) (graph, names *Matrix) {
	loaded := r.load(at, path, infile.AsLabelled, options, absent)
	if taken > 1 {
		names = files.NameMatrix(r.env, files.Names(loaded.Listing, 0))
	}
	return loaded.Matrix, names
}

// LoadBipartite is loadBipartite, with the arguments of Load.
func (r *Task) LoadBipartite(at Pos, path Operand, options Options, taken Taken, absent ...Operand) (graph, rowNames, colNames *Matrix) {
	loaded := r.load(at, path, infile.AsBipartite, options, absent)
	var names [2]*Matrix
	for side := range int(taken) - 1 {
		names[side] = files.NameMatrix(r.env, files.Names(loaded.Listing, side))
	}
	return loaded.Matrix, names[0], names[1]
}

// LoadLabels is loadLabels(path, name => value…).
func (r *Task) LoadLabels(at Pos, path Operand, options Options) *Matrix {
	args := r.arguments(at, options)
	args.Weight = cmp.Or(args.Weight, infile.Column{Given: true, Number: -1}) // weights are of no matter to names
	return files.LabelMatrix(r.env, files.Names(r.reading(r.path(at, path), infile.AsLabelled, args).Listing, 0))
}

// Label is label(names, v).
func (r *Task) Label(at Pos, names, v Operand) *Matrix {
	m := r.readable(at, names)
	i := r.whole(at, v, "a vertex")
	if i < 0 || i >= int64(m.Rows) {
		fault.Raise("label: there is no vertex %d among %s", i, report.Count(m.Rows, "name", "names"))
	}
	return text.Column(text.NewRows(m, "names").At(int(i)))
}

// Vertex is vertex(names, name).
func (r *Task) Vertex(at Pos, names, name Operand) int64 {
	m := r.readable(at, names)
	isProgram := r.args != nil // a package's error may be passed on to a stranger
	return int64(text.NewRows(m, "names").Find(r.text(at, name, "a name"), isProgram, r.team.Poll))
}

// Save is save(path, x, name => value…).
func (r *Task) Save(at Pos, path, x Operand, options Options) {
	m, absent := r.spreadAt(at, x), Int(0)
	g := listing.Graph{Team: r.team}
	for _, o := range options {
		switch o.Name {
		case "absent":
			absent = r.absent(at, []Operand{o.Value})
		case "compressed":
			g.Uncompressed = r.whole(at, o.Value, o.Name) == 0
		case "colour":
			colours := r.settled(at, o.Value)
			g.Colours = append([]float64{}, algebra.As[float64](r.env.AsDense(r.env.AsKind(colours, algebra.Float)).Vals)...)
		case "names":
			g.RowNames = files.NamesIn(r.env, r.env.Settle(r.operand(at, o.Value)), o.Name)
			g.ColNames = g.RowNames
		}
	}
	name := r.path(at, path)
	funnel := files.NewFunnel(r.env.Ranks)
	if block, first, isParted := parts.Block(m); isParted && !files.NeedsWhole(name) {
		g.Matrix = funnel.Whole(files.Writable(r.env, block, absent), first, m.Rows)
	} else {
		g.Matrix = files.Writable(r.env, r.settled(at, m), absent)
	}
	notes, err := funnel.Save(r.destination(name), name, g)
	fault.Check(err)
	r.note(notes)
}

// destination returns where the program prints for "-", and nil for a file.
func (r *Task) destination(path string) io.Writer {
	if path == "-" {
		return printer{r.out}
	}
	r.tables.ForgetFiles()
	fault.Check(r.out.Flush()) // the path may lead to standard output
	return nil
}

type printer struct{ out *console.Output }

func (p printer) Write(text []byte) (int, error) { return len(text), p.out.Print(text) }

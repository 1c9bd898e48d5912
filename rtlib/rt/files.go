package rt

import (
	"os"

	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/format"
)

// reading calls read with the file at path, showing progress if that is wanted.
func (r *Task) reading(path string, read func(format.Source) error) {
	src := format.Source{Name: path, Team: r.team}
	if path == "-" {
		in, done := r.input()
		defer done()
		src.Reader = in
	}
	if r.progress {
		fault.Check(r.out.Flush())
		progress := console.NewProgress(os.Stderr, path)
		defer progress.Clear()
		src.Progress = progress.Update
	}
	fault.Check(read(src))
}

func (r *Task) path(at Pos, x Operand) string { return string(r.text(at, x, "a path")) }

func (r *Task) absent(at Pos, optional []Operand) Num {
	if len(optional) == 0 {
		return Int(0)
	}
	return r.Scalar(at, optional[0], "the value of absent entries")
}

// Load is load(path) or load(path, absent).
func (r *Task) Load(at Pos, path Operand, absent ...Operand) (m *Matrix) {
	back := r.absent(at, absent)
	r.reading(r.path(at, path), func(src format.Source) error {
		listing, err := format.ReadMatrix(src)
		if err == nil {
			m = files.Matrix(r.env, listing, back)
		}
		return err
	})
	return m
}

// LoadGraph is loadGraph(path) or loadGraph(path, absent).
func (r *Task) LoadGraph(at Pos, path Operand, absent ...Operand) (m *Matrix) {
	back := r.absent(at, absent)
	r.reading(r.path(at, path), func(src format.Source) error {
		listing, err := format.ReadGraph(src)
		if err == nil {
			m = files.Graph(r.env, listing, back)
		}
		return err
	})
	return m
}

type labelled struct{ graph, labels *format.Listing }

func (r *Task) readLabelled(path string) (l labelled) {
	if path == "-" && r.piped != nil {
		return *r.piped
	}
	r.reading(path, func(src format.Source) (err error) {
		l.graph, l.labels, err = format.ReadLabelled(src)
		return err
	})
	if path == "-" {
		r.piped = &l
	}
	return l
}

// LoadLabelled is loadLabelled(path) or loadLabelled(path, absent).
func (r *Task) LoadLabelled(at Pos, path Operand, absent ...Operand) *Matrix {
	back := r.absent(at, absent)
	return files.Graph(r.env, r.readLabelled(r.path(at, path)).graph, back).Copy()
}

// LoadLabels is loadLabels(path).
func (r *Task) LoadLabels(at Pos, path Operand) *Matrix {
	return files.Matrix(r.env, r.readLabelled(r.path(at, path)).labels, Int(0)).Copy()
}

// Save is save(path, x).
func (r *Task) Save(at Pos, path, x Operand) {
	m := r.settled(x)
	name := r.path(at, path)
	fault.Check(r.out.Flush()) // the path may lead to standard output
	fault.Check(format.Save(name, files.Writable(m, r.team.Poll)))
}

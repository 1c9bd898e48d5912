package rtlib

import (
	"errors"
	"io"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/format"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Read reads a matrix as BLAStoff's load does. name appears in errors, and its
// extension gives the format where the contents do not.
func Read(r io.Reader, name string, options ...Option) (*Matrix, error) {
	return read(r, name, format.ReadMatrix, files.Matrix, options)
}

// ReadGraph reads a graph as BLAStoff's loadGraph does; name is as for Read.
func ReadGraph(r io.Reader, name string, options ...Option) (*Matrix, error) {
	return read(r, name, format.ReadGraph, files.Graph, options)
}

func read(r io.Reader, name string, parse func(format.Source) (*format.Listing, error),
	assemble func(*store.Env, *format.Listing, algebra.Num) *store.Matrix, options []Option) (*Matrix, error) {
	if r == nil {
		return nil, errors.New(name + ": the reader is nil")
	}
	return build(func(env *store.Env) *store.Matrix {
		listing, err := parse(format.Source{Name: name, Reader: r, Team: env.Team})
		fault.Check(err)
		return assemble(env, listing, absent(options))
	})
}

// Write writes m as BLAStoff's save does, in the format of name's extension.
func (m *Matrix) Write(w io.Writer, name string) error {
	return format.Write(w, name, files.Writable(m.stored(), func() {}))
}

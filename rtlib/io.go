package rtlib

import (
	"errors"
	"io"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Read reads a matrix as BLAStoff's load does. name appears in errors, and its
// extension gives the format where the contents do not.
func Read(r io.Reader, name string, options ...Option) (*Matrix, error) {
	return read(r, name, input.AsMatrix, options)
}

// ReadGraph reads a graph as BLAStoff's loadGraph does; name is as for Read.
func ReadGraph(r io.Reader, name string, options ...Option) (*Matrix, error) {
	return read(r, name, input.AsGraph, options)
}

func read(r io.Reader, name string, goal input.Purpose, options []Option) (*Matrix, error) {
	if r == nil {
		return nil, errors.New(name + ": the reader is nil")
	}
	return build(func(env *store.Env) *store.Matrix {
		return files.Load(env, input.Source{Name: name, Reader: r}, goal, absent(options)).Matrix
	})
}

// Write writes m as BLAStoff's save does, in the format of name's extension.
func (m *Matrix) Write(w io.Writer, name string) error {
	if w == nil {
		return errors.New(name + ": the writer is nil")
	}
	env := store.NewEnv(work.NewTeam())
	defer env.Close()
	_, err := files.Save(w, name, listing.Graph{Matrix: files.Writable(env, m.stored(), algebra.IntNum(0))})
	return err
}

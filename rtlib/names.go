package rtlib

import (
	"context"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
)

// Names returns the names of vertices as BLAStoff has them: for each a row of bytes,
// padded with zeros. So no name may hold a zero byte.
func Names(names ...string) (*Matrix, error) {
	return build(func(env *store.Env) *store.Matrix {
		var list listing.Names
		for v, name := range names {
			if strings.ContainsRune(name, 0) {
				fault.Raise("name %d holds a zero byte", v)
			}
			list.Add([]byte(name))
		}
		return files.NameMatrix(env, &list)
	})
}

func (m *Matrix) names() *text.Rows { return text.NewRows(m.frozen().Peek(), "the names") }

// Label returns the name of a vertex, from a matrix of [Names].
func (m *Matrix) Label(vertex int64) (name string, err error) {
	err = fault.Catch(func() {
		if rows := m.frozen().Peek().Rows; vertex < 0 || vertex >= int64(rows) {
			fault.Raise("there is no vertex %d among %d names", vertex, rows)
		}
		name = string(m.names().At(int(vertex)))
	})
	return name, fault.As(ErrArgument, err)
}

// Labels returns all of a matrix of [Names].
func (m *Matrix) Labels() (names []string, err error) {
	err = under(context.Background(), func(env *store.Env) {
		list := files.NamesIn(env, m.thawed(), "the names")
		names = make([]string, list.Len())
		for v := range names {
			names[v] = string(list.At(v))
		}
	})
	return names, err
}

// Lookup returns the vertex with that name, from a matrix of [Names], and whether there is one.
// The first call builds a hash table, which [Matrix.With] hands on.
func (m *Matrix) Lookup(name string) (vertex int64, ok bool) {
	row := 0
	if fault.Catch(func() { row, ok = text.IndexOf(m.frozen()).Find(name, m.stored().Rows) }) != nil || !ok {
		return 0, false
	}
	return int64(row), true
}

// Vertex is Lookup with an error, an [ErrArgument] that quotes no other name. It needs no table for
// a name that is there if they are in order, as a loader's are.
func (m *Matrix) Vertex(ctx context.Context, name string) (vertex int64, err error) {
	err = under(ctx, func(*store.Env) {
		row, ok := m.names().Bisect([]byte(name))
		if !ok {
			row, ok = text.IndexOf(m.frozen()).Find(name, m.stored().Rows)
		}
		if !ok {
			fault.Check(text.NoSuchName([]byte(name), ""))
		}
		vertex = int64(row)
	})
	return vertex, err
}

func (m *Matrix) withNames(changes []any) (*Matrix, error) {
	var index *text.Index
	var added []string
	longer, err := build(func(env *store.Env) *store.Matrix {
		index = text.IndexOf(m.frozen())
		names, old, width := m.frozen().Thaw(), m.stored().Rows, 2
		isAdded := make(map[string]bool)
		for _, change := range changes {
			name, isName := change.(string)
			switch _, known := index.Find(name, old); {
			case !isName:
				fault.Raise(notAChange, change)
			case strings.ContainsRune(name, 0):
				fault.Raise("the name %q holds a zero byte", name)
			case known || isAdded[name]:
				fault.Raise("a vertex is called %q already", name)
			}
			added, isAdded[name], width = append(added, name), true, max(width, len(name))
		}
		if names.Cols == 1 { // a column of numbers
			names = files.NameMatrix(env, files.NamesIn(env, names.Tidy(), "the names"))
		}
		names = env.Grown(names, old+len(added), max(names.Cols, width), 0)
		for k, name := range added {
			for j := range len(name) {
				env.Set(names, old+k, j, num(int(name[j])).Word(names.Kind))
			}
		}
		return names
	})
	if err == nil {
		index.HandOn(longer.frozen(), added)
	}
	return longer, err
}

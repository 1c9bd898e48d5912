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

func (m *Matrix) names() *text.Rows { return text.NewRows(m.thawed(), "the names") }

// Label returns the name of a vertex, from a matrix of [Names].
func (m *Matrix) Label(vertex int64) (name string, err error) {
	err = fault.Catch(func() {
		if rows := m.thawed().Rows; vertex < 0 || vertex >= int64(rows) {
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

// Vertex returns the vertex with that name, from a matrix of [Names]. It bisects if
// they are in order, as a loader's are. For a name that is not there it reads them
// all, and the error is an [ErrArgument] that quotes no other name.
func (m *Matrix) Vertex(ctx context.Context, name string) (vertex int64, err error) {
	err = under(ctx, func(env *store.Env) { vertex = int64(m.names().Find([]byte(name), false, env.Poll)) })
	return vertex, err
}

package rtlib

import (
	"context"

	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Prepare builds now what calls would otherwise build when they first need it,
// such as the transpose of a sparse matrix, which may double its memory. It
// changes no result. If ctx ends first, the work goes on in the background.
func (m *Matrix) Prepare(ctx context.Context) error {
	return under(ctx, func(env *store.Env) { env.Derive(m.thawed()) })
}

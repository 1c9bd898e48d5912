package rtlib

import (
	"context"
	"errors"

	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Prepare builds now what calls would otherwise build when they first need it,
// such as the transpose of a sparse matrix, which may double its memory. It
// changes no result. If ctx ends first, the work goes on in the background.
func (m *Matrix) Prepare(ctx context.Context) error {
	return under(ctx, func(env *store.Env) { env.Derive((*store.Frozen)(m).Thaw()) })
}

// under runs kernels that may raise a fault, until they end or ctx does.
func under(ctx context.Context, kernels func(*store.Env)) error {
	if ctx == nil {
		return errors.New("the context is nil")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	env := store.NewEnv(work.NewTeam())
	defer env.Close()
	defer context.AfterFunc(ctx, func() { env.Stop(ctx.Err()) })()
	return fault.Catch(func() { kernels(env) })
}

// UseHugePages lets the runtime ask Linux to back large arrays with huge pages,
// which makes work on large graphs faster. It holds for the whole process, and
// cannot be undone: the advice stays on those parts of the heap after the arrays
// have gone, and can make the rest of the process take more memory.
func UseHugePages() { memory.UseHugePages() }

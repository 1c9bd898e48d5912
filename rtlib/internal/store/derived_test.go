package store

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// cycle returns the n×n matrix with i+1 in row i and the column after it.
func cycle(n int) *Matrix {
	p, vals := &Pattern{Ptr: make([]int, n+1), Idx: make([]uint32, n)}, make([]Word, n)
	for i := range n {
		p.Ptr[i+1], p.Idx[i], vals[i] = i+1, uint32((i+1)%n), Word(i+1)
	}
	return newRows(Layout{Rows: n, Cols: n}, p, vals, 0)
}

func TestDerivedOutlastsCancellation(t *testing.T) {
	var (
		d              Derived[int]
		builds         atomic.Int32
		m              = cycle(work.Grain)
		started, allow = make(chan struct{}), make(chan struct{})
	)
	build := func(e *Env, _ *Matrix) *int {
		if builds.Add(1) == 1 {
			close(started)
		}
		<-allow
		e.Poll()
		return new(42)
	}
	var impatient sync.WaitGroup
	for range 32 {
		e := NewEnv(work.NewTeam())
		impatient.Go(func() {
			if err := fault.Catch(func() { d.Get(e, m, build) }); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("a cancelled caller got %v", err)
			}
		})
		go func() {
			<-started
			e.Stop(context.DeadlineExceeded)
		}()
	}
	impatient.Wait()
	close(allow)
	if got := d.Get(NewEnv(work.NewTeam()), m, build); *got != 42 || builds.Load() != 1 {
		t.Errorf("got %d after %d builds", *got, builds.Load())
	}
}

func TestDerivedIsTriedAgainAfterAFault(t *testing.T) {
	for _, n := range []int{4, work.Grain} {
		var d Derived[int]
		e, m := NewEnv(work.NewTeam()), cycle(n)
		err := fault.Catch(func() { d.Get(e, m, func(*Env, *Matrix) *int { panic(&fault.Error{Err: fault.ErrMemory}) }) })
		if !errors.Is(err, fault.ErrMemory) {
			t.Errorf("the builder's fault came out as %v", err)
		}
		if got := d.Get(e, m, func(*Env, *Matrix) *int { return new(7) }); *got != 7 {
			t.Errorf("the second try gave %d", *got)
		}
	}
}

func TestGoroutinesShareWhatIsDerived(t *testing.T) {
	const n = work.Grain
	for _, patternFirst := range []bool{false, true} {
		shared := Freeze(cycle(n))
		if patternFirst {
			NewEnv(work.NewTeam()).Transpose(shared.Thaw().Revalued(algebra.Int, 0, 1))
		}
		results := make([]*Matrix, 16)
		var callers sync.WaitGroup
		for i := range results {
			callers.Go(func() {
				e := NewEnv(work.NewTeam())
				results[i] = e.AsKind(e.Transpose(shared.Thaw()), algebra.Float)
			})
		}
		callers.Wait()
		first := results[0]
		if !slices.Equal(first.Pattern.Idx[:2], []uint32{n - 1, 0}) || !slices.Equal(algebra.As[float64](first.Vals)[:3], []float64{n, 1, 2}) {
			t.Fatal("the transpose is wrong")
		}
		for _, other := range results {
			if other.Pattern != first.Pattern || &other.Vals[0] != &first.Vals[0] {
				t.Fatal("a caller built arrays of its own")
			}
		}
	}
}

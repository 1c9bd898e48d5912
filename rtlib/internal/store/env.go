package store

import (
	"math/rand/v2"
	"sync"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/console"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An Env is what kernels run in: a team of workers, and memory to use again.
// A loop round can cost what it touches only because the arrays as long as a
// whole vector are made once and kept clean here.
type Env struct {
	*work.Team
	*spare
	random *rand.Rand // for Shuffle

	// Ranks is the job that this call is one rank of, or nil if it runs alone.
	Ranks      *collective.Group
	leastLimit int64 // of the ranks' memory

	// Device is the GPU that this call uses, or nil.
	Device Device

	// ShowProgress, if not nil, returns a line on which long work can show how far it is, or nil.
	ShowProgress func(what string) *console.Progress
}

type spare struct {
	scratch []*Scratch // by worker
	free    [][]Word   // the arrays of spent dense matrices
}

var spares = sync.Pool{New: func() any { return new(spare) }}

// NewEnv returns an Env for one goroutine's calls.
func NewEnv(team *work.Team) *Env {
	s := spares.Get().(*spare)
	for len(s.scratch) < team.Size() {
		s.scratch = append(s.scratch, new(Scratch))
	}
	e := &Env{Team: team, spare: s}
	if stress.Shuffle {
		e.random = newShuffler()
	}
	return e
}

// Serial returns e with one worker, which takes a kernel's chunks in order.
func (e *Env) Serial() *Env {
	return &Env{work.Alone(e.Team), e.spare, e.random, e.Ranks, e.leastLimit, e.Device, nil}
}

// Close passes e's memory on to a later Env.
func (e *Env) Close() {
	if e.Device != nil {
		e.Device.Close()
	}
	e.Budget().End()
	spares.Put(e.spare)
	e.spare = nil
}

// Scratch returns that worker's scratch memory.
func (e *Env) Scratch(worker int) *Scratch { return e.scratch[worker] }

package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// This file stops a task that is cancelled, or that recurses without end.

// depthLimit keeps the stack well below the gigabyte at which Go gives up, and
// within memory even while Go copies it into one of twice the size.
func depthLimit() int64 {
	const calls, bytesPerCall = 250_000, 8 << 10
	return min(calls, memory.Limit()/bytesPerCall)
}

// Enter starts a call of a recursive function, depth calls deep.
func (r *Task) Enter(at Pos, depth int64) {
	if work.Cooperative {
		work.Yield()
	}
	if depth >= r.maxDepth.Load() {
		panic(halted(at))
	}
}

// Poll stops a loop if the task has been cancelled.
func (r *Task) Poll(at Pos) { r.Enter(at, 0) }

// halted is the panic of Enter. A call there, even one never made, would keep
// the loops around it from holding their variables in registers.
type halted Pos

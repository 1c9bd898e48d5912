// Package session is one call's work on a GPU: an offload.Device.
//
// Entry-wise work is put off. Its result is a value that has a node but no array yet, and later
// chains are built on that node. When a product or the host needs any of them, all that wait are
// computed in one pass, together with the sum that was asked for. So a round of an algorithm,
// however it is spelt, is the kernels of its product and one more. A value that is spent before
// then never gets an array. Only what cannot fail is put off, so errors keep their order.
//
// Where work runs depends on sizes and on what this call has done (placement.go), and never on
// timing or on other calls, since a sum of floats rounds differently here.
package session

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/kernel"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A Session implements offload.Device.
type Session struct {
	env   *store.Env
	queue *kernel.Queue
	placement

	waiting []*value         // that have no array yet, oldest first
	spent   []*device.Buffer // that only those still read
	borrows []*value         // that the operation in progress has made for its own use
	rings   map[ringKey]*kernel.Ring
}

// New starts the use of d by the call that runs in env.
func New(d *device.Device, env *store.Env) *Session {
	return &Session{env: env, queue: kernel.NewQueue(d.Begin(env.Team)), rings: make(map[ringKey]*kernel.Ring)}
}

// Close implements store.Device.
func (s *Session) Close() { s.queue.End() }

// Traffic implements offload.Device.
func (s *Session) Traffic() offload.Traffic { return s.queue.Traffic }

// Wait implements offload.Device.
func (s *Session) Wait(all bool) {
	if all {
		s.flush(0, nil)
	}
	s.queue.Finish()
}

// flush computes the values that wait and, unless it is nil, a sum over that many entries.
func (s *Session) flush(size int, sum *kernel.Sum) {
	for len(s.waiting) > 0 || sum != nil {
		if sum == nil {
			size = s.waiting[0].size
		}
		var results []kernel.Result
		s.waiting = slices.DeleteFunc(s.waiting, func(v *value) bool {
			if v.size == size {
				v.array = s.allocate(size, v.flags)
				results = append(results, kernel.Result{Node: v.node, To: v.array})
			}
			return v.size == size
		})
		s.queue.Run(size, results, sum)
		sum = nil
	}
	s.queue.Release(s.spent...)
	s.spent = nil
}

func (s *Session) allocate(size int, flags bool) kernel.Array {
	if flags {
		return kernel.Array{Buffer: s.queue.Allocate(size), Flags: true}
	}
	return kernel.Array{Buffer: s.queue.Allocate(8 * size)}
}

// finish ends an operation, and returns its result as a matrix of that layout, or nil if a kernel has given up.
func (s *Session) finish(l store.Layout, v *value) *store.Matrix {
	const mostWaiting = 16
	if v.node.MayGiveUp() || len(s.waiting) > mostWaiting {
		s.flush(0, nil)
	}
	if !s.conclude(s.queue.Sure()) {
		v.Release()
		return nil
	}
	if l.IsScalar() { // the host counts on those being Dense
		defer v.Release()
		return store.NewScalar(l.Kind.Num(v.Entry(0, 0)))
	}
	v.layout = l
	return store.NewResident(l, v)
}

// conclude gives up what an operation has borrowed, and counts it if it stands.
func (s *Session) conclude(stands bool) bool {
	for _, v := range s.borrows {
		v.Release()
	}
	if s.borrows = nil; len(s.waiting) == 0 {
		s.flush(0, nil) // which releases what nothing reads any more
	}
	if stands {
		s.queue.Traffic.Operations++
	}
	return stands
}

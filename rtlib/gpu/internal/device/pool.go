package device

import (
	"math/bits"
	"sync"
	"sync/atomic"
	"time"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
)

// A pool keeps freed memory for the next round, since a driver takes as long to allocate a
// vector as a kernel takes to fill it.
type pool struct {
	driver   driver.Driver
	capacity int64
	held     atomic.Int64 // bytes, in use or idle

	mu        sync.Mutex
	idle      map[int][]driver.Memory // by size
	idleBytes int64
	calls     int         // in progress
	draining  *time.Timer // runs while there are none
}

// A block is an allocation.
type block struct {
	memory driver.Memory
	size   int
}

// rounded gives eight sizes to each doubling, so that arrays of about one length share blocks.
func rounded(bytes int) int {
	step := max(1<<bits.Len(uint(bytes))>>4, 256)
	return (max(bytes, 1) + step - 1) / step * step
}

// reuse returns an idle block of that size, if there is one.
func (p *pool) reuse(size int) (b block, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	list := p.idle[size]
	if len(list) == 0 {
		return b, false
	}
	p.idle[size], p.idleBytes = list[:len(list)-1], p.idleBytes-int64(size)
	return block{list[len(list)-1], size}, true
}

// grow returns a new block. It keeps its own count, since some drivers refuse only at first use.
func (p *pool) grow(size int) (block, error) {
	p.drainAbove(p.capacity / 8)
	if p.held.Add(int64(size)) > p.capacity {
		p.held.Add(-int64(size))
		return block{}, driver.ErrFull
	}
	memory, err := p.driver.Allocate(size)
	if err != nil {
		p.held.Add(-int64(size))
	}
	return block{memory, size}, err
}

func (p *pool) put(b block) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.idle == nil {
		p.idle = make(map[int][]driver.Memory)
	}
	p.idle[b.size], p.idleBytes = append(p.idle[b.size], b.memory), p.idleBytes+int64(b.size)
	p.scheduleDrain()
}

// drainAbove gives the idle blocks back to the driver, if they add up to more than so many bytes.
func (p *pool) drainAbove(bytes int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.idleBytes <= bytes {
		return
	}
	for _, list := range p.idle {
		for _, memory := range list {
			p.driver.Free(memory)
		}
	}
	p.held.Add(-p.idleBytes)
	p.idle, p.idleBytes = nil, 0
}

// count notes that a call has begun, or with -1 ended.
func (p *pool) count(calls int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.calls += calls
	p.scheduleDrain()
}

// scheduleDrain leaves idle memory to other processes, once this one has made no call for a while.
func (p *pool) scheduleDrain() {
	const patience = time.Second
	if p.draining == nil {
		p.draining = time.AfterFunc(patience, func() { p.drainAbove(0) })
	}
	if p.draining.Stop(); p.calls == 0 {
		p.draining.Reset(patience)
	}
}

package device

import (
	"errors"
	"runtime"
	"unsafe"
	"weak"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Call is one goroutine's use of a Device. Its methods raise a fault when they fail.
type Call struct {
	*Device
	Traffic offload.Traffic

	team    *work.Team
	owned   map[weak.Pointer[Buffer]]block
	bytes   int64         // in owned
	goal    int64         // of bytes, at which to look for buffers that nothing refers to
	queued  int           // launches since the last wait
	waiting chan struct{} // is closed when the driver returns from the last wait
}

// A Buffer is an array on the device. A nil one has no elements.
type Buffer struct {
	block
	Bytes int
	of    Array // if it is in a mirror, which lasts as long as that does
}

// Begin starts a call, which stops when team does.
func (d *Device) Begin(team *work.Team) *Call {
	d.inUse.RLock()
	d.pool.count(1)
	c := &Call{Device: d, team: team, owned: make(map[weak.Pointer[Buffer]]block)}
	c.setGoal()
	return c
}

// End gives up all of c's buffers.
func (c *Call) End() {
	end := func() {
		for _, b := range c.owned {
			c.pool.put(b)
		}
		c.pool.count(-1)
		c.inUse.RUnlock()
	}
	if c.waiting == nil {
		end()
		return
	}
	go func() { // c was cancelled, and the driver may yet write to one of them
		<-c.waiting
		end()
	}()
}

// Allocate returns a buffer with any contents.
func (c *Call) Allocate(bytes int) *Buffer {
	b := &Buffer{block: c.take(rounded(bytes)), Bytes: bytes}
	c.owned[weak.Make(b)] = b.block
	c.bytes += int64(b.size)
	return b
}

func (c *Call) take(size int) block {
	b, ok := c.pool.reuse(size)
	if !ok && c.bytes > c.goal {
		c.collect()
		b, ok = c.pool.reuse(size)
	}
	if ok {
		return b
	}
	b, err := c.pool.grow(size)
	if errors.Is(err, driver.ErrFull) {
		c.collect()
		c.pool.drainAbove(0)
		b, err = c.pool.grow(size)
	}
	c.check(err)
	return b
}

// Release says that no more work on these buffers will be queued. It leaves those of a mirror alone.
func (c *Call) Release(buffers ...*Buffer) {
	for _, b := range buffers {
		if held, ok := c.disown(weak.Make(b)); ok {
			c.pool.put(held)
		}
	}
}

func (c *Call) disown(handle weak.Pointer[Buffer]) (b block, ok bool) {
	b, ok = c.owned[handle]
	delete(c.owned, handle)
	c.bytes -= int64(b.size)
	return b, ok
}

// collect finds the buffers that the program has dropped without a word. Go would not
// collect garbage for their sake, since it sees only their few bytes on the host.
func (c *Call) collect() {
	runtime.GC()
	for handle := range c.owned {
		if handle.Value() == nil {
			b, _ := c.disown(handle)
			c.pool.put(b)
		}
	}
	c.dropDeadMirrors()
	c.setGoal()
}

func (c *Call) setGoal() { c.goal = 2*c.bytes + c.Memory/32 }

// An Element is what the host's arrays hold.
type Element interface{ uint8 | uint32 | uint64 | int }

func bytesOf[T Element](array []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(array))), len(array)*int(unsafe.Sizeof(T(0))))
}

// Upload returns a copy of array.
func Upload[T Element](c *Call, array []T) *Buffer {
	src := bytesOf(array)
	if len(src) == 0 {
		return nil
	}
	b := c.Allocate(len(src))
	c.Traffic.Sent += int64(len(src))
	c.await(func() error { return c.driver.Write(b.memory, src) })
	return b
}

// Download fills array from b, starting at that element.
func Download[T Element](c *Call, array []T, b *Buffer, first int) {
	dst := bytesOf(array)
	c.Traffic.Received += int64(len(dst))
	c.await(func() error { return c.driver.Read(dst, b.memory, first*int(unsafe.Sizeof(T(0)))) })
}

// Clear sets count words of b to 0, starting at first.
func (c *Call) Clear(b *Buffer, first, count int) {
	c.check(c.driver.Clear(b.memory, 8*first, 8*count))
}

// Launch queues so many groups of k. parameters is the kernel's struct.
func (c *Call) Launch(k driver.Kernel, groups int, parameters []uint64, buffers ...*Buffer) {
	const longestQueue = 256 // so that a loop which reads nothing can still be cancelled soon
	if c.queued++; c.queued > longestQueue {
		c.Finish()
	}
	c.team.Poll()
	arrays := make([]driver.Memory, len(buffers))
	for i, b := range buffers {
		if b != nil {
			arrays[i] = b.memory
		}
	}
	c.check(c.driver.Launch(k, groups, bytesOf(parameters), arrays))
	runtime.KeepAlive(buffers)
}

// Finish waits for all that c has queued.
func (c *Call) Finish() {
	if c.queued > 0 {
		c.await(c.driver.Finish)
	}
}

// await runs a function of the driver that waits for the queue. Only the wait ends if c is cancelled.
func (c *Call) await(wait func() error) {
	var err error
	if c.team.CanStop() {
		c.team.Poll()
		done := make(chan struct{})
		c.waiting = done
		go func() {
			defer close(done)
			err = wait()
		}()
		c.team.Await(done)
		c.waiting = nil
	} else {
		err = wait()
	}
	c.queued = 0
	c.check(err)
}

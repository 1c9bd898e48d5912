package device

import (
	"runtime"
	"unsafe"
	"weak"
)

// A mirror is derived data, like a transpose: buffers that follow from an array of the
// host's which never changes. All calls share it, and it goes when that array does.
type mirror struct {
	building chan struct{} // a lock, whose wait can be cancelled
	buffers  []*Buffer
	built    bool
}

// Array names the host's array that a mirror follows from.
type Array struct {
	first *byte
	bytes int
}

// ArrayOf returns the name of array.
func ArrayOf[T Element](array []T) Array {
	bytes := bytesOf(array)
	return Array{unsafe.SliceData(bytes), len(bytes)}
}

type mirrorKey struct {
	first weak.Pointer[byte]
	bytes int
	what  string
}

// Mirror returns the buffers that build makes from an array, and builds them only if
// there are none under that name. They may not be written.
func (c *Call) Mirror(of Array, what string, build func() []*Buffer) []*Buffer {
	const smallest = 256 // bytes; the collector frees smaller arrays in batches, or they may not be its own
	if of.bytes < smallest {
		return build()
	}
	key := mirrorKey{weak.Make(of.first), of.bytes, what}
	found, ok := c.mirrors.Load(key)
	if !ok {
		if found, ok = c.mirrors.LoadOrStore(key, &mirror{building: make(chan struct{}, 1)}); !ok {
			runtime.AddCleanup(of.first, c.Device.dropMirror, key)
		}
	}
	m := found.(*mirror)
	c.team.Acquire(m.building)
	defer func() { <-m.building }()
	if !m.built {
		m.buffers, m.built = build(), true
		for _, b := range m.buffers {
			c.disown(weak.Make(b))
		}
	}
	// Those in the mirror cannot refer to the array, or it would never go.
	handles := make([]*Buffer, len(m.buffers))
	for i, b := range m.buffers {
		if b != nil {
			handles[i] = &Buffer{b.block, b.Bytes, of}
		}
	}
	return handles
}

// Copy returns a mirror of an array as it is.
func Copy[T Element](c *Call, array []T) *Buffer {
	return c.Mirror(ArrayOf(array), "copy", func() []*Buffer { return []*Buffer{Upload(c, array)} })[0]
}

func (d *Device) dropMirror(key mirrorKey) {
	found, ok := d.mirrors.LoadAndDelete(key)
	if !ok {
		return
	}
	m := found.(*mirror)
	m.building <- struct{}{}
	for _, b := range m.buffers {
		if b != nil {
			d.pool.put(b.block)
		}
	}
}

// dropDeadMirrors does at once what the cleanups after a collection will do in their own time.
func (d *Device) dropDeadMirrors() {
	for key := range d.mirrors.Range {
		if key := key.(mirrorKey); key.first.Value() == nil {
			d.dropMirror(key)
		}
	}
}

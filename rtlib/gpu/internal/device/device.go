// Package device keeps what outlasts one operation on a GPU: its memory, the copies of the
// host's arrays, and compiled kernels.
//
// A Device is shared by all the calls of a process, and a Call is one's use of it. They
// share one queue, which runs in order. So memory can be used again as soon as the last
// work on it has been queued, and nothing has to wait for that work.
package device

import (
	"errors"
	"fmt"
	"sync"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
)

// A Device is an open GPU.
type Device struct {
	driver.Info
	driver  driver.Driver
	pool    pool
	inUse   sync.RWMutex // each call is a reader
	mirrors sync.Map     // from mirrorKey to *mirror
	kernels sync.Map     // from a Source's Key to *compilation
}

// Open starts to use a device.
func Open(info driver.Info) (*Device, error) {
	opened, err := info.Open()
	if err != nil {
		return nil, fmt.Errorf("cannot use %v: %w", info, err)
	}
	d := &Device{Info: info, driver: opened}
	d.pool.driver, d.pool.capacity = opened, info.Memory
	return d, nil
}

// Default returns the device that BL2GO_DEVICE names, or else the first GPU.
var Default = sync.OnceValues(func() (*Device, error) {
	all, err := driver.List()
	if err != nil {
		return nil, err
	}
	chosen, err := driver.Choose(all)
	if err != nil {
		return nil, err
	}
	return Open(all[chosen])
})

// Held returns how many bytes of the device's memory the process has.
func (d *Device) Held() int64 { return d.pool.held.Load() }

// Free gives back all that memory, once the calls in progress have ended.
func (d *Device) Free() {
	d.inUse.Lock()
	defer d.inUse.Unlock()
	for key := range d.mirrors.Range {
		d.dropMirror(key.(mirrorKey))
	}
	d.pool.drainAbove(0)
}

// check raises a fault for what the driver has reported.
func (d *Device) check(err error) {
	switch {
	case errors.Is(err, driver.ErrFull):
		fault.Check(fault.As(fault.ErrMemory, fmt.Errorf("%s is out of memory; run without the GPU, or on a larger one", d.Name)))
	case err != nil:
		fault.Check(fault.As(fault.ErrDevice, fmt.Errorf("%s: %w", d.Name, err)))
	}
}

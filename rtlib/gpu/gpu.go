// Package gpu runs the large work of generated packages on a GPU.
//
//	ranks, err := graphs.PageRank(gpu.With(ctx), g)
//
// It loads the GPU's driver at run time, through purego, so building needs no C
// compiler. The rest of the runtime does not import it.
package gpu

import (
	"context"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/device"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/driver"
	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/session"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/offload"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// With returns a context under which calls use the first GPU, or the first device whose name or
// platform has the text in the variable BL2GO_DEVICE. If there is no such device, they fail with
// an rtlib.ErrDevice that says what to install. Calls may share the context, and run at once.
func With(ctx context.Context) context.Context {
	if ctx == nil {
		return nil // which the call will refuse
	}
	return offload.With(ctx, func(env *store.Env) (offload.Device, error) {
		d, err := device.Default()
		if err != nil {
			return nil, fault.As(fault.ErrDevice, err)
		}
		return session.New(d, env), nil
	})
}

// Free gives the GPU's memory back, once the calls in progress have ended. Without it, the copy of a
// matrix stays there for later calls until the matrix is garbage.
func Free() {
	if d, err := device.Default(); err == nil {
		d.Free()
	}
}

// A Device is something that a driver offers to run kernels on.
type Device struct {
	Name, Platform string
	IsGPU          bool
	Memory         int64  // in bytes
	Lacks          string // what it would need to be usable, or ""
	Chosen         bool   // it is the one that With uses
}

// Devices returns them all, and an error unless one is Chosen.
func Devices() ([]Device, error) {
	all, err := driver.List()
	if err != nil {
		return nil, fault.As(fault.ErrDevice, err)
	}
	chosen, err := driver.Choose(all)
	devices := make([]Device, len(all))
	for k, d := range all {
		devices[k] = Device{d.Name, d.Platform, d.IsGPU, d.Memory, d.Lacks, err == nil && k == chosen}
	}
	return devices, fault.As(fault.ErrDevice, err)
}

// Package driver speaks to a GPU's driver, which it loads at run time, so that building
// needs neither cgo nor a vendor's toolkit.
//
// A Driver has one queue, and does what it is given in order. Kernels are source text, in
// the common part of OpenCL C and CUDA C++; Dialect has the macros for the rest.
package driver

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// GroupSize is how many threads of a kernel share memory and barriers.
const GroupSize = 256

type (
	// Memory is an allocation on the device. 0 is none.
	Memory uintptr
	// A Kernel is a loaded function.
	Kernel uintptr
)

// ErrFull is the cause of a call that failed for want of the device's memory.
var ErrFull = errors.New("the device is out of memory")

// A Driver is an open device. Its methods may be called concurrently.
type Driver interface {
	Allocate(bytes int) (Memory, error)
	// Free may be called while queued work still uses m.
	Free(m Memory)
	// Write returns once src may change, and Read once dst is filled.
	Write(dst Memory, src []byte) error
	Read(dst []byte, src Memory, offset int) error
	Clear(dst Memory, offset, bytes int) error
	// Finish waits for the queue to empty.
	Finish() error

	// Dialect returns the macros that a source must begin with.
	Dialect() string
	// Compile turns a source whose one kernel is named "run" into what Load takes.
	Compile(source string) (binary []byte, err error)
	Load(binary []byte) (Kernel, error)
	// Launch queues so many groups of k, whose arguments are a struct and then pointers.
	Launch(k Kernel, groups int, parameters []byte, arrays []Memory) error
}

// An Info describes a device.
type Info struct {
	Name, Platform string
	Version        string // of all that decides what Compile makes
	IsGPU          bool
	Units          int    // that run groups at once
	Memory         int64  // in bytes
	Lacks          string // what the kernels need and it does not have, or ""

	Open func() (Driver, error)
}

// A search is what looking for devices has found.
type search struct {
	devices []Info
	missing []string // why there are no more
}

func (s *search) add(devices []Info, err error) {
	if s.devices = append(s.devices, devices...); err != nil {
		s.missing = append(s.missing, err.Error())
	}
}

func find() (s search) {
	s.add(findCUDA())
	s.add(findOpenCL())
	return s
}

const advice = "install your GPU's OpenCL driver, such as nvidia-opencl-icd, rocm-opencl-icd or intel-opencl-icd on Debian"

func (s search) none() error {
	return fmt.Errorf("no GPU was found (%s); %s", strings.Join(s.missing, "; "), advice)
}

// List returns every device, or an error that says what to install.
func List() ([]Info, error) {
	s := find()
	if len(s.devices) == 0 {
		return nil, s.none()
	}
	return s.devices, nil
}

// Choose returns the place of the first usable device whose name or platform has the text
// in BL2GO_DEVICE or, without that, of the first usable GPU.
func Choose(devices []Info) (int, error) {
	wanted := os.Getenv("BL2GO_DEVICE")
	suits := func(d Info) bool { return d.IsGPU }
	if wanted != "" {
		suits = func(d Info) bool {
			return strings.Contains(strings.ToLower(d.Name+"\n"+d.Platform), strings.ToLower(wanted))
		}
	}
	var names []string
	for k, d := range devices {
		if names = append(names, d.String()); suits(d) && d.Lacks == "" {
			return k, nil
		}
	}
	switch k := slices.IndexFunc(devices, suits); {
	case k >= 0:
		return 0, fmt.Errorf("%v has no %s, which bl2go needs to give the same numbers as without it", devices[k], devices[k].Lacks)
	case wanted != "":
		return 0, fmt.Errorf("BL2GO_DEVICE is %q, but the devices are: %s", wanted, strings.Join(names, ", "))
	}
	return 0, fmt.Errorf("no GPU was found, only %s; %s, or set BL2GO_DEVICE to part of a name to use what there is",
		strings.Join(names, " and "), advice)
}

func (d Info) String() string { return d.Name + " (" + d.Platform + ")" }

// Package gputest finds a device for the tests that need one.
package gputest

import (
	"os"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/gpu"
)

// Need skips a test unless there is a usable device. Without a GPU it sets BL2GO_DEVICE, for this
// process and its children, to any other, such as the processor through PoCL. It returns that setting.
func Need(t testing.TB) (setting string) {
	t.Helper()
	devices, err := gpu.Devices()
	for _, d := range devices {
		if err != nil && os.Getenv("BL2GO_DEVICE") == "" && d.Lacks == "" {
			err = os.Setenv("BL2GO_DEVICE", d.Name)
		}
	}
	if err != nil {
		t.Skipf("this test needs an OpenCL driver, such as Debian's pocl-opencl-icd: %v", err)
	}
	return "BL2GO_DEVICE=" + os.Getenv("BL2GO_DEVICE")
}

package driver

import (
	"strings"
	"testing"
)

func TestChoice(t *testing.T) {
	processor := Info{Name: "pthread-x86", Platform: "OpenCL: Portable Computing Language"}
	small := Info{Name: "Iris", Platform: "OpenCL: Intel", IsGPU: true, Lacks: "64-bit floats"}
	large := Info{Name: "Radeon", Platform: "OpenCL: AMD", IsGPU: true}
	for _, c := range []struct {
		devices       []Info
		wanted, gives string
	}{
		{[]Info{processor, small, large}, "", "Radeon"},
		{[]Info{large, processor}, "PORTABLE", "pthread-x86"},
		{[]Info{large, processor}, "Thread", "pthread-x86"},
		{[]Info{processor, small}, "", "Iris (OpenCL: Intel) has no 64-bit floats"},
		{[]Info{large, small}, "iris", "Iris (OpenCL: Intel) has no 64-bit floats"},
		{[]Info{processor}, "", "no GPU was found, only pthread-x86 (OpenCL: Portable Computing Language); install"},
		{[]Info{large}, "geforce", `BL2GO_DEVICE is "geforce", but the devices are: Radeon`},
	} {
		t.Setenv("BL2GO_DEVICE", c.wanted)
		k, err := Choose(c.devices)
		got := c.devices[k].Name
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, c.gives) {
			t.Errorf("%q among %v gives %q, want %q", c.wanted, c.devices, got, c.gives)
		}
	}
}

//go:build !purego

package simd

import "testing"

func TestGODEBUGTurnsUnitsOff(t *testing.T) {
	t.Setenv("GODEBUG", "")
	all := detect()
	for setting, want := range map[string]Level{
		"cpu.avx2=off": 0, "gctrace=0,cpu.all=off": 0, "cpu.avx512f=off": min(all, 1), "cpu.avx2=off,cpu.avx2=on": all,
	} {
		if t.Setenv("GODEBUG", setting); detect() != want {
			t.Errorf("%s leaves level %d, want %d", setting, detect(), want)
		}
	}
}

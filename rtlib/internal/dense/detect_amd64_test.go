//go:build !purego

package dense

import "testing"

func TestGODEBUGTurnsUnitsOff(t *testing.T) {
	t.Setenv("GODEBUG", "")
	all := len(vectorUnits())
	for setting, want := range map[string]int{
		"cpu.avx2=off": 0, "gctrace=0,cpu.all=off": 0, "cpu.avx512f=off": min(all, 1), "cpu.avx2=off,cpu.avx2=on": all,
	} {
		if t.Setenv("GODEBUG", setting); len(vectorUnits()) != want {
			t.Errorf("%s leaves %d units, want %d", setting, len(vectorUnits()), want)
		}
	}
}

package memory

import (
	"strings"
	"testing"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"8GiB": 8 << 30, "500M": 500 << 20, "1.5 g": 3 << 29, "2GB": 2e9, "4096": 4096, "7b": 7, "1TiB": 1 << 40,
		"lots": 0, "0": 0, "-1G": 0, "8GG": 0, "8X": 0, "G": 0, "1e9": 0, "1.2.3M": 0,
	} {
		if got, ok := parseSize(text); ok != (want > 0) || got != want {
			t.Errorf("%q is %d, %v; want %d", text, got, ok, want)
		}
	}
}

func TestCheck(t *testing.T) {
	if err := Check(10, 10, 800); err != nil {
		t.Error(err)
	}
	err := Check(1e8, 2e8, 16e16)
	for _, want := range []string{"100000000x200000000", "142.1 PiB", FormatSize(float64(Limit())), Variable} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q in %v", want, err)
		}
	}
}

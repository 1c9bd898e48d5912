package numeral

import (
	"encoding/binary"
	"math"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "-0": "0", "+12": "12", "007": "7",
		"9223372036854775807": "9223372036854775807", "-9223372036854775808": "-9223372036854775808",
		"2.": "2.0", "-.5": "-0.5", "1e3": "1000.0", "1.5D-02": "0.015", "1.5d300": "1.5e+300", "1e-999": "0.0",
		"inf": "inf", "-Infinity": "-inf", "NaN": "nan", "9223372036854775808.0": "9.223372036854776e+18",
	} {
		w, isFloat, err := Parse([]byte(text))
		if got := string(Append(nil, w, isFloat)); err != nil || got != want {
			t.Errorf("%q is %s, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{
		"", " 1", "1 ", "-", ".", "e5", "1e", "1e+", "--1", "1.2.3", "1,5", "0x10", "1_000", "in", "1f",
		"9223372036854775808", "-9223372036854775809", "18446744073709551617", "1e309", "1e18446744073709551617",
	} {
		if w, _, err := Parse([]byte(text)); err == nil {
			t.Errorf("%q is accepted as %#x", text, w)
		}
	}
}

func TestDigitsAgreesWithScanDigits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := []byte(rapid.StringMatching(`[0-9]{0,8}`).Draw(t, "digits"))
		text = append(text, rapid.SliceOfN(rapid.Byte(), 8, 8).Draw(t, "rest")...)[:8]
		want, end := ScanDigits(text, 0, 0)
		if got, count := Digits(binary.LittleEndian.Uint64(text)); got != want || int(count) != end {
			t.Fatalf("%q starts with %d in %d digits, want %d in %d", text, got, count, want, end)
		}
	})
}

func TestFloatsRoundAsStrconvDoes(t *testing.T) {
	texts := rapid.SliceOfN(rapid.StringMatching(`-?[0-9]{1,20}\.[0-9]{0,20}(e-?[0-9]{1,2})?`), 20, 20)
	rapid.Check(t, func(t *rapid.T) {
		for _, text := range texts.Draw(t, "texts") {
			want, _ := strconv.ParseFloat(text, 64)
			if w, isFloat, err := Parse([]byte(text)); err != nil || !isFloat || w != math.Float64bits(want) {
				t.Fatalf("%s is %v, %v; want %v", text, math.Float64frombits(w), err, want)
			}
		}
	})
}

// Package palette has the colours of pictures, which people who are colour-blind can tell apart too.
package palette

import (
	"fmt"
	"image/color"
	"math"
	"slices"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

// Distinct are Okabe and Ito's colours, and two of Paul Tol's.
var Distinct = []color.RGBA{
	rgb(0x0072b2), rgb(0xe69f00), rgb(0x009e73), rgb(0xd55e00), rgb(0xcc79a7), rgb(0x56b4e9), rgb(0x222222), rgb(0xd9c92b), rgb(0x882255), rgb(0x999933),
}

// viridis is Smith and van der Walt's ramp, at even steps.
var viridis = []color.RGBA{rgb(0x440154), rgb(0x414487), rgb(0x2a788e), rgb(0x22a884), rgb(0x7ad151), rgb(0xfde725)}

// Mix returns the colour that share of the way along a ramp.
func Mix(ramp []color.RGBA, share float64) color.RGBA {
	place := share * float64(len(ramp)-1)
	k := min(int(place), len(ramp)-2)
	mix := func(a, b uint8) uint8 {
		return uint8(math.Round(float64(a) + (float64(b)-float64(a))*(place-float64(k))))
	}
	return color.RGBA{mix(ramp[k].R, ramp[k+1].R), mix(ramp[k].G, ramp[k+1].G), mix(ramp[k].B, ramp[k+1].B), 0xff}
}

// Hex spells a colour as SVG does.
func Hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// A Scale gives numbers colours: one each if they are a few whole ones, as the labels of groups are, and otherwise along a ramp.
type Scale struct {
	values    []float64 // the distinct finite ones, rising
	areGroups bool
}

// For returns the scale for some values.
func For(values []float64) Scale {
	finite := slices.DeleteFunc(slices.Sorted(slices.Values(values)), func(x float64) bool { return x-x != 0 })
	finite = slices.Compact(finite)
	isFraction := func(x float64) bool { return x != math.Trunc(x) }
	return Scale{finite, len(finite) <= 1 || len(finite) <= len(Distinct) && !slices.ContainsFunc(finite, isFraction)}
}

// Of returns the colour of a value, which is grey if that is not finite.
func (s Scale) Of(value float64) color.RGBA {
	switch {
	case value-value != 0:
		return rgb(0xbbbbbb)
	case s.areGroups:
		return Distinct[slices.Index(s.values, value)]
	}
	low, high := s.values[0], s.values[len(s.values)-1]
	return Mix(viridis, max(0, min(1, (value/2-low/2)/(high/2-low/2))))
}

// Samples returns the values that a legend shows.
func (s Scale) Samples() (samples []float64) {
	if s.areGroups {
		return s.values
	}
	for k := range viridis {
		share := float64(k) / float64(len(viridis)-1)
		samples = append(samples, (1-share)*s.values[len(s.values)-1]+share*s.values[0])
	}
	return samples
}

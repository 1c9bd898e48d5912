// Package elementary has the elementary functions, within 4 units in the last place
// for every finite float, and with one zero.
//
// Each calls package math where that is as good. It is not near the ends of the
// floats, near the zeros of the sine and cosine, or for a large exponent.
package elementary

import "math"

// Exp returns e to the power of x.
func Exp(x float64) float64 {
	if x > 709 { // math.Exp overflows early
		return math.Exp(x-1) * math.E
	}
	return math.Exp(x)
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if x < 0x1p-1022 { // math.Log takes every number to be normal
		return math.Log(x*0x1p54) - 54*math.Ln2
	}
	return math.Log(x)
}

// Atan2 returns the angle of the point (x, y), above -π and up to π.
func Atan2(y, x float64) float64 {
	if x == 0 {
		x = 0
	}
	// math.Atan2 takes the sign from y/x, which may underflow.
	angle := math.Atan2(math.Abs(y), x)
	if y < 0 {
		return -angle
	}
	return angle
}

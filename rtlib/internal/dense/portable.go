package dense

import (
	"math"
	"unsafe"
)

// Go compiles a generic function once for each layout of its type arguments. So
// a ring is passed as a type whose size names it: the helpers below inline, their
// switches fold away, and each kernel becomes five plain loops.
type (
	plusTimes [PlusTimes]byte
	minPlus   [MinPlus]byte
	maxPlus   [MaxPlus]byte
	maxMin    [MaxMin]byte
	minMax    [MinMax]byte

	ringTag interface {
		plusTimes | minPlus | maxPlus | maxMin | minMax
	}
)

// zeros holds the identity of each ring's ⊕.
var zeros = [ringCount]float64{
	MinPlus: math.Inf(1),
	MaxPlus: math.Inf(-1),
	MaxMin:  math.Inf(-1),
	MinMax:  math.Inf(1),
}

func zero[R ringTag]() float64 {
	var r R
	return zeros[unsafe.Sizeof(r)]
}

// plus returns x ⊕ y.
func plus[R ringTag](x, y float64) float64 {
	var r R
	switch Ring(unsafe.Sizeof(r)) {
	case PlusTimes:
		return x + y
	case MinPlus, MinMax:
		return min(x, y)
	}
	return max(x, y)
}

// step returns sum ⊕ x ⊗ y.
func step[R ringTag](sum, x, y float64) float64 {
	var r R
	switch Ring(unsafe.Sizeof(r)) {
	case PlusTimes:
		return sum + x*y
	case MinPlus:
		return min(sum, x+y)
	case MaxPlus:
		return max(sum, x+y)
	case MaxMin:
		return max(sum, min(x, y))
	}
	return min(sum, max(x, y))
}

var portable = unit{
	name:     "portable",
	lanes:    1,
	tileRows: 2,
	tileCols: 4,
	rings: [ringCount]kernels{
		PlusTimes: portableKernels[plusTimes](),
		MinPlus:   portableKernels[minPlus](),
		MaxPlus:   portableKernels[maxPlus](),
		MaxMin:    portableKernels[maxMin](),
		MinMax:    portableKernels[minMax](),
	},
}

func portableKernels[R ringTag]() kernels { return kernels{tile[R], slide[R], dots[R], gather[R]} }

// tile keeps 2×4 sums, about as many as leave registers for the operands.
func tile[R ringTag](c []float64, cStride int, a []float64, aStride int, b []float64, depth int, add bool) {
	z := zero[R]()
	s0, s1, s2, s3, t0, t1, t2, t3 := z, z, z, z, z, z, z, z
	upper, lower := (*[4]float64)(c), (*[4]float64)(c[cStride:])
	if add {
		s0, s1, s2, s3 = upper[0], upper[1], upper[2], upper[3]
		t0, t1, t2, t3 = lower[0], lower[1], lower[2], lower[3]
	}
	below := a[aStride:][:depth]
	for p, x := range a[:depth] {
		y, v := below[p], b[4*p:4*p+4:4*p+4]
		s0, t0 = step[R](s0, x, v[0]), step[R](t0, y, v[0])
		s1, t1 = step[R](s1, x, v[1]), step[R](t1, y, v[1])
		s2, t2 = step[R](s2, x, v[2]), step[R](t2, y, v[2])
		s3, t3 = step[R](s3, x, v[3]), step[R](t3, y, v[3])
	}
	upper[0], upper[1], upper[2], upper[3] = s0, s1, s2, s3
	lower[0], lower[1], lower[2], lower[3] = t0, t1, t2, t3
}

// slide works on four places at once, so that their sums overlap in time.
func slide[R ringTag](c, a []float64, stride int, w []float64, wCols int, add bool) {
	if !add {
		for j := range c {
			c[j] = zero[R]()
		}
	}
	j := 0
	for ; j+4 <= len(c); j += 4 {
		out := (*[4]float64)(c[j:])
		s0, s1, s2, s3 := out[0], out[1], out[2], out[3]
		for r, at := 0, j; r < len(w); r, at = r+wCols, at+stride {
			for s, x := range w[r : r+wCols] {
				v := a[at+s : at+s+4 : at+s+4]
				s0, s1 = step[R](s0, x, v[0]), step[R](s1, x, v[1])
				s2, s3 = step[R](s2, x, v[2]), step[R](s3, x, v[3])
			}
		}
		out[0], out[1], out[2], out[3] = s0, s1, s2, s3
	}
	for ; j < len(c); j++ {
		sum := c[j]
		for r, at := 0, j; r < len(w); r, at = r+wCols, at+stride {
			for s, x := range w[r : r+wCols] {
				sum = step[R](sum, x, a[at+s])
			}
		}
		c[j] = sum
	}
}

// dots splits each sum in four, for the same reason.
func dots[R ringTag](c, a []float64, stride int, x []float64, add bool) {
	z := zero[R]()
	for i := range c {
		row := a[i*stride:][:len(x)]
		s0, s1, s2, s3 := z, z, z, z
		if add {
			s0 = c[i]
		}
		p := 0
		for ; p+4 <= len(x); p += 4 {
			u, v := row[p:p+4:p+4], x[p:p+4:p+4]
			s0, s1 = step[R](s0, u[0], v[0]), step[R](s1, u[1], v[1])
			s2, s3 = step[R](s2, u[2], v[2]), step[R](s3, u[3], v[3])
		}
		for ; p < len(x); p++ {
			s0 = step[R](s0, row[p], x[p])
		}
		c[i] = plus[R](plus[R](s0, s1), plus[R](s2, s3))
	}
}

func gather[R ringTag](c, b []float64, rows []uint32, w []float64, wStep int) {
	for j := range c {
		c[j] = zero[R]()
	}
	for p, i := range rows {
		weight := w[p*wStep]
		for j, x := range b[int(i)*len(c):][:len(c)] {
			c[j] = step[R](c[j], weight, x)
		}
	}
}

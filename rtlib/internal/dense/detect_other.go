//go:build !amd64 || purego

package dense

func vectorUnits() []*unit { return nil }

var vectorZips [operatorCount]func(c, a, b []float64)

func vectorChoose(c, condition, a, b []uint64) { panic("dense: there is no vector unit") }

package dense

// An Operator is an entry-wise operator on floats that has a vector loop. Unlike
// the rings' kernels, those loops keep all the language's rules for 0, inf and nan.
type Operator uint8

// The operators. The comparisons write the bits of the integers 0 and 1.
const (
	Add Operator = iota
	Sub
	Mul
	Div
	Min
	Max
	AddToInf
	AddToNegInf
	Less
	LessEq
	Equal
	NotEqual
	SameBits // these two compare integers
	OtherBits
	Abs // it ignores b

	operatorCount = iota
)

// ZipLanes is the number of entries that a Zip takes at once.
const ZipLanes = 4

// Zip returns the loop that sets c[i] to a[i] op b[i], or nil if the processor has
// none. The three must have one length, a multiple of ZipLanes; c may be a or b.
func Zip(op Operator) func(c, a, b []float64) {
	if len(units) == 1 {
		return nil
	}
	return vectorZips[op]
}

// Choose sets c[i] to a[i] where condition[i] is 1, and to b[i] where it is 0, without branching.
func Choose(c, condition, a, b []uint64) {
	condition, a, b = condition[:len(c)], a[:len(c)], b[:len(c)]
	i := 0
	if len(units) > 1 {
		i = len(c) / ZipLanes * ZipLanes
		vectorChoose(c[:i], condition, a, b)
	}
	for ; i < len(c); i++ {
		c[i] = b[i] ^ (a[i]^b[i])&-condition[i]
	}
}

// Pack sets bit i of set to flags[i], which is 0 or 1. It clears the rest of the last word.
func Pack(set, flags []uint64) {
	if len(units) > 1 {
		whole := len(flags) / 64
		vectorPack(set[:whole], flags)
		set, flags = set[whole:], flags[64*whole:]
	}
	for k := 0; len(flags) > 0; k++ {
		group := flags[:min(64, len(flags))]
		flags = flags[len(group):]
		var packed uint64
		for shift := 0; len(group) > 0; shift += 8 {
			if len(group) < 8 {
				group = append(make([]uint64, 0, 8), group...)[:8]
			}
			w := (*[8]uint64)(group)
			packed |= (w[0] + 2*w[1] + 4*(w[2]+2*w[3]) + 16*(w[4]+2*w[5]+4*(w[6]+2*w[7]))) << (shift & 63)
			group = group[8:]
		}
		set[k] = packed
	}
}

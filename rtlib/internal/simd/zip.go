package simd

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
	if Best == Portable {
		return nil
	}
	return vectorZips[op]
}

// Choose sets c[i] to a[i] where condition[i] is 1, and to b[i] where it is 0, without branching.
func Choose(c, condition, a, b []uint64) {
	condition, a, b = condition[:len(c)], a[:len(c)], b[:len(c)]
	i := 0
	if Best > Portable {
		i = len(c) / ZipLanes * ZipLanes
		vectorChoose(c[:i], condition, a, b)
	}
	for ; i < len(c); i++ {
		c[i] = b[i] ^ (a[i]^b[i])&-condition[i]
	}
}

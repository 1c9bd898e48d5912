// What the translated operators take from Go itself, and what all kernels share.

typedef unsigned char flag;
typedef unsigned int uint32;

// The words of the status array; see status.go.
enum { TOTAL, UNSURE, SEGMENTS, EDGES, LEFT_OVER };

#define GLOBAL_THREAD (GROUP * GROUP_SIZE + THREAD)
#define ALL_THREADS (GROUPS * GROUP_SIZE)

FUNCTION int giveUp(int *unsure) {
	*unsure = 1;
	return 0;
}

FUNCTION double infinity(int sign) { return asFloat(sign >= 0 ? 0x7ff0000000000000 : 0xfff0000000000000); }
FUNCTION bool isFinite(double x) { return fabs(x) < infinity(1); }

// A HASTY kernel has seen that no operand is nan. A term that is nan is then one that ⊗ would have
// made the semiring's zero, and it loses the comparisons below just as that would.
#ifdef HASTY
#define isNan(x) false
#else
FUNCTION bool isNan(double x) { return x != x; }
#endif

FUNCTION double min_double(double a, double b) { return b < a || isNan(b) ? b : a; }
FUNCTION double max_double(double a, double b) { return b > a || isNan(b) ? b : a; }
FUNCTION int64 min_int64(int64 a, int64 b) { return b < a ? b : a; }
FUNCTION int64 max_int64(int64 a, int64 b) { return b > a ? b : a; }
FUNCTION uint64 min_uint64(uint64 a, uint64 b) { return b < a ? b : a; }

// C leaves these two undefined at the ends of the range.
FUNCTION int64 truncated(double x) { return x >= -9223372036854775808.0 && x < 9223372036854775808.0 ? (int64)x : 0; }
FUNCTION int64 signedRest(int64 a, int64 b) { return b == -1 ? 0 : a % b; }

FUNCTION uint64 mulWide(uint64 a, uint64 b, uint64 *low) {
	*low = a * b;
	return mulHigh(a, b);
}

// The operators that only plans have; see node.go.
FUNCTION uint64 same(uint64 a, uint64 b, int *unsure) { return a; }
FUNCTION uint64 bitAt(uint64 set, uint64 i, int *unsure) { return set >> (i & 63) & 1; }
FUNCTION uint64 within(uint64 i, uint64 length, int *unsure) { return i < length ? i : giveUp(unsure); }

// Division of 64 bits is many times the slower.
FUNCTION uint64 quotient(uint64 a, uint64 b, int *unsure) { return (a | b) >> 32 ? a / b : (uint32)a / (uint32)b; }
FUNCTION uint64 rest(uint64 a, uint64 b, int *unsure) { return a - quotient(a, b, unsure) * b; }

// Where entry i of a transpose is. shape has its rows in the high half, and its columns in the low.
FUNCTION uint64 transposed(uint64 i, uint64 shape, int *unsure) {
	return rest(i, (uint32)shape, unsure) * (shape >> 32) + quotient(i, (uint32)shape, unsure);
}


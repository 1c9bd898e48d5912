// Writes the exceptions of a list into a vector.

typedef struct {
	int64 count;
	uint64 iso;
} Parameters;

KERNEL run(Parameters p, GLOBAL uint64 *y, GLOBAL const uint32 *idx, GLOBAL const uint64 *vals) {
	for (int64 k = GLOBAL_THREAD; k < p.count; k += ALL_THREADS) y[idx[k]] = vals ? vals[k] : p.iso;
}

// Adds the terms of listed segments into y, in any order. Their rows are those of x or, with LEFT_OVERS,
// those of y. ⊕ is exact, so the order cannot show.

typedef struct {
	uint64 iso;
} Parameters;

#define LANES 16

KERNEL run(Parameters p, GLOBAL uint64 *status, GLOBAL const uint64 *restrict segments, GLOBAL const int64 *restrict ptr,
	GLOBAL const uint32 *restrict idx, GLOBAL const uint64 *restrict vals, GLOBAL const SOURCE *restrict x,
	GLOBAL const flag *restrict keep, GLOBAL TARGET *y) {
	int unsure = 0;
#ifdef LEFT_OVERS
	int64 count = status[LEFT_OVER];
#else
	int64 count = status[SEGMENTS];
#endif
	for (int64 s = GLOBAL_THREAD / LANES; s < count; s += ALL_THREADS / LANES) {
		int64 row = segments[s] >> 32, first = ptr[row] + (uint32)segments[s], end = min_int64(first + SEGMENT, ptr[row + 1]);
		for (int64 k = first + THREAD % LANES; k < end; k += LANES) {
#ifdef LEFT_OVERS
			int64 from = idx[k], to = row;
			if (!x[from]) continue;
#else
			int64 from = row, to = idx[k];
			if (keep && !keep[to]) continue;
#endif
#if defined(MARKS)
			y[to] = 1;
#else
#if defined(WITNESSES)
#define plus(a, b, unsure) min_uint64(a, b) // to which -1 is the largest
			uint64 term = from;
#else
			uint64 term = times(vals ? vals[k] : p.iso, x[from], &unsure);
#endif
			// Most terms lose, and write nothing.
			for (uint64 old = y[to], sum; (sum = plus(old, term, &unsure)) != old;) {
				uint64 found = atomicCAS(y + to, old, sum);
				if (found == old) break;
				old = found;
			}
#endif
		}
	}
}

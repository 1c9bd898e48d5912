// Finds the first column of each wanted row where x is true. A long row that shows none
// early is listed, for many threads to finish.

typedef struct {
	int64 rows;
} Parameters;

KERNEL run(Parameters p, GLOBAL uint64 *status, GLOBAL uint64 *restrict segments, GLOBAL const int64 *restrict ptr,
	GLOBAL const uint32 *restrict idx, GLOBAL const flag *restrict x, GLOBAL const flag *restrict keep, GLOBAL TARGET *restrict y) {
	int64 row = GLOBAL_THREAD, found = -1;
	if (row >= p.rows) return;
	if (!keep || keep[row]) {
		int64 first = ptr[row], degree = ptr[row + 1] - first;
		int early = min_int64(degree, SEGMENT);
		for (int k = 0; k < early && found < 0; k++) {
			if (x[idx[first + k]]) found = idx[first + k];
		}
		if (found < 0 && degree > SEGMENT) {
			uint64 next = atomicAdd(status + LEFT_OVER, (uint64)(degree - 1) / SEGMENT);
			for (int64 k = SEGMENT; k < degree; k += SEGMENT) segments[next++] = row << 32 | k;
		}
	}
#ifdef MARKS
	y[row] = found >= 0;
#else
	y[row] = found;
#endif
}

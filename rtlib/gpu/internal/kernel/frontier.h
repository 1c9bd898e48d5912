// Counts the edges that leave the entries of x other than zero, and lists them in segments
// of a row each, so that a hub is shared out. The list is cut short once there are over limit.

typedef struct {
	int64 length, limit;
	uint64 zero;
} Parameters;

KERNEL run(Parameters p, GLOBAL uint64 *status, GLOBAL const SOURCE *restrict x, GLOBAL const int64 *restrict ptr,
	GLOBAL uint64 *restrict segments) {
	SHARED uint64 edgesOf[GROUP_SIZE], firstOf[GROUP_SIZE];
	SHARED int wanted;
	uint64 edges = 0, count = 0;
#pragma unroll 4
	for (int64 i = GLOBAL_THREAD; i < p.length; i += ALL_THREADS) {
		if (x[i] != p.zero) {
			int64 degree = ptr[i + 1] - ptr[i];
			edges += degree;
			count += (degree + SEGMENT - 1) / SEGMENT;
		}
	}
	edgesOf[THREAD] = edges;
	firstOf[THREAD] = count;
	BARRIER;
	SHARED uint64 base;
	if (THREAD == 0) {
		uint64 allEdges = 0, all = 0;
		for (int t = 0; t < GROUP_SIZE; t++) {
			uint64 own = firstOf[t];
			firstOf[t] = all;
			all += own;
			allEdges += edgesOf[t];
		}
		wanted = all > 0 && (int64)(atomicAdd(status + EDGES, allEdges) + allEdges) <= p.limit;
		if (wanted) base = atomicAdd(status + SEGMENTS, all);
	}
	BARRIER;
	if (wanted && count > 0) {
		uint64 next = base + firstOf[THREAD], end = next + count;
		for (int64 i = GLOBAL_THREAD; next < end; i += ALL_THREADS) {
			if (x[i] == p.zero) continue;
			int64 degree = ptr[i + 1] - ptr[i];
			for (int64 k = 0; k < degree; k += SEGMENT) segments[next++] = i << 32 | k;
		}
	}
}

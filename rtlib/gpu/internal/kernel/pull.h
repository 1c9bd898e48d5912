// Sums pieces of rows, times a vector or, if WIDE, times each column of a matrix; see pieces.go.
// A few lanes share a piece of a row times a vector, so that they read its columns together.

typedef struct {
	int64 pieces, laneBits, width, rows;
	uint64 zero, iso;
	uint64 onlySpan; // for one piece with no arrays
} Parameters;

KERNEL run(Parameters p, GLOBAL uint64 *status, GLOBAL const uint64 *restrict spans, GLOBAL const uint32 *restrict targets,
	GLOBAL const uint32 *restrict idx, GLOBAL const uint64 *restrict vals, GLOBAL const uint64 *restrict x,
	GLOBAL uint64 *restrict y, GLOBAL uint64 *restrict partials) {
	int unsure = 0;
#ifdef WIDE
	const int lanes = 1, lane = 0;
	int64 width = p.width, piece = quotient(GLOBAL_THREAD, width, &unsure), column = GLOBAL_THREAD - piece * width;
#else
	int lanes = 1 << p.laneBits, lane = THREAD & (lanes - 1);
	const int64 width = 1, piece = GLOBAL_THREAD >> p.laneBits, column = 0;
#endif
	uint64 sum = p.zero;
	if (piece < p.pieces) {
		uint64 span = spans ? spans[piece] : p.onlySpan;
		int64 first = span >> 16;
		int length = span & 0xffff;
		if (!idx) { // the terms are the partial sums of an earlier launch
			for (int k = lane; k < length; k += lanes) sum = plus(sum, x[(first + k) * width + column], &unsure);
		} else {
			// Four reads are under way before the first is needed.
			for (int k = lane; k < length; k += 4 * lanes) {
				uint64 a[4], b[4];
#pragma unroll
				for (int u = 0; u < 4; u++) {
					if (k + u * lanes < length) {
						a[u] = vals ? vals[first + k + u * lanes] : p.iso;
						b[u] = x[idx[first + k + u * lanes] * width + column];
					}
				}
#pragma unroll
				for (int u = 0; u < 4; u++) {
					if (k + u * lanes < length) sum = plus(sum, times(a[u], b[u], &unsure), &unsure);
				}
			}
		}
	}
#ifndef WIDE
	SHARED uint64 ofLane[GROUP_SIZE];
	ofLane[THREAD] = sum;
	BARRIER;
	for (int k = 1; k < lanes && lane == 0; k++) sum = plus(sum, ofLane[THREAD + k], &unsure);
#endif
	if (piece < p.pieces && lane == 0) {
		int64 target = targets ? targets[piece] : 0;
		if (target >= p.rows) {
			partials[(target - p.rows) * width + column] = sum;
		} else {
			y[target * width + column] = sum;
		}
		if (!STANDS(sum)) unsure = 1;
	}
	if (unsure) status[UNSURE] = 1;
}

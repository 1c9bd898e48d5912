// Multiplies dense matrices. A group takes a tile of the result, and each of its 16 by 16 threads keeps
// DOWN by ACROSS sums in registers. Where tiles are few, groups also split the inner dimension.

typedef struct {
	int64 rows, inner, cols;
	int64 aDown, aAcross, bDown, bAcross; // the strides, which say whether a factor is transposed
	int64 firstGroup, tilesAcross, tiles, depth;
} Parameters;

#define SIDE 16
#define HEIGHT (SIDE * DOWN)
#define WIDTH (SIDE * ACROSS)

FUNCTION uint64 checked(uint64 w, int *unsure) {
#ifdef HASTY
	if (asFloat(w) != asFloat(w)) *unsure = 1;
#endif
	return w;
}

// Beyond its edges a factor repeats itself, so that the idle sums cannot fail where the others do not.
#define A(i, k) checked(a[min_int64(top + (i), p.rows - 1) * p.aDown + min_int64(k, end - 1) * p.aAcross], &unsure)
#define B(k, j) checked(b[min_int64(k, end - 1) * p.bDown + min_int64(left + (j), p.cols - 1) * p.bAcross], &unsure)
#define EACH_SUM _Pragma("unroll") for (int i = 0; i < DOWN; i++) _Pragma("unroll") for (int j = 0; j < ACROSS; j++)
#define ADD_TERMS(k) EACH_SUM sum[i][j] = plus(sum[i][j], times(as[k][y + SIDE * i], bs[k][x + SIDE * j], &unsure), &unsure)

KERNEL run(Parameters p, GLOBAL uint64 *status, GLOBAL const uint64 *restrict a, GLOBAL const uint64 *restrict b,
	GLOBAL uint64 *restrict c) {
	SHARED uint64 as[SIDE][HEIGHT + 1], bs[SIDE][WIDTH + 1]; // the 1 keeps a column out of a single bank
	int unsure = 0, x = THREAD % SIDE, y = THREAD / SIDE;
	int64 group = p.firstGroup + GROUP, split = group / p.tiles, tile = group % p.tiles;
	int64 top = tile / p.tilesAcross * HEIGHT, left = tile % p.tilesAcross * WIDTH;
	int64 first = split * p.depth, end = min_int64(first + p.depth, p.inner);

	// The first term starts the sum, since integers have no inf to start from.
	uint64 sum[DOWN][ACROSS];
	EACH_SUM sum[i][j] = times(A(y + SIDE * i, first), B(first, x + SIDE * j), &unsure);
	for (int64 k = first + 1; k < end; k += SIDE) {
		// Neighbouring threads read neighbouring words.
		int aStep = p.aAcross == 1 ? x : y, aRow = x + y - aStep, bCol = p.bAcross == 1 ? x : y, bStep = x + y - bCol;
#pragma unroll
		for (int i = 0; i < DOWN; i++) as[aStep][aRow + SIDE * i] = A(aRow + SIDE * i, k + aStep);
#pragma unroll
		for (int j = 0; j < ACROSS; j++) bs[bStep][bCol + SIDE * j] = B(k + bStep, bCol + SIDE * j);
		BARRIER;
		int steps = min_int64(SIDE, end - k);
#pragma unroll 4
		for (int step = 0; step < steps; step++) ADD_TERMS(step);
		BARRIER;
	}
	EACH_SUM {
		int64 row = top + y + SIDE * i, col = left + x + SIDE * j;
		if (row < p.rows && col < p.cols) c[(split * p.rows + row) * p.cols + col] = checked(sum[i][j], &unsure);
		if (!STANDS(sum[i][j])) unsure = 1;
	}
	if (unsure) status[UNSURE] = 1;
}

// For each entry (i, k) of walked, counts the columns that row k of b shares with row i of marked.
// A few lanes walk the shorter list, and each searches the longer.

typedef struct {
	int64 first, end, rows;
} Parameters;

#define LANES 8

KERNEL run(Parameters p, GLOBAL uint64 *counts, GLOBAL const int64 *restrict walkedPtr, GLOBAL const uint32 *restrict walked,
	GLOBAL const int64 *restrict markedPtr, GLOBAL const uint32 *restrict marked,
	GLOBAL const int64 *restrict bPtr, GLOBAL const uint32 *restrict b) {
	int64 entry = p.first + GLOBAL_THREAD / LANES, row = 0;
	if (entry >= p.end) return;
	for (int64 above = p.rows; above - row > 1;) {
		int64 middle = (row + above) / 2;
		if (walkedPtr[middle] <= entry) row = middle; else above = middle;
	}
	int64 k = walked[entry];
	uint32 m = markedPtr[row + 1] - markedPtr[row], n = bPtr[k + 1] - bPtr[k];
	GLOBAL const uint32 *shorter = m < n ? marked + markedPtr[row] : b + bPtr[k];
	GLOBAL const uint32 *longer = m < n ? b + bPtr[k] : marked + markedPtr[row];
	uint32 fewer = m < n ? m : n, more = m < n ? n : m, low = 0, count = 0;
	for (uint32 q = THREAD % LANES; q < fewer; q += LANES) {
		uint32 column = shorter[q];
		for (uint32 high = more; low < high;) {
			uint32 middle = (low + high) / 2;
			if (longer[middle] < column) low = middle + 1; else high = middle;
		}
		count += low < more && longer[low] == column;
	}
	if (count) atomicAdd(counts + row, (uint64)count);
}

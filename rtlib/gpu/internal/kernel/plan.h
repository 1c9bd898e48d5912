// One pass over the entries: any number of results, and a sum. STEPS is the plan written out.
// Without it the kernel reads the plan, which is several times slower but needs no compiling.

typedef struct {
	int64 size, length, fold;
	uint64 empty;
	uint32 steps[MOST_STEPS]; // an operator and three operands, a byte each
	uint64 constants[MOST_STEPS];
} Plan;

#ifndef STEPS
FUNCTION uint64 apply(int op, uint64 a, uint64 b, int *unsure) {
#define X(name) case OP_##name: return name(a, b, unsure);
	switch (op) { EACH_OPERATOR(X) EACH_PLAN_OPERATOR(X) }
#undef X
	return 0;
}
#endif

#ifndef FOLD
#define FOLD(a, b) apply(plan.fold, a, b, &unsure)
#endif

#define INPUT(k) , GLOBAL const flag *restrict in##k
#define OUTPUT(k) , GLOBAL flag *restrict out##k

KERNEL run(Plan plan, GLOBAL uint64 *status, GLOBAL uint64 *sums EACH_INPUT(INPUT) EACH_OUTPUT(OUTPUT)) {
	int unsure = 0;
	uint64 sum = plan.empty;
#ifdef STEPS
#pragma unroll 4
	for (int64 i = GLOBAL_THREAD; i < plan.size; i += ALL_THREADS) {
		STEPS
	}
#else
#define IN(k) in##k,
#define OUT(k) out##k,
	GLOBAL const flag *in[] = {EACH_INPUT(IN)};
	GLOBAL flag *out[] = {EACH_OUTPUT(OUT)};
	uint64 r[MOST_STEPS];
	for (int64 i = GLOBAL_THREAD; i < plan.size; i += ALL_THREADS) {
		for (int s = 0; s < plan.length; s++) {
			uint32 step = plan.steps[s], op = step & 255, a = step >> 8 & 255, b = step >> 16 & 255;
			switch (op) {
			case OP_place: r[s] = i; break;
			case OP_constant: r[s] = plan.constants[s]; break;
			case OP_choose: r[s] = r[a] ? r[b] : r[step >> 24]; break;
			case OP_loadWord: r[s] = ((GLOBAL const uint64 *)in[b])[r[a]]; break;
			case OP_loadFlag: r[s] = in[b][r[a]]; break;
			case OP_storeWord: ((GLOBAL uint64 *)out[b])[i] = r[a]; break;
			case OP_storeFlag: out[b][i] = r[a]; break;
			case OP_addToSum: sum = FOLD(sum, r[a]); break;
			default: r[s] = apply(op, r[a], r[b], &unsure);
			}
		}
	}
#endif

	// The order of the sum depends only on the size and on the number of groups.
	SHARED uint64 partial[GROUP_SIZE];
	partial[THREAD] = sum;
	BARRIER;
	if (sums && THREAD < 16) {
		for (int t = THREAD + 16; t < GROUP_SIZE; t += 16) sum = FOLD(sum, partial[t]);
		partial[THREAD] = sum;
	}
	BARRIER;
	if (sums && THREAD == 0) {
		for (int t = 1; t < 16; t++) sum = FOLD(sum, partial[t]);
		sums[GROUP] = sum;
	}
	if (unsure) status[UNSURE] = 1;
}

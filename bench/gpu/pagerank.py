# Times a round of PageRank through CuPy, whose sparse product is cuSPARSE's. It reads a symmetric
# graph's compressed rows from standard input, and prints the seconds and the sum of the squared ranks.
import sys
import time

import cupy
import cupyx.scipy.sparse
import numpy

n, entries, rounds = map(int, sys.argv[1:])
offsets = numpy.frombuffer(sys.stdin.buffer.read(8 * (n + 1)), numpy.int64).astype(numpy.int32)
columns = numpy.frombuffer(sys.stdin.buffer.read(4 * entries), numpy.int32)
A = cupyx.scipy.sparse.csr_matrix((cupy.ones(entries), cupy.asarray(columns), cupy.asarray(offsets)), shape=(n, n))
degree = cupy.diff(A.indptr)
share, sinks = 0.85 / cupy.maximum(degree, 1), cupy.flatnonzero(degree == 0)

best = float("inf")
for _ in range(4):
    rank = cupy.full(n, 1 / n)
    cupy.cuda.Device().synchronize()
    start = time.perf_counter()
    for _ in range(rounds):
        rank = A @ (rank * share) + (0.15 + 0.85 * rank[sinks].sum()) / n
    cupy.cuda.Device().synchronize()
    best = min(best, (time.perf_counter() - start) / rounds)
print(best, float(rank @ rank))

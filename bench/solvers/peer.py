"""Times SciPy's sparse solvers for the benchmark, and measures the errors of both sides.

Each line of standard input names a job and the files with its matrix, its column and
bl2go's answer. The reply is SciPy's seconds, or 0 if it fails, its error and bl2go's.
"""

import sys
import time

import numpy as np
import scipy
import scipy.sparse as sparse
from scipy.sparse.linalg import ArpackError, eigsh, splu, svds


def refined(A, factors, b):
    """The solution to well beyond the digits of either side."""
    wide, x = A.astype(np.longdouble), np.zeros(len(b), np.longdouble)
    for _ in range(5):
        x += factors.solve((b - wide @ x).astype(float))
    return x


def distance_from(truth):
    return lambda x: float(abs(x.ravel() - truth).max() / abs(truth).max())


def solved(A, b):
    return lambda: splu(A).solve(b), lambda: distance_from(refined(A, splu(A), b))


def stepped(A, b):
    M = (sparse.identity(len(b)) + 100 * A).tocsc()

    def steps(step):
        factors, x = splu(M), b
        for _ in range(100):
            x = step(factors, x)
        return x

    return lambda: steps(lambda f, x: f.solve(x)), lambda: distance_from(steps(lambda f, x: refined(M, f, x)))


def residual(A, values, left, right):
    """The longest residual beside the size of A, or the loss of orthogonality if that is more."""
    lengths = np.linalg.norm(A @ right - left * values, axis=0).max(), np.linalg.norm(A.T @ left - right * values, axis=0).max()
    return max(max(lengths) / abs(A).sum(axis=1).max(), abs(right.T @ right - np.eye(len(values))).max())


def pairs(A, **how):
    by_rows = A.tocsr()

    def call():
        values, vectors = eigsh(A if "sigma" in how else by_rows, 6, **how)
        return np.vstack([values, vectors])

    return call, lambda: lambda found: residual(A, found[0], found[1:], found[1:])


def largest(A, b):
    return pairs(A, which="LA")


def smallest(A, b):
    return pairs(A, sigma=0)


def singular(A, b):
    by_rows, m = A.tocsr(), A.shape[0]

    def call():
        U, s, Vt = svds(by_rows, 6)
        return np.vstack([s, U, Vt.T])

    return call, lambda: lambda found: residual(A, found[0], found[1 : 1 + m], found[1 + m :])


print("SciPy", scipy.__version__, flush=True)
for line in sys.stdin:
    job, matrix, column, answer = line.rstrip("\n").split("\t")
    A, ours = sparse.load_npz(matrix).tocsc().astype(float), np.load(answer)
    call, judge = globals()[job](A, np.load(column).ravel())
    times = []
    try:
        while not times or sum(times) < 0.5:
            start = time.perf_counter()
            theirs = call()
            times.append(time.perf_counter() - start)
    except ArpackError:
        print(0, 0, judge()(ours), flush=True)
        continue
    error = judge()
    if job in ("largest", "smallest", "singular"):
        # Both sides' pairs are checked, so a side whose values are less extreme has missed some.
        sign = -1 if job == "smallest" else 1
        lead = np.sort(sign * ours[0]) - np.sort(sign * theirs[0])
        if lead.min() < -1e-10 * abs(A).max():
            sys.exit(f"{job}: bl2go has {ours[0]}, and SciPy {theirs[0]}")
    print(min(times), error(theirs), error(ours), flush=True)

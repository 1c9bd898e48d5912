"""The jobs of the programs in this folder, done with SciPy, igraph or plain Python.

Usage: peers.py job graph.mtx

Each job uses a library's own routine where there is one, and returns the numbers
that its program prints. Reading the graph is not timed, nor is converting it for
the library that the job's decorator names.
"""

import sys
import time

import igraph
import numpy as np
import scipy.io
import scipy.sparse as sp
from scipy.sparse import csgraph

JOBS = {}
LEHMER_MODULUS = 2147483647


def job(library):
    def register(function):
        JOBS[function.__name__] = library, function
        return function

    return register


def as_igraph(G):
    upper = sp.triu(G, 1).tocoo()
    return igraph.Graph(G.shape[0], np.column_stack([upper.row, upper.col]).tolist(), edge_attrs={"weight": upper.data.tolist()})


def as_lists(G):
    return [row.tolist() for row in np.split(G.indices, G.indptr[1:-1])]


CONVERSIONS = {"SciPy": lambda G: G, "igraph": as_igraph, "Python": as_lists}


def pattern(G):
    return sp.csr_matrix((np.ones(G.nnz), G.indices, G.indptr), G.shape)


def degrees(G):
    return np.array(G.degree()) if isinstance(G, igraph.Graph) else np.diff(G.indptr)


def hubs(G, k):
    return np.argsort(-degrees(G), kind="stable")[:k].tolist()


def hub(G):
    return int(np.argmax(degrees(G)))


def weigh(v):
    return np.dot(v, np.arange(len(v)) % 7 + 1)


def tails(G):
    return np.repeat(np.arange(G.shape[0]), np.diff(G.indptr))


def row_sums(M):
    return np.asarray(M.sum(axis=1)).ravel()


def row_maxima(G, values):
    """The largest of each row's values, which are listed as G.data is; 0 for an empty row."""
    out, filled = np.zeros(G.shape[0], values.dtype), np.diff(G.indptr) > 0
    out[filled] = np.maximum.reduceat(values, G.indptr[:-1][filled])
    return out


def orient(G):
    rows = tails(G)
    keep = (G.data % 2 == 1) == (rows < G.indices)
    return sp.csr_matrix((np.ones(keep.sum()), (rows[keep], G.indices[keep])), G.shape)


def membership(labels, groups):
    n = len(labels)
    return sp.csr_matrix((np.ones(n), labels, np.arange(n + 1)), (n, groups))


def finite(distances, otherwise):
    return np.where(np.isfinite(distances), distances, otherwise)


@job("SciPy")
def bfs_parents(G):
    s = hub(G)
    level = finite(csgraph.dijkstra(G, indices=s, unweighted=True), -9)
    parent = row_maxima(G, np.where(level[G.indices] == level[tails(G)] - 1, G.indices + 1, 0))
    parent[s] = s + 1
    return [weigh(parent)]


@job("igraph")
def bfs_queue(g):
    order, starts, _ = g.bfs(hub(g))
    level = np.full(g.vcount(), -1)
    level[order] = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    return [weigh(level)]


@job("SciPy")
def brandes_batch(G):
    A, shape = pattern(G), (16, G.shape[0])
    paths, delta, levels = np.zeros(shape), np.zeros(shape), []
    at, counts = (np.arange(16), np.array(hubs(G, 16))), np.ones(16)
    while len(counts):
        paths[at] = counts
        levels.append(at)
        F = (sp.csr_matrix((counts, at), shape) @ A).tocoo()
        fresh = paths[F.row, F.col] == 0
        at, counts = (F.row[fresh], F.col[fresh]), F.data[fresh]
    for at, before in zip(levels[:1:-1], levels[-2:0:-1]):
        W = sp.csr_matrix(((1 + delta[at]) / paths[at], at), shape) @ A
        delta[before] += np.asarray(W[before]).ravel() * paths[before]
    return [delta.sum()]


@job("SciPy")
def cg_laplacian(G):
    A, n = pattern(G), G.shape[0]
    diagonal = row_sums(A) + 1
    L = sp.diags(diagonal).tocsr() - A
    b = np.arange(n) % 5 - 2.0
    x, r = np.zeros(n), b
    p = z = r / diagonal
    for _ in range(100):
        Lp, rz = L @ p, r @ z
        alpha = rz / (p @ Lp)
        x, r = x + alpha * p, r - alpha * Lp
        if np.sqrt(r @ r) < 1e-9:
            break
        z = r / diagonal
        p = z + (r @ z) / rz * p
    return [b @ x]


@job("SciPy")
def coarsen(A):
    total = 0
    while A.shape[0] > 64:
        n = A.shape[0]
        P = membership(np.arange(n) // 2, (n + 1) // 2)
        A = P.T.tocsr() @ A @ P
        A = A - sp.diags(A.diagonal())
        total += A.nnz
    return [total, A.sum()]


@job("SciPy")
def colour_jp(G):
    weight = (np.arange(G.shape[0]) + 1) * 48271 % 1000003
    colour, colours = np.zeros(G.shape[0], int), 0
    while weight.any():
        colours += 1
        top = weight > row_maxima(G, weight[G.indices])
        colour[top], weight[top] = colours, 0
    return [colours, weigh(colour)]


@job("SciPy")
def dijkstra_heap(G):
    return [weigh(finite(csgraph.dijkstra(G, indices=hub(G)), 0))]


@job("SciPy")
def floyd_warshall(G):
    return [finite(csgraph.floyd_warshall(G), 0).sum()]


@job("SciPy")
def gcn(G):
    n, features = G.shape[0], np.arange(64)
    X = (np.arange(n)[:, None] * 3 + features) % 11 / 11
    W0 = ((features[:, None] * 5 + features) % 7 - 3) / 8
    W1 = ((features[:, None] + np.arange(16) * 3) % 5 - 2) / 8
    A = pattern(G) + sp.identity(n, format="csr")
    D = sp.diags(row_sums(A) ** -0.5)
    A = D @ A @ D
    Z = np.exp(A @ (np.maximum(A @ X @ W0, 0) @ W1))
    Z /= Z.sum(axis=1, keepdims=True)
    return [(Z * Z).sum()]


@job("SciPy")
def hits_gram(G):
    A, a = orient(G), np.ones(G.shape[0])
    for _ in range(100):
        a = A.T @ (A @ a)
        a /= a.sum()
    return [weigh(a)]


@job("SciPy")
def kruskal_unionfind(G):
    return [csgraph.minimum_spanning_tree(sp.triu(G, 1)).sum()]


@job("SciPy")
def louvain_sync(A):
    n, k = A.shape[0], row_sums(A)
    m2, c = k.sum(), np.arange(n)
    for turn in range(5):
        W = A @ membership(c, n)
        rows, totals = tails(W), np.bincount(c, k, n)
        gain = W.data * m2 - k[rows] * (totals[W.indices] - (W.indices == c[rows]) * k[rows])
        best = np.maximum(row_maxima(W, gain), 0)
        to = row_maxima(W, np.where(gain == best[rows], W.indices + 1, 0)) - 1
        c = np.where((best > 0) & ((np.arange(n) + turn) % 2 == 1), to, c)
    P = membership(c, n)
    B = P.T.tocsr() @ A @ P
    return [B.nnz, B.diagonal().sum() / m2 - ((row_sums(B) / m2) ** 2).sum()]


@job("SciPy")
def maxflow(G):
    return [csgraph.maximum_flow(G.astype(np.int32), *hubs(G, 2), method="edmonds_karp").flow_value]


@job("SciPy")
def mcl(G):
    def normalise(M):
        M.data /= np.bincount(M.indices, M.data, M.shape[1])[M.indices]
        return M

    M = normalise(pattern(G) + sp.identity(G.shape[0], format="csr"))
    for _ in range(8):
        M = M @ M
        M.data **= 2
        normalise(M).data[M.data <= 0.00101] = 0
        M.eliminate_zeros()
        normalise(M)
    return [(M.data**2).sum()]


@job("SciPy")
def modularity(A):
    S, k = membership(np.arange(A.shape[0]) % 16, 16), row_sums(A)
    m2 = k.sum()
    return [((S.T @ (A @ S)).diagonal().sum() - ((S.T @ k) ** 2).sum() / m2) / m2]


@job("igraph")
def msbfs_closeness(g):
    return [sum(g.closeness(hubs(g, 64)))]


@job("SciPy")
def ppr_push(G):
    A, n, total = pattern(G), G.shape[0], 0
    d = row_sums(A)
    for s in np.flatnonzero(d)[:200]:
        r = np.zeros(n)
        r[s] = 1
        while len(active := np.flatnonzero(r > 0.000101 * d)):
            push = r[active]
            total += 0.15 * push.sum()
            r[active] = 0
            r += 0.85 * (A[active].T @ (push / d[active]))
    return [total]


@job("Python")
def random_walks(neighbours):
    x, total = 1, 0
    for v in range(len(neighbours)):
        for _ in range(20):
            choices = neighbours[v]
            if not choices:
                break
            x = x * 48271 % LEHMER_MODULUS
            v = choices[x % len(choices)]
        total += v
    return [total]


@job("SciPy")
def route(G):
    s = hub(G)
    d = csgraph.dijkstra(G, indices=s)
    tight = (d[G.indices] + G.data == d[tails(G)]) & np.isfinite(d[G.indices])
    before = row_maxima(G, np.where(tight, G.indices + 1, 0)) - 1
    path = [int(np.argmax(finite(d, -1)))]
    while path[-1] != s:
        path.append(before[path[-1]])
    return [weigh(before), len(path), sum(path)]


@job("SciPy")
def scc_minlabel(G):
    count, labels = csgraph.connected_components(orient(G), connection="strong")
    _, smallest = np.unique(labels, return_index=True)
    return [count, weigh(smallest[labels])]


@job("Python")
def stream_triangles(lists):
    neighbours, x, total = [set(row) for row in lists], 1, 0
    for _ in range(2000):
        x = x * 48271 % LEHMER_MODULUS
        u = x % len(lists)
        x = x * 48271 % LEHMER_MODULUS
        v = x % len(lists)
        if u != v and v not in neighbours[u]:
            neighbours[u].add(v)
            neighbours[v].add(u)
            total += len(neighbours[u] & neighbours[v])
    return [sum(map(len, neighbours)), total]


@job("SciPy")
def topk_recommend(G):
    A = pattern(G)
    S = A @ A
    S = S - S.multiply(A + sp.identity(G.shape[0], format="csr"))
    rows = np.split(S.data, S.indptr[1:-1])
    return [sum(np.partition(row, -5)[-5:].sum() if len(row) > 5 else row.sum() for row in rows)]


@job("SciPy")
def toposort(G):
    A, n = sp.triu(G, 1, format="csr"), G.shape[0]
    waiting, layer, layers = np.bincount(A.indices, minlength=n), np.zeros(n, int), 0
    ready = np.flatnonzero(waiting == 0)
    while len(ready):
        layer[ready] = layers
        layers += 1
        heads, counts = np.unique(A[ready].indices, return_counts=True)
        waiting[heads] -= counts
        ready = heads[waiting[heads] == 0]
    return [n, layers, weigh(layer)]


def main(name, path):
    library, function = JOBS[name]
    graph = CONVERSIONS[library](scipy.io.mmread(path).tocsr().astype(float).sorted_indices())
    start = time.perf_counter()
    numbers = function(graph)
    print(*numbers, "\nseconds", time.perf_counter() - start, "with", library)


if __name__ == "__main__":
    main(*sys.argv[1:])

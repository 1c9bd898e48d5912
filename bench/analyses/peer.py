"""The peer's side of the library section.

Each line of input names a job, a file of edges, whether they are directed, the number of
vertices, and two vertices. The answer is the seconds that the job took and a digest of its result.
A job prepares what it needs, and returns the call to time and the function that digests.
"""
import ctypes
import functools
import random
import sys
import time

import igraph
import numpy as np
import scipy.sparse


class Graph:
    def __init__(self, path, directed, n):
        edges = np.fromfile(path, dtype="<f8").reshape(-1, 3)
        ends = edges[:, :2].astype(int)
        self.n = n
        self.matrix = scipy.sparse.csr_matrix((edges[:, 2], ends.T), shape=(n, n))
        once = slice(None) if directed else ends[:, 0] < ends[:, 1]
        self.ends, self.weights = ends[once], edges[once, 2].tolist()
        self.g = igraph.Graph(n, self.ends.tolist(), directed=directed)


def spread(values):
    """A sum that changes if the values are shuffled."""
    x = np.nan_to_num(np.array(values, dtype=float).ravel(), posinf=0)
    return x @ (1 + np.arange(len(x)) % 7)


def unit(values):
    return spread(values) / np.linalg.norm(values)


def levelParents(G, s, t):
    return lambda: G.g.bfs(s), lambda found: len(found[0]) - 1


def way(G, s, t):
    def length(paths):
        return G.matrix[paths[0][:-1], paths[0][1:]].sum()

    farthest = int(np.argmax(np.nan_to_num(G.g.distances(s, weights=G.weights)[0], posinf=0)))
    return lambda: G.g.get_shortest_paths(s, farthest, G.weights), length


def weightedRank(G, s, t):
    return lambda: G.g.pagerank(weights=G.weights), spread


def personalRank(G, s, t):
    return lambda: G.g.personalized_pagerank(reset_vertices=[s, t]), spread


def between(G, s, t):
    return G.g.betweenness, lambda scores: 2 * spread(scores)


def closeness(G, vertices):
    def scaled(scores):  # by the share of the others that reach each
        parts = G.g.connected_components()
        others = np.array(parts.sizes())[np.array(parts.membership)[vertices]] - 1
        return spread(np.array(scores) * others / (G.n - 1))

    return lambda: G.g.closeness(vertices), scaled


def closeAll(G, s, t):
    return closeness(G, list(range(G.n)))


def closeSome(G, s, t):
    return closeness(G, list(range(64)))


def hubs(G, s, t):
    return lambda: G.g.hub_score(G.weights), lambda scores: spread(scores) / sum(scores)


def eigenvector(G, s, t):
    return G.g.eigenvector_centrality, unit


def walks(G, s, t):
    def series():
        term, total = np.ones(G.n), np.ones(G.n)
        while np.linalg.norm(term) > 1e-11 * G.n**0.5:
            term = 0.001 * (G.matrix @ term)
            total += term
        return total

    return series, unit


def strong(G, s, t):
    def smallest(labels):
        return spread(np.unique(labels, return_index=True)[1][labels])

    return lambda: igraph.GraphBase.connected_components(G.g, "strong"), smallest


def order(G, s, t):
    return G.g.topological_sorting, len


def communities(G, s, t):
    random.seed(1)
    return (
        lambda: igraph.GraphBase.community_multilevel(G.g, G.weights),
        lambda labels: G.g.modularity(labels, G.weights),
    )


def stripes(G, s, t):
    labels = [v // 100 for v in range(G.n)]
    return lambda: G.g.modularity(labels, G.weights), float


def similar(G, s, t):
    pairs = G.g.get_edgelist()
    return lambda: G.g.similarity_jaccard(pairs=pairs, loops=False), lambda shares: 2 * sum(shares)


def suggest(G, s, t):
    def best():
        A = G.matrix
        common = A @ A
        common -= common.multiply(A + scipy.sparse.identity(G.n))
        rows = np.split(common.data, common.indptr[1:-1])
        return [row if len(row) <= 10 else np.partition(row, -10)[-10:] for row in rows]

    return best, lambda rows: sum(row.sum() for row in rows)


def colours(G, s, t):
    """Python's igraph does not pass this function on, so it is called in the C library."""
    c, numbers = ctypes.CDLL("libigraph.so.3"), ctypes.c_int64 * G.n
    graph, vector = ctypes.c_void_p(G.g._raw_pointer()), (ctypes.POINTER(numbers) * 3)()
    c.igraph_vector_int_init(vector, ctypes.c_int64(G.n))

    def count(_):
        used = max(vector[0].contents) + 1
        c.igraph_vector_int_destroy(vector)
        return used

    return lambda: c.igraph_vertex_coloring_greedy(graph, vector, 0), count


def pairs(G, s, t):
    sides = [False] * G.n + [True] * G.n
    both = igraph.Graph(2 * G.n, (G.ends + [0, G.n]).tolist())
    return lambda: both._maximum_bipartite_matching(sides), lambda mates: sum(m >= 0 for m in mates[: G.n])


def forest(G, s, t):
    return lambda: G.g._spanning_tree(G.weights), lambda taken: sum(G.weights[e] for e in taken)


def flows(G, s, t):
    return lambda: igraph.GraphBase.maxflow(G.g, s, t, G.weights), lambda found: found[0]


load = functools.lru_cache(maxsize=4)(Graph)
print("igraph", igraph.__version__, flush=True)
for line in sys.stdin:
    job, path, *numbers = line.rstrip("\n").split("\t")
    directed, n, s, t = map(int, numbers)
    call, digest = globals()[job](load(path, bool(directed), n), s, t)
    start = time.perf_counter()
    result = call()
    print(time.perf_counter() - start, float(digest(result)), flush=True)

"""The peer's side of the library section.

Each line of input names a job, a file of edges, whether they are directed, the number of
vertices, and two vertices. The answer is the seconds that the job took and a digest of its result.
A job prepares what it needs, and returns the call to time and the function that digests.
Where SciPy has the function too, a second call follows, and the quicker counts. The seconds are 0 if
the peer fails, or takes more than two; if it cannot be stopped, the script ends.
"""
import ctypes
import faulthandler
import functools
import os
import random
import signal
import sys
import time

import igraph
import numpy as np
import scipy.sparse
from scipy.sparse import csgraph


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
    return lambda: G.g.bfs(s), lambda found: len(found[0]) - 1, lambda: csgraph.breadth_first_order(G.matrix, s)


def way(G, s, t):
    def length(paths):
        return G.matrix[paths[0][:-1], paths[0][1:]].sum()

    farthest = int(np.argmax(np.nan_to_num(G.g.distances(s, weights=G.weights)[0], posinf=0)))
    return lambda: G.g.get_shortest_paths(s, farthest, G.weights), length, lambda: csgraph.dijkstra(G.matrix, indices=s, return_predecessors=True)


def weightedRank(G, s, t):
    return lambda: G.g.pagerank(weights=G.weights), spread


def personalRank(G, s, t):
    return lambda: G.g.personalized_pagerank(reset_vertices=[s, t]), spread


def between(G, s, t):
    return G.g.betweenness, lambda scores: 2 * spread(scores)


def closeness(G, vertices, weights=None):
    def scaled(scores):  # by the share of the others that reach each
        parts = G.g.connected_components()
        others = np.array(parts.sizes())[np.array(parts.membership)[vertices]] - 1
        return spread(np.array(scores) * others / (G.n - 1))

    return lambda: G.g.closeness(vertices, weights=weights), scaled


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
    return parts(G, s, t, "strong")


def parts(G, s, t, kind="weak"):
    def smallest(labels):
        return spread(np.unique(labels, return_index=True)[1][labels])

    return lambda: igraph.GraphBase.connected_components(G.g, kind), smallest, lambda: csgraph.connected_components(G.matrix, connection=kind)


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
    return lambda: both._maximum_bipartite_matching(sides), lambda mates: sum(m >= 0 for m in mates[: G.n]), lambda: csgraph.maximum_bipartite_matching(G.matrix)


def forest(G, s, t):
    return lambda: G.g._spanning_tree(G.weights), lambda taken: sum(G.weights[e] for e in taken), lambda: csgraph.minimum_spanning_tree(G.matrix)


def flows(G, s, t):
    return lambda: igraph.GraphBase.maxflow(G.g, s, t, G.weights), lambda found: found[0]


def closed(G, s, t):
    degree = np.array(G.g.degree())
    return G.g.transitivity_undirected, lambda share: round(np.nan_to_num(share) * (degree * (degree - 1)).sum() / 6)


def clustered(G, s, t):
    return G.g.transitivity_local_undirected, spread


def cores(G, s, t):
    return G.g.coreness, spread


def trussed(G, s, t):
    """As for colours."""
    c, count = ctypes.CDLL("libigraph.so.3"), G.g.ecount()
    graph, vector = ctypes.c_void_p(G.g._raw_pointer()), (ctypes.POINTER(ctypes.c_int64 * count) * 3)()
    c.igraph_vector_int_init(vector, ctypes.c_int64(count))
    return lambda: c.igraph_trussness(graph, vector), lambda _: 2 * sum(k >= 4 for k in vector[0].contents)


def labels(G, s, t):
    return lambda: igraph.GraphBase.community_label_propagation(G.g), len


def assorted(G, s, t):
    return lambda: G.g.assortativity_degree(False), float


def reachable(G, s, t):
    return lambda: G.g.neighborhood_size(order=G.n, mode="out", mindist=1), sum, lambda: csgraph.shortest_path(G.matrix, unweighted=True)


def betweenByLength(G, s, t):
    return lambda: G.g.betweenness(weights=G.weights), lambda scores: 2 * spread(scores)


def closeByLength(G, s, t):
    return closeness(G, list(range(G.n)), G.weights)


def swapped(G, s, t):
    g = G.g.copy()
    return lambda: g.rewire(G.n), lambda _: spread(g.degree())


def everyLength(G, s, t):
    return lambda: csgraph.shortest_path(G.matrix), lambda D: D[D < np.inf].sum(), lambda: G.g.distances(weights=G.weights)


def cheapest(G, s, t):
    return lambda: G.g.get_shortest_paths(s, t, G.weights, output="epath"), lambda paths: sum(G.weights[e] for e in paths[0])


def fewest(G, s, t):
    return lambda: G.g.get_shortest_paths(s, t), lambda paths: len(paths[0]) - 1


def widest(G, s, t):
    """Widest paths run along a heaviest spanning tree."""

    def widths():
        tree = csgraph.minimum_spanning_tree(-G.matrix)
        return -(tree + tree.T), csgraph.breadth_first_order(tree, s, directed=False)

    def digest(found):
        tree, (order, parent) = found
        width = np.zeros(G.n)
        width[s] = 1e9
        for v, edge in zip(order[1:], np.ravel(tree[order[1:], parent[order[1:]]])):
            width[v] = min(width[parent[v]], edge)
        return spread(width)

    return widths, digest


def timed(call):
    signal.alarm(2)
    faulthandler.dump_traceback_later(4, exit=True, file=nowhere)  # for a call that cannot be interrupted
    start = time.perf_counter()
    try:
        result = call()
        return time.perf_counter() - start, result
    except (KeyboardInterrupt, SystemError, igraph.InternalError):
        return 0, None
    finally:
        signal.alarm(0)
        faulthandler.cancel_dump_traceback_later()


def interrupt(_, frame):
    """A call that could not be interrupted has its result by now."""
    if frame.f_code is not timed.__code__:
        raise KeyboardInterrupt


nowhere = open(os.devnull, "w")
signal.signal(signal.SIGALRM, interrupt)
load = functools.lru_cache(maxsize=4)(Graph)
print("igraph", igraph.__version__, "and SciPy", scipy.__version__, flush=True)
for line in sys.stdin:
    job, path, *numbers = line.rstrip("\n").split("\t")
    directed, n, s, t = map(int, numbers)
    call, digest, *others = globals()[job](load(path, bool(directed), n), s, t)
    seconds, result = timed(call)
    if not seconds:
        print(0, 0, flush=True)
        continue
    print(min(filter(None, [seconds] + [timed(other)[0] for other in others])), float(digest(result)), flush=True)

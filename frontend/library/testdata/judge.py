"""Compares what answers.bl printed with NetworkX, or with igraph where NetworkX would be slow.

Where several answers are right, a check tests the definition and compares what all have in common.
"""
import random
import sys
import traceback
import warnings

import igraph
import networkx as nx
import numpy as np
import scipy.sparse as sp
import scipy.sparse.linalg

warnings.simplefilter("ignore")
SMALL = 200  # vertices


class Case:
    """A graph in the forms that the peers take, and our answers for it."""

    def __init__(self, lines):
        self.matrices = {}
        for line in lines:
            name, rows, cols, *rest = line.split()
            i, j, x = np.array(rest, dtype=float).reshape(-1, 3).T
            self.matrices[name] = sp.csr_matrix((x, (i.astype(int), j.astype(int))), shape=(int(rows), int(cols)))
        self.A = self.matrices["G"]
        self.n = self.A.shape[0]
        self.G = nx.from_scipy_sparse_array(self.A, create_using=nx.DiGraph)
        self.simple = nx.Graph(self.G)
        self.simple.remove_edges_from(list(nx.selfloop_edges(self.simple)))
        self.ig = igraph.Graph(self.n, list(self.G.edges), directed=True)
        self.weights = [w for _, _, w in self.G.edges(data="weight")]
        self.source = self.ints("source")[0]
        self.restart = [(v + 1) % 3 for v in range(self.n)]
        self.free = nx.DiGraph(self.G)  # with edges that cost 0
        for u, v, data in self.free.edges(data=True):
            data["weight"] *= (u + v + 1) % 2

    def __getitem__(self, name):
        return self.matrices[name].toarray().ravel()

    def ints(self, name):
        return self[name].astype(int).tolist()

    def same(self, name, want, missing=None, rtol=1e-9, atol=1e-12):
        if isinstance(want, dict):
            want = [want.get(v, missing) for v in range(len(self[name]))]
        np.testing.assert_allclose(self[name], np.ravel(want), rtol, atol, equal_nan=False, err_msg=name)


def groups(labels):
    members = {}
    for v, label in enumerate(labels):
        members.setdefault(label, set()).add(v)
    return members


def check_bfs(c):
    level = nx.multi_source_dijkstra_path_length(c.G, {c.source, 0}, weight=lambda *_: 1)
    c.same("levels", level, missing=-1)
    nearer = lambda v: (u for u in c.G.pred[v] if level.get(u) == level[v] - 1)
    c.same("levelParents", {v: min(nearer(v), default=-1) for v in level}, missing=-1)


def check_shortest_paths(c):
    for G, lengths, parents in (c.G, "lengths", "lengthParents"), (c.free, "costs", "costParents"):
        dist = nx.single_source_dijkstra_path_length(G, c.source)
        c.same(lengths, dist, missing=np.inf)
        tree = nx.DiGraph((u, v) for v, u in enumerate(c.ints(parents)) if u != -1)
        tree.add_node(c.source)
        assert nx.is_arborescence(tree) and set(tree) == set(dist) and not tree.pred[c.source], parents
        assert all(np.isclose(dist[u] + G[u][v]["weight"], dist[v], 1e-12, 0) for u, v in tree.edges), parents
    route, far = c.ints("route"), c.ints("far")[0]
    if far == c.source:  # it reaches nothing
        assert len(route) == 0
        return
    assert (route[0], route[-1]) == (c.source, far)
    assert np.isclose(nx.path_weight(c.G, route, "weight"), c["lengths"][far])


def check_forest(c):
    either = nx.MultiGraph()
    either.add_edges_from(c.free.edges(data=True))
    want = list(nx.minimum_spanning_edges(either, keys=False))
    got = [(int(u), int(v), cost) for u, v, cost in c.matrices["forest"].toarray()]
    assert all(np.isclose(c.free[u][v]["weight"], cost) for u, v, cost in got)
    assert not got or nx.is_forest(nx.MultiGraph((u, v) for u, v, _ in got))
    np.testing.assert_allclose([cost for _, _, cost in got], sorted(d["weight"] for _, _, d in want))


def check_pagerank(c):
    rank = lambda *args, **more: nx.pagerank(c.G, *args, tol=1e-15, max_iter=1000, **more)
    c.same("rank", rank(weight=None), atol=1e-8)
    c.same("weightedRank", rank(0.7), atol=1e-10)
    c.same("personalRank", rank(weight=None, personalization=dict(enumerate(c.restart))), atol=1e-10)


def check_betweenness(c):
    c.same("betweenness", nx.betweenness_centrality(c.G, normalized=False) if c.n < SMALL else c.ig.betweenness())


def check_closeness(c):
    c.same("someCloseness", [nx.closeness_centrality(c.G, v) for v in (c.n - 1, c.source, c.n - 1)])
    if c.n < SMALL:
        c.same("closeness", nx.closeness_centrality(c.G))
    else:
        others = np.array(c.ig.neighborhood_size(order=c.n, mode="in")) - 1
        c.same("closeness", np.nan_to_num(c.ig.closeness(mode="in")) * others / (c.n - 1))


def check_lengths_as_weights(c):
    c.same("weightedBetweenness", c.ig.betweenness(weights=c.weights or None))
    if c.n < SMALL:
        c.same("weightedCloseness", nx.closeness_centrality(c.G, distance="weight"))


def check_single_routes(c):
    for name, G, weight in ("cheapest", c.free, "weight"), ("fewest", c.G, None):
        *way, length = c[name]
        want = nx.shortest_path_length(G, c.source, weight=weight).get(c.n - 1, np.inf)
        assert np.isclose(length, want) and (want < np.inf) == bool(way), name
        if way:
            assert (way[0], way[-1]) == (c.source, c.n - 1) and nx.is_path(G, way), name
            assert np.isclose(nx.path_weight(G, way, weight) if weight else len(way) - 1, want), name


def check_assortativity(c):
    if "assortativity" in c.matrices:
        c.same("assortativity", nx.degree_assortativity_coefficient(c.G if (c.A != c.A.T).nnz else c.G.to_undirected()))


def check_quantiles(c):
    c.same("quantiles", np.quantile(c["sums"], [0, 0.1, 0.5, 0.77, 1]))


def dominant(M):
    """The part of all ones that lies in the top eigenspace of a symmetric M, which the power method finds."""
    values, vectors = np.linalg.eigh(M.toarray())
    top = vectors[:, values >= values[-1] * (1 - 1e-12)]
    return top @ top.sum(axis=0), top.shape[1] == 1


def check_hits(c):
    authority, is_unique = dominant(c.A.T @ c.A) if c.n < SMALL else (None, True)
    if is_unique and c.n > 2:
        hub, authority = nx.hits(c.G, max_iter=10000, tol=1e-14)
    else:  # NetworkX's answer then depends on a random start
        hub = c.A @ authority if c.A.nnz else authority
        hub, authority = hub / hub.sum(), authority / authority.sum()
    c.same("hubs", hub, atol=1e-8)
    c.same("authorities", authority, atol=1e-8)


def check_katz(c):
    katz = lambda alpha, weight: nx.katz_centrality(c.G, alpha, tol=1e-12, weight=weight)
    c.same("katz", katz(c["alpha"][0], None), atol=1e-9)
    c.same("weightedKatz", katz(0.5 / max(c.A.sum(axis=1).max(), 1), "weight"), atol=1e-9)


def check_eigenvector(c):
    def scores(G, weight):
        if len(G) < SMALL:
            return nx.eigenvector_centrality(G, max_iter=10**6, tol=1e-14, weight=weight)
        return nx.eigenvector_centrality_numpy(G, weight=weight, max_iter=10000)

    core = nx.from_scipy_sparse_array(c.A[c.ints("core")][:, c.ints("core")], create_using=nx.DiGraph)
    c.same("eigenvector", scores(core, None), atol=1e-7)
    c.same("weightedEigenvector", scores(core, "weight"), atol=1e-7)
    c.same("undirectedEigenvector", scores(nx.Graph(c.G), None), atol=1e-7)


def check_strong_components(c):
    c.same("strong", {v: least for part in nx.strongly_connected_components(c.G) for least in [min(part)] for v in part})


def check_order(c):
    place = {v: k for k, v in enumerate(c.ints("order"))}
    assert sorted(c.ints("order")) == list(range(c.n))
    assert all(place[u] < place[v] for u, v in c.G.edges if (u * 7 % 11, u) < (v * 7 % 11, v))


def quality(c, parts, resolution):
    G = c.G if (c.A != c.A.T).nnz else c.G.to_undirected()
    return nx.community.modularity(G, parts, resolution=resolution) if c.weights else 0


def check_modularity(c):
    c.same("modularity", quality(c, groups(c.restart).values(), 1))
    c.same("fineModularity", quality(c, groups(c.restart).values(), 2))


def check_louvain(c):
    """The peers' answers vary with their seeds, so ours is held to the mean of each."""
    def by_networkx(resolution, seed):
        return nx.community.louvain_communities(c.G, resolution=resolution, seed=seed)

    def by_igraph(resolution, seed):
        random.seed(seed)
        undirected = igraph.Graph(c.n, c.ig.get_edgelist())
        return groups(undirected.community_multilevel(c.weights, resolution=resolution).membership).values()

    for name, resolution in ("louvain", 1), ("fineLouvain", 2):
        parts = groups(c.ints(name))
        assert all(label == min(part) and nx.is_connected(c.simple.subgraph(part)) for label, part in parts.items())
        ours = quality(c, parts.values(), resolution)
        for peer in [by_igraph] + [by_networkx] * (c.n < SMALL) if c.weights else []:
            theirs = np.mean([quality(c, peer(resolution, seed), resolution) for seed in range(3)])
            assert ours >= theirs - 0.02 * abs(theirs) - 1e-12, (name, peer.__name__, ours, theirs)


def check_jaccard(c):
    pairs = [(u, v) for u, v in c.G.edges if u != v]
    if c.n < SMALL:
        shares = [share for _, _, share in nx.jaccard_coefficient(c.simple, pairs)]
    else:
        shares = igraph.Graph(c.n, list(c.simple.edges)).similarity_jaccard(pairs=pairs, loops=False)
    want = sp.csr_matrix((shares, np.reshape(pairs, (-1, 2)).T.astype(int)), shape=c.A.shape, dtype=float)
    assert abs(c.matrices["jaccard"] - want).max() < 1e-12


def check_recommend(c):
    near = {v: set(c.simple[v]) for v in c.simple}
    assert c.matrices["recommend"].shape == c.A.shape
    for v in range(0, c.n, 1 + c.n // SMALL):
        strangers = set().union(*(near[u] for u in near[v])) - near[v] - {v}
        best = sorted((-len(near[v] & near[u]), u) for u in strangers)[:3]
        row = c.matrices["recommend"][v]
        assert sorted(zip(-row.data, row.indices)) == best, v


def check_independent_set(c):
    members = groups(c.ints("independent"))[1]
    assert nx.is_dominating_set(c.simple, members) and c.simple.subgraph(members).size() == 0


def check_colouring(c):
    c.same("colours", nx.greedy_color(c.simple, "largest_first"))


def check_matching(c):
    for name, B in ("matching", c.A), ("wideMatching", c.A[: (c.n + 1) // 2]):
        pairs = [(u, v) for u, v in enumerate(c.ints(name)) if v != -1]
        assert len(c[name]) == B.shape[0] and all(c.G.has_edge(u, v) for u, v in pairs)
        both = igraph.Graph(2 * c.n, [(u, c.n + v) for u, v in zip(*B.nonzero())])
        most = len(both.maximum_bipartite_matching([0] * c.n + [1] * c.n))
        assert len(pairs) == len({v for _, v in pairs}) == most, name


def check_flow(c):
    if c.n == 1:
        return
    sink, flow = c.ints("sink")[0], c.matrices["flow"]
    value = c.ig.maxflow_value(c.source, sink, c.weights)
    c.same("flowValue", value)
    assert flow.min() >= 0 and (c.A - flow).min() >= 0
    net = np.zeros(c.n)
    net[[c.source, sink]] = value, -value
    np.testing.assert_allclose(np.ravel((flow - flow.T).sum(axis=1)), net, atol=1e-9 * value)


def check_unique(c):
    values, index = np.unique(c["sums"], return_inverse=True)
    c.same("values", values)
    c.same("index", index)


checks = [check for name, check in list(globals().items()) if name.startswith("check_")]
agreed = 0
for text in sys.stdin.read().split("# ")[1:]:
    name, *lines = text.splitlines()
    case, failed = Case(lines), False
    for check in checks:
        try:
            check(case)
        except Exception:
            failed = True
            print(f"{name}: {check.__name__}: {traceback.format_exc(limit=1)}")
    agreed += not failed
print(agreed, "graphs agree")

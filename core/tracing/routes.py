"""The cheapest routes from one click to everywhere, found once by dynamic programming."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import cKDTree

from ..polyline import Array, Point, Polyline, unit
from .graph import build_graph, straight_costs

NEIGHBOURS = 16
TURN_BACK = 20.0


class RouteTree:
    """Routes over road evidence from `start`, in pixel coordinates.

    `heading` is the direction in which the line arrived, or zero at its beginning.
    """

    def __init__(self, evidence: Array, start: Point, heading: Point) -> None:
        graph = build_graph(evidence)
        self._evidence = evidence
        self._nodes = np.vstack([graph.nodes, start])
        self._index = cKDTree(self._nodes, balanced_tree=False)
        root = len(graph.nodes)
        near, costs = self._links_to(start)
        costs += TURN_BACK * (1 - unit(self._nodes[near] - start) @ heading)
        links = np.hstack([graph.links, [np.full(len(near), root), near]])
        matrix = csr_matrix((np.concatenate([graph.costs, costs]), links), (root + 1, root + 1))
        self._costs, parents = dijkstra(
            matrix, directed=False, indices=root, return_predecessors=True
        )
        self._parents = parents.tolist()

    def route_to(self, end: Point) -> Polyline:
        """Walk back along the tree from the best node near `end`."""
        near, costs = self._links_to(end)
        node, path = int(near[np.argmin(self._costs[near] + costs)]), []
        while node >= 0:
            path.append(node)
            node = self._parents[node]
        return np.vstack([self._nodes[path[::-1]], end])

    def _links_to(self, point: Point) -> tuple[Array, Array]:
        near = np.atleast_1d(self._index.query(point, min(NEIGHBOURS, len(self._nodes)))[1])
        return near, straight_costs(self._evidence, point[None], self._nodes[near] - point, 6)

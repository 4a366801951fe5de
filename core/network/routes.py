"""Short routes along a network, between stations on its edges."""

from __future__ import annotations

import heapq
from collections import defaultdict

import numpy as np

from ..polyline import Array
from ..progress import Progress
from .roads import RoadNetwork

DIRECT = -1  # A route that stays on one edge. Others count the ends passed, from 0 to 3.
Stretch = tuple[float, float]  # From one station to another of the same edge, in either direction.


class Routes:
    """Knows every way between two nodes that is no longer than `limit_m`."""

    def __init__(self, network: RoadNetwork, limit_m: float, progress: Progress) -> None:
        self.network, self._tips = network, network.edges.ends
        leaving: dict[int, list[tuple[int, float, Stretch]]] = defaultdict(list)
        short = network.edges.lengths <= limit_m
        for (one, other), (first, last) in zip(
            network.ends[short].tolist(), self._tips[short].tolist()
        ):
            leaving[one].append((other, last - first, (first, last)))
            leaving[other].append((one, last - first, (last, first)))
        self._count = count = network.node_count
        self._last_leg: dict[int, tuple[int, Stretch]] = {}
        lengths = {node * count + node: 0.0 for node in range(count)}
        for done, root in enumerate(list(leaving)):
            if done % 500 == 0:
                progress.advance(done / len(leaving))
            front = [(0.0, root)]
            while front:
                so_far, node = heapq.heappop(front)
                for onward, length, stretch in leaving[node]:
                    key = root * count + onward
                    if so_far + length < lengths.get(key, limit_m):
                        lengths[key] = so_far + length
                        self._last_leg[key] = (node, stretch)
                        heapq.heappush(front, (so_far + length, onward))
        self._keys = np.array(sorted(lengths))
        self._lengths = np.array([lengths[key] for key in self._keys.tolist()])

    def between(self, starts: Array, stops: Array) -> tuple[Array, Array]:
        """The length of the shortest route for each pair of stations, or infinity, and its kind."""
        edges, ends = self.network.edges, self.network.ends
        one, other = edges.line_at(starts), edges.line_at(stops)
        best = np.where(one == other, np.abs(stops - starts), np.inf)
        kinds = np.full(len(best), DIRECT)
        for kind in range(4):
            out, into = divmod(kind, 2)
            keys = ends[one, out] * self._count + ends[other, into]
            found = np.searchsorted(self._keys, keys).clip(max=len(self._keys) - 1)
            length = np.where(self._keys[found] == keys, self._lengths[found], np.inf)
            length += np.abs(self._tips[one, out] - starts) + np.abs(
                self._tips[other, into] - stops
            )
            kinds[length < best] = kind
            best = np.minimum(best, length)
        return best, kinds

    def stretches(self, start: float, stop: float, kind: int) -> list[Stretch]:
        """The route of a kind that `between` gave."""
        if kind == DIRECT:
            return [(start, stop)]
        edges = self.network.edges.line_at(np.array([start, stop]))
        sides = divmod(kind, 2)
        root, node = self.network.ends[edges, sides].tolist()
        left, entered = self._tips[edges, sides].tolist()
        backwards = [(entered, stop)]
        while node != root:
            node, stretch = self._last_leg[root * self._count + node]
            backwards.append(stretch)
        return [(start, left), *backwards[::-1]]

"""Where lines meet, and the graph that this makes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..polyline import Array
from .lines import LineSet, group_starts
from .nearest import LineIndex

TOUCHING_M = 0.05  # An end this near a line was meant to meet it.


@dataclass(frozen=True)
class Topology:
    """Lines cut at sorted `stations`, each cut lying at one of the nodes that `node` numbers."""

    lines: LineSet
    stations: Array
    node: Array

    @classmethod
    def of(cls, index: LineIndex) -> Topology:
        """Lines meet where one ends on another, or where they share a vertex.

        Lines that merely cross, as at a bridge, do not.
        """
        lines = index.lines
        ends = lines.ends.ravel()
        touched = index.within(lines.at(ends), TOUCHING_M)[1].station
        places = np.rint(lines.xy * 1000) @ (1, 1j)
        _, which, uses = np.unique(places, return_inverse=True, return_counts=True)
        stations = np.unique(np.concatenate([ends, touched, lines.stations[uses[which] > 1]]))
        pairs = cKDTree(lines.at(stations)).query_pairs(1.01 * TOUCHING_M, output_type="ndarray")
        return cls(lines, stations, label_components(pairs, len(stations)))

    @property
    def node_count(self) -> int:
        """How many nodes there are."""
        return int(self.node.max()) + 1

    def node_stations(self) -> Array:
        """One station of each node."""
        return self.stations[np.unique(self.node, return_index=True)[1]]

    def edges(self) -> tuple[Array, Array]:
        """The (E, 2) end nodes of each edge, and its length. One drawn twice counts once."""
        ends = np.column_stack([self.node[:-1], self.node[1:]])
        lengths = np.diff(self.stations)
        real = np.diff(self.lines.line_at(self.stations)) == 0
        real &= (ends[:, 0] != ends[:, 1]) | (lengths > 4 * TOUCHING_M)
        ends, lengths = np.sort(ends[real], axis=1), lengths[real]
        middles = np.rint(self.lines.at(self.stations[:-1][real] + lengths / 2) / TOUCHING_M)
        distinct = np.unique(np.column_stack([ends, middles]), axis=0, return_index=True)[1]
        return ends[distinct], lengths[distinct]

    def degrees(self) -> Array:
        """How many edge ends meet at each node."""
        return np.bincount(self.edges()[0].ravel(), minlength=self.node_count)

    def component_lengths(self) -> Array:
        """Length of each connected part."""
        ends, lengths = self.edges()
        totals = np.bincount(label_components(ends, self.node_count)[ends[:, 0]], lengths)
        return totals[totals > 0]

    def with_nodes_at(self, stations: Array) -> tuple[Topology, Array]:
        """The same network with a further node at each station, and those nodes' numbers."""
        added = self.node_count + np.arange(len(stations))
        every = np.concatenate([self.stations, stations])
        order = np.argsort(every, kind="stable")
        return Topology(self.lines, every[order], np.concatenate([self.node, added])[order]), added

    def length_matrix(self) -> csr_matrix:
        """Length of the shortest edge between each two nodes, for `scipy.sparse.csgraph`."""
        ends, lengths = self.edges()
        order = np.lexsort((lengths, *ends.T))
        shortest = order[group_starts(*ends[order].T)]
        # A stored zero may be taken for no edge at all.
        return csr_matrix((lengths[shortest] + 1e-9, ends[shortest].T), (self.node_count,) * 2)


def label_components(pairs: Array, count: int) -> Array:
    """Number `count` items so that those linked by (N, 2) pairs, directly or not, are alike."""
    links = coo_matrix((np.ones(len(pairs), bool), pairs.T), (count, count))
    return connected_components(links, directed=False)[1]

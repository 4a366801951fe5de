"""A road network that remembers the lines it was made from."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..polyline import Array, norms
from .lines import LineSet, group_starts
from .nearest import LineIndex
from .topology import TOUCHING_M, Topology

WAS = 2  # The column of an edge's vertices that holds their stations on the origin.
HEIGHT = 3  # A draped network has this column too.
SLIVER_M = 4 * TOUCHING_M  # Cuts of one node this near each other on a line are one cut.


@dataclass(frozen=True)
class RoadNetwork:
    """Edges between nodes, in the order and direction of the `origin` lines they were cut from.

    The first `given` origin lines came from the user, and the rest were added. Each vertex of
    `edges` is x, y and `WAS`, which ties it to its feature, its Z and its M however far it has
    moved. `ends` holds each edge's two nodes. Features are to be split at the stations `splits`.
    """

    origin: LineSet
    given: int
    edges: LineSet
    ends: Array
    splits: Array = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of(cls, lines: LineSet) -> RoadNetwork:
        """Cut lines where they meet, in the sense of `Topology`."""
        topology = Topology.of(LineIndex(lines))
        stations, node = _one_cut_each(topology)
        inner = np.flatnonzero(np.diff(lines.line_at(stations)) == 0)
        measured = LineSet(np.column_stack([lines.xy, lines.stations]), lines.bounds)
        edges = measured.stretches(stations[inner], stations[inner + 1])
        ends = np.unique([node[inner], node[inner + 1]], return_inverse=True)[1].reshape(2, -1).T
        return cls(lines, len(lines), edges, ends).reshaped(edges)

    @property
    def node_count(self) -> int:
        """How many nodes there are."""
        return int(self.ends.max()) + 1

    @property
    def is_draped(self) -> bool:
        """Whether the vertices have a `HEIGHT`."""
        return self.edges.vertices.shape[1] > HEIGHT

    @cached_property
    def node_vertices(self) -> Array:
        """One vertex of `edges` at each node."""
        return self.edges.tips.ravel()[np.unique(self.ends, return_index=True)[1]]

    @property
    def places(self) -> Array:
        """Where the nodes are."""
        return self.edges.xy[self.node_vertices]

    @property
    def spans(self) -> Array:
        """The origin's stations at which each edge starts and stops, as (edges, 2)."""
        return self.edges.vertices[self.edges.tips, WAS]

    @property
    def sources(self) -> Array:
        """The origin line of each edge."""
        return self.origin.line_at(self.spans[:, 0])

    @cached_property
    def twins(self) -> Array:
        """For each edge, the first that is drawn in the same place: usually itself."""
        middles = np.rint(self.edges.at(self.edges.ends.mean(axis=1)) / TOUCHING_M)
        keys = np.column_stack([np.sort(self.ends, axis=1), middles])
        _, first, which = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        return first[which.ravel()]

    def degrees(self) -> Array:
        """How many roads leave each node. One drawn twice counts once."""
        return np.bincount(self.ends[np.unique(self.twins)].ravel(), minlength=self.node_count)

    def was(self, stations: Array) -> Array:
        """The origin's stations for stations on the edges."""
        return self.edges.at(stations, [WAS])[:, 0]

    def now(self, was: Array) -> Array:
        """The inverse of `was`. A node between two edges of a line is placed on the later one."""
        return np.interp(was, self.edges.vertices[:, WAS], self.edges.stations)

    def reshaped(self, edges: LineSet) -> RoadNetwork:
        """The network with new vertices for every edge. Ends at one node are made to agree."""
        vertices = edges.vertices.copy()
        first = edges.tips.ravel()[np.unique(self.ends, return_index=True)[1]]
        vertices[edges.tips, :2] = vertices[first, :2][self.ends]
        vertices[edges.tips, WAS] = self.spans
        return replace(self, edges=LineSet(vertices, edges.bounds))

    def moved_to(self, xy: Array) -> RoadNetwork:
        """The network with each vertex of `edges` in a new place."""
        return self.reshaped(self.edges.with_xy(xy))

    def densified(self, spacing_m: float) -> RoadNetwork:
        """The same network with vertices added, so that none are farther apart than this."""
        return replace(self, edges=self.edges.with_vertices_at(self.edges.pieces(spacing_m).start))

    def with_nodes_at(self, stations: Array, snap_m: float) -> tuple[RoadNetwork, Array]:
        """Cut the edges at stations, and give the node for each.

        A station within `snap_m` of a node or of an earlier cut takes that, so no sliver is left.
        """
        edges = self.edges
        edge = edges.line_at(stations)
        apart = np.abs(edges.ends[edge] - stations[:, None])
        nodes = self.ends[edge, apart.argmin(axis=1)]
        fresh = np.flatnonzero(apart.min(axis=1, initial=np.inf) > snap_m)
        fresh = fresh[np.argsort(stations[fresh], kind="stable")]
        is_first = np.diff(stations[fresh], prepend=-np.inf) > snap_m
        nodes[fresh] = self.node_count + np.cumsum(is_first) - 1
        cuts, made = stations[fresh[is_first]], nodes[fresh[is_first]]
        starts, stops = (np.concatenate([side, cuts]) for side in edges.ends.T)
        ends = [
            np.concatenate([side, made])[np.argsort(places, kind="stable")]
            for side, places in zip(self.ends.T, (starts, stops))
        ]
        cut = edges.stretches(np.sort(starts), np.sort(stops))
        return replace(self, edges=cut, ends=np.column_stack(ends)), nodes

    def with_roads(self, lines: LineSet, ends: Array) -> RoadNetwork:
        """Add lines between (lines, 2) nodes, numbering new ones on from `node_count`.

        Every feature that runs through a node which they join is to be split there.
        """
        if not len(lines):
            return self
        values = np.full((len(lines.vertices), self.origin.vertices.shape[1]), np.nan)
        values[:, :2] = lines.xy
        origin = self.origin.followed_by(LineSet(values, lines.bounds))
        added = np.column_stack([lines.xy, origin.stations[len(self.origin.vertices) :]])
        edges = self.edges.followed_by(LineSet(added, lines.bounds))
        through = np.isin(self.ends[1:, 0], ends) & (np.diff(self.sources) == 0)
        splits = np.union1d(self.splits, self.spans[1:, 0][through])
        grown = RoadNetwork(origin, self.given, edges, np.vstack([self.ends, ends]), splits)
        return grown.reshaped(edges)

    def part(self, chosen: Array) -> tuple[RoadNetwork, Array]:
        """The network of some edges alone, and what its nodes' numbers are here."""
        nodes, ends = np.unique(self.ends[chosen].ravel(), return_inverse=True)
        return replace(self, edges=self.edges.chosen(chosen), ends=ends.reshape(-1, 2)), nodes

    def with_parts(self, chosen: Array, changed: RoadNetwork) -> RoadNetwork:
        """The network with some edges as their `part` now is, which may have been cut further."""
        was = changed.spans[:, 0]
        cut = self.with_nodes_at(self.now(was[~np.isin(was, self.spans[chosen, 0])]), 0)[0]
        return cut.with_edges(
            np.searchsorted(cut.spans[:, 1], changed.spans.mean(axis=1)), changed.edges
        )

    def with_edges(self, chosen: Array, shapes: LineSet) -> RoadNetwork:
        """The network with new vertices for some edges, and so for their twins.

        The other edges' ends move to meet them.
        """
        order, places = np.arange(len(self.edges)), self.places
        order[chosen] = len(order) + np.arange(len(chosen))
        places[self.ends[chosen]] = shapes.xy[shapes.tips]
        edges = self.edges.followed_by(shapes).chosen(order[self.twins])
        for twin in np.flatnonzero(self.twins != np.arange(len(order))):
            vertices = edges.vertices[edges.bounds[twin] : edges.bounds[twin + 1]]
            own, other = self.edges.ends[[twin, self.twins[twin]]]
            quarters = self.edges.at(np.array([own, own[::-1], other]) @ (0.75, 0.25))
            way = 1 if norms(quarters[0] - quarters[2]) < norms(quarters[1] - quarters[2]) else -1
            stations = np.interp(self.now(vertices[:, WAS]), other, own[::way])
            vertices[:] = np.column_stack([vertices[:, :2], self.was(stations)])[::way]
        edges.vertices[edges.tips, :2] = places[self.ends]
        return self.reshaped(edges)

    def pieces(self) -> LineSet:
        """The edges joined up again: one line for each origin line, or for each side of a split."""
        starts = self.spans[:, 0]
        opens = np.diff(self.sources, prepend=-1) != 0
        opens |= np.isin(starts, self.splits)
        kept = np.ones(len(self.edges.vertices), bool)
        kept[self.edges.bounds[:-1][~opens]] = False
        bounds = np.append((np.cumsum(kept) - 1)[self.edges.bounds[:-1][opens]], kept.sum())
        return LineSet(self.edges.vertices[kept], bounds)


def _one_cut_each(topology: Topology) -> tuple[Array, Array]:
    """The topology's stations and nodes, with each huddle of cuts on a line reduced to one.

    A line's own end is preferred, and then one of its vertices.
    """
    lines, stations, node = topology.lines, topology.stations, topology.node
    line = lines.line_at(stations)
    is_last = stations == lines.ends[line, 1]
    rank = np.where(np.isin(stations, lines.ends), 0, 2 - np.isin(stations, lines.stations))
    opens = np.ones(len(stations), bool)
    opens[1:] = (np.diff(node) != 0) | (np.diff(line) != 0) | (np.diff(stations) > SLIVER_M)
    huddle = np.cumsum(opens)
    order = np.lexsort((rank, huddle))
    kept = np.union1d(order[group_starts(huddle[order])], np.flatnonzero(is_last))
    return stations[kept], node[kept]

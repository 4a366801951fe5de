"""Many polylines in one array, with a single measure that runs through them all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..polyline import Array, norms, unit

SEPARATION_M = 1.0  # Between the last station of one line and the first of the next.


@dataclass(frozen=True)
class Pieces:
    """Straight bits of lines, in order: each runs between two stations of one line."""

    start: Array
    stop: Array
    line: Array

    @property
    def length(self) -> Array:
        """Length of each piece."""
        return self.stop - self.start

    @property
    def middle(self) -> Array:
        """Station of each piece's midpoint."""
        return (self.start + self.stop) / 2


@dataclass(frozen=True)
class LineSet:
    """Line `i` is `vertices[bounds[i]:bounds[i + 1]]`, and has at least two of them.

    The first two columns are x and y in metres; any others, such as z, are carried along.
    A *station* is a distance along all the lines laid end to end, so one number names a place.
    """

    vertices: Array
    bounds: Array

    @classmethod
    def of(cls, lines: Sequence[Array]) -> LineSet:
        """Gather (N, columns) arrays."""
        vertices = np.concatenate(lines, dtype=float) if len(lines) else np.empty((0, 2))
        return cls(vertices, np.cumsum([0, *map(len, lines)]))

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __iter__(self) -> Iterator[Array]:
        bounds = self.bounds.tolist()
        return (self.vertices[first:last] for first, last in zip(bounds, bounds[1:]))

    @property
    def xy(self) -> Array:
        """The vertices in plan."""
        return self.vertices[:, :2]

    @cached_property
    def stations(self) -> Array:
        """Station of each vertex."""
        steps = np.concatenate([[0.0], norms(np.diff(self.xy, axis=0))])[: len(self.xy)]
        steps[self.bounds[1:-1]] = SEPARATION_M
        return np.cumsum(steps)

    @property
    def tips(self) -> Array:
        """Index of each line's first and last vertex, as (lines, 2)."""
        return first_and_last(self.bounds)

    @property
    def vertex_lines(self) -> Array:
        """Which line each vertex belongs to."""
        return expand(np.diff(self.bounds))[0]

    @cached_property
    def ends(self) -> Array:
        """First and last station of each line, as (lines, 2)."""
        return self.stations[self.tips]

    @property
    def lengths(self) -> Array:
        """Length of each line."""
        return np.diff(self.ends, axis=1)[:, 0]

    def line_at(self, stations: Array) -> Array:
        """Which line each station is on."""
        return np.searchsorted(self.stations[self.bounds[:-1]], stations + SEPARATION_M / 2) - 1

    def vertex_at(self, stations: Array) -> Array:
        """Index of the vertex nearest each station."""
        return np.rint(np.interp(stations, self.stations, np.arange(len(self.xy)))).astype(int)

    def held(self, stations: Array, anchors: Array | None = None) -> Array:
        """Stations kept between the ends of their own lines, or of their `anchors`' lines."""
        first, last = self.ends[self.line_at(stations if anchors is None else anchors)].T
        return np.clip(stations, first, last)

    def at(self, stations: Array, columns: Sequence[int] = (0, 1)) -> Array:
        """Columns interpolated at stations, as (stations, columns)."""
        return np.column_stack(
            [np.interp(stations, self.stations, self.vertices[:, column]) for column in columns]
        )

    def headings(self, stations: Array, span_m: float) -> Array:
        """Unit direction of the lines at stations, taken over `span_m` to either side."""
        behind, ahead = (self.held(stations + way * span_m, stations) for way in (-1, 1))
        return unit(self.at(ahead) - self.at(behind))

    def pieces(self, longest_m: float) -> Pieces:
        """Every segment, split evenly into pieces of at most this length."""
        spans = np.diff(self.stations)
        counts = np.ceil(spans / longest_m - 1e-9).astype(int)
        counts[self.bounds[1:-1] - 1] = 0
        segment, rank = expand(counts)
        size = spans[segment] / counts[segment]
        start = self.stations[segment] + rank * size
        return Pieces(start, start + size, np.searchsorted(self.bounds, segment, side="right") - 1)

    def stretches(self, starts: Array, stops: Array) -> LineSet:
        """The parts between pairs of stations, each pair on one line."""
        margin = 1e-6  # A vertex this near a cut would only double it.
        first = np.searchsorted(self.stations, starts + margin)
        inner = np.maximum(np.searchsorted(self.stations, stops - margin) - first, 0)
        owner, rank = expand(inner + 2)
        vertices = self.vertices.take(first[owner] + rank - 1, axis=0, mode="clip")
        bounds, columns = np.concatenate([[0], np.cumsum(inner + 2)]), range(vertices.shape[1])
        vertices[bounds[:-1]], vertices[bounds[1:] - 1] = (
            self.at(starts, columns),
            self.at(stops, columns),
        )
        return LineSet(vertices, bounds)


def expand(counts: Array) -> tuple[Array, Array]:
    """For groups of these sizes laid end to end: each member's group, and its rank there."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def first_and_last(bounds: Array) -> Array:
    """Index of the first and last member of each group between `bounds`, as (groups, 2)."""
    return np.column_stack([bounds[:-1], bounds[1:] - 1])


def group_starts(*keys: Array) -> Array:
    """Indices at which any of the equally long arrays changes, the first included."""
    changes = np.logical_or.reduce([key[1:] != key[:-1] for key in keys])
    return np.flatnonzero(np.concatenate([[True], changes])[: len(keys[0])])

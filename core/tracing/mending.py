"""Replacing a stretch of a road, and keeping the roads that joined it joined.

Lines have x and y, then any of Z and M, in the units of their layer.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from shapely.geometry import LineString, Point

from ..network.lines import LineSet
from ..polyline import Array, Polyline, chainage, norms, unit

SLANT = 2.5  # A side road is lengthened by at most this many times its distance from the new line.


def reshape(
    road: Array, traced: Polyline, others: Sequence[Array], touching: float
) -> tuple[Array, dict[int, Array]]:
    """The road with the stretch between the ends of `traced` replaced, and the `others` that move.

    Another line joined the stretch if it has a vertex within `touching` of it.
    """
    road, start, stop, traced = _oriented(road, traced, touching)
    line = LineSet.of([road])
    before, old, after = line.stretches(
        np.array([0, start, stop]), np.array([start, stop, line.lengths[0]])
    )
    along = chainage(traced)
    new = line.at(start + (stop - start) * along / along[-1], range(road.shape[1]))
    new[1:-1, :2] = traced[1:-1]
    stretch, changed = LineSet.of([new]), dict[int, Array]()
    for joint in _joints(old, others, touching):
        joined = {
            index: changed.get(index, other)
            for index, other in enumerate(others)
            if norms(other[:, :2] - joint).min() <= touching
        }
        meetings = [_meeting(other, joint, LineString(traced)) for other in joined.values()]
        station = np.array([LineString(stretch.xy).project(Point(np.mean(meetings, axis=0)))])
        stretch = LineSet.of([_with_vertex(stretch.vertices, float(station[0]))])
        place = stretch.xy[stretch.vertex_at(station)[0]]
        changed |= {index: _rejoined(other, joint, place) for index, other in joined.items()}
    keeps_ends = start > touching, stop < line.lengths[0] - touching
    return np.vstack(
        [before[: -1 * keeps_ends[0]], stretch.vertices, after[1:][: len(after) * keeps_ends[1]]]
    ), changed


def extend(road: Array, traced: Array) -> Array:
    """The road carried on by a line that starts on either of its ends. Its direction stays."""
    first, last = norms(road[[0, -1], :2] - traced[0, :2])
    return np.vstack([road, traced[1:]] if last <= first else [traced[:0:-1], road])


def _oriented(
    road: Array, traced: Polyline, touching: float
) -> tuple[Array, float, float, Polyline]:
    """The stations to replace between, and the traced line in the road's direction.

    A ring is begun elsewhere if the traced line passes its beginning.
    """
    shape = LineString(road[:, :2])
    start, stop = (shape.project(Point(each)) for each in traced[[0, -1]])
    if start > stop:
        start, stop, traced = stop, start, traced[::-1]
    middle = shape.project(LineString(traced).interpolate(0.5, normalized=True))
    if norms(road[0, :2] - road[-1, :2]) > touching or start <= middle <= stop:
        return road, start, stop, traced
    tail, head = LineSet.of([road]).stretches(np.array([stop, 0]), np.array([shape.length, stop]))
    return np.vstack([tail, head[1:]]), 0.0, shape.length - stop + start, traced[::-1]


def _joints(old: Array, others: Sequence[Array], touching: float) -> list[Array]:
    """The distinct places inside a stretch at which other lines join it."""
    shape = LineString(old[:, :2])
    joints = [old[0, :2], old[-1, :2]]
    low, high = old[:, :2].min(axis=0) - touching, old[:, :2].max(axis=0) + touching
    for other in others:
        for vertex in other[((other[:, :2] >= low) & (other[:, :2] <= high)).all(axis=1), :2]:
            if shape.distance(Point(vertex)) <= touching < norms(np.array(joints) - vertex).min():
                joints.append(vertex)
    return joints[2:]


def _meeting(other: Array, joint: Array, traced: LineString) -> Array:
    """Where a line, carried straight on if need be, reaches the new one; else the nearest place."""
    xy, reach = other[:, :2], SLANT * traced.distance(Point(joint))
    longer = np.vstack(
        [xy[0] + reach * unit(xy[0] - xy[1]), xy, xy[-1] + reach * unit(xy[-1] - xy[-2])]
    )
    found = LineString(longer).intersection(traced)
    places = [each.coords[0] for each in getattr(found, "geoms", [found]) if not each.is_empty]
    near = [each for each in places if norms(np.subtract(each, joint)) <= reach]
    nearest = traced.interpolate(traced.project(Point(joint))).coords[0]
    return np.array(min(near, key=lambda each: norms(np.subtract(each, joint)), default=nearest))


def _with_vertex(line: Array, station: float) -> Array:
    along = chainage(line[:, :2])
    if np.abs(along - station).min() <= 1e-9 * along[-1]:
        return line
    vertex = [np.interp(station, along, column) for column in line.T]
    return np.insert(line, np.searchsorted(along, station), vertex, axis=0)


def _rejoined(other: Array, joint: Array, place: Array) -> Array:
    """A line with its vertex at `joint` moved to `place`, less the vertices that this overruns."""
    along = chainage(other[:, :2])
    at = int(norms(other[:, :2] - joint).argmin())
    low, high = sorted((along[at], LineString(other[:, :2]).project(Point(place))))
    kept = (along < low) | (along > high) | (high - low > 2 * norms(place - joint))
    kept[[0, -1, at]] = True
    moved = other.copy()
    moved[norms(other[:, :2] - other[at, :2]) == 0, :2] = place
    return moved[kept]

"""What the trips say about each road: how many, which way, how fast, how high."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..network.lines import LineSet, first_and_last, group_starts
from ..network.smoothing import smooth_along
from ..polyline import Array
from ..progress import Progress
from .fitting import Matches
from .junctions import end_nodes
from .traffic import Traffic, sample_trips

DRIVEN_M = 60.0  # A trip drove a road if it ran along this much of it,
DRIVEN_SHARE = 0.4  # or this share of a short one.
WRONG_WAY = 0.08  # Up to this share of traffic against the flow is put down to noise.
MIN_ONE_WAY_TRIPS = 3
HEIGHT_VERTICES = 4


@dataclass(frozen=True)
class Usage:
    """For each line: trips along and against it, their median speed, and if it is one-way.

    A line is one-way only if it was driven often enough to say so.
    """

    trips: Array
    speed_kmh: Array
    one_way: Array


def measure_usage(
    lines: LineSet, trips: LineSet, traffic: Traffic, matches: Matches, progress: Progress
) -> Usage:
    """Count each trip once on each road and in each direction that it drove."""
    lane_of_cell = np.where(
        matches.way != 0, 2 * lines.line_at(matches.station) + (matches.way < 0), -1
    )
    needed = np.repeat(np.minimum(DRIVEN_M, DRIVEN_SHARE * lines.lengths), 2)
    lanes, speeds = [], []
    for batch in sample_trips(trips, progress):
        lane = lane_of_cell[traffic.cells_of(batch)]
        on = lane >= 0
        visits, which = np.unique(
            batch.trip[on].astype(np.int64) * len(needed) + lane[on], return_inverse=True
        )
        weight, speed = batch.weight[on], batch.speed_ms[on]
        timed = np.where(speed > 0, weight, 0)
        metres = np.bincount(which, timed)
        seconds = np.bincount(which, timed / np.where(speed > 0, speed, 1))
        drove = np.bincount(which, weight) >= needed[visits % len(needed)]
        lanes.append(visits[drove] % len(needed))
        speeds.append(
            np.divide(metres, seconds, out=np.full(len(visits), np.nan), where=seconds > 0)[drove]
        )
    lane = np.concatenate(lanes)
    counts = np.bincount(lane, minlength=len(needed)).reshape(-1, 2)
    on = lane_of_cell >= 0
    flows = np.bincount(lane_of_cell[on], traffic.weight[on], len(needed)).reshape(-1, 2)
    one_way = flows.min(axis=1) <= WRONG_WAY * flows.max(axis=1)
    one_way &= counts.max(axis=1) >= MIN_ONE_WAY_TRIPS
    counts[one_way, flows.argmin(axis=1)[one_way]] = 0
    return Usage(counts, 3.6 * _medians(lane // 2, np.concatenate(speeds), len(lines)), one_way)


def measure_heights(lines: LineSet, traffic: Traffic, matches: Matches) -> Array | None:
    """A height for each vertex, one for all ends at a junction; None if the tracks have none.

    Where a road's own tracks had no heights, it takes them from the nearest place that has.
    """
    known = (matches.way != 0) & np.isfinite(traffic.z)
    count = len(lines.vertices)
    if not known.any() or not traffic.z[known].any():
        return None
    vertex = lines.vertex_at(matches.station[known])
    weight = traffic.weight[known]
    total, mass = (
        smooth_along(lines, np.bincount(vertex, each, count), HEIGHT_VERTICES)
        for each in (weight * traffic.z[known], weight)
    )
    seen = mass > 1e-6
    heights = total / np.maximum(mass, 1e-6)
    heights[~seen] = heights[seen][cKDTree(lines.xy[seen]).query(lines.xy[~seen])[1]]
    node, tips = end_nodes(lines)[1].ravel(), lines.tips.ravel()
    heights[tips] = (np.bincount(node, heights[tips]) / np.bincount(node))[node]
    return heights


def _medians(group: Array, values: Array, count: int) -> Array:
    group, values = group[np.isfinite(values)], values[np.isfinite(values)]
    order = np.lexsort((values, group))
    group, values = group[order], values[order]
    first, last = first_and_last(np.append(group_starts(group), len(group))).T
    medians = np.full(count, np.nan)
    medians[group[first]] = (values[(first + last) // 2] + values[(first + last + 1) // 2]) / 2
    return medians

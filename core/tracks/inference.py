"""From trips to finished roads, by either method."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..network.lines import LineSet
from ..polyline import Array, simplify
from ..progress import UNWATCHED, Progress
from .attributes import Usage, measure_heights, measure_usage
from .buffering import BufferSettings, infer_by_buffering
from .density import infer_by_density
from .fitting import Matches, evenly_spaced
from .traffic import Traffic

THINNING_M = 0.5
HEIGHT_SPACING = 6  # With heights, at least every sixth vertex stays, to follow the ground.


@dataclass(frozen=True)
class InferredRoads:
    """Lines between junctions, drawn in their busier direction, with Z if the tracks had it.

    `min_trips` is the threshold that the default method used.
    """

    lines: list[Array]
    usage: Usage
    min_trips: int | None


def infer_roads(
    trips: LineSet,
    progress: Progress = UNWATCHED,
    *,
    min_trips: int | None = None,
    buffering: BufferSettings | None = None,
) -> InferredRoads:
    """Infer roads from one trip or more, by Martins's method if `buffering` is given."""
    traffic = Traffic.of(trips, progress.part(0, 0.1))
    if buffering is None:
        lines, min_trips = infer_by_density(trips, traffic, min_trips, progress.part(0.1, 0.8))
    else:
        lines = infer_by_buffering(trips, buffering, progress.part(0.1, 0.8))
        min_trips = None
        lines = evenly_spaced(lines)
    if not len(lines):
        return InferredRoads(
            [], Usage(np.empty((0, 2), int), np.empty(0), np.empty(0, bool)), min_trips
        )
    matches = Matches.of(traffic, lines, progress.part(0.8, 0.9))
    usage = measure_usage(lines, trips, traffic, matches, progress.part(0.9, 1))
    heights = measure_heights(lines, traffic, matches)
    if heights is not None:
        lines = LineSet(np.column_stack([lines.xy, heights]), lines.bounds)
    backward = usage.trips[:, 1] > usage.trips[:, 0]
    drawn = [_thinned(line[::-1] if turn else line) for line, turn in zip(lines, backward)]
    return InferredRoads(
        drawn, replace(usage, trips=np.sort(usage.trips, axis=1)[:, ::-1]), min_trips
    )


def _thinned(line: Array) -> Array:
    kept = np.isin(line[:, :2] @ (1, 1j), simplify(line[:, :2], THINNING_M) @ (1, 1j))
    if line.shape[1] > 2:
        kept[::HEIGHT_SPACING] = True
    kept[[0, -1]] = True
    return line[kept]

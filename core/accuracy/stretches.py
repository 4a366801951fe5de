"""A layer cut into stretches of like error, for maps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..network.lines import LineSet, group_starts
from ..polyline import Array
from .offsets import ROUNDING_M, Offsets

BAND_LIMITS = (0.25, 0.5, 1.0, 2.0)  # In buffers. One more band lies beyond the last.
NO_COUNTERPART = len(BAND_LIMITS) + 1
SHORTEST_M = 20.0  # An error that hovers round a limit must not chop a road into crumbs.


@dataclass(frozen=True)
class Stretches:
    """For each of `lines`: the line it was cut from, its band, and its mean and worst error."""

    lines: LineSet
    source: Array
    band: Array
    mean_m: Array
    largest_m: Array


def cut_by_error(offsets: Offsets, has_counterpart: Array, buffer_m: float) -> Stretches:
    """Cut the lines wherever their error moves to another band."""
    pieces, distance = offsets.pieces, offsets.feet.distance
    size, ends = pieces.length, offsets.lines.ends
    blocks_per_m = np.maximum(offsets.lines.lengths // SHORTEST_M, 1) / (
        offsets.lines.lengths + 1e-9
    )
    block = ((pieces.middle - ends[pieces.line, 0]) * blocks_per_m[pieces.line]).astype(int)
    first = group_starts(pieces.line, block)
    matched = np.add.reduceat(size * has_counterpart, first)
    mean = np.add.reduceat(size * has_counterpart * distance, first) / np.maximum(matched, 1e-12)
    band = np.searchsorted(np.multiply(BAND_LIMITS, buffer_m) + ROUNDING_M, mean)
    band[matched < np.add.reduceat(size, first) / 2] = NO_COUNTERPART
    merged = group_starts(pieces.line[first], band)
    first, band = first[merged], band[merged]
    last = np.append(first[1:], len(size)) - 1
    counted = has_counterpart | np.repeat(band == NO_COUNTERPART, last - first + 1)
    return Stretches(
        offsets.lines.stretches(pieces.start[first], pieces.stop[last]),
        pieces.line[first],
        band,
        np.add.reduceat(size * counted * distance, first) / np.add.reduceat(size * counted, first),
        np.maximum.reduceat(counted * distance, first),
    )

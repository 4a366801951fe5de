"""Where lines cross without meeting."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..polyline import Array, dots, perpendicular
from .lines import LineSet

PIECE_M = 20.0
TOUCH_M = 1e-4  # Lines that only touch, as at a shared node, do not cross.


@dataclass(frozen=True)
class Crossings:
    """For each crossing, its stations on the two lines and those lines' numbers, each (N, 2)."""

    stations: Array
    lines: Array

    @classmethod
    def of(cls, lines: LineSet) -> Crossings:
        """Find all, a line's crossings of itself included."""
        pieces = lines.pieces(PIECE_M)
        start = lines.at(pieces.start)
        step = lines.at(pieces.stop) - start
        reach = float(pieces.length.max(initial=0))
        tree = cKDTree(start + step / 2, balanced_tree=False)
        pairs = tree.query_pairs(reach, output_type="ndarray")
        one, other = pairs[pieces.stop[pairs[:, 0]] < pieces.start[pairs[:, 1]] - TOUCH_M].T
        turn = dots(perpendicular(step[one]), step[other])
        askew = np.abs(turn) > 1e-6 * pieces.length[one] * pieces.length[other]
        pairs, turn = np.column_stack([one, other])[askew], turn[askew]
        apart = perpendicular(start[pairs[:, 1]] - start[pairs[:, 0]])
        shares = dots(apart[:, None], step[pairs[:, ::-1]]) / turn[:, None]
        stations = pieces.start[pairs] + shares * pieces.length[pairs]
        which = pieces.line[pairs]
        inside = (shares >= -1e-9) & (shares < 1 - 1e-9)
        inside &= (np.abs(lines.ends[which] - stations[..., None]) > TOUCH_M).all(axis=2)
        found = inside.all(axis=1)
        return cls(stations[found], which[found])

    def beyond(self, earlier: Crossings) -> Crossings:
        """Those between lines that crossed less often in an earlier state of the same lines."""
        base = int(max(self.lines.max(initial=0), earlier.lines.max(initial=0))) + 1
        now, before = (each.lines[:, 0] * base + each.lines[:, 1] for each in (self, earlier))

        def tally(keys: Array) -> Array:
            keys = np.sort(keys)
            return np.searchsorted(keys, now, side="right") - np.searchsorted(keys, now)

        fresh = tally(now) > tally(before)
        return Crossings(self.stations[fresh], self.lines[fresh])

"""Restoring the corners that a snake rounds off where a line turns from one street into another."""

from __future__ import annotations

import numpy as np

from ..polyline import Polyline, norms, perpendicular, runs, unit

BENDING = 0.05  # Radians from one vertex to the next.
TURNS = (1.0, 2.1)  # Radians: less is a bend in the road, more is a hairpin.
LEG = 3  # Straight vertices needed on either side.
CUT = 0.6


def sharpen_corners(line: Polyline, width: float) -> Polyline:
    """Replace each tight turn between straight legs by the point where the legs meet.

    Only if that point is still on a road `width` wide, so a curved road keeps its curve.
    """
    steps = unit(np.diff(line, axis=0))
    turns = np.arctan2(
        (perpendicular(steps[:-1]) * steps[1:]).sum(axis=1), (steps[:-1] * steps[1:]).sum(axis=1)
    )
    bending = np.abs(turns) > BENDING
    for first, last in runs(bending)[::-1]:
        if not TURNS[0] < abs(turns[first:last].sum()) < TURNS[1]:
            continue
        if first < LEG or last + LEG > len(turns):
            continue
        if bending[first - LEG : first].any() or bending[last : last + LEG].any():
            continue
        before, after = line[first], line[last + 1]
        inward, outward = steps[first - 1], steps[last + 1]
        normal = perpendicular(outward)
        corner = before + inward * ((after - before) @ normal) / (inward @ normal)
        if norms(line[first : last + 2] - corner).min() < CUT * width:
            line = np.vstack([line[: first + 1], corner, line[last + 2 :]])
    return line

"""Dynamic programming through stages that each offer a row of sideways offsets."""

from __future__ import annotations

import numpy as np

from .polyline import Array


def cheapest_offsets(costs: Array, stiffness: Array) -> Array:
    """The index to take at each stage of (lines, stages, offsets) costs.

    A change of n offsets from one stage to the next costs n² times the line's `stiffness`.
    """
    lines, stages, count = costs.shape
    changes = stiffness[:, None, None] * np.subtract.outer(np.arange(count), np.arange(count)) ** 2
    came_from, totals = np.zeros(costs.shape, np.uint8), costs[:, 0]
    for stage in range(1, stages):
        ways = totals[:, None, :] + changes
        came_from[:, stage] = ways.argmin(axis=2)
        totals = ways.min(axis=2) + costs[:, stage]
    path = np.empty((lines, stages), int)
    path[:, -1] = totals.argmin(axis=1)
    for stage in range(stages - 1, 0, -1):
        path[:, stage - 1] = came_from[np.arange(lines), stage, path[:, stage]]
    return path

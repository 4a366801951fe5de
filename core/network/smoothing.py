"""Means along lines."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..polyline import Array
from .lines import LineSet


def smooth_along(lines: LineSet, values: Array, vertices: float) -> Array:
    """A Gaussian mean of values at the vertices, that does not run from one line into the next."""
    gap = int(4 * vertices) + 1
    slots = np.arange(len(values)) + gap * lines.vertex_lines
    padded = np.zeros((2, slots[-1] + 1))
    padded[0, slots], padded[1, slots] = values, 1
    total, weight = gaussian_filter1d(padded, vertices, mode="constant")[:, slots]
    return total / weight


def weighted_along(lines: LineSet, values: Array, weights: Array, vertices: float) -> Array:
    """As `smooth_along`, with a weight for each value; zero where there is no weight."""
    total = smooth_along(lines, weights * values, vertices)
    return total / (smooth_along(lines, weights, vertices) + 1e-6)


def settled_runs(lines: LineSet, codes: Array, shortest_m: float) -> Array:
    """Each vertex's code, replaced by the commonest within about this length of its line."""
    vertices = shortest_m / 2 / max(float(np.median(np.diff(lines.stations))), 1e-9)
    kinds = np.unique(codes)
    return kinds[
        np.argmax([smooth_along(lines, codes == each, vertices) for each in kinds], axis=0)
    ]


def rounded(lines: LineSet, passes: int) -> LineSet:
    """Iron out steps of a vertex or two, keeping the ends, and without shrinking bends (Taubin)."""
    xy, inner = lines.xy.copy(), np.ones((len(lines.xy), 1))
    inner[lines.tips] = 0
    for rate in (0.5, -0.52) * passes:
        xy += rate * inner * ((np.roll(xy, 1, axis=0) + np.roll(xy, -1, axis=0)) / 2 - xy)
    return lines.with_xy(xy)

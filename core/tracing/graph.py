"""A sparse graph over road evidence: fine along likely roads, coarse across everything else.

Each node knows the direction of the evidence round it, and a link that runs across that direction
costs more. That penalises turning at a fraction of the price of a search over headings.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..imaging.filters import hessian, magnitude, smooth
from ..imaging.window import nearest
from ..polyline import Array, cross_sections

CELL_PX = 4
COARSE_CELLS = 3
# This cap keeps scipy's Dijkstra, which holds the interpreter's lock, under 20 ms.
MAX_FINE_NODES = 12_000
MIN_FINE_PROBABILITY = 0.1
FINE_LINK_PX = 10.5
COARSE_LINK_PX = 27.0  # Any two touching coarse cells are within this.
OFF_ROAD_COST = 12.0
ACROSS_COST = 8.0
LINK_COST = 2.0  # Favours few long links, which run straighter than many short ones.
FAINT_CREST = 0.03


@dataclass(frozen=True)
class RoadGraph:
    """(N, 2) nodes in pixel coordinates, and (2, M) undirected links with their costs."""

    nodes: Array
    links: Array
    costs: Array


def straight_costs(probability: Array, starts: Array, steps: Array, samples: int) -> Array:
    """Cost of straight runs from (N, 2) pixel positions: 1 a pixel on a certain road."""
    shares = (np.arange(samples) + 0.5) / samples
    doubt = 1 - nearest(probability, cross_sections(starts, steps, shares)).mean(axis=1)
    return (1 + OFF_ROAD_COST * doubt * doubt * doubt) * magnitude(*steps.T)


def build_graph(probability: Array) -> RoadGraph:
    """Place nodes on the crests of (rows, cols) road probabilities, and link neighbours."""
    soft = smooth(probability, 1)
    peaks, heights = _block_peaks(soft, CELL_PX)
    cells = tuple(_block_peaks(heights, COARSE_CELLS)[0].reshape(-1, 2).T[::-1])
    coarse = peaks[cells]
    heights[cells] = 0
    fine = peaks.reshape(-1, 2)[_highest(heights.ravel(), MAX_FINE_NODES, MIN_FINE_PROBABILITY)]
    nodes = np.vstack([coarse, fine]).astype(np.float32)
    axes = _crest_axes(soft, nodes)
    links, costs = [], []
    for members, span, samples in (
        (np.arange(len(nodes)), (0, FINE_LINK_PX), 4),
        (np.arange(len(coarse)), (FINE_LINK_PX, COARSE_LINK_PX), 7),
    ):
        pairs, steps, size, across = _neighbours(nodes, axes, members, *span)
        run = straight_costs(soft, nodes.take(pairs[0], axis=0), steps, samples)
        links.append(pairs)
        costs.append(run + ACROSS_COST * across * size + LINK_COST)
    return RoadGraph(nodes, np.hstack(links), np.concatenate(costs))


def _highest(values: Array, count: int, floor: float) -> Array:
    """Indices of the values above `floor`, in order; only the `count` highest if there are more."""
    above = np.flatnonzero(values > floor)
    if len(above) <= count:
        return above
    return np.sort(above[np.argpartition(values[above], -count)[-count:]])


def _crest_axes(soft: Array, nodes: Array) -> Array:
    """The crest's direction at each node as (2, N) doubled-angle vectors, short where faint."""
    half = soft[::2, ::2].copy()
    axes = np.array(
        [nearest(smooth(part * half, 1, 2), nodes / 2) for part in hessian(half, 1)[1:]]
    )
    return axes / (magnitude(*axes) + FAINT_CREST)


def _neighbours(
    nodes: Array, axes: Array, members: Array, shortest: float, longest: float
) -> tuple[Array, Array, Array, Array]:
    """Pairs of `members`, their steps and lengths, and how far they cross the crests (0 to 1)."""
    index = cKDTree(nodes[members], balanced_tree=False, compact_nodes=False)
    pairs = members[index.query_pairs(longest, output_type="ndarray").T]
    steps = nodes.take(pairs[1], axis=0) - nodes.take(pairs[0], axis=0)
    size = magnitude(*steps.T)
    kept = np.flatnonzero(size > shortest)
    pairs, steps, size = pairs.take(kept, axis=1), steps.take(kept, axis=0), size.take(kept)
    x, y = steps.T / size
    cos2, sin2, strength = (
        each.take(pairs[0]) + each.take(pairs[1]) for each in (*axes, magnitude(*axes))
    )
    return pairs, steps, size, (strength - cos2 * (x * x - y * y) - sin2 * 2 * x * y) / 4


def _block_peaks(values: Array, size: int) -> tuple[Array, Array]:
    """Position (col, row) and height of the highest value, from 0 to 1, in each block."""
    rows, cols = -(-np.array(values.shape) // size)
    # With each pixel's place in the low bits of its height, a plain maximum finds both.
    keys = np.full((rows * size, cols * size), -1, np.int32)
    known = keys[: values.shape[0], : values.shape[1]]
    np.multiply(values, 2**22, out=known, casting="unsafe")
    known <<= 8
    strips = keys.reshape(rows, size, -1)
    strips |= (np.arange(size)[:, None] * size + np.arange(cols * size) % size).astype(np.int32)
    columns = strips.max(axis=1)
    best = np.maximum.reduce([columns[:, col::size] for col in range(size)])
    row, col = np.divmod(best & 255, size)
    peaks = np.stack([col + np.arange(cols) * size, row + np.arange(rows)[:, None] * size], axis=-1)
    return peaks, (best >> 8).astype(np.float32) / 2**22

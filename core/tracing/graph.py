"""A sparse graph over road evidence: fine along likely roads, coarse across everything else."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..imaging.filters import hessian, magnitude, smooth
from ..imaging.window import nearest
from ..polyline import Array, norms

CELL_PX = 4
COARSE_CELLS = 3
MAX_FINE_NODES = 12_000
FINE_LINK_PX = 10.5
COARSE_LINK_PX = 28
OFF_ROAD = 12.0
POWER = 3.0
ACROSS = 8.0
FLOOR = 0.1
SOFT = 0.5


@dataclass(frozen=True)
class RoadGraph:
    """Nodes in pixel coordinates, and undirected links with their costs."""

    nodes: Array
    links: Array
    costs: Array


def travel_cost(evidence: Array) -> Array:
    """Cost of a pixel's length at a given road probability; 1 on a certain road."""
    return 1 + OFF_ROAD * (1 - evidence) ** POWER


def straight_costs(evidence: Array, starts: Array, ends: Array, samples: int) -> Array:
    """Cost of straight runs between (N, 2) pixel positions."""
    steps = ends - starts
    total = np.zeros(len(steps), np.float32)
    for share in (np.arange(samples) + 0.5) / samples:
        total += nearest(evidence, starts + np.float32(share) * steps)
    return travel_cost(total / samples) * norms(steps)


def build_graph(evidence: Array) -> RoadGraph:
    """Place nodes on the crests of (rows, cols) road probabilities, and link neighbours."""
    soft = smooth(evidence, 1)
    peaks, heights = _block_peaks(soft, CELL_PX)
    cells, _ = _block_peaks(heights, COARSE_CELLS)
    coarse = peaks[cells[..., 1], cells[..., 0]].reshape(-1, 2)
    heights[cells[..., 1], cells[..., 0]] = 0
    floor = FLOOR
    if heights.size > MAX_FINE_NODES:
        floor = max(floor, np.partition(heights.ravel(), -MAX_FINE_NODES)[-MAX_FINE_NODES])
    nodes = np.vstack([coarse, peaks[heights > floor]]).astype(np.float32)
    half = soft[::2, ::2].copy()
    _, a, b = hessian(half, 1)
    a, b = (nearest(smooth(part * half, 1, 2), nodes / 2) for part in (a, b))
    norm = magnitude(a, b) + 0.03
    a, b = a / norm, b / norm
    sure = magnitude(a, b)
    links, costs = [], []
    for count, reach, samples in ((len(nodes), FINE_LINK_PX, 4), (len(coarse), COARSE_LINK_PX, 8)):
        pairs = cKDTree(nodes[:count], balanced_tree=False).query_pairs(reach, output_type="ndarray")
        i, j = pairs.T
        steps = nodes.take(j, axis=0) - nodes.take(i, axis=0)
        size = magnitude(*steps.T)
        if samples == 8:
            keep = size > FINE_LINK_PX
            i, j, steps, size = i[keep], j[keep], steps[keep], size[keep]
        x, y = steps.T / size
        across = (sure[i] + sure[j] - (a[i] + a[j]) * (x * x - y * y) - (b[i] + b[j]) * 2 * x * y) / 4
        start = nodes.take(i, axis=0)
        costs.append(straight_costs(soft, start, start + steps, samples) + ACROSS * across * size + SOFT)
        links.append(np.stack([i, j]))
    return RoadGraph(nodes, np.hstack(links), np.concatenate(costs))


def _block_peaks(values: Array, size: int) -> tuple[Array, Array]:
    """Position (col, row) and height of the highest value in each block."""
    rows, cols = -(-np.array(values.shape) // size)
    padded = np.full((rows * size, cols * size), -1, np.float32)
    padded[: values.shape[0], : values.shape[1]] = values
    blocks = padded.reshape(rows, size, cols, size).swapaxes(1, 2).reshape(rows, cols, -1)
    best = blocks.argmax(axis=2)
    row, col = np.divmod(best, size)
    peaks = np.stack([col + np.arange(cols) * size, row + np.arange(rows)[:, None] * size], axis=-1)
    return peaks, np.take_along_axis(blocks, best[..., None], axis=2)[..., 0]

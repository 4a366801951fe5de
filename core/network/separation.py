"""Keeping roads apart as they move: no new crossings, and no two carriageways on one line."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..polyline import Array, dots, norms, perpendicular
from ..progress import Progress
from .crossings import Crossings
from .mesh import Mesh

BESIDE_M = (3.0, 30.0)
ALIKE = 0.9
NEAREST_M = 4.5  # Two roads may come this near each other,
SQUEEZED = 0.8  # or to this share of their distance if that is less.
ATTEMPTS = 7
FIRST_RADIUS = 4  # Links of the mesh.


def kept_apart(mesh: Mesh, moves: Array, held: Array, progress: Progress) -> tuple[Array, Array]:
    """Moves of a mesh's points that do neither, and which points had to give way.

    Round each fault all points are given the same move, over a wider area at each attempt. If
    that fails, nothing near it moves.
    """
    before = Crossings.of(mesh.lines(mesh.places))
    tree = cKDTree(mesh.places)
    pairs, across, gaps = _side_by_side(mesh, tree)
    moves, yielded = moves.copy(), np.zeros(len(moves), bool)
    for attempt in range(2 * ATTEMPTS):
        progress.check()
        after = mesh.lines(mesh.places + moves)
        crossed = after.vertex_at(Crossings.of(after).beyond(before).stations.ravel())
        closing = dots(moves[pairs[:, 1]] - moves[pairs[:, 0]], across) / gaps
        faults = np.union1d(
            mesh.chains.nodes[crossed],
            pairs[closing < np.minimum(SQUEEZED, NEAREST_M / np.abs(gaps)) - 1],
        )
        if not len(faults):
            break
        radius = FIRST_RADIUS * 1.5 ** (attempt % ATTEMPTS) * mesh.link_lengths.max()
        apart = cKDTree(mesh.places[faults]).query(mesh.places, distance_upper_bound=2 * radius)[0]
        near = np.flatnonzero(np.isfinite(apart))
        share = np.clip(2 - apart[near] / radius, 0, 1)[:, None]
        common = _local_means(mesh.places[near], moves[near], radius) * (attempt < ATTEMPTS)
        moves[near] += share * (common - moves[near])
        moves[held] = 0
        yielded[faults] = True
    return moves, yielded


def _side_by_side(mesh: Mesh, tree: cKDTree) -> tuple[Array, Array, Array]:
    """Pairs of points straight across from each other, that direction, and their distance."""
    headings = mesh.headings
    across = perpendicular(headings)
    step = float(mesh.link_lengths.max())
    inner = np.arange(0, len(mesh.places), 2)
    probes = np.arange(BESIDE_M[0] + step / 2, BESIDE_M[1] + step, step)
    places = mesh.places[inner, None] + across[inner, None] * np.append(probes, -probes)[:, None]
    apart, other = tree.query(places, distance_upper_bound=0.75 * step)
    pairs = np.column_stack([inner[np.nonzero(np.isfinite(apart))[0]], other[np.isfinite(apart)]])
    offset = mesh.places[pairs[:, 1]] - mesh.places[pairs[:, 0]]
    gaps = dots(offset, across[pairs[:, 0]])
    edge = mesh.slot_edges[mesh.point_slots][pairs]
    beside = (np.abs(dots(*headings[pairs.T])) > ALIKE) & (np.abs(gaps) > BESIDE_M[0])
    # Near a fork, a small slip of the junction changes the gap by much.
    nearest_node = cKDTree(mesh.network.places[mesh.network.degrees() > 1]).query(
        mesh.places[pairs[:, 0]]
    )[0]
    beside &= (edge[:, 0] != edge[:, 1]) & (nearest_node > 2 * norms(offset) + 2 * step)
    return pairs[beside], across[pairs[beside, 0]], gaps[beside]


def _local_means(places: Array, values: Array, radius: float) -> Array:
    """A smooth mean of the values within about twice `radius`."""
    _, cell = np.unique(np.floor(places / radius) @ (1, 1j), return_inverse=True)
    counts = np.bincount(cell)
    centres, sums = (
        np.column_stack([np.bincount(cell, axis) for axis in each.T]) for each in (places, values)
    )
    apart, near = cKDTree(centres / counts[:, None]).query(
        places, np.arange(min(12, len(counts))) + 1
    )
    weights = np.exp(-0.5 * (apart / (2 * radius)) ** 2)
    return (weights[..., None] * sums[near]).sum(axis=1) / (weights * counts[near]).sum(axis=1)[
        :, None
    ]

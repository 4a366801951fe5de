"""One step of a snake: the lines that best balance bending against the image's pull."""

from __future__ import annotations

import numpy as np
from scipy.linalg import solveh_banded
from scipy.sparse import csr_matrix, diags
from scipy.sparse.linalg import splu

from ..polyline import Array, Polyline, dots

FIXED = 1e6  # A pull that nothing else can outweigh.


def bends(line: Polyline, across: Array) -> Array:
    """The sideways part of the second difference at each inner vertex."""
    return dots(line[:-2] - 2 * line[1:-1] + line[2:], across[1:-1])


def relax(
    line: Polyline,
    across: Array,
    targets: Array,
    pulls: Array,
    stiffness: Array,
    *,
    rest: Array | float = 0.0,
    ties: csr_matrix | None = None,
    inertia: Array | None = None,
) -> Array:
    """How far to move each vertex along its unit vector `across`.

    Minimises sum(pulls * (move - targets)²) + sum(stiffness * (bend - rest)²), with the `bends`
    after the move. Vertices move only sideways, so the snake neither shrinks nor bunches, and a
    straight line feels no force wherever it lies.

    A network is its lines laid end to end, with no stiffness from one to the next, and `ties`: the
    matrix that gives every vertex's move from the unknowns, of which a junction has two for all
    its roads. Those are then returned, each held back by its `inertia`.
    """
    count = len(line)
    bend = bends(line, across) - rest
    taps = (
        dots(across[:-2], across[1:-1]),
        -2.0,
        dots(across[2:], across[1:-1]),
    )
    force: Array = pulls * targets
    bands = np.zeros((3, count))
    bands[0] = pulls
    for first, tap in enumerate(taps):
        vertices = slice(first, count - 2 + first)
        weighted = stiffness * tap
        force[vertices] -= weighted * bend
        for gap, other in enumerate(taps[first:]):
            bands[gap, vertices] += weighted * other
    if ties is None:
        return solveh_banded(bands, force, lower=True, check_finite=False)
    gaps = range(-2, 3)
    system = ties.T @ diags([bands[abs(gap), : count - abs(gap)] for gap in gaps], gaps) @ ties
    return splu((system + diags(inertia)).tocsc()).solve(ties.T @ force)

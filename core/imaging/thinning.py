"""Thinning regions to lines one pixel wide (Guo and Hall 1989)."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..polyline import Array

# Anticlockwise from the east, as (row, column).
RING = ((0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1))


def thin(mask: Array, rounds: int) -> Array:
    """Peel a mask, by at most `rounds` pixels from each side, without breaking it.

    A pixel's fate depends on nothing farther than twice that, so tiles agree where they overlap.
    """
    padded = np.pad(mask, 1).astype(np.uint8)
    flat = padded.reshape(-1)
    steps = np.array(RING) @ (padded.shape[1], 1)
    live = np.flatnonzero(flat)
    for _ in range(rounds):
        count = len(live)
        for removable in _tables():
            ring = np.zeros(len(live), np.uint8)
            for bit, step in enumerate(steps):
                ring |= flat.take(live + step) << bit
            goes = removable[ring]
            flat[live[goes]] = 0
            live = live[~goes]
        if len(live) == count:
            break
    return padded[1:-1, 1:-1].astype(bool)


@cache
def _tables() -> tuple[Array, Array]:
    """For each ring of neighbours, whether its centre may go in the first and the second pass."""
    ring = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(bool)
    sides, corners = ring[:, ::2], ring[:, 1::2]
    next_sides = np.roll(sides, -1, axis=1)
    crossings = (~sides & (corners | next_sides)).sum(axis=1)
    bulk = np.minimum((sides | corners).sum(axis=1), (corners | next_sides).sum(axis=1))
    simple = (crossings == 1) & (bulk >= 2) & (bulk <= 3)
    return (
        simple & ~((ring[:, 1] | ring[:, 2] | ~ring[:, 7]) & ring[:, 0]),
        simple & ~((ring[:, 5] | ring[:, 6] | ~ring[:, 3]) & ring[:, 4]),
    )

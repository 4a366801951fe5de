"""Putting each junction where its roads point, not where turning traffic cuts the corner."""

from __future__ import annotations

import numpy as np

from ..network.lines import LineSet
from ..polyline import Array, chainage, norms, perpendicular, unit

CLEAR_M = 20.0  # From here on a road is clear of turning traffic,
SIGHT_M = 50.0  # and its direction is taken up to here.
INERTIA = 0.05  # Holds a junction whose roads all run one way.
MAX_MOVE_M = 20.0


def square_junctions(lines: LineSet) -> LineSet:
    """Move each shared end to the point nearest its roads' tangents, and run them straight in."""
    ends = lines.ends
    places, node = end_nodes(lines)
    inward = np.array([1, -1])
    clear = np.minimum(CLEAR_M, lines.lengths / 3)[:, None] * inward
    sight = np.minimum(SIGHT_M, lines.lengths * 2 / 3)[:, None] * inward
    near, far = lines.at((ends + clear).ravel()), lines.at((ends + sight).ravel())
    across = perpendicular(unit(far - near))
    weight = np.repeat(np.minimum(lines.lengths / (CLEAR_M + SIGHT_M), 1) ** 2, 2)
    moves = _moves_to_tangents(places, node.ravel(), near, across, weight)
    moves *= np.minimum(1, MAX_MOVE_M / (norms(moves) + 1e-9))[:, None]
    tips = (places + moves)[node]
    middles = lines.stretches(*(ends + clear).T)
    return LineSet.of([np.vstack([tip[0], middle, tip[1]]) for tip, middle in zip(tips, middles)])


def end_nodes(lines: LineSet) -> tuple[Array, Array]:
    """The distinct end points, and the (lines, 2) numbers of each line's two among them."""
    tips = lines.xy[lines.tips.ravel()]
    places, node = np.unique(tips, axis=0, return_inverse=True)
    return places, node.reshape(-1, 2)


def rejoined(lines: list[Array], tips: Array) -> list[Array]:
    """Bring together again, where they point, the ends that shared a place among `tips`.

    The lines were traced one by one, and `tips` is (lines, 2, 2).
    """
    node = np.unique(tips.reshape(-1, 2), axis=0, return_inverse=True)[1].ravel()
    traced = LineSet.of(lines)
    ends = traced.ends.ravel()
    near, counts = traced.at(ends), np.bincount(node)
    places = np.column_stack([np.bincount(node, axis) for axis in near.T]) / counts[:, None]
    met = (
        places
        + _moves_to_tangents(places, node, near, perpendicular(traced.headings(ends, CLEAR_M)), 1.0)
    )[node]
    result = []
    for line, pair, shared in zip(lines, met.reshape(-1, 2, 2), counts[node].reshape(-1, 2) > 1):
        for place, is_shared in zip(pair, shared):
            if is_shared:  # The vertices that the move would overrun are dropped.
                clear = np.flatnonzero(chainage(line)[:-1] > norms(place - line[0]))
                line = np.vstack([place, line[clear[0] if len(clear) else -1 :]])
            line = line[::-1]
        result.append(line)
    return result


def _moves_to_tangents(
    places: Array, node: Array, near: Array, across: Array, weight: Array | float
) -> Array:
    """How to move each place to be nearest the lines through `near` that end at it."""
    projections = np.reshape(weight, (-1, 1, 1)) * across[:, :, None] * across[:, None, :]
    system = np.tile(INERTIA * np.eye(2), (len(places), 1, 1))
    pull = np.zeros((len(places), 2, 1))
    np.add.at(system, node, projections)
    np.add.at(pull, node, projections @ (near - places[node])[..., None])
    return np.linalg.solve(system, pull)[..., 0]

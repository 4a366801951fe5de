"""Runs of a mesh that carry straight on through junctions, as a driver would."""

from __future__ import annotations

import numpy as np

from ..polyline import dots, unit
from .graph import Chains, Graph
from .lines import first_and_last, group_starts
from .mesh import Mesh

STRAIGHT_ON = -np.cos(np.radians(35))  # Between the directions in which two roads leave a node.
AIM = 4  # Points.


def strokes(mesh: Mesh) -> Chains:
    """Chains of the mesh's points. A junction is in each that passes or ends there."""
    slots = first_and_last(mesh.chains.bounds)
    points = mesh.chains.nodes
    inward = slots + np.minimum(np.diff(slots) // 2, AIM) * (1, -1)
    ways = unit(mesh.places[points[inward]] - mesh.places[points[slots]]).reshape(-1, 2)
    node = mesh.network.ends.ravel()
    order = np.argsort(node, kind="stable")
    most = np.diff([*group_starts(node[order]), len(node)]).max()
    pairs = np.vstack([np.column_stack([order[:-gap], order[gap:]]) for gap in range(1, most + 1)])
    pairs = pairs[node[pairs[:, 0]] == node[pairs[:, 1]]]
    cosines = dots(ways[pairs[:, 0]], ways[pairs[:, 1]])
    # Every edge gets copies of its nodes, and two that carry on from each other share one.
    copy, taken = np.arange(len(node)), set[int]()
    for one, other in pairs[
        np.argsort(cosines, kind="stable")[: (cosines < STRAIGHT_ON).sum()]
    ].tolist():
        if taken.isdisjoint((one, other)):
            taken.update((one, other))
            copy[other] = one
    names = points.copy()
    names[slots.ravel()] = len(mesh.places) + copy
    meaning = np.append(np.arange(len(mesh.places)), node)
    chains = Graph(mesh.places[meaning], names[mesh.link_slots[:, None] + (0, 1)]).chains()
    return Chains(meaning[chains.nodes], chains.bounds)

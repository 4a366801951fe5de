"""Choosing one label for each point of a mesh, so that neighbours agree.

Along an edge this is dynamic programming, and exact. Each edge then stands as one table of costs
between its two nodes, and belief propagation settles the nodes.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..polyline import Array
from ..progress import Progress
from .mesh import Mesh

FORBIDDEN = np.float32(1e6)
SWEEPS = 24
POLISHES = 8


def cheapest_labels(mesh: Mesh, own: Array, mutual: Array, progress: Progress) -> Array:
    """Minimise the sum of (points, labels) `own` and (links, labels, labels) `mutual` costs."""
    counts = np.diff(mesh.chains.bounds) - 1
    first = np.cumsum(counts) - counts
    tables = mutual[first]
    for live, link in _steps(counts, first, progress.part(0, 0.6)):
        reached = tables[live] + own[mesh.links[link, 0]][:, None, :]
        step = mutual[link]
        best = reached[:, :, 0, None] + step[:, None, 0, :]
        for label in range(1, own.shape[1]):
            np.minimum(best, reached[:, :, label, None] + step[:, None, label, :], out=best)
        tables[live] = best
    ends, labels = mesh.network.ends, np.zeros(len(own), int)
    nodes = mesh.network.node_count
    labels[:nodes] = _settle_nodes(own[:nodes], ends, tables, progress.part(0.6, 0.8))
    costs = mutual[first, labels[ends[:, 0]]]
    came_from = np.zeros(mutual.shape[:2], np.uint8)
    for live, link in _steps(counts, first, progress.part(0.8, 1)):
        ways = (costs[live] + own[mesh.links[link, 0]])[:, :, None] + mutual[link]
        costs[live] = ways.min(axis=1)
        came_from[link] = ways.argmin(axis=1)
    for rank in range(counts.max() - 1, 0, -1):
        link = first[counts > rank] + rank
        labels[mesh.links[link, 0]] = came_from[link, labels[mesh.links[link, 1]]]
    return labels


def _steps(counts: Array, first: Array, progress: Progress) -> Iterator[tuple[Array, Array]]:
    """For the second link of every edge, then the third and so on: the edges, and those links."""
    live, done = np.arange(len(counts)), len(counts)
    for rank in range(1, counts.max()):
        progress.advance(done / counts.sum())
        live = live[counts[live] > rank]
        done += len(live)
        yield live, first[live] + rank


def _settle_nodes(own: Array, ends: Array, tables: Array, progress: Progress) -> Array:
    own, is_loop = own.copy(), ends[:, 0] == ends[:, 1]
    np.add.at(own, ends[is_loop, 0], tables[is_loop].diagonal(axis1=1, axis2=2))
    sender, receiver = np.vstack([ends[~is_loop], ends[~is_loop, ::-1]]).T
    tables = np.concatenate([tables[~is_loop], tables[~is_loop].swapaxes(1, 2)])

    def beliefs(heard: Array) -> Array:
        return own + np.column_stack([np.bincount(receiver, each, len(own)) for each in heard.T])

    messages = np.zeros(tables.shape[:2], np.float32)
    for sweep in range(SWEEPS):
        progress.advance(sweep / SWEEPS)
        others = beliefs(messages)[sender] - np.roll(messages, len(messages) // 2, axis=0)
        fresh = (others.astype(np.float32)[:, :, None] + tables).min(axis=1)
        messages += 0.6 * (fresh - fresh.min(axis=1, keepdims=True) - messages)
    labels = beliefs(messages).argmin(axis=1)
    # Two equally good answers can leave neighbours each in a different one.
    for _ in range(POLISHES):
        costs = beliefs(tables[np.arange(len(tables)), labels[sender]])
        gain = costs[np.arange(len(own)), labels] - costs.min(axis=1)
        rank = np.argsort(np.argsort(gain, kind="stable"))
        moves = gain > 1e-3
        moves[receiver[rank[sender] > rank[receiver]]] = False
        labels[moves] = costs.argmin(axis=1)[moves]
    return labels

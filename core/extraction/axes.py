"""Axis pixels, found block by block and linked into one graph with no seam."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..imaging.window import Grid
from ..network.graph import Graph
from ..network.topology import label_components
from ..polyline import Array

ROW = 2**31


@dataclass(frozen=True)
class AxisPixels:
    """Pixels of a thin mask, as keys; the axis's (N, 2) place in each, and its strength there."""

    keys: Array
    places: Array
    strength: Array

    @classmethod
    def of(
        cls, mask: Array, strength: Array, offset: Array | None, wide: Grid, block: Grid
    ) -> AxisPixels:
        """The pixels of `block` in planes that lie on `wide`. `offset` is (2, rows, cols)."""
        inner = wide.slices(block)
        rows, cols = np.nonzero(mask[inner])
        pixels = np.column_stack([cols, rows]).astype(float)
        if offset is not None:
            pixels += offset[(..., *inner)][:, rows, cols].T.clip(-1, 1)
        keys = (rows + block.row).astype(np.int64) * ROW + cols + block.col
        return cls(keys, block.to_metres(pixels), strength[inner][rows, cols])

    @classmethod
    def joined(cls, parts: Sequence[AxisPixels]) -> AxisPixels:
        """Those of several blocks, in one order however the image was divided."""
        keys = np.concatenate([part.keys for part in parts])
        order = np.argsort(keys)
        return cls(
            keys[order],
            np.concatenate([part.places for part in parts])[order],
            np.concatenate([part.strength for part in parts])[order],
        )

    def graph(self) -> Graph:
        """Link neighbours, but not diagonally where there is a way round by the sides."""

        def find(step: int) -> Array:
            found = np.searchsorted(self.keys, self.keys + step).clip(max=len(self.keys) - 1)
            return np.where(self.keys[found] == self.keys + step, found, -1)

        right, left, below = find(1), find(-1), find(ROW)
        diagonals = (
            np.where((side < 0) & (below < 0), find(ROW + step), -1)
            for side, step in ((right, 1), (left, -1))
        )
        links = np.column_stack(
            [np.tile(np.arange(len(self.keys)), 4), np.concatenate([right, below, *diagonals])]
        )
        return Graph(self.places, links[links[:, 1] >= 0])

    def pruned(self, spur_m: float, faintest: float, least_gain_px: float) -> Graph:
        """The graph without spurs, or parts whose strength above `faintest` sums to too little."""
        graph = self.graph().without_spurs(spur_m)
        part = label_components(graph.links, len(graph.places))[graph.links[:, 0]]
        gain = np.bincount(part, self.strength[graph.links[:, 0]] - faintest)
        return Graph(graph.places, graph.links[gain[part] > least_gain_px])

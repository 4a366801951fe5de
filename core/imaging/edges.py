"""Canny's (1986) edges."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import binary_dilation, gaussian_filter, label

from ..polyline import Array
from .filters import gradient, magnitude

EIGHT = np.ones((3, 3), bool)
WEAK = 0.5  # Of the threshold: an edge this faint is kept where it leads to a strong one.
FOLLOWING_PX = 12  # How far that is followed, so that blocks agree where they overlap.


@dataclass(frozen=True)
class Edges:
    """The `slope` of a smoothed image, and its (2, rows, cols) unit direction `uphill`."""

    slope: Array
    uphill: Array

    @classmethod
    def of(cls, image: Array, sigma_px: float) -> Edges:
        """Values within a pixel of the border are meaningless."""
        change = np.array(gradient(gaussian_filter(image, sigma_px), 1))
        slope = magnitude(*change)
        return cls(slope, change / (slope + np.float32(1e-12)))

    def mask(self, threshold: float, shortest_px: int) -> Array:
        """Edges one pixel wide, by hysteresis, less the scraps."""
        flat, cols = self.slope.ravel(), self.slope.shape[1]
        pixels = np.flatnonzero(flat > WEAK * threshold)
        x, y = self.uphill.reshape(2, -1)[:, pixels]
        step = np.rint(1.31 * y).astype(int) * cols + np.rint(1.31 * x).astype(int)
        ahead, behind = (flat.take(pixels + way * step, mode="clip") for way in (1, -1))
        peaks = np.zeros(self.slope.shape, bool)
        peaks.ravel()[pixels[(flat[pixels] > ahead) & (flat[pixels] >= behind)]] = True
        edges = binary_dilation(peaks & (self.slope > threshold), EIGHT, FOLLOWING_PX, peaks)
        return without_specks(edges, shortest_px)


def without_specks(mask: Array, least_px: int) -> Array:
    """Drop the groups of fewer pixels than this."""
    groups = label(mask, EIGHT)[0]
    return mask & (np.bincount(groups.ravel()) >= least_px)[groups]

"""What an agency would hold on the sample's roads: an old map, GPS logs, terrain, a survey."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..polyline import Array, normals, resample
from .scene import COLS, PIXEL_M, ROADS, ROWS, Road, to_world

NEWER_THAN_THE_MAP = "Mill road"
GENERALISED_M = 6.0
DRIVES = 6
FIX_SPACING_M = 14.0
TERRAIN_PIXEL_M = 15.0


def surveyed() -> dict[Road, Array]:
    """Each road's true axis."""
    return {road: to_world(road.vertices_px(0.1)) for road in ROADS}


def old_map() -> dict[Road, Array]:
    """The roads as an old sheet has them: generalised, some 25 m out, and one missing."""
    lines = {road: road.vertices_px(GENERALISED_M / PIXEL_M) for road in ROADS}
    return {
        road: to_world(line + (12, -9) + 9 * np.sin(line[:, ::-1] / 260))
        for road, line in lines.items()
        if road.name != NEWER_THAN_THE_MAP
    }


def drives() -> list[Array]:
    """Passes each way along every road, with a receiver's drifting error."""
    rng, tracks = np.random.default_rng(3), []
    for axis in surveyed().values():
        for drive in range(DRIVES):
            fixes = resample(axis[:: (-1) ** drive], FIX_SPACING_M)
            drift = gaussian_filter1d(rng.normal(0, 9, fixes.shape), 3, axis=0, mode="wrap")
            tracks.append(fixes - 1.5 * normals(fixes) + drift)
    return tracks


def terrain() -> Array:
    """Rolling heights on pixels of `TERRAIN_PIXEL_M`, reaching ten of them beyond the scene."""
    shape = np.array([ROWS, COLS]) * PIXEL_M // TERRAIN_PIXEL_M + 20
    y, x = np.mgrid[: shape[0], : shape[1]] * TERRAIN_PIXEL_M
    return 620 + 0.02 * y + 22 * np.sin(x / 310) * np.cos(y / 240) + 6 * np.sin((x + y) / 95)

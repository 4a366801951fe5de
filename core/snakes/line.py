"""A snake that settles on the crest of a road probability image."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..imaging.window import bilinear
from ..polyline import Array, Polyline, cross_sections, normals
from .solver import relax

OFFSETS_PX = np.arange(-4, 4.01, 0.8)
GAMMA = 1.5
BASE = 0.1
OVERSHOOT = 1.3
STIFF = 0.7
K0 = 0.01
S2 = 3000
K2 = 0.003
EXPO = 0.5
ALONG = 1
FLOOR = 0


@dataclass(frozen=True)
class Snake:
    probability: Array
    stiffness: float

    def rounded(self, line: Polyline, amount: float) -> Polyline:
        pulls = np.ones(len(line))
        pulls[[0, -1]] = 1e6
        for _ in range(2):
            across = normals(line)
            moves = relax(
                line, across, 0 * pulls, pulls, np.full(len(line) - 2, amount * self.stiffness)
            )
            line = line + moves[:, None] * across
        return line

    def step(
        self, line, capture_px, ends, end_pulls, *, drift=None, straighten=True, trust=1.0
    ) -> Polyline:
        across = normals(line)
        centres = line if drift is None else line - drift[:, None] * across
        seen = bilinear(self.probability, cross_sections(centres, across, OFFSETS_PX))
        window = np.exp(-0.5 * (OFFSETS_PX / capture_px) ** 2)
        window /= window.sum()
        if ALONG > 1:
            seen = uniform_filter1d(seen, ALONG, axis=0)
        seen = np.maximum(seen - FLOOR * seen.min(axis=1, keepdims=True), 0) ** GAMMA
        mass = seen @ window + 1e-9
        targets = OVERSHOOT * (seen @ (window * OFFSETS_PX)) / mass
        pulls = trust * mass / (mass + BASE) + 1e-3
        tips = [0, -1]
        asides = ((ends - line[tips]) * across[tips]).sum(axis=1)
        targets[tips] = (targets[tips] * pulls[tips] + asides * end_pulls) / (
            pulls[tips] + end_pulls
        )
        pulls[tips] += end_pulls
        bend = ((line[:-2] - 2 * line[1:-1] + line[2:]) * across[1:-1]).sum(axis=1)
        stiffness = STIFF / K0 / (1 + (bend / K0) ** 2) ** EXPO
        if straighten:
            stiffness += S2 / (1 + (bend / K2) ** 2)
        return (
            line + relax(line, across, targets, pulls, self.stiffness * stiffness)[:, None] * across
        )

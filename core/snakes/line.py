"""A snake that settles on the crest of a road probability image. Everything is in pixels."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..imaging.window import bilinear
from ..polyline import Array, Polyline, cross_sections, normals
from .solver import FIXED, bends, relax

OFFSETS_PX = np.arange(-3.2, 3.21, 0.8)
HALF_PULL_AT = 0.2  # The probability at which the image pulls with half its strength.
OVERSHOOT = 1.3  # A windowed mean falls short of the crest; this saves iterations.
# Stiffness falls as a bend grows past these sizes, so that noise is ironed out but a real curve
# is not pulled towards its chord. Each pair is (stiffness when straight, bend in pixels).
SUPPLE = (120.0, 0.01)
RULER = (4000.0, 0.003)


@dataclass(frozen=True)
class Snake:
    """`ends` are the operator's two clicks. More `stiffness` gives straighter lines."""

    probability: Array
    ends: Array
    stiffness: float

    def rounded(self, line: Polyline, amount: float) -> Polyline:
        """Smooth a line with no regard to the image, keeping its ends."""
        pulls, across = np.ones(len(line)), normals(line)
        pulls[[0, -1]] = FIXED
        stiffness = np.full(len(line) - 2, amount * self.stiffness)
        return line + relax(line, across, 0 * pulls, pulls, stiffness)[:, None] * across

    def captured(self, line: Polyline, reach_px: float, end_pull: float) -> Polyline:
        """One step towards the crest within about `reach_px`."""
        across = normals(line)
        targets, pulls = self._crest(line, across, reach_px)
        return self._step(line, across, targets, pulls, np.full(2, end_pull), 0.0)

    def settled(
        self, line: Polyline, reach_px: float, end_pulls: Array, drift: Array, trust: Array
    ) -> Polyline:
        """One step towards a place `drift` aside from the crest, ruling straight what nearly is.

        `trust` multiplies the image's pull on each vertex.
        """
        across = normals(line)
        targets, pulls = self._crest(line - drift[:, None] * across, across, reach_px)
        ruler = RULER[0] / (1 + (bends(line, across) / RULER[1]) ** 2)
        return self._step(line, across, targets, trust * pulls, end_pulls, ruler)

    def _crest(self, line: Polyline, across: Array, reach_px: float) -> tuple[Array, Array]:
        """How far aside the crest is from each vertex, and how hard it pulls."""
        seen = bilinear(self.probability, cross_sections(line, across, OFFSETS_PX))
        window = np.exp(-0.5 * (OFFSETS_PX / reach_px) ** 2)
        sums = seen @ np.column_stack([window, window * OFFSETS_PX]) / window.sum()
        mass, moment = uniform_filter1d(sums, 3, axis=0).T
        mass = np.maximum(mass, 1e-6)
        return OVERSHOOT * moment / mass, mass / (mass + HALF_PULL_AT) + 1e-3

    def _step(
        self,
        line: Polyline,
        across: Array,
        targets: Array,
        pulls: Array,
        end_pulls: Array,
        extra_stiffness: Array | float,
    ) -> Polyline:
        for tip, end, pull in zip((0, -1), self.ends, end_pulls):
            aside = (end - line[tip]) @ across[tip]
            targets[tip] = (targets[tip] * pulls[tip] + aside * pull) / (pulls[tip] + pull)
            pulls[tip] += pull
        supple = SUPPLE[0] / np.sqrt(1 + (bends(line, across) / SUPPLE[1]) ** 2)
        moves = relax(line, across, targets, pulls, self.stiffness * (supple + extra_stiffness))
        return line + moves[:, None] * across

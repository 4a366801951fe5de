"""A snake that settles on the crest of a road probability image. Everything is in pixels."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..imaging.window import bilinear
from ..polyline import Array, Polyline, cross_sections, normals
from .forces import OFFSETS_PX, crest, ruling, suppleness
from .solver import FIXED, bends, relax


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
        ruler = ruling(bends(line, across))
        return self._step(line, across, targets, trust * pulls, end_pulls, ruler)

    def _crest(self, line: Polyline, across: Array, reach_px: float) -> tuple[Array, Array]:
        """How far aside the crest is from each vertex, and how hard it pulls."""
        return crest(bilinear(self.probability, cross_sections(line, across, OFFSETS_PX)), reach_px)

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
        supple = suppleness(bends(line, across))
        moves = relax(line, across, targets, pulls, self.stiffness * (supple + extra_stiffness))
        return line + moves[:, None] * across

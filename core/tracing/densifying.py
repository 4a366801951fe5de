"""Oliveira's snakes (2003, chapter 3): optimise, insert a vertex in every segment, and repeat.

Everything is in pixels.
"""

from __future__ import annotations

import numpy as np

from ..polyline import Array, Polyline, normals, norms, perpendicular
from ..snakes.solver import FIXED, relax
from .bright_road import BrightRoad

ITERATIONS = 4
RIGIDITY = 2.5  # At a spacing of one road width. It falls with the cube of the spacing.
LEAST_SPACING_PX = 4.0
REACH = 0.3  # Of the spacing: how far aside a vertex feels the image.
ALONG = np.linspace(-0.5, 0.5, 5)  # Of the road's width: the energy is a mean along the snake.


def snake_on_line(seeds: Polyline, image: BrightRoad, fixed: tuple[bool, bool]) -> Polyline:
    """Maximise the square of the tones (equation 3.2.2), until vertices are a width apart."""
    line, width = seeds, image.width_px
    while True:
        lengths = norms(np.diff(line, axis=0))
        if len(line) > 2:
            reach = max(REACH * lengths.max(), width)
            offsets = np.arange(-np.ceil(reach), np.ceil(reach) + 0.1, 0.5)
            for _ in range(ITERATIONS):
                tones = _sections(line, offsets, image).clip(0, 1) ** 2
                # The thesis's snakes run on a smoothed image, which gives a wide road one crest.
                blur = np.exp(-0.5 * (np.subtract.outer(offsets, offsets) / (width / 3)) ** 2)
                line = _step(line, offsets, tones @ (blur / blur.sum(axis=0).max()), image, fixed)
        long = np.flatnonzero(lengths > max(width, LEAST_SPACING_PX))
        if not len(long):
            return line
        line = np.insert(line, long + 1, (line[long] + line[long + 1]) / 2, axis=0)


def snakes_on_edges(
    seeds: Polyline, image: BrightRoad, fixed: tuple[bool, bool]
) -> tuple[Polyline, Array]:
    """A snake on each edge (equation 3.2.3); gives the axis between them, and their distance."""
    axis, edges = snake_on_line(seeds, image, fixed), []
    if len(axis) < 3:
        return axis, np.full(len(axis), image.width_px)
    offsets = np.linspace(-1, 1, 13) * max(image.width_px / 3, 1)
    for side in (1, -1):
        edge = axis + side * normals(axis) * image.width_px / 2
        for _ in range(ITERATIONS):
            fall = _sections(edge, offsets - side / 2, image) - _sections(
                edge, offsets + side / 2, image
            )
            edge = _step(edge, offsets, (2 * fall.clip(0)) ** 2, image, (False, False))
        edges.append(edge)
    middle = (edges[0] + edges[1]) / 2
    held = np.array([0, -1])[list(fixed)]
    middle[held] = axis[held]
    return middle, norms(edges[0] - edges[1])


def _sections(line: Polyline, offsets: Array, image: BrightRoad) -> Array:
    across = normals(line)
    along = perpendicular(across)[:, None] * (
        ALONG[:, None] * max(image.width_px, LEAST_SPACING_PX)
    )
    centres = line[:, None] + along
    return image.at(centres[:, :, None] + across[:, None, None] * offsets[:, None]).mean(axis=1)


def _step(
    line: Polyline, offsets: Array, energy: Array, image: BrightRoad, fixed: tuple[bool, bool]
) -> Polyline:
    """Draw each vertex to the peak of its row of energies, the nearer of two alike."""
    nearness = 1 - 0.4 * (offsets / offsets.max()) ** 2
    best = (energy * nearness).argmax(axis=1)
    peak = energy[np.arange(len(line)), best]
    weight = np.maximum(energy - peak[:, None] / 2, 0) * (
        np.abs(offsets - offsets[best, None]) <= image.width_px / 2 + 0.5
    )
    targets, pulls = weight @ offsets / (weight.sum(axis=1) + 1e-9), peak.clip(0, 1) ** 2 + 1e-3
    held = np.array([0, -1])[list(fixed)]
    targets[held], pulls[held] = 0, FIXED
    lengths, across = norms(np.diff(line, axis=0)), normals(line)
    spacing = ((lengths[1:] + lengths[:-1]) / 2).clip(1) / max(image.width_px, LEAST_SPACING_PX)
    return line + relax(line, across, targets, pulls, RIGIDITY / spacing**3)[:, None] * across

"""Filters along straight runs in many directions, which bring out what goes on like a road.

As in `filters`, each image is treated as one long row: values near the border are meaningless.
"""

from __future__ import annotations

import numpy as np

from ..polyline import Array
from .filters import neighbours, smooth

DIRECTIONS = 16
ANGLES = np.arange(DIRECTIONS) * np.pi / DIRECTIONS
NOISE = 0.03  # In log brightness.
COLOUR_GAIN = 2.0  # Band ratios vary less than brightness does.
VERGES_PX = (2, 3.5, 5.5, 8)
RIBBON_DOUBLINGS = 4
THREAD_DOUBLINGS = 3
THREAD_SIDE_PX = 2
THREAD_SPILL = 1.3  # Widens a thread, so that a run along it may stray by a pixel.
RIBBON_REACH_PX = 25


def _shift(image: Array, angle: float, distance_px: float) -> int:
    """How many places apart in memory two pixels are that lie this far apart."""
    rows, cols = (round(distance_px * part) for part in (np.sin(angle), np.cos(angle)))
    return abs(rows * image.shape[-1] + cols)


def run_means(image: Array, angle: float, doublings: int) -> Array:
    """The mean within 2 ** `doublings` - 1 pixels along a direction, weighted to the middle."""
    for level in range(doublings):
        total = neighbours(image, _shift(image, angle, 2**level), np.add)
        total += image
        image = total
    image *= np.float32(3.0**-doublings)
    return image


def best_run_means(image: Array, doublings: int) -> Array:
    """The highest of `run_means` in any direction."""
    best = run_means(image, 0, doublings)
    for angle in ANGLES[1:]:
        np.maximum(best, run_means(image, angle, doublings), out=best)
    return best


def ribbons(channels: Array) -> Array:
    """How far each pixel is the middle of a band that is even along it and unlike both verges.

    A verge may differ in tone, in colour, or by being rough, as a row of houses is.
    """
    planes = [channels[0], *(COLOUR_GAIN * channels[1:])]
    squares = np.square(planes).sum(axis=0)
    best = np.zeros(squares.size, np.float32)
    for angle in ANGLES:
        means = [run_means(plane, angle, RIBBON_DOUBLINGS).ravel() for plane in planes]
        spread = run_means(squares, angle, RIBBON_DOUBLINGS).ravel()
        for mean in means:
            spread -= mean * mean
        unlike = np.zeros_like(best)
        for verge_px in VERGES_PX:
            gap = _shift(squares, angle + np.pi / 2, verge_px)
            step = np.zeros(len(best) - gap, np.float32)
            for mean in means:
                change = mean[gap:] - mean[:-gap]
                change *= change
                step += change
            lesser = np.minimum(step[gap:] + spread[2 * gap :], step[:-gap] + spread[: -2 * gap])
            np.maximum(unlike[gap:-gap], lesser, out=unlike[gap:-gap])
        unlike -= spread
        unlike /= np.abs(spread) + np.float32(NOISE**2)
        np.maximum(best, unlike, out=best)
    return np.sqrt(best).reshape(squares.shape)


def threads(channels: Array) -> Array:
    """As `ribbons`, for roads a pixel or two wide, which have no even inside.

    It is the contrast of a thin line with both its sides, over that of the lines round about.
    """
    planes = [channels[0], *(COLOUR_GAIN * channels[1:])]
    best = np.zeros(planes[0].size, np.float32)
    for angle in ANGLES:
        gap = _shift(planes[0], angle + np.pi / 2, THREAD_SIDE_PX)
        both = np.zeros(len(best) - 2 * gap, np.float32)
        for plane in planes:
            mean = run_means(plane, angle, THREAD_DOUBLINGS).ravel()
            change = mean[:-gap] - mean[gap:]
            both -= change[gap:] * change[:-gap]
        np.maximum(best[gap:-gap], both, out=best[gap:-gap])
    contrast = np.sqrt(best).reshape(planes[0].shape)
    contrast /= smooth(contrast, 1, 2, 4, 7) + np.float32(NOISE / 6)
    return np.maximum(contrast, THREAD_SPILL * smooth(contrast, 1))

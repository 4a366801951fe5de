"""Steger's (1998) detector: where the profile across a line peaks, to a fraction of a pixel."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import correlate1d
from scipy.special import ndtr

from ..polyline import Array
from .filters import magnitude

WITHIN_PX = 0.6  # A little over half, since the Taylor step overshoots from either side of a line.
BAR_RESPONSE = 0.484  # The scaled curvature of a bar of unit contrast, at its best scale.


@dataclass(frozen=True)
class LinePoints:
    """What each pixel shows of a line.

    `contrast` is negative for a dark one, and `offset`, as (2, rows, cols), leads to its middle,
    which may be in the pixel or not.
    """

    contrast: Array
    offset: Array
    is_on_line: Array


def find_line_points(image: Array, sigma_px: float) -> LinePoints:
    """Look for lines about twice `sigma_px` wide, or narrower."""
    kernels = _kernels(sigma_px)
    rows = [correlate1d(image, kernel, axis=1, mode="nearest") for kernel in kernels]
    x, y, xx, xy, yy = (
        correlate1d(rows[along_x], kernels[along_y], axis=0, mode="nearest")
        for along_x, along_y in ((1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
    )
    mean, half = (xx + yy) / 2, (xx - yy) / 2
    curvature = mean + np.copysign(magnitude(half, xy), mean)
    # Either row of the Hessian gives the normal; the longer is the more precise.
    is_first = np.abs(curvature - xx) > np.abs(curvature - yy)
    normal = np.where(is_first, [xy, curvature - xx], [curvature - yy, xy])
    normal /= magnitude(*normal) + np.float32(1e-20)
    offset = -normal * (normal[0] * x + normal[1] * y) / np.where(curvature == 0, np.inf, curvature)
    return LinePoints(
        -curvature * (sigma_px**2 / BAR_RESPONSE), offset, np.abs(offset).max(axis=0) <= WITHIN_PX
    )


def _kernels(sigma_px: float) -> list[Array]:
    """The Gaussian and its two derivatives, each integrated over whole pixels."""
    reach = int(np.ceil(3.5 * sigma_px + 0.5))
    edges = (np.arange(-reach, reach + 2) - 0.5) / sigma_px
    bell = np.exp(-(edges**2) / 2) / np.sqrt(2 * np.pi)
    blur, slope, bend = (
        np.diff(each) for each in (ndtr(edges), -bell / sigma_px, -edges * bell / sigma_px**2)
    )
    return [blur / blur.sum(), slope, bend - bend.sum() * blur / blur.sum()]

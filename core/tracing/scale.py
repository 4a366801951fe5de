"""Choosing the working resolution, at which a road is a few pixels wide.

A level is the number of image pixels along one side of a working pixel.
"""

from __future__ import annotations

import numpy as np

from ..imaging.cross_section import typical_width_m

LEVELS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
WORKING_WIDTH_PX = 5.2
KEPT_WIDTHS_PX = (2.8, 7.5)  # A change of level recomputes every feature, so it must be worth it.


def typical_level(pixel_m: float) -> int:
    """The level to work at until a road proves much wider or narrower than usual."""
    return choose_level(typical_width_m(pixel_m), pixel_m)


def updated_width_m(width_m: float, measured_m: float, certainty: float) -> float:
    """Move an estimate towards a measurement, all the way if that is fairly certain."""
    return float(width_m * (measured_m / width_m) ** min(1.0, 1.5 * certainty))


def choose_level(width_m: float, pixel_m: float, current: int | None = None) -> int:
    """The level for a road of this width, keeping the `current` one while it serves."""
    width_px = width_m / pixel_m
    if current is not None and KEPT_WIDTHS_PX[0] <= width_px / current <= KEPT_WIDTHS_PX[1]:
        return current
    return min(LEVELS, key=lambda level: abs(np.log(width_px / level / WORKING_WIDTH_PX)))


def probe_levels(width_m: float, pixel_m: float, *, is_given: bool) -> list[int]:
    """The levels at which to look for a road: only its own if the width is given."""
    level = choose_level(width_m, pixel_m)
    if is_given:
        return [level]
    return [each for each in (1, 2, 4, 8, 16, 32) if each <= max(8, 2 * level)]

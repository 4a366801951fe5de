"""What one click teaches: where the road is, how wide it is and what it looks like."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..imaging.appearance import Lesson, RoadAppearance
from ..imaging.cross_section import find_road, typical_width_m
from ..imaging.tiles import FeatureTiles
from ..polyline import Point
from .scale import (
    WORKING_WIDTH_PX,
    choose_level,
    probe_levels,
    typical_level,
    updated_width_m,
)
from .search import Departure
from .segment import Basis

SEED_PX = 8  # A road's first click teaches this far to either side, in working pixels.
SURE = 0.5  # A less certain first width does not move the working scale from the usual one.
STRAIGHT_TRUST = 0.7  # Straight segments often cross cloud or trees.


@dataclass(frozen=True)
class Understanding:
    """The centred click, and all that is known once it has been learned from."""

    start: Point
    appearance: RoadAppearance
    width_m: float
    level: int


def study_click(departure: Departure, tiles: FeatureTiles) -> Understanding:
    """Learn from the segment that led to a click or, at a road's start, from the road under it."""
    known, arrival, given_m = departure.knowledge, departure.arrival, departure.settings.width_m
    source, start = tiles.source, departure.point
    width_m = given_m or known.width_m or typical_width_m(source.pixel_m)
    spot = None
    if arrival is not None and arrival.width_m is not None:
        measured_m, certainty = arrival.width_m, arrival.certainty
    else:
        levels = probe_levels(width_m, source.pixel_m, is_given=given_m is not None)
        spot = find_road(source, tiles.radiometry, start, width_m, levels)
        measured_m, certainty = spot.width_m, spot.certainty
    if given_m is None and not departure.studied:
        width_m = updated_width_m(width_m, measured_m, certainty)
    if arrival is not None and (spot is None or arrival.basis is Basis.MANUAL):
        axis, trust = arrival.points, 1.0 if spot is None else STRAIGHT_TRUST
    elif spot is not None:
        # A straight segment that was not the operator's choice may well miss the road.
        centre = start + min(1.0, 2 * certainty) * (spot.centre - start)
        seed_m = SEED_PX * max(source.pixel_m, width_m / WORKING_WIDTH_PX)
        axis = centre + np.outer([-seed_m, seed_m], spot.direction)
        trust = 1.0
        if arrival is None and not departure.pinned:
            start = centre
    usual = typical_level(source.pixel_m) if given_m is None and certainty < SURE else None
    level = choose_level(width_m, source.pixel_m, known.level or usual)
    appearance = known.appearance
    if not departure.studied or level != known.level:
        lesson = Lesson.along(axis, tiles, level * source.pixel_m, width_m, trust)
        appearance = appearance.taught(lesson)
    return Understanding(start, appearance, width_m, level)

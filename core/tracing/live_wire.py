"""The default method: a live wire that learns the road from the operator's clicks."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..imaging.appearance import Lesson
from ..imaging.cross_section import find_road
from ..imaging.evidence import RoadEvidence
from ..imaging.features import Radiometry
from ..imaging.tiles import FeatureTiles
from ..imaging.window import Grid, ImageSource, has_data, whole_grid
from ..polyline import Point, norms, unit
from ..progress import Progress
from .refine import RoadShape, refine_route
from .routes import RouteTree
from .scale import LEVELS, choose_level, probe_levels, typical_width_m, updated_width_m
from .search import REACH_PX, DeadEnd, Departure, Knowledge, Search
from .segment import Basis, Segment

MIN_REACH_PX = 320  # Working pixels: on very fine images `REACH_PX` is only a block or two.
GLANCE_PX = 200
SEED_PX = 8
EDGE_PX = 1.5
NEARBY = np.mgrid[-1:2, -1:2].reshape(2, -1).T
STRAIGHT_TRUST = 0.7
SEED_TRUST = 1.0


@dataclass(frozen=True)
class LiveWireSearch:
    """Routes from one click. `click` and the routes are in the pixels of the evidence's grid."""

    start: Point
    knowledge: Knowledge
    evidence: RoadEvidence
    routes: RouteTree
    shape: RoadShape
    click: Point
    start_pinned: bool
    is_glance: bool

    def segment_to(self, point: Point, *, pinned: bool) -> Segment | Basis:
        """See `Search.segment_to`."""
        grid = self.evidence.grid
        end = grid.to_pixels(point)
        if not self.evidence.has_data(end + EDGE_PX * NEARBY).any():
            if (np.abs(end - self.click) <= self.shape.reach_px).all():
                return Basis.OFF_IMAGE
            return Basis.SEARCHING if self.is_glance else Basis.TOO_FAR
        route = self.routes.route_to(end)
        route[0] = self.click
        segment = refine_route(route, self.evidence, self.shape, (self.start_pinned, pinned))
        return segment.mapped(grid.to_metres)


class LiveWire:
    """Searches on one image, whose features it keeps from click to click."""

    def __init__(self, source: ImageSource) -> None:
        self._source = source
        self._tiles: FeatureTiles | None = None

    def search(self, departure: Departure, progress: Progress, *, glance: bool = False) -> Search:
        """Learn from a click, then find the routes from it; a `glance` finds only the near ones."""
        point, settings = departure.point, departure.settings
        if not has_data(self._source, point, EDGE_PX * max(self._source.pixel_m, min(1.5, 5*self._source.pixel_m))):
            return DeadEnd(point, departure.knowledge, Basis.OFF_IMAGE)
        tiles = self._tiles_near(point)
        start, knowledge = _study(departure, tiles)
        level, width_m = knowledge.level or 1, knowledge.width_m or 1.0
        pixel_m = level * self._source.pixel_m
        reach_px = GLANCE_PX if glance else max(REACH_PX / level, MIN_REACH_PX) + 8
        grid = Grid.around(point, reach_px * pixel_m, pixel_m)
        grid = grid.overlap(whole_grid(self._source, pixel_m))
        evidence = knowledge.appearance.evidence(tiles, grid, progress)
        progress.check()
        arrival = departure.arrival
        heading = np.zeros(2) if arrival is None else unit(arrival.points[-1] - arrival.points[-2])
        return LiveWireSearch(
            start,
            knowledge,
            evidence,
            RouteTree(evidence.probability, grid.to_pixels(start), heading),
            RoadShape(width_m / pixel_m, level, settings.smoothness, reach_px),
            grid.to_pixels(point),
            departure.pinned or arrival is not None,
            glance,
        )

    def _tiles_near(self, point: Point) -> FeatureTiles:
        if self._tiles is None:
            source = self._source
            pixel_m = source.pixel_m * choose_level(typical_width_m(source.pixel_m), source.pixel_m)
            sample = source.read(Grid.around(point, 100 * pixel_m, pixel_m))
            self._tiles = FeatureTiles(source, Radiometry.of(sample.values))
        return self._tiles


def _study(departure: Departure, tiles: FeatureTiles) -> tuple[Point, Knowledge]:
    """Where the click really is, and what is known after it."""
    known, arrival, given_m = departure.knowledge, departure.arrival, departure.settings.width_m
    source, start = tiles.source, departure.point
    width_m = given_m or known.width_m or typical_width_m(source.pixel_m)
    if arrival is not None and arrival.basis is Basis.OPTIMISED:
        axis, trust = arrival.points, 1.0
        measured_m, certainty = arrival.width_m or width_m, arrival.certainty
    else:
        levels = probe_levels(width_m, source.pixel_m, is_given=given_m is not None)
        spot = find_road(source, tiles.radiometry, start, width_m, levels)
        measured_m, certainty = spot.width_m, spot.certainty
        centre = start + min(1.0, 2 * certainty) * (spot.centre - start)
        if arrival is not None:
            axis, trust = arrival.points, STRAIGHT_TRUST
        else:
            half = SEED_PX * max(source.pixel_m, width_m / 4.5) * spot.direction
            axis, trust = np.array([centre - half, centre + half]), SEED_TRUST
            start = start if departure.pinned else centre
    if departure.studied and known.level is not None and given_m is None:
        return start, known
    if given_m is None:
        width_m = updated_width_m(width_m, measured_m, certainty)
    level = choose_level(width_m, source.pixel_m, known.level)
    appearance = known.appearance
    if not departure.studied or known.level is None:
        lesson = Lesson.along(axis, tiles, level * source.pixel_m, width_m, trust)
        appearance = appearance.taught(lesson)
    return start, Knowledge(appearance, width_m, level)

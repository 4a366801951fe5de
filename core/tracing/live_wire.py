"""The default method: a live wire that learns the road from the operator's clicks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..imaging.evidence import RoadEvidence
from ..imaging.features import Radiometry
from ..imaging.tiles import FeatureTiles
from ..imaging.window import Grid, ImageSource, has_data, whole_grid
from ..polyline import Point, norms, unit
from ..progress import Progress
from .following import Stop, follow_road
from .learning import Understanding, study_click
from .refine import RoadShape, refine_route
from .routes import RouteTree
from .scale import typical_level
from .search import REACH_PX, DeadEnd, Departure, Knowledge, Search
from .segment import Basis, Segment

# All in working pixels.
MIN_REACH_PX = 320  # On very fine images `REACH_PX` would be only a street or two.
REACH_MARGIN_PX = 8
GLANCE_PX = 200
TONE_SAMPLE_PX = 100
EDGE_PX = 1.5  # A road is traced to the image's edge, so a click may fall this far past it.

GLANCE_FROM_TILES = 80  # Searching more than this many is a noticeable wait.
READING_COST = 3  # Of a new tile at the image's own resolution, in searches of one.
AROUND = np.mgrid[-1:2, -1:2].reshape(2, -1).T


@dataclass(frozen=True)
class LiveWireSearch:
    """Routes from one click. `beyond` is the answer for a cursor out of `reach_m`."""

    start: Point
    knowledge: Knowledge
    departure: Departure
    evidence: RoadEvidence
    routes: RouteTree
    shape: RoadShape
    reach_m: float
    beyond: Basis

    def segment_to(self, point: Point, *, pinned: bool) -> Segment | Basis:
        """See `Search.segment_to`."""
        departure, grid = self.departure, self.evidence.grid
        if norms(point - departure.point) > self.reach_m:
            return self.beyond
        end = grid.to_pixels(point)
        if not self.evidence.has_data(end + EDGE_PX * AROUND).any():
            return Basis.OFF_IMAGE
        route = self.routes.route_to(end)
        # The first click of a road is centred again now that the road's direction is known.
        route[0] = grid.to_pixels(departure.point)
        start_pinned = departure.pinned or departure.arrival is not None
        segment = refine_route(route, self.evidence, self.shape, (start_pinned, pinned))
        return segment.mapped(grid.to_metres)

    def followed(self, heading: Point) -> tuple[Segment | None, Stop]:
        """The road that goes on from the click in a direction, if any does, and why it ends."""
        grid = self.evidence.grid
        route, stop = follow_road(
            self.evidence, grid.to_pixels(self.start), heading, self.shape.width_px
        )
        if len(route) < 3:
            return None, stop
        return refine_route(route, self.evidence, self.shape, (True, False)).mapped(
            grid.to_metres
        ), stop


class LiveWire:
    """Searches on one image, whose features it keeps from click to click."""

    def __init__(self, source: ImageSource) -> None:
        self._source = source
        self._tiles: FeatureTiles | None = None

    def search(
        self,
        departure: Departure,
        progress: Progress,
        on_glance: Callable[[Search], None] | None = None,
    ) -> Search:
        """Learn from a click, then find the routes from it.

        If that will take a while, `on_glance` first gets a search of short reach.
        """
        source, point = self._source, departure.point
        usual_m = source.pixel_m * typical_level(source.pixel_m)
        if not has_data(source, point, EDGE_PX * usual_m):
            return DeadEnd(point, departure.knowledge, Basis.OFF_IMAGE)
        if self._tiles is None:
            sample = source.read(Grid.around(point, TONE_SAMPLE_PX * usual_m, usual_m))
            self._tiles = FeatureTiles(source, Radiometry.of(sample.values))
        tiles = self._tiles
        tiles.retry_incomplete()
        known = study_click(departure, tiles)
        pixel_m = known.level * source.pixel_m
        reach_m = (max(REACH_PX / known.level, MIN_REACH_PX) + REACH_MARGIN_PX) * pixel_m
        places = tiles.places_near(point, reach_m, pixel_m)
        work = len(places) + READING_COST * known.level * tiles.count_unread(places)
        if on_glance is not None and work > GLANCE_FROM_TILES:
            on_glance(
                _explore(departure, known, tiles, GLANCE_PX * pixel_m, Basis.SEARCHING, progress)
            )
        return _explore(departure, known, tiles, reach_m, Basis.TOO_FAR, progress)


def _explore(
    departure: Departure,
    known: Understanding,
    tiles: FeatureTiles,
    reach_m: float,
    beyond: Basis,
    progress: Progress,
) -> LiveWireSearch:
    pixel_m = known.level * tiles.source.pixel_m
    arrival = departure.arrival
    image = whole_grid(tiles.source, pixel_m).grown(REACH_MARGIN_PX)
    grid = Grid.around(departure.point, reach_m, pixel_m).overlap(image)
    near = tiles.each(tiles.places_near(departure.point, reach_m, pixel_m), progress)
    evidence = known.appearance.evidence(near, grid, tiles.radiometry.channel_count)
    progress.check()
    heading = np.zeros(2) if arrival is None else unit(arrival.points[-1] - arrival.points[-2])
    return LiveWireSearch(
        known.start,
        Knowledge(known.appearance, known.width_m, known.level),
        departure,
        evidence,
        RouteTree(evidence.probability, grid.to_pixels(known.start), heading),
        RoadShape(known.width_m / pixel_m, known.level, departure.settings.smoothness),
        reach_m,
        beyond,
    )

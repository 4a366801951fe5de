"""How likely a road's axis is, anywhere on an image of any size."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..polyline import Array
from ..progress import UNWATCHED, Progress
from .road_model import RoadModel
from .survey import TILE_PX, Survey
from .tiled_map import TiledMap, sample_by_window
from .window import Grid

ROOM = 200_000_000
CERTAIN = 255


class EvidenceMap(TiledMap):
    """Keeps each pixel's evidence, which `compute` gives from 0 to 1, in one byte."""

    def __init__(self, whole: Grid, tile_px: int, compute: Callable[[Grid], Array]) -> None:
        def as_bytes(place: Grid) -> Array:
            return np.rint(compute(place).clip(0, 1) * CERTAIN).astype(np.uint8)[None]

        super().__init__(whole, tile_px, as_bytes, ROOM)

    @classmethod
    def of(cls, survey: Survey, model: RoadModel) -> EvidenceMap:
        """What a model makes of an image."""
        return cls(survey.whole, TILE_PX, lambda place: model.read(survey, place))

    def plane(self, grid: Grid) -> Array:
        """The evidence on a grid."""
        return self.read(grid).values[0] * np.float32(1 / CERTAIN)

    def at(self, points: Array, progress: Progress = UNWATCHED) -> Array:
        """The evidence at (N, ..., 2) points, of which each of the N's lie close together."""
        return sample_by_window(self.read, self.whole.pixel_m, points, progress)[0] / CERTAIN

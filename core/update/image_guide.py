"""Road evidence from an image, as a guide for registration."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter

from ..conflation.registration import SAMPLES_PER_SITE, Level
from ..imaging.evidence_map import EvidenceMap
from ..imaging.oriented import ANGLES, DIRECTIONS, run_means
from ..imaging.tiled_map import WINDOW_PX, neighbourhoods
from ..imaging.window import Grid, nearest
from ..polyline import Array
from ..progress import Progress


@dataclass(frozen=True)
class ImageGuide:
    """A shift scores by the best run of evidence within half a step, in the road's direction.

    Blurring to the size of a step would erase a thin road.
    """

    evidence: EvidenceMap

    def scores(
        self, points: Array, headings: Array, level: Level, progress: Progress
    ) -> Iterator[tuple[Array, Array]]:
        """See `Guide.scores`."""
        pixel_m = self.evidence.whole.pixel_m
        doublings = int(np.clip(np.log2(level.site_m / SAMPLES_PER_SITE / pixel_m) + 0.5, 2, 4))
        shifts = np.mgrid[: level.side, : level.side].transpose(1, 2, 0) - level.radius
        turns = np.rint(np.arctan2(headings[:, 1], headings[:, 0]) / ANGLES[1]) % DIRECTIONS
        groups = neighbourhoods(points, WINDOW_PX * pixel_m)
        for done, group in enumerate(groups):
            progress.advance(done / len(groups))
            for turn in np.unique(turns[group]).astype(int):
                chosen = np.sort(group[turns[group] == turn])
                margin_m = (level.radius + 1) * level.step_m + 2**doublings * pixel_m
                grid = Grid.around(points[chosen], margin_m, pixel_m)
                runs = run_means(self.evidence.plane(grid), ANGLES[turn], doublings)
                pooled = maximum_filter(runs, 2 * int(level.step_m / pixel_m / 2 + 0.3) + 1)
                places = points[chosen, None, None] + shifts * level.step_m
                yield chosen, nearest(pooled, grid.to_pixels(places))

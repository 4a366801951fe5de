"""From a rough route to the road's axis: a snake, then centring, then thinning."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..imaging.cross_section import OFFSETS_PX, Bars, certainty, fit_bars
from ..imaging.evidence import RoadEvidence
from ..imaging.window import bilinear
from ..polyline import Array, Polyline, cross_sections, normals, resample, runs, simplify
from ..snakes.line import Snake
from .corners import sharpen_corners
from .segment import Segment

SPACING_PX = 2.0
CAPTURE_PX = (2.0, 1.7, 1.5)
SETTLE_PX = (1.5, 1.5, 1.5)
LOOSE_END = 0.3
CLICK_PULL = 2.0
PINNED = 1e6
BUNDLE_STATIONS = 15
MAX_BUNDLES = 12
DRIFT_PX = 60.0
CLICK_WEIGHT = 2.3
BAR_WEIGHT = 10.0
MAX_DRIFT_PX = 1.5
THINNING_PX = 0.2
WEAK = 0.3
PRE = 10.0
SFROM = 9
GAIN = 30
CP = 2
AGREE = 1.5
AGW = 0.7
SLOPPY = 0.5


@dataclass(frozen=True)
class RoadShape:
    """What is expected of the road, in working pixels of `level` image pixels each."""

    width_px: float
    level: int
    smoothness: float

    @property
    def stiffness(self) -> float:
        """A narrow road can turn within fewer pixels than a wide one."""
        return self.smoothness * min(max((self.width_px / 4) ** 2, 0.12), 1.3)


def refine_route(
    route: Polyline, evidence: RoadEvidence, shape: RoadShape, pinned: tuple[bool, bool]
) -> Segment:
    """Fit a route to the road's axis, all in pixels. Ends that are not `pinned` may move sideways."""
    clicks = route[[0, -1]]
    snake = Snake(evidence.probability, shape.stiffness)
    line = snake.rounded(resample(route, SPACING_PX, at_least=4), PRE)
    line = resample(line, SPACING_PX, at_least=4)
    for index, capture_px in enumerate(CAPTURE_PX):
        line = snake.step(
            line, capture_px, clicks, (LOOSE_END, LOOSE_END), straighten=index >= SFROM
        )
    across = normals(line)
    stations, bars = _measure_bars(line, across, evidence, shape)
    sure = certainty(bars.clarity * (1 + AGREE * np.exp(-((bars.centre / AGW) ** 2))))
    doubt = (1 - sure[[0, -1]]) ** 2
    asides = ((clicks - line[[0, -1]]) * across[[0, -1]]).sum(axis=1)
    doubt = doubt / (1 + (asides / SLOPPY) ** 2 * sure[[0, -1]])
    drift = _drift(line, across, clicks, stations, bars, doubt)
    line = line + drift[:, None] * across
    free = CLICK_PULL * doubt
    trust = 1 + GAIN * np.interp(np.arange(len(line)), stations, certainty(bars.clarity) ** CP)
    for capture_px in SETTLE_PX:
        line = snake.step(
            line, capture_px, clicks, np.where(pinned, PINNED, free), drift=drift, trust=trust
        )
    line[[0, -1]] = np.where(np.array(pinned)[:, None], clicks, line[[0, -1]])
    support = bilinear(evidence.probability, line - drift[:, None] * across)
    weak = runs(uniform_filter1d(support, 5) < WEAK) / len(line)
    belief = certainty(bars.clarity) + 1e-9
    return Segment(
        simplify(sharpen_corners(line, shape.width_px), THINNING_PX / shape.level**0.5),
        weak=tuple(map(tuple, weak.tolist())),
        width_m=float(np.average(bars.width, weights=belief)) * evidence.grid.pixel_m,
        certainty=float(belief.mean()),
    )


def _measure_bars(
    line: Polyline, across: Array, evidence: RoadEvidence, shape: RoadShape
) -> tuple[Array, Bars]:
    count = min(max(len(line) // BUNDLE_STATIONS, 1), MAX_BUNDLES)
    picks = np.linspace(0, len(line) - 1, count * 10).astype(int)
    sections = cross_sections(line[picks], across[picks], OFFSETS_PX).reshape(count, 10, -1, 2)
    bars = fit_bars(
        evidence.channels_at(sections), expected_px=shape.width_px, widths_px=(1, 11), slack_px=1
    )
    return picks.reshape(count, -1).mean(axis=1), bars


def _drift(
    line: Polyline, across: Array, clicks: Array, stations: Array, bars: Bars, doubt
) -> Array:
    asides = ((clicks - line[[0, -1]]) * across[[0, -1]]).sum(axis=1)
    places = np.concatenate([[0, len(line) - 1], stations])
    seen = np.concatenate([np.clip(asides, -MAX_DRIFT_PX, MAX_DRIFT_PX), bars.centre])
    sure = certainty(bars.clarity)
    weight = np.concatenate([CLICK_WEIGHT * doubt, BAR_WEIGHT * sure**2]) + 1e-6

    def kinship(a: Array) -> Array:
        return np.exp(-np.abs(a[:, None] - places) * (SPACING_PX / DRIFT_PX))

    return kinship(np.arange(len(line))) @ np.linalg.solve(
        kinship(places) + np.diag(1 / weight), seen
    )

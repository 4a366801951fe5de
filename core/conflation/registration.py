"""Rubber-sheeting a network onto evidence of roads, when it may be off by more than half a block.

The nearest road is then often the wrong one. So the network is divided into sites, every shift of
each site is scored, and the shifts are chosen together. That is repeated with finer steps.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..network.lines import group_starts
from ..network.roads import RoadNetwork
from ..polyline import Array
from ..progress import Progress
from .rubber_sheet import RubberSheet
from .shifts import CEILING, UNIT, agreeing_shifts, neighbour_pairs

SAMPLES_PER_SITE = 4  # Along each side.


class Guide(Protocol):
    """Evidence of where roads are."""

    def scores(
        self, points: Array, headings: Array, level: Level, progress: Progress
    ) -> Iterator[tuple[Array, Array]]:
        """How much a road with each point's heading shows at each shift of it, from 0 to 1.

        Gives batches: the points' indices, and their (points, x shifts, y shifts) scores.
        """


@dataclass(frozen=True)
class Level:
    """One search: `radius` steps of `step_m` each way, for sites `site_m` across.

    `stiffness` is the road that must be gained, in metres, for each metre that neighbouring sites
    move apart. `inertia` is the share of a site's road that pays for the longest shift.
    """

    step_m: float
    radius: int
    site_m: float
    stiffness: float
    inertia: float

    @property
    def side(self) -> int:
        """How many shifts there are along each axis."""
        return 2 * self.radius + 1


def register(
    network: RoadNetwork, guide: Guide, levels: Sequence[Level], held: Array, progress: Progress
) -> RoadNetwork:
    """Move a densified network level by level. The neighbourhood of `held` points stays."""
    for index, level in enumerate(levels):
        part = progress.part(index / len(levels), (index + 1) / len(levels))
        sites, costs, lengths = _site_costs(network, guide, level, held, part.part(0, 0.4))
        pairs = neighbour_pairs(sites)
        apart = np.maximum(np.hypot(*(sites[pairs[:, 0]] - sites[pairs[:, 1]]).T), level.site_m / 2)
        stiffness = UNIT * level.stiffness * level.step_m / apart
        steps = agreeing_shifts(costs, pairs, stiffness, part.part(0.4, 0.85))
        sheet = RubberSheet.fit(sites, steps * level.step_m, lengths, level.site_m)
        network = network.moved_to(sheet(network.edges.xy, part.part(0.9, 1)))
    return network


def _site_costs(
    network: RoadNetwork, guide: Guide, level: Level, held: Array, progress: Progress
) -> tuple[Array, Array, Array]:
    """Each site's centre, the cost of each of its shifts, and its length of road."""
    edges = network.edges
    spacing_m = level.site_m / SAMPLES_PER_SITE
    counts = np.ceil(edges.lengths / spacing_m).astype(int) * (
        network.twins == np.arange(len(edges))
    )
    stations, weights = edges.spread(counts)
    points = edges.at(stations)
    headings = edges.headings(stations, spacing_m / 2)
    cells = np.floor(np.vstack([points, held]) / level.site_m).astype(np.int64) @ (2**31, 1)
    keys, site = np.unique(cells[: len(points)], return_inverse=True)
    order = np.argsort(site, kind="stable")
    points, headings, weights, site = (each[order] for each in (points, headings, weights, site))
    lengths = np.bincount(site, weights)
    centres = np.column_stack([np.bincount(site, weights * axis) for axis in points.T])
    offsets = np.hypot(*np.mgrid[: level.side, : level.side] - level.radius).astype(np.float32)
    shares = (UNIT * weights / level.site_m).astype(np.float32)
    pull = level.inertia * UNIT * lengths / level.site_m / level.radius
    costs = pull.astype(np.float32)[:, None, None] * offsets
    for chosen, scores in guide.scores(points, headings, level, progress):
        starts = group_starts(site[chosen])
        costs[site[chosen][starts]] -= np.add.reduceat(scores * shares[chosen, None, None], starts)
    costs[np.isin(keys, cells[len(points) :])] += UNIT * offsets
    costs -= costs.min(axis=(1, 2), keepdims=True)
    return centres / lengths[:, None], np.minimum(costs, CEILING, out=costs), lengths

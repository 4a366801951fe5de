"""Judging each stretch of a conflated network, so that a cartographer knows where to look."""

from __future__ import annotations

import numpy as np

from ..network.crossings import Crossings
from ..network.findings import Change, Findings
from ..network.roads import RoadNetwork
from ..polyline import Array, norms
from .matching import Match
from .rubber_sheet import RubberSheet

POOR_FIT = 0.6  # The cost of each metre of a match.
SCRAP_LINKS = 3  # A match this short, on a longer road, may be chance.
DISTRICT_REACHES = 4.0
STRAY_REACHES = 0.5  # A road that moved this much otherwise than its district may be the wrong one.


def review(found: Match, starts: Array, stops: Array, reach_m: float) -> Array:
    """The `Change` of each link of the mesh, given where the matched points were and are."""
    mesh, points = found.mesh, found.points
    codes = np.full(len(mesh.links), Change.UNMATCHED.value)
    if not len(points):
        return codes
    sheet = RubberSheet.fit(
        starts, stops - starts, mesh.weights[points], DISTRICT_REACHES * reach_m
    )
    stray = np.zeros(len(mesh.places))
    stray[points] = norms(sheet(starts) - stops)
    for course in found.courses:
        edge = mesh.slot_edges[course.first]
        links = course.slots[:-1] - edge
        length_m = mesh.link_lengths[links].sum()
        edge_m = mesh.network.edges.lengths[edge]
        is_doubtful = (
            found.cost[links].sum() > POOR_FIT * (length_m + reach_m / 2)
            or (len(links) <= SCRAP_LINKS and length_m < edge_m / 2)
            or stray[mesh.links[links]].mean() > STRAY_REACHES * reach_m
        )
        codes[links] = Change.DOUBTFUL if is_doubtful else Change.MOVED
    return codes


def with_crossings_flagged(
    starts: Array, codes: Array, before: RoadNetwork, after: RoadNetwork
) -> Findings:
    """Findings from stretches' starts and codes, doubting those that have come to cross a road.

    Two matched roads cross because the reference says so.
    """
    crossed = Crossings.of(after.edges).beyond(Crossings.of(before.edges)).stations
    which = np.searchsorted(starts, after.was(crossed.ravel()), side="right").reshape(-1, 2) - 1
    codes = codes.copy()
    codes[which[(codes[which] != Change.MOVED).any(axis=1)]] = Change.DOUBTFUL
    return Findings.of(starts, codes)

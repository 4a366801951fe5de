"""The default method: roads as the ridges of traffic density, linked as they were driven."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..network.graph import Graph
from ..network.lines import LineSet, first_and_last
from ..progress import Progress
from .fitting import centred, evenly_spaced, measure_lanes, with_carriageways
from .junctions import square_junctions
from .linking import link_nodes
from .ridges import Ridges, find_ridges
from .traffic import Traffic

SPUR_M = 50.0
JUNCTION_M = 25.0
SMALLEST_PART_M = 150.0
ENOUGH = 0.8  # Scattered trips count a little less than one each on their ridge.
NEIGHBOURHOOD_M = 80.0  # How far reflections off buildings throw a busy road's tracks,
DWARFED = 0.08  # and what share of them they throw.
SOUND_SHARES = (0.15, 0.3, 0.45)  # Of a road's nodes, asked for in turn: the worst roads go first.
END_WEIGHT = 0.1  # A junction's traffic is mostly that of the other roads.


def infer_by_density(
    trips: LineSet, traffic: Traffic, min_trips: int | None, progress: Progress
) -> tuple[LineSet, int]:
    """Find the roads that at least `min_trips` drove, and say what that number was.

    Left to itself, it asks for more trips the busier the data's usual road is.
    """
    ridges = find_ridges(traffic, progress.part(0, 0.45))
    min_trips = min_trips or _enough_trips(ridges)
    graph = link_nodes(trips, traffic, ridges, min_trips, progress.part(0.45, 0.6))
    graph = _without_noise(graph.without_spurs(SPUR_M), ridges, min_trips, progress)
    graph = graph.with_junctions_merged(JUNCTION_M)
    graph = graph.without_small_parts(SMALLEST_PART_M)
    lines = graph.lines(graph.chains())
    if not len(lines):
        return lines, min_trips
    lines = evenly_spaced(lines)
    lines = centred(lines, measure_lanes(lines, traffic, progress.part(0.6, 0.8)))
    lines = evenly_spaced(square_junctions(lines))
    return with_carriageways(lines, measure_lanes(lines, traffic, progress.part(0.8, 1))), min_trips


def _without_noise(graph: Graph, ridges: Ridges, min_trips: int, progress: Progress) -> Graph:
    """Drop whole roads that have too little traffic, or that never get clear of a far busier one.

    Judging by the road lets a quiet street keep its faint stretches, and its mouth on the avenue.
    """
    busiest = ridges.passes.copy()
    pairs = cKDTree(ridges.nodes).query_pairs(NEIGHBOURHOOD_M, output_type="ndarray")
    for own, other in (pairs.T, pairs.T[::-1]):
        np.maximum.at(busiest, own, ridges.passes[other])
    sound = (ridges.passes >= ENOUGH * min_trips) & (ridges.passes >= DWARFED * busiest)
    for least in SOUND_SHARES:
        progress.check()
        if not len(graph.links):
            break
        chains = graph.chains()
        inner = sound[chains.nodes].astype(float)
        inner[first_and_last(chains.bounds)] *= END_WEIGHT
        share = np.add.reduceat(inner, chains.bounds[:-1]) / (
            np.diff(chains.bounds) - 2 + 2 * END_WEIGHT
        )
        graph = Graph(graph.places, chains.links(share >= least)).without_spurs(SPUR_M)
    return graph


def _enough_trips(ridges: Ridges) -> int:
    """One, two or three: judged by the road that the median trip's metre lies on."""
    passes = np.sort(ridges.passes)
    usual = passes[np.searchsorted(np.cumsum(passes), passes.sum() / 2)]
    return 1 + int(usual >= 4) + int(usual >= 15)

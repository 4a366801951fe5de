"""Moving each road to the middle of its own traffic, and parting dual carriageways."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..network.lines import LineSet
from ..network.nearest import LineIndex
from ..network.smoothing import smooth_along, weighted_along
from ..polyline import Array, dots, normals, perpendicular, resample, runs
from ..progress import Progress
from ..snakes.solver import FIXED, relax
from .traffic import Traffic

MATCH_M = 25.0
SAME_WAY = np.cos(np.radians(35))
SPACING_M = 8.0
SCATTER_M = 6.0  # Of tracks about their lane.
STIFFNESS = 8.0
DUAL_M = 7.0  # Between the middles of the two directions. Two plain lanes are 3.5 m apart.
MIN_DUAL_M = 60.0
MIN_SIDE_TRIPS = 1.5
DUAL_VERTICES = 6  # The separation is averaged over about this many,
TAPER_VERTICES = 2  # and the carriageways part over this many.


@dataclass(frozen=True)
class Matches:
    """For each traffic cell, its nearest place on some lines.

    `aside` is its distance to the left, and `way` is 1 along the line, -1 against it, and 0 for a
    cell that is too far away or runs across.
    """

    station: Array
    aside: Array
    way: Array

    @classmethod
    def of(cls, traffic: Traffic, lines: LineSet, progress: Progress) -> Matches:
        """Match every cell."""
        feet = LineIndex(lines).nearest(traffic.xy, progress)
        aside, way = np.empty(len(traffic.xy), np.float32), np.empty(len(traffic.xy), np.int8)
        for batch in Progress(progress.is_cancelled).batches(len(way), 200_000):
            heading = lines.headings(feet.station[batch], SPACING_M)
            aside[batch] = dots(
                traffic.xy[batch] - lines.at(feet.station[batch]), perpendicular(heading)
            )
            alike = dots(heading, traffic.heading[batch])
            way[batch] = (
                np.sign(alike) * (np.abs(alike) > SAME_WAY) * (feet.distance[batch] < MATCH_M)
            )
        return cls(feet.station, aside, way)


@dataclass(frozen=True)
class Lanes:
    """At each vertex, for the traffic along and against a line: its middle, and its trips."""

    aside: Array
    passes: Array

    def middle(self) -> tuple[Array, Array]:
        """How far aside the middle of the two directions is, and how surely, from about 0 to 2."""
        # Each direction counts alike once it has a few trips, so that a busy lane does not win.
        say = self.passes / (self.passes + 2 + 0.05 * self.passes.sum(axis=0))
        pulls = say.sum(axis=0) + 0.01
        return (say * self.aside).sum(axis=0) / pulls, pulls


def evenly_spaced(lines: LineSet) -> LineSet:
    """The lines with vertices about `SPACING_M` apart, and the same ends exactly."""
    spaced = [resample(line, SPACING_M, at_least=4) for line in lines]
    for new, old in zip(spaced, lines):
        new[[0, -1]] = old[[0, -1]]
    return LineSet.of(spaced)


def measure_lanes(lines: LineSet, traffic: Traffic, progress: Progress) -> Lanes:
    """Find the mode of each direction's traffic across evenly spaced lines."""
    matches = Matches.of(traffic, lines, progress)
    count = len(lines.vertices)
    vertex = lines.vertex_at(matches.station)
    asides, passes = [], []
    for way in (1, -1):
        own = matches.way == way
        at, aside, weight = vertex[own], matches.aside[own], traffic.weight[own]
        middle = np.zeros(count)
        for scatter_m in (2 * SCATTER_M, SCATTER_M, SCATTER_M):
            pull = weight * np.exp(-0.5 * ((aside - middle[at]) / scatter_m) ** 2)
            total = smooth_along(lines, np.bincount(at, pull, count), 1)
            middle = smooth_along(lines, np.bincount(at, pull * aside, count), 1) / (total + 1e-6)
        asides.append(middle)
        passes.append(total / SPACING_M)
    return Lanes(np.array(asides), np.array(passes))


def centred(lines: LineSet, lanes: Lanes) -> LineSet:
    """Move each line, as a snake, to the middle of the two directions. Junctions stay."""
    targets, pulls = lanes.middle()
    pulls[lines.tips], targets[lines.tips] = FIXED, 0
    moved = []
    for line, first in zip(lines, lines.bounds):
        own, across = slice(first, first + len(line)), normals(line)
        moves = relax(line, across, targets[own], pulls[own], np.full(len(line) - 2, STIFFNESS))
        moves[[0, -1]] = 0
        moved.append(line + moves[:, None] * across)
    return LineSet.of(moved)


def with_carriageways(lines: LineSet, lanes: Lanes) -> LineSet:
    """Part a road in two where its directions run farther apart than two lanes do.

    The carriageways meet again at the ends of the divided stretch.
    """
    both = np.minimum(*lanes.passes)
    sure = both / (both + 1)
    apart = weighted_along(lines, lanes.aside[1] - lanes.aside[0], sure, DUAL_VERTICES)
    # Traffic keeps to one side all over a country; a gap the other way round is noise.
    side = 1 if apart @ sure >= 0 else -1
    divided = (side * apart > DUAL_M) & (smooth_along(lines, both, DUAL_VERTICES) > MIN_SIDE_TRIPS)
    asides = [weighted_along(lines, aside, say, 2) for aside, say in zip(lanes.aside, lanes.passes)]
    result = []
    for line, first in zip(lines, lines.bounds):
        own = slice(first, first + len(line))
        done = 0
        for start, stop in _long_runs(divided[own]):
            if start > done:
                result.append(line[done : start + 1])
            taper = np.minimum(
                np.minimum(np.arange(stop - start), np.arange(stop - start)[::-1]) / TAPER_VERTICES,
                1,
            )
            across = normals(line)[start:stop] * taper[:, None]
            one, other = (
                line[start:stop] + aside[own][start:stop, None] * across for aside in asides
            )
            result += [one, other[::-1]]
            done = stop - 1
        if done < len(line) - 1:
            result.append(line[done:])
    return LineSet.of(result)


def _long_runs(flags: Array) -> Array:
    """Runs of true flags, with short breaks closed and short runs dropped."""
    least = int(MIN_DUAL_M / SPACING_M)
    if not flags.any():
        return np.empty((0, 2), int)
    flags = flags.copy()
    for start, stop in runs(~flags):
        flags[start:stop] = stop - start < least
    spans = runs(flags)
    return spans[spans[:, 1] - spans[:, 0] >= least]

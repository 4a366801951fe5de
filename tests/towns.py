"""Road networks that are known exactly, and out-of-date copies of them, in metres."""

import numpy as np
from roadwright.core.network.lines import LineSet
from roadwright.core.network.roads import RoadNetwork


def town(seed=0, blocks=5, block_m=110.0):
    """Slightly uneven blocks, a few streets left out; one line for each side of a block."""
    rng = np.random.default_rng(seed)
    corners = np.mgrid[: blocks + 1, : blocks + 1].transpose(1, 2, 0) * float(block_m)
    corners += rng.normal(0, 5, corners.shape)
    sides = [(corners[:-1], corners[1:]), (corners[:, :-1], corners[:, 1:])]
    ends = np.concatenate([np.stack(side, axis=2).reshape(-1, 2, 2) for side in sides])
    return [
        np.array([start, (start + stop) / 2 + rng.normal(0, 3, 2), stop])
        for start, stop in ends[rng.random(len(ends)) > 0.12]
    ]


def displaced(lines, shift=(60, -45), wobble=12.0):
    """Moved as a whole, and smoothly bent."""
    lines = [np.array(line, float) for line in lines]
    for line in lines:
        line[:, :2] += shift + wobble * np.sin(line[:, 1::-1] / 260)
    return lines


def circle(centre, radius, start=0.0, stop=360.0):
    angles = np.radians(np.linspace(start, stop, int(abs(stop - start) / 15) + 1))
    return np.round(centre + radius * np.c_[np.cos(angles), np.sin(angles)], 6)


def interchange():
    """A roundabout in four arcs with its arms, a dual carriageway, a loop and a bridge."""
    arcs = [circle((0, 0), 30, start, start + 90) for start in range(0, 360, 90)]
    arms = [[(0, 30), (0, 300)], [(-30, 0), (-300, 0)], [(0, -30), (0, -300)], [(30, 0), (90, 0)]]
    dual = [[(90, 0), (130, 8), (460, 8), (500, 0)], [(500, 0), (460, -8), (130, -8), (90, 0)]]
    loop, bridge = circle((-340, 0), 40), [(300, -200), (310, 200)]
    return [np.array(line, float) for line in (*arcs, *arms, *dual, loop, bridge)]


def network(lines):
    return RoadNetwork.of(LineSet.of([np.array(line, float) for line in lines]))


def pieces(result):
    return [line[:, :2] for line in result.pieces()]


def meetings(lines):
    """The sets of lines that share an exact vertex."""
    places = {}
    for index, line in enumerate(lines):
        for vertex in np.asarray(line)[:, :2].tolist():
            places.setdefault(tuple(vertex), set()).add(index)
    return {frozenset(each) for each in places.values() if len(each) > 1}

"""Searching lines, and finding where they meet."""

import numpy as np
import pytest
from roadwright.core.network.lines import LineSet
from roadwright.core.network.nearest import LineIndex
from roadwright.core.network.topology import Topology
from shapely.geometry import MultiLineString, Point

MAIN = [(0, 0), (100, 0)]


def topology(*lines):
    return Topology.of(LineIndex(LineSet.of([np.array(line, float) for line in lines])))


@pytest.mark.parametrize("seed", range(5))
def test_nearest_agrees_with_shapely(seed):
    rng = np.random.default_rng(seed)
    steps = rng.normal(size=(12, 30, 2)) * 10.0 ** rng.uniform(-1, 2, (12, 1, 1))
    lines = list(rng.uniform(0, 500, (12, 1, 2)) + steps.cumsum(axis=1))
    points = rng.uniform(-500, 1000, (300, 2))
    index = LineIndex(LineSet.of(lines))
    feet = index.nearest(points)
    shape = MultiLineString([line.tolist() for line in lines])
    assert feet.distance == pytest.approx(
        [shape.distance(Point(point)) for point in points], abs=1e-6
    )
    assert np.hypot(*(index.lines.at(feet.station) - points).T) == pytest.approx(feet.distance)


def test_stretch_keeps_inner_vertices_and_interpolates_every_column():
    lines = LineSet.of([np.zeros((2, 3)), np.array([(0, 0, 0), (10, 0, 20), (10, 10, 40)])])
    start = lines.ends[1, :1]
    assert lines.stretches(start + 5, start + 15).vertices.tolist() == [
        [5, 0, 10],
        [10, 0, 20],
        [10, 5, 30],
    ]


@pytest.mark.parametrize(
    ("lines", "degrees", "components"),
    [
        ([MAIN, [(50, 0), (50, 40)]], [1, 1, 1, 3], 1),
        ([MAIN, [(50, 0.01), (50, 40)]], [1, 1, 1, 3], 1),
        ([MAIN, [(50, 1), (50, 40)]], [1, 1, 1, 1], 2),
        ([MAIN, [(50, -40), (50, 40)]], [1, 1, 1, 1], 2),
        ([[(0, 0), (50, 0), (100, 0)], [(50, -40), (50, 0), (50, 40)]], [1, 1, 1, 1, 4], 1),
        ([[(0, 0), (50, 0), (50, 50), (0, 0)]], [2], 1),
        ([[(0, 0), (90, 0), (90, 50), (40, 0)]], [1, 3], 1),
        ([MAIN, [(100, 0), (200, 0)]], [1, 1, 2], 1),
        ([[(0, 0), (9, 5), (50, 0)], [(50, 0), (9, 5), (0, 0)]], [1, 1, 2], 1),
    ],
    ids=[
        "tee",
        "1 cm short",
        "1 m short",
        "bridge",
        "shared vertex",
        "ring",
        "lasso",
        "end to end",
        "drawn twice",
    ],
)
def test_where_lines_meet(lines, degrees, components):
    network = topology(*lines)
    assert sorted(network.degrees()) == degrees
    assert len(network.component_lengths()) == components


def test_shorter_of_two_parallel_edges_is_the_route():
    assert topology(MAIN, [(0, 0), (50, 80), (100, 0)]).length_matrix().sum() == pytest.approx(100)

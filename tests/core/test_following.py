"""Following a road on, over drawn evidence."""

import numpy as np
from drawing import cover
from roadwright.core.imaging.evidence import RoadEvidence
from roadwright.core.imaging.window import Grid
from roadwright.core.tracing.following import Stop, follow_road


def follow(probability):
    tones = np.full((1, 120, 120), 0.5, np.float32)
    evidence = RoadEvidence(Grid(1.0, 0, 0, 120, 120), probability, probability >= 0, tones)
    return follow_road(evidence, np.array([20.0, 20.0]), np.array([1.0, 0.0]), 3.0)


def test_following_ends_at_a_cloud_that_the_model_half_takes_for_road():
    probability = 0.95 * cover(np.array([(0, 20.5), (60, 20.5)]), 3, (120, 120))
    probability[:, 60:] = 0.6
    route, stop = follow(probability)
    assert stop is Stop.LOST
    assert np.hypot(*(route[-1] - (60, 20))) < 6


def test_a_bend_is_taken_though_a_stub_goes_straight_on():
    turn = np.linspace(0, np.pi / 2, 40)
    bend = np.c_[60 + 25 * np.sin(turn), 45 - 25 * np.cos(turn)]
    road = np.vstack([(0, 20), bend, (85, 120)])
    stub = np.array([(60, 20), (80, 20)])
    shown = np.maximum(*(cover(line + 0.5, 3, (120, 120)) for line in (road, stub)))
    route, _ = follow(0.7 * shown)
    assert np.hypot(*(route[-1] - (85, 118))) < 4

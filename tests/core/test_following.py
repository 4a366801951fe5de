"""Following a road on, over drawn evidence."""

import numpy as np
from drawing import cover
from roadwright.core.imaging.evidence import RoadEvidence
from roadwright.core.imaging.window import Grid
from roadwright.core.tracing.following import follow_road


def test_a_bend_is_taken_though_a_stub_goes_straight_on():
    turn = np.linspace(0, np.pi / 2, 40)
    bend = np.c_[60 + 25 * np.sin(turn), 45 - 25 * np.cos(turn)]
    road, stub = np.vstack([(0, 20), bend, (85, 120)]), np.array([(60, 20), (80, 20)])
    shown = np.maximum(*(cover(line + 0.5, 3, (120, 120)) for line in (road, stub)))
    tones = np.full((1, 120, 120), 0.5, np.float32)
    evidence = RoadEvidence(Grid(1.0, 0, 0, 120, 120), 0.7 * shown, shown >= 0, tones)
    route, _ = follow_road(evidence, np.array([20.0, 20.0]), np.array([1.0, 0.0]), 3.0)
    assert np.hypot(*(route[-1] - (85, 118))) < 4

"""The snake's linear system."""

import numpy as np
import pytest
from roadwright.core.polyline import normals
from roadwright.core.snakes.solver import relax

LINE = np.outer(np.arange(20), (3.0, 4.0)) + (7000, -200)


@pytest.mark.parametrize("shift", [0.0, 1.5])
def test_straight_line_moves_freely_however_stiff(shift):
    moves = relax(LINE, normals(LINE), np.full(20, shift), np.ones(20), np.full(18, 1e4))
    assert moves == pytest.approx(shift, abs=1e-6)


def test_one_bend_balances_pull_and_stiffness():
    # The middle vertex minimises move² + (2 (1 + move))², so it moves by -4/5.
    line = np.array([(0.0, 0), (1, 1), (2, 0)])
    across = np.tile((0.0, 1.0), (3, 1))
    moves = relax(line, across, np.zeros(3), np.array([1e9, 1, 1e9]), np.ones(1))
    assert moves == pytest.approx([0, -0.8, 0], abs=1e-6)

"""Sampling, filters and cross-sections."""

import numpy as np
import pytest
from roadwright.core.imaging.cross_section import OFFSETS_PX, fit_bars
from roadwright.core.imaging.filters import hessian, smooth
from roadwright.core.imaging.window import bilinear
from scipy.ndimage import correlate, map_coordinates
from scipy.special import erf

IMAGE = np.random.default_rng(0).random((30, 40), np.float32)


def test_bilinear_agrees_with_scipy_inside_and_beyond_the_border():
    points = np.random.default_rng(1).uniform(-3, 43, (500, 2))
    expected = map_coordinates(IMAGE, points.T[::-1], order=1, mode="nearest")
    assert bilinear(IMAGE, points) == pytest.approx(expected, abs=1e-5)


def test_smoothing_is_the_binomial_kernel_away_from_the_border():
    expected = correlate(IMAGE, np.outer([1, 2, 1], [1, 2, 1]) / 16)
    assert smooth(IMAGE, 1)[1:-1, 1:-1] == pytest.approx(expected[1:-1, 1:-1], abs=1e-6)


def test_hessian_of_a_quadratic():
    y, x = np.mgrid[:9, :9].astype(np.float32)
    parts = hessian(2 * x * x + 3 * x * y - y * y, 1)
    assert [part[4, 4] for part in parts] == [4 - 2, 4 + 2, 2 * 3]


@pytest.mark.parametrize(("left", "right"), [(0, 0), (2, 2), (0, 0.7), (0, 1.6)])
def test_bar_is_measured_between_its_edges_whatever_its_verges(left, right):
    def step(at):
        return (1 + erf((OFFSETS_PX - at) / 0.7)) / 2

    profile = left + (1 - left) * step(-1.7) + (right - 1) * step(3.1)
    bars = fit_bars(np.tile(profile, (1, 1, 8, 1)), expected_px=4, widths_px=(1, 11), slack_px=1)
    assert bars.centre == pytest.approx([0.7], abs=0.1)
    assert bars.width == pytest.approx([4.8], abs=0.2)

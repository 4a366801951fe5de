"""Extraction and its filters, on drawn images."""

import numpy as np
import pytest
from drawing import WAVE, cover, ground, paint, photograph
from driving import apart
from roadwright.core.extraction import extraction
from roadwright.core.extraction.extraction import (
    ExtractionMethod,
    ExtractionSettings,
    deflection_per_km,
    extract_roads,
)
from roadwright.core.extraction.gaps import close_gaps
from roadwright.core.imaging.diffusion import enhance_coherence
from roadwright.core.imaging.line_points import find_line_points
from roadwright.core.imaging.thinning import thin
from roadwright.core.network.lines import LineSet
from roadwright.core.progress import UNWATCHED
from scenes import Picture
from scipy.ndimage import label
from towns import circle, meetings, network, pieces

SIZE = (400, 240)
BRANCH = [(150, 120), (170, 260)]


def junction_scene():
    share = np.maximum(cover(WAVE, 7, SIZE), cover(BRANCH, 7, SIZE))
    return Picture(photograph(paint(ground(SIZE), share, 180)))


@pytest.mark.parametrize("tone", [200, 10])
@pytest.mark.parametrize(("width", "slope"), [(1.5, 0.0), (3, 0.37), (5, 1.0), (4, -2.2)])
def test_steger_finds_a_bar_within_a_tenth_of_a_pixel(tone, width, slope):
    normal = np.array([-slope, 1]) / np.hypot(slope, 1)
    middle = np.array([60.3, 59.8])
    axis = middle + np.outer([-150, 150], normal[::-1] * (1, -1))
    image = paint(np.full((120, 120), 100.0), cover(axis, width, (120, 120)), tone)
    found = find_line_points(photograph(image, 1).astype("f4"), max(1, width / 2))
    rows, cols = np.nonzero(found.is_on_line & (found.contrast * np.sign(tone - 100) > 40))
    points = np.c_[cols, rows] + 0.5 + found.offset[:, rows, cols].T
    errors = ((points - middle) @ normal)[np.abs(points - 60).max(axis=1) < 50]
    assert len(errors) > 90
    assert np.abs(errors).max() < 0.1


@pytest.mark.parametrize("angle", [0, 30, 45])
def test_diffusion_closes_a_gap_keeps_the_mean_and_does_not_widen_the_line(angle):
    way = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    halves = [40.5 + np.outer(span, way) for span in ([-60, -4], [4, 60])]
    image = sum(cover(half, 3, (80, 80)) for half in halves)
    smoothed = enhance_coherence(image, 60, 0.02)
    assert image[40, 40] == 0
    assert smoothed[40, 40] > 0.5
    assert smoothed[45, 37] < 0.1
    assert smoothed.mean() == pytest.approx(image.mean(), rel=1e-5)


def test_thinning_leaves_one_unbroken_line_down_the_middle():
    mask = cover([(10, 20.5), (90, 20.5)], 9, (100, 40)) > 0.5
    line = thin(mask, 10)
    assert label(line, np.ones((3, 3)))[1] == 1
    assert (np.nonzero(line[:, 15:85])[0] == 20).all()
    assert line[:, 15:85].sum() == 70


@pytest.mark.parametrize("method", ExtractionMethod)
def test_every_method_finds_two_roads_and_their_junction(method):
    roads = extract_roads(junction_scene(), ExtractionSettings(method))
    lines = list(roads.lines)
    truth = [WAVE[40:-40], [(150, 120), (164, 220)]]
    assert np.mean(apart(truth, lines) < 1.5) > 0.95
    assert np.mean(apart(lines, [WAVE, BRANCH]) < 1.5) > (0.8 if "EDGES" in method.name else 0.95)
    assert any(len(each) == 3 for each in meetings(lines))
    assert np.median(roads.width_m) == pytest.approx(7, rel=0.1)
    assert roads.confidence.max() > 0.7


@pytest.mark.parametrize("tone", [200, 10])
def test_steger_gives_a_finished_axis_within_a_tenth_of_a_pixel(tone):
    axis = [(-10, 60.2), (410, 171.7)]
    image = photograph(paint(np.full(SIZE[::-1], 100.0), cover(axis, 3, SIZE), tone), 2)
    roads = extract_roads(Picture(image, 5), ExtractionSettings(ExtractionMethod.STEGER))
    assert len(roads.lines) == 1
    assert np.percentile(apart([roads.lines.xy / 5], [axis], 0.02), 95) < 0.1
    assert roads.is_paved.tolist() == [tone < 100]


@pytest.mark.parametrize("method", ExtractionMethod)
def test_the_borders_of_blocks_leave_no_seam(method, monkeypatch):
    whole = extract_roads(junction_scene(), ExtractionSettings(method)).lines
    monkeypatch.setattr(extraction, "BLOCK_PX", 100)
    tiled = extract_roads(junction_scene(), ExtractionSettings(method)).lines
    assert tiled.bounds.tolist() == whole.bounds.tolist()
    assert tiled.xy == pytest.approx(whole.xy, abs=0.01)


def test_narrow_paved_and_dirt_roads_are_found_rather_than_a_river():
    dirt, paved, river = WAVE, [(-10, 20), (410, 40)], [(-10, 205), (410, 220)]
    image = paint(paint(ground(SIZE), cover(dirt, 1.5, SIZE), 150), cover(paved, 1.8, SIZE), 40)
    roads = extract_roads(
        Picture(photograph(paint(image, cover(river, 14, SIZE), 45)), 5), ExtractionSettings()
    )
    lines = [line / 5 for line in roads.lines]
    assert np.mean(apart([dirt[30:-30], paved], lines) < 1) > 0.9
    assert np.percentile(apart(lines, [dirt, paved]), 98) < 1


def test_examples_choose_the_road_over_a_clearer_canal():
    road, canal = [(-10, 70), (410, 60)], [(-10, 170), (410, 185)]
    bands = [
        photograph(
            paint(paint(ground(SIZE), cover(road, 7, SIZE), grey), cover(canal, 8, SIZE), water)
        )
        for grey, water in ((125, 10), (125, 25), (130, 60))
    ]
    examples = LineSet.of([np.array([(0, 69.8), (180, 65.5)])])
    lines = list(extract_roads(Picture(bands), ExtractionSettings(), examples=examples).lines)
    assert apart(lines, [road]).max() < 1.5
    assert apart([[(200, 65), (390, 60.5)]], lines).max() < 1.5


@pytest.mark.parametrize("image", [np.full(SIZE[::-1], 80.0), photograph(ground(SIZE))])
def test_an_image_with_no_road_gives_none(image):
    assert extract_roads(Picture(image), ExtractionSettings()) is None


def test_deflection_is_degrees_for_each_kilometre():
    lines = LineSet.of([np.array([(0, 0), (250, 0), (250, 250.0)]), np.array([(0, 9.0), (9, 0)])])
    assert deflection_per_km(lines) == pytest.approx([180, 0])


def closed(lines, max_gap_m=50):
    return pieces(close_gaps(network(lines), max_gap_m, None, UNWATCHED))


def test_a_gap_in_a_bend_is_closed_by_a_curve():
    arcs = [circle((0, 0), 80, 0, 45), circle((0, 0), 80, 75, 135)]
    *given, link = closed(arcs)
    assert [each.tolist() for each in given] == [each.tolist() for each in arcs]
    assert np.abs(np.hypot(*link.T) - 80).max() < 1.5
    assert len(meetings([*given, link])) == 2


def test_four_loose_arms_become_one_crossroads():
    arms = [np.outer([200, 15], way) for way in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    lines = closed(arms)
    assert len(lines) == 8
    assert frozenset({4, 5, 6, 7}) in meetings(lines)


def test_side_roads_meet_the_main_road_at_one_junction_and_split_it():
    lines = closed([[(0, 0), (400, 0)], [(200, 200), (200, 12)], [(201, -200), (201, -9)]])
    assert len(lines) == 6
    assert frozenset({0, 1, 4, 5}) in meetings(lines)


@pytest.mark.parametrize(
    "other", [[(160, 0), (300, 0)], [(0, 20), (100, 20)], [(110, 40), (300, 40)]]
)
def test_ends_that_are_too_far_or_do_not_face_each_other_stay_apart(other):
    assert len(closed([[(0, 0), (100, 0)], other])) == 2

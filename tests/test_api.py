"""The scripting interface's contract."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from drawing import road_image, to_world, wave, write_raster
from roadwright.api import ImageReadError, RoadwrightError, open_tracer

START, MIDDLE, END = to_world(wave([30, 200, 370]))


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    return write_raster(tmp_path_factory.mktemp("api") / "estrada são joão.tif", road_image())


def test_works_without_qgis(image):
    script = (
        "import sys, checkout; checkout.import_plugin(); from roadwright.api import open_tracer;"
        f"t = open_tracer(sys.argv[1]); t.click(*{START.tolist()}); t.click(*{END.tolist()});"
        "print(len(t.finish()) > 10, 'qgis' in sys.modules)"
    )
    scripts = Path(__file__).parent.parent / "scripts"
    said = subprocess.check_output([sys.executable, "-c", script, image], cwd=scripts, text=True)
    assert said == "True False\n"


def test_previews_commit_nothing_and_a_click_commits_the_preview(image):
    tracer = open_tracer(image)
    tracer.click(*START)
    shown = tracer.preview(*MIDDLE)
    tracer.preview(*END)
    tracer.click(*MIDDLE)
    assert np.array_equal(tracer.finish(), shown)


def test_undo_takes_back_the_click_and_what_it_taught(image):
    direct, hesitant = open_tracer(image), open_tracer(image)
    for tracer in (direct, hesitant):
        tracer.click(*START)
        tracer.click(*MIDDLE)
    hesitant.click(*to_world((300, 10)))
    hesitant.undo()
    assert np.array_equal(hesitant.preview(*END), direct.preview(*END))


def test_manual_and_snapped_clicks_are_not_moved(image):
    tracer = open_tracer(image)
    tracer.click(*START + 2, snapped=True)
    tracer.click(*MIDDLE + 2, straight=True)
    tracer.click(*END + 2, snapped=True)
    assert np.array_equal(tracer.finish()[[0, 1, -1]], np.array([START, MIDDLE, END]) + 2)


def test_calls_before_the_first_click_are_harmless(image):
    tracer = open_tracer(image)
    tracer.undo()
    assert tracer.preview(*END).shape == tracer.finish().shape == (0, 2)


def test_cursor_anywhere_gives_a_finite_line_from_the_last_click(image):
    tracer, rng = open_tracer(image), np.random.default_rng(4)
    tracer.click(*START, snapped=True)
    for step in rng.normal(size=(300, 2)) * 10.0 ** rng.uniform(-9, 5, (300, 1)):
        line = tracer.preview(*START + step)
        assert np.isfinite(line).all()
        assert np.array_equal(line[0], START)
        assert np.hypot(*(line[-1] - START - step)) < 12


def test_beyond_reach_the_segment_is_straight(tmp_path):
    size = (1400, 240)
    path = write_raster(tmp_path / "long.tif", road_image(wave(np.arange(1400), size), size=size))
    tracer = open_tracer(path)
    tracer.click(*START)
    assert len(tracer.preview(*to_world(wave(1350, size)))) == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"crs": "EPSG:999999"}, "not a coordinate system"),
        ({"bands": [4]}, "no band 4"),
        ({"method": "magic"}, "no method “magic”"),
        ({"width_m": 0}, "road width"),
        ({"smoothness": float("nan")}, "Smoothness"),
    ],
)
def test_bad_option_names_its_cause(image, options, cause):
    with pytest.raises(RoadwrightError, match=cause):
        open_tracer(image, **options)


def test_point_that_is_no_number_is_refused(image):
    with pytest.raises(RoadwrightError, match="finite"):
        open_tracer(image).click(float("nan"), 0)


@pytest.mark.parametrize("content", [None, b"", b"name,x,y\n"], ids=["missing", "empty", "text"])
def test_file_that_is_no_image_is_named(tmp_path, content):
    if content is not None:
        (tmp_path / "photo.tif").write_bytes(content)
    with pytest.raises(ImageReadError, match=r"photo\.tif"):
        open_tracer(tmp_path / "photo.tif")


def test_truncated_image_raises_and_the_line_goes_on_straight(image, tmp_path):
    (tmp_path / "cut.tif").write_bytes(Path(image).read_bytes()[:30_000])
    tracer = open_tracer(tmp_path / "cut.tif")
    with pytest.raises(ImageReadError, match=r"cut\.tif"):
        tracer.click(*START)
    assert np.array_equal(tracer.preview(*END), [START, END])

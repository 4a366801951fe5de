"""roadwright:conflate, run through Processing."""

import numpy as np
import pytest
from drawing import UTM
from driving import apart
from layers import (
    Log,
    coordinates,
    layer,
    opened,
    process,
    roads,
    saved,
    shapes,
    values,
    vertices,
    wkt,
)
from qgis.core import QgsProcessingException
from towns import displaced, meetings, town

pytestmark = pytest.mark.usefixtures("iface")

MAIN, OTHER, SPUR = [(0, 0), (200, 10), (500, 0)], [(0, 0), (0, 300)], [(200, 10), (220, 150)]
OLD = displaced([MAIN, OTHER])


def conflate(old, reference, log=None, **more):
    return process("conflate", log, INPUT=old, REFERENCE=reference, **more)


@pytest.mark.parametrize(
    ("ours", "theirs"), [(UTM, "EPSG:4326"), ("EPSG:4674", UTM), ("EPSG:3857", "EPSG:4326")]
)
def test_any_two_coordinate_systems_give_the_same_ground(ours, theirs):
    truth = town()
    output = conflate(roads(displaced(truth), ours), roads(truth, theirs))["OUTPUT"]
    assert output.crs().authid() == ours
    assert output.fields().names() == ["name"]
    assert values(output, "name") == [f"São João {index}" for index in range(len(truth))]
    assert max(apart([a], [b]).max() for a, b in zip(shapes(output), truth)) < 0.5
    assert meetings([vertices(each) for each in output.getFeatures()]) == meetings(truth)


def test_a_layer_conflated_with_itself_keeps_every_geometry_to_the_bit():
    side = [(0, 100), (-200, 100)]
    arc = wkt([(600, 0), (700, 60), (800, 0)], "EPSG:4326", "CircularString")
    lines = [wkt(line, "EPSG:4326") for line in (MAIN, OTHER, side)]
    old = layer(*lines, arc, crs="EPSG:4326", kind="CompoundCurve")
    output = conflate(old, old)["OUTPUT"]
    assert [f.geometry().asWkb() for f in output.getFeatures()] == [
        f.geometry().asWkb() for f in old.getFeatures()
    ]


def test_z_and_m_stay_with_their_vertices_and_an_added_road_meets_at_their_height():
    line = np.c_[displaced([[(0, 0), (100, 5), (500, 0)]])[0], (700, 710, 750), (0, 7, 9)]
    old = roads([line, np.c_[OLD[1], (700, 690), (0, 3)]], kind="LineStringZM")
    output = conflate(old, roads([MAIN, OTHER, SPUR]))["OUTPUT"]
    first, _, second, added = (vertices(each) for each in output.getFeatures())
    carried = np.vstack([first, second])[:, 2:].tolist()
    assert all(pair in carried for pair in ([700, 0], [710, 7], [750, 9]))
    assert np.diff(carried, axis=0).min() >= 0
    assert first[-1].tolist() == second[0].tolist()
    assert added[0, :3].tolist() == first[-1, :3].tolist()


def test_odd_geometries_pass_through_and_are_counted():
    point = coordinates([(9, 9), (9, 9)])
    parts = f"MultiLineString(({coordinates(OLD[0])}), ({point}), ({coordinates(OLD[1])}))"
    odd = ["", "MultiLineString EMPTY", f"MultiLineString(({point}))"]
    old = layer(*odd, parts, f"MultiLineString(({coordinates(OLD[1])}))", kind="MultiLineString")
    log = Log()
    before = list(old.getFeatures())
    after = list(conflate(old, roads([MAIN, OTHER]), log)["OUTPUT"].getFeatures())
    assert [f.geometry().asWkt() for f in after[:3]] == [f.geometry().asWkt() for f in before[:3]]
    assert [round(part.length()) for part in after[3].geometry().constParts()] == [500, 0, 300]
    assert len(after) == 5
    assert "any length: 3; that repeat another's line, and move with it: 1;" in log.infos[0]
    assert "several parts: 1." in log.infos[0]


def test_a_split_geopackage_feature_keeps_its_values_and_the_first_piece_its_key(tmp_path):
    old = roads(OLD, fields="field=fid:long&field=name:string")
    old.dataProvider().changeAttributeValues({1: {0: 40, 1: "BR-163"}, 2: {0: 2, 1: "=cmd"}})
    path = saved(old, tmp_path / "old.gpkg", "GPKG")
    output = str(tmp_path / "new.gpkg")
    conflate(path, roads([MAIN, OTHER, SPUR]), OUTPUT=output, CHANGES=str(tmp_path / "c.gpkg"))
    rows = list(zip(values(output, "fid"), values(output, "name")))
    assert rows == [(2, "=cmd"), (40, "BR-163"), (41, "BR-163"), (42, None)]


def test_a_shapefile_keeps_its_accents_and_long_field_names(tmp_path):
    old = roads(OLD, fields="field=name:string&field=revestimen:integer")
    path = saved(old, tmp_path / "old.shp", "ESRI Shapefile", "windows-1252")
    output = conflate(path, roads([MAIN, OTHER]), OUTPUT=str(tmp_path / "new.shp"))["OUTPUT"]
    assert opened(output).fields().names() == ["name", "revestimen"]
    assert values(output, "name") == ["São João 0", "São João 1"]


def test_changes_say_what_moved_how_far_and_what_was_added():
    lost = [(500, 0), (500, -300)]
    old = roads(displaced([MAIN, OTHER, lost], (30, 40), 0))
    changes = conflate(old, roads([MAIN, OTHER, SPUR]), CHANGES="memory:")["CHANGES"]
    assert values(changes, "change") == ["moved", "moved", "moved", "unmatched", "added"]
    assert values(changes, "moved_m")[:4] == pytest.approx([50] * 4, abs=3)
    assert values(changes, "name")[3:] == ["São João 2", None]


def test_links_can_be_edited_and_passed_back():
    old, reference = roads(OLD, "EPSG:4326"), roads([MAIN, OTHER])
    links = shapes(conflate(old, reference, LINKS="memory:")["LINKS"])
    edited = min(links, key=lambda link: np.abs(link[1] - (0, 300)).sum())
    assert edited[0] == pytest.approx(OLD[1][1], abs=0.01)
    edited[1] = (25, 310)
    again = conflate(old, reference, CONTROL_LINKS=roads(links, "EPSG:3857"), LINKS="memory:")
    assert shapes(again["OUTPUT"])[1][-1] == pytest.approx((25, 310), abs=0.01)
    assert values(again["LINKS"], "kind").count("control") == len(links)


def test_a_link_of_no_length_holds_its_place():
    pin = roads([[OLD[1][1]] * 2])
    output = conflate(roads(OLD), roads([MAIN, OTHER]), CONTROL_LINKS=pin, ADD_MISSING=False)[
        "OUTPUT"
    ]
    assert shapes(output)[1][-1] == pytest.approx(OLD[1][1])


def test_only_the_neighbourhood_of_a_wide_reference_is_used():
    far = "LineString(129 22.6, 129.1 22.7)"  # The antipodes, which have no place in the frame.
    near = [wkt(line, "EPSG:4326") for line in (MAIN, OTHER, [(5000, 0), (6000, 0)])]
    assert conflate(roads(OLD), layer(far, *near, crs="EPSG:4326"))["OUTPUT"].featureCount() == 2


def test_layers_that_do_not_overlap_are_an_error():
    with pytest.raises(QgsProcessingException, match="“roads” and “far” do not overlap"):
        conflate(roads(OLD), roads(displaced([MAIN], (9000, 0)), name="far"))


def test_few_matches_are_a_warning():
    log, road = Log(), [(0, 0), (6000, 0)]
    conflate(roads([road]), roads([[(0, 20), (300, 20)]]), log)
    assert "Only 5% of “roads” matched" in log.warnings[0]


@pytest.mark.parametrize("cancel_at", [5, 30, 60, 90])
def test_cancelling_leaves_no_file(tmp_path, cancel_at):
    files = {name: str(tmp_path / f"{name}.gpkg") for name in ("OUTPUT", "CHANGES")}
    log = Log(cancel_at)
    assert conflate(roads(displaced(town())), roads(town()), log, **files) == {}
    assert log.steps == sorted(log.steps)
    assert not list(tmp_path.iterdir())

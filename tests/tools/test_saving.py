"""Features arrive as QGIS's own tool would add them."""

import pytest
from drawing import UTM, WAVE, offsets, to_world, wave
from qgis.core import QgsDefaultValue, QgsEditFormConfig, QgsWkbTypes
from qgis.gui import QgsVertexMarker
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QLineEdit

START, END = wave([30, 370])
X, Y = to_world(END + (0, 2.125)).tolist()
# A road that passes two pixels from the axis at END, heading north.
CROSSING = f"LineString ZM ({X} {Y - 60} 100 0, {X} {Y + 20} 180 8)"


def answer_form(respond):
    def look():
        dialog = QApplication.activeModalWidget()
        if dialog is None or not dialog.inherits("QgsAttributeDialog"):
            QTimer.singleShot(10, look)
        else:
            respond(dialog)

    QTimer.singleShot(0, look)


def with_form(layer):
    form = layer.editFormConfig()
    form.setSuppress(QgsEditFormConfig.FeatureFormSuppress.SuppressOff)
    layer.setEditFormConfig(form)
    return layer


@pytest.mark.parametrize(
    "kind",
    [
        "LineString",
        "MultiLineString",
        "LineStringZ",
        "MultiLineStringM",
        "CompoundCurve",
        "MultiCurveZM",
    ],
)
def test_geometry_takes_the_layers_type(desk, kind):
    line = desk.begin(roads=desk.add_roads(kind)).trace(START, END)
    geometry = desk.newest().geometry()
    assert QgsWkbTypes.displayString(geometry.wkbType()) == kind
    assert offsets(line, WAVE).max() < 0.8
    if "Z" in kind:
        assert geometry.vertexAt(1).z() == desk.plugin.tool.defaultZValue()
    assert desk.roads.commitChanges()


def test_default_values_are_filled_in(desk):
    roads = desk.add_roads(fields="field=name:string&field=metres:double")
    roads.setDefaultValueDefinition(0, QgsDefaultValue("'new'"))
    roads.setDefaultValueDefinition(1, QgsDefaultValue("length($geometry)"))
    desk.begin(roads=roads).trace(START, END)
    assert desk.newest().attributes() == ["new", pytest.approx(desk.newest().geometry().length())]


def test_default_value_can_use_the_snapping_results(desk):
    roads = desk.add_roads(fields="field=joins:integer", lines=[CROSSING])
    last_match = "array_last(@snapping_results)['feature_id']"
    roads.setDefaultValueDefinition(0, QgsDefaultValue(last_match))
    desk.begin(roads=roads).snap_to_everything()
    desk.trace(START, END)
    assert desk.newest()["joins"] == 1


def test_form_opens_and_its_values_are_saved_in_one_undo_step(desk):
    def fill(dialog):
        box = next(box for box in dialog.findChildren(QLineEdit) if box.isVisible())
        QTest.mouseClick(box, Qt.MouseButton.LeftButton)
        box.selectAll()
        QTest.keyClicks(box, "BR-101")
        dialog.accept()

    desk.begin(roads=with_form(desk.add_roads()))
    answer_form(fill)
    desk.trace(START, END)
    assert desk.newest()["name"] == "BR-101"
    assert desk.roads.undoStack().count() == 1


def test_cancelling_the_form_adds_nothing_and_keeps_the_line(desk):
    desk.begin(roads=with_form(desk.add_roads())).click(START, END)
    answer_form(lambda dialog: dialog.reject())
    desk.hands.right_click()
    assert desk.roads.featureCount() == 0
    assert not desk.roads.undoStack().canUndo()
    assert "is kept" in desk.messages()
    answer_form(lambda dialog: dialog.accept())
    desk.hands.press(Qt.Key.Key_Return)
    assert offsets(desk.in_pixels(desk.saved()), WAVE).max() < 0.8


@pytest.mark.parametrize("project_crs", [UTM, "EPSG:3857"])
def test_snapped_vertex_is_exact_and_not_centred(desk, project_crs):
    roads = desk.add_roads(lines=[f"LineString({X} {Y}, {X} {Y - 60})"])
    desk.begin(roads=roads, project_crs=project_crs).snap_to_everything()
    desk.move(END)
    markers = [item for item in desk.canvas.scene().items() if isinstance(item, QgsVertexMarker)]
    assert any(marker.isVisible() for marker in markers)
    desk.trace(START, END)
    assert desk.saved()[-1].tolist() == [X, Y]


@pytest.mark.parametrize("project_crs", [UTM, "EPSG:4326"])
def test_topological_editing_adds_the_junction_within_the_same_undo_step(desk, project_crs):
    roads = desk.add_roads("LineStringZM", lines=[CROSSING])
    desk.begin(roads=roads, project_crs=project_crs).snap_to_everything()
    desk.project.setTopologicalEditing(True)
    before = roads.getFeature(1).geometry().asWkt()
    desk.trace(START, END)
    *_, end = desk.newest().geometry().vertices()
    junction = roads.getFeature(1).geometry().vertexAt(1)
    assert (junction.x(), junction.y()) == (end.x(), end.y())
    assert end.z() == pytest.approx(160 + end.y() - Y)
    assert end.m() == pytest.approx(6 + (end.y() - Y) / 10)
    roads.undoStack().undo()
    assert [feature.geometry().asWkt() for feature in roads.getFeatures()] == [before]


def test_topological_editing_reaches_another_editable_layer(desk):
    other = desk.add_roads("LineStringZM", lines=[CROSSING])
    other.startEditing()
    desk.begin().snap_to_everything()
    desk.project.setTopologicalEditing(True)
    desk.trace(START, END)
    assert desk.saved(other)[1].tolist() == desk.saved()[-1].tolist()

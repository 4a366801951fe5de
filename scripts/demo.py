"""Opens a generated scene in QGIS, ready to trace. With no display, traces it instead."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from checkout import ROOT
from demo_scene import COLS, EPSG, ROADS, ROWS, to_world, write_scene
from osgeo import gdal, ogr, osr
from qgis_app import launch

if TYPE_CHECKING:
    from qgis.core import QgsVectorLayer
    from qgis.gui import QgisInterface

FOLDER = ROOT / "build" / "demo"
SCENE, LAYER, PICTURE = FOLDER / "scene.tif", FOLDER / "traced.gpkg", FOLDER / "traced.png"
OWN_LAYER = FOLDER / "my_roads.gpkg"  # Never replaced: it holds the user's own work.
# For each road, where to click as shares of its length; a negative share is a click with Ctrl.
CLICKS = {
    "Highway": (0.01, 0.5, 0.99),
    "Farm track": (0.01, 0.98),
    "Mill road": (0.01, 0.99),
    "Ridge road": (0.01, 0.4, 0.735, -0.845),
}


def create_layer(path: Path) -> None:
    """Write an empty road layer."""
    path.unlink(missing_ok=True)
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(EPSG)
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    source.CreateLayer("roads", crs, ogr.wkbLineString).CreateField(ogr.FieldDefn("name"))


def open_scene(iface: QgisInterface, path: Path) -> QgsVectorLayer:
    """Load the image and an editable layer, with snapping on and the tool in hand."""
    from qgis.core import QgsEditFormConfig, QgsLineSymbol, QgsProject
    from qgis.utils import plugins

    project = QgsProject.instance()
    image = iface.addRasterLayer(str(SCENE), "Orthophoto")
    project.setCrs(image.crs())
    roads = iface.addVectorLayer(str(path), "", "ogr")
    roads.setName("Roads")
    roads.renderer().setSymbol(QgsLineSymbol.createSimple({"color": "#ff7a00", "width": "0.5"}))
    iface.layerTreeView().refreshLayerSymbology(roads.id())
    form = roads.editFormConfig()
    form.setSuppress(QgsEditFormConfig.FeatureFormSuppress.SuppressOn)
    roads.setEditFormConfig(form)
    snapping = project.snappingConfig()
    snapping.setEnabled(True)
    project.setSnappingConfig(snapping)
    project.setTopologicalEditing(True)
    iface.setActiveLayer(roads)
    roads.startEditing()
    plugins["roadwright"].action.trigger()
    return roads


def main(iface: QgisInterface, arguments: list[str]) -> int | None:
    """Inside QGIS: hand over to the user, or trace the scene as one would."""
    from operator_hands import NO_KEYS, Hands
    from qgis.PyQt.QtCore import Qt
    from qgis.PyQt.QtWidgets import QDockWidget
    from qgis.utils import plugins

    interactive = arguments == ["interactive"]
    window, hands = iface.mainWindow(), Hands(iface)
    if interactive:
        window.showMaximized()
    else:
        window.resize(1500, 860)
    window.findChild(QDockWidget, "Browser").hide()
    roads = open_scene(iface, OWN_LAYER if interactive else LAYER)
    hands.wait_for_drawing()
    hands.look_at(to_world(np.array([(0, 0), (COLS, ROWS)])).tolist(), 1.0)
    if interactive:
        return None
    for name, shares in CLICKS.items():
        hands.right_click()
        axis = to_world(next(road for road in ROADS if road.name == name).axis_px())
        for share in shares:
            keys = Qt.KeyboardModifier.ControlModifier if share < 0 else NO_KEYS
            hands.click(axis[int(abs(share) * len(axis))], keys)
    hands.move(axis[-20])
    hands.wait_for_drawing()
    window.grab().save(str(PICTURE))
    hands.click(axis[-20])
    hands.right_click()
    clicks, metres = plugins["roadwright"].session.tally()
    if not roads.commitChanges() or roads.featureCount() != len(CLICKS):
        print("The roads were not all saved.", *roads.commitErrors(), file=sys.stderr)
        return 1
    roads.dataProvider().reloadData()
    iface.newProject(False)  # Closes the GeoPackage.
    print(f"Traced {len(CLICKS)} roads, {metres / 1000:.1f} km, in {clicks} clicks.")
    print(f"Roads:   {LAYER}\nPicture: {PICTURE}")
    return 0


if __name__ == "__main__":
    gdal.UseExceptions()
    has_display = sys.platform != "linux" or any(map(os.getenv, ("DISPLAY", "WAYLAND_DISPLAY")))
    FOLDER.mkdir(parents=True, exist_ok=True)
    print("Generating the scene…", flush=True)
    write_scene(SCENE)
    if not has_display:
        create_layer(LAYER)
    elif not OWN_LAYER.exists():
        create_layer(OWN_LAYER)
    print(
        "Opening QGIS: click on a road." if has_display else "No display: tracing it…", flush=True
    )
    sys.exit(launch(Path(__file__), ["interactive"] if has_display else [], show=has_display))

"""Runs in a QGIS of its own: installs the ZIP, traces a road, and unloads the plugin."""

import gc
import json
import sys
from pathlib import Path

import pyplugin_installer
import qgis.utils
from desk import Desk
from drawing import WAVE, offsets, wave
from qgis.gui import QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import QEvent, QThread
from qgis.PyQt.QtWidgets import QAction, QApplication, QDockWidget, QMenu, QToolBar


def traces_left(iface):
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    window, canvas = iface.mainWindow(), iface.mapCanvas()
    named = [each.objectName() for each in window.findChildren((QAction, QDockWidget, QToolBar))]
    menus = [each.text() for menu in window.findChildren(QMenu) for each in menu.actions()]
    return {
        "names": sorted(name for name in named + menus if "roadwright" in name.lower()),
        "bands": sum(isinstance(item, QgsRubberBand) for item in canvas.scene().items()),
        "tools": len(canvas.findChildren(QgsMapTool)),
        "threads": sum(
            type(each).__name__ == "SearchThread"
            for each in gc.get_objects()
            if isinstance(each, QThread)
        ),
        "modules": [name for name in sys.modules if name.startswith("roadwright")],
    }


def main(iface, arguments):
    archive, folder = arguments[0], Path(arguments[1])
    errors = []
    sys.excepthook = lambda kind, error, trace: errors.append(repr(error))
    desk = Desk(iface, None, folder)
    image, roads = desk.add_image(), desk.add_roads(fields="")
    before = traces_left(iface)
    pyplugin_installer.instance().installFromZipFile(archive)
    desk.plugin = qgis.utils.plugins["roadwright"]
    installed_at = sys.modules["roadwright"].__file__
    line = desk.begin(image, roads).trace(*wave([30, 370]))
    desk.click(wave(30), wait=False)
    desk.plugin = None
    qgis.utils.unloadPlugin("roadwright")
    desk.hands.move(desk.on_canvas(wave(90))[0])
    desk.project.removeMapLayer(image)
    desk.hands.wait_for_drawing()
    result = {"error_px": offsets(line, WAVE).max(), "file": installed_at, "exceptions": errors}
    (folder / "result.json").write_text(
        json.dumps({**result, "before": before, "after": traces_left(iface)})
    )
    return 0

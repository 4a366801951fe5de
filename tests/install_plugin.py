"""Runs in a QGIS of its own: installs the plugin, traces a road, updates it, and unloads it."""

import gc
import json
import subprocess
import sys
from pathlib import Path

import pyplugin_installer
import qgis.utils
from desk import Desk
from drawing import WAVE, offsets, wave
from layers import process, roads, shapes
from qgis.core import QgsApplication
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


def install(source):
    """From a ZIP as the plugin manager does, or by cloning a URL into the plugins folder."""
    if source.endswith(".zip"):
        pyplugin_installer.instance().installFromZipFile(source)
        return
    folder = Path(QgsApplication.qgisSettingsDirPath(), "python", "plugins", "roadwright")
    subprocess.run(["git", "clone", "-q", source, folder], check=True)
    qgis.utils.updateAvailablePlugins()
    assert qgis.utils.loadPlugin("roadwright")
    assert qgis.utils.startPlugin("roadwright")


def main(iface, arguments):
    source = arguments[0]
    folder = Path(arguments[1])
    hidden = arguments[2:]
    result = {"exceptions": []}
    sys.excepthook = lambda kind, error, trace: result["exceptions"].append(repr(error))
    for name in [name for name in sys.modules if name.split(".")[0] in hidden] + hidden:
        sys.modules[name] = None
    desk = Desk(iface, None, folder)
    image, layer = desk.add_image(), desk.add_roads(fields="")
    result["before"] = traces_left(iface)
    install(source)
    result["file"] = sys.modules["roadwright"].__file__
    result["messages"] = desk.messages()
    if not hidden:
        desk.plugin = qgis.utils.plugins["roadwright"]
        result["traced_px"] = offsets(desk.begin(image, layer).trace(*wave([30, 370])), WAVE).max()
        old = roads([(wave(range(30, 371, 20)) + (3, 9)) * (1, -1)])
        updated = process("update_network", INPUT=old, IMAGE=image, SEARCH_DISTANCE=30)["OUTPUT"]
        result["updated_px"] = offsets(shapes(updated)[0] * (1, -1), WAVE).max()
        desk.click(wave(30), wait=False)
        desk.plugin = None
    qgis.utils.unloadPlugin("roadwright")
    desk.hands.move(desk.on_canvas(wave(90))[0])
    desk.project.removeMapLayer(image)
    desk.hands.wait_for_drawing()
    (folder / "result.json").write_text(json.dumps({**result, "after": traces_left(iface)}))
    return 0

"""How the map tool responds on a mosaic of 50,000 by 50,000 pixels, in the full QGIS."""

from __future__ import annotations

import resource
import sys
import tempfile
import time
from pathlib import Path
from typing import TYPE_CHECKING

import measuring  # noqa: F401  (makes the checkout and its scripts importable)
import numpy as np
from osgeo import gdal
from qgis_app import launch
from roadwright.core.sample.scene import COLS, EPSG, NORTH, PIXEL_M, ROADS, ROWS, WEST, to_world
from roadwright.gis.sample_files import write_sample

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

SIDE_PX = 50_000


def write_mosaic(folder: Path) -> Path:
    """The demo's scene, repeated on every side of itself."""
    write_sample(folder)
    tiles = []
    for row in range(-SIDE_PX // ROWS // 2, SIDE_PX // ROWS // 2 + 1):
        for col in range(-SIDE_PX // COLS // 2, SIDE_PX // COLS // 2 + 1):
            west, north = WEST + col * COLS * PIXEL_M, NORTH - row * ROWS * PIXEL_M
            corners = [west, north, west + COLS * PIXEL_M, north - ROWS * PIXEL_M]
            tiles.append(str(folder / f"{row}_{col}.vrt"))
            gdal.Translate(tiles[-1], str(folder / "scene.tif"), outputBounds=corners)
    gdal.BuildVRT(str(folder / "mosaic.vrt"), tiles).FlushCache()
    mosaic = gdal.Open(str(folder / "mosaic.vrt"), gdal.GA_Update)
    for band in (1, 2, 3):  # Or QGIS would read it all for its colour stretch.
        mosaic.GetRasterBand(band).SetStatistics(0, 255, 128, 40)
    return folder / "mosaic.vrt"


def main(iface: QgisInterface, arguments: list[str]) -> int:
    """Inside QGIS: trace the highway, moving the mouse all the while."""
    from operator_hands import Hands
    from qgis.core import QgsProject, QgsRasterLayer, QgsVectorLayer
    from qgis.PyQt.QtWidgets import QApplication
    from qgis.utils import plugins

    plugin = plugins["roadwright"]
    hands = Hands(iface)
    axis = to_world(ROADS[0].axis_px())
    image = QgsRasterLayer(arguments[0], "mosaic")
    roads = QgsVectorLayer(f"LineString?crs=EPSG:{EPSG}", "roads", "memory")
    iface.mapCanvas().setPreviewJobsEnabled(False)  # QGIS's own drawing is not under test.
    iface.mapCanvas().setRenderFlag(False)
    QgsProject.instance().addMapLayers([image, roads])
    hands.wait_for_drawing()
    hands.look_at(axis.tolist())
    iface.mapCanvas().setRenderFlag(True)
    iface.setActiveLayer(roads)
    roads.startEditing()
    plugin.action.trigger()
    hands.wait_for_drawing()
    before_kb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    stalls, firsts, searches = [], [], []
    for place in range(40, len(axis) - 600, 500):
        clicked = last = time.perf_counter()
        hands.click(axis[place], wait=False)
        first = None
        while plugin.session.is_searching or first is None:
            hands.move(axis[place + 400])
            QApplication.processEvents()
            now = time.perf_counter()
            stalls.append(now - last)
            last = now
            if first is None and plugin.tool.preview.basis.name == "OPTIMISED":
                first = now - clicked
            time.sleep(0.008)  # Counted in the next stall, since waking needs the interpreter too.
        firsts.append(first)
        searches.append(last - clicked)
    more_mb = (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before_kb) / 1024
    print(f"Mosaic of {image.width():,} by {image.height():,} px, {len(searches)} clicks")
    print(f"First optimised preview: {firsts[0]:.2f} s; full reach: {searches[0]:.2f} s")
    print(
        f"Later clicks, median: preview {np.median(firsts[1:]):.2f} s; "
        f"full reach {np.median(searches[1:]):.2f} s"
    )
    print(f"Longest stall of the canvas: {1000 * (max(stalls) - 0.008):.0f} ms")
    print(f"More memory: {more_mb:.0f} MB")
    return 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(launch(Path(__file__), [str(write_mosaic(Path(scratch)))]))

"""A cartographer's desk: layers in the running QGIS, and hands that work in image pixels."""

import numpy as np
from drawing import METRE_GRID, UTM, road_image, to_pixels, to_world, write_raster
from operator_hands import NO_KEYS, Hands
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsSnappingConfig,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import Qt

CTRL = Qt.KeyboardModifier.ControlModifier


def reproject(points, source, target):
    systems = (QgsCoordinateReferenceSystem(each) for each in (source, target))
    transform = QgsCoordinateTransform(*systems, QgsProject.instance())
    moved = [transform.transform(QgsPointXY(x, y)) for x, y in np.reshape(points, (-1, 2))]
    return np.array([(point.x(), point.y()) for point in moved])


class Desk:
    def __init__(self, iface, plugin, folder):
        self.iface, self.plugin, self.folder = iface, plugin, folder
        self.canvas = iface.mapCanvas()
        self.hands = Hands(iface)
        self.project = QgsProject.instance()
        self.grid, self.crs = METRE_GRID, UTM
        self.image = self.roads = None
        iface.mainWindow().resize(1500, 900)

    def add_image(self, bands=None, name="image", **options):
        bands = road_image() if bands is None else bands
        options = {"grid": self.grid, "crs": self.crs, **options}
        path = write_raster(self.folder / f"{name}.tif", bands, **options)
        return self.add(QgsRasterLayer(path, name))

    def add(self, layer):
        assert layer.isValid()
        self.project.addMapLayer(layer, False)
        self.project.layerTreeRoot().insertLayer(0, layer)
        self.hands.wait_for_drawing()
        return layer

    def add_roads(self, kind="LineString", crs=UTM, fields="field=name:string", lines=()):
        layer = QgsVectorLayer(f"{kind}?crs={crs}&{fields}", "roads", "memory")
        if not crs:
            layer.setCrs(QgsCoordinateReferenceSystem())
        for wkt in lines:
            feature = QgsFeature(layer.fields())
            feature.setGeometry(QgsGeometry.fromWkt(wkt))
            layer.dataProvider().addFeature(feature)
        return self.add(layer)

    def begin(self, image=None, roads=None, project_crs=UTM):
        """Edit `roads` over `image` with the tool in hand; by default, a winding road."""
        self.image = image or self.add_image()
        self.roads = roads if roads is not None else self.add_roads()
        self.project.setCrs(QgsCoordinateReferenceSystem(project_crs))
        self.edit(self.roads)
        self.look_at([(0, 0), (400, 240), (400, 0), (0, 240)])
        return self

    def edit(self, layer):
        self.iface.setActiveLayer(layer)
        layer.startEditing()
        self.plugin.action.trigger()
        self.hands.wait_for_drawing()

    def snap_to_everything(self):
        config = self.project.snappingConfig()
        config.setEnabled(True)
        config.setMode(QgsSnappingConfig.SnappingMode.AllLayers)
        kinds = QgsSnappingConfig.SnappingTypes
        config.setTypeFlag(QgsSnappingConfig.SnappingTypeFlag(kinds.VertexFlag | kinds.SegmentFlag))
        self.project.setSnappingConfig(config)
        self.canvas.snappingUtils().snapToMap(self.canvas.center())  # Builds the index now.

    def on_canvas(self, pixels):
        shown = self.canvas.mapSettings().destinationCrs()
        return reproject(to_world(pixels, self.grid), self.crs, shown).tolist()

    def look_at(self, pixels):
        self.hands.look_at(self.on_canvas(pixels))

    def move(self, pixel, keys=NO_KEYS):
        self.hands.move(self.on_canvas(pixel)[0], keys)
        return self.plugin.tool.preview

    def click(self, *pixels, keys=NO_KEYS, wait=True):
        for pixel in pixels:
            self.hands.click(self.on_canvas(pixel)[0], keys, wait=wait)

    def trace(self, *pixels):
        """Click, finish, and return the saved line in image pixels."""
        self.click(*pixels)
        self.hands.right_click()
        return self.in_pixels(self.saved())

    def saved(self, layer=None):
        """Vertices of the newest feature, in its layer's CRS."""
        return np.array([(v.x(), v.y()) for v in self.newest(layer).geometry().vertices()])

    def newest(self, layer=None):
        return min((self.roads if layer is None else layer).getFeatures(), key=lambda f: f.id())

    def in_pixels(self, points, layer=None):
        crs = (self.roads if layer is None else layer).crs()
        return to_pixels(reproject(points, crs, self.crs), self.grid)

    def messages(self):
        return " ".join(item.text() for item in self.iface.messageBar().items())

    def hint(self):
        return self.plugin.dock.hint.text()

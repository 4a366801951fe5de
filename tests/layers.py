"""Line layers for Processing, written and read in metres from one corner of a UTM zone."""

import numpy as np
from desk import reproject
from drawing import METRE_GRID, UTM
from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

CORNER = np.array([METRE_GRID[0], METRE_GRID[3]])


def coordinates(line, crs=UTM):
    line = np.array(line, float)
    line[:, :2] = reproject(line[:, :2] + CORNER, UTM, crs or UTM)
    return ", ".join(" ".join(map(repr, vertex)) for vertex in line.tolist())


def wkt(line, crs=UTM, kind="LineString"):
    return f"{kind}({coordinates(line, crs)})"


def layer(*wkts, crs=UTM, kind="LineString", name="roads", fields="field=name:string"):
    result = QgsVectorLayer(f"{kind}?crs={crs}&{fields}", name, "memory")
    if not crs:
        result.setCrs(QgsCoordinateReferenceSystem())
    for index, text in enumerate(wkts):
        feature = QgsFeature(result.fields())
        feature[0] = f"São João {index}" if result.fields()[0].name() == "name" else index + 1
        feature.setGeometry(QgsGeometry.fromWkt(text))
        assert result.dataProvider().addFeature(feature)
    result.updateExtents()
    return result


def roads(lines, crs=UTM, kind="LineString", **options):
    return layer(*(wkt(line, crs, kind) for line in lines), crs=crs, kind=kind, **options)


def saved(source, path, driver, encoding="UTF-8"):
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.fileEncoding = driver, encoding
    context = QgsProject.instance().transformContext()
    assert not QgsVectorFileWriter.writeAsVectorFormatV3(source, str(path), context, options)[0]
    return str(path)


def opened(output):
    return QgsVectorLayer(output, "output") if isinstance(output, str) else output


def vertices(feature):
    """As x, y, z and m in the layer's own CRS."""
    return np.array([(v.x(), v.y(), v.z(), v.m()) for v in feature.geometry().vertices()])


def shapes(output):
    """Each feature's line in metres from the corner."""
    output = opened(output)
    return [
        reproject(vertices(each)[:, :2], output.crs(), UTM) - CORNER
        for each in output.getFeatures()
        if each.hasGeometry()
    ]


def values(output, field):
    return [None if each[field] == NULL else each[field] for each in opened(output).getFeatures()]


class Log(QgsProcessingFeedback):
    """Keeps what a run said, and cancels it once it has come `cancel_at` per cent of the way."""

    def __init__(self, cancel_at=None):
        super().__init__()
        self.warnings, self.infos, self.steps = [], [], []
        self.progressChanged.connect(self.steps.append)
        if cancel_at is not None:
            self.progressChanged.connect(lambda done: done >= cancel_at and self.cancel())

    def pushWarning(self, text):
        self.warnings.append(text)

    def pushInfo(self, text):
        self.infos.append(text)


def process(algorithm, log=None, **parameters):
    import processing

    parameters = {"OUTPUT": "memory:", **parameters}
    return processing.run(f"roadwright:{algorithm}", parameters, feedback=log)

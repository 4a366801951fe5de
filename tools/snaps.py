"""Clicks that snapped to a feature."""

from __future__ import annotations

from dataclasses import dataclass

from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry, QgsPoint, QgsPointLocator


@dataclass(frozen=True)
class Snap:
    """The place on a feature, with its Z and M, in the coordinates of the feature's layer."""

    layer_id: str
    crs: QgsCoordinateReferenceSystem
    point: QgsPoint
    match: QgsPointLocator.Match

    @classmethod
    def of(cls, match: QgsPointLocator.Match, layer_point: QgsGeometry) -> Snap | None:
        """Look a match up in its layer, since its own point has been through the canvas's CRS.

        `layer_point` is that point, brought back. None for a match to no one vertex or edge.
        """
        layer = match.layer()
        geometry = layer.getFeature(match.featureId()).geometry()
        if geometry.isEmpty():
            return None
        if match.hasVertex() or match.hasLineEndpoint():
            point = geometry.vertexAt(match.vertexIndex())
        elif match.hasEdge() or match.hasMiddleSegment():
            ends = [geometry.vertexAt(match.vertexIndex() + step) for step in (0, 1)]
            edge = QgsGeometry.fromPolyline(ends)
            point = edge.interpolate(edge.lineLocatePoint(layer_point)).vertexAt(0)
        else:
            return None
        return None if point.isEmpty() else cls(layer.id(), layer.crs(), point, match)

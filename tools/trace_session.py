"""The road being traced in QGIS: keeps the engine in step with layers, CRSs and the search."""

from __future__ import annotations

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsPointXY,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
    QgsVectorLayerTools,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsMapToolEdit
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..core.errors import RoadwrightError
from ..core.polyline import Point
from ..core.tracing.search import Search, TraceSettings
from ..core.tracing.segment import Segment
from ..gis.tracer import SearchJob, TraceImage, Tracer
from ..gis.transforms import Transform, ground_length_m
from .image_picker import ImagePicker, effective_crs
from .road_saver import save_road
from .search_thread import SearchThread
from .snaps import Snap


def accepts_roads(layer: object) -> bool:
    """Whether a layer is a line layer that is being edited."""
    return (
        isinstance(layer, QgsVectorLayer)
        and layer.geometryType() == QgsWkbTypes.GeometryType.LineGeometry
        and layer.isEditable()
    )


class TraceSession(QObject):
    """Holds the line in the target layer's CRS, so that snapped vertices stay exact.

    The line outlives its layers: if they go, it waits for others.
    """

    changed = pyqtSignal()
    image_changed = pyqtSignal(str)  # The id of the layer in use, or "".
    warned = pyqtSignal(str)

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self.tracer = Tracer(None, TraceSettings())
        self.is_searching = False
        self._canvas, self._picker, self._thread = canvas, ImagePicker(canvas), SearchThread()
        self._crs = QgsCoordinateReferenceSystem()
        self._image: TraceImage | None = None
        self._snaps: list[Snap | None] = []
        self._saved_clicks, self._saved_m = 0, 0.0
        self._holes_told = False
        self._thread.found.connect(self._take_search)
        self._thread.failed.connect(self.warned)
        self._thread.missed.connect(self._tell_of_holes)
        self.to_canvas = self._from_canvas = self._transform(self._crs, self._crs)

    @property
    def is_tracing(self) -> bool:
        """Whether a road has been started."""
        return bool(self._snaps)

    def tally(self) -> tuple[int, float]:
        """Clicks and metres so far, the unfinished road included."""
        context = QgsProject.instance().transformContext()
        current_m = ground_length_m(self.tracer.line, self._crs, context)
        return self._saved_clicks + len(self._snaps), self._saved_m + current_m

    def configure(self, settings: TraceSettings) -> None:
        """Trace with other settings."""
        self.tracer.set_settings(settings)
        self._advance()

    def choose_image(self, layer_id: str) -> None:
        """Trace on this layer, or on the top visible raster if the id is empty."""
        self._picker.chosen_id = layer_id
        self.follow_project()

    def get_ready(self) -> None:
        """Open the image, and search from the last click if that needs doing."""
        self._follow_crs()
        self._follow_image(rezoom=False)
        self._advance()

    def follow_project(self) -> None:
        """Catch up with changes of layers and coordinate systems."""
        if self.is_tracing:
            self.get_ready()
        else:
            self._pick_layer()  # For the panel alone: no image is opened until it is needed.

    def preview(
        self, at: QgsPointXY, snap: Snap | None, *, straight: bool, pinned: bool
    ) -> Segment:
        """The segment up to a canvas position."""
        return self.tracer.preview(self._locate(at, snap), straight=straight, pinned=pinned)

    def click(self, at: QgsPointXY, snap: Snap | None, *, straight: bool, pinned: bool) -> None:
        """Start the road, or commit the preview."""
        self._follow_crs()
        point = self._locate(at, snap)
        if not np.isfinite(point).all():
            self.warned.emit(self.tr("That point is outside the line layer's coordinate system."))
            return
        if self.tracer.click(point, straight=straight, pinned=pinned):
            self._snaps.append(snap)
            self._follow_image(rezoom=len(self._snaps) == 1)
            self._advance()

    def undo(self) -> None:
        """Take back the last click."""
        self.tracer.undo()
        del self._snaps[-1:]
        self._follow_image(rezoom=False)
        self._advance()

    def cancel(self) -> None:
        """Drop the road."""
        self.tracer.cancel()
        self._snaps, self._holes_told = [], False
        self._advance()

    def forget(self) -> None:
        """Drop what was learned."""
        self.tracer.forget()
        self._advance()

    def finish(self, tools: QgsVectorLayerTools, defaults: QgsMapToolEdit) -> bool:
        """Add the road to the current layer; False if it was not added, and so is kept."""
        layer = self._canvas.currentLayer()
        if len(self._snaps) < 2:
            self.cancel()
            return True
        if not accepts_roads(layer):
            return False
        self._follow_crs()
        ends = np.cumsum([0, *(len(segment.points) - 1 for segment in self.tracer.segments)])
        snaps = {int(end): snap for end, snap in zip(ends, self._snaps) if snap is not None}
        if not save_road(layer, self.tracer.line, snaps, tools, defaults):
            return False
        self._saved_clicks, self._saved_m = self.tally()
        self.tracer.finish()
        self.cancel()
        return True

    def close(self) -> None:
        """Stop the search thread."""
        self._thread.stop()

    def _locate(self, at: QgsPointXY, snap: Snap | None) -> Point:
        if snap is not None and snap.crs == self._crs:
            return np.array([snap.point.x(), snap.point.y()])
        return self._from_canvas(np.array([[at.x(), at.y()]]))[0]

    def _follow_crs(self) -> None:
        layer, shown = self._canvas.currentLayer(), self._canvas.mapSettings().destinationCrs()
        crs = effective_crs(layer.crs(), self._canvas) if accepts_roads(layer) else None
        if not self.is_tracing:
            self._crs = shown if crs is None else crs
        elif crs is not None and crs != self._crs:
            self.tracer.convert(self._transform(self._crs, crs))
            self._crs = crs
        self.to_canvas = self._transform(self._crs, shown)
        self._from_canvas = self._transform(shown, self._crs)

    def _pick_layer(self) -> QgsRasterLayer | None:
        last = self.to_canvas(self.tracer.clicks[-1:]).tolist()
        layer = self._picker.layer(QgsPointXY(*last[0]) if last else self._canvas.center())
        self.image_changed.emit("" if layer is None else layer.id())
        if layer is None and not self.is_tracing:
            self._image = self._picker.image(None, self._crs, rezoom=False)
            self.tracer.set_image(None)  # Lets go of the file, and of its cached features.
        return layer

    def _follow_image(self, *, rezoom: bool) -> None:
        layer = self._pick_layer()
        try:
            image = self._picker.image(layer, self._crs, rezoom=rezoom)
        except RoadwrightError as error:
            image = None
            self.warned.emit(str(error))
        if image is not self._image:
            self._image = image
            self.tracer.set_image(image)

    def _advance(self) -> None:
        if (job := self.tracer.next_job()) is not None:
            self.is_searching = True
            self._thread.submit(job)
        elif not self.is_tracing or self._image is None:
            self.is_searching = False
            self._thread.call_off()
        self.changed.emit()

    def _take_search(self, job: SearchJob, search: Search, is_final: bool) -> None:
        if not self.tracer.accept(job, search):
            return
        self.is_searching = not is_final
        self.changed.emit()

    def _tell_of_holes(self) -> None:
        if self.is_tracing and not self._holes_told:
            self._holes_told = True
            self.warned.emit(
                self.tr(
                    "Some tiles near this road did not load, so the line cannot follow the image "
                    "there. They are tried again at the next click."
                )
            )

    @staticmethod
    def _transform(
        source: QgsCoordinateReferenceSystem, target: QgsCoordinateReferenceSystem
    ) -> Transform:
        return Transform(source, target, QgsProject.instance().transformContext())

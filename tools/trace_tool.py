"""The map tool: turns mouse and keys into a traced road."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from qgis.core import (
    QgsApplication,
    QgsGeometry,
    QgsMapLayer,
    QgsPointLocator,
    QgsPointXY,
    QgsTolerance,
)
from qgis.gui import (
    QgisInterface,
    QgsAbstractMapToolHandler,
    QgsMapMouseEvent,
    QgsMapToolAdvancedDigitizing,
    QgsSnapIndicator,
)
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QKeyEvent

from ..core.errors import RoadwrightError
from ..core.language import tr
from ..core.tracing.following import Stop
from ..core.tracing.segment import Basis, Segment
from .road_mender import RoadPlace
from .sketch import Sketch, Suggestion
from .snaps import Snap
from .trace_session import TraceSession, accepts_roads

PICK_PX = 12


@dataclass(frozen=True)
class Cursor:
    """Where the mouse points, after snapping. It is `pinned` if snapping or a lock moved it.

    `road` is the place on an existing road that it points at while Shift is held.
    """

    at: QgsPointXY
    snap: Snap | None
    pinned: bool
    straight: bool
    road: RoadPlace | None = None


class TraceTool(QgsMapToolAdvancedDigitizing):
    """Shows the session's line and its preview, and passes the operator's actions to it."""

    hinted = pyqtSignal(str)

    def __init__(self, iface: QgisInterface, session: TraceSession) -> None:
        super().__init__(iface.mapCanvas(), iface.cadDockWidget())
        self.session = session
        self._layer_tools = iface.vectorLayerTools()
        self.committed, self.live = Sketch(self.canvas()), Sketch(self.canvas())
        self.ahead = Suggestion(self.canvas())
        self.preview: Segment | None = None
        self._cursor: Cursor | None = None
        self._indicator = QgsSnapIndicator(self.canvas())
        self.setCursor(QgsApplication.getThemeCursor(QgsApplication.Cursor.CapturePoint))
        # The layer's precision is applied when the feature is added; here it would pin each click.
        self.setSnapToLayerGridEnabled(False)
        session.changed.connect(self._redraw)

    def activate(self) -> None:
        """Take over the canvas, carrying on with any unfinished road."""
        super().activate()
        self.session.get_ready()

    def deactivate(self) -> None:
        """Give up the canvas. The road stays, so the operator can pan or zoom and come back."""
        self._cursor = None
        self._indicator.setMatch(QgsPointLocator.Match())
        self._redraw_preview()
        self.hinted.emit("")
        super().deactivate()

    def remove(self) -> None:
        """Take everything off the canvas."""
        self.session.changed.disconnect(self._redraw)
        self.canvas().unsetMapTool(self)
        self.committed.remove()
        self.live.remove()
        self.ahead.remove()

    def cadCanvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        """Preview the segment up to the mouse."""
        self._indicator.setMatch(event.mapPointMatch())
        self._cursor = self._read(event)
        self._redraw_preview()

    def cadCanvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        """Commit with the left button, finish with the right."""
        if event.button() == Qt.MouseButton.RightButton:
            self._finish()
        elif event.button() == Qt.MouseButton.LeftButton:
            self._cursor = cursor = self._read(event)
            session, was_tracing = self.session, self.session.is_tracing
            if cursor.road is not None and not was_tracing:
                session.mended = cursor.road
            session.click(cursor.at, cursor.snap, straight=cursor.straight, pinned=cursor.pinned)
            if cursor.road is not None and was_tracing:
                self._finish(rejoins=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Ctrl, F, Enter, Backspace and Esc."""
        key = event.key()
        if key == Qt.Key.Key_Control:
            self._hold_straight(True)
        if key == Qt.Key.Key_Backspace or (key == Qt.Key.Key_Delete and self.session.is_tracing):
            self.cadDockWidget().removePreviousPoint()
            self.session.undo()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish()
        elif key in (Qt.Key.Key_Escape, Qt.Key.Key_F) and self.session.tracer.suggestion:
            self.session.dismiss()
        elif key == Qt.Key.Key_F and event.modifiers() == Qt.KeyboardModifier.NoModifier:
            self._follow()
        elif key == Qt.Key.Key_Escape:
            self.cadDockWidget().clearPoints()
            self.session.cancel()
        else:
            return
        # To the canvas, "ignored" means used up. Otherwise Backspace deletes selected features.
        event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        """Go back to the optimised preview when Ctrl is let go."""
        if event.key() == Qt.Key.Key_Control:
            self._hold_straight(False)

    def _read(self, event: QgsMapMouseEvent) -> Cursor:
        at, match, snap = event.mapPoint(), event.mapPointMatch(), None
        if match.isValid() and match.layer() is not None and match.point() == at:
            in_layer = QgsGeometry.fromPointXY(self.toLayerCoordinates(match.layer(), at))
            snap = Snap.of(match, in_layer)
        pinned = match.isValid() or at != event.originalMapPoint()
        straight = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier and (road := self._road_at(at)):
            layer = self.canvas().currentLayer()
            at = self.toMapCoordinates(layer, QgsPointXY(road.point))
            return Cursor(at, road.snap(layer), True, straight, road)
        return Cursor(at, snap, pinned, straight)

    def _road_at(self, at: QgsPointXY) -> RoadPlace | None:
        """The road to begin mending, or the place at which to rejoin the one being mended."""
        layer = self.canvas().currentLayer()
        mended = self.session.mended
        if not accepts_roads(layer) or (self.session.is_tracing and mended is None):
            return None
        tolerance = QgsTolerance.toleranceInMapUnits(
            PICK_PX, layer, self.canvas().mapSettings(), QgsTolerance.UnitType.Pixels
        )
        return RoadPlace.near(layer, self.toLayerCoordinates(layer, at), tolerance, mended)

    def _follow(self) -> None:
        self.session.follow()
        if self.session.stop is None:
            self.hinted.emit(tr("Following needs a segment to start from, and the default method."))
        elif self.session.tracer.suggestion is None:
            self.hinted.emit(tr("No road can be followed from here."))

    def _hold_straight(self, held: bool) -> None:
        if self._cursor is not None:
            self._cursor = replace(self._cursor, straight=held)
            self._redraw_preview()

    def _finish(self, *, rejoins: bool = False) -> None:
        self._cursor = None
        self._redraw_preview()
        try:
            is_saved = self.session.finish(self._layer_tools, self, rejoins=rejoins)
        except RoadwrightError as error:
            self.session.warned.emit(f"{error} " + tr("The line is kept; Esc discards it."))
            return
        if is_saved:
            self.cadDockWidget().clearPoints()
        else:
            self.session.warned.emit(
                tr("The road was not added, and is kept. Enter tries again; Esc discards it.")
            )

    def _redraw(self) -> None:
        tracer = self.session.tracer
        self.committed.show(tracer.segments, tracer.clicks, self.session.to_canvas)
        self.ahead.show(tracer.suggestion, self.session.to_canvas)
        self._redraw_preview()

    def _redraw_preview(self) -> None:
        cursor, self.preview = self._cursor, None
        if cursor is not None and self.session.is_tracing:
            self.preview = self.session.preview(
                cursor.at, cursor.snap, straight=cursor.straight, pinned=cursor.pinned
            )
        shown = [] if self.preview is None else [self.preview]
        self.live.show(shown, np.empty((0, 2)), self.session.to_canvas)
        if self.canvas().mapTool() is self:
            self.hinted.emit(self._hint())

    def _hint(self) -> str:
        if not self.session.is_tracing:
            if self._cursor is not None and (road := self._cursor.road) is not None:
                return (
                    tr("Click to extend this road.")
                    if road.is_end
                    else tr("Click to reshape this road from here.")
                )
            return tr("Click on a road to start. Shift+click one of yours to mend it.")
        if self.session.tracer.suggestion is not None and self.session.stop is not None:
            reason = {
                Stop.JUNCTION: tr("Stopped at a junction."),
                Stop.LOST: tr("Stopped where the road is no longer clear."),
                Stop.OUT_OF_REACH: tr("Stopped at the end of its reach."),
                Stop.EXISTING_ROAD: tr("Stopped at an existing road."),
                Stop.EDGE_OF_VIEW: tr("Stopped at the edge of the view."),
            }[self.session.stop]
            return f"{reason} " + tr("Click as far along as it is right; Esc drops it.")
        if self.session.mended is not None and not self.session.mended.is_end:
            return tr("Trace the new shape, and Shift+click where it rejoins the road.")
        if self.preview is None:
            return ""
        if self.preview.weak:
            return tr("The image barely supports the dotted part. Check it, or click sooner.")
        return {
            Basis.OPTIMISED: tr("Click as far along as the line stays on the road."),
            Basis.MANUAL: tr("Straight: Ctrl is held."),
            Basis.SEARCHING: tr("Straight until the search is done…"),
            Basis.NO_IMAGE: tr("Straight: no image. Show a raster layer, or choose one."),
            Basis.UNREADABLE: tr("Straight: the image could not be read."),
            Basis.OFF_IMAGE: tr("Straight: an end is off the image, or on no-data."),
            Basis.TOO_FAR: tr("Straight: too far from the last click. Click nearer."),
        }[self.preview.basis]


class TraceToolHandler(QgsAbstractMapToolHandler):
    """Lets QGIS enable the tool's button, as it does its own."""

    def isCompatibleWithLayer(
        self, layer: QgsMapLayer | None, context: QgsAbstractMapToolHandler.Context
    ) -> bool:
        """Only for a line layer that is being edited."""
        return accepts_roads(layer)

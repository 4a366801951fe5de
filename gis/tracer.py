"""The line being traced: the engine behind both the map tool and `api.open_tracer`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..core.polyline import Array, Point, Polyline
from ..core.progress import UNWATCHED, Progress
from ..core.tracing.live_wire import LiveWire
from ..core.tracing.search import DeadEnd, Departure, Knowledge, Method, Search, TraceSettings
from ..core.tracing.segment import Basis, Segment
from ..core.tracing.two_vertex import search_two_vertex
from .raster import FramedRaster, Raster

Conversion = Callable[[Array], Array]


@dataclass(frozen=True)
class TraceImage:
    """A raster, with conversions of (N, 2) points from the line's CRS to its own and back."""

    raster: Raster
    to_raster: Conversion
    from_raster: Conversion


@dataclass
class Anchor:
    """A click, in the line's CRS. `knowledge` is set once the click has been learned from."""

    point: Point
    pinned: bool
    arrival: Segment | None
    knowledge: Knowledge | None = None
    search: Search | None = None


@dataclass(frozen=True, eq=False)
class SearchJob:
    """The slow work for one click. Jobs may run on another thread, but only one at a time."""

    departure: Departure
    frame: FramedRaster
    live_wire: LiveWire

    def run(self, progress: Progress = UNWATCHED) -> Search:
        """Search as far as the method reaches."""
        if self.departure.settings.method is Method.TWO_VERTEX:
            return search_two_vertex(self.frame, self.departure, progress)
        return self.live_wire.search(self.departure, progress)

    def failed(self) -> Search:
        """What stands in for the search when the image cannot be read."""
        return DeadEnd(self.departure.point, self.departure.knowledge, Basis.UNREADABLE)


class Tracer:
    """Keeps the clicks of one road, and what earlier roads have taught.

    No method reads the image. After any change, run `next_job` and pass its result to `accept`;
    until then previews are straight.
    """

    def __init__(self, image: TraceImage | None, settings: TraceSettings) -> None:
        self._image, self._settings = image, settings
        self._anchors: list[Anchor] = []
        self._knowledge = Knowledge()
        self._frame: FramedRaster | None = None
        self._live_wire: LiveWire | None = None
        self._job: SearchJob | None = None

    @property
    def clicks(self) -> Polyline:
        """Where the clicks of this road have settled."""
        return np.array([anchor.point for anchor in self._anchors]).reshape(-1, 2)

    @property
    def segments(self) -> list[Segment]:
        """The committed segments."""
        return [anchor.arrival for anchor in self._anchors if anchor.arrival is not None]

    @property
    def line(self) -> Polyline:
        """The whole line so far."""
        return np.vstack([self.clicks[:1], *(segment.points[1:] for segment in self.segments)])

    def preview(self, point: Point, *, straight: bool = False, pinned: bool = False) -> Segment:
        """The segment that a click at `point` would commit. The line must have been started."""
        anchor = self._anchors[-1]
        found = Basis.MANUAL if straight else self._optimise(anchor, point, pinned)
        if isinstance(found, Basis):
            return Segment.straight(anchor.point, point, found)
        # Conversion there and back is not exact, and these ends must be.
        if anchor.pinned or anchor.arrival is not None:
            found.points[0] = anchor.point
        if pinned:
            found.points[-1] = point
        return found

    def click(self, point: Point, *, straight: bool = False, pinned: bool = False) -> bool:
        """Start the line or commit the preview; False for a repeat of the last click."""
        arrival = None
        if self._anchors:
            last = self._anchors[-1]
            arrival = self.preview(point, straight=straight, pinned=pinned)
            if (arrival.points == arrival.points[0]).all():
                return False
            last.point, point = arrival.points[0], arrival.points[-1]
            last.search = None  # Each holds tens of megabytes; undo searches again.
        self._anchors.append(Anchor(point, pinned or straight, arrival))
        self._job = None
        return True

    def undo(self) -> None:
        """Take back the last click, and what it taught."""
        del self._anchors[-1:]
        self._job = None

    def finish(self) -> Polyline:
        """Hand over the line and keep what it taught."""
        line, self._knowledge = self.line, self._latest_knowledge()
        self.cancel()
        return line

    def cancel(self) -> None:
        """Drop the line, and what it taught."""
        self._anchors, self._job = [], None

    def forget(self) -> None:
        """Drop all that was learned, keeping the line."""
        self._knowledge = Knowledge()
        for anchor in self._anchors:
            anchor.knowledge = None
        self._search_again()

    def set_image(self, image: TraceImage | None) -> None:
        """Trace on another image, or on none, keeping the line."""
        old, self._image = self._image, image
        if old is None or image is None or old.raster is not image.raster:
            self._frame = self._live_wire = None
            self.forget()
        self._search_again()

    def set_settings(self, settings: TraceSettings) -> None:
        """Apply other settings from the next segment on."""
        self._settings = settings
        self._search_again()

    def convert(self, conversion: Conversion) -> None:
        """Move the line to another CRS. Follow this with `set_image`."""
        for anchor in self._anchors:
            anchor.point = conversion(anchor.point[None])[0]
            anchor.arrival = anchor.arrival and anchor.arrival.mapped(conversion)

    def next_job(self) -> SearchJob | None:
        """The search that the last click still needs, if any. Each is handed out once."""
        if not self._anchors or self._image is None or self._job is not None:
            return None
        anchor, raster = self._anchors[-1], self._image.raster
        place = self._image.to_raster(anchor.point[None])[0]
        if self._frame is None or self._live_wire is None or not self._frame.holds_at(place):
            self._frame = FramedRaster(raster, place)
            self._live_wire = LiveWire(self._frame)
        departure = Departure(
            self._frame.to_frame(place),
            anchor.pinned,
            anchor.arrival and anchor.arrival.mapped(self._to_frame),
            self._latest_knowledge(),
            self._settings,
            studied=anchor.knowledge is not None,
        )
        self._job = SearchJob(departure, self._frame, self._live_wire)
        return self._job

    def accept(self, job: SearchJob, search: Search) -> None:
        """Take a job's result, unless the line has moved on since."""
        if job is not self._job:
            return
        anchor = self._anchors[-1]
        anchor.search = search
        if search.knowledge is not job.departure.knowledge:
            anchor.knowledge = search.knowledge
        if not np.array_equal(search.start, job.departure.point, equal_nan=True):
            anchor.point = self._from_frame(search.start[None])[0]

    def _optimise(self, anchor: Anchor, point: Point, pinned: bool) -> Segment | Basis:
        if self._image is None:
            return Basis.NO_IMAGE
        if anchor.search is None or self._frame is None:
            return Basis.SEARCHING
        end = self._to_frame(point[None])[0]
        if not np.isfinite(end).all():
            return Basis.OFF_IMAGE
        found = anchor.search.segment_to(end, pinned=pinned)
        return found if isinstance(found, Basis) else found.mapped(self._from_frame)

    def _to_frame(self, points: Array) -> Array:
        return self._frame.to_frame(self._image.to_raster(points))

    def _from_frame(self, points: Array) -> Array:
        return self._image.from_raster(self._frame.from_frame(points))

    def _latest_knowledge(self) -> Knowledge:
        learned = (anchor.knowledge for anchor in reversed(self._anchors) if anchor.knowledge)
        return next(learned, self._knowledge)

    def _search_again(self) -> None:
        self._job = None
        if self._anchors:
            self._anchors[-1].search = None

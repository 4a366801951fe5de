"""Martins's method (2017, section 3.3.1): road axes as the medial axis of the tracks' corridor."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Voronoi
from shapely.geometry import LineString, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ..network.graph import Graph
from ..network.lines import LineSet
from ..polyline import Array, resample
from ..progress import Progress

try:
    from shapely import contains_xy as contains
except ImportError:  # shapely 1.8
    from shapely.vectorized import contains

PIECE_FIXES = 200  # Buffering a whole day's self-crossing track at once is very slow.
ARC_SEGMENTS = 4


@dataclass(frozen=True)
class BufferSettings:
    """The first five are the thesis's table 8. It leaves the last two to the operator."""

    buffer_m: float = 5.0
    min_area_m2: float = 400.0
    extra_erosion_m: float = 0.1
    simplify_m: float = 5.0
    spacing_m: float = 5.0
    spur_m: float = 50.0
    junction_m: float = 20.0


def infer_by_buffering(trips: LineSet, settings: BufferSettings, progress: Progress) -> LineSet:
    """Dilate, dissolve, erode, generalise, and take the Voronoi axis."""
    corridor = _dissolved_buffers(trips, settings.buffer_m, progress.part(0, 0.7))
    corridor = _without_specks(corridor, settings.min_area_m2)
    # Eroding by a little more than the dilation collapses the strip round a lone track.
    corridor = corridor.buffer(-settings.buffer_m - settings.extra_erosion_m, ARC_SEGMENTS)
    corridor = _without_specks(corridor, settings.min_area_m2)
    progress.advance(0.8)
    corridor = corridor.simplify(settings.simplify_m).buffer(settings.buffer_m, ARC_SEGMENTS)
    axes = _medial_axis(
        corridor.simplify(settings.simplify_m), settings.spacing_m, progress.part(0.9, 1)
    )
    axes = axes.without_spurs(settings.spur_m).with_junctions_merged(settings.junction_m)
    return axes.lines(axes.chains())


def _dissolved_buffers(trips: LineSet, buffer_m: float, progress: Progress) -> BaseGeometry:
    pieces = [
        trip[first : first + PIECE_FIXES + 1, :2]
        for trip in trips
        for first in range(0, len(trip) - 1, PIECE_FIXES)
    ]
    pieces.sort(key=lambda piece: tuple(piece.mean(axis=0) // 1000))
    shapes = [
        unary_union([LineString(piece).buffer(buffer_m, ARC_SEGMENTS) for piece in pieces[batch]])
        for batch in progress.part(0, 0.6).batches(len(pieces), 8)
    ]
    while len(shapes) > 1:
        pairs = Progress(progress.is_cancelled).batches(len(shapes), 2)
        shapes = [unary_union(shapes[pair]) for pair in pairs]
    return shapes[0]


def _polygons(shape: BaseGeometry) -> list[Polygon]:
    return [
        each for each in getattr(shape, "geoms", [shape]) if isinstance(each, Polygon) and each.area
    ]


def _without_specks(shape: BaseGeometry, area_m2: float) -> BaseGeometry:
    """Fill the holes, and drop the fragments, that are no larger than this."""
    filled = (
        Polygon(each.exterior, [hole for hole in each.interiors if Polygon(hole).area > area_m2])
        for each in _polygons(shape)
    )
    return unary_union([each for each in filled if each.area > area_m2])


def _medial_axis(corridor: BaseGeometry, spacing_m: float, progress: Progress) -> Graph:
    """The edges of the boundary points' Voronoi diagram that lie inside the corridor."""
    places: list[Array] = [np.empty((0, 2))]
    links: list[Array] = [np.empty((0, 2), int)]
    polygons, count = _polygons(corridor), 0
    for index, polygon in enumerate(polygons):
        progress.advance(index / len(polygons))
        rings = (polygon.exterior, *polygon.interiors)
        points = np.vstack(
            [resample(np.array(ring.coords), spacing_m, at_least=5)[:-1] for ring in rings]
        )
        centre = points.mean(axis=0)
        diagram = Voronoi(points - centre)
        vertices = diagram.vertices + centre
        ridges = np.array(diagram.ridge_vertices)
        inside = np.append(contains(polygon, *vertices.T), False)  # Index -1 is at infinity.
        places.append(vertices)
        links.append(ridges[inside[ridges].all(axis=1)] + count)
        count += len(vertices)
    return Graph(np.vstack(places), np.vstack(links))

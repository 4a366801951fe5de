"""Reading a folder of real data, and comparing lines. docs/figures.md describes the folder."""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import measuring  # noqa: F401  (makes the checkout importable)
import numpy as np
from osgeo import ogr
from roadwright.core.network.lines import LineSet
from roadwright.core.network.mesh import Mesh
from roadwright.core.network.nearest import LineIndex
from roadwright.core.network.roads import RoadNetwork
from roadwright.core.network.strokes import strokes
from roadwright.core.polyline import Array


@dataclass(frozen=True)
class Lines:
    """A layer's lines, each one's `key` value, and its coordinate system as WKT."""

    lines: list[Array]
    keys: list[int | None]
    crs: str

    @classmethod
    def read(cls, path: Path) -> Lines:
        """Each part of each feature."""
        source, lines, keys = ogr.Open(str(path)), [], []
        for feature in source[0]:
            geometry = feature.GetGeometryRef()
            for part in [] if geometry is None else ogr.ForceToMultiLineString(geometry):
                lines.append(np.array(part.GetPoints()))
                keys.append(feature.items().get("key"))
        return cls(lines, keys, source[0].GetSpatialRef().ExportToWkt())

    def roads(self, shortest_m: float) -> list[Array]:
        """The lines joined through junctions as an operator would trace them."""
        mesh = Mesh.of(RoadNetwork.of(LineSet.of(self.lines)), 2.0)
        chains = strokes(mesh)
        joined = LineSet(mesh.places[chains.nodes], chains.bounds)
        return list(joined.chosen(np.flatnonzero(joined.lengths >= shortest_m)))


@dataclass(frozen=True)
class Scene:
    """An image and its reference roads. A line within `tolerance_m` of those is on the road."""

    image: Path
    reference: Path
    tolerance_m: float
    pixel_m: float


def data_folder(description: str | None) -> Path:
    """The folder named on the command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="see docs/figures.md")
    return Path(parser.parse_args().folder).resolve()


def scene_groups(folder: Path) -> dict[str, list[Scene]]:
    """The scenes that imagery/scenes.json lists, by kind of image."""
    groups = defaultdict(list)
    for entry in json.loads((folder / "imagery" / "scenes.json").read_text()):
        stem = folder / "imagery" / entry["name"]
        paths = stem.with_suffix(".tif"), stem.with_suffix(".gpkg")
        groups[entry["group"]].append(Scene(*paths, entry["tolerance_m"], entry["pixel_m"]))
    return groups


def points_along(lines: Sequence[Array], step_m: float = 1.0) -> Array:
    """Points about this far apart on all the lines."""
    if not lines:
        return np.empty((0, 2))
    joined = LineSet.of([line[:, :2] for line in lines])
    return joined.at(joined.spread(np.rint(joined.lengths / step_m).astype(int))[0])


def distances(points: Array, lines: Sequence[Array]) -> Array:
    """From each point to the nearest of the lines."""
    if not lines:
        return np.full(len(points), np.inf)
    return LineIndex(LineSet.of([line[:, :2] for line in lines])).nearest(points).distance


def rms(values: Array) -> float:
    """The root mean square."""
    return float(np.sqrt(np.mean(np.square(values))))

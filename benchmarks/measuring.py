"""What the benchmarks share: the checkout on the import path, and timed runs of an algorithm."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import ogr, osr

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT / "scripts"))
ogr.UseExceptions()

from checkout import import_plugin  # noqa: E402
from qgis_app import command_line  # noqa: E402

import_plugin()

BLOCK_M = 250.0
EPSG = 31982
ORIGIN = (450_000.0, 7_500_000.0)


@dataclass(frozen=True)
class Measured:
    """An algorithm's results, and the time and peak memory of the whole `qgis_process` call."""

    results: dict[str, Any]
    seconds: float
    peak_mb: float


def run_algorithm(name: str, **parameters: object) -> Measured:
    """Run an algorithm of this checkout in a throw-away profile."""
    words = [
        f"{key}={each}"
        for key, value in parameters.items()
        for each in (value if isinstance(value, list) else [value])
    ]
    with tempfile.TemporaryDirectory() as scratch:
        program, environment = command_line(Path(scratch))
        command = [program, "--json", "run", f"roadwright:{name}", "--", *words]
        said, complaints = Path(scratch, "said"), Path(scratch, "complaints")
        start = time.perf_counter()
        with said.open("w") as output, complaints.open("w") as errors:
            child = subprocess.Popen(command, env=environment, stdout=output, stderr=errors)
            _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"roadwright:{name} failed\n{complaints.read_text()}{said.read_text()}")
        return Measured(json.loads(said.read_text())["results"], seconds, usage.ru_maxrss / 1024)


def in_own_process(work: Callable[..., object], *arguments: object) -> None:
    """Prepare something large. A child process's peak memory starts from that of its parent."""
    with ProcessPoolExecutor(1) as pool:
        pool.submit(work, *arguments).result()


def street_grid(blocks: int) -> NDArray[Any]:
    """Winding streets round square blocks of 250 m, as (streets, 13, 2)."""
    along = np.linspace(0, BLOCK_M, 13)
    street = np.column_stack([along, 8 * np.sin(2 * np.pi * along / BLOCK_M)])
    corners = np.mgrid[:blocks, :blocks].reshape(2, -1).T * BLOCK_M
    return np.concatenate([corners[:, None] + street, corners[:, None] + street[:, ::-1]])


def write_lines(path: Path, lines: Iterable[NDArray[Any]], crs: str | None = None) -> Path:
    """Write lines, numbered in `key`, as a GeoPackage: in `crs`, or metres from `ORIGIN`."""
    source = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    origin = (0, 0) if crs else ORIGIN
    layer = source.CreateLayer(
        "lines",
        osr.SpatialReference(crs or osr.GetUserInputAsWKT(f"EPSG:{EPSG}")),
        ogr.wkbLineString,
    )
    layer.CreateField(ogr.FieldDefn("key", ogr.OFTInteger))
    layer.StartTransaction()
    for key, line in enumerate(lines):
        header = b"\x01\x02\x00\x00\x00" + len(line).to_bytes(4, "little")
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(
            ogr.CreateGeometryFromWkb(header + (line + origin).astype("<f8").tobytes())
        )
        feature.SetField(0, key)
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path

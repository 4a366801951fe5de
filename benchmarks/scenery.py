"""Generated countryside of any size: five bands at 5 m, with winding paved and dirt roads."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from measuring import EPSG, ORIGIN
from numpy.typing import NDArray
from osgeo import gdal, osr
from scipy.ndimage import gaussian_filter

PIXEL_M = 5.0
SPACING_M = 25_000 / 3  # Three roads each way in 25 km make 150 km.
PATTERN_PX = 1000
GRASS = np.array([300, 520, 380, 900, 2400], np.float32)[:, None, None]
DIRT = np.array([700, 900, 1100, 1400, 1900], np.float32)[:, None, None]
ASPHALT = np.array([420, 440, 430, 480, 600], np.float32)[:, None, None]


def _wiggle(along_m: NDArray[Any]) -> NDArray[Any]:
    """Zero wherever two roads cross."""
    phase = 2 * np.pi * (along_m / SPACING_M - 0.5)
    return 160 * np.sin(3 * phase) + 35 * np.sin(11 * phase)


def country_roads(size_px: int) -> list[NDArray[Any]]:
    """The roads of `write_country`, in metres from `ORIGIN`."""
    size_m = size_px * PIXEL_M
    middles = np.arange(SPACING_M / 2, size_m, SPACING_M)
    along = np.union1d(np.arange(0, size_m, 23.0), middles)
    lines = [np.column_stack([along, middle + _wiggle(along)]) for middle in middles]
    return [line * (1, -1) for line in lines + [line[:, ::-1] for line in lines]]


def write_country(path: Path, size_px: int) -> Path:
    """A square GeoTIFF."""
    rng = np.random.default_rng(0)
    noise = rng.normal(size=(3, PATTERN_PX, PATTERN_PX)).astype(np.float32)
    fields = np.sign(gaussian_filter(noise[0], 25, mode="wrap"))
    patches = 0.15 * fields + 0.9 * gaussian_filter(noise[1], 3, mode="wrap") + 0.04 * noise[2]
    image = _create(path, size_px, 5, gdal.GDT_UInt16, PIXEL_M)
    x = ((np.arange(size_px) + 0.5) * PIXEL_M)[None]
    for row in range(0, size_px, 256):
        rows = np.arange(row, min(row + 256, size_px))
        y = ((rows + 0.5) * PIXEL_M)[:, None]
        bands = GRASS * (1 + patches[rows % PATTERN_PX][:, np.arange(size_px) % PATTERN_PX])
        for along, across, surface in ((x, y, DIRT), (y, x, ASPHALT)):
            aside = np.abs((across - _wiggle(along)) % SPACING_M - SPACING_M / 2)
            aside /= np.hypot(1, _wiggle(along + 0.5) - _wiggle(along - 0.5))
            bands += np.clip(1.4 - aside / PIXEL_M, 0, 1).astype(np.float32) * (surface - bands)
        image.WriteRaster(0, row, size_px, len(rows), bands.astype(np.uint16).tobytes())
    image.FlushCache()
    return path


def write_hills(path: Path, size_px: int) -> Path:
    """A terrain model of 30 m under the same square."""
    y, x = np.mgrid[: size_px // 6, : size_px // 6].astype(np.float32)
    model = _create(path, len(x), 1, gdal.GDT_Float32, 6 * PIXEL_M)
    model.WriteRaster(0, 0, len(x), len(x), (500 + 40 * np.sin(x / 23) * np.cos(y / 17)).tobytes())
    model.FlushCache()
    return path


def _create(path: Path, size_px: int, bands: int, kind: int, pixel_m: float) -> gdal.Dataset:
    options = ["TILED=YES", "BIGTIFF=IF_SAFER"]
    image = gdal.GetDriverByName("GTiff").Create(str(path), size_px, size_px, bands, kind, options)
    image.SetGeoTransform((ORIGIN[0], pixel_m, 0, ORIGIN[1], 0, -pixel_m))
    image.SetProjection(osr.GetUserInputAsWKT(f"EPSG:{EPSG}"))
    return image

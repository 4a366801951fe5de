"""Images of roads whose axes are known exactly. Positions are in pixels from the top left."""

import numpy as np
from osgeo import gdal, osr
from scipy.ndimage import gaussian_filter
from scipy.spatial import cKDTree

gdal.UseExceptions()

UTM = "EPSG:32722"
METRE_GRID = (500_000.0, 1.0, 0.0, 7_500_000.0, 0.0, -1.0)


def dense(line, step=0.1):
    line = np.asarray(line, float)
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    places = np.linspace(0, along[-1], int(along[-1] / step) + 2)
    return np.c_[np.interp(places, along, line[:, 0]), np.interp(places, along, line[:, 1])]


def offsets(line, axis):
    """Distances from points all along `line` to `axis`."""
    return cKDTree(dense(axis, 0.02)).query(dense(line, 0.5))[0]


def wave(x, size=(400, 240), amplitude=40.0, period=300.0):
    """Points of a winding road across an image of `size`."""
    x = np.asarray(x, float)
    return np.stack([x, size[1] / 2 + amplitude * np.sin(2 * np.pi * x / period)], axis=-1)


WAVE = wave(np.arange(-20, 421))


def cover(axis, width, size):
    """The share of each pixel that a road covers."""
    centres = np.stack(np.meshgrid(np.arange(size[0]), np.arange(size[1])), axis=-1) + 0.5
    distance = cKDTree(dense(axis, 0.25)).query(centres, distance_upper_bound=width / 2 + 2)[0]
    return np.clip(width / 2 + 0.5 - distance, 0, 1)


def ground(size, tone=90.0, seed=0):
    """Patchy terrain."""
    noise = np.random.default_rng(seed).normal(size=(2, size[1], size[0]))
    return tone + 70 * gaussian_filter(noise[0], 6) + 18 * gaussian_filter(noise[1], 1)


def paint(image, share, tone):
    return image + share * (tone - image)


def photograph(image, noise=3.0):
    """Blur and noise, as a sensor adds them."""
    return gaussian_filter(image, 0.5) + np.random.default_rng(9).normal(0, noise, image.shape)


def road_image(axis=WAVE, width=6, size=(400, 240), tone=170.0):
    return photograph(paint(ground(size), cover(axis, width, size), tone))


def write_raster(path, bands, *, grid=METRE_GRID, crs=UTM, dtype="uint8", no_data=None, options=()):
    bands = np.asarray(bands).reshape(-1, *np.shape(bands)[-2:])
    kinds = {"uint8": gdal.GDT_Byte, "uint16": gdal.GDT_UInt16, "float32": gdal.GDT_Float32}
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), bands.shape[2], bands.shape[1], len(bands), kinds[dtype], list(options)
    )
    if grid:
        dataset.SetGeoTransform(grid)
    if crs:
        reference = osr.SpatialReference()
        reference.SetFromUserInput(crs)
        dataset.SetProjection(reference.ExportToWkt())
    for number, values in enumerate(bands, 1):
        band = dataset.GetRasterBand(number)
        if dtype != "float32":
            values = np.clip(np.rint(values), 0, np.iinfo(dtype).max)
        band.WriteRaster(0, 0, *values.shape[::-1], values.astype(dtype).tobytes())
        if no_data is not None:
            band.SetNoDataValue(no_data)
    dataset.FlushCache()
    return str(path)


def to_world(pixels, grid=METRE_GRID):
    table = np.reshape(grid, (2, 3))
    return np.asarray(pixels, float) @ table[:, 1:].T + table[:, 0]


def to_pixels(points, grid=METRE_GRID):
    table = np.reshape(grid, (2, 3))
    return (np.asarray(points, float) - table[:, 0]) @ np.linalg.inv(table[:, 1:].T)


def trace(tracer, clicks, grid=METRE_GRID):
    """Click at pixel positions; return the finished line in pixels."""
    for point in to_world(clicks, grid):
        tracer.click(*point)
    return to_pixels(tracer.finish(), grid)

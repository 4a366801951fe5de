"""Per-pixel features that tell roads from their surroundings, whatever their direction."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..polyline import Array
from .filters import double, gradient, halve, hessian, magnitude, smooth
from .window import Grid, ImageSource

MARGIN_PX = 16  # How far the widest filter reaches.
MAX_COLOURS = 4
STEP_FEATURE = -1  # High on a one-sided edge, and low on a road's axis.
BAR_FEATURE = -2  # High on any clear line, bright or dark, whose surroundings run the same way.
DARKEST = 0.04  # Of the range. Darker pixels are mostly noise, which a logarithm would blow up.
MID_TONE = -0.7  # Log brightness of a middling pixel.
TONE_HALF = 1.0
COLOUR_HALF = 0.2


@dataclass(frozen=True)
class Radiometry:
    """Turns any sensor's bands into log brightness and log band ratios of a common range."""

    black: Array
    white: Array

    @classmethod
    def of(cls, bands: Array) -> Radiometry:
        """Measure the range of (bands, rows, cols) values, of which some must be valid."""
        values = bands[:, np.isfinite(bands).all(axis=0)]
        low, high = np.percentile(values[:, :: 1 + values.shape[1] // 20_000], [1, 99], axis=1)
        # A window of nearly one tone must not stretch its noise over the whole range.
        span = np.maximum(high - low, np.maximum(0.25 * np.abs(high), 1e-12))
        black = low - 0.25 * span
        return cls(black.astype(np.float32), (black + 1.25 * span).astype(np.float32))

    @property
    def channel_count(self) -> int:
        """How many channels `channels` gives."""
        return min(len(self.black), 1 + MAX_COLOURS)

    def scaled(self, bands: Array) -> Array:
        """Each of (bands, rows, cols) from about 0 to 1."""
        return (bands - self.black[:, None, None]) / (self.white - self.black)[:, None, None]

    def channels(self, bands: Array) -> Array:
        """Brightness, then up to `MAX_COLOURS` cosine components of the log spectrum."""
        count = len(bands)
        scaled = self.scaled(bands)
        logs = np.log(np.maximum(scaled, DARKEST, out=scaled), out=scaled)
        orders = np.arange(self.channel_count)[:, None]
        basis = np.cos(np.pi * orders * (np.arange(count) + 0.5) / count) / count
        basis[1:] *= 2
        return np.einsum("cb,brw->crw", basis.astype(np.float32), logs)


def read_channels(source: ImageSource, radiometry: Radiometry, grid: Grid) -> Array:
    """The radiometry's channels on `grid`, then the roughness inside each pixel.

    Roughness keeps what coarse pixels would lose: tarmac is even where gardens and crowns are not.
    """
    if grid.pixel_m < 1.5 * source.pixel_m:
        channels = radiometry.channels(source.read(grid).values)
        roughness = np.abs(channels[0] - smooth(channels[0], 1))
        roughness[np.isnan(roughness)] = 0
    else:
        halved = Grid(grid.pixel_m / 2, 2 * grid.col, 2 * grid.row, 2 * grid.cols, 2 * grid.rows)
        fine = radiometry.channels(source.read(halved).values)
        channels = halve(fine)
        roughness = halve(np.abs(fine[0] - double(channels[0])))
    return np.concatenate([channels, roughness[None]])


def road_features(channels: Array) -> Array:
    """Features of `read_channels`, as (features, rows, cols) int8 without the margin.

    One byte a feature keeps a search window of four million pixels near 100 MB.
    """
    valid = np.isfinite(channels[0])
    if not valid.all():
        channels = fill_gaps(channels, valid)
    inner = (slice(MARGIN_PX, -MARGIN_PX),) * 2
    half = (slice(MARGIN_PX // 2, -MARGIN_PX // 2),) * 2
    return np.stack(
        [
            plane[inner].astype(np.int8)
            if plane.shape == valid.shape
            else double(plane[half].astype(np.int8))
            for plane in _planes(channels)
        ]
    )


def expand_tones(planes: Array) -> Array:
    """Recover the radiometry's channels, which are the first of the features."""
    halves = np.array([TONE_HALF] + [COLOUR_HALF] * (len(planes) - 1), np.float32)
    channels = planes / (127.5 - np.abs(planes)) * halves.reshape(-1, *[1] * (planes.ndim - 1))
    channels[0] += MID_TONE
    return channels


def fill_gaps(channels: Array, valid: Array) -> Array:
    """Spread valid values over no-data, so that its border does not look like a road's edge."""
    known = np.where(valid, channels, np.float32(0))
    sums, weight = halve(known), halve(valid.astype(np.float32))
    mean = sums.sum(axis=(1, 2), keepdims=True) / max(float(weight.sum()), 0.25)
    spread = (smooth(sums, 1, 2) + 1e-4 * mean) / (smooth(weight, 1, 2) + np.float32(1e-4))
    np.copyto(known, double(spread), where=~valid)
    return known


def _context(image: Array) -> Array:
    """The mean within some three pixels, at half the resolution, which is all that it needs."""
    return smooth(halve(image), 1, 2)


def compress(values: Array, half: float = 0.3) -> Array:
    """Fit any contrast into a byte, keeping faint ones apart; `half` maps to half the range."""
    scaled = np.abs(values)
    scaled += half
    np.divide(values, scaled, out=scaled)
    scaled *= 127
    return scaled


def _planes(channels: Array) -> Iterator[Array]:
    brightness, colours, roughness = channels[0], channels[1:-1], channels[-1]
    yield compress(brightness - MID_TONE, TONE_HALF)
    for colour in colours:
        yield compress(colour, COLOUR_HALF)
    for colour in colours:
        yield compress(smooth(colour, 1) - double(_context(colour)), COLOUR_HALF / 2)
    fine = smooth(brightness, 1)
    medium = smooth(fine, 2)
    yield compress(_context(brightness) - MID_TONE, TONE_HALF)
    yield compress(fine - MID_TONE, TONE_HALF)
    for texture in (roughness, smooth(roughness, 1)):
        yield compress(texture - 0.04, 0.05)
    yield compress(hessian(fine, 1)[0])
    bars = []
    for image, step in ((fine, 2), (medium, 4)):
        total, *axis = hessian(image, step)
        elongation = magnitude(*axis)
        yield compress(total)
        yield compress(elongation)
        # Averaging the axis keeps the bars that run on, and cancels roofs and crowns.
        yield compress(magnitude(*map(_context, axis)))
        bars.append(np.minimum(np.abs(total), elongation) - magnitude(*gradient(image, step)))
    dx, dy = gradient(brightness, 1)
    slope = magnitude(dx, dy)
    edges = smooth(slope, 1)
    yield compress(edges)
    # A valley between two edges, whatever the tones on either side of them.
    total, *axis = hessian(edges, 2)
    yield compress(total)
    yield compress(magnitude(*(smooth(halve(part), 1) for part in axis)))
    energy = _context(slope * slope)
    aligned = magnitude(_context(dx * dx - dy * dy), _context(2 * dx * dy))
    yield compress(np.sqrt(energy))
    yield aligned / (energy + 1e-4) * 127
    clarity = np.maximum(*bars) / double(np.sqrt(np.abs(energy - aligned)) + 0.03)
    yield compress(clarity * np.maximum(clarity, 0), 2.0)
    yield compress(magnitude(*gradient(medium, 1)))

"""Maps and charts as inline SVG."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...core.accuracy.assessment import Histogram
from ...core.language import Text
from ...core.network.lines import LineSet, group_starts
from ...core.polyline import Array
from .page import Markup, joined, tag

# Coordinates are whole numbers on this grid, which bounds the page's size for any network.
MAP_WIDTH, MAP_HEIGHT, MAP_MARGIN = 2400, 1750, 90
UNITS_PER_MM = 9


@dataclass(frozen=True)
class MapLayer:
    """The `chosen` ones of some lines, and how to draw them."""

    lines: LineSet
    chosen: Array
    label: str
    colour: str
    width_mm: float


def line_map(layers: Sequence[MapLayer], extent: Array, description: str) -> Markup:
    """A map of a (2, 2) extent with a scale bar and a legend. Later layers are drawn on top."""
    size = np.maximum(extent[1] - extent[0], 1.0)
    scale = min((MAP_WIDTH - 2 * MAP_MARGIN) / size[0], (MAP_HEIGHT - 2 * MAP_MARGIN) / size[1])
    canvas = np.array([MAP_WIDTH, max(round(size[1] * scale) + 2 * MAP_MARGIN, MAP_HEIGHT // 4)])
    # Where roads would merge into a blot, thin them all alike.
    ink = sum(each.lines.lengths[each.chosen].sum() * each.width_mm for each in layers)
    thinning = min(1.0, 0.2 * canvas.prod() / (ink * scale * UNITS_PER_MM))
    paths = []
    for layer in layers:
        places = (layer.lines.xy - extent.mean(axis=0)) * (scale, -scale) + canvas / 2
        width = f"{layer.width_mm * UNITS_PER_MM * thinning:.2f}"
        paths.append(
            tag("path", d=_path(places, layer, canvas), stroke=layer.colour, stroke_width=width)
        )
    drawing = tag("g", *paths, fill="none", stroke_linecap="round", stroke_linejoin="round")
    bar_m = round_down(MAP_WIDTH / 6 / scale)
    foot = canvas[1] - 25
    bar = tag(
        "path",
        d=f"M30 {foot - 14}v14h{bar_m * scale:.0f}v-14",
        fill="none",
        stroke="#1c2329",
        stroke_width=4,
    )
    distance = f"{bar_m / 1000:g} km" if bar_m >= 1000 else f"{bar_m:g} m"
    caption = tag("text", distance, x=round(45 + bar_m * scale), y=foot, font_size=38)
    keys = (
        tag(
            "span",
            tag("i", style=f"border-top:{4 * each.width_mm + 1:.0f}px solid {each.colour}"),
            each.label,
        )
        for each in layers
    )
    svg = _svg(canvas[0], canvas[1], description, drawing, bar, caption, class_="map")
    return joined([svg, tag("div", *keys, class_="legend")])


def histogram(counts: Histogram, marks: dict[str, float], x_title: str, y_title: str) -> Markup:
    """Shares of the length by error, with labelled `marks` at some errors."""
    left, right, top, foot = 70, 900, 45, 235
    shares = np.append(counts.lengths_m, counts.beyond_m)
    shares = 100 * shares / shares.sum()
    tick = round_down(shares.max() / 2.5)
    pitch, rise = (right - left) / len(shares), (foot - top) / shares.max()
    parts = []
    for level in np.arange(0, shares.max() + 1e-9, tick):
        y = round(foot - level * rise, 1)
        parts.append(tag("path", d=f"M{left} {y}H{right}", stroke="#d5dbe1"))
        parts.append(
            tag("text", Text("{0:g}%").format(level), x=left - 8, y=y + 5, text_anchor="end")
        )
    for index, share in enumerate(shares):
        box = f"M{left + index * pitch + 1:.1f} {foot}v{-share * rise:.1f}h{pitch - 2:.1f}V{foot}z"
        parts.append(tag("path", d=box, fill="#2c5aa0" if index < len(shares) - 1 else "#8a96a3"))
    for index in range(0, len(counts.edges), 2):
        label = Text("{0:.3g}").format(counts.edges[index]) + "+" * (index == len(counts.edges) - 1)
        parts.append(
            tag("text", label, x=round(left + index * pitch), y=foot + 20, text_anchor="middle")
        )
    for row, (label, error) in enumerate(marks.items()):
        x = round(left + min(error / counts.edges[1], len(shares) - 0.5) * pitch)
        y = 14 + 18 * row
        parts.append(
            tag("path", d=f"M{x} {y + 4}V{foot}", stroke="#c4161c", stroke_dasharray="5 3")
        )
        parts.append(tag("text", label, x=x, y=y, text_anchor="end" if x > 700 else "start"))
    parts.append(tag("text", x_title, x=(left + right) // 2, y=foot + 42, text_anchor="middle"))
    turned = f"translate(14 {(top + foot) // 2}) rotate(-90)"
    parts.append(tag("text", y_title, transform=turned, text_anchor="middle"))
    return _svg(right + 10, foot + 50, x_title, *parts, font_size=14)


def round_down(value: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on that is not above a positive value."""
    decade = 10.0 ** np.floor(np.log10(value))
    return float(max(step * decade for step in (1, 2, 5) if step * decade <= value * (1 + 1e-9)))


def _svg(width: int, height: int, description: str, *content: str, **attributes: object) -> Markup:
    box = f"0 0 {width} {height}"
    return tag("svg", *content, viewBox=box, role="img", aria_label=description, **attributes)


def _path(places: Array, layer: MapLayer, canvas: Array) -> str:
    """Path data for the chosen lines in view, less the vertices that fall on the same spot."""
    line = layer.lines.vertex_lines
    if not len(line):
        return ""
    first = layer.lines.bounds[:-1]
    in_view = (np.maximum.reduceat(places, first) >= 0) & (
        np.minimum.reduceat(places, first) <= canvas
    )
    wanted = (layer.chosen & in_view.all(axis=1))[line]
    spots = np.rint(places[wanted]).astype(np.int64)
    line = line[wanted]
    kept = group_starts(line, *spots.T)
    spots = spots[kept]
    starts = np.isin(np.arange(len(kept)), group_starts(line[kept]))
    steps = np.where(starts[:, None], spots, np.diff(spots, axis=0, prepend=0)).tolist()
    return "".join(f"M{x} {y}h0" if start else f"l{x} {y}" for start, (x, y) in zip(starts, steps))

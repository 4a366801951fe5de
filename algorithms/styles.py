"""How outputs are drawn when they load."""

from __future__ import annotations

from collections.abc import Iterable

from qgis.core import (
    QgsArrowSymbolLayer,
    QgsExpression,
    QgsLineSymbol,
    QgsRuleBasedRenderer,
    QgsSimpleLineSymbolLayer,
    QgsSingleSymbolRenderer,
)
from qgis.PyQt.QtGui import QColor

from ..core.language import tr
from ..core.network.findings import Change

ROAD = "#d9480f"
INK = "#1c2329"
CHANGE_COLOURS = {
    Change.UNCHANGED: "#8a96a3",
    Change.MOVED: "#2c5aa0",
    Change.ADDED: "#1a9850",
    Change.UNMATCHED: "#a05fb4",
    Change.DOUBTFUL: "#e3191c",
}
MOVES = ((0, 5, "#9ecae1"), (5, 20, "#5b9bd0"), (20, 50, "#2c5aa0"), (50, None, "#10275c"))


def line_symbol(colour: str, width_mm: float, pattern: str = "solid") -> QgsLineSymbol:
    """A plain line."""
    return QgsLineSymbol.createSimple(
        {"color": colour, "width": str(width_mm), "line_style": pattern, "capstyle": "round"}
    )


def line_renderer(colour: str = ROAD) -> QgsSingleSymbolRenderer:
    """Lines that show on imagery and on white."""
    return QgsSingleSymbolRenderer(line_symbol(colour, 0.5))


def network_renderer() -> QgsSingleSymbolRenderer:
    """White in a dark casing, and narrow enough for the changes' colours to show round it."""
    symbol = line_symbol(INK, 0.5)
    symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer(QColor("white"), 0.25))
    return QgsSingleSymbolRenderer(symbol)


def rule_renderer(rules: Iterable[tuple[str, str, QgsLineSymbol]]) -> QgsRuleBasedRenderer:
    """From each rule's label, filter and symbol."""
    root = QgsRuleBasedRenderer.Rule(None)
    for label, condition, symbol in rules:
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, label))
    return QgsRuleBasedRenderer(root)


def change_labels() -> dict[Change, str]:
    """The changes' names for people."""
    return {
        Change.UNCHANGED: tr("Unchanged"),
        Change.MOVED: tr("Moved"),
        Change.ADDED: tr("Added"),
        Change.UNMATCHED: tr("Unmatched: followed its neighbours"),
        Change.DOUBTFUL: tr("Doubtful: check"),
    }


def change_renderer(change_field: str, moved_field: str) -> QgsRuleBasedRenderer:
    """Darker for a longer move, dashed with no evidence, and widest where a look is needed."""
    change, moved = map(QgsExpression.quotedColumnRef, (change_field, moved_field))
    labels, rules = change_labels(), []
    for low, high, colour in MOVES:
        span, below = (f"{low}–{high}", f" AND {moved} < {high}") if high else (f"≥ {low}", "")
        condition = f"{change} = 'moved' AND {moved} >= {low}{below}"
        rules.append((f"{labels[Change.MOVED]} {span} m", condition, line_symbol(colour, 1.2)))
    for each, width_mm, pattern in (
        (Change.UNCHANGED, 0.8, "solid"),
        (Change.ADDED, 1.5, "solid"),
        (Change.UNMATCHED, 1.2, "dash"),
        (Change.DOUBTFUL, 2.0, "solid"),
    ):
        symbol = line_symbol(CHANGE_COLOURS[each], width_mm, pattern)
        rules.append((labels[each], f"{change} = '{each.name.lower()}'", symbol))
    return rule_renderer(rules)


def link_renderer() -> QgsSingleSymbolRenderer:
    """Arrows from the old place to the new."""
    arrow = QgsArrowSymbolLayer()
    arrow.setArrowStartWidth(0.25)
    arrow.setArrowWidth(0.25)
    arrow.setHeadLength(1.4)
    arrow.setHeadThickness(0.6)
    arrow.setIsCurved(False)
    arrow.setColor(QColor(INK))
    symbol = QgsLineSymbol()
    symbol.changeSymbolLayer(0, arrow)
    return QgsSingleSymbolRenderer(symbol)

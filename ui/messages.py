"""Messages in QGIS's message bar."""

from __future__ import annotations

import html
from collections.abc import Callable

from qgis.core import Qgis
from qgis.gui import QgsMessageBar, QgsMessageBarItem
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QPushButton

WARNING_SECONDS = 10


class Messages:
    """Shows one message at a time, so that a repeated fault does not bury the map."""

    def __init__(self, bar: QgsMessageBar) -> None:
        self._bar = bar
        self._item: QgsMessageBarItem | None = None

    def warn(self, text: str, seconds: int = WARNING_SECONDS) -> None:
        """Show plain text for a while; for 0 seconds, until it is closed."""
        self._push(self._create(text), Qgis.MessageLevel.Warning, seconds)

    def tell(self, text: str) -> None:
        """Show plain good news briefly."""
        self._push(self._create(text), Qgis.MessageLevel.Success, WARNING_SECONDS // 2)

    def offer(self, text: str, label: str, action: Callable[[], None]) -> None:
        """Show plain text and a button, until the user acts."""
        item, button = self._create(text), QPushButton(label)
        button.clicked.connect(lambda: action())
        item.layout().addWidget(button)
        self._push(item, Qgis.MessageLevel.Info, 0)

    def clear(self) -> None:
        """Take the message away, if it is still there."""
        item, self._item = self._item, None
        if item is not None and not sip.isdeleted(item) and item in self._bar.items():
            self._bar.popWidget(item)

    def _create(self, text: str) -> QgsMessageBarItem:
        # The bar renders HTML, and the text may hold a layer's name.
        return self._bar.createMessage("Roadwright", html.escape(text, quote=False))

    def _push(self, item: QgsMessageBarItem, level: Qgis.MessageLevel, seconds: int) -> None:
        self.clear()
        self._item = self._bar.pushWidget(item, level, seconds)

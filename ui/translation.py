"""The interface in QGIS's own language, where there is a translation into it."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from ..core.language import translate_with

FOLDER = Path(__file__).parent.parent / "resources" / "i18n"
CONTEXT = "Roadwright"


class Translation:
    """In force from when it is made until it is removed. `language` is a code such as pt_BR."""

    def __init__(self, language: str | None = None) -> None:
        self._translator = QTranslator()
        # Qt falls back from pt_BR to pt, so Portugal gets the Brazilian text too.
        if self._translator.load(f"roadwright_{language or QgsApplication.locale()}", str(FOLDER)):
            QCoreApplication.installTranslator(self._translator)
            translate_with(lambda text: QCoreApplication.translate(CONTEXT, text))

    def remove(self) -> None:
        """Go back to English."""
        translate_with(str)
        QCoreApplication.removeTranslator(self._translator)

"""Messages in the user's language, for code that may not know Qt."""

from __future__ import annotations

from collections.abc import Callable

_translate: Callable[[str], str] = str


def tr(text: str) -> str:
    """Translate a literal English text. Scripts that run without QGIS get it back as it is."""
    return _translate(text)


def translate_with(function: Callable[[str], str]) -> None:
    """Have `tr` call this from now on."""
    global _translate
    _translate = function

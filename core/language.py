"""Messages in the user's language, for code that may not know Qt."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Real
from string import Formatter

_translate: Callable[[str], str] = str


class Text(str):
    """A text whose `format` writes numbers as the user's language does."""

    def format(self, *values: object, **named: object) -> str:
        """As `str.format`."""
        return _Numbers().format(self, *values, **named)


class _Numbers(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        text = format(value, format_spec)
        # The translation of this number says how thousands and decimals are marked.
        marks = str.maketrans(",.", tr("1,000.0")[1::4])
        return text.translate(marks) if isinstance(value, Real) else text


def tr(text: str) -> str:
    """Translate a literal English text. Scripts that run without QGIS get it back as it is."""
    return Text(_translate(text))


def translate_with(function: Callable[[str], str]) -> None:
    """Have `tr` call this from now on."""
    global _translate
    _translate = function

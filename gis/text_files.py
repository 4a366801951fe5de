"""Text files and their numbers, however they were saved."""

from __future__ import annotations

import codecs
from math import nan
from pathlib import Path
from typing import TextIO

SAMPLE_BYTES = 65_536


def open_text(path: Path) -> TextIO:
    """UTF-8, UTF-16 or UTF-32 with or without a mark, or else Windows's western code page.

    A wrong guess at a code page can only change names, never numbers or separators.
    """
    with path.open("rb") as file:
        sample = file.read(SAMPLE_BYTES)
    return path.open(encoding=_encoding_of(sample), errors="backslashreplace", newline=None)


def _encoding_of(sample: bytes) -> str:
    if sample.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if sample.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if sample.count(0) > len(sample) / 4:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(sample)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig"


def to_number(text: str) -> float:
    """Read “-47,5”, “47.5° W” or “7.512.345,6”; NaN if it is no number."""
    text = "".join(text.upper().replace("−", "-").replace("°", "").replace("'", "").split())
    sign = -1 if text.strip("SWO") != text else 1
    text = text.strip("NSEWOL")
    if "," in text:
        grouping = "." if text.rfind(",") > text.rfind(".") else ","
        text = text.replace(grouping, "").replace(",", ".")
    try:
        return sign * float(text)
    except ValueError:
        return nan

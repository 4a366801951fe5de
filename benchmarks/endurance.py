"""An hour's tracing in the full QGIS: 500 roads, with exceptions counted and memory shown."""

from __future__ import annotations

import sys
import tempfile
import traceback
from pathlib import Path
from typing import TYPE_CHECKING

import measuring  # noqa: F401  (makes the scripts importable)
from qgis_app import launch

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

ROADS, EVERY = 500, 50


def main(iface: QgisInterface, arguments: list[str]) -> int:
    """Inside QGIS: work the shift."""
    from long_shift import resident_mb, work

    errors: list[str] = []
    sys.excepthook = lambda *raised: errors.append("".join(traceback.format_exception(*raised)))
    for done, saved in enumerate(work(iface, Path(arguments[0]), ROADS), 1):
        if done % EVERY == 0:
            print(f"{done} roads traced, {saved} kept: {resident_mb():.0f} MB", flush=True)
    print(f"Exceptions: {len(errors)}", *errors[:5], sep="\n")
    return int(bool(errors))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(launch(Path(__file__), [scratch]))

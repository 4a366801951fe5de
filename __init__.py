"""Roadwright: trace roads on imagery and keep road maps current, in QGIS."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

PACKAGES = ("core", "gis", "tools", "algorithms", "ui")


def classFactory(iface: QgisInterface) -> object:
    """Build the plugin. Imports wait until here, so that scripts can use `api` without QGIS."""
    # QGIS unloads only the modules that it saw imported by name, so the packages are named too.
    root = Path(__file__).parent
    for marker in (file for name in PACKAGES for file in (root / name).rglob("__init__.py")):
        __import__(".".join([__name__, *marker.parent.relative_to(root).parts]))
    from .ui.missing_libraries import AdvicePlugin, missing_libraries

    if missing := missing_libraries():
        return AdvicePlugin(iface, missing)
    from .plugin import RoadwrightPlugin

    return RoadwrightPlugin(iface)

"""Roadwright: trace roads on imagery and keep road maps current, in QGIS."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface


def classFactory(iface: QgisInterface) -> object:
    """Build the plugin. Imports wait until here, so that scripts can use `api` without QGIS."""
    from .plugin import RoadwrightPlugin

    return RoadwrightPlugin(iface)

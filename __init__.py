"""Roadwright: trace roads on imagery and keep road maps current, in QGIS."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface


def classFactory(iface: QgisInterface) -> object:
    """Build the plugin. Imports wait until here, so that scripts can use `api` without QGIS."""
    # QGIS unloads only the modules that it saw imported by name, so the packages are named too.
    from . import algorithms, core, gis, tools, ui  # noqa: F401
    from .algorithms import reports  # noqa: F401
    from .core import (  # noqa: F401
        accuracy,
        conflation,
        extraction,
        imaging,
        network,
        sample,
        snakes,
        stereo,
        tracing,
        tracks,
        update,
    )
    from .gis import track_files  # noqa: F401
    from .plugin import RoadwrightPlugin

    return RoadwrightPlugin(iface)

"""What QGIS loads in place of the plugin when a library that it needs is missing."""

from __future__ import annotations

import sys
from importlib import import_module

from qgis.core import Qgis, QgsMessageLog
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QAction

from ..core.language import tr
from .messages import Messages
from .translation import Translation

LIBRARIES = {"numpy": "numpy", "scipy": "scipy.sparse", "shapely": "shapely.geometry"}
MENU = "&Roadwright"


def missing_libraries() -> list[str]:
    """Those that cannot be imported, be they absent or broken."""
    missing = []
    for name, module in LIBRARIES.items():
        try:
            import_module(module)
        except (ImportError, OSError, ValueError):
            missing.append(name)
    return missing


def advice(missing: list[str], platform: str = sys.platform) -> str:
    """What to install, and how."""
    if platform == "win32":
        how = tr("In the OSGeo4W Shell, run: python -m pip install {0}").format(" ".join(missing))
    elif platform == "darwin":
        how = tr("With the Python inside QGIS.app, run: python3 -m pip install {0}").format(
            " ".join(missing)
        )
    else:
        packages = " ".join(f"python3-{name}" for name in missing)
        how = tr("On Debian or Ubuntu, run: sudo apt-get install {0}").format(packages)
    text = tr("Roadwright needs {0}. Install it, and restart QGIS.")
    return f"{text.format(', '.join(missing))} {how}"


class AdvicePlugin:
    """Says what to install, at start-up and from the menu."""

    def __init__(self, iface: QgisInterface, missing: list[str]) -> None:
        self._iface, self._translation = iface, Translation()
        self._text = advice(missing)
        self._action: QAction | None = None

    def initProcessing(self) -> None:
        """Under `qgis_process` there is only the console to say it on."""
        QgsMessageLog.logMessage(self._text, "Roadwright", Qgis.MessageLevel.Warning)
        if self._iface is None:
            print(self._text, file=sys.stderr)

    def initGui(self) -> None:
        """Show the advice until it is closed."""
        self._messages = Messages(self._iface.messageBar())
        self._action = QAction(tr("What to Install…"))
        self._action.triggered.connect(lambda: self._messages.warn(self._text, seconds=0))
        self._iface.addPluginToVectorMenu(MENU, self._action)
        self._action.trigger()

    def unload(self) -> None:
        """Leave QGIS as it was found."""
        self._translation.remove()
        if self._action is not None:
            self._messages.clear()
            self._iface.removePluginVectorMenu(MENU, self._action)

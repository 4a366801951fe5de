"""The checks that `make lint` runs."""

from pathlib import PurePath

import check_imports
import check_spellings
import pytest


@pytest.mark.parametrize(
    ("path", "source", "allowed"),
    [
        ("core/imaging/a.py", "from ..polyline import length", True),
        ("tools/a.py", "from ..gis.tracer import Tracer", True),
        ("plugin.py", "from .ui import messages", True),
        ("core/imaging/a.py", "from ...gis import crs", False),
        ("core/a.py", "def f():\n    from osgeo import gdal", False),
        ("gis/a.py", "from .. import tools", False),
        ("ui/a.py", "from ..tools.sketch import Sketch", False),
        ("ui/a.py", "import PyQt5.QtCore", False),
        ("gis/a.py", "from roadwright.core import errors", False),
    ],
)
def test_import_check_tells_right_from_wrong(path, source, allowed):
    assert (list(check_imports.faults(PurePath(path), source)) == []) is allowed


@pytest.mark.parametrize(
    ("source", "allowed"),
    [
        ("from qgis.PyQt.QtCore import Qt\nQt.Key.Key_F", True),
        ("from qgis.core import QgsWkbTypes\nQgsWkbTypes.hasZ(QgsWkbTypes.Type.LineString)", True),
        ("from qgis.PyQt.QtCore import Qt\nQt.Key_F", False),
        ("from qgis.core import QgsWkbTypes\nQgsWkbTypes.LineGeometry", False),
        ("from qgis.core import Qgis\nQgis.WkbType.LineString", False),
        ("from qgis.PyQt.QtCore import QVariant", False),
        ("from qgis.PyQt.QtGui import QAction", False),
        ("dialog.exec_()", False),
    ],
)
def test_spelling_check_tells_right_from_wrong(source, allowed):
    assert (list(check_spellings.faults(PurePath("ui/a.py"), source)) == []) is allowed

"""The plugin as it is shipped."""

import json
import zipfile
from pathlib import Path, PurePath

import pytest
from check_imports import faults
from package import build_zip
from qgis_app import launch


def test_zip_installs_in_a_clean_profile_traces_and_unloads_without_a_trace(tmp_path):
    arguments = [str(build_zip(tmp_path)), str(tmp_path)]
    assert launch(Path(__file__).with_name("install_zip.py"), arguments, install=False) == 0
    result = json.loads((tmp_path / "result.json").read_text())
    assert "profiles/default/python/plugins/roadwright" in result["file"]
    assert result["error_px"] < 0.8
    assert result["exceptions"] == []
    assert result["after"] == result["before"]


def test_zip_holds_the_plugin_alone(tmp_path):
    names = zipfile.ZipFile(build_zip(tmp_path)).namelist()
    assert {"roadwright/metadata.txt", "roadwright/LICENSE", "roadwright/api.py"} <= set(names)
    assert not [name for name in names if "/tests/" in name or "/." in name or name.endswith("pyc")]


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
    assert (list(faults(PurePath(path), source)) == []) is allowed

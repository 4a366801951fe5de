"""Runs pytest inside the full QGIS application, so that tests get its real canvas and forms."""

from __future__ import annotations

import sys
from pathlib import Path

import pytest
from qgis_app import launch


def main(iface: object, arguments: list[str]) -> int:
    """Inside QGIS: run the tests."""
    return int(pytest.main(arguments))


if __name__ == "__main__":
    sys.exit(launch(Path(__file__), sys.argv[1:]))

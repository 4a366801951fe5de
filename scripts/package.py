"""Builds the ZIP that QGIS's “Install from ZIP” takes."""

from __future__ import annotations

import configparser
import zipfile
from pathlib import Path

from checkout import ROOT, shipped_files


def build_zip(folder: Path) -> Path:
    """Write the ZIP into `folder`, and return its path."""
    metadata = configparser.ConfigParser()
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"roadwright-{metadata['general']['version']}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in shipped_files():
            archive.write(file, "roadwright" / file.relative_to(ROOT))
    return path


if __name__ == "__main__":
    print(build_zip(ROOT / "dist"))

"""Builds the ZIP that QGIS's “Install from ZIP” takes."""

from __future__ import annotations

import argparse
import configparser
import io
import zipfile
from pathlib import Path

from checkout import ROOT, shipped_files


def build_zip(folder: Path, repository: str = "", email: str = "") -> Path:
    """Write the ZIP into `folder`, and return its path. The publisher's own links go in it."""
    metadata = configparser.ConfigParser(interpolation=None)
    metadata.optionxform = str  # type: ignore[assignment]  # QGIS's keys have capitals.
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    general, text = metadata["general"], io.StringIO()
    if repository:
        general.update(repository=repository, homepage=repository, tracker=f"{repository}/issues")
    general["email"] = email or general["email"]
    metadata.write(text, space_around_delimiters=False)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"roadwright-{general['version']}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in shipped_files():
            entry = zipfile.ZipInfo.from_file(
                file, "roadwright" / file.relative_to(ROOT), strict_timestamps=False
            )
            content = text.getvalue().encode() if file.name == "metadata.txt" else file.read_bytes()
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repository", default="", help="the public address of the source")
    parser.add_argument("--email", default="", help="the publisher's")
    print(build_zip(ROOT / "dist", **vars(parser.parse_args())))

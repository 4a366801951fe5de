"""Runs mypy on the plugin and the scripts. It needs the plugin's folder to be named as a package."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path

from checkout import ROOT, shipped_files


def main() -> int:
    """Check the source under the name `roadwright`, and return mypy's status."""
    sources = [file.relative_to(ROOT) for file in shipped_files() if file.suffix == ".py"]
    programs = [*ROOT.glob("scripts/*.py"), *ROOT.glob("benchmarks/*.py")]
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "roadwright").symlink_to(ROOT)
        options = ["--config-file", ROOT / "pyproject.toml", "--cache-dir", ROOT / ".mypy_cache"]
        files = [*("roadwright" / source for source in sources), *programs]
        command = [sys.executable, "-m", "mypy", *map(str, options + files)]
        return subprocess.run(command, cwd=scratch, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())

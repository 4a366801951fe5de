"""Makes the checkout importable as `roadwright`, whatever its folder is called."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT / "scripts"), str(ROOT / "tests")]

from checkout import import_plugin  # noqa: E402

import_plugin()

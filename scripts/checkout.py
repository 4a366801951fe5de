"""Imports this checkout as the package `roadwright`, whatever its folder is called."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def import_plugin() -> None:
    """After this, `import roadwright` gives the checkout."""
    if "roadwright" in sys.modules:
        return
    spec = importlib.util.spec_from_file_location("roadwright", ROOT / "__init__.py")
    if spec is None or spec.loader is None:
        raise ImportError(f"{ROOT} is not a Python package")
    sys.modules["roadwright"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)

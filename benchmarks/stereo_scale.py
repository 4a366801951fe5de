"""Time of roadwright:trace_roads_3d on 10 km of road, in a rendered satellite pair at 1 m."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import numpy as np
from measuring import ROOT, run_algorithm, write_lines
from osgeo import osr
from real_data import Lines, distances, rms

sys.path.append(str(ROOT / "tests"))

from drawing import UTM  # type: ignore[import-not-found]
from flights import CORNER, Valley, hills  # type: ignore[import-not-found]

VALLEY_M = 8900


def main() -> None:
    """From a terrain model that is 20 m wrong."""
    valley = Valley(VALLEY_M)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run = run_algorithm(
            "trace_roads_3d",
            INPUT=write_lines(
                folder / "seeds.gpkg", [valley.seeds() + CORNER], osr.GetUserInputAsWKT(UTM)
            ),
            IMAGES=[
                valley.satellite(folder / f"{lean}.tif", (lean, 0.05)) for lean in (0.25, -0.15)
            ],
            DEM=valley.terrain(folder / "dem.tif", 20),
            OUTPUT=folder / "road.gpkg",
        )
        (road,) = Lines.read(folder / "road.gpkg").lines
    plan = road[:, :2] - CORNER
    kilometres = np.hypot(*np.diff(plan, axis=0).T).sum() / 1000
    print(
        f"{kilometres:.1f} km: {run.seconds:.1f} s, {run.peak_mb:.0f} MB; "
        f"RMSE {rms(distances(plan, [valley.axis])):.2f} m in plan, "
        f"{rms(road[:, 2] - hills(*plan.T)):.2f} m in height"
    )


if __name__ == "__main__":
    main()

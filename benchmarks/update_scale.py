"""Time and memory of roadwright:update_network on a 25 km tile at 5 m, and on ten times that."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
from measuring import in_own_process, run_algorithm, write_lines
from scenery import PIXEL_M, country_roads, write_country, write_hills
from scipy.ndimage import gaussian_filter1d

SIZES_PX = (5000, 15_811)


def main() -> None:
    """An old map some 60 m off, with an image, a terrain model, and tracks on half of its roads."""
    rng = np.random.default_rng(0)
    for size_px in SIZES_PX:
        roads = country_roads(size_px)
        old = [line + 60 * np.sin(line[:, ::-1] / 900) for line in roads]
        drives = [
            line + gaussian_filter1d(rng.normal(0, 9, line.shape), 3, axis=0)
            for line in roads[::2]
            for _ in range(4)
        ]
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            in_own_process(write_country, folder / "tile.tif", size_px)
            output = folder / "new.gpkg"
            run = run_algorithm(
                "update_network",
                INPUT=write_lines(folder / "old.gpkg", old),
                IMAGE=folder / "tile.tif",
                TRACKS=write_lines(folder / "tracks.gpkg", drives),
                DEM=write_hills(folder / "dem.tif", size_px),
                OUTPUT=output,
                CHANGES=folder / "changes.gpkg",
                REPORT=folder / "report.html",
            )
            truth = write_lines(folder / "truth.gpkg", roads)
            rmse = run_algorithm("assess_accuracy", INPUT=output, REFERENCE=truth).results["RMSE"]
        kilometres = sum(np.hypot(*np.diff(line, axis=0).T).sum() for line in roads) / 1000
        print(
            f"{size_px * PIXEL_M / 1000:.0f} km square, {kilometres:,.0f} km of road: "
            f"{run.seconds:.1f} s, {run.peak_mb:.0f} MB; RMSE {rmse:.2f} m",
            flush=True,
        )


if __name__ == "__main__":
    main()

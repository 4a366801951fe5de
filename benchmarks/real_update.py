"""roadwright:update_network on real images, from aged maps, with and without simulated drives."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
from ageing import AgedMap, Recovery
from measuring import run_algorithm, write_lines
from real_data import Lines, data_folder, scene_groups
from roadwright.core.polyline import Array, resample
from scipy.ndimage import gaussian_filter1d

# For each kind of image: how far out the old map is, and how many maps are made of each scene.
AGEING = {"rural-5m": (60.0, 4), "aerial-1m": (20.0, 1)}
PASSES, FIX_SPACING_M, GPS_ERROR_M, DRIFT_FIXES = 5, 15.0, 5.0, 4


def drives(truth: Lines, seed: int) -> list[Array]:
    """Passes over every road, with an error that drifts."""
    rng, tracks = np.random.default_rng(seed), []
    for fixes in [resample(road, FIX_SPACING_M) for road in truth.roads(0)] * PASSES:
        drift = gaussian_filter1d(rng.normal(size=(len(fixes) + 50, 2)), DRIFT_FIXES, axis=0)[
            25:-25
        ]
        tracks.append(fixes + drift * GPS_ERROR_M * (np.pi**0.5 * DRIFT_FIXES) ** 0.5)
    return tracks


def main() -> None:
    """Two lines for each kind of image."""
    groups = scene_groups(data_folder(__doc__))
    for group, (error_m, maps) in AGEING.items():
        alone, driven = (Recovery(groups[group][0].tolerance_m) for _ in range(2))
        for scene, seed in ((scene, seed) for scene in groups[group] for seed in range(maps)):
            truth = Lines.read(scene.reference)
            aged = AgedMap.of(truth.lines, error_m, seed)
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(scratch)
                old = write_lines(folder / "old.gpkg", aged.old, truth.crs)
                tracks = write_lines(folder / "tracks.gpkg", drives(truth, seed), truth.crs)
                for recovery, given in ((alone, {}), (driven, {"TRACKS": tracks})):
                    output = folder / f"{len(given)}.gpkg"
                    run_algorithm(
                        "update_network",
                        INPUT=old,
                        IMAGE=scene.image,
                        SEARCH_DISTANCE=2.5 * error_m,
                        OUTPUT=output,
                        **given,
                    )
                    recovery.add(aged, output)
        print(f"{group}, image alone: {alone}\n{group}, with tracks: {driven}", flush=True)


if __name__ == "__main__":
    main()

"""roadwright:infer_roads on real GPS trips, by both methods."""

from __future__ import annotations

import tempfile
from pathlib import Path

from measuring import run_algorithm
from real_data import data_folder

BUFFERS_M = (5, 10, 20)


def main() -> None:
    """The F-score within each buffer, as roadwright:assess_accuracy gives it."""
    for tracks in sorted(data_folder(__doc__).glob("gps/*_tracks.gpkg")):
        place = tracks.stem.removesuffix("_tracks")
        for method, name in enumerate(("Traffic density", "Martins")):
            with tempfile.TemporaryDirectory() as scratch:
                given = {
                    "INPUT": Path(scratch, "roads.gpkg"),
                    "REFERENCE": tracks.with_name(f"{place}_roads.gpkg"),
                }
                run_algorithm("infer_roads", INPUT=tracks, METHOD=method, OUTPUT=given["INPUT"])
                results = [
                    run_algorithm("assess_accuracy", BUFFER=each, **given).results
                    for each in BUFFERS_M
                ]
            scores = ", ".join(f"{each['F_SCORE']:.2f}" for each in results)
            print(f"{place}, {name}: F {scores}; {results[0]['COMPONENTS']} parts", flush=True)


if __name__ == "__main__":
    main()

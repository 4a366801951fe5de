"""roadwright:infer_roads on real GPS trips, by both methods."""

from __future__ import annotations

import csv
import tempfile
from datetime import datetime
from pathlib import Path

from measuring import run_algorithm
from real_data import data_folder

BUFFERS_M = (5, 10, 20)
SPARSE_S = 30


def thinned(fixes: Path, path: Path) -> Path:
    """A log of trip, time and position, as a logger that records seldom would have written it."""
    with fixes.open(newline="") as source, path.open("w", newline="") as target:
        rows, kept, due = csv.reader(source), csv.writer(target), dict[str, float]()
        kept.writerow(next(rows))
        for trip, time, *position in rows:
            seconds = datetime.fromisoformat(time.replace("Z", "+00:00")).timestamp()
            if seconds >= due.get(trip, 0):
                due[trip] = seconds + SPARSE_S
                kept.writerow([trip, time, *position])
    return path


def main() -> None:
    """The F-score within each buffer, as roadwright:assess_accuracy gives it."""
    for tracks in sorted(data_folder(__doc__).glob("gps/*_tracks.gpkg")):
        place = tracks.stem.removesuffix("_tracks")
        fixes, truth = (tracks.with_name(f"{place}_{end}") for end in ("fixes.csv", "roads.gpkg"))
        with tempfile.TemporaryDirectory() as scratch:
            cases: dict[str, dict[str, object]] = {
                "density, lines": {"INPUT": tracks},
                "density, CSV": {"FILES": fixes},
                "density, sparse CSV": {"FILES": thinned(fixes, Path(scratch, "sparse.csv"))},
                "Martins, lines": {"INPUT": tracks, "METHOD": 1},
            }
            for index, (name, given) in enumerate(cases.items()):
                roads = Path(scratch, f"{index}.gpkg")
                run_algorithm("infer_roads", OUTPUT=roads, **given)
                results = [
                    run_algorithm(
                        "assess_accuracy", INPUT=roads, REFERENCE=truth, BUFFER=each
                    ).results
                    for each in BUFFERS_M
                ]
                scores = ", ".join(f"{each['F_SCORE']:.2f}" for each in results)
                print(f"{place}, {name}: F {scores}; {results[0]['COMPONENTS']} parts", flush=True)


if __name__ == "__main__":
    main()

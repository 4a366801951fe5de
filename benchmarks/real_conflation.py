"""roadwright:conflate on real networks: aged copies of one, and two independent maps."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
from ageing import AgedMap, Recovery
from measuring import run_algorithm, write_lines
from real_data import Lines, data_folder, distances, points_along

ERROR_M, SEEDS, ALIGNED_M = 50.0, 3, 2.0


def main() -> None:
    """Two lines for each pair of networks."""
    for newer in sorted(data_folder(__doc__).glob("networks/*_new.gpkg")):
        place = newer.stem.removesuffix("_new")
        reference = Lines.read(newer)
        recovery = Recovery(5.0)
        with tempfile.TemporaryDirectory() as scratch:
            for seed in range(SEEDS):
                aged = AgedMap.of(reference.lines, ERROR_M, seed)
                output = Path(scratch, f"{seed}.gpkg")
                old = write_lines(Path(scratch, f"old_{seed}.gpkg"), aged.old, reference.crs)
                run_algorithm("conflate", INPUT=old, REFERENCE=newer, OUTPUT=output)
                recovery.add(aged, output)
            older = newer.with_name(f"{place}_old.gpkg")
            output = Path(scratch, "real.gpkg")
            run_algorithm(
                "conflate", INPUT=older, REFERENCE=newer, ADD_MISSING="false", OUTPUT=output
            )
            points = points_along(reference.lines)
            before, after = (
                np.sum(distances(points, Lines.read(each).lines) <= ALIGNED_M) / 1000
                for each in (older, output)
            )
        print(f"{place}, aged: {recovery}")
        print(
            f"{place}, real: of {len(points) / 1000:.1f} km, {before:.1f} then {after:.1f} aligned",
            flush=True,
        )


if __name__ == "__main__":
    main()

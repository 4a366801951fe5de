"""Time and memory of roadwright:conflate on 1,250 and on 5,000 km."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
from measuring import run_algorithm, street_grid, write_lines


def main() -> None:
    """A winding grid, against a copy that is some 50 m off and lacks one street in twenty."""
    for blocks in (51, 102):
        reference = street_grid(blocks)
        old = reference + 50 * np.sin(reference[..., ::-1] / 600)
        old = old[np.random.default_rng(0).random(len(old)) > 0.05, ::3]
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            truth = write_lines(folder / "reference.gpkg", reference)
            output = folder / "new.gpkg"
            run = run_algorithm(
                "conflate",
                INPUT=write_lines(folder / "old.gpkg", old),
                REFERENCE=truth,
                OUTPUT=output,
                CHANGES=folder / "changes.gpkg",
                LINKS=folder / "links.gpkg",
            )
            check = run_algorithm("assess_accuracy", INPUT=output, REFERENCE=truth).results
        kilometres = np.linalg.norm(np.diff(old, axis=1), axis=2).sum() / 1000
        print(
            f"{kilometres:,.0f} km: {run.seconds:.1f} s, {run.peak_mb:.0f} MB; "
            f"RMSE {check['RMSE']:.2f} m, completeness {check['COMPLETENESS']:.3f}"
        )


if __name__ == "__main__":
    main()

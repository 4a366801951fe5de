"""Time and memory of roadwright:assess_accuracy on two networks of 10,000 km."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np
from measuring import run_algorithm, street_grid, write_lines


def main() -> None:
    """A winding grid of 40,000 streets, against a displaced copy that lacks one in twenty."""
    reference = street_grid(145)
    tested = reference + 4 * np.sin(reference[..., ::-1] / 170)
    tested = tested[np.random.default_rng(0).random(len(tested)) > 0.05]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run = run_algorithm(
            "assess_accuracy",
            INPUT=write_lines(folder / "tested.gpkg", tested),
            REFERENCE=write_lines(folder / "reference.gpkg", reference),
            OUTPUT=folder / "errors.gpkg",
            REPORT=folder / "report.html",
        )
        report_mb = (folder / "report.html").stat().st_size / 1e6
    ours, theirs = (
        np.linalg.norm(np.diff(each, axis=1), axis=2).sum() / 1000 for each in (tested, reference)
    )
    print(f"{ours:,.0f} km against {theirs:,.0f} km: {run.seconds:.1f} s, {run.peak_mb:.0f} MB")
    print(f"RMSE {run.results['RMSE']:.2f} m; the report is {report_mb:.1f} MB")


if __name__ == "__main__":
    main()

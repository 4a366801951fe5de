"""Time and memory of extraction on a tile of 5,000 by 5,000 pixels and five bands."""

from __future__ import annotations

import tempfile
from pathlib import Path

from measuring import in_own_process, run_algorithm, write_lines
from scenery import country_roads, write_country

SIZE_PX = 5000


def main() -> None:
    """The default method, then Steger's, then the road image of two dates."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        image = folder / "tile.tif"
        in_own_process(write_country, image, SIZE_PX)
        truth = write_lines(folder / "truth.gpkg", country_roads(SIZE_PX))
        for method, name in enumerate(("Default", "Steger")):
            output = folder / f"{name}.gpkg"
            run = run_algorithm("extract_roads", IMAGE=image, METHOD=method, OUTPUT=output)
            check = run_algorithm("assess_accuracy", INPUT=output, REFERENCE=truth).results
            print(
                f"{name}: {run.seconds:.1f} s, {run.peak_mb:.0f} MB; "
                f"quality {check['QUALITY']:.3f}, {check['GAPS']} gaps"
            )
        run = run_algorithm("road_image", IMAGES=[image, image], OUTPUT=folder / "roads.tif")
        print(f"Road image: {run.seconds:.1f} s, {run.peak_mb:.0f} MB")


if __name__ == "__main__":
    main()

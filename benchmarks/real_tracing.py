"""The clicks that the tracer saves a simulated operator on real roads."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from real_data import Lines, Scene, data_folder, distances, points_along, scene_groups
from roadwright.api import RoadTracer, open_tracer
from roadwright.core.polyline import Array, resample
from scipy.spatial import cKDTree

# In tolerances:
CURSOR_STEP, SHAKE, SHORTEST_ROAD = 3.0, 1 / 6, 25.0
PATIENCE = 3  # Wrong previews in a row, after which the operator goes back to the last right one.
FINE = 12  # Points of the true road for each step of the cursor.


@dataclass
class Operator:
    """Moves along a road, and clicks at the last place where the preview was right."""

    tolerance_m: float
    clicks: int = 0
    errors: list[Array] = field(default_factory=list)
    preview_ms: list[float] = field(default_factory=list)
    click_ms: list[float] = field(default_factory=list)

    def trace(self, road: Array, tracer: RoadTracer | None, seed: int) -> None:
        """One road: with straight segments alone if there is no tracer."""
        steps = len(resample(road, CURSOR_STEP * self.tolerance_m)) - 1
        true = resample(road, np.inf, at_least=steps * FINE + 1)
        cursors = true[::FINE] + np.random.default_rng(seed).normal(
            0, SHAKE * self.tolerance_m, (steps + 1, 2)
        )
        marks = [0]
        self._click(tracer, cursors[0], False)
        while (start := marks[-1]) < steps:
            straight = self._reach(true, start, lambda stop: cursors[[marks[-1], stop]])
            traced = (
                self._reach(true, start, lambda stop: self._preview(tracer, cursors[stop]))
                if tracer
                else 0
            )
            marks.append(max(straight, traced))
            self._click(tracer, cursors[marks[-1]], straight > traced)
        self.clicks += len(marks) - 1
        self.errors.append(
            distances(points_along([tracer.finish() if tracer else cursors[marks]]), [road])
        )

    def _reach(self, true: Array, start: int, shown: Callable[[int], Array]) -> int:
        best = start + 1
        for stop in range(start + 2, len(true) // FINE + 1):
            line = resample(shown(stop), self.tolerance_m / 4)
            stretch = true[start * FINE : stop * FINE + 1]
            if (
                max(cKDTree(a).query(b)[0].max() for a, b in ((line, stretch), (stretch, line)))
                <= self.tolerance_m
            ):
                best = stop
            elif stop - best >= PATIENCE:
                break
        return best

    def _preview(self, tracer: RoadTracer, cursor: Array) -> Array:
        begun, line = time.perf_counter(), tracer.preview(*cursor)
        self.preview_ms.append(1000 * (time.perf_counter() - begun))
        return line

    def _click(self, tracer: RoadTracer | None, cursor: Array, straight: bool) -> None:
        if tracer is not None:
            begun = time.perf_counter()
            tracer.click(*cursor, straight=straight)
            self.click_ms.append(1000 * (time.perf_counter() - begun))


def compare(scenes: list[Scene]) -> str:
    """The operator with the tracer, against the same one without."""
    manual, assisted = (Operator(scenes[0].tolerance_m) for _ in range(2))
    for scene in scenes:
        truth = Lines.read(scene.reference)
        tracer = open_tracer(scene.image, truth.crs)
        for seed, road in enumerate(truth.roads(SHORTEST_ROAD * scene.tolerance_m)):
            manual.trace(road, None, seed)
            assisted.trace(road, tracer, seed)
    ratio = np.concatenate(assisted.errors).mean() / np.concatenate(manual.errors).mean()
    preview, click = (np.percentile(each, 95) for each in (assisted.preview_ms, assisted.click_ms))
    return (
        f"{manual.clicks} manual clicks, {1 - assisted.clicks / manual.clicks:.0%} saved; "
        f"error {ratio:.2f} of manual; preview {preview:.0f} ms, click {click:.0f} ms"
    )


if __name__ == "__main__":
    for group, own in scene_groups(data_folder(__doc__)).items():
        print(f"{group}: {compare(own)}", flush=True)

"""Making an out-of-date map from a true one, and scoring what an algorithm makes of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from real_data import Lines, distances, points_along, rms
from roadwright.core.network.lines import LineSet
from roadwright.core.network.roads import RoadNetwork
from roadwright.core.polyline import Array, simplify
from scipy.ndimage import gaussian_filter, map_coordinates

LOST_SHARE = 0.2  # Of the dead ends.
WARP_ERRORS = 8  # The warp varies over about this many times its size.


@dataclass(frozen=True)
class AgedMap:
    """`old[i]` is `true[i]` generalised and warped. The `lost` roads are not on the old map."""

    old: list[Array]
    true: list[Array]
    lost: list[Array]

    @classmethod
    def of(cls, lines: list[Array], error_m: float, seed: int) -> AgedMap:
        """Warp by `error_m`, as a root mean square, and generalise by a fifth of that."""
        rng = np.random.default_rng(seed)
        network = RoadNetwork.of(LineSet.of(lines))
        network = network.part(np.unique(network.twins))[0]
        degrees = np.sort(network.degrees()[network.ends], axis=1)
        is_spur = (degrees[:, 0] == 1) & (degrees[:, 1] > 2) & (network.edges.lengths > 2 * error_m)
        is_lost = is_spur & (rng.random(len(is_spur)) < LOST_SHARE)
        true, lost = (
            [line[:, :2] for line in network.edges.chosen(np.flatnonzero(each))]
            for each in (~is_lost, is_lost)
        )
        corner = network.edges.xy.min(axis=0)
        cell_m = WARP_ERRORS * error_m / 4
        shape = (np.ptp(network.edges.xy, axis=0) / cell_m).astype(int) + 40
        warp = gaussian_filter(rng.normal(size=(2, *shape)), (0, 4, 4), mode="wrap")
        coarse = LineSet.of([simplify(line, error_m / 5) for line in true])
        shifts = np.column_stack(
            [map_coordinates(each, ((coarse.xy - corner) / cell_m).T + 20) for each in warp]
        )
        return cls(
            list(coarse.with_xy(coarse.xy + shifts * error_m / rms(np.hypot(*shifts.T)))),
            true,
            lost,
        )


@dataclass
class Recovery:
    """Errors of each feature against its own true line, both ways, over any number of maps."""

    tolerance_m: float
    before: list[Array] = field(default_factory=list)
    after: list[Array] = field(default_factory=list)
    found: list[Array] = field(default_factory=list)
    right: list[Array] = field(default_factory=list)

    def add(self, aged: AgedMap, output: Path) -> None:
        """Score an output whose `key` numbers the old lines."""
        result = Lines.read(output)
        pieces = dict[int | None, list[Array]]()
        for key, line in zip(result.keys, result.lines):
            pieces.setdefault(key, []).append(line)
        for key, (old, true) in enumerate(zip(aged.old, aged.true)):
            for errors, lines in ((self.before, [old]), (self.after, pieces[key])):
                errors += [
                    distances(points_along(lines, 2), [true]),
                    distances(points_along([true], 2), lines),
                ]
        added = pieces.get(None, [])
        self.found.append(distances(points_along(aged.lost), added) < 2 * self.tolerance_m)
        self.right.append(distances(points_along(added), aged.lost) < 2 * self.tolerance_m)

    def __str__(self) -> str:
        before, after, found, right = map(
            np.concatenate, (self.before, self.after, self.found, self.right)
        )
        text = f"RMSE {rms(before):.1f} m to {rms(after):.2f} m"
        text += f", 90% within {np.percentile(after, 90):.2f} m"
        score = 2 * min(found.sum(), right.sum()) / max(len(found) + len(right), 1)
        return f"{text}; lost roads F {score:.2f}" if len(right) and len(found) else text

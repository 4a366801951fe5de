"""Measures by length: how much of each layer the other accounts for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..network.lines import LineSet, first_and_last, group_starts
from ..network.topology import TOUCHING_M, label_components
from .offsets import Offsets


@dataclass(frozen=True)
class BufferMatch:
    """Heipke's measures, as DNIT (2012, section 5.2, equations 1 to 5) gives them."""

    completeness: float
    correctness: float
    quality: float
    redundancy: float | None
    rms_m: float | None
    gaps: LineSet
    gap_count: int
    gap_length_m: float


@dataclass(frozen=True)
class WidthClasses:
    """Lengths within a quarter of the road's width, within half, and beyond; then their measures.

    These are Martins's (2017) equations 68 to 70, which share only their names with DNIT's.
    """

    optimal_m: float
    good_m: float
    poor_m: float
    completeness: float
    correctness: float
    quality: float


@dataclass(frozen=True)
class Retrieval:
    """Precision, recall and F-score within one distance (Martins 2017, equations 74 to 76)."""

    distance_m: float
    precision: float
    recall: float
    f_score: float


def match_by_buffer(tested: Offsets, reference: Offsets, buffer_m: float) -> BufferMatch:
    """Compare what lies within `buffer_m` of the other layer with what does not."""
    matched = tested.length_within(buffer_m)
    covered = reference.length_within(buffer_m)
    missed = reference.total_m - covered
    gaps = find_gaps(reference, buffer_m)
    return BufferMatch(
        completeness=covered / reference.total_m,
        correctness=matched / tested.total_m,
        quality=matched / (tested.total_m + missed),
        redundancy=(matched - covered) / matched if matched else None,
        rms_m=tested.spread(tested.within(buffer_m)).rmse if matched else None,
        gaps=gaps,
        gap_count=_count_connected(gaps),
        gap_length_m=missed,
    )


def classify_by_width(tested: Offsets, reference_m: float, width_m: float) -> WidthClasses:
    """Class the tested length by its distance from the reference, against the road's width."""
    optimal, on_road = tested.length_within(width_m / 4), tested.length_within(width_m / 2)
    completeness = min(on_road / reference_m, 1.0)
    correctness = optimal / on_road if on_road else 0.0
    both = completeness * correctness
    quality = both / (completeness - both + correctness) if both else 0.0
    poor = tested.total_m - on_road
    return WidthClasses(optimal, on_road - optimal, poor, completeness, correctness, quality)


def retrieve_within(tested: Offsets, reference: Offsets, distance_m: float) -> Retrieval:
    """The common length is the lesser of the two matched ones, so a doubled line gains nothing."""
    common = min(tested.length_within(distance_m), reference.length_within(distance_m))
    f_score = 2 * common / (tested.total_m + reference.total_m)
    return Retrieval(distance_m, common / tested.total_m, common / reference.total_m, f_score)


def find_gaps(reference: Offsets, buffer_m: float) -> LineSet:
    """The stretches of the reference that have nothing within the buffer."""
    pieces, matched = reference.pieces, reference.within(buffer_m)
    spans = first_and_last(np.append(group_starts(pieces.line, matched), len(matched)))
    first, last = spans[~matched[spans[:, 0]]].T
    return reference.lines.stretches(pieces.start[first], pieces.stop[last])


def _count_connected(lines: LineSet) -> int:
    """How many groups the lines form by meeting end to end."""
    if not len(lines):
        return 0
    meeting = cKDTree(lines.at(lines.ends.ravel())).query_pairs(TOUCHING_M, output_type="ndarray")
    return int(label_components(meeting // 2, len(lines)).max()) + 1

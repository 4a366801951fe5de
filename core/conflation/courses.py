"""The way along the reference that each matched run of a mesh takes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..network.lines import LineSet
from ..network.mesh import Mesh
from ..network.routes import Routes, Stretch
from ..polyline import Array, chainage, runs

MARGIN = np.array([1e-6, -1e-6])  # A vertex this near a stretch's end would only double it.


@dataclass(frozen=True)
class Course:
    """The mesh's slots from `first` on follow `stretches`, each as far as `progress` says."""

    first: int
    progress: Array
    stretches: list[Stretch]

    @property
    def slots(self) -> Array:
        """The slots that it covers."""
        return self.first + np.arange(len(self.progress))

    def shape(self, reference: LineSet, was: Array) -> Array:
        """Its vertices as x, y and the origin's station, given that of every slot."""
        parts = []
        for start, stop in self.stretches:
            low, high = np.searchsorted(reference.stations, sorted((start, stop)) + MARGIN)
            inner = reference.stations[low:high]
            parts.append([*(inner if stop > start else inner[::-1]), stop])
        xy = reference.at(np.concatenate([[self.stretches[0][0]], *parts]))
        return np.column_stack([xy, np.interp(chainage(xy), self.progress, was[self.slots])])


def follow(mesh: Mesh, stations: Array, routed: Array, routes: Routes) -> list[Course]:
    """The courses of the runs of `routed` links, given each point's station on the reference."""
    along = np.zeros(len(mesh.stations), bool)
    along[mesh.link_slots[routed]] = True
    places = stations[mesh.chains.nodes]
    kinds = np.zeros(len(along), int)
    kinds[along] = routes.between(places[along], places[np.flatnonzero(along) + 1])[1]
    at, kind, courses = places.tolist(), kinds.tolist(), []
    for first, last in runs(along).tolist():
        taken: list[Stretch] = []
        progress, total = [0.0], 0.0
        for slot in range(first, last):
            for start, stop in routes.stretches(at[slot], at[slot + 1], kind[slot]):
                # A point that overshot a junction must not leave a spike.
                if taken and abs(taken[-1][1] - start) < 1e-6:
                    total -= abs(start - taken[-1][0])
                    start = taken.pop()[0]
                if abs(stop - start) > 1e-6:
                    taken.append((start, stop))
                    total += abs(stop - start)
            progress.append(total)
        if taken:
            onward = np.minimum.accumulate(progress[::-1])[::-1]
            evenly = np.linspace(0, total, len(progress))
            courses.append(Course(first, 0.999 * onward + 0.001 * evenly, taken))
    return courses


def claims(courses: list[Course]) -> Array:
    """Every stretch as a row: start, stop, its course's number, and the progress at its start."""
    rows = []
    for number, course in enumerate(courses):
        done = 0.0
        for start, stop in course.stretches:
            rows.append((start, stop, number, done))
            done += abs(stop - start)
    return np.array(rows).reshape(-1, 4)

"""Simulated drives along roads that are known exactly, in metres."""

import numpy as np
from drawing import dense
from scipy.ndimage import gaussian_filter1d
from scipy.spatial import cKDTree

SPEED_MS = 15.0
CROSS = [[(-400, 0), (400, 0)], [(0, -400), (0, 400)]]
TURNS = [[(-400, 0), (0, 0), (0, 400)], [(400, 0), (0, 0), (0, -400)]]


def drive(route, rng, interval_s=1.0, noise_m=3.0, lane_m=1.75):
    """One trip as (N, 4) x, y, z and seconds, right of the axis, on a 2% slope up to the east."""
    path = dense(route, 1.0)
    along = np.arange(rng.uniform(0, SPEED_MS * interval_s), len(path), SPEED_MS * interval_s)
    heading = np.gradient(path, axis=0)[along.astype(int)]
    true = path[along.astype(int)]
    drift = gaussian_filter1d(rng.normal(size=(len(along) + 40, 2)), 2, axis=0)[20:-20] * 2.66
    xy = true + lane_m * heading[:, ::-1] * (1, -1) + noise_m * drift
    return np.c_[xy, 500 + 0.02 * true[:, 0] + rng.normal(0, 2, len(xy)), along / SPEED_MS]


def fleet(routes, count, *, both_ways=True, seed=0, **options):
    """`count` trips along each route, an hour apart."""
    rng = np.random.default_rng(seed)
    ways = [
        route[::-1] if both_ways and trip % 2 else route
        for route in routes
        for trip in range(count)
    ]
    return [drive(way, rng, **options) + (0, 0, 0, 3600 * index) for index, way in enumerate(ways)]


def apart(lines, others, step=0.5):
    """Distances from points all along `lines` to the nearest of `others`."""
    points, targets = (
        np.vstack([dense(np.array(line)[:, :2], step) for line in each]) for each in (lines, others)
    )
    return cKDTree(targets).query(points)[0]

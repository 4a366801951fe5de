"""Sensor models: where a point of the ground falls in an image.

Each takes (N, 3) points in its own ground coordinates, and gives (N, 2) columns and rows from the
image's corner, as GDAL counts them; NaN for a point that it cannot see.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from ..polyline import Array

# The powers of longitude, latitude and height in each term of an RPC, in the order of RPC00B.
RPC_POWERS = "000 100 010 001 110 101 011 200 020 002 111 300 120 102 210 030 012 201 021 003"
RPC_VALID = 3.0  # Far outside its own scale, a rational function means nothing.
BEYOND_CORNER = 1.2  # Nor does a lens's distortion, this far out.


@dataclass(frozen=True)
class Lens:
    """A frame camera's interior orientation, in millimetres.

    The principal point is measured from the sensor's centre, to the right and down the image.
    A point r focal lengths from it is drawn at r (1 + k1 r² + k2 r⁴ + k3 r⁶).
    """

    focal_length: float
    sensor_size: tuple[float, float]
    principal_point: tuple[float, float] = (0.0, 0.0)
    radial: tuple[float, float, float] = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class FrameCamera:
    """Camera to world is Rx(omega) Ry(phi) Rz(kappa), in radians; it looks along its own -z."""

    lens: Lens
    size_px: tuple[int, int]
    position: Array
    angles: Array

    def __call__(self, points: Array) -> Array:
        """The collinearity equations."""
        lens = self.lens
        x, y, z = (
            Rotation.from_euler("XYZ", self.angles).apply(points - self.position, inverse=True).T
        )
        ideal = np.column_stack([x, -y]) / np.where(z < 0, -z, np.nan)[:, None]
        radius2 = np.square(ideal).sum(axis=1)
        radius2[
            radius2 > (BEYOND_CORNER * np.hypot(*lens.sensor_size) / 2 / lens.focal_length) ** 2
        ] = np.nan
        bent = ideal * np.polyval([*lens.radial[::-1], 1], radius2)[:, None]
        return (
            (bent * lens.focal_length + lens.principal_point) / lens.sensor_size + 0.5
        ) * self.size_px

    @property
    def tilt(self) -> float:
        """The angle between its axis and the vertical, in radians."""
        return float(np.arccos(np.cos(self.angles[0]) * np.cos(self.angles[1])))


@dataclass(frozen=True)
class Rpc:
    """Rational polynomial coefficients, for longitude, latitude and ellipsoidal height.

    `offsets` and `scales` are those three's, then the sample's and the line's. `coefficients` is
    (4, 20): the sample's numerator and denominator, then the line's.
    """

    offsets: Array
    scales: Array
    coefficients: Array

    def __call__(self, points: Array) -> Array:
        """Evaluate them."""
        centred = points - self.offsets[:3]
        centred[:, 0] = (centred[:, 0] + 180) % 360 - 180
        scaled = (centred / self.scales[:3]).T
        scaled[:2, (np.abs(scaled[:2]) > RPC_VALID).any(axis=0)] = np.nan
        powers = [np.ones_like(scaled), scaled, scaled**2, scaled**3]
        terms = [
            powers[a][0] * powers[b][1] * powers[c][2]
            for a, b, c in (map(int, term) for term in RPC_POWERS.split())
        ]
        sums = np.einsum("pt,tn->np", self.coefficients, terms)
        # An RPC counts from the centre of the first pixel.
        return sums[:, ::2] / sums[:, 1::2] * self.scales[3:] + self.offsets[3:] + 0.5

"""Coherence-enhancing diffusion (Weickert 1999; Martins 2017, 2.2.1b)."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import gaussian_filter

from ..polyline import Array
from .filters import magnitude

NOISE_PX = 0.7  # The structure is measured on the image smoothed by this,
STRUCTURE_PX = 4.0  # and averaged over this, which sets the longest gap that is closed.
ACROSS = 0.001  # The diffusion that remains across a line.
TIME_STEP = 0.45
STEPS_PER_TENSOR = 10


def enhance_coherence(image: Array, steps: int, contrast: float) -> Array:
    """Smooth along lines and edges whose slope is well above `contrast`, but not across them.

    Whatever leaves one pixel enters its neighbours, so the mean stays.
    """
    image = image.astype(np.float32)
    for step in range(steps):
        if step % STEPS_PER_TENSOR == 0:
            xx, xy, yy = _diffusivity(image, contrast)
        x, y = _corner_gradient(image)
        flow_x, flow_y = xx * x + xy * y, xy * x + yy * y
        falling: Array = flow_x + flow_y
        rising: Array = flow_x - flow_y
        image[:-1, :-1] += falling
        image[1:, 1:] -= falling
        image[1:, :-1] += rising
        image[:-1, 1:] -= rising
    return image


def _corner_gradient(image: Array) -> tuple[Array, Array]:
    """The slope at the corners between pixels, which favours no direction."""
    falling, rising = image[1:, 1:] - image[:-1, :-1], image[:-1, 1:] - image[1:, :-1]
    return (falling + rising) * 0.5, (falling - rising) * 0.5


def _diffusivity(image: Array, contrast: float) -> list[Array]:
    x, y = _corner_gradient(gaussian_filter(image, NOISE_PX))
    cos2, sin2 = (gaussian_filter(each, STRUCTURE_PX) for each in (x * x - y * y, 2 * x * y))
    coherence = magnitude(cos2, sin2) + np.float32(1e-12)
    along = (1 - ACROSS) * np.exp(-np.square(np.minimum(contrast**2 / coherence, 10)))
    cos2, sin2 = cos2 / coherence, sin2 / coherence
    tensor = ACROSS + along * (1 - cos2) / 2, -along * sin2 / 2, ACROSS + along * (1 + cos2) / 2
    return [each * np.float32(TIME_STEP / 2) for each in tensor]

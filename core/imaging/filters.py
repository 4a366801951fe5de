"""Small filters built from array shifts.

On tiles that fit the processor's cache these are about five times faster than `scipy.ndimage`,
which converts to double precision. They treat each image as one long row, so values within
`step` pixels of the border are meaningless: callers keep a margin and crop it.
"""

from __future__ import annotations

import numpy as np

from ..polyline import Array


def neighbours(image: Array, shift: int, combine: np.ufunc) -> Array:
    """`combine` the values `shift` places after and before each one, in memory order."""
    flat = image.reshape(-1)
    result = np.empty_like(flat)
    result[:shift] = result[-shift:] = 0
    combine(flat[2 * shift :], flat[: -2 * shift], out=result[shift:-shift])
    return result.reshape(image.shape)


def smooth(image: Array, *steps: int) -> Array:
    """Apply the kernel 1-2-1 along both axes, with its taps each of `steps` pixels apart.

    Steps 1, 2 and 4 in turn approach a Gaussian of 0.7, 1.6 and 3.2 pixels.
    """
    for step in steps:
        for shift in (step, step * image.shape[-1]):
            total = neighbours(image, shift, np.add)
            total += image
            total += image
            image = total
        image *= 1 / 16
    return image


def gradient(image: Array, step: int) -> tuple[Array, Array]:
    """Change along x and along y, between the pixels `step` to either side."""
    return (
        neighbours(image, step, np.subtract),
        neighbours(image, step * image.shape[-1], np.subtract),
    )


def hessian(image: Array, step: int) -> tuple[Array, Array, Array]:
    """Second differences as (xx + yy, xx - yy, 2 xy).

    The first is the sum of the eigenvalues. The other two form a vector whose length is their
    difference and whose angle is twice the direction of the greater, so it can be averaged.
    """
    cols = image.shape[-1]
    along_x, along_y = neighbours(image, step, np.add), neighbours(image, step * cols, np.add)
    twist = neighbours(image, step * (cols + 1), np.add)
    twist -= neighbours(image, step * (cols - 1), np.add)
    twist *= 0.5
    total = image * -4
    total += along_x
    total += along_y
    along_x -= along_y
    return total, along_x, twist


def magnitude(x: Array, y: Array) -> Array:
    """Length of (x, y); `numpy.hypot` guards against overflow and is ten times slower."""
    square = x * x
    square += y * y
    return np.sqrt(square, out=square)


def halve(image: Array) -> Array:
    """The mean of each two by two block; the sides must be even."""
    pairs = image[..., ::2, :] + image[..., 1::2, :]
    return (pairs[..., ::2] + pairs[..., 1::2]) * 0.25


def double(image: Array) -> Array:
    """Each pixel as a two by two block."""
    *layers, rows, cols = image.shape
    result = np.empty((*layers, rows, 2, 2 * cols), image.dtype)
    result[..., 0, ::2] = result[..., 0, 1::2] = image
    result[..., 1, :] = result[..., 0, :]
    return result.reshape(*layers, 2 * rows, 2 * cols)

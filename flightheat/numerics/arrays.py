"""The array types and small numerical shapes that every layer shares."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = float | NDArray[Any]
"""A float or an array: what every correlation takes and returns."""


def floats(values: object) -> Array:
    """View anything numeric as an array of floats."""
    return np.asarray(values, dtype=np.float64)


def stacked(*values: Values) -> Array:
    """A new array of them all, broadcast to one shape. It is what a kernel can always take."""
    stack = np.empty((len(values), *np.broadcast(*values).shape))
    for index, value in enumerate(values):
        stack[index] = value
    return stack


def distinct(*arrays: Array) -> Array:
    """All of their values in order, each once. It is `np.unique`, but quick if they are sorted."""
    values = np.sort(np.concatenate(arrays), kind="stable")
    return floats(np.concatenate([values[:1], values[1:][values[1:] > values[:-1]]]))


def running_integral(x: Array, values: Array) -> Array:
    """By trapezoids, from zero at the first point. SciPy's takes too long to import."""
    return floats(np.r_[0.0, np.cumsum(0.5 * (values[1:] + values[:-1]) * np.diff(x))])


def root_mean_square(values: object) -> float:
    """Of anything numeric."""
    return float(np.sqrt(np.mean(floats(values) ** 2)))


def smoothstep(value: Values, start: Values, end: Values) -> Array:
    """Rise from 0 at `start` to 1 at `end`, with no slope at either."""
    fraction = np.clip((value - start) / (end - start), 0.0, 1.0)
    return floats(fraction * fraction * (3.0 - 2.0 * fraction))

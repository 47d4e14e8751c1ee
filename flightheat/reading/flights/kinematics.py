"""Vertical speed from a logged altitude, and from a logged acceleration."""

from typing import Any

import numpy as np

from flightheat.numerics.arrays import Array, Mask, floats, running_integral
from flightheat.numerics.constants import FOOT, STANDARD_GRAVITY

_SHORTEST_STEP, _MOST_KNOTS = 0.1, 50_000
_SMOOTHING = 0.3
"""Seconds. A bump in altitude shorter than about four times this is passed over, however tall."""
_LEAST_NOISE, _LEAST_JERK = 0.1, 0.5
_PASSES = 30

# m/s², g, ft/s² and thousandths of g.
_ACCELERATION_UNITS = {
    "m/s^2": 1.0,
    "g": STANDARD_GRAVITY,
    "ft/s^2": FOOT,
    "mg": STANDARD_GRAVITY / 1e3,
}
_LARGEST_BIAS = 3.0
"""m/s², beyond the gravity that the column may or may not include."""
_SHARE_OF_CLIMB = (0.88, 1.25)
"""Distance flown over height gained. A barometer reads low on a hot day, and flights lean."""


def rate_of_climb(time: Array, altitude: Array, smoothing: float = 1.0) -> Array:
    """The slope of a curve that follows the altitude but not its noise or its spikes.

    The curve is a quadratic spline, so speed is linear between rows. It minimises
    ∫|h − altitude| dt + T³ ∫|h‴| dt, by reweighted least squares (ℓ1 trend filtering). Unlike a
    moving average, that keeps the corner at burnout, and so the peak speed.
    """
    from scipy.linalg import solveh_banded
    from scipy.sparse import diags_array

    step = max(_SHORTEST_STEP, float(np.ptp(time)) / _MOST_KNOTS)
    starts = np.flatnonzero(np.diff(np.round((time - time[0]) / step), prepend=-1.0))
    counts = np.diff(starts, append=time.size)
    knots, heights = (np.add.reduceat(values, starts) / counts for values in (time, altitude))
    if (size := knots.size) < 4:
        return floats(np.gradient(altitude, time))
    steps = np.diff(knots)
    before, after = np.r_[0.0, steps], np.r_[steps, 0.0]
    width = before + after

    def pairs(first: Array, second: Array) -> Any:
        shape = (first.size, first.size + 1)
        return diags_array([first, second], offsets=[0, 1], shape=shape, format="csr")

    # From the spline's coefficients to its height, its slope, and the jumps in its curvature.
    height, slope = pairs(after / width, before / width), pairs(-2.0 / width, 2.0 / width)
    ones = np.ones(size - 2)
    jump = pairs(-ones, ones) @ pairs(-1.0 / steps, 1.0 / steps) @ slope
    heights = heights - heights[0]
    noise = max(0.25 * float(np.median(np.abs(np.diff(heights, 3)))), _LEAST_NOISE)
    stiffness = (smoothing * max(_SMOOTHING, 0.6 * float(np.median(steps)))) ** 3
    misses, jumps = np.full(size, noise), np.full(size - 2, 10.0)
    for _ in range(_PASSES):
        weights = 0.5 * width / np.hypot(misses, noise)
        system = height.T @ diags_array(weights) @ height
        system += jump.T @ diags_array(stiffness / np.hypot(jumps, _LEAST_JERK)) @ jump
        bands = np.array([np.r_[system.diagonal(-k), np.zeros(k)] for k in range(4)])
        bands[0] *= 1.0 + 1e-13  # Keeps it positive through rounding, after a long gap.
        spline = solveh_banded(bands, height.T @ (weights * heights), lower=True)
        misses, jumps = height @ spline - heights, jump @ spline
    return floats(np.interp(time, knots, slope @ spline))


def integrated(
    time: Array, altitude: Array, acceleration: Array, climb: Array
) -> tuple[Array, str, float] | None:
    """An ascent's speed from an accelerometer, its unit, and the share of the climb explained.

    Its constant offset is set so that the speed meets `climb`, the altitude's own rate, at both
    ends. The unit and sign are those that then account for the height gained. None if none does.
    """
    # Between rows the acceleration may jump, as at burnout, where trapezoids cut the corner.
    change = np.diff(acceleration) * np.diff(time)
    shared = np.where(
        change[1:] * change[:-1] > 0.0, np.minimum(abs(change[1:]), abs(change[:-1])), 0.0
    )
    corner = np.r_[0.0, -0.5 * np.sign(change[1:]) * shared, 0.0]
    gained = running_integral(time, acceleration) + corner
    elapsed, gain = time - time[0], altitude[-1] - altitude[0]
    for unit, size in _ACCELERATION_UNITS.items():
        for scale in (size, -size):
            bias = (climb[0] + scale * gained[-1] - climb[-1]) / elapsed[-1]
            speed = climb[0] + scale * gained - bias * elapsed
            share = float(running_integral(time, speed)[-1] / gain)
            is_plausible = min(abs(bias), abs(abs(bias) - STANDARD_GRAVITY)) < _LARGEST_BIAS
            agrees = np.median(np.abs(speed - climb)) < 0.1 * speed.max()
            if is_plausible and agrees and _SHARE_OF_CLIMB[0] < share < _SHARE_OF_CLIMB[1]:
                return floats(speed), unit, share
    return None


def clipped(acceleration: Array) -> Mask:
    """Which of an ascent's readings sit at the sensor's full scale.

    They pile up at the top as at no level below it. A rounded hump has at most 2.4 times as many
    in its top step as in the next. A sketch of a steady boost has no noise, and few levels.
    """
    size = np.abs(acceleration - np.median(acceleration))
    at_top = np.asarray(acceleration == acceleration[size.argmax()])
    _, counts = np.unique(acceleration[~at_top & (size > 0.5 * size.max())], return_counts=True)
    change = np.sign(np.diff(acceleration))
    reversals = np.count_nonzero(np.diff(change[change != 0.0]))
    is_sketch = counts.size < 4 and reversals < max(0.1 * acceleration.size, 4)
    is_piled_up = at_top.sum() > 3 * counts.max(initial=1)
    return at_top if is_piled_up and not is_sketch else np.zeros_like(at_top)

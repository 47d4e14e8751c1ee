"""Leave out rows that nothing can have flown: a barometer's spike at ejection, a torn write."""

import numpy as np

from flightheat.cautions.wording.reading import SPIKES
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.arrays import Array, Mask, floats
from flightheat.numerics.constants import STANDARD_GRAVITY
from flightheat.reading.flights.log import FlightLog
from flightheat.reading.flights.ratios import SOUND_SPEED, pad_ends

_FEWEST_ROWS = 10
_SPEED_NOISE, _ALTITUDE_NOISE = 30.0, 100.0
_HARDEST_TURN = 30.0 * STANDARD_GRAVITY
"""Speed may rise or fall faster than this, but not both in turn."""
_HARDEST_DIVE = 2.0 * STANDARD_GRAVITY
_HARDEST_POWERED_DIVE = 10.0 * STANDARD_GRAVITY
_LONGEST_SPIKE = 3.0
"""Seconds. A longer rise in speed after apogee is a motor's doing."""
_NEIGHBOURS, _WIDEST = 4, 500
_MOST_LEFT_OUT = 0.25


def leave_out_spikes(log: FlightLog) -> None:
    """Remove them from the log, with a warning that says where they were."""
    values = log.values
    time, altitude = values["time"], values["altitude"]
    speed = np.abs(values["velocity"] if "velocity" in values else SOUND_SPEED * values["mach"])
    if time.size < _FEWEST_ROWS:
        return
    outliers = _outliers(time, altitude, speed)
    kept = np.flatnonzero(~outliers)
    if kept.size >= _FEWEST_ROWS:
        outliers[kept] = _outruns_gravity(time[kept], altitude[kept], speed[kept])
    if not outliers.any():
        return
    row = int(outliers.argmax())
    where = {"row_word": log.row_word, "line": log.lines[row], "time": time[row]}
    if outliers.mean() > _MOST_LEFT_OUT:
        problem = (
            "{share:.0%} of the rows hold an impossible jump in speed or altitude, from {row_word} "
            "{line} ({time:time}) on. Check the columns and the unit of time."
        )
        raise InputError(Phrase(problem, share=outliers.mean(), **where))
    log.warnings.append(
        SPIKES(count=int(outliers.sum()), speed=speed[row], altitude=altitude[row], **where)
    )
    log.keep(~outliers)


def _outliers(time: Array, altitude: Array, speed: Array) -> Mask:
    """Rows that stray from the median of their neighbours by more than motion can explain."""
    steps, outliers = np.diff(time), np.zeros(time.size, dtype=bool)
    reach = 1.5 * np.maximum(speed[1:], speed[:-1]) * steps
    if np.all(np.abs(np.diff(speed)) < _HARDEST_TURN * steps + 0.5 * _SPEED_NOISE) and np.all(
        np.abs(np.diff(altitude)) < reach + 0.5 * _ALTITUDE_NOISE
    ):
        return outliers
    in_a_second = int(np.clip(1.0 / np.median(steps), _NEIGHBOURS, _WIDEST))
    if in_a_second == _NEIGHBOURS:  # So slow a log's neighbours span too long to show one lost row.
        turn = _HARDEST_TURN * steps
        least = np.minimum(speed[2:] - turn[1:], speed[:-2] - turn[:-1]) - _SPEED_NOISE
        outliers[1:-1] = speed[1:-1] < least
    rows = np.arange(time.size)
    for half in {_NEIGHBOURS, min(in_a_second, time.size - 1)}:
        before, after = time[np.maximum(rows - half, 0)], time[np.minimum(rows + half, rows[-1])]
        span = np.maximum(time - before, after - time)
        usual = _running_median(speed, half)
        outliers |= np.abs(speed - usual) > _SPEED_NOISE + _HARDEST_TURN * span

        reach = 1.5 * (np.maximum(usual, speed * ~outliers) + _SPEED_NOISE) * span
        outliers |= np.abs(altitude - _running_median(altitude, half)) > _ALTITUDE_NOISE + reach
    return outliers


def _running_median(values: Array, half: int) -> Array:
    from scipy.ndimage import median_filter  # Slow to load, and a clean file never needs it.

    return floats(median_filter(pad_ends(values, half), 2 * half + 1)[half:-half])


def _outruns_gravity(time: Array, altitude: Array, speed: Array) -> Mask:
    """Brief, sudden rises in speed from near apogee on, where only gravity can add to it."""
    outliers = np.zeros(time.size, dtype=bool)
    # The spike may itself be the highest row, so the last tenth of the climb is included.
    top = int((altitude >= altitude.max() - 0.1 * (altitude.max() - altitude[0])).argmax())
    if time.size - top < 3 or np.ptp(altitude) < _ALTITUDE_NOISE:
        return outliers
    time, speed = time[top:] - time[top], speed[top:]
    # A lone row that reads too low must not condemn those that follow it.
    basis = np.maximum(speed, np.r_[speed[0], speed[:-1]])
    allowed = np.minimum.accumulate(basis - _HARDEST_DIVE * time) + _HARDEST_DIVE * time
    over = speed > allowed + 2.0 * _SPEED_NOISE
    edges = np.flatnonzero(np.diff(np.r_[False, over, False]))
    if not edges.size:
        return outliers
    starts, ends = edges[::2], edges[1::2]
    rates = np.where(over, np.r_[0.0, np.diff(speed) / np.diff(time)], 0.0)
    is_spike = time[ends - 1] - time[starts] <= _LONGEST_SPIKE
    is_spike &= np.maximum.reduceat(rates, starts) > _HARDEST_POWERED_DIVE
    outliers[top:][over] = np.repeat(is_spike, ends - starts)
    return outliers

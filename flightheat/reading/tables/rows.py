"""Rows in time: drop those with gaps, merge repeated times, and refuse time that runs backwards."""

import numpy as np

from flightheat.cautions.caution import Caution
from flightheat.cautions.wording.reading import CLOCK_TIMES, COARSE_CLOCK, GAPS, ROLLOVER
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, Indices, Mask

_STEP_SHARE = 1e-6
_COUNTER_PERIODS = {
    2.0**32: "a 32-bit counter",
    2.0**24: "a 24-bit counter",
    2.0**16: "a 16-bit counter",
}
_CLOCK_PERIODS = {86_400.0: "midnight", 43_200.0: "a 12-hour clock", 3_600.0: "the hour"}
_LONGEST_ROLLOVER = 5.0
"""In usual steps. A longer gap may as well be a logger that restarted."""
_FEWEST_ROWS_WARNED_OF = 20


def without_rollovers(
    time: Array, lines: Indices, row_word: str, *, is_clock: bool
) -> tuple[Array, list[Caution]]:
    """A time column, as the file gives it, without its rollovers.

    Clock times stand as they are if within the first hour, and otherwise count from the earliest.
    """
    known = np.flatnonzero(np.isfinite(time))
    if lines.size and not known.size:
        raise InputError("the time is blank in every row. Export it again, with its times.")
    steps, warnings = np.diff(time[known]), []
    if (steps < 0.0).any() and (steps > 0.0).any():
        longest = _LONGEST_ROLLOVER * np.median(steps[steps > 0.0])
        for period, cause in (_CLOCK_PERIODS if is_clock else _COUNTER_PERIODS).items():
            rolls = (steps < -0.5 * period) & (steps + period > 0.0) & (steps + period < longest)
            if rolls.any():
                time = time.copy()
                time[known[1:]] += period * np.cumsum(rolls)
                line = lines[known[1:][rolls][0]]
                warnings.append(ROLLOVER(row_word=row_word, line=line, cause=cause))
                break
    if is_clock and known.size and time[known].min() >= 3600.0:
        return np.round(time - time[known].min(), 6), [*warnings, CLOCK_TIMES()]
    return time, warnings


def check_gaps(complete: Mask, lines: Indices, what: str, row_word: str) -> list[Caution]:
    """Warn of rows that lack a value, and refuse a table with too few others."""
    gaps = lines[~complete]
    if complete.sum() < 2:
        if not gaps.size:
            raise InputError("has fewer than two rows of numbers. Export the whole run.")
        raise InputError(
            f"{gaps.size} of its {lines.size} rows have no usable {what}, from {row_word} "
            f"{gaps[0]} on, and two are needed. Check the columns, or export it again."
        )
    if not gaps.size:
        return []
    return [GAPS(count=gaps.size, rows=lines.size, what=what, row_word=row_word, line=gaps[0])]


def in_time_order(time: Array, lines: Indices, row_word: str, *, is_clock: bool) -> Indices:
    """The rows from the earliest on. Only a log of clock times may have its newest first."""
    is_newest_first = is_clock and np.all(time[1:] <= time[:-1])
    order = np.argsort(time, kind="stable") if is_newest_first else np.arange(time.size)
    check_forwards(time[order], lines[order], row_word)
    return order


def check_forwards(time: Array, lines: Indices, row_word: str) -> None:
    """Refuse time that runs backwards, or that never moves."""
    backwards = np.flatnonzero(time[1:] < time[:-1])
    if backwards.size:
        row = backwards[0] + 1
        raise InputError(
            f"{row_word} {lines[row]}: time runs backwards, from {time[row - 1]:.10g} s to "
            f"{time[row]:.10g} s. If the logger restarted, keep only one run in the file. "
            "Otherwise sort the rows by time."
        )
    if time[0] == time[-1]:
        raise InputError(f"every row has the time {time[0]:g} s. Check the time column.")


def spread_steps(time: Array, values: Array) -> tuple[Array, Array]:
    """Keep the jump that a repeated time stands for: from its first value to its last."""
    later = time[1:] > time[:-1]
    is_first, is_last = np.r_[True, later], np.r_[later, True]
    delay = np.where(is_first, 0.0, _STEP_SHARE * np.diff(time, append=time[-1] + 1.0))
    kept = is_first | (is_last & (time + delay > time))
    return (time + delay)[kept], values[kept]


def merge_repeats(time: Array, *columns: Array) -> tuple[Indices, list[Array], list[Caution]]:
    """Each time's first row, each column's mean at that time, and a warning if that loses much."""
    starts = np.flatnonzero(np.r_[True, time[1:] > time[:-1]])
    counts = np.diff(starts, append=time.size)
    is_coarse = time.size >= _FEWEST_ROWS_WARNED_OF and time.size > 1.5 * starts.size
    warnings = [COARSE_CLOCK(rows=time.size, times=starts.size)] * is_coarse
    return starts, [np.add.reduceat(values, starts) / counts for values in columns], warnings

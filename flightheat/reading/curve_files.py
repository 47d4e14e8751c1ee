"""Read a thrust curve or a drag curve from a table."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from flightheat.cautions.caution import Caution
from flightheat.cautions.wording import reading as wording
from flightheat.inputs.errors import InputError
from flightheat.inputs.quantities import Curve
from flightheat.numerics.arrays import Array
from flightheat.reading.column_file import Wanted, find_columns, whole_rows
from flightheat.reading.table_file import table_in
from flightheat.reading.tables.headings import Heading
from flightheat.reading.tables.rows import merge_repeats
from flightheat.reading.tables.table import Table

_THRUST: Wanted = {"x": (["time", "t"], "s"), "y": (["thrust", "force", "f"], "N")}
_DRAG_NAMES = ["cd", "drag coefficient", "drag coeff", "coefficient of drag"]
_STEP_DURATION = 1e-9
_NOISE = 0.05
"""Of the peak thrust: more than a load cell's noise, or its shift as the propellant burns away."""
_MACH_STEP = 0.01


def read_thrust(path: Path) -> tuple[Curve, list[Caution]]:
    """Thrust against time. Two columns with no units are seconds and newtons."""
    with table_in(path) as table:
        table.check_header_fits()
        bare = _bare_pair(table)
        named = [found[0] for names, _ in _THRUST.values() if (found := table.find(*names))]
        if len(named) == 2 and not named[1].unit and named[0].unit in (None, "s"):
            bare = named
        if bare:
            headings = {"x": replace(bare[0], unit="s"), "y": replace(bare[1], unit="N")}
        else:
            headings = find_columns(table, _THRUST)
        columns, warnings = _points(table, headings, _THRUST)
        curve, notes = thrust_curve(columns["x"], columns["y"])
        if bare:
            notes.append(wording.THRUST_UNITS_ASSUMED(peak=curve.y.max(), duration=curve.x[-1]))
        return curve, warnings + notes


def thrust_curve(time: Array, thrust: Array) -> tuple[Curve, list[Caution]]:
    """A curve from points, without a load cell's noise. A repeated time is a step."""
    warnings = []
    if (least := thrust.min()) < 0.0:
        peak = thrust.max()
        if least < -_NOISE * peak:
            raise InputError(
                f"the thrust is negative at {time[thrust.argmin()]:g} s, by more than noise "
                "explains. Correct or remove that row."
            )
        burning, idle = np.flatnonzero(thrust > _NOISE * peak), np.flatnonzero(thrust <= 0.0)
        first = max(idle[idle < burning[0]], default=0)
        last = min(idle[idle > burning[-1]], default=time.size - 1)
        warnings.append(wording.THRUST_NOISE(least=least, burn=(time[first], time[last])))
        ignition = time[first] if thrust[first] <= 0.0 else 0.0
        time, thrust = time[first : last + 1] - ignition, np.maximum(thrust[first : last + 1], 0.0)
    repeats = np.cumsum(np.diff(time, prepend=-np.inf) == 0.0)
    return Curve(time + _STEP_DURATION * repeats, thrust), warnings


def read_drag(path: Path, *, powered: bool) -> tuple[Curve, list[Caution]]:
    """Drag coefficient against Mach number, at no angle of attack."""
    wanted: Wanted = {
        "x": (["mach", "mach number", "mach no", "ma", "m"], ""),
        "y": ([f"cd power {'on' if powered else 'off'}", *_DRAG_NAMES], ""),
        "angle": (["alpha", "angle of attack", "aoa"], ""),
    }
    with table_in(path) as table:
        bare = _bare_pair(table)
        headings = dict(zip("xy", bare, strict=False)) or find_columns(table, wanted, ["angle"])
        columns, warnings = _points(table, headings, wanted)
        mach, drag = columns["x"], columns["y"]
        if "angle" in columns and np.unique(mach).size < mach.size:
            level = columns["angle"] == 0.0
            if np.isin(mach, mach[level]).mean() > 0.8:  # A sweep at each angle, as in RASAero.
                mach, drag = mach[level], drag[level]
        if bare:
            warnings.append(wording.DRAG_COLUMNS_ASSUMED(mach=(mach.min(), mach.max())))
        if (np.diff(mach) < 0.0).all():
            mach, drag = mach[::-1], drag[::-1]
        if not (np.diff(mach) > 0.0).all():
            mach, drag, which = _one_sweep(mach, drag, powered)
            warnings.append(wording.DRAG_SORTED(which=which, step=_MACH_STEP))
        return Curve(mach, drag), warnings


def _bare_pair(table: Table) -> list[Heading]:
    numeric = [heading for heading in table.headings if table.holds_numbers(heading)]
    return numeric if len(numeric) == 2 and not table.layout.named else []


def _points(
    table: Table, headings: dict[str, Heading], wanted: Wanted
) -> tuple[dict[str, Array], list[Caution]]:
    columns, warnings = whole_rows(table, headings, wanted)
    if columns["x"].size < 2:
        raise InputError("a curve needs at least two rows. Add more.")
    return columns, warnings


def _one_sweep(mach: Array, drag: Array, powered: bool) -> tuple[Array, Array, str]:
    """From rows along a flight: those of the burn or of the coast, by Mach number."""
    span, peak, which = np.ptp(mach), int(mach.argmax()), "the rows"
    steps = np.diff(mach)
    if steps.min() < -0.5 * span and steps.min() < -2.0 * steps.max():
        raise InputError(
            "the Mach number starts again partway down, so it holds several curves. Keep one, or "
            "add a column 'alpha' with each row's angle of attack."
        )
    side = slice(peak + 1) if powered else slice(peak, None)
    if 0 < peak < mach.size - 1 and np.ptp(mach[side]) > 0.5 * span:
        mach, drag = mach[side], drag[side]
        which = f"the rows {'up to' if powered else 'after'} the peak"
    order = np.argsort(mach, kind="stable")
    bins = np.round(mach[order] / _MACH_STEP)
    _, (mach, drag), _ = merge_repeats(bins, mach[order], drag[order])
    return mach, drag, which

"""What a flight's columns say of one another, as ratios that are near 1 when all units are right.

Each is a power of the units, so one pass over the rows serves to try every choice of them.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from flightheat.numerics.arrays import Array, floats, running_integral
from flightheat.numerics.constants import FOOT, STANDARD_GRAVITY

SOUND_SPEED = 320.0
"""m/s: within 15% of the speed of sound at any height below 100 km."""
_SCALE_HEIGHT = 7_600.0
"""Metres in which pressure falls by e, within 20% at any height below 100 km."""
_MOST_ROWS = 20_000
_FEWEST_ROWS, _FEWEST_ROWS_FILTERED = 4, 30

# The usual units, with the size of each in SI.
UNITS = {
    "time": {"s": 1.0, "ms": 1e-3, "us": 1e-6, "min": 60.0},
    "altitude": {"m": 1.0, "ft": FOOT, "km": 1e3},
    "velocity": {
        "m/s": 1.0,
        "ft/s": FOOT,
        "km/s": 1e3,
        "km/h": 1 / 3.6,
        "mph": 0.44704,
        "knot": 1852 / 3600,
    },
}


@dataclass(frozen=True)
class Ratios:
    """Each is None where the rows cannot tell."""

    steepest_slope: float | None = None
    """The greatest sustained rate of climb or descent, over the speed. It cannot exceed 1."""
    climb: float | None = None
    """The rate of climb over the upward speed, in a flight that goes steeply up from rest."""
    is_proportional: bool = False
    """Whether the climb keeps in proportion to the distance flown."""
    coast_g: float | None = None
    """The deceleration of a coast up to apogee, in g. Drag has died away there."""
    height: float | None = None
    """The change of altitude over that which the pressure shows."""
    speed: float | None = None
    """The velocity over that which the Mach number gives."""

    def scaled(self, time: float, length: float, speed: float) -> "Ratios":
        """As it would be with each column multiplied by a factor."""
        slope = length / (speed * time)
        factors = {"steepest_slope": slope, "climb": slope, "coast_g": length / time**2}
        factors |= {"height": length, "speed": speed}
        known = {name: getattr(self, name) for name in factors if getattr(self, name) is not None}
        return replace(self, **{name: value * factors[name] for name, value in known.items()})

    @property
    def are_plausible(self) -> bool:
        """Whether all is as expected, allowing for lean, lag, weather and a barometer's errors."""
        ranges = [
            (self.steepest_slope, 0.0, 1.4),
            (self.climb, 0.8, 1.28),
            (self.coast_g, 0.75, 1.5),
            (self.height, 0.75, 1.45),
            (self.speed, 0.8, 1.2),
        ]
        return all(value is None or low <= value <= high for value, low, high in ranges)

    @property
    def has_scale(self) -> bool:
        """Whether anything fixes a ratio, and does not merely bound it."""
        return any(ratio is not None for ratio in (self.climb, self.coast_g, self.height))

    def in_units(self, choice: dict[str, str], sizes: dict[str, float]) -> "Ratios":
        """As it would be in other units. `sizes` has the size of each one's present unit."""
        return self.scaled(
            *(UNITS[key][choice[key]] / sizes[key] if key in choice else 1.0 for key in UNITS)
        )

    def plausible_units(self, sizes: dict[str, float]) -> list[dict[str, str]]:
        """Every plausible choice of units for the columns in `sizes`."""
        choices = [dict(zip(sizes, c, strict=True)) for c in product(*(UNITS[k] for k in sizes))]
        if self.coast_g is not None:  # Nobody logs a coast in minutes.
            choices = [choice for choice in choices if choice.get("time") != "min"]
        return [choice for choice in choices if self.in_units(choice, sizes).are_plausible]


def ratios_of(
    time: Array,
    altitude: Array,
    speed: Array | None = None,
    pressure: Array | None = None,
    mach: Array | None = None,
) -> Ratios:
    """The ratios of columns of any units. Time must increase; only `pressure` may have gaps."""
    rows = slice(None, None, 1 + time.size // _MOST_ROWS)
    time, altitude = time[rows], _without_outliers(altitude[rows])
    if time.size < _FEWEST_ROWS or not np.ptp(altitude) > 1e-9 * np.abs(altitude).max():
        return Ratios()
    apogee = int(altitude.argmax())
    gain = altitude[apogee] - altitude[0]
    climbs = gain > 0.2 * np.ptp(altitude)
    if climbs:
        leg = slice(max(int((altitude > altitude[0] + 0.01 * gain).argmax()) - 1, 0), apogee + 1)
    else:
        leg = slice(apogee, apogee + int(altitude[apogee:].argmin()) + 1)
    ratios = Ratios(height=None if pressure is None else _height_ratio(altitude, pressure[rows]))
    if speed is None or not speed.any():
        return replace(ratios, coast_g=_coast_g(time[leg], altitude[leg]) if climbs else None)
    speed = _without_outliers(np.abs(speed[rows]))
    if mach is not None and (fast := np.abs(mach[rows]) > 0.5 * np.abs(mach[rows]).max()).any():
        sound = np.median(speed[fast] / np.abs(mach[rows][fast]))
        ratios = replace(ratios, speed=float(sound) / SOUND_SPEED)
    from_rest = climbs and speed[: leg.start + 1].min() < 0.25 * speed[leg].max()
    coasts = from_rest and speed[apogee] < 0.6 * speed[leg].max()  # As an aircraft does not.
    ratios = replace(ratios, coast_g=_coast_g(time[leg], altitude[leg]) if coasts else None)
    return _with_speed(ratios, time[leg], altitude[leg], speed[leg], from_rest)


def pad_ends(values: Array, rows: int) -> Array:
    """For a running median. The end is mirrored, since a log's last rows may be torn."""
    return np.pad(np.pad(values, (0, rows), mode="reflect"), (rows, 0), mode="edge")


def _without_outliers(values: Array) -> Array:
    if values.size < _FEWEST_ROWS_FILTERED:
        return values
    if np.abs(np.diff(values)).max() < 0.1 * np.ptp(values):
        return values
    median = np.median(sliding_window_view(pad_ends(values, 4), 9), axis=1)
    return floats(np.where(np.abs(values - median) > 0.3 * np.ptp(median), median, values))


def _with_speed(
    ratios: Ratios, time: Array, altitude: Array, speed: Array, from_rest: bool
) -> Ratios:
    path, change = running_integral(time, speed), np.abs(altitude - altitude[0])
    least = 1e-15 * change[-1]
    if time.size < _FEWEST_ROWS or not path[-1] > least > 0.0:
        return ratios
    whole = float(change[-1] / path[-1])
    is_proportional = bool(np.quantile(np.abs(whole * path - change), 0.75) < 0.06 * change[-1])
    edges = np.linspace(time[0], time[-1], min(8, time.size - 1) + 1)
    rises = np.diff(np.interp(edges, time, change))

    def slopes(path: Array) -> Array:
        runs = np.maximum(np.diff(np.interp(edges, time, path)), 1e-6 * path[-1] + least)
        return floats(rises / runs)

    sines = np.where(rises > 0.03 * change[-1], slopes(path), 0.0)
    # Parts of a launch may be spoilt by a barometer's dip or a filter's lag, so medians judge it.
    steepest = max(whole, float(np.median(sines) if from_rest else sines.max()))
    ratios = replace(ratios, steepest_slope=steepest, is_proportional=is_proportional)
    if not from_rest:
        return ratios
    early, late = (np.median(part) for part in np.array_split(slopes(path)[:-1], 2))
    # A parachute stops any flight, so the speed is taken a little before apogee.
    before, last = np.interp(time[0] + np.ptp(time) * np.array([0.6, 0.92]), time, speed)
    stops = last < 0.45 * before and late > 0.5 * early
    keeps_its_angle = ratios.coast_g is not None and late > 0.72 * early and last < np.median(speed)
    if stops or keeps_its_angle:
        # What is left at apogee is the sideways speed, and in a coast that changes little.
        upward = running_integral(time, np.sqrt(np.maximum(speed**2 - speed[-1] ** 2, 0.0)))
        return replace(ratios, climb=float(np.median(slopes(upward))) if upward[-1] else None)
    return replace(ratios, climb=whole if is_proportional and whole < 0.004 else None)


def _coast_g(time: Array, altitude: Array) -> float | None:
    """From parabolas through the last of the climb, if a longer and a shorter one agree."""
    duration, found = np.ptp(time), []
    for share in (0.3, 0.2):
        # The very top is left out: the ejection charge disturbs it.
        since = (time - time[-1]) / (share * duration or 1.0)
        rows = (since >= -1.0) & (since <= -0.04)
        if rows.sum() < _FEWEST_ROWS or np.ptp(since[rows]) < 0.5:
            return None
        terms = np.vander(since[rows], 3)
        (bend, slope, _), *_ = np.linalg.lstsq(terms, altitude[rows] - altitude[-1])
        if not (bend < 0.0 and abs(slope) < -0.7 * bend):
            return None
        found.append(-2.0 * float(bend) / float(share * duration) ** 2 / STANDARD_GRAVITY)
    return found[1] if 0.85 < found[0] / found[1] < 1.3 else None


def _height_ratio(altitude: Array, pressure: Array) -> float | None:
    known = np.isfinite(pressure) & (pressure > 1e-4 * np.nanmax(pressure, initial=0.0))
    if known.sum() < _FEWEST_ROWS:
        return None
    height, level = altitude[known], -_SCALE_HEIGHT * np.log(pressure[known])
    if np.std(level) < 30.0 or not np.std(height) > 0.0 or np.corrcoef(height, level)[0, 1] < 0.98:
        return None
    return float(np.std(height) / np.std(level))

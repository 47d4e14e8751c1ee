"""Suggest columns for a table whose headings are not known, from how their numbers behave."""

import contextlib
import re
from collections.abc import Mapping

import numpy as np

from flightheat.inputs.errors import InputError
from flightheat.inputs.units import scale_and_offset
from flightheat.numerics.arrays import Array
from flightheat.reading.flights.log import SI_UNITS
from flightheat.reading.flights.ratios import SOUND_SPEED, Ratios, ratios_of
from flightheat.reading.tables.headings import Heading
from flightheat.reading.tables.table import Table, fits
from flightheat.reading.tables.time_columns import is_like_time

_MOST_ROWS, _MOST_COLUMNS, _MOST_TRIED = 4_000, 80, 12
_LIKE = {
    "altitude": re.compile(r"alt|height|hgt|hohe|agl|elev|apogee|^h$|^(?:pos|position)?z$"),
    "velocity": re.compile(r"vel|speed|spd|geschw|^v[a-z]{0,4}$|^u$|^tas$"),
    "mach": re.compile(r"mach"),
}
_ACCELERATION = re.compile(r"acc(?!ura)|^a[xyz]$")
_UNLIKE = {
    "time": re.compile(r"tick|count|index|idx|sample|serial|packet|frame|seq|^n$|^id$"),
    "altitude": re.compile(
        r"range|dist|lat$|lon$|latitude|longitude|^[xy]$|vel|speed|acc|gyr|mag|max|pred|targ"
    ),
    "velocity": re.compile(
        r"wind|sound|hor|lateral|lat$|lon$|itude|east|north|(?:v|vel|velocity|speed)[xy]$|^[xy]"
        r"|ang|rate$|acc|gyr|volt|bat|inertial|max|indicated|press|^[agm][xyz]$"
    ),
}


def guess_columns(
    table: Table, taken: Mapping[str, Heading], *, with_speed: bool
) -> dict[str, Heading | None]:
    """For each of time, altitude and speed that is not taken, the column that must be it.

    None means that it is in doubt. A speed is left out if no column could be one.
    """
    others = [h for h in table.headings if table.holds_numbers(h) and h not in taken.values()]
    columns = _numbers(table, [*taken.values(), *others][:_MOST_COLUMNS])
    free = [heading for heading in columns if heading not in taken.values()]
    guesses: dict[str, Heading | None] = {}
    if "time" not in taken:
        guesses["time"] = _guess_time(free, columns)
    clock = taken.get("time") or guesses["time"]
    free = [heading for heading in free if heading != clock]
    flight = _TimedColumns(columns, clock) if clock in columns and clock is not None else None
    if "altitude" not in taken:
        guesses["altitude"] = _guess_altitude(free, flight)
    height = taken.get("altitude") or guesses["altitude"]
    if with_speed:
        free = [heading for heading in free if heading != height]
        guesses |= _guess_speed(free, flight, height if height in columns else None)
    return guesses


def is_like_flight(table: Table) -> bool:
    """Whether any heading suggests an altitude."""
    return any(_is_like("altitude", h) and _may_be("altitude", h) for h in table.headings)


def find_accelerometer(table: Table) -> list[Heading]:
    """The column of acceleration along the path, if any: of several, that which adds most speed."""
    named = [h for h in table.headings if _ACCELERATION.search(h.name) and table.holds_numbers(h)]
    if len(named) < 2:
        return named
    # A total has lost the sign that tells thrust from drag.
    signed = [h for h in named if not re.search("tot|mag|abs|norm", h.name)] or named
    columns = _numbers(table, signed[:_MOST_TRIED])

    def excursion(heading: Heading) -> float:
        values = columns[heading][np.isfinite(columns[heading])]
        return float(np.ptp(np.cumsum(values - np.median(values)))) if values.size else 0.0

    return sorted(columns, key=excursion, reverse=True)[:1]


def _numbers(table: Table, headings: list[Heading]) -> dict[Heading, Array]:
    thin = table.thinned(_MOST_ROWS)
    with contextlib.suppress(InputError):
        values = thin.read(headings, ragged=True).values
        return dict(zip(headings, values.T, strict=True))
    columns = {}
    for heading in headings[: 2 * _MOST_TRIED]:  # One holds words among its numbers.
        with contextlib.suppress(InputError):
            columns[heading] = thin.read([heading], ragged=True).values[:, 0]
    size = max((values.size for values in columns.values()), default=0)
    return {heading: values for heading, values in columns.items() if values.size == size}


class _TimedColumns:
    """Tests columns against one that is the time."""

    def __init__(self, columns: dict[Heading, Array], clock: Heading) -> None:
        self._columns, self._clock = columns, clock

    def ratios_of(self, height: Heading, speed: Heading | None = None) -> Ratios:
        chosen = [self._columns[h] for h in (self._clock, height, speed) if h is not None]
        rows = np.flatnonzero(np.isfinite(chosen).all(axis=0))
        time = chosen[0][rows]
        rows = rows[time > np.r_[-np.inf, np.maximum.accumulate(time)[:-1]][: time.size]]
        return ratios_of(*(values[rows] for values in chosen)) if rows.size else Ratios()

    def is_smooth(self, heading: Heading) -> bool:
        """Whether a column is more than noise."""
        values = self._columns[heading][np.isfinite(self._columns[heading])]
        return bool(np.median(np.abs(np.diff(values))) < 0.4 * values.std())

    def is_plausible(self, found: Ratios, height: Heading, speed: Heading | None = None) -> bool:
        """Whether it does so in the units that the headings state, and any usual ones otherwise."""
        headings = {"time": self._clock, "altitude": height, "velocity": speed}
        time, length, size = (
            scale_and_offset(h.unit, SI_UNITS[key])[0] if h and h.unit and _has_unit(key, h) else 1
            for key, h in headings.items()
        )
        if speed is not None and _is_like("mach", speed):
            size, headings["velocity"] = SOUND_SPEED, None
        unknown = {key: 1.0 for key, h in headings.items() if h and not _has_unit(key, h)}
        return bool(found.scaled(time, length, size).plausible_units(unknown))


def _has_unit(key: str, heading: Heading) -> bool:
    return fits(heading.unit, SI_UNITS[key])


def _is_like(key: str, heading: Heading) -> bool:
    return _LIKE[key].search(heading.name) is not None


def _may_be(key: str, heading: Heading) -> bool:
    """Whether neither its name nor its unit rules it out."""
    unit = heading.unit or ""
    is_remark = unit.isalpha() and len(unit) > 4  # As in "altitude (filtered)".
    return not _UNLIKE[key].search(heading.name) and (
        not unit or is_remark or _has_unit(key, heading)
    )


def _guess_time(free: list[Heading], columns: Mapping[Heading, Array]) -> Heading | None:
    def rises(heading: Heading) -> bool:
        steps = np.diff(columns[heading][np.isfinite(columns[heading])])
        return bool(steps.size and (steps >= 0.0).mean() > 0.99 and (steps > 0.0).mean() > 0.2)

    def is_even(heading: Heading) -> bool:
        steps = np.diff(columns[heading][np.isfinite(columns[heading])])
        return bool(
            steps.size > 8 and np.ptp(np.quantile(steps, [0.3, 0.7])) < 0.1 * np.median(steps)
        )

    rising = [heading for heading in free if _may_be("time", heading) and rises(heading)]
    if named := [h for h in rising if is_like_time(h) or _has_unit("time", h)]:
        return max(named, key=lambda heading: _has_unit("time", heading))
    # Steps of exactly 1 are as likely to count rows as seconds.
    even = [h for h in rising if is_even(h) and not np.all(np.diff(columns[h]) == 1.0)]
    return even[0] if len(even) == 1 else None


def _guess_altitude(free: list[Heading], flight: _TimedColumns | None) -> Heading | None:
    possible = [heading for heading in free if _may_be("altitude", heading)]
    named = [h for h in possible if _is_like("altitude", h) or _has_unit("altitude", h)]
    if flight is not None:
        coasting = [
            heading
            for heading in (named or possible)[:_MOST_TRIED]
            if (found := flight.ratios_of(heading)).coast_g and flight.is_plausible(found, heading)
        ]
        if coasting and (named or len(coasting) == 1):
            return coasting[0]
    return named[0] if len(named) == 1 else None


def _guess_speed(
    free: list[Heading], flight: _TimedColumns | None, height: Heading | None
) -> dict[str, Heading | None]:
    def key_of(heading: Heading) -> str:
        return "mach" if _is_like("mach", heading) else "velocity"

    possible = [heading for heading in free if _may_be("velocity", heading)]
    named = [h for h in possible if _is_like(key_of(h), h) or _has_unit("velocity", h)]
    if flight is None or height is None:
        return {key_of(named[0]): named[0]} if len(named) == 1 else {"velocity": None}
    found = {h: flight.ratios_of(height, h) for h in [*named, *possible][: 3 * _MOST_TRIED]}
    plausible = [h for h, ratios in found.items() if flight.is_plausible(ratios, height, h)]
    if steep := [h for h in plausible if found[h].is_proportional and found[h].climb]:
        return {key_of(steep[0]): steep[0]}
    if (
        len(named) == 1
        and named[0] in plausible
        and _has_unit("velocity", named[0])
        and found[named[0]].climb is None
    ):
        return {key_of(named[0]): named[0]}
    # The climb is the whole speed only in a steep flight, so no possible speed is ignored.
    doubtful = [h for h in plausible if h in named or (found[h].coast_g and flight.is_smooth(h))]
    if flight.ratios_of(height).coast_g is None:
        doubtful += [h for h in free if _is_like("velocity", h) or _has_unit("velocity", h)]
    return {"velocity": None} if doubtful else {}

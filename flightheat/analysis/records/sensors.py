"""Puts records on the flight's clock, and finds what their sensors would read of a wall."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from flightheat.case.case import Case
from flightheat.case.part import Part
from flightheat.case.record import Record
from flightheat.cautions.caution import Caution
from flightheat.cautions.wording import records as say
from flightheat.inputs.errors import InputError, located
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.arrays import Array, floats
from flightheat.simulation.ablating import AblatingRun
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.simulator import Simulator
from flightheat.wall.construction import total_thickness

_FEWEST_READINGS = 2
_ROUNDING = 1e-9
_OVERHANG = 0.005
"""Of the flight. Readings this near to it are left out without a warning."""
EARLY = 0.02
"""Of the flight. A reading within this of the start should show the starting temperature."""
_ODD_START = 5.0
_CELSIUS_SLIP = (243.0, 303.0)
"""K. A start that is out by this much suggests kelvin taken for Celsius, or the reverse."""
_CRYOGENIC, _FAR_COLDER = 150.0, 100.0


@dataclass(frozen=True, eq=False)
class Sensor:
    """The readings of a record that fall within the flight."""

    number: int
    """The record's place in the case, counting from 1."""
    record: Record
    time: Array
    """On the flight's clock."""
    values: Array

    @property
    def name(self) -> str:
        return f"record[{self.number}]"

    @property
    def part(self) -> str:
        return self.record.part

    @property
    def station(self) -> str:
        """Within its part."""
        return self.record.station.partition(".")[2]

    @property
    def is_flux(self) -> bool:
        return self.record.quantity == "heat-flux"

    @property
    def depth(self) -> float:
        """Infinite at the back face."""
        return math.inf if self.record.quantity == "back" else self.record.depth or 0.0

    @property
    def size(self) -> float:
        """What errors are measured against: the range of a temperature, or the peak of a flux."""
        return float(np.abs(self.values).max() if self.is_flux else np.ptp(self.values))

    def is_on_tip(self, run: PartRun) -> bool:
        return run.is_on_tip(run.part.distances[self.station])

    def convection(self, run: PartRun) -> tuple[Array, Array]:
        """Times, and the convective flux at its station."""
        station = run.stations[self.station]
        if isinstance(station.wall, AblatingRun):
            return station.time, station.wall.convective_flux
        flux, _ = station.heating.table.convection(station.time, station.temperature())
        return station.time, flux

    def radiation(self, run: PartRun, time: Array, surface: Array) -> Array:
        """What the surface at its station emits, less what it absorbs from the shock layer."""
        station, on_tip = run.stations[self.station], self.is_on_tip(run)
        run = run.zone_of(self.station)
        if isinstance(wall := station.wall, AblatingRun):
            return floats(np.interp(time, station.time, wall.radiated_flux - wall.absorbed_flux))
        table, flux = station.heating.table, run.radiated_flux(time, surface, on_tip)
        if table.irradiation is not None:
            flux -= run.exposure.absorbed(on_tip) * np.interp(time, table.time, table.irradiation)
        return flux

    def consumed_at(self, run: PartRun) -> float:
        """When the surface recedes past it. Infinite if it never does."""
        wall = run.stations[self.station].wall
        if isinstance(wall, AblatingRun) and 0.0 < self.depth < wall.recession[-1]:
            return float(np.interp(self.depth, wall.recession, wall.history.time))
        return math.inf

    def history(self, run: PartRun) -> tuple[Array, Array]:
        """Times, and what it would read of a run if it had no lag."""
        station = run.stations[self.station]
        if not self.is_flux:
            return station.time, station.temperature(self.depth)
        time, flux = self.convection(run)
        if self.record.flux == "net":
            flux = flux - self.radiation(run, time, station.temperature())
        return time, flux

    def read(self, run: PartRun, time: Array) -> Array:
        """What it would have read of a run, at some times."""
        return lagged(*self.history(run), self.record.lag, time)


def lagged(time: Array, values: Array, lag: float, at: Array) -> Array:
    """A first-order sensor's response at some times, exact for values linear between their own.

    Times run along the first axis. The sensor starts settled.

    >>> ramp = np.array([0.0, 50.0])
    >>> lagged(ramp, ramp, 2.0, np.array([2.0, 40.0])).round(3).tolist()
    [0.736, 38.0]
    """
    across = (-1,) + (1,) * (values.ndim - 1)
    at = np.clip(at, time[0], time[-1])
    row = np.minimum(np.searchsorted(time, at, "right"), time.size - 1) - 1
    steps, since = np.diff(time).reshape(across), (at - time[row]).reshape(across)
    slopes = np.diff(values, axis=0) / steps
    true = values[row] + slopes[row] * since
    if lag < _ROUNDING:
        return floats(true)
    kept, gained = np.exp(-steps / lag), -lag * slopes * np.expm1(-steps / lag)
    behind = np.zeros_like(slopes)
    for step in range(1, time.size - 1):
        behind[step] = behind[step - 1] * kept[step - 1] + gained[step - 1]
    settled = -np.expm1(-since / lag)
    return floats(true - behind[row] * (1 - settled) - lag * slopes[row] * settled)


class Placed(NamedTuple):
    """A case's records, made ready to set beside its prediction."""

    sensors: list[Sensor]
    runs: dict[str, PartRun]
    warnings: list[Caution]


def place(simulator: Simulator, case: Case) -> Placed:
    """For a case that has been through `align`."""
    sensors, warnings = place_sensors(simulator, case)
    runs = runs_of(simulator, case, sensors)
    warnings += _check_starts(sensors, runs)
    sensors, consumed = _surviving(sensors, runs)
    return Placed(sensors, runs, warnings + consumed)


def runs_of(simulator: Simulator, case: Case, sensors: Sequence[Sensor]) -> dict[str, PartRun]:
    """Of each part that has a sensor."""
    names = dict.fromkeys(sensor.part for sensor in sensors)
    return {name: simulator.run(case, case.part(name)) for name in names}


def place_sensors(simulator: Simulator, case: Case) -> tuple[list[Sensor], list[Caution]]:
    """Every record's sensor, and warnings of readings that fall outside the flight."""
    if not case.records:
        raise InputError(
            "there is no record to work from. Add one, such as:\n    [[record]]\n"
            f'    station = "{case.station_names[0]}"\n    file = "thermocouple.csv"'
        )
    sensors, warnings = [], []
    for number, record in enumerate(case.records, 1):
        first, last = flight_span(simulator, case, record)
        slack = _ROUNDING * (last - first)
        with located(f"record[{number}]"):
            _check_depth(record, case.wall_under(record.station))
            own, values = window(record)
            time = own + record.offset
            inside = (time >= first - slack) & (time <= last + slack)
            offset = record.offset
            moved = f" with its time_offset of {offset:.10g} s" if offset else ""
            spans = (
                f"runs from {time[0]:.10g} to {time[-1]:.10g} s{moved}, and the flight from "
                f"{first:.10g} to {last:.10g} s"
            )
            hint = _clock_hint(own, offset, first, last)
            if inside.sum() < _FEWEST_READINGS:
                hint = hint or (
                    'Check its time_unit, or give the offset between the two clocks: "auto" finds '
                    f'it. If they start together:\n    time_offset = "{first - own[0]:.13g} s"'
                )
                raise InputError(f"does not overlap the flight: it {spans}. {hint}")
        if max(first - time[0], time[-1] - last) > _OVERHANG * (last - first):
            advice = hint or (
                'If that is not meant, check its time_unit and time_offset ("auto" finds it).'
            )
            left, name = int(np.sum(~inside)), f"record[{number}]"
            warnings.append(
                say.OVERHANGS(record=name, spans=spans, left=left, count=time.size, advice=advice)
            )
        sensors.append(Sensor(number, record, np.clip(time[inside], first, last), values[inside]))
    return sensors, warnings


def flight_span(simulator: Simulator, case: Case, record: Record) -> tuple[float, float]:
    """The start and end of the flight that a record's part flies."""
    time = simulator.stream(case, case.part(record.part)).time
    return float(time[0]), float(time[-1])


def _clock_hint(own: Array, offset: float, first: float, last: float) -> str:
    """A slip that would explain why a record's own times miss the flight, if there is one."""

    def covered(shift: float) -> float:
        return float(np.ptp(np.clip(own[[0, -1]] + shift, first, last)))

    # Times in a small unit are whole numbers or coarser, and run on far beyond the flight.
    length = np.ptp(own) / (last - first)
    if length > 50.0 and np.median(np.diff(own)) > 0.05:
        unit, words = ("ms", "milliseconds") if length < 5e4 else ("us", "microseconds")
        return f'If its times are in {words}, write time_unit = "{unit}".'
    if covered(-offset) > covered(offset) + _OVERHANG * (last - first):
        return (
            "The offset is added to the record's time, and the other sign fits better: "
            f'time_offset = "{-offset:.13g} s".'
        )
    return ""


def _check_starts(sensors: Sequence[Sensor], runs: Mapping[str, PartRun]) -> Iterator[Caution]:
    """Warn of records that do not start where the prediction does. Refuse a doubtful unit."""
    for sensor in sensors:
        run = runs[sensor.part]
        if sensor.is_flux or sensor.time[0] > run.stream.time[0] + EARLY * np.ptp(run.stream.time):
            continue
        first, expected = float(sensor.values[0]), float(sensor.read(run, sensor.time[:1])[0])
        check_unit(sensor, first, expected, start_is_known=bool(run.part.initial_temperature))
        if abs(expected - first) > _ODD_START + 3 * (sensor.record.noise or 0.0):
            yield say.ODD_START(record=sensor.name, first=first, expected=expected)


def check_unit(sensor: Sensor, first: float, expected: float, *, start_is_known: bool) -> None:
    """Refuse a start that suggests kelvin taken for Celsius, or the reverse."""
    # A hot start may be true, where the case does not say what it was.
    slip = abs(expected - first) if start_is_known else expected - first
    frozen = first < min(_CRYOGENIC, expected - _FAR_COLDER)
    if frozen or _CELSIUS_SLIP[0] < slip < _CELSIUS_SLIP[1]:
        problem = (
            "{record} starts at {first:temperature}, and the prediction at {expected:temperature}, "
            "so the record's unit is in doubt. Give the one that the logger was set to, "
            "{units}, or correct the initial_temperature."
        )
        units = 'unit = "degC" or "degF"' if first < expected else 'such as unit = "K"'
        raise InputError(
            Phrase(problem, record=sensor.name, first=first, expected=expected, units=units)
        )


def _surviving(
    sensors: Sequence[Sensor], runs: Mapping[str, PartRun]
) -> tuple[list[Sensor], list[Caution]]:
    """Without the readings made after an ablator's surface is predicted to reach the sensor."""
    kept, warnings = [], []
    for sensor in sensors:
        end = sensor.consumed_at(runs[sensor.part])
        alive = sensor.time < end
        if alive.sum() < _FEWEST_READINGS:
            problem = (
                "the surface is predicted to recede past it at {time:time}, before it has read "
                "anything. Check its depth, which is from the original surface, and time_offset."
            )
            raise InputError(Phrase(problem, time=end)).within(sensor.name)
        if not alive.all():
            warnings.append(say.CONSUMED(record=sensor.name, time=end, count=int(np.sum(~alive))))
        kept.append(replace(sensor, time=sensor.time[alive], values=sensor.values[alive]))
    return kept, warnings


def window(record: Record) -> tuple[Array, Array]:
    """The readings between `start` and `end`, on the record's own clock."""
    time = record.data.x
    start = -math.inf if record.start is None else record.start
    end = math.inf if record.end is None else record.end
    kept = (time >= start) & (time <= end)
    if time.size < _FEWEST_READINGS:
        raise InputError("has only one reading. Give a history.")
    if kept.sum() < _FEWEST_READINGS:
        raise InputError(
            f"start and end leave {kept.sum()} of its readings. They are on the record's own "
            f"clock, which runs from {time[0]:.10g} to {time[-1]:.10g} s."
        )
    return time[kept], record.data.y[kept]


def _check_depth(record: Record, part: Part) -> None:
    thickness = total_thickness(part.layers)
    if record.depth and record.depth > thickness * (1 + _ROUNDING):
        problem = (
            "depth is {depth:length}, but the wall is only {thickness:length} thick. For the back "
            'face, write quantity = "back".'
        )
        raise InputError(Phrase(problem, depth=record.depth, thickness=thickness))

"""Reduces a case's temperature records, one station at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from flightheat.analysis.compare import beside
from flightheat.analysis.records.agreement import RecordComparison, agreement
from flightheat.analysis.records.alignment import align
from flightheat.analysis.records.faults import Faults
from flightheat.analysis.records.noise import FEWEST_READINGS
from flightheat.analysis.records.overlap import level_record
from flightheat.analysis.records.residuals import over_limit
from flightheat.analysis.records.sensors import Sensor, lagged, place
from flightheat.analysis.reduction.cautions import (
    failed_checks,
    flux_cautions,
    record_cautions,
    unsupported,
)
from flightheat.analysis.reduction.feller import BAND, Equilibrium, equilibrium, is_steady
from flightheat.analysis.reduction.film import Convection, Stanton
from flightheat.analysis.reduction.inverse import Inversion, invert
from flightheat.analysis.reduction.shell import conducted_away
from flightheat.assessment.headline import short
from flightheat.assessment.verdict import Finding, Verdict
from flightheat.case.case import Case
from flightheat.cautions.caution import Caution
from flightheat.cautions.merging import merged
from flightheat.cautions.wording.records import FEW_ON_SHELL, NOT_REDUCED
from flightheat.inputs.errors import InputError, located
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.shown import Shown
from flightheat.numerics.arrays import Array, Mask
from flightheat.prediction.result import ByStation, Result
from flightheat.prediction.simulate import simulate_with
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.simulator import Simulator
from flightheat.workers.threads import one_thread

_METHODS = {
    "layers": "inverse conduction",
    "thin-skin": "thin skin",
    "lumped": "lump",
    "shell": "shell",
}
_OWN_ERROR = 0.002
"""Of the flux: the march's."""


@dataclass(frozen=True, eq=False)
class ReducedStation(Shown):
    """The heating that one station's record implies. Histories are arrays over `time`.

    Attributes
    ----------
    time : array
        In s.
    net_flux, band : array
        Convection less radiation, and half the width of its 95% band, in W/m^2.
    resolved : array of bool
        False in gaps, after a late start, and at the end for a deep sensor.
    convective_flux, conducted_flux : array
        What the air brings, and the part of the net flux that leaves along a shell, in W/m^2.
    predicted_flux : array
        The case's net flux into a surface at `surface_temperature`, in W/m^2.
    surface_temperature, recovery_temperature : array
        In K.
    film_coefficient : array
        In W/(m^2 K). It is NaN where it cannot be found.
    stanton : tuple or None
        Histories of `reynolds`, and of the Stanton number: `reduced`, `laminar` and `turbulent`.
    equilibrium : tuple or None
        In a steady stream, a constant `film_coefficient` and the `temperature` that it drives to.
    peak_flux, peak_time : float
        The highest net flux that is resolved, in W/m^2, and when it comes, in s.
    method : str
    record : int
        The record that was reduced, counting from 1.
    noise : float
        The standard deviation of one of its readings, in K.
    checks : dict of int to RecordComparison
        Each record at the station, by its number, beside what the reduced flux makes it read.

    Examples
    --------
    >>> import flightheat as fh
    >>> fh.reduce(fh.load_case("flight-test"))["nose.x400"].method
    'inverse conduction'
    """

    method: str
    record: int
    noise: float
    time: Array = field(repr=False)
    net_flux: Array = field(repr=False)
    band: Array = field(repr=False)
    resolved: Mask = field(repr=False)
    convective_flux: Array = field(repr=False)
    conducted_flux: Array = field(repr=False)
    predicted_flux: Array = field(repr=False)
    surface_temperature: Array = field(repr=False)
    recovery_temperature: Array = field(repr=False)
    film_coefficient: Array = field(repr=False)
    stanton: Stanton | None = field(repr=False)
    equilibrium: Equilibrium | None
    checks: dict[int, RecordComparison] = field(repr=False)

    @property
    def name(self) -> str:
        """As PART.STATION."""
        return self.checks[self.record].station

    @property
    def peak_flux(self) -> float:
        return float(np.interp(self.peak_time, self.time, self.net_flux))

    @property
    def peak_time(self) -> float:
        return float(self.time[np.where(self.resolved, self.net_flux, -np.inf).argmax()])


@dataclass(frozen=True, eq=False)
class Reduction(Shown, ByStation[ReducedStation]):
    """What `reduce` gives. ``reduction["PART.STATION"]`` is a `ReducedStation`.

    Attributes
    ----------
    stations : dict of str to ReducedStation
    result : Result
        The ordinary prediction.
    verdict : Verdict
        The prediction's. It is not green where the records are hotter than that.
    warnings : tuple of str
        About the records. The verdict has the prediction's too.

    Examples
    --------
    >>> import flightheat as fh
    >>> "nose.x400" in fh.reduce(fh.load_case("flight-test")).stations
    True
    """

    stations: dict[str, ReducedStation]
    result: Result = field(repr=False)
    warnings: tuple[Caution, ...]
    _agreement: Finding = field(repr=False)
    """Of the prediction with the records."""

    @cached_property
    def verdict(self) -> Verdict:
        """The prediction's, with the highest flux that the records show.

        It is not green where the records are hotter than the prediction.
        """
        verdict = self.result.verdict
        if self._agreement.status == "bad" and verdict.status == "good":
            return verdict.adding(Finding(self._agreement.sentence, "doubtful"), self.warnings)
        name = max(self.stations, key=lambda name: self.stations[name].peak_flux)
        peak = {"flux": self[name].peak_flux, "name": short(name)}
        template = "the measured net flux peaked at {flux:flux}, at {name}"
        return verdict.adding(Finding(Phrase(template, **peak)), self.warnings)


def reduce(case: Case) -> Reduction:
    """Find the heat flux at each station from its shallowest temperature record.

    Parameters
    ----------
    case : Case
        With at least one `Record` of temperature.

    Returns
    -------
    Reduction

    Examples
    --------
    >>> import flightheat as fh
    >>> fh.reduce(fh.load_case("flight-test"))["nose.x400"].peak_flux > 1e4  # W/m^2
    True
    """
    simulator = Simulator()
    case, _, found = align(simulator, case)
    sensors, runs, warnings = place(simulator, case)
    chosen, refusals = _choose(case, sensors)
    stations = {}
    for name in dict.fromkeys(sensor.part for sensor in chosen):
        run = runs[name]
        inversions = [_invert(case, run, sensor) for sensor in chosen if sensor.part == name]
        for inversion in inversions:
            station = inversion.sensor.record.station
            there = [sensor for sensor in sensors if sensor.record.station == station]
            history = inversion.wall, inversion.time, inversion.surface
            heating = Convection(simulator, case, *history, inversion.sensor.station)
            stations[station], notes = _station(inversion, inversions, there, run, heating)
            warnings += [note.at(station) for note in notes]
            warnings += filter(None, [level_record(inversion.sensor, run)])
    for sensor in (sensor for sensor in sensors if not sensor.is_flux):
        warnings += over_limit(runs[sensor.part], sensor, Faults.find(sensor.time, sensor.values))
    result, agreed = simulate_with(simulator, case), agreement(beside(sensors, runs))
    return Reduction(stations, result, merged(warnings + refusals + found), agreed)


def _choose(case: Case, sensors: Sequence[Sensor]) -> tuple[list[Sensor], list[Caution]]:
    """The best sensor at each station, and why others cannot be reduced."""
    best: dict[str, Sensor] = {}
    refusals = []
    for sensor in sorted(sensors, key=lambda sensor: (sensor.depth, -np.ptp(sensor.time))):
        if sensor.is_flux:
            continue
        if reason := _obstacle(case, sensor):
            refusals.append(NOT_REDUCED(record=sensor.name, reason=reason))
        else:
            best.setdefault(sensor.record.station, sensor)
    if not best:
        only_flux = "reduce needs a temperature record, and all of these are heat flux. Add one."
        raise InputError(refusals[0] if refusals else only_flux)
    return [best[name] for name in case.station_names if name in best], refusals


def _obstacle(case: Case, sensor: Sensor) -> str:
    part = case.part(sensor.part)
    unknowable = {
        "it is on a mesh. Give the sensor a plate with the same wall": bool(part.surface),
        "it is in a hot spot's own wall. Give the sensor a plate with that wall": (
            part.wall_under(sensor.station).name != part.name
        ),
        "with a tip, one sensor cannot tell the heat that arrives from that which crosses the "
        "joint. Remove the tip if the sensor is far from it": part.tip is not None,
        'with wall = "2d", one sensor cannot tell the heat that arrives from that conducted along. '
        'Use "layers", "shell" or "lumped"': part.wall == "2d",
        'an ablator\'s heat goes into charring and recession too. Use wall = "layers" if it stayed '
        "intact": part.wall == "ablating",
        "one sensor cannot tell the heat that arrives from that which a bay takes. Use a "
        '"convecting" back face at the bay\'s temperature': part.back.kind == "bay",
    }
    for reason, applies in unknowable.items():
        if applies:
            return f"{reason}, or run compare --fit heating_factor."
    if part.wall not in _METHODS:
        return f'wall = "{part.wall}" stores no heat. Give the part its true wall and layers.'
    if sensor.time.size < FEWEST_READINGS:
        return f"it has {sensor.time.size} readings within the flight, and needs {FEWEST_READINGS}."
    if part.back.kind == "fixed" and (sensor.record.quantity == "back" or part.wall != "layers"):
        return 'a sensor on a face held by back = "fixed" feels no heating. Change the back face.'
    return ""


def _invert(case: Case, run: PartRun, sensor: Sensor) -> Inversion:
    distance, start = run.part.distances[sensor.station], float(run.stream.time[0])
    with located(sensor.name), one_thread():
        return invert(sensor, run.part, distance, start, case.resolution)


def _station(
    own: Inversion,
    on_part: Sequence[Inversion],
    there: Sequence[Sensor],
    run: PartRun,
    heating: Convection,
) -> tuple[ReducedStation, list[Caution]]:
    time, surface, resolved, notes = own.time, heating.surface, own.informed, list[Caution]()
    conducted = conducted_error = np.zeros(time.size)
    if run.part.wall == "shell":
        conducted, conducted_error, enough = conducted_away(own, on_part, run)
        notes += [] if enough else [FEW_ON_SHELL()]
    net, radiated = own.flux + conducted, own.sensor.radiation(run, time, surface)
    band = BAND * np.hypot(np.linalg.norm(own.flux_errors, axis=1), conducted_error)
    band = np.hypot(band, _OWN_ERROR * net)
    band = np.where(resolved, band, np.maximum(band, np.abs(net).max()))
    doubt = unsupported(own, net, band)
    band = np.maximum(band, doubt)
    convective, line = net + radiated, None
    if is_steady(run.stream, time[0], time[-1]):
        glow = own.sensor.radiation(run, time, surface + 1.0) - radiated  # For each kelvin.
        flux_errors = own.flux_errors + glow[:, None] * own.surface_errors
        # The error in conduction is taken to keep its sign throughout.
        flux_errors = np.column_stack([flux_errors, conducted_error])
        surface_errors = np.pad(own.surface_errors, ((0, 0), (0, 1)))
        line = equilibrium(
            *(a[resolved] for a in (surface, convective, surface_errors, flux_errors))
        )
    film = heating.film_coefficient(convective, resolved)
    station = ReducedStation(
        method=_METHODS[run.part.wall],
        record=own.sensor.number,
        noise=own.noise.size,
        time=time,
        net_flux=net,
        band=band,
        resolved=resolved,
        convective_flux=convective,
        conducted_flux=conducted,
        predicted_flux=heating.predicted()[0] - radiated,
        surface_temperature=surface,
        recovery_temperature=heating.recovery(),
        film_coefficient=film,
        stanton=heating.stanton(film),
        equilibrium=line,
        checks=dict(_checks(own, there, net, convective)),
    )
    notes += [
        *record_cautions(own, run),
        *flux_cautions(own, net, band, doubtful=bool(doubt.any())),
    ]
    return station, [*notes, *failed_checks(own, there, station.checks)]


def _checks(
    own: Inversion, sensors: Sequence[Sensor], net: Array, convective: Array
) -> Iterator[tuple[int, RecordComparison]]:
    for sensor in sensors:
        record, inside = sensor.record, (sensor.time >= own.time[0]) & (sensor.time <= own.time[-1])
        if (time := sensor.time[inside]).size:
            if sensor.is_flux:
                read = lagged(
                    own.time, net if record.flux == "net" else convective, record.lag, time
                )
            else:
                read = own.temperature(sensor.depth, time, record.lag)
            found = RecordComparison(record.station, time, sensor.values[inside], read, record)
            yield sensor.number, found

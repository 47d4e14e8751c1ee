"""A design's flights: read from a simulation's rows or rebuilt from its summary, and ranked."""

from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from flightheat.cautions.caution import Caution
from flightheat.cautions.wording.design import HOTTER_SIMULATION, REBUILT
from flightheat.cautions.wording.reading import OUTDATED, SEVERAL_SIMULATIONS
from flightheat.inputs.errors import InputError, located
from flightheat.inputs.inline_toml import inline
from flightheat.inputs.phrase import Phrase, listed
from flightheat.inputs.quantities import ALTITUDE
from flightheat.reading.designs.simulations import (
    Simulation,
    launch_site,
    pad_height,
    simulations_of,
)
from flightheat.reading.flights.inspection import Inspection, inspect_log
from flightheat.reading.flights.log import FlightLog
from flightheat.reading.flights.options import TrajectoryOptions
from flightheat.reading.formats import ork
from flightheat.reading.tables.choice import choose, name_or_number
from flightheat.reading.xml import read_xml
from flightheat.trajectory.ranking import peak_mach, thin_skin_peak
from flightheat.trajectory.rebuilt import rebuild
from flightheat.trajectory.site import LaunchSite
from flightheat.trajectory.table import EstimatedTrajectory

# By the root's tag: the program, and how to get a whole flight from it.
_PROGRAMS = {
    "openrocket": (
        "OpenRocket",
        "In OpenRocket, run the simulation and save with 'All simulated data', or export it as "
        "CSV and give that with --trajectory.",
    ),
    "RASAeroDocument": (
        "RASAero II",
        "In RASAero, run the flight simulation, open View Data, export it as CSV and give that "
        "with --trajectory.",
    ),
}
_SAME_HEAT = 0.5
"""In kelvin. Two runs of one simulation differ by less, through their random gusts."""


@dataclass(frozen=True)
class StoredFlight:
    """One of a design's simulations that has results."""

    name: str
    choice: str | int
    """What `simulation` must be to choose it: its name, or its number if that is unclear."""
    peak_mach: float | None
    is_rebuilt: bool
    is_hottest: bool
    problem: str
    """Why it cannot be flown, if it cannot."""
    skin_temperature: float
    """The peak of the reference skin by which flights are ranked, or 0 if it cannot be flown."""
    simulation: Simulation

    def __str__(self) -> str:
        notes = [f"Mach {self.peak_mach:.2f}"] if self.peak_mach else []
        notes += ["unreadable"] if self.problem else []
        return self.simulation.title + f" ({', '.join(notes)})" * bool(notes)


def list_simulations(path: Path) -> list[StoredFlight]:
    """A design's simulations that have results, in the file's order. The hottest is marked."""
    return stored_flights(read_xml(path))


def stored_flights(root: Element) -> list[StoredFlight]:
    """The same, of a design that is open."""
    simulations, flights = simulations_of(root), []
    names = [simulation.name for simulation in simulations]
    for one in (simulation for simulation in simulations if simulation.has_results):
        mach, problem, skin = one.figure("mach"), "", 0.0
        try:
            flown = _inspect(root, one, TrajectoryOptions(), "").trajectory
            mach, skin = mach or peak_mach(flown), thin_skin_peak(flown)
        except InputError as error:
            problem = str(error)
        name, choice = one.name or f"Simulation {one.number}", name_or_number(names, one.number - 1)
        flights.append(
            StoredFlight(name, choice, mach, not one.branches, False, problem, skin, one)
        )
    hottest = max(flights, key=_heat, default=None)
    return [replace(flight, is_hottest=flight is hottest) for flight in flights]


def _heat(flight: StoredFlight) -> float:
    """Where two are as hot, one that has its rows is to be preferred."""
    return flight.skin_temperature - _SAME_HEAT * flight.is_rebuilt


def named_simulation(root: Element, choice: str | int) -> Simulation:
    """By name or number. A command's number comes as text."""
    simulations = simulations_of(root)
    if not simulations:
        raise no_flight(root)
    names = [simulation.name for simulation in simulations]
    if isinstance(choice, str) and choice not in names and choice.isdecimal():
        choice = int(choice[:9])
    return simulations[choose("simulation", choice, names)]


def no_flight(root: Element) -> InputError:
    """The error for a design that has no results at all."""
    program, advice = _PROGRAMS[root.tag]
    return InputError(
        f"this {program} design holds no simulated flight data, and no summary of any. {advice} "
        "For a first look, try --trajectory high-power-rocket."
    )


def read_flight(root: Element, options: TrajectoryOptions, name: str) -> Inspection:
    """The simulation that the options name: by default the first that has rows, or a summary."""
    if root.tag not in _PROGRAMS:
        raise InputError("is XML, but not an OpenRocket design. Export the flight as CSV.")
    if options.sheet is not None:
        raise InputError("is a design, so it has no sheets. Use `simulation`.")
    if options.simulation is not None:
        return _inspect(root, named_simulation(root, options.simulation), options, name)
    run = [simulation for simulation in simulations_of(root) if simulation.has_results]
    if not run:
        raise no_flight(root)
    first = next((simulation for simulation in run if simulation.branches), run[0])
    others = [_about_others(stored_flights(root), first)] if len(run) > 1 else []
    return _inspect(root, first, options, name, *others)


def _about_others(flights: list[StoredFlight], first: Simulation) -> Caution:
    read = next(flight for flight in flights if flight.simulation.number == first.number)
    hottest = next(flight for flight in flights if flight.is_hottest)
    if not read.problem and hottest.skin_temperature > read.skin_temperature + _SAME_HEAT:
        choice = inline(hottest.choice)
        return HOTTER_SIMULATION(first=str(read), hottest=str(hottest), choice=choice)
    others = [flight for flight in flights if flight is not read]
    names = listed([str(flight) for flight in (read, *others)], most=20)
    return SEVERAL_SIMULATIONS(count=len(flights), names=names, other=others[-1].name)


def _inspect(
    root: Element, simulation: Simulation, options: TrajectoryOptions, name: str, *notes: Caution
) -> Inspection:
    program, advice = _PROGRAMS[root.tag]
    if simulation.branches:
        log = ork.read(simulation.branches, options)
    else:
        with located(f"simulation {simulation.title}"):
            log, margin = _rebuilt(simulation, options, advice)
        options = options.replace(check_physics=False)
    log.kind, log.detail = f"{program} design", f"{simulation.name}, {log.detail}".lstrip(", ")
    log.warnings += [*notes, *[OUTDATED()] * simulation.is_outdated]
    log.pad = pad_height(simulation.conditions)
    if options.use_air_data and "temperature" not in log.values:
        with located(f"simulation {simulation.title}"):
            _add_air(log, launch_site(simulation.conditions))
    found = inspect_log(log, options, name)
    if simulation.branches:
        return found
    estimate = EstimatedTrajectory(**vars(found.trajectory), speed_margin=margin)
    return replace(found, trajectory=estimate)


def _add_air(log: FlightLog, site: LaunchSite) -> None:
    """For a flight whose air columns are absent, or are named in another language."""
    if site.temperature:
        heights = np.nan_to_num(log.values["altitude"]) + site.altitude
        air = site.air(np.clip(heights, ALTITUDE.low, ALTITUDE.high))
        log.values |= {"temperature": air.temperature, "pressure": air.pressure}
        log.labels |= {"temperature": "'basetemperature'", "pressure": "'basepressure'"}
        log.units |= {"temperature": "K", "pressure": "Pa"}


def _rebuilt(
    simulation: Simulation, options: TrajectoryOptions, advice: str
) -> tuple[FlightLog, float]:
    """With its margin on speed."""
    try:
        if not simulation.has_results:
            raise InputError("it has no flight data.")
        if options.stage not in (None, 1):
            raise InputError("it has only a summary, which is the sustainer's. Remove `stage`.")
        summary = simulation.summary()
        flown = rebuild(summary)
    except InputError as error:
        raise InputError(Phrase("{error} {advice}", error=error.problem, advice=advice)) from None
    units = {"time": "s", "altitude": "m", "velocity": "m/s"}
    unsure = " Its staging is a guess, so it is less sure." * (summary.staging_delay is not None)
    warning = REBUILT(
        speed=summary.speed,
        apogee=summary.apogee,
        unsure=unsure,
        margin=flown.speed_margin - 1.0,
        advice=f"For the simulation's own flight: {advice[0].lower()}{advice[1:]}",
    )
    log = FlightLog(
        "",
        flown.columns | {"altitude": flown.altitude - summary.site.altitude},
        {key: f"the rebuilt {key}" for key in units},
        units,
        np.arange(1, flown.time.size + 1),
        altitude_above="pad",
        velocity_through="air",
        detail=flown.source,
        events=flown.events,
        warnings=[warning],
    )
    return log, flown.speed_margin

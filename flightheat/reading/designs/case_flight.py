"""The flight of a new case: its lines of TOML, and what is known of it."""

import tomllib
from dataclasses import dataclass, field, replace
from pathlib import Path
from textwrap import wrap
from typing import Any

from flightheat.air.atmosphere import Atmosphere
from flightheat.case.assumptions import PLACEHOLDER_FLIGHT
from flightheat.cautions.caution import Caution, as_caution
from flightheat.cautions.wording.design import GUESSED_KEYS, UNREAD_FLIGHT
from flightheat.inputs.errors import InputError, located
from flightheat.inputs.phrase import listed, one_line
from flightheat.numerics.arrays import floats
from flightheat.reading.designs.case_tables import key_line
from flightheat.reading.designs.flight import StoredFlight, list_simulations, named_simulation
from flightheat.reading.designs.simulations import (
    Simulation,
    launch_site,
    simulations_of,
    site_element,
)
from flightheat.reading.flights.pad import SAME_HEIGHT
from flightheat.reading.suggested_fixes import suggested_lines
from flightheat.reading.tables.choice import name_or_number
from flightheat.reading.trajectory_file import TrajectoryOptions, read_trajectory_file
from flightheat.reading.xml import read_xml
from flightheat.trajectory.ranking import peak_mach
from flightheat.trajectory.site import LaunchSite
from flightheat.trajectory.table import Trajectory

_HIGHEST_PAD = 5_000.0
_MUCH_SLOWER = 0.85
"""Of a Mach number. The skin's rise is then about a third less."""
_MOST_LISTED = 5
_WIDEST_WEATHER = 0.06
"""Of the standard pressure. Beyond it, a design's is the sea-level default, left at a high pad."""


@dataclass
class NewFlight:
    """By default, the placeholder."""

    keys: dict[str, Any] = field(default_factory=lambda: {"file": PLACEHOLDER_FLIGHT})
    stored: Simulation | None = None
    """The simulation that it is, if its file is a design."""
    configuration: str | None = None
    """Which of the design's flight configurations flies it."""
    trajectory: Trajectory | None = None
    problem: InputError | None = None
    """Why the file cannot be read as it is."""
    guessed: tuple[str, ...] = ()
    """The keys that the file needed, and that its own figures bore out."""
    path: Path = field(default_factory=Path)
    assumed: dict[str, str] = field(default_factory=dict)
    temperature_offset: float | None = None

    @property
    def is_placeholder(self) -> bool:
        return self.trajectory is None and self.problem is None

    @property
    def lines(self) -> str:
        """For under [trajectory]."""
        lines = [key_line(key, value) for key, value in self.keys.items()]
        if self.problem:
            # The message ends with any lines to fill in.
            for line in str(self.problem).splitlines():
                lines += [f"# {piece}" for piece in wrap(one_line(line).lstrip("# "), 200)]
        return "\n".join(lines)

    @property
    def warnings(self) -> list[Caution]:
        if self.problem:
            return [UNREAD_FLIGHT(problem=self.problem)]
        guessed = [GUESSED_KEYS(keys=self.guessed)] if self.guessed else []
        return [*guessed, *map(as_caution, self.trajectory.warnings if self.trajectory else ())]

    @property
    def mach(self) -> float:
        """The highest, or 0 if the flight is not known."""
        return peak_mach(self.trajectory) if self.trajectory else 0.0

    def of_design(self, design: Path, choice: str | int | None) -> "NewFlight":
        """A flight from another file, given the design's site and held against its simulations."""
        if self.stored or not self.trajectory:
            return self
        root, flights = read_xml(design), list_simulations(design)
        if choice is None:
            # An export is most likely of the simulation that is nearest to it.
            nearest = min(
                flights, key=lambda x: abs((x.peak_mach or 0.0) - self.mach), default=None
            )
            source = nearest.simulation if nearest else next(iter(simulations_of(root)), None)
        else:
            with located(design):
                source = named_simulation(root, choice)
            flights = [flight for flight in flights if flight.simulation.number == source.number]
        flight = self
        if self.trajectory.temperature is None:
            with located(design):
                site = launch_site(source.conditions if source else site_element(root))
            flight = self._from_site(site, self.trajectory)
        flight.configuration = source.configuration if source else None
        flights = [flight for flight in flights if not flight.problem]
        fastest = max(flights, key=lambda one: one.peak_mach or 0.0, default=None)
        if fastest and flight.mach < _MUCH_SLOWER * (fastest.peak_mach or 0.0):
            flight.assumed["fastest"] = (
                f"The flight reaches Mach {flight.mach:.2f}, but the design's own summary reaches "
                f"Mach {fastest.peak_mach:.2f}, in simulation {fastest.simulation.title}."
            )
        return flight

    def _from_site(self, site: LaunchSite, flown: Trajectory) -> "NewFlight":
        """With the site's weather, and its height if the flight starts from zero."""
        flight, taken = self, []
        if site.altitude and abs(flown.altitude[0]) <= SAME_HEIGHT:
            pad = {"launch_altitude": f"{site.altitude:.0f} m"}
            raised = _read(replace(self, keys=self.keys | pad))
            if raised.trajectory and raised.trajectory.altitude[0] != flown.altitude[0]:
                flight, flown, taken = raised, raised.trajectory, ["height"]
        remark = ""
        if site.temperature and flown.altitude[0] < _HIGHEST_PAD:
            usual = float(Atmosphere().at(flown.altitude[0]).temperature)
            flight.temperature_offset = min(max(site.temperature - usual, -100.0), 100.0)
            taken.append("temperature")
            if site.pressure and abs(_pressure_ratio(site, 0.0) - 1.0) > _WIDEST_WEATHER:
                remark = " Its pressure did not, since no weather gives that at the pad's height."
            elif site.pressure:
                factor = round(_pressure_ratio(site, flight.temperature_offset), 3)
                flight.keys = flight.keys | ({"density_factor": factor} if factor != 1.0 else {})
                taken.append("pressure")
        if taken:
            flight.assumed["site"] = f"The pad's {listed(taken)} came from the design.{remark}"
        return flight

    def of_stage(self, stages: list[str], stage: int) -> tuple[dict[str, Any], dict[str, str]]:
        """The keys of a booster's flight, if it has one, and what they assume."""
        branches = [one.get("name", "") for one in self.stored.branches] if self.stored else []
        if stages.count(stages[stage]) == branches.count(stages[stage]) == 1:
            choice = name_or_number(branches, branches.index(stages[stage]))
            return {**self.keys, "stage": choice}, {}
        if stage and len(stages) == len(branches):  # They follow in the order of being dropped.
            return {**self.keys, "stage": len(stages) - stage + 1}, {}
        events = self.trajectory.events if self.trajectory else ()
        times = sorted({event.time for event in events if event.name == "stage separation"})
        if len(times) < len(stages) - stage:
            return {}, {
                "staging": "The flight shows none, so the booster flies it all. That errs hot."
            }
        end = f"{times[len(stages) - stage - 1]:.6g} s"
        reason = "The file does not follow the booster, which goes on heating as it coasts."
        return {**self.keys, "end": end}, {"separation": reason}


def _pressure_ratio(site: LaunchSite, temperature_offset: float) -> float:
    """The site's pressure over the atmosphere's there. It scales the air at every height alike."""
    day = Atmosphere(temperature_offset=temperature_offset)
    return float(site.air(floats(site.altitude)).pressure / day.at(site.altitude).pressure)


def new_flight(
    path: Path, name: str, choice: str | int | None = None, is_needed: bool = True
) -> NewFlight:
    """The flight in a file, which the case calls `name`. Of a design's: a `choice`, or the hottest.

    A design that has none gives the placeholder, unless its flight `is_needed`.
    """
    try:
        flights = list_simulations(path)
    except InputError:
        flights = []  # It is no design, or else reading it will say what is wrong.
    if not (flights or is_needed or choice is not None):
        return NewFlight()
    flight = NewFlight({"file": name}, path=path)
    if flights:
        _choose(flight, flights, choice)
    if (flight := _read(flight)).problem and (
        offered := tomllib.loads(suggested_lines(flight.problem))
    ):
        mended = replace(flight, keys=flight.keys | offered, guessed=tuple(offered), problem=None)
        if not _read(mended).problem:
            reason = f"The flight's {listed(mended.guessed)} are a guess from its figures."
            mended.assumed["reading"] = reason
            return mended
    return flight


def _choose(flight: NewFlight, flights: list[StoredFlight], choice: str | int | None) -> None:
    """Name one of a design's simulations, and say which the others are."""
    chosen = next(one for one in flights if one.is_hottest).simulation
    if choice is not None:
        with located(flight.path):
            chosen = named_simulation(read_xml(flight.path), choice)
    flight.stored, flight.configuration = chosen, chosen.configuration
    others = [one for one in flights if one.simulation.number != chosen.number]
    own = next((one for one in flights if one.simulation.number == chosen.number), None)
    flight.assumed["flight"] = f"The flight is simulation {own or chosen.title}."
    if others:
        flight.keys["simulation"] = own.choice if own else chosen.number
        others.sort(key=lambda one: -one.skin_temperature)
        rest = listed([f"{one}{', the hottest' * one.is_hottest}" for one in others], _MOST_LISTED)
        which = f"the hottest of {len(flights)}" if own and own.is_hottest else "as chosen"
        flight.assumed["flight"] = (
            f"The flight is simulation {own or chosen.title}, {which}. The design also has {rest}."
        )
    if len(chosen.branches) > 1:
        flight.keys["stage"] = 1
    for one in others if choice is None else ():
        # On a hotter day, a slower one may be the hottest. So may one whose speed is no number.
        speed = one.simulation.figure("speed")
        if one.problem and (speed is None or speed > _MUCH_SLOWER * (chosen.figure("speed") or 0)):
            reason = f"Simulation {one.simulation.title} may be hotter, but cannot be read."
            flight.assumed["fastest"] = reason


def _read(flight: NewFlight) -> NewFlight:
    options = {key: value for key, value in flight.keys.items() if key != "file"}
    try:
        settings = TrajectoryOptions.from_document(options)
        flight.trajectory = read_trajectory_file(flight.path, settings).trajectory
    except InputError as error:
        if not flight.path.is_file():
            raise
        flight.problem = error
    return flight

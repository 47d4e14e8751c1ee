"""A model held at one temperature in a steady stream, through the whole chain that a case runs."""

from typing import Any, NamedTuple

import numpy as np

from flightheat.air.equilibrium import sutherland
from flightheat.case.case import Case
from flightheat.case.part import Part
from flightheat.flow.edge import LocalFlow
from flightheat.heating.methods import DEFAULTS
from flightheat.numerics.arrays import Array, Values, floats
from flightheat.numerics.constants import GAMMA, GAS_CONSTANT
from flightheat.simulation.simulator import Simulator
from flightheat.trajectory.flight import Flight
from flightheat.trajectory.steady import Steady

RANKINE = 1 / 1.8
AZIMUTHS = np.linspace(0.0, 90.0, 19)
"""Degrees round the front of a cylinder."""
ROUND_METHODS = ("fay-riddell", "eckert", "lees", "stine-wanlass")
"""The laminar methods that suit any round tip."""


class Reading(NamedTuple):
    """The heating at each station of a model."""

    flux: Array
    film: Array
    recovery: Array
    flows: list[LocalFlow]


class Rig:
    """One stream, in which any number of models can be tried."""

    def __init__(self, **stream: Any) -> None:
        self._flight = Flight(steady=Steady(duration=1.0, **stream))
        self._simulator = Simulator()

    def case(self, wall_temperature: float, **keys: Any) -> Case:
        """The case for a model. `keys` are a part's."""
        part = Part(name="model", wall="fixed", wall_temperature=wall_temperature, **keys)
        return Case(trajectory=self._flight, parts=(part,))

    def read(self, wall_temperature: float, **keys: Any) -> Reading:
        """The heating of a model."""
        case = self.case(wall_temperature, **keys)
        part = case.parts[0]
        gains, films, flows = [], [], []
        for heating in self._simulator.heating(case, part, list(part.distances.values())):
            cells = heating.table.locate(np.zeros(1), np.full(1, wall_temperature))
            gains.append(cells.sample(heating.table.gain)[0])
            films.append(cells.sample(heating.table.film)[0])
            flows += [heating.regimes.flow] if heating.regimes else []
        gain, film = floats(gains), floats(films)
        return Reading(gain - film * wall_temperature, film, gain / film, flows)

    def read_round(
        self, wall_temperature: float, method: str, degrees: Array, **keys: Any
    ) -> Reading:
        """Laminar heating by one method, at angles from a round tip's stagnation point."""
        stations = {f"at {index}": f"{angle} deg" for index, angle in enumerate(degrees)}
        laminar = {"boundary_layer": "laminar", "laminar_method": method}
        return self.read(wall_temperature, stations=stations, **laminar, **keys)


def labelled(method: str, circular: str = "") -> str:
    """A method's name, marked if it is a default, or if the data were found with it."""
    is_default = method in (DEFAULTS["laminar and round"], DEFAULTS["turbulent"])
    return method + " (default)" * is_default + " (circular)" * (method == circular)


def perfect_unit_reynolds(mach: Values, total_temperature: Values, total_pressure: Values) -> Array:
    """A tunnel's Reynolds number per metre, as the reports worked it: in a perfect gas."""
    cooling = 1 + (GAMMA - 1) / 2 * mach**2
    temperature = total_temperature / cooling
    pressure = total_pressure / cooling ** (GAMMA / (GAMMA - 1))
    mass_flux = pressure * mach * np.sqrt(GAMMA / (GAS_CONSTANT * temperature))
    return floats(mass_flux / sutherland(temperature))

"""Heating in terms of enthalpy, as an ablator needs it and as an arc jet is described."""

import numpy as np

from flightheat.air.equilibrium import Air
from flightheat.case.heating import Heated
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.heat_table import HeatTable, wall_temperatures
from flightheat.trajectory.stream import FreeStream
from flightheat.wall.ablation.properties import STANDARD_TEMPERATURE

_COLDEST, _HOTTEST = 100.0, 8_000.0
_LEAST_PRESSURE = 0.1


def ablator_rows(resolution: float) -> Array:
    """Wall temperatures to span all that an ablator can reach."""
    return floats(wall_temperatures(_COLDEST, _HOTTEST, resolution))


def given_pressure(part: Heated, stream: FreeStream) -> Array:
    """On a surface whose heating is prescribed: its own, or else the stream's."""
    own = part.surface_pressure
    return np.maximum(own(stream.time) if own else stream.pressure, _LEAST_PRESSURE)


def air_enthalpy(temperature: Array, pressure: Array) -> Array:
    """With its zero at 298 K."""
    return Air.at(temperature, pressure).enthalpy - Air.at(STANDARD_TEMPERATURE, 1e5).enthalpy


def with_enthalpy_heating(
    table: HeatTable, coefficient: Array, enthalpy: Array, pressure: Array, resolution: float
) -> HeatTable:
    """A prescribed table, plus rho_e u_e C_H (recovery enthalpy - that of air at the wall)."""
    rows = ablator_rows(resolution)
    wall = rows[:, None]
    recovery = Air(pressure, enthalpy + Air.at(STANDARD_TEMPERATURE, 1e5).enthalpy).temperature
    # The mean specific heat is 0/0 where the two temperatures meet.
    meets = np.abs(recovery - wall) < 0.005 * wall
    apart = np.where(meets, 1.005 * wall, recovery)
    rise = np.where(meets, air_enthalpy(1.005 * wall, pressure), enthalpy)
    film = coefficient * (rise - air_enthalpy(wall, pressure)) / (apart - wall)
    return HeatTable(table.time, rows, table.gain[0] + film * recovery, table.film[0] + film)

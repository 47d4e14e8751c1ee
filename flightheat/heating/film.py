"""The air within a boundary layer, for each wall temperature (rows) and time (columns)."""

from functools import cached_property

import numpy as np

from flightheat.air.equilibrium import Air, enthalpy_at
from flightheat.flow.edge import Edge
from flightheat.heating.plate import (
    eckert_stanton,
    recovery_factor,
    reference_enthalpy,
    reference_temperature,
)
from flightheat.heating.tendeland import van_driest_temperature
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import GAMMA, ROOM_ENTHALPY

_NOMINAL_RECOVERY = 0.87


class Recovery:
    """The state that an insulated wall would reach, and the scale from enthalpy to temperature."""

    def __init__(self, film: "Film", enthalpy: Array) -> None:
        self.air = Air(film.edge.air.pressure, enthalpy)
        # The mean specific heat from wall to recovery state is 0/0 where they meet; there it leans
        # on the local one.
        gap = self.air.temperature - film.wall_temperature
        nearby = (0.003 * film.wall_temperature) ** 2
        self.specific_heat: Array = (
            (enthalpy - film.wall.enthalpy) * gap + film.wall_specific_heat * nearby
        ) / (gap**2 + nearby)


class Film:
    """States that the methods ask for. Each is found once, for all stations that share an edge."""

    def __init__(self, edge: Edge, wall_temperatures: Array) -> None:
        self.edge = edge
        self.wall_temperature = wall_temperatures[:, None]
        self.wall = self.at(enthalpy_at(self.wall_temperature, edge.air.pressure))

    @cached_property
    def wall_specific_heat(self) -> Array:
        rows = np.arange(self.wall_temperature.size)
        below, above = np.maximum(rows - 1, 0), np.minimum(rows + 1, rows[-1])
        enthalpy, temperature = self.wall.enthalpy, self.wall_temperature
        rise = enthalpy[above] - enthalpy[below]
        return floats(rise / (temperature[above] - temperature[below]))

    @cached_property
    def adiabatic_prandtl(self) -> Array:
        """At the reference state of an insulated wall, which sets the recovery factor."""
        edge, total = self.edge.air.enthalpy, self.edge.total_enthalpy
        wall = edge + _NOMINAL_RECOVERY * (total - edge)
        return self.at(reference_enthalpy(edge, wall, total, _NOMINAL_RECOVERY)).prandtl

    @cached_property
    def laminar_recovery(self) -> Recovery:
        return self.recovering(recovery_factor(self.adiabatic_prandtl))

    @cached_property
    def turbulent_recovery(self) -> Recovery:
        return self.recovering(self._turbulent_factor)

    @cached_property
    def laminar_reference(self) -> Air:
        return self._eckert(recovery_factor(self.adiabatic_prandtl))

    @cached_property
    def laminar_plate(self) -> Array:
        """Eckert's film coefficient a metre along a plate. It goes as length to the power -1/2."""
        reference = self.laminar_reference
        mass_flux = reference.density * self.edge.speed
        stanton = eckert_stanton(mass_flux / reference.viscosity, reference.prandtl)
        return mass_flux * stanton * self.laminar_recovery.specific_heat

    @cached_property
    def turbulent_reference(self) -> Air:
        return self._eckert(self._turbulent_factor)

    @cached_property
    def sommer_short_reference(self) -> Air:
        """Their reference temperature, in enthalpy so that it holds in hot air too."""
        edge = self.edge.air.enthalpy
        return self.at(reference_temperature(edge, self.wall.enthalpy, self._perfect_mach))

    @cached_property
    def van_driest_factor(self) -> Array:
        """Fc, as the edge's density over that at Van Driest's effective enthalpy."""
        edge = self.edge.air
        ratio = van_driest_temperature(
            self._perfect_mach, self.wall.enthalpy / edge.enthalpy, self._turbulent_factor
        )
        return edge.density / self.at(ratio * edge.enthalpy).density

    @cached_property
    def chapman_rubesin(self) -> Array:
        """Density times viscosity at the laminar reference state, over the edge's."""
        edge, reference = self.edge.air, self.laminar_reference
        return reference.density * reference.viscosity / (edge.density * edge.viscosity)

    @cached_property
    def nominal_reference(self) -> Air:
        """The reference state of a wall at room temperature, in either regime."""
        edge = self.edge
        total = edge.total_enthalpy
        return self.at(
            reference_enthalpy(edge.air.enthalpy, ROOM_ENTHALPY, total, _NOMINAL_RECOVERY)
        )

    @cached_property
    def nominal_unit_reynolds(self) -> Array:
        """Per metre, at that state."""
        return self.nominal_reference.density * self.edge.speed / self.nominal_reference.viscosity

    @cached_property
    def nominal_chapman_rubesin(self) -> Array:
        """Density times viscosity at that state, over the edge's."""
        edge, reference = self.edge.air, self.nominal_reference
        return reference.density * reference.viscosity / (edge.density * edge.viscosity)

    def at(self, enthalpy: Array) -> Air:
        """Air at the edge's pressure."""
        return Air(self.edge.air.pressure, enthalpy)

    def recovering(self, factor: Array) -> Recovery:
        """The recovery of a share of the edge's kinetic energy."""
        return Recovery(self, self.edge.air.enthalpy + 0.5 * factor * self.edge.speed**2)

    @cached_property
    def _turbulent_factor(self) -> Array:
        return recovery_factor(self.adiabatic_prandtl, turbulent=True)

    @property
    def _perfect_mach(self) -> Array:
        """The Mach number of a perfect gas with the same ratio of kinetic energy to enthalpy."""
        return self.edge.speed / np.sqrt((GAMMA - 1) * self.edge.air.enthalpy)

    def _eckert(self, recovery: Array) -> Air:
        edge = self.edge
        return self.at(
            reference_enthalpy(edge.air.enthalpy, self.wall.enthalpy, edge.total_enthalpy, recovery)
        )

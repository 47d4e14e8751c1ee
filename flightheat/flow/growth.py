"""How a boundary layer grows along a body. Arrays have a row for each place.

Each length is that of the flat plate, under the local edge, that has the same momentum thickness.
Only ratios along the body matter here, so the air's properties are simple powers of its enthalpy.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flightheat.flow.edge import Corner, History, Streamline
from flightheat.numerics.arrays import Array, Indices, floats
from flightheat.numerics.constants import ROOM_ENTHALPY

INTERACTION_POWER = 0.85
"""Behind a shock, turbulent heating goes as the pressure to this power."""
_ROOM_VISCOSITY, _VISCOSITY_POWER = 1.85e-5, 0.65
_WORK = 0.27
"""p/(rho h) within the layer."""
_FRICTION_POWER = 0.25
"""Turbulent friction goes as Re_theta to minus this."""
_FORGETTING = 10.0
"""The pressure gradient is averaged over the last tenth of the layer's growth, so that a corner's
is finite. Longer memories agree less well with the boundary-layer equations."""


@dataclass(frozen=True, eq=False)
class Growth:
    """The edge along a body, from the tip, and what follows for the layer beneath it."""

    distance: Array
    log_spreading: Array
    """The logarithm of the width between neighbouring streamlines."""
    pitot: Array
    log_pressure: Array
    """ln(p/pitot)"""
    enthalpy: Array
    kinetic: Array
    """Of the chordwise motion, for each kilogram."""
    spanwise: Array
    work: Array
    """p/(rho h) at the edge."""

    @cached_property
    def slant(self) -> Array | float:
        """The speed over its chordwise part."""
        return np.sqrt(1 + 0.5 * self.spanwise**2 / self.kinetic) if self.spanwise.any() else 1.0

    @cached_property
    def laminar_length(self) -> Array:
        """The integral of rho* mu* u r^2 over its local value: Mangler's and Lees's."""
        return self._laminar_run * self.slant

    @cached_property
    def turbulent_length(self) -> Array:
        """From the momentum integral, as Zoby, Moss and Sutton solve it.

        The weight has r to the first power, which gives Van Driest's half length on a cone.
        """
        return _run(self.distance, self._log_turbulent_weight) * self.slant

    @cached_property
    def acceleration(self) -> Array:
        """Hartree's beta, after the Mangler and Stewartson transformations, with a short memory."""
        log_growth = np.log(self._laminar_run) + self._log_laminar_weight
        flow_work = self.work * (self.enthalpy + self.kinetic)
        # On an isentrope the gain in kinetic energy is -dp/rho.
        gained = -0.5 * (flow_work[1:] + flow_work[:-1]) * np.diff(self.log_pressure, axis=0)
        gained = gained / _log_mean(self.kinetic[:-1], self.kinetic[1:])
        steps = np.maximum(np.diff(log_growth, axis=0), 1e-12)
        local, kept = gained / steps, np.exp(-_FORGETTING * steps)
        lagged = np.vstack([local[:1], local * (1 - kept)])
        for row, share in enumerate(kept):
            lagged[row + 1] += share * lagged[row]
        return lagged

    @cached_property
    def upstream_interaction(self) -> Array:
        """Me d(delta*)/ds averaged over the layer's growth, over its local value."""
        thickness = self.enthalpy**-0.5 * (0.664 * self.kinetic + 1.73 * ROOM_ENTHALPY)
        log_local = np.log(thickness * np.sqrt(self._laminar_run) / self.distance[:, None])
        log_local += 0.5 * (self._log_mass_flux - 2 * self.log_pressure)
        log_local -= 0.5 * (1 - _VISCOSITY_POWER) * self._log_reference
        return _run(self.distance, self._log_laminar_weight + log_local) / self._laminar_run

    def amplification(self, corners: Indices) -> Array | float:
        """What turbulent heating gains behind hollow corners, each given by the row behind it.

        A strong shock stirs the layer, and the heating then rises at least as the pressure to the
        `INTERACTION_POWER`: the rule of `heating.interaction`, carried on down the flare.
        """
        if not corners.size:
            return 1.0
        log_heating = 0.8 * self._log_mass_flux - 0.2 * np.log(self.turbulent_length)
        log_heating -= (0.8 - 0.2 * _VISCOSITY_POWER) * self._log_reference
        factor = np.ones_like(log_heating)
        for row in corners.tolist():
            rise = self.log_pressure[row:] - self.log_pressure[row - 1]
            since = (self.distance[row:] - self.distance[row - 1])[:, None]
            least = log_heating[row - 1] + INTERACTION_POWER * rise
            least -= 0.2 * np.log1p(since / self.turbulent_length[row - 1])
            short = np.expm1(np.maximum(least - log_heating[row:], 0.0)) * factor[row - 1]
            shocked = -np.expm1(-np.maximum(np.minimum(rise, rise[0]), 0.0))
            factor[row:] = np.maximum(factor[row:], 1 + shocked * (short + factor[row - 1] - 1))
        return factor

    def mass_flow(self, *, turbulent: bool) -> Array:
        """In the layer, for each metre of width: rho u (delta - delta*), on a cool wall."""
        viscosity = _ROOM_VISCOSITY * np.exp(_VISCOSITY_POWER * self._log_reference)
        flux = np.exp(self._log_mass_flux - self._log_reference) * self.pitot
        reynolds = flux / (_WORK * ROOM_ENTHALPY * viscosity)
        if turbulent:  # A one-seventh power holds nine momentum thicknesses.
            reynolds = reynolds * self.turbulent_length * self.slant
            return floats(0.33 * viscosity * reynolds**0.8 / self.slant)
        return floats(3.2 * viscosity * np.sqrt(reynolds * self._laminar_run))  # 4.91 - 1.72

    def corner(self, row: int, angles: Array) -> Corner:
        """The one just ahead of a row."""
        ahead, enthalpy = row - 1, self.enthalpy[row - 1]
        flux = np.exp(self._log_mass_flux[ahead]) * self.pitot / (_WORK * enthalpy)
        viscosity = _ROOM_VISCOSITY * (enthalpy / ROOM_ENTHALPY) ** 0.75
        return Corner(
            float(self.distance[row]),
            float(angles[row] - angles[ahead]),
            np.exp(self.log_pressure[row] - self.log_pressure[ahead]),
            self._mach(ahead),
            flux * self.distance[ahead] / viscosity,
        )

    @cached_property
    def streamline(self) -> Streamline:
        return Streamline(
            self.distance, self.log_pressure, self._speed, self.laminar_length, self.acceleration
        )

    def history(self, turbulent: "Growth") -> History:
        """Of this laminar layer and a `turbulent` one, along the whole body."""
        return History(
            self.distance,
            self._laminar_run * np.exp(self._log_laminar_weight),
            turbulent.turbulent_length / turbulent.slant * np.exp(turbulent._log_turbulent_weight),
            self.laminar_length * self._unit_reynolds,
            turbulent.turbulent_length * turbulent._unit_reynolds,
            *self._peaks[:2],
        )

    def peak_over_local(self) -> tuple[Array, Array]:
        """The largest Re_x so far over the local one; and the same for Re/max(Me, 1)^2."""
        peak_reynolds, peak_instability, reynolds, instability = self._peaks
        return peak_reynolds / reynolds, peak_instability / instability

    @cached_property
    def _peaks(self) -> tuple[Array, Array, Array, Array]:
        """The largest Re_x and Re/max(Me, 1)^2 so far, and then their local values."""
        unit = np.exp(self._log_mass_flux - 1.7 * np.log(self.enthalpy / ROOM_ENTHALPY))
        unit = unit * self.slant
        reynolds, laminar = unit * self.distance[:, None] * self.slant, unit * self.laminar_length
        mach = self._mach()
        instability = laminar / np.maximum(mach, 1.0) ** 2
        peaks = instability.copy()
        # It has a cusp at the sonic point, which lies between two places.
        sonic = (mach[:-1] < 1.0) & (mach[1:] > 1.0)
        before, after = mach[:-1][sonic], mach[1:][sonic]
        cusp = laminar[:-1][sonic]
        cusp += (laminar[1:][sonic] - cusp) * (1 - before) / (after - before)
        peaks[1:][sonic] = np.maximum(peaks[1:][sonic], cusp)
        return np.maximum.accumulate(reynolds), np.maximum.accumulate(peaks), reynolds, instability

    def _mach(self, rows: int | slice = slice(None)) -> Array:
        work = np.broadcast_to(self.work, self.kinetic.shape)[rows]
        square = (2 * self.kinetic[rows] + self.spanwise**2) * (1 - work) / work
        return floats(np.sqrt(square / self.enthalpy[rows]))

    @cached_property
    def _speed(self) -> Array:
        return floats(np.sqrt(2 * self.kinetic) * self.slant)

    @cached_property
    def _laminar_run(self) -> Array:
        return _run(self.distance, self._log_laminar_weight)

    @cached_property
    def _log_laminar_weight(self) -> Array:
        thinning = (1 - _VISCOSITY_POWER) * self._log_reference
        return self._log_mass_flux - thinning + 2 * self.log_spreading

    @cached_property
    def _log_turbulent_weight(self) -> Array:
        log_weight = self._log_mass_flux + self.log_spreading
        log_weight -= (1 - _VISCOSITY_POWER * _FRICTION_POWER) * self._log_reference
        return floats(log_weight + (1 - _FRICTION_POWER) * np.log(self.slant))

    @cached_property
    def _unit_reynolds(self) -> Array:
        """At the reference state, but for a constant factor."""
        log_unit = self._log_mass_flux - (1 + _VISCOSITY_POWER) * self._log_reference
        return floats(np.exp(log_unit) * self.slant)

    @cached_property
    def _log_mass_flux(self) -> Array:
        """Of p u."""
        return floats(self.log_pressure + 0.5 * np.log(2 * self.kinetic))

    @cached_property
    def _log_reference(self) -> Array:
        """Eckert's enthalpy over a room-temperature wall's."""
        friction = 0.19 * (self.kinetic + 0.5 * self.spanwise**2)
        return floats(np.log(0.5 + (0.5 * self.enthalpy + friction) / ROOM_ENTHALPY))


def _log_mean(first: Array, second: Array) -> Array:
    span = np.log(second / first)
    span = np.where(np.abs(span) < 1e-9, 1e-9, span)
    return floats(first * np.expm1(span) / span)


def _run(distance: Array, log_weight: Array) -> Array:
    """The integral of a weight from the tip, over its local value.

    The weight is taken as a power of distance between places, which is exact on cones and at
    stagnation points.
    """
    log_steps = np.diff(np.log(distance))[:, None]
    weight = np.exp(np.maximum(log_weight - log_weight[-1], -600.0))
    powers = np.diff(log_weight, axis=0) + log_steps
    powers = np.where(np.abs(powers) < 1e-9, 1e-9, powers)
    gained = weight[1:] * (distance[1:, None] * log_steps) * -np.expm1(-powers) / powers
    first = weight[:1] * distance[0] / np.maximum(powers[:1] / log_steps[0], 1.0)
    return floats(np.cumsum(np.vstack([first, gained]), axis=0) / weight)

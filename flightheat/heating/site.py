"""A place on a body, as the heating methods see it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from flightheat.flow.edge import Edge, LocalFlow
from flightheat.flow.shapes import Body
from flightheat.heating import rarefied, viscous
from flightheat.heating.film import Film
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import ROOM_ENTHALPY

ReferenceState = Literal["enthalpy", "temperature"]


@dataclass(frozen=True, eq=False)
class Site:
    """A place on a body, with the states of its boundary layer."""

    flow: LocalFlow
    film_of: Callable[[Edge], Film]
    reference_state: ReferenceState = "enthalpy"
    stagnation: "Site | None" = None
    levels: dict[str, Array] = field(default_factory=dict)
    """What methods have found at a stagnation point, for the places behind it."""

    @property
    def body(self) -> Body:
        return self.flow.inflow.body

    @property
    def laminar(self) -> Film:
        return self.film_of(self.flow.laminar)

    @property
    def turbulent(self) -> Film:
        return self.film_of(self.flow.turbulent)

    @property
    def tip(self) -> "Site":
        """The stagnation point or line."""
        return self.stagnation or self

    @cached_property
    def tip_influence(self) -> float:
        return float(self.body.tip_influence(self.flow.distance))

    @cached_property
    def interaction(self) -> Array:
        """The edge's Mach number times the slope of a cool wall's laminar layer."""
        edge = self.flow.laminar
        thickness = viscous.displacement_thickness(
            self._laminar_depth * self.laminar.nominal_reference.density / edge.air.density,
            0.5 * edge.speed**2 / edge.air.enthalpy,
            ROOM_ENTHALPY / edge.air.enthalpy,
        )
        slope = thickness / (2 * self.flow.wetted_length)
        return (1 - self.tip_influence) * edge.mach * slope

    @cached_property
    def thickening(self) -> Array | float:
        """What the laminar layer's own thickness adds to its heating, behind any round tip."""
        flow, behind = self.flow, 1 - self.tip_influence
        if not behind:
            return 1.0
        factor = viscous.interaction_factor(self.interaction, flow.upstream_interaction)
        if not flow.transverse_curvature:
            return factor
        return factor * viscous.curvature_factor(
            behind * flow.transverse_curvature * self._laminar_depth,
            flow.laminar_length / flow.wetted_length,
        )

    @cached_property
    def arriving(self) -> Array:
        """The mass flux that can strike the surface.

        Collisions carry air round a blunt tip to places that the stream itself would miss. So while
        the tip is in continuum flow, a place gets what would strike a surface so inclined that
        Newton's rule gave it the same pressure.
        """
        inflow, air = self.flow.inflow, self.flow.inflow.air
        approach = inflow.normal_speed * np.sin(np.maximum(self.flow.inclination, 0.0))
        direct = rarefied.molecular_flux(air.density, air.temperature, approach)
        if not self.body.tip_radius:
            return direct
        knudsen = rarefied.mean_free_path(air.density) / (2 * self.body.tip_size)
        excess = np.maximum(self.flow.laminar.air.pressure - air.pressure, 0.0)
        carried = np.sqrt(air.density * excess)
        return floats(np.maximum(direct, carried / (1 + knudsen)))

    @cached_property
    def _laminar_depth(self) -> Array:
        return np.sqrt(self.flow.laminar_length / self.laminar.nominal_unit_reynolds)

    @property
    def velocity_gradient(self) -> Array:
        """du/dx at the stagnation point or line."""
        flow = self.tip.flow
        return flow.laminar.speed / flow.wetted_length

"""What the flow hands to the heating methods: conditions at the edge of the boundary layer."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flightheat.air.equilibrium import Air
from flightheat.flow.shapes import Body
from flightheat.numerics.arrays import Array, floats

_SIMILAR_PLACES = np.append(1e-6, np.linspace(1 / 11, 1.0, 11))
_HIGHEST_POWER = 30.0
"""Of distance, by which a layer is taken to have grown. More would underflow."""


@dataclass(frozen=True, eq=False)
class Edge:
    """The air just outside the boundary layer, against time."""

    air: Air
    speed: Array
    """Including the component along a swept edge."""

    @cached_property
    def mach(self) -> Array:
        return self.speed / self.air.speed_of_sound

    @cached_property
    def unit_reynolds(self) -> Array:
        return self.air.density * self.speed / self.air.viscosity

    @cached_property
    def total_enthalpy(self) -> Array:
        return self.air.enthalpy + 0.5 * self.speed**2

    def row(self, index: int) -> "Edge":
        """One place, out of many along the first axis."""
        return Edge(Air(self.air.pressure[index], self.air.enthalpy[index]), self.speed[index])


@dataclass(frozen=True, eq=False)
class Inflow:
    """The stream as a body meets it, against time."""

    body: Body
    air: Air
    normal_speed: Array
    spanwise_speed: Array
    moving: Array
    """1 in flight, falling to 0 at rest, where the speeds above stop at a small positive value."""

    @cached_property
    def speed(self) -> Array:
        return np.hypot(self.normal_speed, self.spanwise_speed)

    @cached_property
    def normal_enthalpy(self) -> Array:
        """The total, without the energy of motion along a swept edge."""
        return self.air.enthalpy + 0.5 * self.normal_speed**2

    def edge(self, pressure: Array, kinetic: Array) -> Edge:
        """With this kinetic energy in each kilogram's chordwise motion."""
        air = Air(pressure, self.normal_enthalpy - kinetic)
        return Edge(air, np.sqrt(2 * kinetic + self.spanwise_speed**2))

    @property
    def sweep(self) -> Array:
        """The true one, which an angle of attack lessens."""
        return np.arctan2(self.spanwise_speed, self.normal_speed)


@dataclass(frozen=True, eq=False)
class Streamline:
    """From the tip, with a row for each step. Places share it, and only ratios along it count."""

    distance: Array
    log_pressure: Array
    speed: Array
    laminar_length: Array
    acceleration: Array


class History(NamedTuple):
    """How the layers grew on the way to a place, with a row for each step. The last is the place.

    Only ratios along it count.
    """

    distance: Array
    laminar_growth: Array
    turbulent_growth: Array
    """The stretched coordinates X, along which each layer grows as it would on a plate."""
    laminar_reynolds: Array
    turbulent_reynolds: Array
    """On each layer's equivalent length, at its reference state."""
    peak_reynolds: Array
    peak_instability: Array
    """As in `LocalFlow`."""


class Corner(NamedTuple):
    """A corner that turns into the flow, and the edge just ahead of it."""

    distance: float
    turn: float
    rise: Array
    """The ratio of the pressures."""
    mach: Array
    reynolds: Array


@dataclass(frozen=True, eq=False)
class LocalFlow:
    """The flow at one place on a body, against time. Lengths run along the streamline."""

    inflow: Inflow
    distance: float
    transverse_curvature: float
    """Round the axis."""
    inclination: Array
    """Of the surface to the stream, with angle of attack."""
    laminar: Edge
    turbulent: Edge
    """It differs from `laminar` behind a round tip, whose entropy it swallows sooner."""
    wetted_length: Array
    laminar_length: Array
    turbulent_length: Array
    """Of the flat plates that would have the same boundary layers."""
    acceleration: Array
    """Hartree's beta, after the Mangler and Stewartson transformations, lagged."""
    peak_reynolds: Array
    """The largest Re_x here or upstream."""
    peak_instability: Array
    """The largest Re on the laminar length, over Me^2 (Me at least 1), here or upstream."""
    streamline: Streamline
    upstream_interaction: Array | float
    """The pressure that the laminar layer has induced over its growth, over that here."""
    amplification: Array | float = 1.0
    """Of turbulent heating, by the shock at a flare."""
    corners: tuple[Corner, ...] = ()
    """Those ahead of this place."""
    stagnation: "LocalFlow | None" = None
    """The flow at the stagnation point or line of a round tip, unless this is that."""
    unsteadiness: Array | float = 0.0
    """How far the inviscid solution was from steady, as a share of the flight speed."""
    face_gain: Array | float = 1.0
    """Of laminar heating, in the slow middle of a flat face."""
    traced: History | None = None
    """It may run on past this place. Without it, the layers are taken to have grown as on the cone
    that has the same lengths."""

    @property
    def history(self) -> History:
        """How the layers grew on the way here."""
        if self.traced is None:
            return self._similar_history
        steps = self.traced.distance.searchsorted(self.distance, "right")
        return History(*(values[:steps] for values in self.traced))

    @cached_property
    def _similar_history(self) -> History:
        shares = _SIMILAR_PLACES[:, None]
        powers = (self.wetted_length / own for own in (self.laminar_length, self.turbulent_length))
        powers = (np.minimum(own, _HIGHEST_POWER) for own in powers)
        # Without cross-flow the powers are the same at all times.
        laminar, turbulent = (shares ** (own if np.ptp(own) else own[:1]) for own in powers)
        distance = self.distance * _SIMILAR_PLACES
        # Air beside a swept stagnation line has run far along it, wherever it is round the edge.
        body = self.inflow.body
        is_on_line = body.sweep and body.tip_radius and self.stagnation is None
        return History(distance, laminar, turbulent, *[shares ** (not is_on_line)] * 4)

    def growth_share(self, distance: float, *, turbulent: bool) -> Array:
        """The stretched coordinate X at a distance upstream, over X here, against time.

        X goes as s on a plate. On a cone it goes as s^3 when laminar, and as s^2 when turbulent.
        """
        way = self.history
        growth = way.turbulent_growth if turbulent else way.laminar_growth
        place = np.log(max(distance, way.distance[0]))
        row, across = divmod(np.interp(place, np.log(way.distance), range(len(growth))), 1.0)
        before, after = growth[int(row)], growth[min(int(row) + 1, len(growth) - 1)]
        return floats(before ** (1 - across) * after**across / growth[-1])


class Flows(NamedTuple):
    """The flow at several places on a surface."""

    flows: list[LocalFlow]
    groups: list[list[int]]
    """Places that share a tip, and so a `Body`. Each group is heated together."""
    separated: Array
    """By place and time. It rises to 1 in a wake, where the heating is only an attached plate's."""

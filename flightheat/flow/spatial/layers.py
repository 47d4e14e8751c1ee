"""The boundary layers along streamlines, at a few instants, by the axisymmetric analogue.

Each streamline is a meridian of a body whose radius is the width between it and its neighbours, so
its layer grows as an outline's does.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flightheat.air.equilibrium import Air
from flightheat.flow.edge import Edge, Inflow
from flightheat.flow.growth import Growth
from flightheat.flow.incidence import BLUFF
from flightheat.flow.spatial.pressure import Inviscid, SimpleFlows
from flightheat.flow.spatial.tracing import Paths, trace
from flightheat.flow.spatial.triangles import Places, Surface
from flightheat.flow.swallowing import OFF_STAGNATION, kept_moving
from flightheat.numerics.arrays import Array, floats, smoothstep

_ROWS, _REACH = 40, (-8.0, 5.5)
"""Steps crowd toward both ends of a streamline: evenly in ln(length behind/length ahead)."""
_AT_ONCE = 60_000
"""Steps that are worked together. More would leave the processor's cache."""
_SHORTEST = 5e-4
"""Of the body's size. A sliver on a sharp edge would otherwise be heated without limit."""
_STOPPED = 0.2
"""A streamline that begins within this angle of facing the stream has a stagnation point."""
_ON_LINE = math.radians(25.0), math.sin(math.radians(10.0)), 4.0
"""A leading edge's attachment line is within this angle, is steeper than this sine, and has
crossflow spread the streamlines faster than this power of distance."""


class Ends(NamedTuple):
    """The flow at the ends of streamlines. Rows are places, and columns are instants."""

    expansion: Array
    """The root of ln(pitot/p) over ln(pitot/ambient)."""
    laminar_speed: Array
    turbulent_speed: Array
    """The roots of ln(total/edge) over ln(total/ambient), in enthalpy: u/U, at low speed."""
    wetted_length: Array
    laminar_length: Array
    turbulent_length: Array
    more_reynolds: Array
    more_instability: Array
    """The largest so far, over the local value."""
    upstream_interaction: Array
    acceleration: Array
    inclination: Array
    transverse_curvature: Array
    tip_radius: Array
    """Of the nose or leading edge from which the air last came; 0 if that was sharp."""
    tip_roundness: Array
    tip_sweep: Array
    tip_distance: Array

    def row(self, place: int) -> "Ends":
        """One place."""
        return Ends(*(values[place] for values in self))

    def inverted(self) -> "Ends":
        """With speed over length in place of each length, or back again.

        That is what to interpolate: it is constant near a stagnation point, and grows in
        proportion to the crossflow on a flank.
        """
        return self._replace(
            wetted_length=self.laminar_speed / self.wetted_length,
            laminar_length=self.laminar_speed / self.laminar_length,
            turbulent_length=self.turbulent_speed / self.turbulent_length,
        )


def edge_of(inflow: Inflow, pitot: Array, expansion: Array, speed: Array) -> Edge:
    """From the fields of `Ends`."""
    air, kinetic = inflow.air, 0.5 * inflow.speed**2
    total = air.enthalpy + kinetic
    kinetic = -total * np.expm1(speed**2 * np.log1p(-kinetic / total))
    pressure = pitot * (air.pressure / pitot) ** expansion**2
    return Edge(Air(pressure, total - kinetic), np.sqrt(2 * kinetic))


def speed_measure(kinetic: Array, inflow: Inflow) -> Array:
    """That of `Ends`, for an edge with this kinetic energy."""
    total = inflow.air.enthalpy + 0.5 * inflow.speed**2
    return floats(np.sqrt(np.log1p(-kinetic / total) / np.log1p(-0.5 * inflow.speed**2 / total)))


def follow(
    surface: Surface,
    normals: Callable[[tuple[float, ...]], Array],
    simple: SimpleFlows,
    streams: Array,
    places: Places,
    resolution: float,
) -> Ends:
    """The flow at some places. `streams` has a unit vector for each instant of `simple`."""
    odds = np.exp(np.linspace(*_REACH, round(_ROWS * resolution) - 1))
    shares = np.append(odds / (1 + odds), 1.0)
    count, found = max(_AT_ONCE // (shares.size * len(streams)), 16), []
    for first in range(0, places.faces.size, count):
        some = places.take(slice(first, first + count))
        traced = [
            trace(surface, normals(tuple(stream)), stream, gains, some, shares)
            for stream, gains in zip(streams, simple.gains[0].T, strict=True)
        ]
        paths = Paths(*np.stack(traced, axis=-1))
        is_sharp = (paths.turn[0] > _STOPPED) | (paths.distance[-1] == 0.0)
        shortest = max(surface.edge_radius, _SHORTEST * surface.size)
        lengths = np.maximum(paths.distance[-1], shortest * is_sharp)
        distance = shares[:, None, None] * lengths
        paths = paths._replace(distance=distance, crossflow=_developed_crossflow(paths))
        found.append(_Layers(Inviscid(simple, paths), shares).ends())
    return Ends(*np.concatenate(found, axis=1))


def _developed_crossflow(paths: Paths) -> Array:
    """The air flows as round a cylinder only as far as its streamlines have spread.

    From a point or an attachment line they have spread without limit. From a knife edge they hardly
    have, and the direction in which a nearly flat surface curves most says little of its flow.
    """
    whole, part = (np.diff(log, axis=0, prepend=log[:1]) for log in paths[-2:])
    developed = -np.expm1(paths.spreading[0] - paths.spreading.max(axis=0))
    return floats(developed * np.cumsum(np.minimum(part, np.maximum(whole, 0.0)), axis=0))


@dataclass(frozen=True, eq=False)
class _Layers:
    """Arrays have a row for each step, a column for each place, and a last axis for instants."""

    outside: Inviscid
    shares: Array

    def ends(self) -> Ends:
        outside, paths, length = self.outside, self.outside.paths, self.outside.paths.distance[-1]
        laminar, crossflow, laminar_speed = self._swallowed(turbulent=False)
        turbulent, _, turbulent_speed = self._swallowed(turbulent=True)

        def last(values: Array) -> Array:
            return floats(values[-1].reshape(length.shape))

        more_reynolds, more_instability = laminar.peak_over_local()
        run = last(laminar.laminar_length)
        # Crossflow thins a layer as a falling pressure does: beta is 1 on an attachment line.
        thinning = 2 * run * crossflow * (1 - paths.roundness[-1])
        return Ends(
            np.sqrt(outside.drop[-1]),
            laminar_speed,
            turbulent_speed,
            length,
            run * length,
            last(turbulent.turbulent_length) * length,
            last(more_reynolds),
            last(more_instability),
            last(laminar.upstream_interaction),
            last(laminar.acceleration) + np.clip(thinning, -1.0, 1.0),
            np.pi / 2 - paths.turn[-1],
            paths.curvature[-1] * (1 - outside.bluntness[-1]),
            *self._tip(),
        )

    def _swallowed(self, *, turbulent: bool) -> tuple[Growth, Array, Array]:
        """The layer under the air that it has taken in, its crossflow, and its edge's speed."""
        simple, inflow = self.outside.simple, self.outside.simple.sphere.inflow
        shocked, work = simple.sphere.behind_shock(self._entry(turbulent=turbulent))
        growth, crossflow = self._grown(shocked, work)
        pressure = simple.sphere.stopped.pressure * np.exp(self._log_pressure[-1])
        exact = Air(shocked.pressure[-1], shocked.enthalpy[-1]).expanded_to(pressure).enthalpy
        kinetic = self._kinetic(exact, -1)
        kinetic = np.maximum(kinetic, 0.5 * growth.kinetic[-1].reshape(kinetic.shape))
        return growth, crossflow, speed_measure(kinetic, inflow)

    def _entry(self, *, turbulent: bool) -> Array:
        """The strength of the shock where the last air that the layer has taken in crossed it.

        The flanks' shock lies close to the surface, so its air enters in the order in which the
        stream tube gains frontal area. A nose's bow shock stands off, and has a sphere's shape.
        """
        outside, simple, paths = self.outside, self.outside.simple, self.outside.paths
        width, frontal, nose = self._frontal
        scale = paths.distance[-1] ** (0.8 if turbulent else 0.5) / (
            simple.air.density * simple.speed
        )
        held = self._first.mass_flow(turbulent=turbulent).reshape(width.shape) * scale * width
        held *= (1 + 1e-9 - outside.bluntness) ** 2  # A round tip keeps its own entropy.
        strength, weakest = np.empty_like(held), np.minimum.accumulate(outside.strength)
        for row in range(len(held)):
            after = np.minimum((frontal[: row + 1] < held[row]).sum(axis=0), row)[None]
            pair = np.concatenate([np.maximum(after - 1, 0), after])
            (low, high), ends = (np.take_along_axis(of, pair, 0) for of in (frontal, weakest))
            part = np.clip((held[row] - low) / (high - low + 1e-300), 0.0, 1.0)
            strength[row] = ends[0] + part * (ends[1] - ends[0])
        radii = np.sqrt(np.minimum(held / (2 * nose + 1e-300), 1e12)) + 1e-12
        bow = simple.sphere.shock_strength(radii) * outside.strength[0] * (nose > 0.0)
        # A flap or a fin compresses the air again, through a shock of its own.
        return floats(np.maximum(np.maximum(strength, bow), outside.strength - weakest))

    @cached_property
    def _frontal(self) -> tuple[Array, Array, Array]:
        """The stream tube's width; its frontal area so far; and that within a nose's sonic line."""
        outside, distance = self.outside, self.outside.paths.distance
        log_width = self._first.log_spreading.reshape(distance.shape)
        width = np.exp(log_width - log_width.max(axis=0))
        facing = width * np.maximum(outside.facing, 0.0)
        steep = smoothstep(np.pi / 2 - outside.paths.turn, BLUFF[0] - 0.2, BLUFF[0] + 0.2)
        steps = np.gradient(distance, axis=0)
        areas = facing * steps, facing * steps * steep * outside.bluntness
        frontal, nose = (np.cumsum(each, axis=0) - 0.5 * each for each in areas)
        return width, frontal, nose

    @cached_property
    def _first(self) -> Growth:
        """Under the air of the surface's own streamline."""
        return self._grown(*self.outside.simple.sphere.behind_shock(self.outside.strength[:1]))[0]

    def _grown(self, shocked: Air, work: Array) -> tuple[Growth, Array]:
        """On streamlines of unit length; and the power by which crossflow spreads their ends."""
        outside, paths, simple = self.outside, self.outside.paths, self.outside.simple
        pitot, total = simple.sphere.stopped.pressure, simple.sphere.inflow.normal_enthalpy
        log_ratio = self._log_pressure + np.log(pitot / shocked.pressure)
        kinetic = kept_moving(
            self._kinetic(shocked.enthalpy * np.exp(work * log_ratio), slice(None))
        )
        # Crossflow has the speed that it has round a swept cylinder, however fast the edge is.
        gain = np.minimum(outside.crossflow_speed / np.sqrt(2 * kinetic), 3.0)
        whole, part = (np.diff(log, axis=0, prepend=log[:1]) for log in paths[-2:])
        # No credit is taken where streamlines converge, since the layer lifts off there.
        spreading = np.cumsum(np.maximum(whole + (gain - 1) * part, 0.0), axis=0)

        def flat(values: Array) -> Array:
            return np.broadcast_to(values, kinetic.shape).reshape(len(kinetic), -1)

        growth = Growth(
            distance=self.shares,
            log_spreading=flat(spreading),
            pitot=flat(pitot)[0],
            log_pressure=flat(self._log_pressure),
            enthalpy=flat(total - kinetic),
            kinetic=flat(kinetic),
            spanwise=np.zeros(1),
            work=flat(work),
        )
        return growth, gain[-1] * outside.powers[1][-1]

    def _kinetic(self, enthalpy: Array, rows: int | slice) -> Array:
        """From the enthalpy behind the shock, or near a stagnation point from the pressure."""
        sphere, log_pressure = self.outside.simple.sphere, self._log_pressure[rows]
        total = sphere.inflow.normal_enthalpy
        stagnant = -total * np.expm1(sphere.stopped.flow_work_ratio * log_pressure)
        off = smoothstep(-log_pressure, *OFF_STAGNATION)
        return floats(stagnant + off * (total - enthalpy - stagnant))

    @cached_property
    def _log_pressure(self) -> Array:
        return -self.outside.drop * self.outside.simple.span

    def _tip(self) -> tuple[Array, Array, Array, Array]:
        """The last fields of `Ends`."""
        outside, paths = self.outside, self.outside.paths
        on_line = (outside.from_line < _ON_LINE[0]) & (outside.facing > _ON_LINE[1])
        on_line &= outside.powers[1] > _ON_LINE[2]
        rows = np.arange(len(on_line))[:, None, None]
        last, is_swept = (rows * on_line).max(axis=0, keepdims=True), on_line.any(axis=0)
        curvature, sine = (
            np.take_along_axis(of, last, 0)[0]
            for of in (paths.curvature + 1e-12, outside.line_sine)
        )
        behind = (rows > last) * (1 - np.minimum(paths.curvature / curvature, 1.0))
        behind = (behind * np.diff(paths.distance, axis=0, prepend=0.0)).sum(axis=0) * sine
        round_edge = np.arccos(np.clip(outside.facing[-1] / sine, 0.0, 1.0)) / curvature
        # A nose's radius is that of the sphere on which the air would turn as fast at first.
        early = np.minimum((paths.turn < _STOPPED).sum(axis=0), len(rows) - 1)[None]
        nose = np.take_along_axis(paths.distance / (paths.turn + 1e-12), early, 0)[0]
        is_round = paths.turn[0] < _STOPPED
        return (
            np.where(is_swept, 1 / curvature, nose * is_round),
            np.where(is_swept, 0.0, np.where(paths.across[0] > 0.0, paths.roundness[0], 1.0)),
            np.arccos(sine) * is_swept,
            np.where(is_swept, round_edge + behind + 2e-3 / curvature, paths.distance[-1]),
        )

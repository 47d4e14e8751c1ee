"""The flow at places on a surface of triangles, against time."""

import math
from functools import cache

import numpy as np

from flightheat.flow.along import flow_along
from flightheat.flow.edge import Flows, LocalFlow, Streamline
from flightheat.flow.shapes import straight_body
from flightheat.flow.shocks import stagnation
from flightheat.flow.spatial.bluff import felt_normals
from flightheat.flow.spatial.instants import Instants
from flightheat.flow.spatial.layers import Ends, edge_of, follow
from flightheat.flow.spatial.shadows import FOLLOWED, shadowed
from flightheat.flow.spatial.triangles import Places, Surface, dots, paired_sides, unit
from flightheat.numerics.arrays import Array, Indices, floats, smoothstep
from flightheat.trajectory.stream import FreeStream

LOWEST_MACH = 2.0
"""Below this the pressures are only a continuation, to potential flow at rest."""
MOST_SWEEP = math.radians(80.0)
_MOST_INSTANTS = 32
_WAKE = FOLLOWED, 3 * FOLLOWED
"""Over these angles away from the stream, a surface passes into its own wake."""
_LIKE_RADIUS, _LIKE_SWEEP = 0.3, math.radians(6.0)
"""Tips that differ by less than these, the first in its logarithm, are solved as one."""
_SPHERICAL = 0.25
"""A tip that is less round than this is taken as a cylinder's."""


def mesh_flow(
    stream: FreeStream,
    surface: Surface,
    directions: Array,
    places: Places,
    resolution: float = 1.0,
    *,
    apart: bool = False,
) -> Flows:
    """The flow at some places. `directions` holds the stream's unit vector: one, or one a time.

    Pass each group of the result to `heat_regimes`, with methods that suit its `inflow.body`.
    A flow's `distance` runs from its own tip or edge, when the flight heats most. Places that are
    kept `apart` share no tip, so that none depends on which others are asked for.
    """
    instants = Instants.of(stream, directions, _MOST_INSTANTS, resolution)
    ends, separated = solve(surface, instants, places, resolution)
    spread = Ends(*(values @ instants.weights for values in ends.inverted())).inverted()
    groups: dict[tuple[int, tuple[object, ...]], list[int]] = {}
    for place, radius in enumerate(ends.tip_radius[:, 0].tolist()):
        sweep = ends.tip_sweep[place]
        sweeps = np.ceil([sweep[0] / _LIKE_SWEEP, sweep.mean() / (2 * _LIKE_SWEEP)]) * (
            sweep[0] > 0
        )
        is_sphere = ends.tip_roundness[place, 0] > _SPHERICAL
        key = (round(math.log(radius) / _LIKE_RADIUS), is_sphere, *sweeps) if radius else ()
        groups.setdefault((place * apart, key), []).append(place)
    flows: dict[int, LocalFlow] = {}
    for (_, key), members in groups.items():
        radius = float(np.median(ends.tip_radius[members, 0]))
        sweep = spread.tip_sweep[members].mean(axis=0) * any(key[2:])
        tip = tip_flow(stream, radius, sweep, axisymmetric=bool(key and key[1]))
        pitot = stagnation(stream.air, tip.inflow.speed).pressure
        for place in members:
            distance = ends.tip_distance[place, 0] * (
                radius / ends.tip_radius[place, 0] if key else 1
            )
            flows[place] = _local(
                tip,
                pitot,
                spread.row(place),
                float(distance),
                float(ends.transverse_curvature[place, 0]),
            )
    separated = separated @ instants.weights
    return Flows([flows[place] for place in sorted(flows)], [*groups.values()], separated)


def solve(
    surface: Surface, instants: Instants, places: Places, resolution: float
) -> tuple[Ends, Array]:
    """The flow at each instant, and how far each place is then in a wake."""
    normals = cache(lambda stream: felt_normals(surface, floats(stream)))
    ends = follow(surface, normals, instants.simple, instants.streams, places, resolution)
    streams, instant = np.unique(instants.streams, axis=0, return_inverse=True)
    hidden = np.column_stack([shadowed(surface, each, places) for each in streams])[:, instant]
    wake = np.maximum(smoothstep(-ends.inclination, *_WAKE), hidden)
    return _in_wake(ends._replace(inclination=ends.inclination * ~hidden), wake, surface.size), wake


def _in_wake(ends: Ends, wake: Array, size: float) -> Ends:
    """A wake is heated as a plate of half the body's size would be, at the ambient pressure."""
    plate = dict.fromkeys(("expansion", "laminar_speed", "turbulent_speed"), 1.0)
    plate |= dict.fromkeys(("wetted_length", "laminar_length", "turbulent_length"), size / 2)
    plate |= {"acceleration": 0.0, "transverse_curvature": 0.0, "upstream_interaction": 2.0}
    plate |= {"more_reynolds": 1.0, "more_instability": 1.0}
    return ends._replace(
        **{name: (1 - wake) * getattr(ends, name) + wake * value for name, value in plate.items()}
    )


def tip_flow(stream: FreeStream, radius: float, sweep: Array, *, axisymmetric: bool) -> LocalFlow:
    """At the stagnation point of a sphere, or the line of a cylinder whose sweep may vary."""
    most = float(sweep.max())
    body = straight_body(0.0, axisymmetric=axisymmetric, tip_radius=radius, sweep=most)
    # An angle of attack lessens an edge's sweep.
    attack = np.arccos(np.minimum(np.sin(sweep) / math.sin(most), 1.0)) if most else None
    return flow_along(stream, body, floats([0.0 if radius else 1.0]), attack)[0]


def knife_edges(surface: Surface) -> tuple[Array, Array, Indices]:
    """The edges that are sharper than a right angle: their ends, the way they point, and a face.

    `tip_flow` gives the flow on such an edge, for the radius that it really has.
    """
    # The two sides of a fin with no thickness share no vertices, and are open along its edges.
    twins, rim = surface.twins.copy(), np.flatnonzero(surface.twins < 0)
    same = np.unique(surface.vertices, return_inverse=True, axis=0)[1]
    twins.flat[rim] = paired_sides(same[surface.faces], rim)
    face, side = np.nonzero(surface.creases & (twins > np.arange(twins.size).reshape(-1, 3)))
    twin = twins[face, side]
    first, second = (
        unit(surface.gradients.reshape(-1, 3)[each]) for each in (3 * face + side, twin)
    )
    is_knife = (dots(first, second) > 0.05) & (dots(second, surface.normals[face]) < 1e-9)
    ends = surface.corners[face[:, None], (side[:, None] + np.arange(1, 3)) % 3]
    return ends[is_knife], -unit(first + second)[is_knife], face[is_knife]


def edge_sweep(along: Array, outward: Array, directions: Array) -> Array:
    """Of edges in streams. It is `MOST_SWEEP` while an edge is swept more than that, or trails."""
    sweep = np.arcsin(np.minimum(np.abs(along @ directions.T), math.sin(MOST_SWEEP)))
    return np.where(outward @ directions.T < 0.0, sweep, MOST_SWEEP)


def _local(tip: LocalFlow, pitot: Array, ends: Ends, distance: float, bend: float) -> LocalFlow:
    inflow, shares = tip.inflow, np.array([[1e-6], [1.0]])
    edge = edge_of(inflow, pitot, ends.expansion, ends.laminar_speed)
    reynolds = edge.unit_reynolds
    instability = reynolds * ends.laminar_length / np.maximum(edge.mach, 1.0) ** 2
    # Roughness is judged here, and on a tip at its own places.
    way = Streamline(
        np.full(2, distance), 0.0 * shares, shares**0, shares**0, ends.acceleration * shares
    )
    return LocalFlow(
        inflow=inflow,
        distance=distance,
        transverse_curvature=bend,
        inclination=np.arcsin(np.clip(np.sin(ends.inclination) / np.cos(inflow.sweep), -1.0, 1.0)),
        laminar=edge,
        turbulent=edge_of(inflow, pitot, ends.expansion, ends.turbulent_speed),
        wetted_length=ends.wetted_length,
        laminar_length=ends.laminar_length,
        turbulent_length=ends.turbulent_length,
        acceleration=ends.acceleration,
        peak_reynolds=reynolds * ends.wetted_length * ends.more_reynolds,
        peak_instability=instability * ends.more_instability,
        streamline=way,
        upstream_interaction=ends.upstream_interaction,
        stagnation=tip if inflow.body.tip_radius else None,
    )

"""Follows the flow along a body, for all times at once. Arrays have a row for each place."""

import math

import numpy as np

from flightheat.flow import incidence
from flightheat.flow.edge import Inflow, LocalFlow, Streamline
from flightheat.flow.outer import OuterFlow
from flightheat.flow.pressure import tangent_flow
from flightheat.flow.shapes import Body
from flightheat.flow.swallowing import Swallowing
from flightheat.numerics.arrays import Array, Indices
from flightheat.trajectory.stream import FreeStream

_SLOWEST = 1.0
"""m/s. Slower flow is solved at this speed and its heating scaled down, so nothing divides by 0."""
_STAGNATION_ANGLE = 2e-3
"""The stagnation point is solved this far round, where every formula has reached its limit."""
_SHARP_START = 0.02
"""Of the nearest station's distance: where the sums along a sharp nose begin."""
_SAME_PLACE = 1e-7


def flow_along(
    stream: FreeStream,
    body: Body,
    distances: Array,
    angle_of_attack: Array | None = None,
    resolution: float = 1.0,
) -> list[LocalFlow]:
    """The flow at each distance. Only a planar body has an `angle_of_attack` (rad) here."""
    inflow, turn = _inflow(stream, body, angle_of_attack)
    if body.is_straight and not body.tip_radius:
        return _conical_flow(inflow, distances, turn)
    return _outline_flow(OuterFlow(inflow), distances, turn, resolution)


def _inflow(stream: FreeStream, body: Body, attack: Array | None) -> tuple[Inflow, Array]:
    """The stream, and its angle of attack in the body's own plane."""
    speed = np.maximum(stream.velocity, _SLOWEST)
    attack = np.zeros(1) if attack is None else attack
    chordwise, across = np.cos(attack) * math.cos(body.sweep), np.sin(attack)
    spanwise = speed * np.cos(attack) * math.sin(body.sweep)
    normal = speed * np.hypot(chordwise, across)
    inflow = Inflow(body, stream.air, normal, spanwise, stream.velocity / speed)
    return inflow, np.arctan2(across, chordwise)


def _conical_flow(inflow: Inflow, distances: Array, turn: Array) -> list[LocalFlow]:
    """A sharp cone, wedge or plate has one edge all along it, and lengths in closed form."""
    body, half_angle = inflow.body, float(inflow.body.flank.angle[0])
    turn = incidence.turned(body, np.ones(1), turn)[0] if turn.any() else turn
    inclination = half_angle + turn
    air = tangent_flow(
        inflow.air, inflow.normal_speed, inclination, axisymmetric=body.axisymmetric
    ).air
    edge = inflow.edge(air.pressure, inflow.normal_enthalpy - air.enthalpy)
    power, shares = float(body.axisymmetric), np.array([[1e-6], [1.0]])
    bend = 1 / math.tan(half_angle) if body.axisymmetric else 0.0
    flows = []
    for distance in distances.tolist():
        wetted = np.full(edge.speed.shape, distance)
        laminar, reynolds = wetted / (1 + 2 * power), edge.unit_reynolds * distance
        flows.append(
            LocalFlow(
                inflow=inflow,
                distance=distance,
                transverse_curvature=bend / distance,
                inclination=inclination,
                laminar=edge,
                turbulent=edge,
                wetted_length=wetted,
                laminar_length=laminar,
                turbulent_length=wetted / (1 + power),
                acceleration=np.zeros(1),
                peak_reynolds=reynolds,
                peak_instability=edge.unit_reynolds * laminar / np.maximum(edge.mach, 1.0) ** 2,
                streamline=Streamline(
                    distance * shares[:, 0], 0.0 * shares, shares**0, shares, 0.0 * shares
                ),
                upstream_interaction=(2 + 4 * power) / (1 + 4 * power),
            )
        )
    return flows


def _outline_flow(
    outer: OuterFlow, distances: Array, turn: Array, resolution: float
) -> list[LocalFlow]:
    inflow, body = outer.inflow, outer.inflow.body
    grid, rows = _grid(outer, distances, resolution)
    outline, log_pressure = body.at(grid), outer.log_pressure(grid)
    inclination, stronger = outline.angle[:, None], np.zeros((1, 1))
    log_spreading = np.log(outline.r)[:, None] * body.axisymmetric
    if turn.any():
        turn = incidence.turned(body, grid, turn)
        inclination, pressure = inclination + turn, outer.stopped.pressure * np.exp(log_pressure)
        gain, stronger = incidence.pressure_change(inflow, pressure, outline.angle, turn)
        log_pressure = log_pressure + gain

    stations, hollows = np.union1d(rows, [0]), np.searchsorted(grid, outer.corners)
    hollows = hollows[(hollows > 0) & (hollows < grid.size)]
    hollows = hollows[outline.angle[hollows] > outline.angle[hollows - 1]]
    layers = Swallowing(outer, grid, log_spreading, log_pressure, stronger, stations, hollows)
    (growth, laminar), (turbulent_growth, turbulent) = layers.laminar, layers.turbulent
    corners = [growth.corner(row, outline.angle) for row in hollows.tolist()]
    more_reynolds, more_instability = growth.peak_over_local()
    history = growth.history(turbulent_growth)
    slant, amplification, face_gain = (
        np.broadcast_to(values, log_pressure.shape)
        for values in (growth.slant, turbulent_growth.amplification(hollows), outer.face_gain(grid))
    )

    def local(row: int, tip: LocalFlow | None) -> LocalFlow:
        station, distance = int(np.searchsorted(stations, row)), float(grid[row])
        edge, length = laminar.row(station), growth.laminar_length[row]
        instability = edge.unit_reynolds * length / np.maximum(edge.mach, 1.0) ** 2
        return LocalFlow(
            inflow=inflow,
            distance=distance,
            transverse_curvature=body.axisymmetric * math.cos(outline.angle[row]) / outline.r[row],
            inclination=inclination[row],
            laminar=edge,
            turbulent=turbulent.row(station) if row and distance > body.tip_length else edge,
            wetted_length=distance * slant[row],
            laminar_length=length,
            turbulent_length=turbulent_growth.turbulent_length[row],
            acceleration=growth.acceleration[row],
            peak_reynolds=edge.unit_reynolds * distance * slant[row] * more_reynolds[row],
            peak_instability=instability * more_instability[row],
            streamline=growth.streamline,
            upstream_interaction=growth.upstream_interaction[row],
            amplification=amplification[row],
            corners=tuple(corner for corner in corners if corner.distance <= distance),
            stagnation=tip,
            unsteadiness=outer.unsteadiness,
            face_gain=face_gain[row],
            traced=history if row or not body.sweep else None,
        )

    tip = local(0, None) if body.tip_radius else None
    return [local(row, tip) if row or not tip else tip for row in rows.tolist()]


def _grid(outer: OuterFlow, distances: Array, resolution: float) -> tuple[Array, Indices]:
    """The places through which the layer's growth is summed, and the row of each station."""
    body, places = outer.inflow.body, outer.places
    start = _STAGNATION_ANGLE * body.tip_size
    distances = np.maximum(distances, start)
    start = start or min(_SHARP_START * float(distances.min()), 2e-3 * body.length)
    if resolution > 1.0:
        between = np.arange(0.0, places.size - 1, 1 / resolution)
        places = np.interp(between, np.arange(places.size), places)
    corners = np.outer(outer.corners, [1 - 1e-6, 1 + 1e-6]).ravel()
    places = np.concatenate([places[places > 2 * start], corners])
    grid = np.union1d(places[places < distances.max()], [start, 2 * start, *distances])
    grid = grid[np.append(True, grid[1:] > grid[:-1] * (1 + _SAME_PLACE))]
    return grid, np.searchsorted(grid, distances, "right") - 1

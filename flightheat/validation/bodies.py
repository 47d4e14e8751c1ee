"""Meshes of nine bodies, most at incidence, against Navier-Stokes solutions."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from flightheat.flow.edge import Flows, LocalFlow
from flightheat.flow.inviscid.panels import divide
from flightheat.flow.shapes import Body, Outline, blunted, capsule, extended, straight
from flightheat.flow.spatial.instants import stream_directions
from flightheat.flow.spatial.mesh import mesh_flow
from flightheat.flow.spatial.triangles import Surface, revolved
from flightheat.heating.methods import DEFAULTS, default_method
from flightheat.heating.regimes import heat_regimes
from flightheat.numerics.arrays import Array, floats
from flightheat.simulation.simulator import Simulator
from flightheat.trajectory.stream import FreeStream
from flightheat.validation.evidence import Scores, Topic, at_most, published_table
from flightheat.validation.rig import Rig

_WALL = 300.0
_SECTORS = 72
_ZONES = "nose", "windward", "side", "edge", "lee"


def steady_stream(**keys: Any) -> FreeStream:
    """At one time. `keys` are a steady trajectory's."""
    whole = Simulator().stream(Rig(**keys).case(_WALL, shape="sphere", radius=1.0))
    names = "time", "altitude", "velocity", "temperature", "pressure", "density", "surroundings"
    return replace(whole, **{name: getattr(whole, name)[:1] for name in names})


def cold_wall(flows: Sequence[LocalFlow]) -> Array:
    """At each place on one body: the pressure, and laminar and turbulent flux, against time."""
    methods = default_method("laminar", flows[0].inflow.body), DEFAULTS["turbulent"]
    time = np.arange(float(flows[0].inflow.moving.size))
    return floats(
        [
            [
                each.flow.laminar.air.pressure,
                each.laminar_film[0] * (each.laminar_recovery - _WALL),
                each.turbulent_film[0] * (each.turbulent_recovery - _WALL),
            ]
            for each in heat_regimes([*flows], time, _WALL + floats([0, 10]), *methods, "enthalpy")
        ]
    )


def cold_mesh(flow: Flows) -> Array:
    """The same, for places on a mesh."""
    found = np.vstack([cold_wall([flow.flows[place] for place in group]) for group in flow.groups])
    return floats(found[np.argsort(np.concatenate(flow.groups))])


def comparison() -> Topic:
    """The errors by zone and by body."""
    bodies, points = published_table("bodies"), published_table("bodies_points")
    ratios = np.empty((points.size, 3))
    for body in bodies:
        own = points[rows := points["case"] == body["case"]]
        stream = steady_stream(
            velocity=body["velocity_m_s"],
            temperature=body["temperature_K"],
            pressure=body["pressure_Pa"],
        )
        surface, attack = _surface(body), math.radians(body["angle_of_attack_deg"])
        places = surface.nearest(np.column_stack([own[f"{axis}_m"] for axis in "xyz"]))
        ours = cold_mesh(mesh_flow(stream, surface, stream_directions(attack), places))[..., 0]
        ratios[rows] = ours / np.column_stack(
            [own["pressure_Pa"], own["laminar_W_m2"], own["turbulent_W_m2"]]
        )
    zone = points["zone"]
    laminar = _errors(ratios[zone != "lee", 1])
    turbulent = _errors(ratios[(zone != "lee") & (zone != "nose"), 2])
    chosen = {name: zone == name for name in _ZONES}
    chosen |= {str(name): (points["case"] == name) & (zone != "lee") for name in bodies["case"]}
    quantities = "Pressure", "Laminar", "Turbulent"
    return Topic(
        "measurement",
        "Meshes at incidence",
        "Computed, not measured: Navier-Stokes solutions for nine bodies at Mach 3 to 8 and up to "
        "25° of incidence. No body but a cone has been compared with a tunnel, and separated lee "
        "flow is neither in these solutions nor predicted.",
        [
            at_most("Laminar, off the lee: median error", laminar[0], 9.0, "%"),
            at_most("Laminar, off the lee: nine points in ten", laminar[1], 23.0, "%"),
            at_most("Turbulent, off the lee and nose: median error", turbulent[0], 14.0, "%"),
            at_most("Turbulent, off the lee and nose: nine points in ten", turbulent[1], 33.0, "%"),
        ],
        [
            Scores(
                "Errors on meshes",
                ("Where", *(f"{q}, {kind} (%)" for q in quantities for kind in ("median", "90th"))),
                {
                    name: [error for column in ratios[rows].T for error in _errors(column)]
                    for name, rows in chosen.items()
                },
                "The rows for the bodies leave out the lee.",
            )
        ],
        tolerances="They are about what a plain streamline method reaches, by using another "
        "pressure rule for each regime.",
    )


def _errors(ratios: Array) -> list[float]:
    return list(100 * np.nanpercentile(np.abs(ratios - 1), [50, 90]))


def _surface(body: Any) -> Surface:
    """A body of revolution, stretched sideways."""
    if body["semi_axis_z_m"]:
        turn = np.linspace(0.0, np.pi / 2, 50)
        x, r = body["length_m"] * (1 - np.cos(turn)), body["semi_axis_z_m"] * np.sin(turn)
    else:
        outline = _outline(body)
        x, r, _ = outline.at(divide(outline, outline.length).edges)
    circular = revolved(x, r, _SECTORS)
    return Surface(circular.vertices * [1.0, body["width_over_height"], 1.0], circular.faces)


def _outline(body: Any) -> Body:
    nose, radius = body["nose_radius_m"], body["radius_m"]
    if body["corner_radius_m"]:
        return capsule(nose, radius, body["corner_radius_m"], None, 0.0)
    if length := body["sharp_ogive_length_m"]:
        arc = (length**2 + radius**2) / (2 * radius)
        angle = np.linspace(math.asin(length / arc), 0.0, 200)
        ogive = Outline(length - arc * np.sin(angle), radius - arc * (1 - np.cos(angle)), angle)
        return extended(blunted(Body(True, ogive), nose), straight(body["cylinder_length_m"], 0.0))
    half = math.radians(body["half_angle_deg"])
    return blunted(Body(True, straight(body["length_m"] + nose / math.sin(half), half)), nose)

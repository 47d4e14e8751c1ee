"""NACA Report 1323: Crawford and McCauley's hemisphere-cylinder at Mach 6.8."""

import math

import numpy as np

import flightheat.heating as heating
from flightheat.case.case import Case
from flightheat.flow.shocks import normal_shock, stagnation
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import ATMOSPHERE, INCH
from flightheat.prediction.simulate import simulate
from flightheat.simulation.station import StationResult
from flightheat.trajectory.steady import Steady
from flightheat.validation.evidence import (
    Check,
    Panel,
    Scores,
    Shortfall,
    Topic,
    Trace,
    at_most,
    near,
)
from flightheat.validation.feller import RUNNING_TIME
from flightheat.validation.rig import RANKINE, ROUND_METHODS, Reading, Rig, labelled
from flightheat.wall.construction import Layer

_RADIUS, _THICKNESS, _LENGTH = 3.025 / 2 * INCH, 0.1 * INCH, 10.5 * INCH
_STREAM = {"mach": 6.82, "total_temperature": 1100 * RANKINE, "total_pressure": 31 * ATMOSPHERE}
_STEEL = {"material": "carbon-steel", "thickness": _THICKNESS}
_WALL_TEMPERATURE = 700 * RANKINE
_SIBULKIN_OVER_MEASURED = {0.0: 1.09, 45.0: 1.15}
_EARLY = 5.0


def equations() -> Topic:
    """Sibulkin's forms from their own inputs, against the whole chain."""
    sibulkin = _read("sibulkin", 0.0, 90.0)
    nose, inflow = sibulkin.film[0], sibulkin.flows[0].inflow
    stopped = stagnation(inflow.air, inflow.speed)
    behind = normal_shock(inflow.air, inflow.speed).air
    gradient = heating.newtonian_velocity_gradient(
        _RADIUS, stopped.pressure, inflow.air.pressure, stopped.density
    )
    # Each form is given the stagnation point's properties, with which they are the same equation.
    diameter, prandtl = 2 * _RADIUS, stopped.prandtl
    viscosity = stopped.viscosity / stopped.density
    speed = inflow.speed * inflow.air.density / behind.density
    reynolds = gradient * diameter**2 / viscosity
    nusselts = {
        8: heating.sibulkin_nusselt(diameter, gradient, viscosity, prandtl),
        11: heating.sibulkin_diameter_nusselt(
            speed * diameter / viscosity, prandtl, gradient * diameter / speed
        ),
        14: heating.sibulkin_stanton(reynolds, prandtl) * reynolds * prandtl,
    }
    films = {eq: (nu * stopped.conductivity)[0] / diameter for eq, nu in nusselts.items()}
    similar = _read("stine-wanlass", 0.0)
    own_gradient = similar.flows[0].laminar.speed / similar.flows[0].wetted_length
    at_newtonian = similar.film[0] * np.sqrt(gradient / own_gradient)[0]
    shoulder = sibulkin.flows[1].laminar
    recovered = (sibulkin.recovery[1] - shoulder.air.temperature[0]) / (
        _STREAM["total_temperature"] - shoulder.air.temperature[0]
    )
    wedge_flow = heating.stine_wanlass_nusselt(2.0, 1.0, 1.0)
    return Topic(
        "arithmetic",
        "Crawford and McCauley: hemisphere",
        "NACA Report 1323, on its 3.025 in model at Mach 6.82 and 31 atm. The first rows set the "
        "`sibulkin` method, which is eq. (10), against the other forms; the tolerance is the air "
        "table's 0.3%. Scaled to the same Newtonian velocity gradient, Stine and "
        "Wanlass's theory has the 2% that the report allows for the Prandtl number. The recovery "
        "factor is √Pr over the report's range of Pr, 0.68 to 0.74.",
        [
            *(near(f"Nose heating over eq. ({eq})", 1, nose / h, 0.003) for eq, h in films.items()),
            near("Stine-Wanlass over Sibulkin at the nose", 1, at_newtonian / nose, 0.02),
            near("Falkner-Skan stagnation line (in RM A55H31)", 0.570, wedge_flow, 5e-4),
            near("Recovery factor at the shoulder", 0.842, recovered, 0.018),
        ],
    )


def measurements() -> tuple[Topic, Panel]:
    """The heating of the hemisphere and the conduction in its shell, and a picture of that."""
    films = {m: _read(m, *_SIBULKIN_OVER_MEASURED).film for m in (*ROUND_METHODS, "sibulkin")}
    measured = films["sibulkin"] / list(_SIBULKIN_OVER_MEASURED.values())
    shell, solid = _model("shell"), _model("2d")
    time, share = shell.time, _conducted_percent(shell)
    across = (solid.surface_temperature - solid.back_temperature).max() / RANKINE
    early = Shortfall(
        f"Ours reaches 20% at {np.interp(20.0, share, time):.1f} s. So early in a run the share "
        "is in proportion to the time and to the steel's diffusivity. The report states no "
        "diffusivity, read each thermocouple once in 3 s, and took second derivatives graphically.",
        worst=12.0,
    )
    topic = Topic(
        "measurement",
        "Crawford and McCauley's shell, Mach 6.8",
        'The 3.025 in model of 0.1 in SAE 1020 steel, with wall = "shell" and default methods, at '
        "31 atm. Radiation is left out, as in the report's eq. (6). "
        "Assumed: 1,100 °R, the middle of the report's range; a start at 300 K; and a run of "
        "85 s, which Feller gives for the same tunnel. The report does not say when its late "
        f"reading of 70% was taken; ours reaches that at {np.interp(70.0, share, time):.0f} s. "
        'The drop across the skin is found with wall = "2d".',
        [
            near(
                "Nose flux conducted away at 5 s", 20, np.interp(_EARLY, time, share), 5, "%", early
            ),
            Check("The same at the end of the run", 70, share[-1], 50, math.inf, "%"),
            at_most("Greatest drop across the skin", across, 10, "°F"),
        ],
        [
            Scores(
                "Laminar methods on the hemisphere, over measured",
                ("Method", "At the nose", "At 45°"),
                {labelled(m, "sibulkin"): list(h / measured) for m, h in films.items()},
                "The report puts Sibulkin's theory 9% and 15% above its data, and the data are "
                "recovered from that. It expects its data to be slightly low.",
            )
        ],
        tolerances="The report says 20% to one figure, so the tolerance is 5 points. At the end, "
        "the check is that conduction carries most of the flux.",
    )
    traces = [Trace("reported", floats([_EARLY]), floats([20.0]), True), Trace("ours", time, share)]
    axes = "Time (s)", "Nose flux conducted along the shell (%)"
    return topic, Panel("Crawford and McCauley's shell", *axes, traces, level=70.0)


def _read(method: str, *degrees: float) -> Reading:
    sphere = {"shape": "sphere", "radius": _RADIUS}
    return Rig(**_STREAM).read_round(_WALL_TEMPERATURE, method, floats(degrees), **sphere)


def _model(wall: str) -> StationResult:
    part = {
        "name": "model",
        "shape": "nose",
        "profile": "hemisphere",
        "radius": _RADIUS,
        "followed_by": [{"shape": "cylinder", "length": _LENGTH - _RADIUS}],
        "stations": {"nose": 0},
        "boundary_layer": "laminar",
        "wall": wall,
        "layers": [_STEEL],
        "emissivity": 0.0,
        "initial_temperature": 300.0,
    }
    stream = Steady(duration=RUNNING_TIME, **_STREAM)
    return simulate(Case.model_validate({"trajectory": stream, "parts": [part]}))["model.nose"]


def _conducted_percent(nose: StationResult) -> Array:
    """What the storage term of the report's eq. (6) leaves of the flux."""
    steel, temperature = Layer.model_validate(_STEEL), nose.surface_temperature
    depth = (_RADIUS**3 - (_RADIUS - _THICKNESS) ** 3) / (3 * _RADIUS**2)
    capacity = depth * floats([steel.heat_capacity(value) for value in temperature])
    return floats(100 * (1 - capacity * np.gradient(temperature, nose.time) / nose.net_flux))

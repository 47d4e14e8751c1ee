"""NACA RM A55H31: local heating round a yawed cylinder at Mach 3.9."""

import numpy as np

import flightheat.heating as heating
from flightheat.air.equilibrium import Air
from flightheat.inputs.units import from_si
from flightheat.numerics.arrays import Array
from flightheat.numerics.constants import GAMMA, GAS_CONSTANT, INCH
from flightheat.validation.evidence import (
    Panel,
    Scores,
    Topic,
    Trace,
    near,
    published_table,
    ranked,
    rms_percent,
)
from flightheat.validation.rig import AZIMUTHS, RANKINE, ROUND_METHODS, Rig, labelled

_MACH, _TOTAL_TEMPERATURE, _REYNOLDS = 3.9, 530 * RANKINE, 1890.0
_WALL_TEMPERATURE = 565 * RANKINE
"""The model was kept 20 to 50 degF above the total temperature."""
_METHODS = (*ROUND_METHODS, "goodwin")
_TABLE_UNIT = "Btu/(ft² h °F)"


def equations() -> Topic:
    """The report's equations, at values worked by other means."""
    thirty, forty_four = np.radians([30.0, 44.0])
    azimuth = np.linspace(0.0, np.pi / 2, 181)
    mean = np.trapezoid(np.sqrt(heating.goodwin_pressure(azimuth)), azimuth) / azimuth[-1]
    flow = _REYNOLDS, 0.71, _MACH, thirty
    printed_mean = heating.goodwin_mean_nusselt(*flow) / heating.goodwin_nusselt(*flow)
    sweep_effect, drag = heating.goodwin_sweep_effect, heating.goodwin_drag_ratio
    return Topic(
        "arithmetic",
        "Goodwin: yawed cylinder",
        "NACA RM A55H31, at Mach 3.9. Tolerances are half of the last digit.",
        [
            near("G of eq. (16), worked", 2.557, heating.goodwin_mach_function(_MACH), 5e-4),
            near("Yaw effect (18) at 30°, worked", 0.825, sweep_effect(_MACH, thirty), 5e-4),
            near("Yaw effect (18) at 44°, worked", 0.650, sweep_effect(_MACH, forty_four), 5e-4),
            near("Drag ratio (14) at 44°, worked", 0.38, drag(_MACH, forty_four), 5e-3),
            near("Mean of (16), worked; (17) prints 0.5935", 0.596, 0.832 * mean, 5e-4),
            near("Eq. (17) over that mean of (16), worked", 0.996, printed_mean / mean, 5e-4),
        ],
    )


def measurements() -> tuple[Topic, Panel]:
    """Table III, and its picture."""
    table = published_table("goodwin_table_3")
    yaw, azimuth, measured = table["yaw_deg"], table["azimuth_deg"], table["h_Btu_hr_ft2_F"]
    rig = _tunnel()
    films = {(m, angle): _film(rig, m, angle) for m in _METHODS for angle in np.unique(yaw)}
    ratios = {
        method: np.array(
            [np.interp(a, AZIMUTHS, films[method, y]) for y, a in zip(yaw, azimuth, strict=True)]
        )
        / measured
        for method in _METHODS
    }
    front, own = azimuth <= 60, ratios["goodwin"][azimuth <= 60]
    yawed = {angle: films["goodwin", angle][0] / films["goodwin", 0][0] for angle in (30, 44)}
    drag = heating.goodwin_drag_ratio(_MACH, np.radians(45.0))
    scores = {
        labelled(method): [rms_percent(r[front]), rms_percent(r), float(r.mean())]
        for method, r in ratios.items()
    }
    topic = Topic(
        "measurement",
        "Goodwin's cylinder, Mach 3.9",
        "The 19 legible rows of NACA RM A55H31, Table III, model-transcribed from a poor scan: yaw "
        "of 0, 30 and 44°. The checks use the `goodwin` method. A worked value is found from the "
        "table, and is not printed in the report.",
        [
            near("Mean deviation to 60° round, over theory", 10, _mean_error(1 / own), 0.5, "%"),
            near("The same over measurement, worked", 11, _mean_error(own), 0.5, "%"),
            near("Heating at 30° of yaw over unyawed", 0.84, yawed[30], 0.084),
            near("Heating at 44° of yaw over unyawed", 0.67, yawed[44], 0.067),
            near("Pressure drag at 45° over unyawed", 0.4, drag, 0.05),
        ],
        [
            Scores(
                "Laminar methods on Goodwin's cylinder",
                ("Method", "To 60° round (% rms)", "To 90° (% rms)", "Mean over measured"),
                ranked(scores),
            )
        ],
        tolerances="The report puts its mean coefficients within 10% of its theory, which is the "
        "tolerance on the yaw effect. The other tolerances are half of the last digit.",
    )
    traces = [
        trace
        for angle in (0, 44)
        for trace in (
            Trace(f"measured, {angle}° yaw", azimuth[yaw == angle], measured[yaw == angle], True),
            Trace(f"default, {angle}° yaw", AZIMUTHS, films["fay-riddell", angle]),
        )
    ]
    axes = "Angle from the stagnation line (deg)", f"Film coefficient ({_TABLE_UNIT})"
    return topic, Panel("Goodwin, Mach 3.9", *axes, traces)


def _mean_error(ratios: Array) -> float:
    return 100 * float(np.abs(ratios - 1).mean())


def _tunnel() -> Rig:
    """The stream that has the report's Reynolds number, R2."""
    temperature = _TOTAL_TEMPERATURE / (1 + (GAMMA - 1) / 2 * _MACH**2)
    speed = _MACH * np.sqrt(GAMMA * GAS_CONSTANT * temperature)
    density = _REYNOLDS * Air.at(_TOTAL_TEMPERATURE, 1e3).viscosity / (speed * INCH)
    return Rig(mach=_MACH, temperature=temperature, density=float(density))


def _film(rig: Rig, method: str, yaw: float) -> Array:
    edge = {"shape": "leading-edge", "radius": INCH / 2, "sweep": f"{yaw} deg"}
    reading = rig.read_round(_WALL_TEMPERATURE, method, AZIMUTHS, **edge)
    return from_si(reading.film, _TABLE_UNIT, "W/(m^2 K)")

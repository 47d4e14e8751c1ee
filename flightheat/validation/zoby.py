"""NASA TN D-3802: turbulent heating in free flight, on 23 cone and 26 blunt-body points.

The report gives only calculated over measured flux. So the measured flux is recovered by
repeating its calculation, eq. (6), and dividing by the printed ratio.
"""

from typing import Any

import numpy as np

import flightheat.heating as heating
from flightheat.air.atmosphere import Atmosphere
from flightheat.air.equilibrium import Air, sutherland
from flightheat.flow.edge import Edge, LocalFlow
from flightheat.flow.shocks import stagnation
from flightheat.heating.film import Film
from flightheat.heating.methods import DEFAULTS, method_names
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import FOOT, INCH
from flightheat.validation.evidence import (
    Chart,
    Panel,
    Scores,
    Topic,
    Trace,
    at_most,
    near,
    published_table,
    ranked,
    rms_percent,
)
from flightheat.validation.rig import Rig, labelled

_ASSUMED_RADIUS, _OTHER_RADII = 0.075, (0.025, 0.225)
_HIGHEST_PERFECT_MACH = 6.0
"""The report used its reference temperature in a perfect gas, and otherwise Eckert's enthalpy."""
_CIRCULAR = "zoby-blasius"
_WORKED_SCORES = {
    _CIRCULAR: 10.7,
    "tendeland": 9.4,
    "zoby-schultz-grunow": 9.1,
    "van-driest-2": 7.2,
}
_METHODS = method_names("turbulent")


class _Point:
    """One row of either table, flown at the altitude that gives its Reynolds number."""

    def __init__(self, row: Any, altitude: float, radius: float | None) -> None:
        self._rig = Rig(mach=row["mach"], altitude=altitude)
        distance = row["s_over_radius"] * radius if radius else row["x_over_10_in"] * 10 * INCH
        self._part = {
            "shape": "cone",
            "half_angle": f"{row['half_angle_deg']} deg",
            "nose_radius": radius,
            "stations": {"gauge": distance},
            "boundary_layer": "turbulent",
        }
        flow = self._rig.read(300.0, **self._part).flows[0]
        # The report keeps a normal shock's entropy all along a blunt body; we do not.
        edge = flow.turbulent.air
        if radius:
            edge = stagnation(flow.inflow.air, flow.inflow.speed).expanded_to(edge.pressure)
        self._wall = float(row["wall_over_edge"] * edge.temperature[0])
        length = distance if radius else distance / 2
        perfect = row["mach"] < _HIGHEST_PERFECT_MACH
        self._measured = _equation_6(flow, edge, self._wall, length, perfect) / row["eq_6"]

    def over_measured(self, method: str, reference_state: str = "enthalpy") -> float:
        keys = {"turbulent_method": method, "reference_state": reference_state}
        return float(self._rig.read(self._wall, **self._part, **keys).flux[0] / self._measured)


def comparisons() -> list[Topic]:
    """The quotient of the report's two columns, and every method's score."""
    cones, blunt = published_table("zoby_cones"), published_table("zoby_blunt")
    sharp = _points(cones, None)
    on_cones = _ratios(sharp)
    on_blunt = [_ratios(_points(blunt, radius)) for radius in (_ASSUMED_RADIUS, *_OTHER_RADII)]
    rows = {
        labelled(m, _CIRCULAR): [rms_percent(ratios[m]) for ratios in (on_cones, *on_blunt)]
        for m in _METHODS
    }
    best = min((m for m in _METHODS if m != _CIRCULAR), key=lambda m: rms_percent(on_cones[m]))
    radii = [f"Blunt, {radius * 1e3:g} mm (% rms)" for radius in (_ASSUMED_RADIUS, *_OTHER_RADII)]
    shown = dict.fromkeys([DEFAULTS["turbulent"], best])
    reynolds = cones["million_Re_per_ft"] * cones["x_over_10_in"] * 10 * INCH / FOOT
    panels = [
        Panel(
            title,
            label,
            "Predicted over measured",
            [Trace(labelled(method), x, ratios[method], True) for method in shown],
            level=1.0,
            log_x=True,
        )
        for title, label, x, ratios in (
            ("Sharp cones", "Free-stream Re on the length (millions)", reynolds, on_cones),
            ("Blunt bodies", "Distance over nose radius", blunt["s_over_radius"], on_blunt[0]),
        )
    ]
    scored = Topic(
        "measurement",
        "Turbulent heating in free flight",
        "All 49 points of Zoby and Sullivan, NASA TN D-3802, model-transcribed: 23 on sharp cones "
        "at Mach 2 to 4.2, and 26 on blunt bodies at Mach 3 to 13.4. The report prints only its "
        "eq. (6) over the measured flux. We recover the measurement by repeating that calculation "
        "in the standard atmosphere, at the altitude that gives each row's Reynolds number: on "
        "blunt bodies with a normal shock's entropy, the wetted length and our own pressures. "
        "It states no recovery factor, so ours is used; another fair choice (Pr at the edge) "
        "adds about 0.3 to the cones' scores. Each method then runs as a case would.",
        [at_most(f"Best method on the cones: {best}", rms_percent(on_cones[best]), 7.5, "% rms")],
        [
            Scores(
                "Turbulent methods in free flight",
                ("Method", "Cones (% rms)", *radii),
                ranked(rows),
                f"`{_CIRCULAR}` is eq. (6) itself, so its score is no test of our code. The report "
                f"gives no nose radii: {_ASSUMED_RADIUS * 1e3:g} mm is assumed, and the last two "
                "columns show the effect of a third of that and of three times it. Our layer grows "
                "by its momentum integral and swallows the nose's entropy layer. Both raise the "
                "heating on blunt bodies above the report's, and above most of these points.",
            )
        ],
        Chart("turbulent", "The 49 flight points of NASA TN D-3802.", panels),
        tolerances="The choice of recovery factor matters more than the check's margin.",
    )
    return [_arithmetic(cones, sharp, on_cones), scored]


def _arithmetic(cones: Any, points: list[_Point], ratios: dict[str, Array]) -> Topic:
    blasius, schultz_grunow = (
        floats([point.over_measured(method, "temperature") for point in points])
        for method in (_CIRCULAR, "zoby-schultz-grunow")
    )
    checks = [
        near(
            f"(7) over (6) at {row['x_over_10_in'] * 10:g} in, Mach {row['mach']:g}",
            round(row["eq_7"] / row["eq_6"], 3),
            ours,
            0.035,
        )
        for row, ours in zip(cones, schultz_grunow / blasius, strict=True)
        if np.isfinite(row["eq_7"])
    ]
    checks += [
        near(f"Score of {method}, worked", worked, rms_percent(ratios[method]), 0.5, "% rms")
        for method, worked in _WORKED_SCORES.items()
    ]
    return Topic(
        "arithmetic",
        "Zoby and Sullivan: sharp cones",
        "The nine rows of NASA TN D-3802, Table 2, that print both eq. (6) and eq. (7). Their "
        "quotient depends on the reference Reynolds number, so it tests the chain from the free "
        'stream through the conical flow. As in the report, reference_state = "temperature". '
        "The scores are on all 23 cone points; they "
        "were worked roughly, and the choice of recovery factor alone moves them by 0.3.",
        checks,
    )


def _points(table: Any, radius: float | None) -> list[_Point]:
    heights = np.linspace(50_000.0, -1_000.0, 1_021)
    air = Atmosphere().at(heights)
    per_mach = air.density * air.speed_of_sound / sutherland(air.temperature) * FOOT / 1e6
    altitudes = np.interp(table["million_Re_per_ft"] / table["mach"], per_mach, heights)
    return [_Point(row, altitude, radius) for row, altitude in zip(table, altitudes, strict=True)]


def _ratios(points: list[_Point]) -> dict[str, Array]:
    return {m: floats([point.over_measured(m) for point in points]) for m in _METHODS}


def _equation_6(flow: LocalFlow, edge: Air, wall: float, length: float, perfect: bool) -> float:
    """The flux as the report calculated it."""
    total, at_wall = flow.turbulent.total_enthalpy, Air.at(wall, edge.pressure).enthalpy
    speed = np.sqrt(2 * (total - edge.enthalpy))
    # The report states no recovery factor. Taking the methods' own keeps it out of their scores.
    prandtl = Film(Edge(edge, speed), floats([wall])).adiabatic_prandtl
    recovery = heating.recovery_factor(prandtl, turbulent=True)
    if perfect:
        mach = speed / edge.speed_of_sound
        reference = Air.at(
            heating.reference_temperature(edge.temperature, wall, mach), edge.pressure
        )
    else:
        enthalpy = heating.reference_enthalpy(edge.enthalpy, at_wall, total, recovery)
        reference = Air(edge.pressure, enthalpy)
    mass_flux = reference.density * speed
    stanton = heating.blasius_stanton(mass_flux * length / reference.viscosity, reference.prandtl)
    driving = edge.enthalpy + recovery * (total - edge.enthalpy) - at_wall
    return float((mass_flux * stanton * driving)[0])

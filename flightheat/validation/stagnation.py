"""Stagnation points and lines: modern tunnels, and FIRE II."""

from collections.abc import Callable
from typing import Any

import numpy as np

from flightheat.air.equilibrium import sutherland
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import COLD_SPECIFIC_HEAT, GAMMA, GAS_CONSTANT
from flightheat.prediction.simulate import simulate
from flightheat.validation.evidence import (
    Panel,
    Scores,
    Shortfall,
    Topic,
    Trace,
    at_most,
    near,
    published_table,
    ranked,
    rms_percent,
)
from flightheat.validation.rig import ROUND_METHODS, Rig, labelled

_CODES = ("DPLR", "LAURA", "US3D")
_CAP_SHORTFALL = (
    "On this cap Ellison's gradient is about 20% above Zoby and Sullivan's. On a like cap our "
    "heating agrees with an independent solution of the Euler and boundary-layer equations."
)


def blunt_faces() -> Topic:
    """The centres of flat faces and shallow caps, over a hemisphere's."""
    rig, radius = Rig(mach=8.0, temperature=60.0, pressure=200.0), 0.05
    keys = {"radius": radius, "boundary_layer": "laminar", "stations": {"centre": 0.0}}
    sphere, table = rig.read(300.0, shape="sphere", **keys).flux[0], published_table("ellison")
    checks = []
    for curvature, corner, gradient in table.tolist():
        face = rig.read(
            300.0,
            shape="capsule",
            nose_radius=radius / max(curvature, 0.0025),
            corner_radius=radius * max(corner, 0.005),
            **keys,
        )
        name = f"Cap of {1 / curvature:.1f} radii" if curvature else "Flat face"
        published = gradient**0.5
        shortfall = Shortfall(_CAP_SHORTFALL, 0.85 * published) if curvature == 0.417 else None
        name, ours = f"{name}, corner of {corner:g}", face.flux[0] / sphere
        checks.append(near(name, published, ours, 0.1 * published, shortfall=shortfall))
    return Topic(
        "measurement",
        "Blunt faces, Mach 8",
        "Heating at the centre over that of a hemisphere of the body's radius, taken as the root "
        "of the velocity gradients in Ellison, NASA TN D-5121, Table I; second-hand. He agrees "
        "with earlier tests to 10 or 20% in the gradient. Our use of the mean gradient across a "
        "face was chosen with these in view, so the test is not blind.",
        checks,
    )


def tunnels() -> tuple[Topic, Panel]:
    """Spheres, and cylinders swept and unswept, and their picture."""
    table = published_table("tunnel_stagnation")
    sphere, swept = table["shape"] == "sphere", table["sweep_deg"] > 0
    kinds = {"Spheres": sphere, "Cylinders": ~sphere & ~swept, "Swept": swept}
    models = np.array([_model(row) for row in table])
    default = floats([model() for model in models])
    free = floats([model(boundary_layer="transition") for model in models])

    def ratios(method: str, chosen: Any = ...) -> Array:
        return floats([model(laminar_method=method) for model in models[chosen]])

    rows = ranked(
        {
            labelled(method): [rms_percent(r), *(float(r[kind].mean()) for kind in kinds.values())]
            for method, r in zip(ROUND_METHODS, map(ratios, ROUND_METHODS), strict=True)
        }
    )
    for method, suited in (("sibulkin", sphere), ("goodwin", ~sphere)):
        means = (ratios(method, k).mean() if suited[k].all() else None for k in kinds.values())
        rows[method] = [None, *means]
    topic = Topic(
        "measurement",
        "Stagnation heating in tunnels",
        "Four spheres, two cylinders and five cylinders swept 60° or 66.5°, at Mach 5.3 to 11.7, "
        "from Zhou, Yi, Wang and Li, AIAA J. 61(3), 2023, Table 1; second-hand, and uncertain by "
        "5 to 10%. All were laminar, and are run so. "
        f"Left to predict transition, we turn {np.sum(free > 1.1 * default)} of the swept "
        f"cylinders turbulent, at {free.max():.1f} times the measured heating: the attachment "
        "line's criterion assumes that turbulence arrives from a wing's root.",
        [at_most("Default method, 11 models", rms_percent(default), 10, "% rms")],
        [
            Scores(
                "Laminar methods at stagnation points",
                ("Method", "All (% rms)", *(f"{kind} (over measured)" for kind in kinds)),
                rows,
            )
        ],
    )
    traces = [Trace(name.lower(), table["mach"][k], default[k], True) for name, k in kinds.items()]
    return topic, Panel("Stagnation points", "Mach number", "Default over measured", traces, 1.0)


def fire_2() -> Topic:
    """An entry at 11 km/s."""
    table = published_table("fire_2")
    shares: dict[str, list[float]] = {labelled(method): [] for method in ROUND_METHODS}
    checks = []
    for row in table:
        rig = Rig(
            velocity=row["velocity_m_s"], temperature=row["T_inf_K"], density=row["rho_kg_m3"]
        )
        wall, nose = float(row["T_wall_K"]), {"shape": "sphere", "radius": row["nose_radius_m"]}
        computed = float(np.mean([row[f"q_conv_CFD_{code}_W_cm2"] for code in _CODES]))
        result = simulate(rig.case(wall, **nose))
        flux = result["model.stagnation"].convective_flux[0] / 1e4
        name = f"Convective flux at {row['time_s']} s"
        checks.append(near(name, round(computed), flux, 0.15 * computed, "W/cm²"))
        for method in ROUND_METHODS:
            reading = rig.read(wall, **nose, laminar_method=method)
            shares[labelled(method)].append(reading.flux[0] / 1e4 / computed)
    return Topic(
        "measurement",
        "FIRE II, 11.3 and 10.5 km/s",
        "From Hash et al., AIAA 2007-605, second-hand. The published values are the mean of three "
        "CFD codes, not measurements, since the gauge also saw shock-layer radiation.",
        checks,
        [
            Scores(
                "Laminar methods on FIRE II, over CFD",
                ("Method", *(f"At {time} s" for time in table["time_s"])),
                shares,
            )
        ],
    )


def _model(row: Any) -> Callable[..., float]:
    """Gives our heating of one tunnel model over the measured, for any of a part's keys."""
    temperature, wall = float(row["T_inf_K"]), float(row["T_wall_K"])
    speed = row["mach"] * np.sqrt(GAMMA * GAS_CONSTANT * temperature)
    mass_flux = float(row["Re_per_m"] * sutherland(temperature))
    driving = COLD_SPECIFIC_HEAT * (temperature - wall) + speed**2 / 2
    measured = mass_flux * driving * row["stanton_x100"] / 100
    rig = Rig(velocity=speed, temperature=temperature, density=mass_flux / speed)
    part = {"shape": str(row["shape"]), "radius": row["radius_m"], "boundary_layer": "laminar"}
    if row["shape"] != "sphere":
        part |= {"shape": "leading-edge", "sweep": f"{row['sweep_deg']} deg"}
    return lambda **keys: float(rig.read(wall, **part | keys).flux[0] / measured)

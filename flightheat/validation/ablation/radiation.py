"""Radiation from the shock layer: the fits, and FIRE II's gauge."""

import numpy as np

from flightheat.heating.radiation import brandis_johnston, tauber_sutton
from flightheat.prediction.simulate import simulate
from flightheat.validation.evidence import Scores, Topic, at_most, near, published_table
from flightheat.validation.rig import Rig

_BERYLLIUM_ABSORBS = 0.5


def fits() -> Topic:
    """Both, as published."""
    rows, checks = published_table("radiation"), []
    for name, fit, key in (
        ("Tauber and Sutton", tauber_sutton, "q_rad_tauber_sutton_W_cm2"),
        ("Brandis and Johnston", brandis_johnston, "q_rad_brandis_johnston_W_cm2"),
    ):
        ours = fit(rows["rho_kg_m3"], rows["V_m_s"], rows["nose_radius_m"]) / 1e4
        error = np.abs(ours - rows[key]) / np.maximum(rows[key], 1.0)
        checks.append(at_most(f"{name}, largest error", 100 * error.max(), 0.01, "%"))
    return Topic(
        "arithmetic",
        "Shock-layer radiation",
        f"Against {rows.size} worked values, from 6 to 15 km/s and 0.2 to 3 m.",
        checks,
    )


def fire_2() -> Topic:
    """The gauge read convection and the radiation that it absorbed."""
    checks, parts = [], {}
    for row in published_table("fire_2_total"):
        rig = Rig(velocity=row["V_m_s"], temperature=row["T_inf_K"], density=row["rho_kg_m3"])
        nose = {"shape": "sphere", "radius": row["nose_radius_m"], "boundary_layer": "laminar"}
        station = simulate(rig.case(float(row["T_wall_K"]), **nose))["model.stagnation"]
        convected = float(station.convective_flux[0]) / 1e4
        incident = float(station.extras.get("shock_radiation_W_m2", [0.0])[0]) / 1e4
        total = convected + _BERYLLIUM_ABSORBS * incident
        read = float(row["q_total_measured_W_cm2"])
        checks.append(near(f"Total flux at {row['t_s']} s", read, total, 0.3 * read, "W/cm²"))
        parts[f"{row['t_s']} s"] = convected, incident, total, read
    return Topic(
        "measurement",
        "FIRE II's total flux",
        "From Hash et al., AIAA 2007-605, second-hand. The beryllium is taken to absorb half of "
        "the radiation (recalled). At two of the times the gauge read less "
        "than CFD gives for convection alone, so this is no close test of the radiation.",
        checks,
        [Scores("FIRE II, in W/cm²", ("Time", "Convection", "Radiation", "Total", "Gauge"), parts)],
        tolerances="The tolerance of 30% is a judgement.",
    )

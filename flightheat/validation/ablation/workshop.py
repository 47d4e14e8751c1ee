"""The Ablation Workshop's cases, in which codes are compared on the fictitious TACOT."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flightheat.case.case import Case
from flightheat.numerics.arrays import Array, floats, root_mean_square
from flightheat.numerics.constants import ATMOSPHERE
from flightheat.prediction.simulate import simulate
from flightheat.simulation.station import StationResult
from flightheat.validation.ablation.rig import STATION, sample_case
from flightheat.validation.evidence import (
    Chart,
    Check,
    Panel,
    Topic,
    Trace,
    at_most,
    near,
    published_table,
)
from flightheat.wall.ablation.b_prime import surface_table
from flightheat.wall.ablation.properties import BPrimeTable, Char
from flightheat.wall.materials import bundled_material

CASES = ("1.0", "2.1", "2.2", "2.3")
_THICKNESS, _HEATED, _RAMP, _END = 0.05, 60.0, 0.1, 120.0
_SETTLING = 2.0
_FRONTS = {
    "char front": ("char_depth_m", "char_front_mm"),
    "pyrolysis front": ("pyrolysis_depth_m", "virgin_front_mm"),
}
"""Our column, and theirs."""


def _tacot_char() -> Char:
    char = bundled_material("tacot").char
    assert char is not None
    return char


def workshop_case(name: str) -> Case:
    """One of `CASES`."""
    tacot, char = bundled_material("tacot"), _tacot_char()
    if name == "1.0":  # A huge film coefficient holds the face, and no air reaches it.
        return sample_case(
            tacot,
            _THICKNESS,
            _HEATED,
            initial_temperature=298.0,
            film_coefficient=1e9,
            recovery_temperature=[(0.0, 298.0), (_RAMP, 1_644.0), (_HEATED, 1_644.0)],
            mass_transfer_coefficient=0.0,
            recovery_enthalpy=0.0,
        )
    if name == "2.1":
        char = char.replace(oxidation="none")
    if name == "2.3":
        rows = [
            (ATMOSPHERE, g, t, c, 1e3 * h)
            for g, t, c, h in published_table("older_b_prime").tolist()
        ]
        char = char.replace(b_prime=BPrimeTable(points=rows))
    time, on = (0.0, _RAMP, _HEATED, _HEATED + _RAMP, _END), floats([0, 1, 1, 0, 0])
    return sample_case(
        tacot.replace(char=char),
        _THICKNESS,
        _END,
        mass_transfer_coefficient=np.column_stack([time, 0.3 * on]),
        recovery_enthalpy=np.column_stack([time, (25e6 if name == "2.3" else 1.5e6) * on]),
    )


def compared(name: str, ours: StationResult, theirs: NDArray[Any]) -> Iterator[Check]:
    """Against another code's results, but for the moments after heating starts and stops."""
    time = theirs["t_s"]
    heating, cooling = (time >= _SETTLING) & (time <= _HEATED), time >= _HEATED + _SETTLING

    def at(values: Array) -> Array:
        return floats(np.interp(time, ours.time, values))

    def largest(what: str, errors: Array, limit: float, unit: str) -> Check:
        return at_most(f"{name}: {what}, largest error", np.abs(errors).max(), limit, unit)

    if cooling.any():
        wall = at(ours.surface_temperature) - theirs["T_wall_K"]
        yield largest("wall while heated", wall[heating], 10.0, "K")
        yield largest("wall while cooling", wall[cooling], 15.0, "K")
    sensors = floats(
        [
            at(ours.temperature_at(1e-3 * float(key[2:-4]))) - theirs[key]
            for key in theirs.dtype.names or ()
            if key.endswith("mm_K")
        ]
    )[:, heating | cooling]
    sensors = sensors[np.isfinite(sensors)]
    yield at_most(f"{name}: sensors, rms error", root_mean_square(sensors), 8.0, "K")
    yield largest("sensors", sensors, 25.0, "K")
    gas = at(ours.extras["gas_flux_kg_m2_s"])[heating] / theirs["mdot_gas_kg_m2s"][heating]
    yield largest("gas flux", 100 * (gas - 1), 5.0, "%")
    for front, (column, key) in _FRONTS.items():
        yield largest(front, 1e3 * at(ours.extras[column]) - theirs[key], 0.3, "mm")
    if cooling.any() and (receded := float(theirs["recession_mm"][-1])):
        recession = 1e3 * ours.extras["recession_m"][-1]
        yield near(f"{name}: recession", receded, recession, 0.01 * receded, "mm")


def stardust(theirs: NDArray[Any]) -> tuple[StationResult, list[Check]]:
    """Under the heating that PATO was given, and against its results."""
    time = theirs["t_s"]
    case = sample_case(
        bundled_material("tacot"),
        0.058,
        float(time[-1]),
        initial_temperature=260.0,
        surroundings_temperature=294.26,
        mass_transfer_coefficient=np.column_stack([time, theirs["C0_kg_m2s"]]),
        recovery_enthalpy=np.column_stack([time, theirs["h_recovery_J_kg"]]),
        surface_pressure=np.column_stack([time, theirs["p_wall_Pa"]]),
    )
    ours, receded = simulate(case)[STATION], round(float(theirs["recession_mm"][-1]), 2)
    wall = np.interp(time, ours.time, ours.surface_temperature) - theirs["T_wall_K"]
    recession = 1e3 * ours.extras["recession_m"][-1]
    return ours, [
        near("Stardust: recession", receded, recession, 0.02 * receded, "mm"),
        at_most("Stardust: wall after 30 s, largest error", np.abs(wall[time > 30]).max(), 20, "K"),
    ]


def cases() -> Topic:
    """All four, and Stardust."""
    results, flown = published_table("workshop"), published_table("stardust")
    theirs = {name: results[results["case"] == float(name)] for name in CASES}
    ours = {name: simulate(workshop_case(name))[STATION] for name in CASES}
    checks = [check for name in CASES for check in compared(name, ours[name], theirs[name])]
    ours["Stardust"], of_stardust = stardust(flown)
    energy = max(station.energy_error for station in ours.values())
    mass = max(station.mass_error or 0.0 for station in ours.values())
    checks += [
        *of_stardust,
        at_most("Energy balance, largest error", 1e6 * energy, 100.0, "ppm"),
        at_most("Mass balance, largest error", 1e6 * mass, 100.0, "ppm"),
    ]
    fronts = [
        trace
        for label, (column, key) in {"surface": ("recession_m", "recession_mm"), **_FRONTS}.items()
        for trace in (
            Trace(label, ours["2.3"].time, 1e3 * ours["2.3"].extras[column]),
            Trace(label, theirs["2.3"]["t_s"], theirs["2.3"][key], points=True),
        )
    ]
    wall = [
        Trace("ours", ours["Stardust"].time, ours["Stardust"].surface_temperature),
        Trace("PATO", flown["t_s"][::2], flown["T_wall_K"][::2], points=True),
    ]
    return Topic(
        "arithmetic",
        "Ablation Workshop cases, and Stardust with TACOT",
        "Against other codes: FIAT for case 1.0, Amaryllis for 2.1 to 2.3, and PATO for Stardust. "
        "The tolerances are a little over the differences among those codes. Case 2.3 takes the "
        "workshop's older B′ table, as Amaryllis did; with the present one its wall is about 50 K "
        "hotter.",
        checks,
        chart=Chart(
            "ablation",
            "The ablating wall (lines) against Amaryllis and PATO (points).",
            [
                Panel("Workshop case 2.3", "Time (s)", "Depth (mm)", fronts),
                Panel("Stardust with TACOT", "Time (s)", "Surface (K)", wall),
            ],
        ),
    )


def b_prime_errors(theirs: NDArray[Any]) -> list[Check]:
    """Our table, as the march interpolates it, against rows of the published one."""
    char, enthalpy = surface_table(_tacot_char()).look_up(
        theirs["p_Pa"], theirs["Bg"], theirs["T_K"]
    )
    over_allowed = np.abs(char - theirs["Bc"]) / (0.01 + 0.02 * theirs["Bc"])
    astray = np.abs(enthalpy / 1e3 - theirs["h_wall_kJ_kg"])
    return [
        at_most("B′c, largest error over 0.01 + 2%", over_allowed.max(), 1.0),
        at_most("Enthalpy at the wall, largest error", astray.max(), 60.0, "kJ/kg"),
    ]


def b_prime_table() -> Topic:
    """Ours for TACOT."""
    theirs = published_table("b_prime")
    return Topic(
        "arithmetic",
        "B′ table for TACOT",
        f"Against {theirs.size} points of TACOT 3.0's table, to B′g = 1 and 3,500 K. The "
        "tolerances allow for its 25 species, where we take all of Cantera's.",
        b_prime_errors(theirs),
    )

"""Fly the bundled trajectories again, and write them to trajectories/.

Every vehicle here is synthetic: round numbers typical of its class, not any real vehicle's.
"""

import math
import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np

from flightheat.air.atmosphere import Atmosphere
from flightheat.numerics.constants import EARTH_RADIUS
from flightheat.trajectory.entry import Entry
from flightheat.trajectory.launch import Launch
from flightheat.trajectory.motion import FlightState, Integrator, free_flight, gravity
from flightheat.trajectory.table import Trajectory

FOLDER = Path(__file__).resolve().parent.parent / "trajectories"
SLENDER_ROCKET_DRAG = [
    [0.0, 0.42],
    [0.8, 0.42],
    [1.1, 0.62],
    [1.5, 0.54],
    [2.0, 0.46],
    [3.0, 0.36],
    [5.0, 0.27],
    [8.0, 0.22],
]


def high_power_rocket() -> Trajectory:
    """A minimum-diameter high-power rocket: 80 mm across and 12 kg at liftoff, with 4 kg of
    propellant giving 8.1 kN s in 3.4 s. It leaves a 4 m rail at 87 deg from a pad at sea level,
    and falls from apogee under a drogue parachute (25 m/s at sea level).
    """
    stage = {
        "mass": "12 kg",
        "propellant_mass": "4 kg",
        "thrust": {
            "units": ["s", "N"],
            "points": [[0, 0], [0.1, 2700], [1.5, 2800], [2.8, 2300], [3.4, 0]],
        },
        "diameter": "80 mm",
        "drag_coefficient": SLENDER_ROCKET_DRAG,
    }
    launch = {
        "stage": [stage],
        "rail_angle": "87 deg",
        "rail_length": "4 m",
        "parachute_speed": "25 m/s",
    }
    return Launch.from_document(launch).fly(Atmosphere())


def sounding_rocket() -> Trajectory:
    """A two-stage sounding rocket. The booster (700 kg, 420 mm across, 480 kg of propellant) gives
    about 200 kN for 5.5 s. After a 10 s coast the sustainer (580 kg, 350 mm, 260 kg of propellant)
    gives about 25 kN for 24 s. It leaves a 10 m rail at 85 deg from a pad at sea level, and falls
    nose first, with no parachute, to the ground.
    """
    booster = {
        "mass": "700 kg",
        "propellant_mass": "480 kg",
        "thrust": {"units": ["s", "kN"], "points": [[0, 0], [0.2, 200], [5, 200], [5.5, 0]]},
        "diameter": "420 mm",
        "drag_coefficient": SLENDER_ROCKET_DRAG,
    }
    sustainer = {
        "mass": "580 kg",
        "propellant_mass": "260 kg",
        "thrust": {"units": ["s", "kN"], "points": [[0, 0], [0.3, 25], [22, 25], [24, 0]]},
        "diameter": "350 mm",
        "drag_coefficient": SLENDER_ROCKET_DRAG,
        "ignition_delay": "10 s",
    }
    launch = {"stage": [booster, sustainer], "rail_angle": "85 deg", "rail_length": "10 m"}
    return Launch.from_document(launch).fly(Atmosphere())


def research_aircraft() -> Trajectory:
    """A rocket aircraft of the X-15's class, dropped level at 13.7 km and 240 m/s. It has 15,000 kg
    with 8,300 kg of propellant, 255 kN of thrust along its path for 88 s, an 18.6 m^2 wing, and the
    drag polar CD = CD0(Mach) + K(Mach) CL^2. An autopilot sets the lift (CL up to 0.8) to follow a
    schedule of altitude against speed: up to 30 km under power, then down in a glide with the
    speed brakes out. The flight ends at 10 km.
    """
    atmosphere = Atmosphere()
    thrust, burn_time, loaded_mass, propellant_mass, wing_area = 255e3, 88.0, 15e3, 8.3e3, 18.6
    polar_mach = [0.8, 1.1, 2.0, 4.0, 6.0]
    zero_lift_drag, induced_drag = [0.06, 0.12, 0.08, 0.05, 0.04], [0.25, 0.25, 0.4, 0.7, 0.9]
    speed_brake_drag, highest_lift = 0.05, 0.8
    climb = ([240.0, 450.0, 1300.0], [13.7e3, 16e3, 30e3])
    glide = ([180.0, 300.0, 600.0, 1200.0, 1800.0], [8e3, 13e3, 21e3, 28e3, 30e3])

    def rates(powered: bool, time: float, state: FlightState) -> Sequence[float]:
        air, speed = atmosphere.at(state.altitude), state.speed
        mass = loaded_mass - propellant_mass * min(time / burn_time, 1.0)
        per_coefficient = 0.5 * float(air.density) * speed**2 * wing_area / mass

        target = float(np.interp(speed, *(climb if powered else glide)))
        wanted_climb_rate = 0.5 * speed * math.tanh((target - state.altitude) / (6.0 * speed))
        level_lift = gravity(state.altitude) - speed**2 / (EARTH_RADIUS + state.altitude)
        wanted_lift = level_lift + (wanted_climb_rate - state.climb_rate) / 4.0
        lift = highest_lift * math.tanh(wanted_lift / per_coefficient / highest_lift)

        mach = speed / float(air.speed_of_sound)
        drag = float(np.interp(mach, polar_mach, zero_lift_drag))
        drag += float(np.interp(mach, polar_mach, induced_drag)) * lift**2
        drag += 0.0 if powered else speed_brake_drag
        along = powered * thrust / mass - drag * per_coefficient
        return free_flight(state, along, lift * per_coefficient)

    flight = Integrator(FlightState(13.7e3, 0.0, 240.0))
    flight.mark("release")
    flight.advance(partial(rates, True), {}, until=burn_time)
    flight.mark("burnout")
    flight.advance(partial(rates, False), {"down": lambda _, state: 10e3 - state.altitude})
    return flight.trajectory("research aircraft")


def capsule_entry() -> Trajectory:
    """A blunt capsule returning from the Moon: 11 km/s at 120 km, 6.5 deg below the horizontal,
    with a ballistic coefficient of 350 kg/m^2 and no lift. The flight ends at 8 km, where a
    parachute would open.
    """
    entry = {
        "altitude": "120 km",
        "velocity": "11 km/s",
        "path_angle": "-6.5 deg",
        "ballistic_coefficient": "350 kg/m^2",
        "end_altitude": "8 km",
    }
    return Entry.from_document(entry).fly(Atmosphere())


def as_csv(vehicle: Callable[[], Trajectory]) -> str:
    """The file for one vehicle, headed by its description."""
    trajectory = vehicle()
    assert trajectory.velocity is not None
    assert not trajectory.warnings, trajectory.warnings
    paragraphs = [
        "Synthetic: a generic vehicle, not a record of any real flight.",
        " ".join(str(vehicle.__doc__).split()),
        "Flown as a point mass through the 1976 standard atmosphere by "
        "scripts/fly_trajectories.py. Altitude is above sea level; velocity is through the air.",
    ]
    lines = [f"# {line}" for text in paragraphs for line in textwrap.wrap(text, 96)]
    lines += [
        f"# Event {name} occurred at t={round(time, 4):.10g} seconds"
        for time, name in trajectory.events
    ]
    lines.append("time (s),altitude (m),velocity (m/s)")
    rows = zip(trajectory.time, trajectory.altitude, trajectory.velocity, strict=True)
    lines += [f"{time:.4f},{altitude:z.2f},{speed:.3f}" for time, altitude, speed in rows]
    return "\n".join(lines) + "\n"


VEHICLES = {
    "high-power-rocket": high_power_rocket,
    "sounding-rocket": sounding_rocket,
    "research-aircraft": research_aircraft,
    "capsule-entry": capsule_entry,
}

if __name__ == "__main__":
    for name, vehicle in VEHICLES.items():
        path = FOLDER / f"{name}.csv"
        path.write_text(as_csv(vehicle), encoding="utf-8", newline="\n")
        print(f"Wrote {path}")

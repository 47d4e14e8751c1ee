import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from flightheat.air.atmosphere import AmbientAir, Atmosphere
from flightheat.inputs.errors import InputError
from flightheat.inputs.quantities import Curve
from flightheat.numerics.constants import EARTH_RADIUS, STANDARD_GRAVITY
from flightheat.trajectory import motion
from flightheat.trajectory.burn import Motor
from flightheat.trajectory.launch import Launch
from flightheat.trajectory.stage import Stage

G = STANDARD_GRAVITY
BODY = {"diameter": 0.1, "drag_coefficient": 0.5}
ROCKET = {"mass": 20.0, "propellant_mass": 8.0, "thrust": 4000.0, "burn_time": 4.0, **BODY}
MOTOR = Motor("M", Curve([0.1, 1.0, 3.0, 4.0], [6000, 5000, 3500, 0]), 8.0, 11.0)
BY_MOTOR = {"thrust": None, "burn_time": None, "propellant_mass": None, "motor": MOTOR}


class Uniform(Atmosphere):
    density: float

    def at(self, altitude):
        ones = np.ones_like(altitude, dtype=float)
        return AmbientAir(288.15 * ones, 82_714.0 * self.density * ones, self.density * ones)


VACUUM, AIR = Uniform(density=0.0), Atmosphere()


@pytest.fixture
def flat_earth(monkeypatch):
    """Makes gravity uniform, as the exact solutions assume."""
    monkeypatch.setattr(motion, "EARTH_RADIUS", 1e15)


def fly(air, *changes, **keys):
    stages = [Stage(**{**ROCKET, **change}) for change in changes or [{}]]
    return Launch(stages=stages, **keys).fly(air)


def when(flight, name):
    (time,) = (event.time for event in flight.events if event.name == name)
    return time


def speed_at(flight, time):
    return np.interp(time, flight.time, flight.velocity)


# Unless a test says otherwise, 1e-5 allows for the integrator's own error.


@pytest.mark.usefixtures("flat_earth")
def test_the_rocket_equation():
    flight = fly(VACUUM)
    time = np.linspace(0, flight.time[-1], 20_000)
    exact = np.abs(2000 * np.log(20 / (20 - 2 * np.minimum(time, 4))) - G * time)
    assert_allclose(speed_at(flight, time), exact, rtol=0, atol=2e-4 * exact.max())  # Any time.
    speed = 2000 * math.log(20 / 12) - 4 * G
    height = 2000 * (4 - 6 * math.log(20 / 12)) - G * 4**2 / 2
    assert speed_at(flight, 4.0) == pytest.approx(speed, 1e-5)
    assert flight.altitude.max() == pytest.approx(height + speed**2 / (2 * G), 1e-5)
    assert when(flight, "apogee") == pytest.approx(4 + speed / G, 1e-5)
    assert [name for _, name in flight.events] == ["liftoff", "burnout", "apogee", "landing"]
    assert not flight.warnings


@pytest.mark.usefixtures("flat_earth")
def test_the_rocket_equation_with_staging_and_delays():
    booster = {"mass": 100, "propellant_mass": 60, "thrust": 30e3, "burn_time": 5}
    flight = fly(VACUUM, {**booster, "separation_delay": 1}, {"ignition_delay": 2}, until="apogee")
    gain = 2500 * math.log(120 / 60) + 2000 * math.log(20 / 12)
    assert speed_at(flight, 12.0) == pytest.approx(gain - 12 * G, 1e-5)
    assert flight.events[:-1] == (
        (0, "liftoff"),
        (5, "stage 1 burnout"),
        (6, "stage 1 separation"),
        (8, "stage 2 ignition"),
        (12, "stage 2 burnout"),
    )


@pytest.mark.usefixtures("flat_earth")
@pytest.mark.parametrize("points", [3, 30, 50_000])
def test_any_thrust_curve_gives_the_same_speed_for_its_impulse(points):
    time = np.linspace(0, 4, points)
    thrust = np.random.default_rng(points).uniform(1000, 7000, points)
    flight = fly(VACUUM, {"thrust": Curve(time, thrust), "burn_time": None}, until="apogee")
    gain = np.trapezoid(thrust, time) / 8 * math.log(20 / 12)
    assert speed_at(flight, 4.0) == pytest.approx(gain - 4 * G, 1e-5)


@pytest.mark.usefixtures("flat_earth")
def test_a_nozzle_gains_the_pressure_on_its_exit():
    flight = fly(VACUUM, {"nozzle_exit_diameter": 0.08}, until="apogee")
    exhaust_speed = (4000 + 101_325 * math.pi * 0.04**2) / 2
    assert speed_at(flight, 4.0) == pytest.approx(exhaust_speed * math.log(20 / 12) - 4 * G, 1e-5)


@pytest.mark.usefixtures("flat_earth")
def test_a_long_rail_takes_only_its_share_of_the_weight():
    flight = fly(VACUUM, {"thrust": 400}, rail_angle="40 deg", rail_length=300)
    speed = 200 * math.log(20 / 12) - 4 * G * math.sin(math.radians(40))
    assert speed_at(flight, 4.0) == pytest.approx(speed, 1e-5)


def test_energy_is_conserved_in_a_coast_over_the_round_earth():
    flight = fly(VACUUM, {"thrust": 12e3}, rail_angle="60 deg", rail_length=5, launch_altitude=900)
    coast = flight.time >= 4.0
    potential = G * EARTH_RADIUS * flight.altitude / (EARTH_RADIUS + flight.altitude)
    energy = (flight.velocity**2 / 2 + potential)[coast]
    assert_allclose(energy, energy[0], rtol=1e-5)
    assert flight.altitude.max() > 300e3
    assert flight.altitude[[0, -1]] == pytest.approx(900)


@pytest.mark.usefixtures("flat_earth")
def test_a_dart_coasts_and_falls_as_quadratic_drag_demands():
    dart = Stage(mass=3, diameter=0.04, drag_coefficient=0.3)
    flight = Launch(stages=[Stage(**ROCKET), dart]).fly(Uniform(density=1.0))
    terminal = math.sqrt(2 * 3 * G / (0.3 * math.pi * 0.02**2))
    rise = terminal**2 / (2 * G) * math.log(1 + (speed_at(flight, 4.0) / terminal) ** 2)
    apogee = np.interp(4.0, flight.time, flight.altitude) + rise
    assert flight.altitude.max() == pytest.approx(apogee, 1e-5)
    impact = terminal * math.sqrt(1 - math.exp(-2 * G * apogee / terminal**2))
    assert flight.velocity[-1] == pytest.approx(impact, 1e-5)


def test_drag_follows_mach_and_the_motor():
    def peak_speed(**drag):
        return fly(AIR, drag, until="apogee").velocity.max()

    free = peak_speed(drag_coefficient=0)
    assert peak_speed(powered_drag_coefficient=0) == pytest.approx(free, 1e-6)
    # A wall of drag at Mach 2 holds the rocket there; sound is slower by 2% at its height.
    wall = [[0, 0], [2, 0], [2.001, 20], [9, 20]]
    assert peak_speed(drag_coefficient=wall) == pytest.approx(2 * 336, 0.01)


@pytest.mark.parametrize("height", [None, 300.0])
def test_a_parachute_lands_at_its_speed(height):
    keys = {"parachute_speed": 6, "parachute_height": height, "launch_altitude": 1500}
    flight = fly(AIR, {"thrust": 800}, **keys)
    opening = np.interp(when(flight, "parachute"), flight.time, flight.altitude)
    assert opening == pytest.approx(1500 + height if height else flight.altitude.max())
    # It lags the thickening air slightly, and gravity is 0.05% weaker.
    assert flight.velocity[-1] == pytest.approx(6 * math.sqrt(1.225 / 1.0581), 1e-3)


def test_it_waits_on_the_pad_until_thrust_passes_weight():
    flight = fly(AIR, {"thrust": 150, "burn_time": 20})
    assert when(flight, "liftoff") == pytest.approx((20 - 150 / G) / 0.4, 1e-6)
    assert not flight.velocity[flight.time <= when(flight, "liftoff")].any()


def test_an_igniter_spike_is_not_liftoff():
    thrust = [[0, 0], [0.02, 600], [0.04, 0], [1, 0], [1.1, 4000], [5, 4000]]
    flight = fly(AIR, {"thrust": thrust, "burn_time": None}, until="apogee")
    assert when(flight, "liftoff") == pytest.approx(1.005, abs=1e-3)
    assert flight.altitude.min() > -1e-3


def test_a_motor_brings_its_own_masses():
    whole = fly(AIR, BY_MOTOR, until="apogee")
    parts = fly(AIR, {**BY_MOTOR, "mass": None, "mass_without_motor": 9}, until="apogee")
    curve = fly(AIR, {"thrust": MOTOR.thrust, "burn_time": None}, until="apogee")
    assert whole.altitude[-1] == parts.altitude[-1] == curve.altitude[-1]


def test_it_ends_where_asked():
    flight = fly(AIR, end_altitude="2 km")
    assert flight.altitude[-1] == pytest.approx(2000)
    assert flight.events[-1].name == "apogee"
    assert flight.time[-1] > flight.events[-1].time


@pytest.mark.parametrize(
    ("air", "stages", "keys", "warning"),
    [
        (VACUUM, [{"thrust": 9000, "propellant_mass": 19, "burn_time": 9}], {}, "past 1,000 km"),
        (AIR, [{"drag_coefficient": [[0, 0.4], [1, 0.6]]}], {}, "past the end of its drag curve"),
        (AIR, [{"propellant_mass": 0.008}], {}, "specific impulse"),
        (AIR, [{}, {"ignition_delay": 45}], {}, "before its last burnout"),
        (AIR, [{}], {"end_altitude": 90e3}, "below end_altitude"),
    ],
)
def test_doubtful_flights_are_flown_with_a_warning(air, stages, keys, warning):
    (only,) = fly(air, *stages, **keys).warnings
    assert warning in only


@pytest.mark.parametrize(
    ("stages", "keys", "message"),
    [
        ([{"thrust": 100}], {}, "never leaves the rail.* 100 N .* 196 N"),
        ([{"thrust": 400, "burn_time": 0.01}], {}, "never leaves the rail"),
        ([{"thrust": 0}], {}, "thrust is zero"),
        ([{"thrust": 1e5, "drag_coefficient": 0}], {}, "exceeds 20 km/s"),
        ([{"thrust": 4e6}], {}, "Check the units"),
        ([{"mass": 8}], {}, "includes the propellant"),
        ([{"mass": None}], {}, "give one mass"),
        ([{"mass": None, "mass_without_motor": 9}], {}, "needs a motor file"),
        ([{**BY_MOTOR, "mass": 9}], {}, "includes the motor"),
        ([{"motor": MOTOR}], {}, "thrust comes from the motor file"),
        ([{"motor": "m.eng"}], {}, "motor: must name a RASP file"),
        ([{"burn_time": None}], {}, "needs a burn_time"),
        ([{"propellant_mass": None}], {}, "needs a propellant_mass"),
        ([{"thrust": None}], {}, "burn_time has no meaning"),
        ([{"thrust": MOTOR.thrust}], {}, "burn_time comes from the thrust curve"),
        ([{"thrust": [[60, 900], [63, 0]], "burn_time": None}], {}, "starts at 60 s"),
        ([{**BY_MOTOR, "motor": None}], {}, "first stage needs a thrust"),
        ([{"ignition_delay": 1}], {}, "ignites at time 0"),
        ([{"separation_delay": 1}], {}, "does not separate"),
        ([{}] * 11, {}, "the limit is 10"),
        ([{}], {"rail_angle": "5 deg"}, 'write "85 deg"'),
        ([{}], {"rail_angle": "85 deg"}, "needs its rail_length"),
        ([{}], {"parachute_height": 300}, "needs a parachute_speed"),
        ([{}], {"until": "apogee", "end_altitude": 0}, "Remove one"),
        ([{}], {"thrust": 100}, r"Put it under \[\[trajectory.launch.stage\]\]"),
    ],
)
def test_bad_launches_are_refused(stages, keys, message):
    with pytest.raises(InputError, match=message):
        fly(AIR, *stages, **keys)


@pytest.mark.parametrize("seed", range(8))
def test_any_rocket_comes_back_and_never_beats_the_rocket_equation(seed):
    uniform = np.random.default_rng(seed).uniform
    mass, share, burn_time = 10 ** uniform(-1, 4), uniform(0.2, 0.7), uniform(0.5, 15)
    stage = {
        "mass": mass,
        "propellant_mass": share * mass,
        "thrust": 2000 * share * mass / burn_time,
        "burn_time": burn_time,
        "diameter": uniform(0.02, 0.1) * mass ** (1 / 3),
    }
    pad = uniform(0, 3000)
    flight = fly(AIR, stage, launch_altitude=pad, rail_angle=uniform(1.2, 1.5), rail_length=5)
    assert flight.velocity.max() < -2000 * math.log(1 - share)
    assert flight.altitude.min() == pytest.approx(pad) == flight.altitude[-1]
    assert flight.events[-1] == (flight.time[-1], "landing")

"""The free stream that a table gives: its window, its air and its factors."""

import numpy as np
import pytest
from ambiance import Atmosphere
from cases import GAS_CONSTANT, SIGMA, assert_within, cold_wall, first, fly, hop, layer

import flightheat as fh

SPHERE = {"shape": "sphere", "radius": 0.05}
CLIMB = {"time": [0.0, 60.0], "altitude": [0.0, 60e3]}


def test_two_rows_are_followed_through_the_atmosphere_between_them():
    result = cold_wall(fh.Trajectory(**CLIMB, mach=[1.0, 4.0]), **SPHERE)
    time = np.linspace(0.0, 60.0, 777)
    air = Atmosphere(1e3 * time)
    # A straight line cuts the corner at the tropopause.
    assert_within(np.interp(time, result.time, result.air_density), air.density, 2e-3)
    speed = (1 + time / 20) * air.speed_of_sound
    assert_within(np.interp(time, result.time, result.velocity), speed, 2e-3)


def test_a_tables_own_air_replaces_the_atmosphere():
    air = {"temperature": [300.0, 200.0], "pressure": [1e5, 10.0]}
    result = cold_wall(fh.Trajectory(**CLIMB, velocity=[900.0, 900.0], **air), **SPHERE)
    pressure, temperature = 1e5 * 1e-4 ** (result.time / 60), 300.0 - result.time / 0.6
    assert_within(result.air_density, pressure / (GAS_CONSTANT * temperature), 1e-9)


def test_a_window_is_the_same_flight_cut_short():
    keys = {"layers": [layer(0.003)], **SPHERE}
    whole, early = (first(fly(fh.Flight(table=hop(), end=end), **keys)) for end in (None, 21.3))
    assert early.time[-1] == 21.3
    expected = np.interp(early.time, whole.time, whole.surface_temperature)
    assert_within(early.surface_temperature, expected, 1e-3, np.ptp(expected))


@pytest.mark.parametrize("window", [{"start": -1.0}, {"end": 341.0}, {"start": 9.0, "end": 8.0}])
def test_a_window_outside_the_flight_is_refused(window):
    with pytest.raises(fh.InputError, match="within the flight"):
        cold_wall(fh.Flight(table=hop(), **window), **SPHERE)


def test_laminar_heating_goes_as_the_root_of_the_density_factor():
    level = fh.Steady(mach=3.0, altitude=10e3, duration=1.0)
    plain, dense = (
        first(cold_wall(fh.Flight(steady=level, density_factor=f), **SPHERE)) for f in (1.0, 1.44)
    )
    assert_within(dense.convective_flux, 1.2 * plain.convective_flux, 1e-3)
    faster = cold_wall(fh.Flight(steady=level, speed_factor=1.1), **SPHERE)
    assert faster.mach == pytest.approx(3.3)


def test_the_thermosphere_neither_warms_the_start_nor_radiates():
    fall = fh.Trajectory(time=[0.0, 10.0], altitude=[300e3, 290e3], velocity=[1e3, 1e3])
    result = fly(fall, layers=[layer(0.001)], emissivity=1.0, **SPHERE)
    assert result.air_temperature.min() > 900.0
    assert first(result).surface_temperature == pytest.approx(187.0, abs=1.0)  # That at 86 km.
    assert np.abs(first(result).radiated_flux).max() < 0.01 * SIGMA * 187.0**4


def test_a_clock_that_starts_late_changes_nothing():
    flight, keys = hop(), {"layers": [layer(0.003)], **SPHERE}
    late = fh.Trajectory(**flight.columns | {"time": flight.time + 1.7e9})
    plain, shifted = (first(fly(table, **keys)) for table in (flight, late))
    found = np.interp(plain.time, shifted.time - 1.7e9, shifted.surface_temperature)
    assert_within(found, plain.surface_temperature, 1e-3, np.ptp(found))


def test_a_long_slow_descent_takes_few_rows_and_is_followed_as_closely():
    flight = fh.Trajectory(
        time=[0.0, 3.0, 30.0, 600.0], altitude=[0.0, 1e3, 6e3, 0.0], velocity=[1.0, 700, 10.0, 10.0]
    )
    keys = {"shape": "cone", "half_angle": 0.15, "stations": {"a": 0.3}, "layers": [layer(1e-3)]}
    usual, fine = (fly(flight, resolution, **keys) for resolution in (1.0, 4.0))
    assert (usual.parts["p"].rerun().stream.time > 30.0).sum() < 30
    found = np.interp(fine.time, usual.time, first(usual).surface_temperature)
    truth = first(fine).surface_temperature
    assert_within(found, truth, 1e-3, np.ptp(truth))  # As for any flight.

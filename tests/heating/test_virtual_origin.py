"""A turbulent layer starts with the laminar one's momentum thickness, and the bound on that."""

import numpy as np
import pytest
from cases import assert_within, cold_wall, first, fly, last_values, numbered, steady
from shared_data import SHARED, needs

import flightheat as fh

FLARE = [
    {"shape": "cylinder", "length": 0.3},
    {"shape": "flare", "length": 0.1, "half_angle": "10 deg"},
]
BODIES = {
    "plate": {"shape": "plate"},
    "cone": {"shape": "cone", "half_angle": "10 deg"},
    "blunt cone": {"shape": "cone", "half_angle": "25 deg", "nose_radius": 0.05},
    "edge": {"shape": "leading-edge", "radius": 0.005, "sweep": "55 deg"},
    "nose": {"shape": "nose", "profile": "conical", "length": 0.2, "radius": 0.04},
}
BODIES["nose"]["followed_by"] = FLARE


def flux(stream, places, wall=300.0, **keys):
    return last_values(cold_wall(stream, wall, stations=numbered(places), **keys))


@needs("memory")
def test_trips_agree_with_the_boundary_layer_equations():
    table = np.genfromtxt(SHARED / "memory" / "trips.csv", delimiter=",", names=True, dtype=None)
    for trip in np.unique(table["trip_m"]):
        rows = table[table["trip_m"] == trip]
        stream = steady(float(rows["mach"][0]), float(rows["altitude_m"][0]))
        tripped, from_tip, worst = (
            flux(stream, rows["distance_m"], **BODIES[rows["shape"][0]], **keys)
            for keys in (
                {"trip": trip, "transition_reynolds": 1e12},
                {"boundary_layer": "turbulent"},
                {"boundary_layer": "tripped-anywhere"},
            )
        )
        judged, solved = rows["distance_over_trip"] > 1.19, rows["flux_over_from_tip"]
        # Nearer the trip the solved flux is still rising. Matched thicknesses err by 5% at 1.2.
        assert_within((tripped / from_tip)[judged], solved[judged], 0.07)
        assert (worst / from_tip > 0.97 * solved).all()  # Two turbulence models differ by 2%.


def test_a_trip_on_a_slow_plate_has_the_textbook_virtual_origin():
    stream = fh.Steady(velocity=30.0, temperature=300.0, pressure=1e5, duration=1.0)
    air, places = fh.Air.at(300.0, 1e5), np.array([0.4, 0.6, 1.5])
    unit = 30.0 * float(air.density / air.viscosity)
    start = (0.664 * (0.3 * unit) ** 0.5 / 0.036) ** 1.25 / unit
    keys = {"shape": "plate", "wall": 310.0}
    tripped = flux(stream, places, trip=0.3, transition_reynolds=1e12, **keys)
    from_tip = flux(stream, places, boundary_layer="turbulent", **keys)
    # The one-fifth power law is within 2% of Schoenherr's slope here.
    assert_within(tripped / from_tip, (places / (places - 0.3 + start)) ** 0.2, 0.02)


@pytest.mark.parametrize("keys", [{"trip": 0.1}, {"transition_reynolds": 1e6}, {"roughness": 1e-4}])
def test_a_traced_cone_remembers_as_the_exact_one_does(keys):
    places, nose = [0.12, 0.19], {"profile": "conical", "length": 0.2, "radius": 0.04}
    traced = flux(steady(3.0), places, shape="nose", followed_by=FLARE, **nose, **keys)
    exact = flux(steady(3.0), places, shape="cone", half_angle=np.arctan(0.2), **keys)
    assert_within(traced, exact, 0.02)  # The marched pressure is within 1%.


def test_natural_transition_overshoots_and_then_forgets():
    keys = {"shape": "plate", "transition_reynolds": 1e6}
    places = np.array([2.2, 20.0]) / 5.5  # In lengths of the laminar run.
    near, far = flux(steady(3.0), places, **keys) / flux(
        steady(3.0), places, boundary_layer="turbulent", **keys
    )
    # Solutions for a sudden trip give 1.13 at 1.5 trip lengths; the mean onset is that near.
    assert 1.09 < near < 1.17
    assert 1.0 < far < 1.02


def test_heating_is_continuous_as_the_onset_leaps_to_a_blunt_nose():
    density = np.geomspace(0.005, 1.2, 900)
    time = np.arange(density.size, dtype=float)
    air = {"temperature": 230.0 + 0 * time, "density": density}
    table = fh.Trajectory(time=time, altitude=50.0 * (time % 2), velocity=1_500 + 0 * time, **air)
    station = first(cold_wall(table, stations={"a": 0.5}, **BODIES["blunt cone"]))
    film = station.film_coefficient[np.searchsorted(station.time, time - 1e-9)]
    assert np.ptp(station.turbulent_fraction) > 0.99
    assert np.abs(np.diff(np.log(film), 2)).max() < 0.005  # A leap would be about 0.1.


@pytest.mark.parametrize("name", BODIES)
@pytest.mark.parametrize("wall", [300.0, 1_500.0], ids=["heated", "cooled"])
def test_tripped_anywhere_bounds_every_other_layer(name, wall):
    random = np.random.default_rng(3)
    places, stream = np.linspace(0.02, 0.58, 15), steady(3.0, random.uniform(5e3, 25e3))
    for roughness in (0.0, 1e-4):
        keys = {"wall": wall, "roughness": roughness, **BODIES[name]}
        worst = flux(stream, places, boundary_layer="tripped-anywhere", **keys)
        trips = ({"trip": trip} for trip in random.uniform(0.0, 0.55, 3))
        for other in ({}, {"boundary_layer": "turbulent"}, *trips):
            assert (worst >= flux(stream, places, **keys, **other) - 1e-9 * abs(worst)).all()


def test_it_bounds_a_wall_just_under_recovery_and_heats_none_past_it():
    keys, stream = {"shape": "plate", "stations": {"a": 0.3}}, steady(2.0, 10e3)
    recovery = first(cold_wall(stream, **keys)).recovery_temperature[-1]
    under, over = (
        flux(stream, [0.3], recovery + gap, shape="plate", boundary_layer="tripped-anywhere")
        for gap in (-3.0, 1.0)
    )
    assert under >= flux(stream, [0.3], recovery - 3.0, shape="plate", trip=0.29)
    assert over < 0.0


def test_a_place_behind_a_trip_is_hotter_than_if_turbulent_from_the_tip():
    wall = [fh.Layer(material="aluminium-6061", thickness=0.005)]
    keys = {"shape": "plate", "trip": 0.25, "stations": {"a": 0.275}, "initial_temperature": 300.0}
    station = first(fly(steady(5.0, 25e3, 30.0), layers=wall, **keys))
    # From the tip it rises by 145 K, and matched thicknesses add about a fifth to the flux.
    assert station.surface_temperature.max() == pytest.approx(470.0, abs=5.0)


@pytest.mark.parametrize("boundary_layer", ["tripped-anywhere", "transition"])
def test_heating_has_no_step_beside_a_swept_stagnation_line(boundary_layer):
    keys = {**BODIES["edge"], "boundary_layer": boundary_layer, "attachment_line_reynolds": 150}
    on_line, beside = flux(steady(6.0, 25e3), [0.0, 1e-4], **keys)
    assert_within(on_line, beside, 0.02)  # Their ways are in steps of other sizes.

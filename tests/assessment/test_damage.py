"""Strength left and the grades, against hand calculations on exact solutions."""

from pathlib import Path

import exact
import numpy as np
import pytest
from cases import START, assert_within, bench, fly, layer, steady
from scipy.optimize import brentq

import flightheat as fh
from flightheat.assessment.damage import DAMAGES

CASES = Path(__file__).with_name("cases")
STILL = fh.Steady(mach=0.0, temperature=START, pressure=1e5, duration=2.0)
RESIN = {"conductivity": 0.3, "specific_heat": 1_000.0, "density": 1_800.0}
THICKNESS, FLUX = 0.003, 5e4


def rise(depth, thickness=THICKNESS):
    """At the end of the run, when the slab is hottest throughout."""
    return float(exact.slab([layer(thickness, **RESIN)], np.array([2.0]), depth, gain=FLUX)[0])


def slab(part=None, size=None, layers=None, **keys):
    layers = layers or [layer(THICKNESS, **RESIN, **keys)]
    wall = fh.Part(name="p", shape="prescribed", heat_flux=FLUX, layers=layers, **part or {})
    sizing = (
        None
        if size is None
        else fh.Sizing(part="p", vary="thickness", between=(1e-3, 1e-2), **size)
    )
    return fh.simulate(fh.Case(trajectory=STILL, parts=[wall], size=sizing)).verdict.parts["p"]


@pytest.mark.parametrize(("soft", "damage"), [(0.05, "surface"), (0.3, "weakened")])
def test_what_is_over_its_limit_carries_nothing(soft, damage):
    part = slab(service_limit=START + rise(soft * THICKNESS))
    assert part.strength_left == pytest.approx(1 - soft, abs=2e-3)  # Straight lines between nodes.
    assert (part.damage, part.status) == (damage, "doubtful" if damage == "surface" else "bad")
    lenient = slab({"strength_needed": 0.6}, service_limit=START + rise(soft * THICKNESS))
    assert lenient.damage == "surface"


def test_a_curve_of_strength_is_summed_through_the_section():
    """It falls in a straight line, so what is lost goes as the mean rise: heat over capacity."""
    part = slab(strength=[[START, 1.0], [START + 200.0, 0.0]], service_limit=START + 50.0)
    mean_rise = FLUX * 2.0 / (1_800.0 * 1_000.0 * THICKNESS)
    assert_within(1 - part.strength_left, mean_rise / 200.0, 2e-3)
    assert part.damage == "surface"


def test_a_metal_within_its_limit_is_undamaged_though_it_is_weaker_hot():
    part = slab(layers=[fh.Layer(material="aluminium-6061", thickness=3e-4)])
    assert (part.damage, part.status) == ("none", "good")
    assert part.strength_left < 0.9


def test_structure_that_melts_fails_and_paint_that_does_is_surface_damage():
    assert slab(service_limit=390.0, melting_point=START + rise(0.0) - 1.0).damage == "fails"
    paint = fh.Layer(material="paint", thickness=1e-4)
    painted = slab(layers=[paint, layer(THICKNESS, **RESIN, service_limit=900.0)])
    assert (painted.damage, painted.strength_left) == ("surface", 1.0)


def test_stated_limits_bond_lines_and_heat_sinks_are_hard():
    limit = START + rise(0.02 * THICKNESS)
    assert slab(service_limit=limit).damage == "surface"
    assert slab(size={}, service_limit=limit).damage == "weakened"
    assert slab(size={"allow": "surface"}, service_limit=limit).damage == "surface"
    assert slab(size={"limit": limit}, service_limit=900.0).damage == "fails"
    assert slab(size={"limit": limit, "allow": "surface"}, service_limit=900.0).damage == "surface"
    bonded = [layer(1e-5, **RESIN), layer(THICKNESS, **RESIN, service_limit=limit)]
    assert slab(layers=bonded).damage == "weakened"


def test_a_sizing_that_allows_surface_damage_keeps_the_strength_needed():
    limit = 0.8 * rise(0.0, 0.01)
    wall = layer(THICKNESS, **RESIN, service_limit=START + limit)
    part = fh.Part(name="p", shape="prescribed", heat_flux=FLUX, layers=[wall])
    sizing = fh.Sizing(part="p", vary="thickness", between=(5e-4, 1e-2))
    case = fh.Case(trajectory=STILL, parts=[part], size=sizing)
    assert not fh.size(case, workers=1)[0].feasible
    design = fh.size(case.replace(size=sizing.replace(allow="surface")), workers=1)[0]
    thickness = brentq(lambda own: rise(0.1 * own, own) - limit, 5e-4, 1e-2)
    assert_within(design.value, thickness, 0.02)  # The softened tenth spans only a few cells.
    assert design.verdict.damage == "surface"


def test_a_fins_flutter_speed_goes_as_the_root_of_its_cores_stiffness():
    """Heated on both faces, a core that is a share c of the thickness has c^3 of the stiffness."""
    wall = layer(2 * THICKNESS, **RESIN, service_limit=START + rise(0.2 * THICKNESS))
    keys = {"shape": "plate", "stations": {"a": 0.1}, "back": "heated", "heat_flux": FLUX}
    part = bench(2.0, layers=[wall], **keys).verdict.parts["p"]
    assert_within(part.flutter_speed_ratio, 0.8**1.5, 5e-3)


def test_the_dynamic_pressure_is_that_when_the_part_is_weakest():
    flight = fh.Trajectory(time=[0, 2], altitude=[0, 0], velocity=[200, 100])
    wall = [layer(THICKNESS, **RESIN, service_limit=310.0)]
    part = fly(flight, shape="prescribed", heat_flux=FLUX, layers=wall).verdict.parts["p"]
    assert part.dynamic_pressure_share == pytest.approx(0.25)


def test_a_soft_edge_is_given_apart_from_the_strength_behind_it():
    edge = {
        "shape": "leading-edge",
        "radius": 5e-4,
        "half_angle": 0.15,
        "depth": 0.06,
        "wall": "2d",
    }
    keys = {**edge, "boundary_layer": "laminar", "initial_temperature": START}
    hot = fly(steady(4.0, duration=2.0), 0.5, layers=[layer()], stations={"a": 0.003}, **keys)
    limit = hot["p.a"].peak_surface_temperature
    part = fly(steady(4.0, duration=2.0), 0.5, layers=[layer(service_limit=limit)], **keys)
    verdict = part.verdict.parts["p"]
    assert (verdict.damage, verdict.strength_left) == ("surface", 1.0)
    assert 0.002 < verdict.softened_length < 0.0035  # To the first node that is sound.


def test_an_edges_strength_is_read_where_its_load_begins_though_no_column_stands_there():
    edge = {"shape": "leading-edge", "radius": 0.003, "depth": 0.03, "wall": "2d"}
    edge |= {"stations": {"a": 0.005}, "initial_temperature": START}
    limit = START + 40.0
    result = fly(steady(4.0, 15e3, 3.0), layers=[layer(**RESIN, service_limit=limit)], **edge)
    soft = brentq(lambda depth: result["p.a"].peak_at(depth) - limit, 0.0, 0.003)
    # The next column, 0.15 mm behind, has 0.013 more.
    assert result.verdict.parts["p"].strength_left == pytest.approx(1 - soft / 0.003, abs=3e-3)


@pytest.mark.parametrize("seed", range(6))
def test_a_faster_or_hotter_flight_never_improves_a_grade(seed):
    dice = np.random.default_rng(seed)
    material = ["glass-epoxy", "aluminium-6061", "petg"][seed % 3]
    wall = [fh.Layer(material=material, thickness=dice.uniform(1e-3, 4e-3))]
    shape = {
        "shape": "cone",
        "half_angle": dice.uniform(0.1, 0.3),
        "stations": {"a": 0.05, "b": 0.5},
    }
    part, found = fh.Part(name="p", layers=wall, assumed={"resin": "Unknown."}, **shape), []
    for step in np.sort(dice.uniform(0.0, 1.0, 6)):
        speed, day = (350 + 900 * step, 0.0) if seed % 2 else (520.0, 50 * step)
        flight = fh.Trajectory(time=[0, 4, 30], altitude=[0, 2e3, 15e3], velocity=[0, speed, 30])
        air = fh.Atmosphere(temperature_offset=day)
        own = fh.simulate(fh.Case(trajectory=flight, atmosphere=air, parts=[part])).verdict.parts[
            "p"
        ]
        colour = ["good", "doubtful", "bad"].index(own.status)
        found.append(
            [colour, *map(DAMAGES.index, (own.damage, own.worst_damage)), -own.strength_left]
        )
    assert (np.diff(found, axis=0) >= 0).all()


def test_a_round_tip_conducts_along_itself_unless_a_wall_is_named():
    case = fh.load_case("sounding-rocket")
    nose = case.part("nose")
    default, whole, through = (
        fh.simulate(case.replace(parts=[nose.replace(**keys)]))["nose.tip"].peak_surface_temperature
        for keys in ({}, {"wall": "2d"}, {"wall": "layers"})
    )
    assert_within(default - 288.0, whole - 288.0, 0.01)  # Its mesh and its length differ.
    assert through > default + 150.0
    alloy = nose.layers[0].replace(material=nose.layers[0].material.replace(service_limit=850.0))
    named = fh.simulate(case.replace(parts=[nose.replace(wall="layers", layers=[alloy])]))
    assert "With conduction along its tip" in named._repr_html_()


def test_a_tip_is_sized_for_its_joint_and_what_else_is_over_is_said():
    case = fh.load_case(CASES / "tip_joint.toml")
    sizing = case.size.replace(materials=["stainless-304"])
    design = fh.size(case.replace(size=sizing, resolution=0.5), workers=1)[0]
    assert design.feasible
    assert design.result.parts["nose"].peak_joint_temperature == pytest.approx(450.0, abs=0.5)
    assert design.verdict.status == "bad"
    assert "the joint keeps its limit" in " ".join(design.verdict.lines).lower()


def test_a_tip_may_have_an_ablating_coat_behind_it():
    keys = {"shape": "cone", "half_angle": 0.15, "nose_radius": 0.002, "depth": 0.2}
    keys |= {
        "tip": {"material": "stainless-304", "length": 0.03},
        "stations": {"a": 0.0, "b": 0.15},
    }
    layers = [
        fh.Layer(material="cork", thickness=0.002),
        fh.Layer(material="glass-epoxy", thickness=0.002),
    ]
    flight = steady(3.0, 15_000.0, 5.0)
    coated = fly(flight, 0.5, wall="ablating", layers=layers, **keys)
    inert = fly(flight, 0.5, layers=layers, **keys)
    alone = fly(flight, 0.5, wall="ablating", layers=layers, **keys | {"tip": None})
    for station, other in (("p.a", inert), ("p.b", alone)):
        found, expected = (own[station].peak_surface_temperature for own in (coated, other))
        assert_within(found, expected, 3e-3)  # Only their meshes differ.
    assert coated.parts["p"].peak_joint_temperature is not None
    assert "ablat" in coated._repr_html_().lower()


def test_a_hot_spot_that_fails_does_not_hide_the_weakness_of_the_rest():
    melting = [layer(1e-3, **RESIN, service_limit=1_000.0, melting_point=START + 100.0)]
    spot = {"name": "lug", "kind": "factor", "factor": 2.0, "at": 0.0, "layers": melting}
    limit = START + rise(0.3 * THICKNESS)
    alone, spotted = (slab(keys, service_limit=limit) for keys in ({}, {"hot_spots": [spot]}))
    assert (alone.damage, spotted.damage) == ("weakened", "fails")
    assert spotted.strength_left == alone.strength_left
    assert [own.damage for own in spotted.predicted.elsewhere] == ["weakened"]

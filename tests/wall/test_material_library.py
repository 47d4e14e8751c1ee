"""The bundled materials: complete, physical, true to their sources and to their manual page."""

import csv
import re
import tomllib
from typing import get_args

import cantera
import numpy as np
import pytest
from shared_data import ROOT, SHARED, needs

from flightheat import InputError
from flightheat.wall.materials import Material, Property, bundled_material, material_names

PAGE = ROOT / "docs" / "materials.md"
ELEMENTS = {"copper": "Cu", "beryllium": "Be", "nickel": "Ni", "molybdenum": "Mo", "tungsten": "W"}

# Nominal mass fractions of the main elements.
ALLOYS = {
    "aluminium-2024": {"Al": 0.935, "Cu": 0.044, "Mg": 0.015, "Mn": 0.006},
    "aluminium-6061": {"Al": 0.98, "Mg": 0.01, "Si": 0.006, "Cu": 0.004},
    "aluminium-7075": {"Al": 0.903, "Zn": 0.056, "Mg": 0.025, "Cu": 0.016},
    "carbon-steel": {"Fe": 1.0},
    "inconel-600": {"Ni": 0.76, "Cr": 0.16, "Fe": 0.08},
    "inconel-718": {"Ni": 0.54, "Cr": 0.19, "Fe": 0.19, "Nb": 0.05, "Mo": 0.03},
    "inconel-x750": {"Ni": 0.74, "Cr": 0.16, "Fe": 0.07, "Ti": 0.03},
    "stainless-304": {"Fe": 0.72, "Cr": 0.19, "Ni": 0.09},
    "stainless-316": {"Fe": 0.69, "Cr": 0.17, "Ni": 0.12, "Mo": 0.02},
    "stainless-321": {"Fe": 0.72, "Cr": 0.18, "Ni": 0.10},
    "stainless-347": {"Fe": 0.71, "Cr": 0.18, "Ni": 0.11},
    "ti-6al-4v": {"Ti": 0.90, "Al": 0.06, "V": 0.04},
}

WITH_STRENGTH = ["aluminium-6061", "inconel-718", "stainless-304", "ti-6al-4v"]

every_material = pytest.mark.parametrize("name", material_names())


@pytest.fixture(scope="module")
def nasa_fits():
    species = cantera.Species.list_from_file("nasa_condensed.yaml")
    return {one.name: one for one in species}


def shared_curve(file, column, **wanted):
    with (SHARED / "materials" / file).open(encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream) if wanted.items() <= row.items()]
    assert rows
    return np.array([[float(row["T_K"]), float(row[column])] for row in rows]).T


@every_material
def test_every_property_has_a_value_and_a_source(name):
    material = bundled_material(name)
    assert material.description
    given = {key for key in get_args(Property) if getattr(material, key) is not None}
    optional = {"conductivity_along", "heat_of_fusion", "strength", "stiffness"}
    assert given >= set(get_args(Property)) - optional
    assert all(material.sources[key] for key in given)


@every_material
def test_estimates_are_marked(name):
    material = bundled_material(name)
    admitted = {
        key for key, text in material.sources.items() if re.search("Estimate|Recalled", text)
    }
    assert set(material.estimated) == admitted


@every_material
def test_temperatures_are_in_order(name):
    material = bundled_material(name)
    low, high = material.valid_range
    assert low <= 298 < min(400, material.service_limit) <= high
    assert 300 < material.service_limit < material.melting_point


@every_material
def test_curves_cover_the_valid_range(name):
    material = bundled_material(name)
    low, high = material.valid_range
    for curve in (material.specific_heat, material.conductivity):
        if curve.is_constant:
            assert high - low <= 250
        else:
            assert curve.x[0] <= low < high <= curve.x[-1]


@pytest.mark.parametrize(
    ("name", "species"),
    [
        ("copper", "Cu(cr)"),
        ("beryllium", "Be(a)"),
        ("nickel", "Ni(cr)"),
        ("molybdenum", "Mo(cr)"),
        ("graphite", "C(gr)"),
    ],
)
def test_specific_heat_agrees_with_the_nasa_polynomials(name, species, nasa_fits):
    fit = nasa_fits[species]
    for temperature in (300, 400, 500, 800, 1000, 1300):
        expected = fit.thermo.cp(temperature) / fit.molecular_weight
        # The fits are of other assessments of the same measurements.
        assert bundled_material(name).specific_heat(temperature) == pytest.approx(
            expected, rel=0.03
        )


@pytest.mark.parametrize("name", ALLOYS)
def test_alloys_follow_dulong_and_petit(name):
    moles = sum(share / cantera.Element(symbol).weight for symbol, share in ALLOYS[name].items())
    ratio = bundled_material(name).specific_heat(300) / (3 * cantera.gas_constant * moles)
    # At room temperature the lattice is a little short of 3R, and electrons add a little.
    assert 0.94 < ratio < 1.12


@pytest.mark.parametrize(
    ("name", "annealed_copper_fraction"),
    # Electrical conductivity from suppliers' tables.
    [("copper", 1.0), ("aluminium-2024", 0.30), ("aluminium-6061", 0.43), ("aluminium-7075", 0.33)],
)
def test_good_conductors_follow_wiedemann_and_franz(name, annealed_copper_fraction):
    electronic = 2.44e-8 * 293 * 5.8e7 * annealed_copper_fraction
    # Real Lorenz numbers fall a few percent short of Sommerfeld's.
    assert bundled_material(name).conductivity(293) == pytest.approx(electronic, rel=0.08)


@pytest.mark.parametrize(
    ("name", "key", "temperature", "expected", "tolerance"),
    [
        # Incropera's Table A.1, which these curves do not come from. Handbooks differ by 5% to 7%.
        ("stainless-316", "conductivity", 300, 13.4, 0.05),
        ("stainless-316", "conductivity", 1000, 24.2, 0.05),
        ("stainless-316", "specific_heat", 300, 468, 0.07),
        ("inconel-x750", "conductivity", 300, 11.7, 0.05),
        ("inconel-x750", "conductivity", 800, 20.5, 0.10),  # The two part company when hot.
        ("inconel-x750", "specific_heat", 300, 439, 0.05),
        ("carbon-steel", "specific_heat", 300, 434, 0.05),
        # Kim, ANL-75-55, for 304L.
        ("stainless-304", "conductivity", 1000, 24.3, 0.05),
        ("stainless-304", "specific_heat", 1000, 604, 0.05),
        # Suppliers' sheets.
        ("stainless-347", "conductivity", 773, 21.5, 0.05),
        ("ti-6al-4v", "conductivity", 293, 6.9, 0.05),  # They give 6.6 to 7.2.
        ("ti-6al-4v", "specific_heat", 298, 526, 0.05),
        ("fused-silica", "specific_heat", 293, 720, 0.05),
        ("fused-silica", "conductivity", 293, 1.4, 0.05),
        ("inconel-718", "conductivity", 700, 17.9, 0.10),  # Aged metal conducts more.
    ],
)
def test_spot_values_agree_with_a_second_source(name, key, temperature, expected, tolerance):
    curve = getattr(bundled_material(name), key)
    assert curve(temperature) == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize("fibre", ["glass", "carbon"])
def test_a_laminate_s_resin_changes_only_its_limit(fibre):
    cures = [
        bundled_material(f"{fibre}-epoxy{cure}") for cure in ("-room-cure", "", "-high-temperature")
    ]
    assert cures[0].limit < cures[1].limit < cures[2].limit
    for material in cures:
        assert material.density == cures[1].density
        assert material.specific_heat(350) == cures[1].specific_heat(350)
        assert material.conductivity(350) == cures[1].conductivity(350)
        assert material.conductivity_along(350) > 2 * material.conductivity(350)


def test_glass_epoxy_conducts_as_fr4_was_measured_to():
    # Sarvar, Poole and Witting (1990).
    material = bundled_material("glass-epoxy")
    assert (material.conductivity(300), material.conductivity_along(300)) == (0.343, 1.059)


def test_aluminium_6061_keeps_its_handbook_values():
    material = bundled_material("aluminium-6061")
    assert material.density == 2700
    assert material.specific_heat(293) == pytest.approx(896)
    assert material.conductivity(293) == pytest.approx(167)


@needs("materials")
@pytest.mark.parametrize(("name", "symbol"), ELEMENTS.items())
def test_thinned_curves_follow_the_full_tables(name, symbol):
    material = bundled_material(name)
    for curve, file, column in [
        (material.conductivity, "conductivity_ho1972.csv", "k_W_mK"),
        (material.specific_heat, "cp_janaf.csv", "cp_J_kgK"),
    ]:
        temperature, value = shared_curve(file, column, material=symbol)
        # Not the stray molybdenum row, nor the two values at beryllium's change of phase.
        sound = ~np.isin(temperature, [111, 1527])
        np.testing.assert_allclose(curve(temperature[sound]), value[sound], rtol=0.01)


@needs("materials")
def test_the_tile_takes_its_highest_conductivity():
    temperature, value = shared_curve(
        "tpsx_curves.csv", "value", material="LI-900", property="k_through_W_mK"
    )
    # The margin is for temperatures rounded to the kelvin.
    assert (bundled_material("li-900").conductivity(temperature) > 0.998 * value).all()


@every_material
def test_strength_and_stiffness_fall_from_one_to_nothing(name):
    material = bundled_material(name)
    for curve in (material.strength, material.stiffness):
        assert (curve is not None) == (name in WITH_STRENGTH)
        if curve:
            assert (curve(293), curve(material.melting_point)) == (1, 0)
            assert (np.diff(curve.y) <= 0).all()


@needs("strength")
@pytest.mark.parametrize("name", WITH_STRENGTH)
def test_strength_and_stiffness_are_the_lowest_of_their_sources(name):
    material = bundled_material(name)
    with (SHARED / "strength" / "metals.csv").open(encoding="utf-8") as stream:
        rows = [row for row in csv.DictReader(stream) if row["material"] == name]
    excess = {"strength": [], "stiffness": []}
    for row in rows:
        if float(row["exposure_s"] or 0) < 1e4:  # Not those held hot for a year.
            key = "stiffness" if row["property"] == "modulus" else "strength"
            share = getattr(material, key)(float(row["temperature_k"]))
            excess[key].append(share - float(row["fraction_of_room"]))
    for each in excess.values():
        # The curves are thinned to within 0.006, and their temperatures rounded.
        assert max(each) == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("key", ["strength", "stiffness"])
@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([["20 degC", 100], ["200 degC", 60]], "about 1 at room temperature, not 100"),
        ([["200 degC", 0.6], ["400 degC", 0]], "about 1 at room temperature, not 0.6"),
        ([["20 degC", 1], ["200 degC", 50]], "holds 50, which is no share"),
        ([["20 degC", 1], ["400 degC", -0.1]], "at least 0"),
        ([["20 degC", "310 MPa"]], "plain number"),
    ],
)
def test_a_curve_that_is_not_of_shares_is_refused(key, points, message):
    with pytest.raises(InputError, match=f"{key}: .*{message}"):
        bundled_material("brass").replace(**{key: points})


def test_the_manual_lists_the_library_as_it_is():
    library = PAGE.read_text(encoding="utf-8").split("\n## ")[0]
    rows = "".join(line for line in library.splitlines() if line.startswith("| "))
    assert sorted(re.findall(r"`([\w-]+)`", rows)) == sorted(material_names())


def test_the_material_file_in_the_manual_loads():
    text = re.search(r"```toml\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)[1]
    material = Material.from_document(tomllib.loads(text))
    assert material.conductivity(450) == pytest.approx(17.5)
    assert material.service_limit == pytest.approx(873.15)

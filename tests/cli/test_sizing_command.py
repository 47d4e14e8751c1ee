"""`flightheat size`: what it says, and the case that it writes."""

import math
import tomllib
from pathlib import Path

import pytest
from commands import flightheat, read_summary
from study_cases import FLIGHT, SKIN

OWN = """
density = "4000 kg/m^3"
specific_heat = "900 J/(kg K)"
conductivity = "60 W/(m K)"
emissivity = 0.5
service_limit = "720 K"
"""
EDGE = """
resolution = 0.5
[trajectory]
file = "flight.csv"
[[part]]
name = "p"
shape = "leading-edge"
radius = "6 mm"
sweep = "30 deg"
boundary_layer = "laminar"
initial_temperature = "300 K"
"""
THICKNESS = 'vary = "thickness"\nbetween = ["0.2 mm", "20 mm"]\n'
COPPER = 'layers = [{ material = "copper", thickness = "3 mm" }]\nwall = "layers"\n'
SOLID = 'layers = [{ material = "copper" }]\n'


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("flight.csv").write_text(FLIGHT)
    Path("mine.toml").write_text(OWN)


def size(base, question, out="out", options=("--no-plots",)):
    Path("case.toml").write_text(f'{base}\n[size]\npart = "p"\n{question}\n')
    return flightheat("size", "case.toml", "--out", out, *options)


def summary(folder="out"):
    return read_summary(Path(folder))


def warned(words):
    return any(words in warning for warning in summary()["warnings"])


@pytest.mark.parametrize(
    ("part", "question", "allowed", "out"),
    [
        (
            COPPER,
            THICKNESS + 'materials = ["copper", "./mine.toml"]\nmargin = "9 degF"',
            715,
            "out",
        ),
        (COPPER + "[material.mine]" + OWN, THICKNESS + 'materials = ["mine"]', 720, "a/b/c"),
        (COPPER, 'vary = "sweep"\nbetween = ["0 deg", "80 deg"]\nlimit = "450 K"', 450, "."),
        (
            SOLID + 'wall = "2d"\ndepth = "20 mm"',
            'vary = "radius"\nbetween = ["2 mm", "10 mm"]\nlimit = "400 K"',
            400,
            "out",
        ),
        (
            SOLID + 'wall = "lumped"\ndepth = "90 mm"\nstations = { far = "80 mm" }',
            'vary = "depth"\nbetween = ["6 mm", "90 mm"]\nlimit = "400 K"',
            400,
            "out",
        ),
    ],
    ids=["thickness", "defined", "sweep", "radius", "depth"],
)
def test_the_written_case_peaks_just_under_its_limit(part, question, allowed, out, monkeypatch):
    assert size(EDGE + part, question, out).status == 0
    best, written = summary(out)["size"][0], Path(out, "sized.toml").absolute()
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    assert flightheat("run", written, "--out", "out", "--no-plots").status == 0
    run = summary()["parts"]["p"]
    assert allowed - 0.5 < run["peak_surface_K"] <= allowed
    assert run["layers"][0]["peak_K"] == pytest.approx(best["peak_K"])
    assert run["mass"] == pytest.approx(best["mass"])


def test_what_a_sizing_chooses_is_no_longer_assumed_and_comments_are_kept():
    marks = '# A guess.\nassumed.wall = "Not known."\nassumed.resin = "Not known."\n'
    question = THICKNESS + 'materials = ["copper"]\nbasis = "worst"'
    assert size(SKIN + marks + 'likely_material = "abs"', question).status == 0
    sized, text = summary(), Path("out/sized.toml").read_text()
    assert flightheat("run", "out/sized.toml", "--out", "out", "--no-plots").status == 0
    assert sized["verdict"] == summary()["verdict"] == "good"
    assert ("# A guess." in text, "Not known" in text, "abs" in text) == (True, False, False)


def test_a_sharp_wedge_cut_short_of_its_stations_still_runs():
    wedge = 'shape = "wedge"\nhalf_angle = "30 deg"\ndepth = "50 mm"\nstations = { a = "50 mm" }'
    base = SKIN.replace('shape = "prescribed"', wedge).replace("thin-skin", "lumped")
    base = base.replace(', thickness = "1 mm"', "")
    assert size(base, 'vary = "depth"\nbetween = ["1 mm", "50 mm"]').status == 0
    assert flightheat("run", "out/sized.toml", "--out", "out", "--no-plots").status == 0
    assert 409.5 < summary()["stations"]["p.end"]["peak_surface_K"] <= 410
    assert Path("out/sized.toml").exists()


def test_the_size_that_is_printed_is_the_one_that_is_written():
    status, said, _ = size(SKIN, THICKNESS)  # 1 mm rises by 100 K, and 110 K is allowed.
    assert status == 0
    assert 'thickness = "0.9091 mm"' in Path("out/sized.toml").read_text()
    assert "0.9091 mm" in said.splitlines()[0]
    assert "Mass is per area" in said
    # The real surface is q L/(3 k) = 0.6 K hotter than the thin skin.
    assert summary()["warnings"] == [
        "p: at worst, at its hottest place, steel is 0.6 K OVER its limit."
    ]


def test_when_nothing_works_the_closest_is_said_and_no_case_is_left():
    assert size(SKIN, THICKNESS).status == 0
    status, said, _ = size(SKIN, THICKNESS + 'limit = "302 K"')
    assert status == 1
    assert "The closest is steel with a thickness of 20 mm: the surface peaks at 305 K" in said
    assert "K OVER its limit of" in said
    assert not Path("out/sized.toml").exists()
    (design,) = summary()["size"]
    assert (design["feasible"], design["value"], design["closest_value"]) == (False, None, 0.02)


def test_more_is_not_always_safer():
    # A thicker wall is further from the cold that holds its back face down.
    base = SKIN.replace("thin-skin", "layers") + 'back = { kind = "fixed", temperature = "300 K" }'
    assert size(base, THICKNESS + 'limit = "305 K"').status == 0
    assert summary()["size"][0]["value"] == pytest.approx(2e-4)
    assert warned("More thickness is not always safer")
    assert warned("low end of the range")
    (works,) = summary()["size"][0]["works_between"]
    assert works == pytest.approx([2e-4, 2.5e-3], rel=5e-3)  # Steady, with a rise of q L/k.


def test_a_design_in_which_a_layer_overheats_does_not_work():
    base = SKIN.replace("thin-skin", "layers").replace("40 kW", "400 kW")
    question = THICKNESS + 'at = "back"\nmaterials = ["steel", "aluminium-6061"]'
    assert size(base, question).status == 0
    assert [(design["material"], design["feasible"]) for design in summary()["size"]] == [
        ("aluminium-6061", True),
        ("steel", False),
    ]
    assert warned("steel: what governs is not the limit at the back face but that of steel")


def test_heat_that_is_still_soaking_in_is_in_the_first_line():
    base = SKIN.replace("thin-skin", "layers")
    first = size(base, THICKNESS + 'at = "back"\nlimit = "303 K"').out.splitlines()[0]
    assert "the back face is still warming when the run ends" in first
    assert summary()["verdict"] == "doubtful"


def test_an_unwatched_tip_is_sized_for_and_turbulence_is_warned_of():
    question, sizes = THICKNESS + 'limit = "620 K"', []
    for station in ("0 deg", "70 deg"):
        assert size(EDGE + COPPER + f'stations = {{ a = "{station}" }}', question).status == 0
        sizes.append(summary()["size"][0]["value"])
    assert sizes[0] == sizes[1]
    assert warned("at worst, if turbulent, the surface is")


def test_an_angle_is_said_with_the_digits_that_were_run():
    said = size(EDGE + COPPER, 'vary = "sweep"\nbetween = ["0 deg", "80 deg"]\nlimit = "450 K"').out
    written = tomllib.loads(Path("out/sized.toml").read_text())["part"][0]["sweep"]
    assert len(written) > len("45.6 deg")
    assert f"sweep of {written}" in said


def test_only_the_worst_basis_is_green_where_turbulence_would_overheat_the_part():
    Path("flight.csv").write_text(FLIGHT + "14,21000,100\n")  # So that the heating is over.
    question = THICKNESS + 'limit = "690 K"\n'
    first = size(EDGE + COPPER, question).out.splitlines()[0]
    assert first.startswith("Survives as predicted, but may fail: ")
    assert warned("if turbulent")
    (predicted,) = summary()["size"]
    assert f"but {1e3 * predicted['worst']['value']:g} mm is needed in the worst case" in first
    assert summary()["verdict"] == "doubtful"
    first = size(EDGE + COPPER, question + 'basis = "worst"').out.splitlines()[0]
    (worst,) = summary()["size"]
    assert f"{1e3 * worst['value']:g} mm" in first
    assert summary()["verdict"] == "good"
    assert worst["value"] == predicted["worst"]["value"] > predicted["value"]
    assert flightheat("run", "out/sized.toml", "--out", "out", "--no-plots").status == 0
    assert summary()["verdict"] == "good"


def test_the_readers_units_reach_the_written_case_and_errors():
    said = size(SKIN, THICKNESS, options=("--no-plots", "--units", "us")).out
    assert (
        'thickness = "0.0358 in"' in Path("out/sized.toml").read_text()
    )  # 0.90909 mm, rounded up.
    assert "0.0358 in" in said.splitlines()[0]
    said = size(SKIN, THICKNESS + 'limit = "-500 degF"', options=("--units", "us")).error
    assert "must be at least -457.87 °F, not -500 °F" in said


def test_a_sizings_limit_carries_into_a_study_of_the_design():
    spread = '[study]\nsamples = 128\nvary."p.heating_factor" = { normal = [1.0, 0.1] }\n'
    assert size(SKIN + spread, THICKNESS + 'limit = "350 K"').status == 0
    first = flightheat("study", "out/sized.toml", "--out", "s", "--no-plots").out.splitlines()[0]
    assert first.startswith(
        "Weakened or fails too often: the chance of exceeding 350 K at the surface"
    )
    assert summary("s")["sampling"]["chance_over_limit"]["value"] == pytest.approx(0.5, abs=0.02)


def test_sweeps_rank_by_mass_across_the_flow_and_warn_of_fellers_data():
    question = 'vary = "sweep"\nbetween = ["0 deg", "80 deg"]\nlimit = "340 K"\n'
    base = EDGE + 'wall = "lumped"\ndepth = "20 mm"\n' + SOLID
    said = size(base, question + 'materials = ["stainless-304", "copper", "molybdenum"]').out
    across = [design["mass"] / math.cos(design["value"]) for design in summary()["size"]]
    assert across == sorted(across)
    assert f"{across[0]:.3g}" in said
    assert summary()["verdict"] == "doubtful"
    assert "with Feller's heating" in said


def test_plots_where_part_of_the_range_cannot_be_made(every_core):
    layers = """layers = [{ material = "felt", thickness = "1 mm" },
        { material = "copper", thickness = "1 mm" }]
        [material.felt]""" + OWN.replace("60 W", "0.1 W").replace("720 K", "2000 K")
    question = THICKNESS + 'at = "bond"\nlimit = "350 K"'
    assert size(EDGE + layers, question, options=("--units", "us")).status == 0
    assert summary()["size"][0]["value"] < 0.006
    for name in ("size", "size-map"):
        assert Path(f"out/{name}.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("base", "question", "message"),
    [
        (SKIN, 'vary = "thicknes"\nbetween = ["1 mm", "2 mm"]', "Did you mean 'thickness'"),
        (SKIN, 'vary = "thickness"', "size.between: is missing"),
        (SKIN, 'vary = "thickness"\nbetween = [1, 2]', "needs a unit"),
        (SKIN, 'vary = "thickness"\nbetween = ["2 mm", "1 mm"]', "low end first"),
        (SKIN, 'vary = "thickness"\nbetween = ["0 mm", "1 mm"]', "size.between"),
        (SKIN, 'vary = "sweep"\nbetween = ["1 mm", "2 mm"]', "wrong kind of unit"),
        (SKIN, 'vary = "sweep"\nbetween = ["0 deg", "9 deg"]', "has a sweep"),
        (SKIN, 'vary = "radius"\nbetween = ["1 mm", "2 mm"]', "no radius"),
        (SKIN, 'vary = "depth"\nbetween = ["1 mm", "2 mm"]', "depth matters only"),
        (SKIN, THICKNESS + "layer = 2", "the part has 1"),
        (SKIN, THICKNESS + 'at = "bond"', "needs a layer behind"),
        (SKIN, THICKNESS + 'margin = "-5 K"', "size.margin"),
        (SKIN, THICKNESS + 'materials = ["coper"]', "Did you mean 'copper'"),
        (SKIN, THICKNESS + 'materials = "copper"', "must be a list"),
        (SKIN, THICKNESS + "percentile = 0.95", "size.percentile"),
        (SKIN, THICKNESS + "percentile = 95", "nothing to vary"),
        (SKIN.replace('service_limit = "410 K"', ""), THICKNESS, "steel has no service_limit"),
        (SKIN, THICKNESS + 'at = "joint"', "has no tip"),
        (SKIN, THICKNESS + 'at = "bay"', "needs back"),
        (SKIN, THICKNESS + 'basis = "wrost"', "Did you mean 'worst'"),
        (SKIN.replace('name = "p"', 'name = "q"'), THICKNESS, "size.part: unknown part 'p'"),
        (EDGE + 'wall = "fixed"\nwall_temperature = "300 K"', THICKNESS, "Choose another wall"),
    ],
)
def test_bad_questions(base, question, message):
    status, _, said = size(base, question)
    assert status == 2
    assert message in said
    assert "case.toml" in said
    assert not Path("out").exists()


def test_a_case_with_no_question():
    Path("case.toml").write_text(SKIN)
    status, _, said = flightheat("size", "case.toml")
    assert status == 2
    assert "nothing to size" in said


def test_a_coating_held_to_its_own_limit_is_pointed_to_ablation():
    coated = COPPER.replace("[", '[{ material = "cork", thickness = "1 mm" }, ')
    Path("case.toml").write_text(f'{EDGE}{coated}\n[size]\npart = "p"\n{THICKNESS}')
    first, closest, *_ = flightheat("size", "case.toml", "--no-plots").out.splitlines()
    assert "no thickness from 0.2 to 20 mm keeps p within its limit" in first.lower()
    assert 'set wall = "ablating" and at = "bond"' in closest
    assert "Widen" not in closest

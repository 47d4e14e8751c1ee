"""Every remedy is held to a fresh run of its own, and every mass to a formula or to a mesh."""

import json
import math
import tomllib

import numpy as np
import pytest
from commands import flightheat
from random_vehicles import random_vehicle
from shared_data import SHARED, needs

import flightheat as fh
from flightheat.analysis.fixing.mass import added_mass
from flightheat.analysis.fixing.measures import METRIC_STOCK, REMEDIES, Builder
from flightheat.analysis.fixing.search import Candidate, Workshop
from flightheat.inputs.display import Display
from flightheat.prediction.part_result import PartResult
from flightheat.reading.case_file import CaseFile
from flightheat.report.fixing.findings import fix_findings
from flightheat.simulation.simulator import Simulator
from flightheat.writing.fixed_case import fixed_case

NOSE = {"shape": "nose", "profile": "tangent-ogive", "length": 0.4, "radius": 0.04}
EDGE = {"shape": "leading-edge", "radius": 0.002, "sweep": "50 deg", "depth": 0.06, "wall": "2d"}
PLATE = {"shape": "plate", "stations": {"middle": 1.0}}
FIN = {"on": "nose", "from_end": 0.2, "root_chord": 0.15, "tip_chord": 0.05, "span": 0.1}
PANEL = """
[trajectory.steady]
duration = "3 s"
mach = {mach}
altitude = "2 km"

[material.ours]
density = "700 kg/m^3"
specific_heat = "1400 J/(kg K)"
conductivity = "0.1 W/(m K)"
emissivity = 0.9
service_limit = "390 K"

# The one that gets hot.
[[part]]
name = "panel"
shape = "plate"
stations = {{ middle = "1 m" }}
roughness = "150 um"  # As sanded.
probes = {{ inside = "0.05 in" }}
layers = [{{ material = "ours", thickness = "0.08 in" }}]
"""


def wall(*materials, thickness=0.002):
    return [{"material": material, "thickness": thickness} for material in materials]


def case_of(*parts, mach=2.0, duration=3.0, **more):
    flight = fh.Steady(duration=duration, mach=mach, altitude="2 km")
    return fh.Case(trajectory=flight, parts=parts, **more)


def panel(material, **keys):
    return fh.Part(name="panel", **PLATE, layers=wall(material), **keys)


def keep_only(monkeypatch, kind):
    for module in ("fixer", "targets"):
        monkeypatch.setattr(f"flightheat.analysis.fixing.{module}.REMEDIES", {kind: REMEDIES[kind]})


def kinds(part, peak=500.0):
    """Those that suit a part, each of which can be built."""
    case = case_of(part)
    workshop = Workshop(case, {part.name: Builder(case, METRIC_STOCK, 0, peak)})
    found = {kind: own for kind in REMEDIES if (own := workshop.choices(part.name, kind))}
    for kind, choices in found.items():
        for number, ladders in enumerate(choices):
            workshop.built(Candidate(part.name, kind, number, (0,) * len(ladders)))
    return {kind for kind in found if len(REMEDIES[kind]) == 1 or kind == "tip and cork"}


@pytest.mark.parametrize("seed", range(3))
def test_every_remedy_works_when_run_alone_and_the_lightest_is_first(seed):
    random = np.random.default_rng(seed)
    material = ["glass-epoxy", "pla", "aluminium-7075"][seed]
    marks = {"resin": "Not known."} if seed == 0 else {}
    part = fh.Part(name="panel", **PLATE, layers=wall(material, thickness=0.001), assumed=marks)
    found = fh.fix(case_of(part, mach=random.uniform(2.0, 2.2), duration=5.0), workers=1)
    remedies = found.remedies["panel"]
    assert found.before.verdict.status == "bad"
    assert len(remedies) > 1
    assert [own.mass for own in remedies] == sorted(own.mass for own in remedies)
    for remedy in remedies:
        alone = fh.simulate(remedy.case).verdict.parts["panel"]
        assert (remedy.works, alone.worst_damage) == (True, "none")
        assert alone.worst_margin == remedy.worst_margin
    assert found.chosen["panel"] is remedies[0]
    assert found.verdict.status == fh.simulate(found.case).verdict.status == "good"
    assert found.verdict.text.startswith(("Weakened as drawn.", "Fails as drawn."))


@pytest.mark.parametrize("seed", [0, 2, 4, 22])
def test_the_written_case_of_a_random_vehicle_has_the_verdict_that_is_claimed(seed, tmp_path):
    fh.save_case(random_vehicle(seed), tmp_path / "case.toml")
    source = CaseFile(tmp_path / "case.toml")
    found = fh.fix(source.case)
    assert not (found.before.verdict.status == "good" and found.chosen)
    written = fixed_case(source, found, tmp_path, Display())
    again = fh.simulate(CaseFile(source.path, text=written.decode()).case).verdict
    assert (again.status, again.text) == (found.verdict.status, found.result.verdict.text)


def test_paint_that_a_new_metal_would_leave_damaged_is_left_off():
    layers = [*wall("paint", thickness=1e-4), *wall("aluminium-6061")]
    part = fh.Part(name="panel", **PLATE, layers=layers)
    found = fh.fix(case_of(part, mach=3.0, duration=20.0, resolution=0.5))
    remedy = next(own for own in found.remedies["panel"] if own.kind == "metal and paint")
    assert len(remedy.case.parts[0].layers) == 1
    assert fh.simulate(remedy.case).verdict.parts["panel"].worst_damage == "none"


def test_a_thicker_wall_is_the_least_stock_size_that_works():
    case = case_of(panel("aluminium-6061"), mach=2.4, duration=8.0)
    remedy = next(r for r in fh.fix(case).remedies["panel"] if r.kind == "thicker")
    size = remedy.case.parts[0].layers[0].thickness
    thinner = wall("aluminium-6061", thickness=METRIC_STOCK[METRIC_STOCK.index(size) - 1])
    verdict = fh.simulate(case.with_part(case.parts[0].replace(layers=thinner))).verdict
    assert verdict.parts["panel"].worst_margin < 2.0  # The search keeps so much in hand.
    assert remedy.mass == pytest.approx(2700 * (size - 0.002))


def test_an_assumed_resin_is_sized_for_unless_the_remedy_names_it():
    case = case_of(panel("glass-epoxy", assumed={"resin": "Not known."}), mach=1.45, duration=10.0)
    found = fh.fix(case)
    by_kind = {remedy.kind: remedy for remedy in found.remedies["panel"]}
    assert found.verdict.text.startswith("At risk as drawn. With 1 change (no added mass)")
    assert "oven-cured" in by_kind["resin"].text
    assert found.case.parts[0].assumed == {}
    assert by_kind["cork"].grades.worst.governing.limit == 330.0


def test_surface_damage_is_offered_only_where_nothing_prevents_it(monkeypatch):
    keep_only(monkeypatch, "resin")
    found = fh.fix(case_of(panel("pla"), mach=2.5, duration=1.0), workers=1)
    (remedy,) = found.remedies["panel"]
    assert (remedy.works, remedy.worst_damage) == (True, "surface")
    assert "No remedy prevents all damage" in found._repr_html_()
    assert found.to_dataframe()["worst_damage"].tolist() == ["surface"]


def test_nothing_is_suggested_that_the_part_cannot_do():
    assert kinds(panel("aluminium-6061")) == {"thicker", "cork", "metal"}
    assert kinds(panel("stainless-304"), peak=2000.0) == {"thicker", "metal"}
    assert kinds(panel("glass-epoxy-high-temperature", roughness="2 um")) == kinds(panel("brass"))
    assert kinds(panel("cardboard", roughness="60 um")) >= {"resin", "finish"}
    assert kinds(panel("pica", wall="ablating")) == {"thicker"}
    assert "paint" in kinds(fh.Part(name="a", **PLATE, layers=wall("paint", "brass")))
    nose = fh.Part(name="a", **NOSE, nose_radius=0.001, layers=wall("glass-epoxy"))
    assert kinds(nose) == {"resin", "metal", "tip", "thicker", "blunter", "tip and cork"}
    fin = fh.Part(name="a", **EDGE, layers=[{"material": "plywood"}])
    assert kinds(fin) == {"resin", "metal", "tip", "thicker", "cork", "tip and cork"}
    assert "cork" in kinds(panel("plywood", back="heated"))


@pytest.mark.parametrize(
    "keys",
    [
        {**NOSE, "nose_radius": 0.002, "wall": "2d", "layers": wall("abs", "glass-epoxy")},
        {**NOSE, "tip": {"material": "brass", "length": 0.05}, "layers": wall("abs")},
        {**EDGE, "tip": {"material": "brass", "length": 0.01}, "layers": [{"material": "abs"}]},
        {"shape": "sphere", "radius": 0.02, "wall": "2d", "layers": wall("brass", thickness=0.008)},
    ],
)
def test_added_mass_agrees_with_the_meshes_of_a_run(keys):
    after = fh.Part(name="a", **keys)
    before = after.replace(tip=None, wall="2d", layers=wall("balsa", thickness=0.001))
    cases = (case_of(part, duration=0.01, resolution=0.5) for part in (before, after))
    first, last = (fh.simulate(case).parts["a"].mass for case in cases)
    # A mesh this coarse cuts the corners of a curve.
    assert added_mass(before, after).value == pytest.approx(last - first, rel=0.02)


def test_added_mass_is_that_of_a_real_tube_and_of_one_real_fin():
    nose = fh.Part(name="nose", **NOSE, layers=wall("abs"))
    tube = fh.Part(name="tube", behind="nose", shape="cylinder", length=1.0, layers=wall("abs"))
    tube = case_of(nose, tube).part("tube")
    mass = added_mass(tube, tube.replace(layers=wall("abs", thickness=0.003)))
    # A part's ends stand a thousandth of its length clear of its joints.
    assert mass == (pytest.approx(1050 * math.pi * (0.038**2 - 0.037**2), rel=3e-3), "kg", False)
    fin = fh.Part(name="fin", **EDGE, planform=FIN, layers=[{"material": "abs"}])
    section = 0.004 * 0.058 + math.pi * 0.002**2 / 2
    volume = section * 0.1 / math.cos(math.radians(50))
    mass = added_mass(fin, fin.replace(layers=[{"material": "aluminium-6061"}]))
    assert mass == (pytest.approx((2700 - 1050) * volume, rel=1e-3), "kg", True)


def test_the_command_writes_the_users_case_which_runs_to_the_same_verdict(tmp_path):
    (path := tmp_path / "panel.toml").write_text(PANEL.format(mach=2), "utf-8")
    out = tmp_path / "out"
    done = flightheat("fix", path, "--out", out, "--no-plots", "--units", "us")
    first, summary = done.out.splitlines()[0], json.loads((out / "summary.json").read_bytes())
    assert (done.status, summary["verdict"], summary["as_drawn"]["verdict"]) == (0, "good", "bad")
    assert first.startswith("Weakened as drawn. With 1 change (+0.")
    assert [own["kind"] for own in summary["remedies"] if own["chosen"]] == ["cork"]
    text = (out / "fixed.toml").read_text("utf-8")
    assert "\n# The one that gets hot.\n[[part]]\n" in text
    assert 'roughness = "150 um"  # As sanded.' in text
    (part,) = tomllib.loads(text)["part"]
    assert part["layers"] == [
        {"material": "cork", "thickness": "0.015625 in"},
        {"material": "ours", "thickness": "0.08 in"},
    ]
    assert part["probes"] == {"inside": "0.065625 in"}
    again = fh.simulate(fh.load_case(out / "fixed.toml")).verdict.parts["panel"]
    assert again.margin == pytest.approx(summary["parts"]["panel"]["margin_K"])


def test_each_kind_of_change_is_written_as_it_was_checked(tmp_path):
    text = PANEL.format(mach=2).partition("[[part]]")[0] + (
        '[[part]]\nname = "a"\nshape = "leading-edge"\nradius = "1 mm"\nhalf_angle = "9 deg"\n'
        'thickness = "5 mm"\ndepth = "60 mm"\nroughness = "0.1 mm"\nback = "heated"\n'
        'likely_material = "abs"\nassumed.wall = "A guess."\nassumed.radius = "A guess."\n'
        'layers = [{ material = "paint", thickness = "0.1 mm" }, '
        '{ material = "ours", thickness = "4.8 mm", density_factor = 0.5 }, '
        '{ material = "paint", thickness = "0.1 mm" }]\n'
    )
    source = CaseFile(tmp_path / "a.toml", text=text)
    workshop = Workshop(source.case, {"a": Builder(source.case, METRIC_STOCK, 0, 500.0)})
    for kind in REMEDIES:
        steps = tuple(len(ladder) - 1 for ladder in workshop.choices("a", kind)[0])
        case = workshop.built(Candidate("a", kind, 0, steps)).case
        found = type("Found", (), {"case": case, "chosen": {}})
        written = fixed_case(source, found, tmp_path, Display()).decode()
        read = CaseFile(source.path, text=written).case
        for key, value in case.parts[0]:
            assert _plain(getattr(read.parts[0], key)) == _plain(value), (kind, key)


def _plain(value):
    if isinstance(value, fh.Material):
        return value.name
    if isinstance(value, tuple) or hasattr(value, "model_fields_set"):
        return [_plain(item) for item in value]
    return round(value, 12) if isinstance(value, float) else value


def test_where_nothing_works_the_nearest_is_given_and_no_case_is_written(tmp_path):
    (path := tmp_path / "panel.toml").write_text(PANEL.format(mach=9), "utf-8")
    done = flightheat("fix", path, "--out", tmp_path / "out", "--no-plots")
    assert done.status == 1
    assert done.out.startswith("Weakened as drawn, and no remedy mends panel.")
    assert "The nearest is " in done.out
    assert "cork" not in done.out
    assert not (tmp_path / "out" / "fixed.toml").exists()


def test_a_case_with_no_damage_gets_a_short_answer(tmp_path):
    (path := tmp_path / "panel.toml").write_text(PANEL.format(mach=0.8), "utf-8")
    done = flightheat("fix", path, "--out", tmp_path / "out", "--no-plots")
    assert (done.status, done.out[:9]) == (0, "Survives:")
    assert done.out.splitlines()[1].startswith("There is nothing to mend")
    assert len(done.out.splitlines()) <= 6


def test_a_hot_spot_gets_its_own_wall_and_an_estimate_stops_no_remedy():
    spot = {"kind": "factor", "at": 0.5}
    spots = [
        {**spot, "name": "lug", "factor": 5.0},
        {**spot, "name": "guess", "factor": 5.0, "estimated": True},
    ]
    part = panel("glass-epoxy", hot_spots=spots, assumed={"resin": "Not known."})
    found = fh.fix(case_of(part, mach=1.9, duration=1.0), workers=1)
    assert list(found.chosen) == ["panel", "panel.lug", "panel.guess"]
    assert (found.chosen["panel"].kind, found.chosen["panel"].zones_left) == (
        "resin",
        ("lug", "guess"),
    )
    assert "lug still needs a remedy" in found._repr_html_()
    for remedy in found.remedies["panel"]:
        alone = fh.simulate(remedy.case).verdict.parts["panel"]
        is_mended = alone.damage == "none" and alone.worst_damage in ("none", "surface")
        assert is_mended == ("lug" not in remedy.zones_left)
    assert fh.simulate(found.chosen["panel"].case).verdict.parts["panel"].damage != "none"
    for remedy in found.remedies["panel.lug"]:
        assert remedy.mass_unit == "kg/m^2"
        assert fh.simulate(remedy.case)["panel.lug"].margin == pytest.approx(remedy.margin)
    assert fh.simulate(found.case).verdict.parts["panel"].worst_damage == "none"


def test_a_patch_over_an_assumed_resin_names_it():
    spots = [{"name": "lug", "kind": "factor", "at": 0.5, "factor": 30.0}]
    part = panel("glass-epoxy", hot_spots=spots, assumed={"resin": "Not known."})
    found = fh.fix(case_of(part, mach=1.3, duration=5.0), workers=1)
    assert list(found.remedies) == ["panel.lug"]
    for remedy in found.remedies["panel.lug"]:
        assert remedy.text.startswith(("making sure that it is oven-cured", "a change to"))


def test_a_part_that_a_change_ahead_would_damage_is_mended_too(monkeypatch):
    keep_only(monkeypatch, "cork")
    keys = {"judged_from": 0.35, "stations": {"a": 0.38}, "boundary_layer": "turbulent"}
    nose = fh.Part(name="nose", **NOSE, **keys, layers=wall("aluminium-7075", thickness=0.001))
    keys = {"behind": "nose", "shape": "cylinder", "length": 0.02, "wall": "layers"}
    band = fh.Part(name="band", **keys, layers=wall("aluminium-7075", thickness=0.0024))
    found = fh.fix(case_of(nose, band, mach=2.2, duration=3.0, resolution=0.5), workers=1)
    assert list(found.remedies) == ["nose"]
    assert list(found.chosen) == ["nose", "band"]
    assert fh.simulate(found.case).verdict.status == found.verdict.status == "good"


def test_a_region_of_a_mesh_is_mended_alone_and_weighed_by_its_area(monkeypatch):
    keep_only(monkeypatch, "resin")
    glider = fh.load_case("glider").parts[0]
    region = {"name": "nose", "x": [0.0, 0.3], "layers": wall("pla")}
    part = glider.replace(layers=wall("brass"), regions=[region], stations={})
    found = fh.fix(case_of(part, mach=1.6, duration=1.0, resolution=0.5), workers=1)
    assert list(found.remedies) == ["glider.nose"]
    remedy = found.chosen["glider.nose"]
    before, after = (result.parts["glider"].mass for result in (found.before, found.result))
    assert (remedy.mass, remedy.mass_unit) == (pytest.approx(after - before), "kg")
    assert found.result.verdict.parts["glider"].worst_damage == "none"


def test_progress_can_cancel():
    def stop(words):
        if words.startswith("sizing"):
            raise TimeoutError

    with pytest.raises(TimeoutError):
        fh.fix(case_of(panel("pla")), progress=stop)


@needs("exports")
def test_the_mach_2_design_comes_out_of_the_red_and_each_remedy_works_alone():
    # At half the resolution, to keep it short.
    case = fh.load_case(SHARED / "exports" / "ork_mach2_pad370_v23.ork").replace(resolution=0.5)
    found = fh.fix(case)
    assert (found.before.verdict.status, found.verdict.status) == ("bad", "good")
    assert found.verdict.text.startswith("Weakened as drawn.")
    assert len(found.verdict.text) <= 160
    assert list(found.remedies) == [part.name for part in case.parts]
    lines = fix_findings(found, Display()).remarks
    assert [line.partition(":")[0] for line in lines if "cured cold" in line] == [
        case.parts[3].name
    ]
    simulator = Simulator()  # It shares the flow between runs, but no wall.
    for name, remedies in found.remedies.items():
        for remedy in remedies:
            alone = PartResult(
                simulator, simulator.run(remedy.case, remedy.case.part(name))
            ).verdict
            assert (remedy.works, alone.damage) == (True, "none")
            # Only an estimated hot spot may be left with any damage at worst.
            assert alone.worst_damage == "none" or alone.worst.zone == "fin root"

"""Sizing, studies, comparisons and result files, for a mesh with a region."""

import meshio
import numpy as np
import pytest
from cases import assert_within
from commands import flightheat, read_summary, read_table
from mesh_files import stl_text
from mesh_parts import blunt_cone

import flightheat as fh
from flightheat.reading.case_file import CaseFile

CASE = """
resolution = 0.5
trajectory.steady = { mach = 5, altitude = "25 km", duration = "10 s" }
[material.mine]
density = "8000 kg/m^3"
specific_heat = "500 J/(kg K)"
conductivity = "20 W/(m K)"
emissivity = 0.2
service_limit = "600 K"
[[part]]
name = "p"
shape = "mesh"
file = "body.stl"
unit = "mm"
angle_of_attack = "5 deg"
initial_temperature = "300 K"
stations = { tip = [0, 0, 0], side = ["300 mm", "95 mm", "0 mm"] }
layers = [{ material = "aluminium-6061", thickness = "8 mm" }]
[[part.region]]
name = "cap"
group = "front"
layers = [{ material = "mine", thickness = "1 mm" }]
[size]
part = "p.cap"
vary = "thickness"
between = ["1 mm", "10 mm"]
"""


@pytest.fixture
def path(tmp_path):
    corners = 1e3 * blunt_cone(rings=8, sectors=24)
    is_front = corners[..., 0].max(axis=1) < 80.0
    (tmp_path / "body.stl").write_text(stl_text(front=corners[is_front], rest=corners[~is_front]))
    (tmp_path / "case.toml").write_text(CASE)
    return tmp_path / "case.toml"


def test_a_sized_region_just_keeps_its_limit_when_it_is_run(path):
    out = path.parent / "out"
    assert (
        "works for p.cap"
        in flightheat("size", path, "--out", out, "--no-plots", "--workers", 1).out
    )
    summary = read_summary(out)["parts"]["p"]
    assert 0.0 <= summary["zones"]["p.cap"][0]["margin_K"] < 1.0
    again = fh.simulate(fh.load_case(out / "sized.toml"))
    assert again.verdict.parts["p"].point == pytest.approx(summary["point_m"])
    assert again.case.parts[0].layers[0].thickness == 0.008


def test_a_study_judges_each_region_where_it_is_weakest(path):
    case = fh.load_case(path).replace(size=None)
    part = case.parts[0].replace(stations={"side": [0.3, 0.095, 0.0]})
    vary = {"p.cap.thickness": {"grid": ["1 mm", "6 mm"]}}
    found = fh.study(case.with_part(part).replace(study={"vary": vary}), workers=1)
    # The thin cap is weakened, though no station is on it.
    assert found.chance.value == 0.5
    assert "1 of 2 flights exceed a limit" in " ".join(found.verdict.lines)  # Not aluminium's.


def test_a_fit_finds_the_heating_that_made_a_record(path):
    case = fh.load_case(path)
    made = fh.simulate(case.with_part(case.parts[0].replace(heating_factor=1.2)))["p.tip"]
    record = fh.Record(station="p.tip", data=fh.Curve(made.time, made.surface_temperature))
    case = case.replace(records=[record])
    assert fh.fit(case, "heating_factor").result.case.parts[0].heating_factor == pytest.approx(
        1.2, abs=0.01
    )
    with pytest.raises(fh.InputError, match="cannot be reduced: it is on a mesh"):
        fh.reduce(case)


def test_run_draws_the_body_and_writes_its_faces(path):
    out = path.parent / "out"
    assert "at cap, at x = " in flightheat("run", path, "--out", out).out
    assert {"p-temperature.png", "p-margin.png", "p-weakest.png"} <= {f.name for f in out.iterdir()}
    faces, summary = read_table(out / "p-faces.csv"), read_summary(out)
    assert_within(faces["least_margin_K"].min(), summary["parts"]["p"]["margin_K"], 1e-5)
    last = meshio.read(max(out.glob("p-surface-*.vtu")))
    assert_within(last.cell_data["surface_K"][0], faces["peak_surface_K"], 1e-5)  # It only warms.
    assert np.linalg.norm(summary["stations"]["p.tip"]["point_m"]) < 1e-9


def test_a_saved_case_needs_no_mesh_file_and_a_confined_one_reads_only_its_own(path):
    case, saved = fh.load_case(path), path.parent / "saved" / "case.toml"
    fh.save_case(case, saved)
    again = CaseFile(saved, confined=True).case
    assert again.parts[0].surface == case.parts[0].surface
    assert fh.simulate(again)["p.tip"].heat_load == fh.simulate(case)["p.tip"].heat_load
    with pytest.raises(fh.InputError, match="not among the files"):
        CaseFile(saved, text=CASE.replace("body.stl", "../body.stl"), confined=True)

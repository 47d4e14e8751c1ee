"""Files of the first released format still open, whole, and results keep what they held.

Temperatures are not pinned, since correcting a wrong result is no break.
"""

import json
import shutil

import numpy as np
import pytest
from commands import flightheat, read_table
from interface import COMMANDS, FOLDER, interface, key_paths, results_of

import flightheat as fh

STORED = FOLDER / "stored"
RELEASES = [json.loads(path.read_bytes()) for path in sorted(FOLDER.glob("*-release.json"))]


@pytest.mark.parametrize(
    ("name", "stations"),
    [("table", 1), ("launch", 7), ("entry", 4), ("steady", 3), ("vehicle", 9), ("shield", 4)],
)
def test_a_case_runs(name, stations):
    result = fh.simulate(fh.load_case(FOLDER / f"{name}.toml"))
    assert len(result.stations) == stations
    assert all(station.peak_surface_temperature >= 300.0 for station in result.stations.values())


def test_values_keep_their_meaning():
    case = fh.load_case(FOLDER / "table.toml")
    alloy, table = case.parts[0].layers[1].material, case.trajectory.table
    assert alloy.density == pytest.approx(0.29 * 0.45359237 / 0.0254**3)
    assert (alloy.conductivity(623.15), alloy.specific_heat(600.0)) == pytest.approx((19.5, 525.0))
    assert (alloy.service_limit, case.size.margin) == pytest.approx((873.15, 5.0))
    assert table.altitude == pytest.approx([304.8, 914.4, 3_352.8])
    assert case.records[0].time_offset == -1.0
    coupon = fh.simulate(fh.load_case(FOLDER / "steady.toml"))["coupon.surface"]
    assert coupon.heat_load == pytest.approx(0.5 * 6.0 * 1e5)


def test_hot_spots_margins_and_curves_keep_their_meaning():
    case = fh.load_case(FOLDER / "spots.toml")
    panel, cone = case.part("panel"), case.part("cone")
    alloy, (flap, _, lug, root, patch) = panel.layers[0].material, panel.hot_spots
    assert (case.heating_margin, case.trajectory.speed_margin) == (1.2, 1.05)
    assert (panel.strength_needed, panel.judged_from) == pytest.approx((0.8, 0.2))
    assert (panel.likely_material.name, case.size.allow) == ("aluminium-7075", "surface")
    assert (alloy.strength(500.0), alloy.stiffness(443.15)) == pytest.approx((0.55, 0.85))
    assert panel.back.temperature(3.0) == pytest.approx(323.15)
    assert np.degrees([flap.angle, cone.ray, cone.sideslip]) == pytest.approx([10.0, 60.0, 1.0])
    assert (lug.height, lug.width, patch.factor) == pytest.approx((0.006, 0.00635, 2.0))
    assert (lug.estimated, root.fin, patch.wall) == (True, "fin", "thin-skin")


def test_a_back_may_follow_a_file():
    station = fh.simulate(fh.load_case(FOLDER / "motor-case.toml"))["tube.aft"]
    assert station.back_temperature[-1] == pytest.approx(353.15, abs=0.01)


def test_meshes_keep_their_meaning():
    dart, debris = (fh.load_case(FOLDER / f"{name}.toml").parts[0] for name in ("mesh", "tumbling"))
    assert dart.surface.extent == pytest.approx([0.2, 0.08, 0.04])
    assert debris.surface.extent == pytest.approx([0.4, 0.16, 0.08])
    assert debris.tumbling
    assert dart.wall_under("belly").layers[0].material.name == "copper"
    assert dart.wall_under("top").layers[0].material.name == "stainless-304"
    assert dart.surface.areas[dart.face_regions == 2].sum() == pytest.approx(0.08 * 0.04)


@pytest.mark.parametrize("name", COMMANDS)
def test_results_keep_their_files_keys_and_columns(name, tmp_path):
    promised = [release["results"].get(name, {}) for release in RELEASES]
    if (path := STORED / f"{name}.json").exists():
        stored = json.loads(path.read_bytes())
        promised.append({"summary.json": key_paths(stored["summary"]), **stored["columns"]})
    assert any(promised)
    present = results_of(name, tmp_path)
    for files in promised:
        for file, keys in files.items():
            assert set(keys) <= set(present[file]), file


def test_stored_results_can_be_read_and_run_over(tmp_path):
    folder = shutil.copytree(STORED / "folder", tmp_path / "folder")
    text = (FOLDER / "entry.toml").read_text(encoding="utf-8").partition("[[part]]")[2]
    record = '[[record]]\nstation = "shield.end"\nfile = "folder/nose.x300.csv"\n'
    flight = '[trajectory]\nfile = "folder/trajectory.csv"\n'
    (tmp_path / "case.toml").write_text(f"{flight}{record}[[part]]{text}")
    case = fh.load_case(tmp_path / "case.toml")
    assert case.records[0].data.y == pytest.approx(
        read_table(folder / "nose.x300.csv")["surface_K"]
    )
    assert case.trajectory.table.velocity.max() == pytest.approx(2_400 * 0.3048)
    assert flightheat("run", FOLDER / "steady.toml", "--out", folder, "--no-plots").status == 0
    assert not (folder / "nose.x300.csv").exists()


def test_programs_keep_their_names_arguments_and_flags():
    first, present = json.loads((FOLDER / "interface.json").read_bytes()), interface()
    for released in (first, *(release["interface"] for release in RELEASES)):
        for name, then in released.items():
            assert set(then["names"]) <= set(present[name]["names"]), name
            placed = then.get("in order", [])
            assert present[name].get("in order", [])[: len(placed)] == placed, name

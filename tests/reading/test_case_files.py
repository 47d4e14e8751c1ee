"""Case files as people write them: slips get one clear message, and editors change nothing."""

import random
import re
import shutil

import pytest
from commands import flightheat, read_summary
from interface import FOLDER

import flightheat as fh
from flightheat.inputs import limits
from flightheat.reading.case_file import CaseFile
from flightheat.storage.bundled import bundled_files

CASE = """\
title = "Höhe, 20 °C"
[trajectory]
file = "flight.csv"
[[part]]
name = "nose"
shape = "cone"
half_angle = "7 deg"
stations = { x300 = "300 mm" }
layers = [{ material = "copper", thickness = "2 mm" }]
initial_temperature = "20 °C"
"""
FLIGHT = "time (s),altitude (m),velocity (m/s)\n0,0,0\n2,800,800\n4,2300,700\n"
LAYER = '{ material = "copper", thickness = "2 mm" }'


@pytest.fixture
def case(tmp_path):
    (tmp_path / "flight.csv").write_text(FLIGHT)
    (tmp_path / "backwards.csv").write_text(FLIGHT + "3,2400,600\n5,2900,500\n")
    return tmp_path / "case.toml"


def many(template, count):
    return ", ".join(template.replace("#", str(index)) for index in range(count + 1))


SLIPS = [
    ("half_angle", "half_angel", "part[nose]: unknown key 'half_angel'. Did you mean 'half_angle'"),
    ("copper", "coper", "layers[1].material: unknown material 'coper'. Did you mean 'copper'"),
    ('"cone"', '"cnoe"', "shape: unknown value 'cnoe'. Did you mean 'cone'"),
    ("[trajectory]", "[trajectroy]", "Did you mean 'trajectory'"),
    ('"2 mm"', "2", 'thickness: 2 needs a unit. Write it as "2 mm"'),
    ('"2 mm"', "2 mm", "Put a quantity in quotes"),
    ('"2 mm"', '"2 kg"', "thickness: 'kg' is the wrong kind of unit"),
    ('"2 mm"', '"-2 mm"', "thickness: must be positive"),
    ('"2 mm"', "“2 mm”", "curly quotes"),
    ("shape = ", "shape =\xa0", "no-break space"),
    ("copper", "Fiberglass", "Did you mean 'glass-epoxy'? Or define your own"),
    ("half_angle", "diameter", "Did you mean 'radius'? It is half the diameter"),
    ('"2 mm"', '"1 1/8 in"', "is a fraction"),
    ('"20 °C"', "95", '"95 degC" or "95 degF"'),
    ('"7 deg"', '"7 rad"', "half_angle: must be at most 85 deg"),
    ('"20 °C"', '"-20 K"', "initial_temperature: must be"),
    ("flight.csv", "fligt.csv", "fligt.csv"),
    ("flight.csv", "backwards.csv", "line 5"),
    ("flight.csv", r"C:\Users\me\flight.csv", "forward slashes"),
    ("flight.csv", r"data\flight.csv", "forward slashes"),
    ("[[part]]", "[part]", "double brackets"),
    ('"nose"', '"../nose"', "cannot be a name"),
    ("x300 =", '"/tmp/x" =', "cannot be a name"),
    ('"nose"', '"CON"', "Windows reserves"),
    ('x300 = "300 mm"', 'a = "1 m", A = "2 m"', "more than one station"),
    ('"300 mm"', '"0 mm"', "infinite at a sharp tip"),
    ("title =", "format = 2\ntitle =", "Upgrade flightheat"),
    ('x300 = "300 mm"', many('s# = "1 m"', limits.STATIONS_PER_PART), "the limit is 200"),
    (LAYER, many(LAYER, limits.LAYERS), "the limit is 20"),
    ("[[part]]", "[[part]]\n" * (limits.PARTS + 1), "the limit is 100"),
    ("[[part]]", f"[study]\nsamples = {limits.SAMPLES + 1}\n[[part]]", "samples"),
    ("title =", "#" * limits.CASE_FILE_BYTES + "\ntitle =", "limit"),
]


@pytest.mark.parametrize(("old", "new", "message"), SLIPS, ids=[slip[2] for slip in SLIPS])
def test_a_slip_gets_one_message_that_names_the_file_and_the_fix(old, new, message, case):
    case.write_text(CASE.replace(old, new), encoding="utf-8")
    status, out, error = flightheat("run", case, "--out", case.parent / "out")
    assert (status, out) == (2, "")
    assert error.startswith(f"Error: {case}")
    assert message in error
    assert not (case.parent / "out").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_case_from_a_windows_editor(encoding, case):
    (case.parent / "data").mkdir()
    (case.parent / "data" / "flight.csv").write_text(FLIGHT)
    text = CASE.replace('"flight.csv"', r"'data\flight.csv'").replace("\n", "\r\n")
    case.write_bytes(text.encode(encoding))
    loaded = fh.load_case(case)
    assert loaded.title == "Höhe, 20 °C"
    assert loaded.parts[0].initial_temperature == pytest.approx(293.15)
    assert loaded.trajectory.table.velocity.max() == 800.0


def test_a_repeated_time_in_a_flux_file_is_a_step(case):
    (case.parent / "q.csv").write_text("time (s),q (kW/m^2)\n0,100\n1,100\n1,20\n4,20\n")
    case.write_text(CASE + 'heat_flux = "q.csv"\n', encoding="utf-8")
    assert flightheat("run", case, "--out", case.parent / "out", "--no-plots").status == 0
    load = read_summary(case.parent / "out")["stations"]["nose.x300"]["heat_load_J_m2"]
    assert load == pytest.approx(160e3, rel=1e-5)  # The step takes a millionth of a row.


def test_a_prescribed_temperature_is_not_screened_as_a_thermocouple_is(case):
    kelvin = [273.15, 2_000.0, 5_000.0, 9_000.0, 7_000.0, 3_000.0]
    rows = "".join(f"{time},{value}\n" for time, value in enumerate(kelvin))
    (case.parent / "t.csv").write_text(f"time (s),recovery (K)\n{rows}")
    keys = 'film_coefficient = "100 W/(m^2 K)"\nrecovery_temperature = "t.csv"\n'
    case.write_text(CASE + keys, encoding="utf-8")
    loaded = fh.load_case(case)
    assert (loaded.parts[0].recovery_temperature.y.tolist(), loaded.warnings) == (kelvin, ())


def test_any_curve_in_time_may_be_a_file(case):
    (case.parent / "jet.csv").write_text(
        "time (s),g (kg/(m^2 s)),h (MJ/kg),p (kPa),case (degC)\n0,0.1,5,10,20\n4,0.2,8,30,180\n"
    )
    columns = {"mass_transfer_coefficient": "g", "recovery_enthalpy": "h", "surface_pressure": "p"}
    keys = "".join(f'{k} = {{ file = "jet.csv", column = "{c}" }}\n' for k, c in columns.items())
    keys += 'back = { kind = "fixed", temperature = "jet.csv" }\n'
    case.write_text(CASE + keys, encoding="utf-8")
    (part,) = fh.load_case(case).parts
    assert [getattr(part, key)(2.0) for key in columns] == pytest.approx([0.15, 6.5e6, 20e3])
    assert part.back.temperature(2.0) == pytest.approx(373.15)


@pytest.mark.parametrize("key", ["hot_spot", "hot_spots"])
def test_a_hot_spot_may_be_of_the_case_s_own_material(key, case):
    spot = 'name = "s", kind = "factor", factor = 2, at = "0.1 m"'
    text = f"{CASE}{key} = [{{ {spot}, layers = [{LAYER.replace('copper', 'own')}] }}]\n"
    text += '[material.own]\ndensity = "2 g/cm^3"\nemissivity = 0.8\n'
    text += 'specific_heat = "1 kJ/(kg K)"\nconductivity = "1 W/(m K)"\n'
    case.write_text(text, encoding="utf-8")
    (spot,) = fh.load_case(case).parts[0].hot_spots
    assert spot.layers[0].material.density == pytest.approx(2_000.0)


@pytest.mark.parametrize("flux", ["3 Btu/ft2.sec", "3 flights.csv"])
def test_a_unit_with_a_dot_is_told_from_a_file(flux, case):
    (case.parent / "3 flights.csv").write_text("time (s),q (W/m^2)\n0,34070\n9,34070\n")
    case.write_text(CASE + f'heat_flux = "{flux}"\n', encoding="utf-8")
    assert fh.load_case(case).parts[0].heat_flux(1.0) == pytest.approx(34_070.0, rel=1e-4)


ODD_VALUES = [
    *("0", "-1", "1e308", "nan", "inf", "true", '""', '"x"', "[]", "[[]]", "[1, 2]", "{}"),
    *("{ a = 1 }", "1979-05-27", '"0 mm"', '"1e-300 m"', '"1e30 K"', '"90 deg"', '"0 s"', '"."'),
    *("9" * 30, '["1 mm", "x"]', '"2d"', '"sphere"', '"a.toml"', '"\\u0000"', "[{}]"),
]
VALUE = re.compile(r'(?<== )("[^"\n]*"|\[[^\[\]\n]*\]|\{[^{}\n]*\}|[\d.]+)')


def damaged(text, dice):
    start, end = dice.choice([match.span() for match in VALUE.finditer(text)])
    lines, place = text.split("\n"), dice.randrange(len(text))
    del lines[dice.randrange(len(lines))]
    swapped = text[:start] + dice.choice(ODD_VALUES) + text[end:]
    typo = text[:place] + dice.choice('"[]{}=,.\\-0e ') + text[place + 1 :]
    return dice.choice([swapped, swapped, swapped, typo, "\n".join(lines), text[:place]])


@pytest.mark.parametrize("name", [*bundled_files("examples", ".toml"), "spots.toml", "mesh.toml"])
def test_a_damaged_case_loads_or_is_refused_plainly(name, tmp_path):
    path, dice, refusals = tmp_path / "case.toml", random.Random(name), []
    if name.endswith(".toml"):
        path = shutil.copytree(FOLDER, tmp_path / "released") / name
    else:
        assert flightheat("new", path, "--example", name).status == 0
    whole = CaseFile(path)
    for _ in range(60):
        try:
            CaseFile(path, text=damaged(whole.text, dice), earlier=whole)
        except fh.InputError as error:
            refusals.append(str(error))
    assert len(refusals) > 20
    assert all(refusal.startswith(str(path)) for refusal in refusals)


def test_records_whose_long_paths_differ_only_in_the_middle_keep_their_own_data(tmp_path):
    text = '[trajectory]\nfile = "sounding-rocket"\n[[part]]\nname = "p"\nshape = "sphere"\n'
    text += 'radius = "1 m"\nlayers = [{ material = "copper", thickness = "1 mm" }]\n'
    for kelvin in (300, 400):
        name = f"{'a' * 45}{kelvin}{'b' * 45}.csv"
        (tmp_path / name).write_text(f"time (s),T (K)\n0,{kelvin}\n1,{kelvin + 1}\n")
        text += f'[[record]]\nstation = "p.stagnation"\nfile = "{name}"\n'
    (tmp_path / "case.toml").write_text(text)
    records = fh.load_case(tmp_path / "case.toml").records
    assert [record.data.y[0] for record in records] == [300.0, 400.0]


def test_a_format_in_quotes_is_read(case):
    case.write_text('format = "1"\n' + CASE, encoding="utf-8")
    assert fh.load_case(case).format == 1

import pytest
from numpy.testing import assert_allclose

from flightheat.air.atmosphere import Atmosphere
from flightheat.inputs.errors import InputError
from flightheat.reading.case_file import CaseFile

PART = """
[[part]]
name = "tip"
shape = "sphere"
radius = "20 mm"
layers = [{ material = "copper", thickness = "2 mm" }]
"""
FILES = {
    "k.eng": "K500 54 410 P 0.9 1.5 Maker\n0.1 600\n2.0 500\n3.0 0\n",
    "thrust.csv": '"motor:","K500"\n\n"Time (ms)","Thrust (kN)"\n100,0.6\n2000,0.5\n3000,0\n',
    "drag.csv": "Mach,CD\n0,0.4\n1,0.6\n3,0.4\n",
    "both.csv": "Mach,CD,CD Power-Off,CD Power-On\n0,0.5,0.4,0.3\n3,0.5,0.45,0.35\n",
    "one-row.csv": "Mach,CD\n0,0.4\n",
    "twice.csv": "Mach,CD\n" + "0,0.4\n1,0.6\n2,0.5\n3,0.4\n" * 2,
}
BODY = 'mass = "5 kg"\ndiameter = "60 mm"\n'
DRAG = "drag_coefficient = [[0, 0.4], [1, 0.6], [3, 0.4]]\n"
PROPELLANT = 'propellant_mass = "0.9 kg"\n'
CURVE = 'thrust = { units = ["s", "N"], points = [[0.1, 600], [2, 500], [3, 0]] }\n'


@pytest.fixture
def find(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path.joinpath


def case(text, find):
    return CaseFile(find("case.toml"), text=text + PART).case


def launch(keys, find):
    head = '[trajectory.launch]\nuntil = "apogee"\n[[trajectory.launch.stage]]\n'
    return case(head + BODY + keys, find).trajectory.launch


def atmosphere(text, find):
    find("sounding.csv").write_text(text, encoding="utf-8")
    keys = 'trajectory.file = "high-power-rocket"\natmosphere.sounding = "sounding.csv"'
    return case(keys, find).atmosphere


@pytest.mark.parametrize(
    "keys",
    [
        DRAG + 'motor = "k.eng"',
        DRAG + 'motor = { file = "k.eng", name = "K500" }',
        PROPELLANT + 'thrust = "thrust.csv"\ndrag_coefficient = "drag.csv"',
    ],
)
def test_files_fly_as_the_same_numbers_in_the_case_do(keys, find):
    written = launch(DRAG + PROPELLANT + CURVE, find).fly(Atmosphere())
    loaded = launch(keys, find).fly(Atmosphere())
    assert loaded.altitude[-1] == pytest.approx(written.altitude[-1])


def test_one_table_gives_drag_with_the_power_on_and_off(find):
    keys = 'motor = "k.eng"\ndrag_coefficient = "both.csv"\npowered_drag_coefficient = "both.csv"'
    (stage,) = launch(keys, find).stages
    assert_allclose(stage.drag_coefficient.y, [0.4, 0.45])
    assert_allclose(stage.powered_drag_coefficient.y, [0.3, 0.35])


def test_a_quantity_is_not_taken_for_a_file(find):
    (stage,) = launch(DRAG + PROPELLANT + 'thrust = "0.5 kN"\nburn_time = "3 s"', find).stages
    assert stage.thrust(1.0) == 500


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('motor = "j.eng"', r"stage\[1\].motor: .*j.eng: no such file"),
        ('motor = { file = "k.eng", nmae = "K500" }', "must name a RASP file"),
        ('thrust = "k.eng"', 'Write motor = "k.eng"'),
        ('thrust = "drag.csv"', "drag.csv: has no time column"),
        ('drag_coefficient = "one-row.csv"', "one-row.csv: .*two rows"),
        ('drag_coefficient = "twice.csv"', "twice.csv: .*several curves"),
    ],
)
def test_a_bad_file_is_named_with_its_key(keys, message, find):
    with pytest.raises(InputError, match=message):
        launch(keys, find)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("trajectory.launch = {}", "launch.stage: is missing"),
        ("trajectory.launch.stage = 3", "launch.stage: must be a list"),
        ("trajectory.launch.stage = [3]", r"stage\[1\]: must be a table"),
        ("trajectory.launch.stage = [{ motor = 3, thrust = [] }]", "must name a RASP file"),
        (f"trajectory.launch.stage = [{'{}, ' * 11}]", "there are 11; the limit is 10"),
        ('trajectory.file = "sounding-rocket"\natmosphere.sounding = 3', "must name a file"),
    ],
)
def test_a_malformed_table_is_explained(text, message, find):
    with pytest.raises(InputError, match=message):
        case(text, find)


@pytest.mark.parametrize(
    "text",
    [
        "altitude (m),temperature (K),pressure (Pa)\n0,293.15,100000\n3048,273.15,69000\n",
        "Height [ft];Temp [°C];Pressure [hPa]\n10000;0;690\n0;20;1000\n",
        "altitude (km),temperature (degF),density (kg/m^3)\n0,68,1.188362\n3.048,32,0.880006\n",
        "PRES,HGHT,TEMP\nhPa,m,C\n1000,0,20\n690,3046.54,0\n",  # Geopotential height.
    ],
)
def test_a_sounding_is_read_in_any_units_and_either_order(text, find):
    day = atmosphere(text, find)
    assert_allclose(day.sounding.altitude, [0, 3048], atol=0.01)
    air = day.at(day.sounding.altitude)
    assert_allclose(air.temperature, [293.15, 273.15])
    assert_allclose(air.pressure, [100e3, 69e3], rtol=1e-5)  # The densities are rounded.


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("temperature (K),pressure (Pa)\n288,1e5\n280,9e4\n", "no altitude column"),
        ("altitude (m),temperature (K)\n0,288\n900,280\n", "has no pressure column"),
        ("altitude (m),temperature,pressure (Pa)\n0,15,1e5\n900,9,9e4\n", "has no unit"),
        ("altitude (m),temperature (K),pressure (Pa)\n0,288,1013\n900,280,900\n", "is 1.013 kPa"),
    ],
)
def test_a_bad_sounding_is_refused(text, message, find):
    with pytest.raises(InputError, match=f"atmosphere.sounding: .*sounding.csv: .*{message}"):
        atmosphere(text, find)

"""The wheel holds everything, and works away from the source."""

import gc
import os
import pickle
import re
import subprocess
import sys
import weakref
import zipfile

from commands import read_summary
from shared_data import ROOT

import flightheat as fh

BUNDLED = "examples", "materials", "trajectories"
# Each install compiles its own kernels. This wall needs only the small ones.
CASE = """[trajectory]
file = "high-power-rocket"
[[part]]
name = "skin"
shape = "plate"
stations = { middle = "1 m" }
wall = "radiative-equilibrium"
layers = [{ material = "stainless-304", thickness = "1 mm" }]
"""


def test_a_wheel_holds_every_file_and_runs_a_case_from_any_folder(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    package = tmp_path / "site" / "flightheat"
    bundled = {name: package / "_bundled" / name for name in BUNDLED}
    for name, packed in {"flightheat": package, **bundled}.items():
        for file in (ROOT / name).rglob("*"):
            if file.is_file() and "__pycache__" not in file.parts:
                assert (packed / file.relative_to(ROOT / name)).read_bytes() == file.read_bytes()

    (tmp_path / "case.toml").write_text(CASE)
    script = (
        "import flightheat as fh, flightheat.cli as cli; assert 'site' in cli.__file__;"
        "fh.load_case('uncertainty'); cli.main()"
    )
    command = [sys.executable, "-c", script, "run", "case.toml", "--no-plots", "--out", "out"]
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    source = fh.simulate(fh.load_case(tmp_path / "case.toml"))
    installed = read_summary(tmp_path / "out")["stations"]["skin.middle"]
    assert installed["peak_surface_K"] == source["skin.middle"].peak_surface_temperature


def test_no_import_is_hidden_from_the_linter():
    """It sees every import statement, even in a function or for types, but no import by name."""
    by_name = re.compile(r"""(import_module|__import__)\((?!"scipy)|sys\.modules(\[|\.get)""")
    package = ROOT / "flightheat"
    found = [f for f in package.rglob("*.py") if by_name.search(f.read_text(encoding="utf-8"))]
    assert found == [package / "__init__.py"]  # It is above every layer.


def test_a_result_shows_itself_in_a_process_that_has_only_unpickled_it():
    station = fh.simulate(fh.load_case("uncertainty"))["skin.middle"]
    script = (
        "import pickle, sys; print(pickle.load(sys.stdin.buffer)._repr_html_().count('<table'))"
    )
    tables = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps(station))
    assert int(tables) >= 1


def test_a_result_is_freed_without_the_collector():
    """A cycle would keep megabytes for each run of a loop."""
    case = fh.load_case("sounding-rocket")
    gc.disable()
    try:
        result = fh.simulate(case, workers=1)
        stream = weakref.ref(result.parts["nose"].rerun().stream)
        del result
        assert stream() is None
    finally:
        gc.enable()

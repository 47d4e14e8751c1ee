"""Results and inputs, as a notebook shows them."""

import inspect
import re
import sys

import numpy as np
import pytest
from commands import read_table
from matplotlib import pyplot
from shared_data import ROOT

import flightheat as fh
from flightheat.inputs.describing import meanings


@pytest.fixture(scope="module")
def result():
    return fh.simulate(fh.load_case("flight-test"))


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def test_the_example_notebook_runs(tmp_path):
    nbformat, nbclient = map(pytest.importorskip, ("nbformat", "nbclient"))
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    for cell in notebook.cells:  # To save time. The same code runs.
        cell.source = re.sub(r"samples=\d+", "samples=8", cell.source)
        cell.source = cell.source.replace("size=question", "size=question, resolution=0.5")
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        shown = [output.data for output in cell.outputs if "data" in output]
        assert len(shown) == 1, cell.source
        assert ("image/png" in shown[0]) == (".plot(" in cell.source)
    assert (tmp_path / "lightest.toml").is_file()


def test_a_frame_holds_what_the_csv_files_do(result, tmp_path):
    pytest.importorskip("pandas")
    fh.write_results(result, tmp_path, plots=False)
    station, flight = (read_table(tmp_path / f"{n}.csv") for n in ("nose.x400", "trajectory"))
    assert tuple(result["nose.x400"].to_dataframe()) == station.dtype.names
    assert tuple(result.to_dataframe("trajectory")) == flight.dtype.names
    rows = result.to_dataframe().query("station == 'nose.x400'")
    for table in (station, flight):
        for name in table.dtype.names:
            assert np.allclose(rows[name], table[name], rtol=1e-8, atol=0.0)  # Nine digits.


def test_a_plot_is_in_the_units_asked_for(result):
    (axes,) = result.plot(units="us").axes
    line = next(line for line in axes.lines if line.get_label() == "nose.x400")
    assert line.get_ydata() == pytest.approx(1.8 * result["nose.x400"].surface_temperature - 459.67)
    with pytest.raises(fh.InputError, match="Did you mean 'flight'"):
        result.plot("flihgt")


def test_flight_tests_show_themselves(result):
    pytest.importorskip("pandas")
    case = result.case.replace(records=result.case.records[:1])
    reduction, fit = fh.reduce(case), fh.fit(case, ["heating_factor"])
    assert (list(reduction), list(fit)) == (["nose.x400"], ["heating_factor"])
    assert ("nose.x700" in reduction, "emissivity" in fit) == (False, False)
    assert set(fit.to_dataframe()["record"]) == {"nose.x400.record1"}
    for shown, column in (
        (fh.compare(case), "predicted_K"),
        (fit, "fitted_K"),
        (reduction, "net_W_m2"),
        (reduction["nose.x400"], "net_W_m2"),
    ):
        assert shown._repr_html_().count("<p><b>") >= 1
        assert shown.to_dataframe()[column].notna().sum() > 10
        assert shown.plot().axes


def test_users_text_stays_text(result):
    part = result.case.parts[0]
    material = part.layers[0].material.replace(name="<script>x</script>")
    layers = [part.layers[0].replace(material=material)]
    html = fh.simulate(result.case.with_part(part.replace(layers=layers)))._repr_html_()
    assert "&lt;script&gt;" in html
    assert "<script" not in html


def test_without_pandas(result, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match=r"install .*\[notebook\]"):
        result.to_dataframe()


def test_a_case_is_short_and_a_part_explains_its_keys(result):
    assert len(repr(result.case)) < 300
    assert "nose" in repr(result.case)
    assert set(inspect.signature(fh.Part).parameters) == set(fh.Part.model_fields)
    assert [key for key, meaning in meanings(fh.Part).items() if not meaning] == []
    assert "half_angle [rad]: Of a cone" in inspect.getdoc(fh.Part)

"""The figures of docs/hifire.md, from the case text printed there."""

import re

import numpy as np
import pytest
from shared_data import ROOT, SHARED, needs

import flightheat as fh
from flightheat.analysis.compare import beside, compare
from flightheat.analysis.fitting.fit import fit
from flightheat.analysis.records.sensors import place_sensors, runs_of
from flightheat.analysis.reduction.reduce import reduce
from flightheat.simulation.simulator import Simulator

pytestmark = needs("flights")


def load(name, folder, *changes):
    page = (ROOT / "docs" / "hifire.md").read_text(encoding="utf-8")
    text = re.search(rf"```text\n# {name}\.toml\n(.*?)```", page, re.S)[1]
    for old, new in (*changes, ('file = "', f'file = "{(SHARED / "flights").as_posix()}/')):
        text = text.replace(old, new)
    (folder / "case.toml").write_text(text, encoding="utf-8")
    return fh.load_case(folder / "case.toml")


def test_hifire_5_from_plain_or_digitised_files(tmp_path):
    front, back, _ = compare(load("hifire5", tmp_path)).records
    assert (front.rms, back.rms) == pytest.approx((2.4, 2.6), abs=0.1)
    change = 'x300_back.csv"', 'x300_as_digitised.csv"\ncolumn = "back_face"\nunit = "K"'
    digitised = compare(load("hifire5", tmp_path, change)).records[1]
    assert digitised.rms == pytest.approx(back.rms, abs=0.01)  # The plain file is rounded.


def test_hifire_5_reduced_beside_the_published_flux(tmp_path):
    case = load("hifire5", tmp_path)
    station, published = reduce(case)["nose.x300"], case.records[2].data
    # The record is 50 mm further aft, so only rough agreement is due.
    assert station.peak_flux / published.y[published.x < 50.0].max() == pytest.approx(
        1.13, abs=0.05
    )
    assert station.checks[2].rms < 1.0


def test_fitting_transition_on_5b_finds_the_least_error(tmp_path):
    case, simulator = load("hifire5b", tmp_path), Simulator()
    fitted = fit(case, "transition_reynolds")
    assert fitted.unfitted.records[0].rms == pytest.approx(14.4, abs=0.1)
    assert fitted.records[0].rms == pytest.approx(9.0, abs=0.1)
    sensors = place_sensors(simulator, case)[0]
    for onset in np.geomspace(1e5, 1e8, 40):
        varied = case.with_part(case.parts[0].replace(transition_reynolds=onset))
        assert (
            beside(sensors, runs_of(simulator, varied, sensors))[0].rms
            > fitted.records[0].rms - 1e-3
        )

"""A set of one's own needs no code."""

import numpy as np
import pytest
from commands import flightheat, read_summary

CASE = """
[trajectory.steady]
duration = "1 s"
velocity = "20 m/s"
temperature = "290 K"
pressure = "101325 Pa"

[[part]]
name = "plate"
shape = "plate"
wall = "fixed"
wall_temperature = "291 K"
stations = { a = "0.1 m", b = "0.2 m", c = "0.3 m" }
"""
HEAD = "station,measured_W_m2_K\n"


@pytest.fixture
def folder(tmp_path):
    """Synthetic: Pohlhausen's plate, by hand."""
    films = 0.332 * 0.0255 * 0.71 ** (1 / 3) * np.sqrt(20.0 / 1.48e-5 / np.array([0.1, 0.2, 0.3]))
    own = tmp_path / "set"
    own.mkdir()
    (own / "case.toml").write_text(CASE)
    (own / "source.toml").write_text('title = "A plate"\ncredit = "Synthetic."\n')
    rows = (f"plate.{name},{film}\n" for name, film in zip("abc", films, strict=True))
    (own / "data.csv").write_text(HEAD + "".join(rows))
    return own


def validate(folder):
    return flightheat("validate", "--sets", folder, "--out", folder / "out", "--no-plots").merged


def test_a_new_set_is_scored(folder):
    assert validate(folder)[0] == 0
    scores = read_summary(folder / "out")["scores"]["Error by kind of place"]["Plate or cone"]
    assert scores["Measured points"] == 3
    assert scores["Measured ratio"] == pytest.approx(1.0, abs=0.02)  # Air's properties by hand.


def test_measured_pressures_are_shown_and_are_not_taken_for_heating(folder):
    (folder / "data.csv").write_text("station,measured_Pa\nplate.a,50662.5\n")
    assert validate(folder)[0] == 0
    summary = read_summary(folder / "out")
    assert summary["checks"] == []
    shown = summary["scores"]["A plate, not judged"]["Pressure"]
    assert shown["Ours over published"] == pytest.approx(2.0, rel=1e-3)  # A plate has the stream's.


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (HEAD + "plate.z,5\n", "line 2: unknown station"),
        (HEAD + "plate.a,5\nplate.b,hot\n", "line 3: measured_W_m2_K must be a number"),
        ("stream_K,measured_W_m2\n300,5\n", "line 2: give all of stream_m_s"),
        (HEAD, "holds no values"),
        ("station,measured_Btu\nplate.a,5\n", "unknown column"),
        ("station,flux\nplate.a,5\n", "no column holds values"),
        ("regime,measured_W_m2\nturbulant,5\n", "Did you mean 'turbulent'"),
    ],
)
def test_a_bad_table_is_refused(folder, table, message):
    (folder / "data.csv").write_text(table)
    status, printed = validate(folder)
    assert status == 2
    assert "data.csv" in printed
    assert message in " ".join(printed.split())

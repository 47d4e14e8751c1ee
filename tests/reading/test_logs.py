"""Loggers' faults, footers, clocks and code pages: each file in inputs/, and others of its kind."""

from pathlib import Path

import numpy as np
import pytest
from commands import flightheat

import flightheat as fh
from flightheat.cautions.wording import reading as wording
from flightheat.reading.series_file import read_series
from flightheat.reading.tables.headings import parse_heading
from flightheat.reading.tables.table import Table

INPUTS = Path(__file__).with_name("inputs")


def log(values, unit="degC"):
    return f"t (s),T ({unit})\n" + "".join(f"{i},{value:.2f}\n" for i, value in enumerate(values))


def test_a_lost_sign_is_restored():
    case = fh.load_case(INPUTS / "below_zero.toml")
    true = read_series(INPUTS / "below_zero_true.csv", "K")
    assert case.records[0].data.y == pytest.approx(true.values, abs=1e-9)
    assert "256 K" in case.warnings[0]
    assert "256 K" in flightheat("inspect", INPUTS / "below_zero_wraps_256.csv").out


@pytest.mark.parametrize("span", [128, 256, 512, 1024, 4096])
@pytest.mark.parametrize("unit", ["degC", "degF"])
def test_any_register_may_wrap_from_a_cold_pad_and_about_zero(span, unit, write):
    noise = np.random.default_rng(span).normal(0.0, 0.3, 200)
    true = np.interp(np.arange(200), [0, 20, 60, 150, 199], [-9, -9, 300, 1, -3]) + noise
    logged = np.where(true < 0.0, true + span, true)
    series = read_series(write(log(logged if unit == "degC" else 1.8 * logged + 32, unit)), "K")
    assert series.values == pytest.approx(true[series.time.astype(int)] + 273.15, abs=0.01)
    assert series.time.size > 195  # A reading may fall on a converter's rail.


def test_a_wrap_away_from_zero_is_kept_with_a_decisive_warning(write):
    true = np.linspace(60.0, 40.0, 40)
    series = read_series(write(log(true + 256.0 * (true < 50.0))), "K")
    assert [warning.kind for warning in series.warnings] == [wording.WRAPS]


@pytest.mark.parametrize(
    "true",
    [[20] * 9 + [250] * 9, [5, 9, 30, 240, 250, 245, 230, 210], [20, 21, 22, 23, 190, 24, 25]],
)
def test_a_true_step_is_no_wrap(true, write):
    series = read_series(write(log(true)), "K")
    assert (series.values - 273.15, series.warnings) == (pytest.approx(true), ())


def test_grams_units_have_no_stroke():
    sounding = fh.load_case(INPUTS / "gram.toml").atmosphere.sounding
    assert (sounding.altitude[0], sounding.pressure[0], sounding.density[0]) == (0, 101_330, 1.225)
    texts = "Density_kgm3", "p (N m-2)", "q, Wcm2", "rho [slugft3]", "Q (KWM2)"
    units = [parse_heading(0, text).unit for text in texts]
    assert units == ["kg/m3", "N/m2", "W/cm2", "slug/ft3", "kW/m2"]


def test_a_footer_ends_a_table(write):
    sounding = fh.load_case(INPUTS / "sounding_with_footer.toml").atmosphere.sounding
    assert sounding.altitude.size == 41
    rows = "z (m),T (K),p (Pa)\n0,288,101325\n1000,282,89876\n2000,275,79501\n"
    footer = "".join(f"Index {letter},1.5,\n" for letter in "abcdefghijklmnopqrstuvwxyz")
    assert fh.read_sounding(write(rows + footer + ",5,\n7,hours,\n")).altitude.size == 3
    with pytest.raises(fh.InputError, match="line 5"):
        fh.read_sounding(write(rows + footer + "3000,269,70121\n"))


@pytest.mark.parametrize("footer", ["", "Total,26523.1,4243.5\n"])
def test_a_dashed_clock(footer, write):
    flight = fh.read_trajectory(write((INPUTS / "log_with_dashed_clock.csv").read_text() + footer))
    assert (flight.time[1], flight.velocity.max()) == (0.25, 200.0)
    assert flight.altitude.max() == pytest.approx(1_690.0, abs=5.0)  # Given to three figures.


@pytest.mark.parametrize(
    "form",
    [
        "2030-01-02_10-00-0{}",
        "2030_01_02_10_00_0{}_250",
        "02.01.2030 10.00.0{},5",
        "20300102_10000{}",
        "20300102T10000{}.25Z",
        "10-00-0{}-250",
    ],
)
def test_clocks_as_file_names_spell_them(form, write):
    text = "time;T (K)\n" + "".join(f"{form.format(second)};300\n" for second in (1, 3, 4))
    assert read_series(write(text), "K").time.tolist() == [0, 2, 3]


def test_a_blank_time_is_blamed_on_the_time(write):
    with pytest.raises(fh.InputError, match="the time is blank"):
        read_series(INPUTS / "blank_time_column.lvm", "K", column=2, unit="degC")
    with pytest.raises(fh.InputError, match="the time is blank"):
        fh.read_trajectory(write("time (s),altitude (m),speed (m/s)\n,0,0\n,5,10\n,20,20\n"))


@pytest.mark.parametrize("name", ["cp1252_dashes", "shift_jis"])
def test_the_code_page_that_gives_a_unit_is_taken(name):
    assert read_series(INPUTS / f"{name}.csv", "K").values[0] == 293.15


@pytest.mark.parametrize(
    ("header", "page"),
    [
        ("t (s),T (℃)", "gb18030"),
        ("t (s),T (°C)", "gb18030"),
        ("时间 (s),温度 (℃)", "gb18030"),
        ("t (s),온도 (℃)", "cp949"),
        ("t (s),溫度 (℃)", "big5"),
        ("t (s),T (°C)", "cp932"),
        ("t (s),ロケット (degC)", "cp932"),
        ("Время (s),Обшивка (°C)", "cp1251"),
        ("# •••• “–Höhe–” ¯¯¯¯¯\nt (s),Größe (°C)", "cp1252"),
    ],
)
def test_other_code_pages(header, page, write):
    series = read_series(write(f"{header}\n0,20\n1,30\n".encode(page)), "K")
    assert (series.label, series.values[0]) == (header.split(",")[-1], 293.15)


def test_a_title_is_read_rightly_or_utf_8_is_asked_for(write):
    assert fh.load_case(INPUTS / "cp1251_title.toml").title == "Ракета"
    text = (INPUTS / "cp1251_title.toml").read_text(encoding="cp1251")
    stray = text.replace("Ракета", "Größe ë").encode() + b"# \xb0"
    doubtful = {"火箭": "gb18030", "Πύραυλος": "cp1253"}
    saved = [text.replace("Ракета", title).encode(page) for title, page in doubtful.items()]
    for data in (*saved, stray):
        with pytest.raises(fh.InputError, match="Save it as UTF-8"):
            fh.load_case(write(data, "a.toml"))
        assert fh.load_case(write(b"# " + data, "a.toml")).title == ""


@pytest.mark.parametrize(
    "text",
    [
        "t;x\n0;0\n2.3;950\n3.1;1.263\n",
        "t\tx\n0\t0\n2.3\t950\n3.1\t1.263\n",
        "t;x\n0;2.3\n1;480.5\n2;1.263\n",
        "t;x\n" + "".join(f"{i}.5;{'1.263' if i == 333 else 990}\n" for i in range(900)),
    ],
    ids=range(4),
)
def test_thousands_among_decimals_are_refused(text):
    table = Table.from_text(text)
    with pytest.raises(fh.InputError, match=r"'1\.263' is ambiguous"):
        table.read(table.headings)


@pytest.mark.parametrize(
    "cells", [[0, 1.263, 2.3], [1.263, 45.5, 612.125, 950], [2.3, 1.263, 1500]]
)
def test_three_decimals_among_their_like_are_decimals(cells):
    table = Table.from_text("t;x\n" + "".join(f"{i}.5;{cell}\n" for i, cell in enumerate(cells)))
    assert table.read(table.headings).values[:, 1].tolist() == cells


def cats_rows():
    header, *rows = (INPUTS / "cats_flightinfo.csv").read_text().splitlines(keepends=True)
    return header, rows


@pytest.mark.parametrize(("kept", "edge"), [(slice(7, None), "begins"), (slice(6), "ends")])
def test_a_log_that_misses_the_peak_of_speed_gets_no_plain_verdict(kept, edge, write):
    header, rows = cats_rows()
    path = write(header + "".join(rows[kept]))
    warnings = fh.read_trajectory(path, altitude_above="pad").warnings
    assert [w.values["edge"] for w in warnings if w.is_a(wording.PEAK_OUTSIDE)] == [edge]


def test_a_speed_that_drops_out_for_one_row_of_a_slow_log_is_left_out(write):
    header, rows = cats_rows()
    flown = fh.read_trajectory(write(header + "".join(rows).replace(",562.2,", ",0,")))
    assert np.interp(3.5, flown.time, flown.velocity) == pytest.approx(562.2, rel=0.01)  # A chord.
    assert any(warning.is_a(wording.SPIKES) for warning in flown.warnings)

"""A study's figures, against exact ones and against single runs."""

import csv

import numpy as np
import pytest
from cases import layer, steady
from commands import flightheat, read_summary
from scipy import stats
from study_cases import CONE, HEATING, SKIN, SOME_FAIL, study_case, write_case

import flightheat as fh
from flightheat.analysis.study import accumulator, statistics
from flightheat.analysis.study.run import study
from flightheat.inputs.display import Display
from flightheat.report.study.findings import study_findings
from flightheat.simulation.simulator import Simulator


def read_rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_a_normal_heating_factor_gives_the_exact_percentiles_and_chance(tmp_path):
    result = study(study_case(tmp_path, settings="samples = 512"))
    station = result["p.surface"]
    for percentile, band in station.surface_bands.items():
        rise = 100 * stats.norm.ppf(percentile / 100, 1.0, 0.1)
        # Even draws place a percentile within 1/512, which is 0.2 K in the tails.
        assert station.peak_percentiles[percentile] == pytest.approx(300 + rise, abs=0.4)
        assert band == pytest.approx(300 + rise * result.time / 10, abs=0.4)
    exact = stats.norm.sf(1.0)  # The material's limit is one deviation up.
    assert station.chance.value == pytest.approx(exact, abs=1 / 512)
    assert station.chance.low < exact < station.chance.high


def test_the_studys_limit_replaces_the_materials(tmp_path):
    result = study(study_case(tmp_path, settings='samples = 16\nlimit = "400 K"'))
    assert result.chance.value == 0.5


def test_with_no_limit_there_is_no_chance(tmp_path):
    base = SKIN.replace('service_limit = "410 K"', "")
    assert study(study_case(tmp_path, settings="samples = 16", base=base)).chance is None


def test_a_melting_point_is_the_last_limit(tmp_path):
    base = SKIN.replace('service_limit = "410 K"', 'melting_point = "400 K"')
    result = study(study_case(tmp_path, settings="samples = 16", base=base))
    assert result.chance.value == 0.5
    assert any(w.startswith("8 of 16 samples exceed a melting point") for w in result.warnings)
    assert result.verdict.status == "bad"


def test_a_study_that_is_too_small_to_be_green_says_so(tmp_path):
    base = SKIN.replace("410 K", "900 K")
    verdict = study(study_case(tmp_path, settings="samples = 64", base=base)).verdict
    assert verdict.status == "doubtful"
    assert "64 flights are too few to show that it is under 5%" in verdict.text


@pytest.mark.parametrize(
    ("limit", "service_limit", "status", "words"),
    [
        ("400 K", "900 K", "bad", "the chance of exceeding 400 K is 50% ("),
        ("900 K", "900 K", "good", "Survives: the chance of exceeding 900 K is 0% ("),
        ("900 K", "405 K", "bad", "is 0% (0% to 2.9%), and of weakening 30%"),
    ],
)
def test_a_studys_own_limit_stands_beside_the_materials(
    limit, service_limit, status, words, tmp_path
):
    """The rise is 100 K, give or take 10 K, so 39 of 128 flights exceed 405 K."""
    settings, base = f'samples = 128\nlimit = "{limit}"', SKIN.replace("410 K", service_limit)
    verdict = study(study_case(tmp_path, settings=settings, base=base)).verdict
    assert verdict.status == status
    assert words in verdict.text


@pytest.mark.parametrize("over", [0, 3, 50])
def test_the_interval_is_wilsons(over):
    found = statistics.chance(np.where(np.arange(50) < over, -1.0, 1.0), 50)
    expected = stats.binomtest(over, 50).proportion_ci(method="wilson")
    assert (found.low, found.high) == pytest.approx(tuple(expected), abs=1e-7)


def test_shares_are_the_first_order_indices_of_ishigamis_function():
    x = np.pi * (2 * stats.qmc.Sobol(3, rng=0).random(4096) - 1)
    y = np.sin(x[:, 0]) * (1 + 0.1 * x[:, 2] ** 4) + 7 * np.sin(x[:, 1]) ** 2
    (ranking,) = statistics.rankings("abc", x, y[:, None])
    # The analytic indices. A sextic misses a little of sin^2 over two periods.
    expected = {"a": 0.3139, "b": 0.4424, "c": 0.0}
    assert {i.key: i.share for i in ranking} == pytest.approx(expected, abs=0.04)
    assert [influence.key for influence in ranking] == ["b", "a", "c"]


def test_each_sample_is_the_case_that_its_draws_describe(tmp_path):
    vary = """p.emissivity.uniform = [0.1, 0.9]
    p.conductivity = { uniform = [0.5, 2], relative = true }
    p.transition_factor.lognormal = { median = 1, factor = 2 }
    trajectory.speed_factor.normal = [1, 0.05]
    trajectory.density_factor.normal = [1, 0.05]"""
    case = study_case(tmp_path, vary, "samples = 3", CONE)
    result = study(case)
    for index, (emissivity, conductivity, transition, speed, density) in enumerate(
        zip(*result.draws.values(), strict=True)
    ):
        layers = [case.parts[0].layers[0].replace(conductivity_factor=conductivity)]
        part = case.parts[0].replace(
            emissivity=emissivity, transition_factor=transition, layers=layers
        )
        flight = case.trajectory.replace(speed_factor=speed, density_factor=density)
        alone = fh.simulate(fh.Case(trajectory=flight, parts=[part]))["p.a"]
        found = result["p.a"].peak_surface_temperature[index], result["p.a"].margin[index]
        expected = alone.peak_surface_temperature, alone.layers[0].margin
        assert found == pytest.approx(expected, abs=1e-3)  # Rounding can move the march's steps.


def test_a_part_that_nothing_varies_is_not_flown_again(tmp_path, monkeypatch):
    other = SKIN[SKIN.index("[[part]]") :].replace('name = "p"', 'name = "q"')
    flown, run = [], Simulator.run
    monkeypatch.setattr(
        Simulator, "run", lambda *given, **keys: flown.append(given[2].name) or run(*given, **keys)
    )
    result = study(study_case(tmp_path, settings="samples = 20", base=SKIN + other))
    assert flown.count("q") == 3  # As predicted, at worst, and once for all the samples.
    assert result["q.surface"].peak_surface_temperature == pytest.approx(400.0)
    assert result["q.surface"].ranking == ()


def test_bands_from_a_bounded_set_stand_for_a_whole_grid(tmp_path, monkeypatch):
    monkeypatch.setattr(accumulator, "_MOST_HISTORIES", 100)
    result = study(study_case(tmp_path, "p.heating_factor.grid = {from=0, to=1, count=200}", ""))
    assert set(result.band_samples) == {100}
    # The median of 100 from 200 has a deviation of 3.5 K. The first 100 would give 325 K.
    assert result["p.surface"].surface_bands[50][-1] == pytest.approx(350, abs=10)


def test_flights_of_different_lengths_are_not_padded(tmp_path):
    vary = 'trajectory.steady.duration.values = ["5 s", "20 s"]'
    result = study(study_case(tmp_path, vary, ""))
    assert result["p.surface"].peak_surface_temperature == pytest.approx([350, 500])
    assert (result.band_samples == np.where(result.time <= 5, 2, 1)).all()
    assert "differ in span" in result.warnings[0]


def test_a_key_that_is_overridden_gets_a_warning(tmp_path):
    vary = "material.steel.emissivity.uniform = [0, 1]"
    result = study(study_case(tmp_path, vary, "samples = 4", SKIN + "emissivity = 0.5"))
    assert any("material.steel.emissivity changes no temperature" in w for w in result.warnings)


def test_failed_samples_are_in_the_table_the_summary_and_a_warning(tmp_path):
    out = tmp_path / "out"
    said = flightheat("study", write_case(tmp_path, SOME_FAIL), "--out", out, "--no-plots")
    assert said.status == 0
    rows, summary = read_rows(out / "samples.csv"), read_summary(out)
    failed = [row for row in rows if float(row["p.thickness_m"]) <= 0]
    assert len(rows) == 128
    assert summary["sampling"]["failed"] == len(failed) >= 20
    assert all("p.thickness: must be positive" in row["failure"] for row in failed)
    assert {row["p.surface.peak_surface_K"] for row in failed} == {""}
    assert "biased against low p.thickness" in summary["warnings"][0]
    assert "samples failed" in said.out
    chance = summary["sampling"]["chance_over_limit"]
    assert chance["high"] - chance["low"] > len(failed) / 128


def test_all_failing_is_an_error_that_leaves_nothing(tmp_path):
    path = write_case(tmp_path, 'p.contact_resistance.uniform = ["1 m^2 K/W", "2 m^2 K/W"]')
    said = flightheat("study", path, "--out", tmp_path / "out")
    assert said.status == 2
    assert "all 128 samples failed. The first: contact_resistance" in said.error
    assert not (tmp_path / "out").exists()


def test_the_commands_files(tmp_path):
    vary = HEATING + '\np.thickness.values = ["1 mm", "2 mm"]'
    out = tmp_path / "out"
    said = flightheat(
        "study", write_case(tmp_path, vary, "samples = 64"), "--out", out, "--units", "us"
    )
    assert said.status == 0
    summary = read_summary(out)
    assert list(summary["study"]) == ["p.surface"]
    peaks = [float(row["p.surface.peak_surface_K"]) for row in read_rows(out / "samples.csv")]
    spread, last = (
        summary["study"]["p.surface"]["peak_surface_K"],
        read_rows(out / "p.surface.bands.csv")[-1],
    )
    for percentile in (5, 50, 95):
        expected = pytest.approx(np.percentile(peaks, percentile), abs=1e-4)  # Single precision.
        assert spread[f"p{percentile:02}"] == expected
        assert float(last[f"surface_p{percentile:02}_K"]) == expected
    medians = [float(row["peak_surface_p50_K"]) for row in read_rows(out / "grid.csv")]
    assert medians == pytest.approx([400, 350], abs=0.3)
    assert summary["study"]["p.surface"]["ranking"][0]["key"] == "p.thickness"
    assert {"p.surface.bands.png", "what-matters.png"} < {path.name for path in out.iterdir()}
    assert "°F" in said.out
    assert "Flying" not in said.error


def turbulent_sphere(degrees, material, **keys):
    """It is hottest about 35 degrees round."""
    part = fh.Part(
        name="p",
        shape="sphere",
        radius=0.3,
        boundary_layer="turbulent",
        stations={f"at{angle}": f"{angle} deg" for angle in degrees},
        layers=[{"material": material, "thickness": 0.002}],
    )
    vary = {"p.heating_factor": {"uniform": [0.999, 1.001]}}
    flight = fh.Steady(mach=4.0, altitude=15e3, duration=2.0)
    return fh.Case(trajectory=flight, parts=[part], study={"samples": 4, "vary": vary, **keys})


def test_a_studys_limit_is_checked_between_the_stations():
    solid = fh.Material(density=8e3, specific_heat=500.0, conductivity=20.0, emissivity=0.0)
    nominal = fh.simulate(turbulent_sphere([0, 85], solid))
    at_ends = max(station.peak_surface_temperature for station in nominal.stations.values())
    limit = 0.5 * (at_ends + nominal.parts["p"].peak_surface_temperature)
    assert study(turbulent_sphere([0, 85], solid, limit=limit)).chance.value == 1.0


def test_margins_along_a_part_count_the_limit_that_size_states():
    case = turbulent_sphere([0, 85], "tungsten")
    question = {"part": "p", "vary": "thickness", "between": [1e-3, 1e-2], "limit": 300.0}
    part = fh.simulate(case.replace(size=question)).parts["p"]
    assert part.along_body.margin.min() == pytest.approx(300.0 - part.peak_surface_temperature)


def test_inputs_are_ranked_by_the_limit_that_decides():
    """The sink's heat capacity hardly moves the surface, and sets the bond line's temperature."""

    def part(name, flux, limit):
        layers = [layer(0.002, conductivity=0.1, density=100.0), layer(0.001, service_limit=limit)]
        return fh.Part(name=name, shape="prescribed", heat_flux=flux, layers=layers)

    vary = {
        "weak.heating_factor": {"uniform": [0.97, 1.03]},
        "weak.layers.2.thickness": {"uniform": [0.0008, 0.0012]},
    }
    parts = [part("hot", 4e4, 900.0), part("weak", 2e4, 340.0)]
    case = fh.Case(trajectory=steady(0.0), parts=parts, study={"samples": 16, "vary": vary})
    result = study(case, workers=1)
    station = result["weak.surface"]
    assert (station.ranked_by, station.ranking[0].key) == ("custom", "weak.layers.2.thickness")
    assert station.ranking[0].correlation < -0.9  # Thicker is cooler.
    titles = [table.title for table in study_findings(result, Display()).tables]
    assert "What matters to the margin of custom at weak.surface" in titles
    assert list(result) == ["hot.surface", "weak.surface"]
    held = study(case.replace(study=case.study.replace(limit=900.0)), workers=1)["weak.surface"]
    assert (held.ranked_by, held.ranking[0].key) == ("surface", "weak.heating_factor")


def test_an_ablators_back_peaks_after_the_run():
    wall = [{"material": "pica", "thickness": 0.02}, {"material": "copper", "thickness": 0.001}]
    part = fh.Part(name="p", shape="prescribed", heat_flux=5e5, wall="ablating", layers=wall)
    vary = {"p.heating_factor": {"values": [1.0, 1.1]}}
    case = fh.Case(trajectory=steady(0.0), parts=[part], study={"vary": vary}, resolution=0.5)
    result = study(case, workers=1)
    nominal = result.nominal["p.surface"]
    # A millimetre of copper is at one temperature, to a hundredth of a kelvin.
    peak = result["p.surface"].peak_back_temperature[0]
    assert peak == pytest.approx(nominal.layers[1].temperature, abs=0.01)
    assert peak > nominal.back_temperature.max() + 10.0
    assert "after the run the back warms to" in result.plot("p.surface.bands").axes[0].get_xlabel()

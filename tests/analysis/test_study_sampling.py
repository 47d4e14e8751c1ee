"""What `[study]` may say, and the draws that it gives."""

import math

import numpy as np
import pytest
from shared_data import SHARED, needs
from study_cases import CONE, HEATING, SKIN, study_case

import flightheat as fh
from flightheat.analysis.study import ready_made
from flightheat.analysis.study.sampling import Sampler
from flightheat.case.study import Study
from flightheat.numerics.arrays import root_mean_square
from flightheat.validation import flights


@pytest.mark.parametrize("sampling", ["sobol", "latin-hypercube"])
@pytest.mark.parametrize(
    ("line", "mean", "deviation"),
    [
        ('"p.thickness" = { normal = ["20 mm", "0.02 in"] }', 0.02, 0.000508),
        ('"p.initial_temperature" = { normal = ["15 degC", "9 degF"] }', 288.15, 5.0),
        ('"p.initial_temperature" = { uniform = ["0 degC", "12 degC"] }', 279.15, math.sqrt(12)),
        ("p.heating_factor.triangular = [0, 3, 9]", 4.0, math.sqrt(3.5)),
        ("p.heating_factor.lognormal = { median = 2, sigma = 0.2 }", 2.0404, 0.41220),
        ("p.heating_factor.lognormal = { median = 2, factor = 1.2214 }", 2.0404, 0.41220),
    ],
)
def test_draws_have_their_distributions_moments(tmp_path, sampling, line, mean, deviation):
    draws = Sampler(study_case(tmp_path, line, f'samples = 2000\nsampling = "{sampling}"')).draws
    # Plain random draws would err by 2% of a deviation; even ones do several times better.
    assert draws.mean() == pytest.approx(mean, abs=0.005 * deviation)
    assert draws.std() == pytest.approx(deviation, rel=0.01)


def test_the_seed_decides_the_draws(tmp_path):
    first, again, other = (
        Sampler(study_case(tmp_path, settings=f"seed = {seed}")).draws for seed in (1, 1, 2)
    )
    assert (first == again).all()
    assert (first != other).all()


def test_a_grid_is_a_full_factorial(tmp_path):
    vary = """p.thickness = { values = ["1 mm", "2 mm"] }
    p.heating_factor = { grid = { from = 1, to = 2, count = 3 } }"""
    expected = [[size, factor] for size in (0.001, 0.002) for factor in (1.0, 1.5, 2.0)]
    assert Sampler(study_case(tmp_path, vary, "")).draws.tolist() == expected


def test_every_grid_point_gets_the_same_random_draws(tmp_path):
    case = study_case(tmp_path, HEATING + '\n"p.thickness" = { grid = ["1 mm", "2 mm"] }')
    thin, thick = Sampler(case).draws.reshape(2, 128, 2)
    assert (thin[:, 0] == thick[:, 0]).all()
    assert (set(thin[:, 1]), set(thick[:, 1])) == ({0.001}, {0.002})


def test_names_that_look_like_distributions_are_still_keys():
    study = Study(vary={"grid": {"stations": {"normal": {"values": [0.1]}}}})
    assert list(study.vary) == ["grid.stations.normal"]


def test_in_code_bare_numbers_are_si(tmp_path):
    case = study_case(tmp_path).replace(study=Study(vary={"p.thickness": {"values": [0.004]}}))
    assert next(Sampler(case).apply(case, [0])).parts[0].layers[0].thickness == 0.004


def test_draws_scale_another_designs_own_values(tmp_path):
    vary = """p.thickness = { values = [1.5], relative = true }
    p.conductivity = { values = [2], relative = true }
    p.heating_factor = { values = [0.7] }
    material.steel.density = { values = ["1 kg/m^3"] }"""
    case = study_case(tmp_path, vary)
    sampler, copper = Sampler(case), fh.Layer(material="copper", thickness=0.004)
    part = next(sampler.apply(case.with_part(case.parts[0].replace(layers=[copper])), [0])).parts[0]
    assert (part.layers[0].thickness, part.heating_factor) == (0.006, 0.7)
    assert part.layers[0].conductivity(500.0) == pytest.approx(2 * copper.conductivity(500.0))
    assert part.layers[0].density == copper.density
    assert [v.key for v in sampler.absolute_keys] == ["p.heating_factor", "material.steel.density"]


@pytest.mark.parametrize(
    ("vary", "settings", "expected"),
    [
        ("", "", {"p.heating_factor": True, "p.transition_factor": True}),
        (HEATING, "", {"p.heating_factor": False}),
        ("", 'ready_made = ["transition"]', {"p.transition_factor": True}),
        (
            HEATING,
            'ready_made = ["heating", "transition"]',
            {"p.heating_factor": False, "p.transition_factor": True},
        ),
    ],
)
def test_when_ready_made_uncertainties_are_used(tmp_path, vary, settings, expected):
    inputs = Sampler(study_case(tmp_path, vary, settings, CONE)).inputs
    assert {item.key: item.is_ready_made for item in inputs} == expected


@needs("flights")
def test_ready_made_transition_covers_what_the_flights_need():
    records = [r for r in flights.read_flights(SHARED / "flights") if "front" in r.gauge.label]
    factors = 2 ** np.linspace(-2, 1, 13)
    best = [min(factors, key=lambda f: record.error(transition_factor=f)) for record in records]
    assert len(best) == 2
    # Two flights give no more than a rough scatter, so it is rounded up to a whole number.
    assert math.ceil(math.exp(root_mean_square(np.log(best)))) == ready_made.TRANSITION_SCATTER


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("", "nothing to vary"),
        ("p.thicknes = { values = [1] }", "Did you mean 'p.thickness'"),
        ("p.thickness = { normal = [20, 0.5] }", '20 needs a unit. Write it as "20 mm"'),
        ('p.thickness = { normal = ["2 mm", "1 K"] }', "wrong kind of unit"),
        ('p.thickness = { values = ["-2 mm"] }', "must be positive"),
        ('p.thickness = { normal = ["2 mm", "1 mm"], relative = true }', "plain factors"),
        ("p.thickness = { nromal = [1, 1] }", "Did you mean 'normal'"),
        ("p.heating_factor = 1.1", "give one distribution"),
        ("p.heating_factor = {}", "give one distribution"),
        ("p.heating_factor = { normal = [1, 1], uniform = [0, 1] }", "give one distribution"),
        ("p.heating_factor = { normal = [1] }", "mean, standard deviation"),
        ("p.heating_factor = { normal = [1, -1] }", "cannot be negative"),
        ("p.heating_factor = { normal = [1, nan] }", "finite"),
        ("p.heating_factor = { normal = [1, [2]] }", "plain number"),
        ("p.heating_factor = { lognormal = [1, 0.3] }", "median = 1.0, factor = 1.5"),
        ("p.heating_factor.lognormal = { median = 1, factor = 0.3 }", "more than 1"),
        ("p.heating_factor.lognormal = { median = 0, sigma = 0.3 }", "median must be positive"),
        ("p.heating_factor = { triangular = [1, 3, 2] }", "lowest to highest"),
        ("p.heating_factor = { grid = [] }", "write it as grid"),
        ("p.heating_factor = { grid = [1, 1] }", "repeated"),
        ("p.heating_factor.grid = { from = 1, to = 2, count = 1 }", "count must be"),
        ("p.heating_factor = { grid = [1], relative = 1 }", "true or false"),
        ("p.emissivity = { grid = [1], relative = true }", "zero or not given"),
        (HEATING + "\np.heating_factor.grid = [1]", "given twice"),
        ('p.thickness.grid = ["1 mm"]\np.layers.1.thickness.grid = ["1 mm"]', "already"),
        (
            HEATING + "\np.emissivity.grid = { from = 0, to = 1, count = 9000 }",
            "limit is 1,000,000",
        ),
    ],
)
def test_bad_spreads(tmp_path, vary, message):
    with pytest.raises(fh.InputError, match=message):
        Sampler(study_case(tmp_path, vary, base=SKIN))


@pytest.mark.parametrize(
    "setting",
    [
        "samples = 0",
        "samples = 1000001",
        "seed = -1",
        'sampling = "x"',
        "limit = 4",
        "ready_made = 1",
    ],
)
def test_bad_settings(tmp_path, setting):
    with pytest.raises(fh.InputError, match=f"study.{setting.split()[0]}: "):
        study_case(tmp_path, settings=setting)

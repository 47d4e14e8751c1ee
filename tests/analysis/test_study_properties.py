"""A study's samples are plain runs, whatever is varied and whatever the vehicle."""

import numpy as np
import pytest
from cases import steady
from random_vehicles import Dice, random_vehicle

import flightheat as fh
from flightheat.case.variables import case_variables
from flightheat.inputs.display import Display
from flightheat.report.study.findings import study_findings

SPREADS = (
    {"uniform": [0.6, 1.0]},
    {"triangular": [0.6, 0.7, 1.0]},
    {"lognormal": {"median": 0.8, "factor": 1.1}},
    {"normal": [0.8, 0.05]},
    {"values": [0.7, 0.9]},
)
METAL = {"layers": [{"material": "aluminium-6061", "thickness": 0.002}]}
NOSE = {"name": "nose", "shape": "nose", "profile": "hemisphere", "radius": 0.04, **METAL}
PLATE = {"name": "plate", "shape": "plate", "stations": {"a": 0.5}, **METAL}


def studied(case, vary, **settings):
    return fh.study(case.replace(study=fh.Study(vary=vary, **settings)), workers=1)


def assert_last_sample_is_a_plain_run(found, case):
    (sample,) = found.sampler.apply(case, [len(found) - 1])
    plain = fh.simulate(sample.replace(parts=[part.replace() for part in sample.parts]))
    for name, station in plain.stations.items():
        ours = found[name].peak_surface_temperature[-1], found[name].margin[-1]
        margin = np.inf if station.margin is None else station.margin
        # The two solve the same walls, so only rounding parts them.
        assert ours == pytest.approx((station.peak_surface_temperature, margin), abs=1e-6), name


@pytest.mark.parametrize("seed", [0, 2, 10, 14, 20, 22, 38])
def test_a_sample_of_a_random_vehicle_is_a_plain_run(seed):
    case, dice = random_vehicle(seed), Dice(seed)
    keys = [key for key, own in case_variables(case, curves=True).items() if own.value != 0.0]
    wanted = (".spot", ".back.temperature", ".thickness", ".heating_factor")
    keys = [key for key in keys if any(word in key for word in wanted) and "material" not in key]
    key, method = dice.pick(*keys), dice.pick("sobol", "latin-hypercube")
    found = studied(
        case, {key: dice.pick(*SPREADS) | {"relative": True}}, samples=2, sampling=method
    )
    assert_last_sample_is_a_plain_run(found, case)
    same = studied(case, {key: {"values": [1.0], "relative": True}})
    least = min(part.margin for part in same.nominal.verdict.parts.values())
    assert same.margin[0] == pytest.approx(least, abs=1e-6)


def test_a_part_feels_what_is_varied_in_its_neighbour_or_its_fin():
    root = {"name": "root", "kind": "fin-root", "at": 0.4}
    parts = [
        NOSE | {"wall": "shell", "stations": {"end": 0.062}},
        {"name": "tube", "shape": "cylinder", "behind": "nose", "length": 0.05, **METAL},
        PLATE | {"hot_spots": [root]},
        {"name": "fin", "shape": "leading-edge", "radius": 0.001, "wall": "layers", **METAL},
    ]
    case = fh.Case(trajectory=steady(3.0, duration=3.0), parts=parts, resolution=0.5)
    found = studied(case, {"tube.thickness": {"values": [0.008]}, "fin.radius": {"values": [0.01]}})
    assert_last_sample_is_a_plain_run(found, case)
    for name in ("nose.end", "plate.root"):
        before = found.nominal[name].peak_surface_temperature
        assert abs(found[name].peak_surface_temperature[0] - before) > 0.1


def test_a_wall_drawn_thinner_than_its_probe_is_deep_fails():
    case = fh.Case(trajectory=steady(2.0), parts=[PLATE | {"probes": {"deep": 0.0015}}])
    found = studied(case, {"plate.thickness": {"values": [0.001, 0.002]}})
    assert list(found.failures) == [0]
    assert "only 1 mm thick" in found.failures[0]


@pytest.mark.parametrize("key", ["heating_margin", "plate.strength_needed"])
def test_a_key_of_the_verdict_is_refused_with_the_reason(key):
    with pytest.raises(fh.InputError, match=f"{key} bears on how the case is judged"):
        studied(fh.Case(trajectory=steady(2.0), parts=[PLATE]), {key: {"values": [1.0]}})


@pytest.mark.parametrize(("mean", "is_warned"), [(0.002, False), (0.007, True)])
def test_a_spread_left_over_from_another_design_is_warned_of(mean, is_warned):
    case = fh.Case(trajectory=steady(2.0), parts=[PLATE])
    found = studied(case, {"plate.thickness": {"normal": [mean, 1e-4]}}, samples=2)
    assert any("plate.thickness = 2 mm, which is outside" in w for w in found.warnings) == is_warned


def test_a_grids_table_is_over_the_limit_where_any_place_is():
    spot = {"name": "lug", "kind": "factor", "at": 0.5, "factor": 1.0}
    parts = [PLATE | {"hot_spots": [spot]}, PLATE | {"name": "other"}]
    vary = {
        "plate.lug.factor": {"values": [1.0, 20.0]},
        "other.heating_factor": {"values": [1, 30]},
    }
    found = studied(fh.Case(trajectory=steady(3.0, duration=5.0), parts=parts), vary)
    table = study_findings(found, Display()).tables[-1]
    assert [row[-1].split()[-1] for row in table.rows] == ["under", "OVER", "OVER", "OVER"]

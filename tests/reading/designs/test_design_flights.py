"""A design is flown on its hottest simulation, rebuilt if need be. The inputs are synthetic."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from design_files import (
    cdx1,
    climb,
    element,
    nose,
    ork,
    saved,
    simulation,
    stage,
    summary_only,
    tube,
)
from shared_data import ROOT, SHARED, needs

import flightheat as fh
from flightheat.case.assumptions import about_assumptions
from flightheat.cautions.caution import Severity
from flightheat.reading.designs.case_text import case_text
from flightheat.reading.designs.flight import list_simulations
from flightheat.trajectory.rebuilt import SPEED_MARGIN, UNSURE_SPEED_MARGIN
from flightheat.trajectory.stream import free_stream
from flightheat.writing.documents import settle

INPUTS = Path(__file__).with_name("inputs")
SUMMARY_ONLY = INPUTS / "summary_only.ork"


def nose_rise(case):
    """Above the 313 K of the desert, from which these fly."""
    result = fh.simulate(case.replace(parts=case.parts[:1], resolution=0.5), workers=1)
    return result.parts["Nose"].peak_surface_temperature - 313.15


def decisive(warnings):
    return [str(warning) for warning in warnings if warning.severity == Severity.DECISIVE]


def design(folder, *simulations, **others):
    return saved(folder, ork(nose(), simulations=simulations, **others))


@pytest.fixture(scope="module")
def true_rise():
    return nose_rise(fh.load_case(INPUTS / "summary_only_with_data.ork"))


def test_a_summary_gives_nearly_the_answer_of_its_data(true_rise):
    case = fh.load_case(SUMMARY_ONLY)
    assert nose_rise(case) == pytest.approx(true_rise, rel=0.08)  # As for real flights.
    (warning,) = case.trajectory.table.warnings
    assert (warning.kind.is_assumption, warning.severity) == (True, Severity.NOTE)
    assert "All simulated data" in warning


def test_an_export_keeps_the_design_s_site(true_rise):
    case = fh.load_case(SUMMARY_ONLY, trajectory=INPUTS / "summary_only_export.csv")
    # The two hot days differ by 2% in pressure. The design's is no pad's, so it is left out.
    assert "Its pressure did not" in case.assumed["site"]
    assert nose_rise(case) == pytest.approx(true_rise, rel=0.02)
    assert (case.trajectory.speed_margin, decisive(about_assumptions(case))) == (1.0, [])


@pytest.mark.parametrize("pascals", [82_000, 89_000])
def test_an_export_keeps_the_site_s_pressure(tmp_path, pascals):
    path = saved(tmp_path, SUMMARY_ONLY.read_text().replace(">101325<", f">{pascals}<"))
    case = fh.load_case(path, trajectory=INPUTS / "summary_only_export.csv")
    air = free_stream(case.trajectory.table, case.trajectory, case.atmosphere)
    # The case is written with a tenth of a kelvin, and a factor of three decimals.
    assert (air.pressure[0], air.temperature[0]) == pytest.approx((pascals, 313.15), rel=1e-3)


@pytest.mark.parametrize("trajectory", [None, "high-power-rocket"])
@pytest.mark.parametrize("kelvin", ["40", "NaN"])
def test_weather_that_cannot_be_is_not_taken_for_a_standard_day(tmp_path, kelvin, trajectory):
    path = saved(tmp_path, SUMMARY_ONLY.read_text().replace(">313.15<", f">{kelvin}<"))
    with pytest.raises(fh.InputError, match=rf"rocket.ork: .*site's basetemperature is '{kelvin}'"):
        fh.load_case(path, trajectory=trajectory)


def test_an_aborted_simulation_gets_no_plain_verdict(tmp_path):
    aborted = simulation().replace("<datapoint>", '<event time="1" type="simabort"/><datapoint>', 1)
    flown = fh.load_case(design(tmp_path, aborted)).trajectory.table
    assert "aborted this simulation at 1 s" in decisive(flown.warnings)[0]


def test_a_flight_that_has_its_own_air_keeps_it():
    case = fh.load_case(SUMMARY_ONLY, trajectory=INPUTS / "glass_in_english.ork")
    assert (case.trajectory.table.altitude[0], case.atmosphere) == (0.0, fh.Atmosphere())


def test_a_flight_much_slower_than_the_summary_gets_no_plain_verdict():
    case = fh.load_case(SUMMARY_ONLY, trajectory=INPUTS / "slow_flight.csv")
    assert "own summary reaches Mach 1.4" in decisive(about_assumptions(case))[0]


def test_a_bundled_flight_is_taken_by_name():
    flown = fh.load_case(SUMMARY_ONLY, trajectory="high-power-rocket").trajectory.table
    assert flown.source.startswith("high-power-rocket.csv")
    assert flown.altitude[0] == pytest.approx(1400.0)
    with pytest.raises(fh.InputError, match="Did you mean 'high-power-rocket'"):
        fh.load_case(SUMMARY_ONLY, trajectory="high-power")


def test_the_hottest_is_flown_and_not_the_fastest():
    path = INPUTS / "fastest_is_not_hottest.ork"
    hottest, fastest = fh.load_case(path), fh.load_case(path, simulation="Winter")
    assert hottest.trajectory.table.velocity.max() == pytest.approx(495.0, rel=1e-3)
    assert nose_rise(hottest) > nose_rise(fastest) + 30.0  # The day is 50 K warmer.
    assert "'Winter' (Mach 1.57)" in hottest.assumed["flight"]


def test_a_faster_flight_that_has_no_data_is_rebuilt():
    path = INPUTS / "faster_without_data.ork"
    assert fh.load_case(path).trajectory.table.velocity.max() == pytest.approx(800.0)
    listed = [(f.name, f.peak_mach, f.is_rebuilt, f.is_hottest) for f in list_simulations(path)]
    assert listed == [("Small motor", 0.589, False, False), ("Big motor", 2.38, True, True)]


def test_simulations_of_one_name_are_told_apart(tmp_path):
    flights = [simulation("same", Sustainer=climb(peak)) for peak in (200.0, 500.0, 300.0)]
    flown = fh.load_case(design(tmp_path, *flights)).trajectory.table
    assert flown.velocity.max() == pytest.approx(500.0)


@pytest.mark.parametrize(("peaks", "warned"), [((200.0, 500.0), True), ((500.0, 200.0), False)])
def test_a_file_with_no_simulation_named_gives_the_first(tmp_path, peaks, warned):
    path = design(tmp_path, *(simulation(f"{peak}", Sustainer=climb(peak)) for peak in peaks))
    flown = fh.read_trajectory(path)
    assert flown.velocity.max() == pytest.approx(peaks[0])
    assert ['simulation = "500.0"' in text for text in decisive(flown.warnings)] == [True] * warned
    assert not fh.read_trajectory(path, simulation=1).warnings


def test_the_margin_and_the_warning_survive_every_way_to_a_case(tmp_path):
    path = design(tmp_path, summary_only())
    loaded = fh.load_case(path)
    fh.save_case(loaded, tmp_path / "saved.toml")
    cases = [
        loaded,
        fh.load_case(tmp_path / "saved.toml"),
        fh.load_case(saved(tmp_path, case_text(tmp_path, path), "new.toml")),
        loaded.replace(trajectory=fh.read_trajectory(path)),
    ]
    for case in cases:
        assert case.trajectory.speed_margin == SPEED_MARGIN
        assert [warning.kind.is_assumption for warning in case.trajectory.table.warnings] == [True]
    assert fh.Flight(table=loaded.trajectory.table, speed_margin=1.0).speed_margin == 1.0


@pytest.mark.parametrize(("powered", "burns"), [((1, 1), 2), ((0, 1), 1)])
def test_a_flight_is_staged_if_two_stages_have_motors(tmp_path, powered, burns):
    mount = element("motormount", '<motor configid="a"/>', ignitiondelay=0)
    upper, lower = (tube(extra=mount * has_motor) for has_motor in powered)
    stages = [stage(nose(), upper), stage(lower, name="Booster")]
    case = fh.load_case(design(tmp_path, summary_only(), stages=stages))
    assert [event.name for event in case.trajectory.table.events].count("burnout") == burns
    assert case.trajectory.speed_margin == [SPEED_MARGIN, UNSURE_SPEED_MARGIN][burns - 1]
    assert "staging" in case.parts[-1].assumed


def test_a_rasaero_design_is_flown_on_its_stored_results(tmp_path):
    def with_results(**results):
        after = element("LaunchSite", Altitude=4000, Temperature=100)
        after += element("SimulationList", element("Simulation", **results))
        front = element("NoseCone", Length=20, Diameter=4, Shape="Conical")
        return saved(tmp_path, cdx1(front, after=after), "rocket.CDX1")

    path = with_results(MaxAltitude=20000, MaxVelocity="1600,5", TimetoApogee=32)
    flown = fh.load_case(path).trajectory.table
    feet = flown.altitude[0], np.ptp(flown.altitude), flown.velocity.max()
    assert np.array(feet) / 0.3048 == pytest.approx([4000, 20000, 1600.5], rel=0.01)
    assert flown.temperature[0] == pytest.approx(310.93, abs=0.01)
    with pytest.raises(fh.InputError, match=r"no simulated flight.*RASAero.*--trajectory"):
        fh.load_case(with_results(MaxAltitude=0, MaxVelocity=0, TimetoApogee=0))


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"maxvelocity": "NaN"}, "maxvelocity is 'NaN'"),
        ({"maxmach": "Infinity"}, "maxmach is 'Infinity'"),
        ({"maxaltitude": -5}, "maxaltitude is '-5'"),
        ({"timetoapogee": 0}, "timetoapogee is '0'"),
        ({"maxaltitude": None}, "lacks"),
        ({"maxaltitude": 20_000}, "impossible"),
        ({"maxaltitude": 100}, "impossible"),
        ({"timetoapogee": 3_000}, "impossible"),
        ({"maxvelocity": 1e300}, "impossible"),
        ({"maxmach": 9}, "is not Mach 9"),
        ({"pad": 1e300}, "launch site"),
    ],
)
def test_a_bad_summary_gets_one_message(tmp_path, figures, message):
    with pytest.raises(fh.InputError, match=rf"^\S+rocket.ork: simulation 'Summary': .*{message}"):
        fh.load_case(design(tmp_path, summary_only(**figures)))


def test_a_simulation_that_cannot_be_read_may_be_the_hottest(tmp_path):
    case = fh.load_case(design(tmp_path, simulation(), summary_only(maxvelocity="NaN")))
    assert "'Summary' may be hotter" in decisive(about_assumptions(case))[0]


def test_so_may_a_slower_one_on_a_hotter_day(tmp_path):
    text = (INPUTS / "fastest_is_not_hottest.ork").read_text()
    start, _, end = text.rpartition("<datapoint>26.00")
    case = fh.load_case(saved(tmp_path, f"{start}<datapoint>9000{end}"))
    assert case.trajectory.table.velocity.max() == pytest.approx(505.0, rel=1e-3)
    assert "may be hotter" in decisive(about_assumptions(case))[0]


@pytest.mark.parametrize("mach", ["1_49", "1_53"])
def test_cardboard_is_kept_with_the_likely_material_beside_it(mach):
    tube = fh.load_case(INPUTS / f"cardboard_mach_{mach}.ork").parts[1]
    assert (tube.layers[0].material.name, tube.likely_material.name) == ("cardboard", "glass-epoxy")


def test_slow_cardboard_is_believed_and_a_material_that_is_set_is_too(tmp_path):
    text = ork(nose(material="Cardboard"), simulations=[simulation(Sustainer=climb(200.0))])
    assert fh.load_case(saved(tmp_path, text)).parts[0].likely_material is None
    part = {"layers": [{}], "likely_material": "glass-epoxy"}
    settle(part, ["layers", 0, "material"])
    assert "likely_material" not in part


def test_a_material_is_the_same_in_portuguese():
    english, portuguese = (
        [(part.layers, part.assumed) for part in fh.load_case(INPUTS / f"glass_in_{x}.ork").parts]
        for x in ("english", "portuguese")
    )
    assert portuguese == english


def test_a_rocksim_design_is_sent_to_openrocket():
    with pytest.raises(fh.InputError, match=r"is a RockSim design\. Open it in OpenRocket"):
        fh.load_case(INPUTS / "design.rkt")


def test_a_case_file_takes_no_simulation():
    with pytest.raises(fh.InputError, match="simulation goes with a design"):
        fh.load_case("case.toml", simulation=1)


@needs("inputs")
@needs("exports")
@needs("designs")
def test_real_flights_are_rebuilt_closely():
    script = runpy.run_path(str(ROOT / "scripts" / "rebuilt_flights.py"))
    flights = (flight for name, *flight in script["real_flights"](SHARED) if ".ork" in name)
    predicted, worst = np.array([script["ratios"](*flight) for flight in flights]).T
    assert predicted.size == 10
    assert np.sqrt(np.mean((predicted - 1.0) ** 2)) < 0.12
    assert predicted.min() > 0.85
    assert worst.min() > 1.0

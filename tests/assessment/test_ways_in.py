"""Python, the commands, the app and summary.json give one answer. The cases are synthetic."""

from pathlib import Path

import numpy as np
import pytest
from commands import flightheat, read_summary

import flightheat as fh
from flightheat.app.folder import Folder
from flightheat.app.question import Question
from flightheat.app.screen import Screen
from flightheat.app.session import Session

CASES = Path(__file__).with_name("cases")
DESIGNS = Path(__file__).parents[1] / "reading" / "designs" / "inputs"


def command(name, case, folder, *options):
    """Its lines, and its summary."""
    outcome = flightheat(name, case, "--out", folder / name, "--no-plots", *options)
    assert outcome.status == 0, outcome.error
    return outcome.out.splitlines(), read_summary(folder / name)


def in_app(path, kind="run"):
    told, question = [], Question(kind=kind, name=path.stem, text=path.read_text())
    screen = Screen(Session(Folder(path.parent)))

    def tell(message):
        told.append(message)
        if "view" in message:
            raise InterruptedError  # The plots that follow are slow.

    with pytest.raises(InterruptedError):
        screen.show(question, tell)
    return told[-1]["view"]


def verdict_of(name):
    return fh.simulate(fh.load_case(CASES / f"{name}.toml")).verdict


def test_a_stated_limit_gives_one_margin_everywhere(tmp_path):
    result = fh.simulate(fh.load_case(CASES / "back_limit.toml"))
    margin = 380.0 - result["skin.middle"].peak_back_temperature
    lines, summary = command("run", CASES / "back_limit.toml", tmp_path)
    assert result.verdict.parts["skin"].margin == pytest.approx(margin)
    assert summary["parts"]["skin"]["margin_K"] == summary["stations"]["skin.middle"]["margin_K"]
    assert (summary["verdict"], summary["parts"]["skin"]["margin_K"]) == (
        "bad",
        pytest.approx(margin),
    )
    assert f"{-margin:.0f} K OVER" in lines[0]
    assert "exceeds the limit of 380 K" in result.warnings[0]


def test_python_is_told_of_the_worst_case():
    result = fh.simulate(fh.load_case(CASES / "turbulent_only.toml"))
    assert (result.verdict.status, result.verdict.damage) == ("doubtful", "none")
    assert result.verdict.parts["skin"].scenario == "if turbulent"
    assert "if turbulent" in result.warnings[0]


def test_a_place_behind_a_sensor_is_judged_by_every_way_of_comparing(tmp_path):
    path = CASES / "behind_sensor.toml"
    comparison = fh.compare(fh.load_case(path))
    lines, summary = command("compare", path, tmp_path)
    view = in_app(path, "compare")
    assert comparison.verdict.parts["nose"].margin < -10.0
    assert comparison.verdict.status == summary["verdict"] == view["verdict"] == "bad"
    assert comparison.verdict.text == lines[0] == view["answer"][0]
    assert 'class="bad"' in comparison._repr_html_()


def test_a_narrow_study_does_not_settle_transition():
    study = fh.study(fh.load_case(CASES / "narrow_study.toml"), workers=1)
    assert study.verdict.status == "doubtful"
    assert "if turbulent" in study.verdict.text


def test_a_sizing_speaks_for_its_part_and_says_what_else_stands(tmp_path):
    lines, summary = command("size", CASES / "second_part.toml", tmp_path, "--workers", 1)
    assert summary["verdict"] == "good"
    assert lines[0].endswith("With no limit to check: fairing.")
    _, rerun = command("run", tmp_path / "size" / "sized.toml", tmp_path)
    assert (rerun["verdict"], rerun["parts"]["skin"]["status"]) == ("neutral", "good")


@pytest.mark.parametrize("case", [CASES / "sharp_tip.toml", "flight-test", "sounding-rocket"])
def test_green_never_stands_beside_over(case, tmp_path):
    lines, summary = command("run", case, tmp_path, "--verbose")
    # The worst case takes the sharp cone's wall over its limit, but nothing is so as predicted.
    assert summary["verdict"] == ("doubtful" if isinstance(case, Path) else "good")
    assert not any("OVER" in line for line in lines)
    assert any(line.startswith("Judged: ") for line in lines)


def test_a_cliff_within_the_worst_case_is_named():
    verdict = verdict_of("cork_ignition")
    assert (verdict.status, verdict.damage) == ("doubtful", "none")
    assert "cork ignites" in verdict.text


def test_the_worst_case_has_the_windward_side_at_the_flights_own_incidence():
    def tube(angle, **keys):
        flight = fh.Trajectory(
            time=[0, 3, 20],
            altitude=[0, 1_200, 9_000],
            velocity=[0, 850, 50],
            angle_of_attack=angle,
        )
        wall = [fh.Layer(material="aluminium-6061", thickness="1 mm")]
        part = fh.Part(name="p", shape="cone", half_angle=0.1, stations={"a": 1.0}, layers=wall)
        case = fh.Case(trajectory=flight, parts=[part.replace(**keys)])
        return fh.simulate(case).verdict.parts["p"]

    leaning = [np.radians(8.0)] * 3
    level, at_worst, followed = tube(None), tube(leaning), tube(leaning, ray="windward")
    assert at_worst.margin == pytest.approx(level.margin)
    assert at_worst.worst_margin == pytest.approx(followed.worst_margin)
    assert at_worst.worst_margin < level.worst_margin - 7.0
    assert "windward" in at_worst.worst.scenario.words


@pytest.mark.parametrize(
    ("name", "status", "opening"),
    [
        ("club_rocket_mach_1_2", "good", "Survives: "),
        ("club_rocket_mach_1_5", "doubtful", "Survives, with surface damage"),
        ("club_rocket_metal_tip", "doubtful", "Survives, with surface damage"),
    ],
)
def test_a_club_rocket_survives_and_is_told_so_briefly(name, status, opening, tmp_path):
    lines, summary = command("run", DESIGNS / f"{name}.ork", tmp_path)
    assert (summary["verdict"], lines[0][: len(opening)]) == (status, opening)
    assert len(lines[0]) <= 160
    assert len(lines) <= 25
    assert len(set(filter(None, lines))) == len(list(filter(None, lines)))


def test_cardboard_is_judged_as_drawn_with_the_likely_material_beside_it(tmp_path):
    (slow_lines, slow), (_, fast) = (
        command("run", DESIGNS / f"cardboard_mach_1_{mach}.ork", tmp_path) for mach in (49, 53)
    )
    assert fast["parts"]["Fins"]["place"] == "cardboard"
    assert fast["parts"]["Fins"]["margin_K"] < slow["parts"]["Fins"]["margin_K"] < 0.0
    assert any("If it is really glass-epoxy, as is likely" in line for line in slow_lines)


def random_case(seed):
    """Its stations are at the ends of the stretch that is judged."""
    dice = np.random.default_rng(seed)
    shapes = [
        {"shape": "cone", "half_angle": dice.uniform(0.1, 0.3), "stations": {"a": 0.1, "b": 0.9}},
        {"shape": "plate", "trip": dice.uniform(0.2, 0.6), "stations": {"a": 0.1, "b": 0.9}},
        {"shape": "leading-edge", "radius": 0.004, "sweep": 0.6, "stations": {"a": 0.0, "b": 0.2}},
    ]
    material = dice.choice(["aluminium-6061", "glass-epoxy", "stainless-304", "abs"])
    wall = [fh.Layer(material=str(material), thickness=dice.uniform(1e-3, 3e-3))]
    flight = fh.Trajectory(
        time=[0, 4, 30], altitude=[0, 2_000, 15_000], velocity=[0, dice.uniform(400, 1_000), 30]
    )
    part = fh.Part(name="p", layers=wall, **shapes[seed % 3])
    return fh.Case(trajectory=flight, parts=[part], resolution=0.5), dice


@pytest.mark.parametrize("seed", range(5))
def test_every_way_in_agrees_and_stations_decide_nothing(seed, tmp_path):
    case, dice = random_case(seed)
    result = fh.simulate(case)
    log = fh.Curve(result.time, result["p.b"].surface_temperature)
    case = case.replace(records=[fh.Record(station="p.b", data=log)])
    fh.save_case(case, tmp_path / "case.toml")
    status, margin = result.verdict.status, result.verdict.parts["p"].margin
    assert not (status == "good" and margin < 0.0)
    assert margin <= min(station.margin for station in result.stations.values()) + 0.01

    view = in_app(tmp_path / "case.toml")
    answers = [(view["verdict"], view["parts"]["p"]["marginK"])]
    for name in ("run", "compare"):
        _, summary = command(name, tmp_path / "case.toml", tmp_path)
        answers.append((summary["verdict"], summary["parts"]["p"]["margin_K"]))
    ends = case.parts[0].distances
    for _ in range(2):
        part = case.parts[0].replace(stations=ends | {"c": dice.uniform(*ends.values())})
        more = fh.simulate(case.with_part(part))
        answers.append((more.verdict.status, more.verdict.parts["p"].margin))
        # Patches close in to 5% of the distance, over which the heating moves by 1%.
        assert more["p.c"].margin > margin - 0.01 * (
            result.parts["p"].peak_surface_temperature - 288
        )
    assert answers == [(status, pytest.approx(margin, abs=1e-6))] * len(answers)

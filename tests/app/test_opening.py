"""What becomes of the files that are dropped, alone, together and one after another."""

import tomllib

import design_files as designs
import pytest

import flightheat as fh
from flightheat.app.folder import Folder
from flightheat.app.opening import Opened, open_example, open_files, open_path
from flightheat.app.simulations import picker, with_simulation
from flightheat.reading.case_file import CaseFile
from flightheat.writing.editing import Edit, edited

ROCKET = designs.ork(designs.nose(), designs.tube())
FLIGHT = "time (s),altitude (m),speed (m/s)\n0,0,0\n4,600,300\n9,1350,0\n"
NOTHING = Opened("case", "")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "dropped").mkdir()
    return Folder(tmp_path / "dropped")


def drop(folder, held, files):
    for name, text in files.items():
        with folder.receiving(name) as write:
            write(text.encode())
    return open_files(folder, list(files), held)


def case_of(folder, opened):
    return CaseFile(folder.path / "case.toml", text=opened.text, confined=True).case


def test_a_trajectory_replaces_the_flight_and_what_was_assumed_of_it(folder):
    rocket = drop(folder, NOTHING, {"rocket.ork": ROCKET})
    assert "flight" in case_of(folder, rocket).assumed
    flown = case_of(folder, drop(folder, rocket, {"mine.csv": FLIGHT}))
    assert flown.trajectory.table.source.startswith("mine.csv")
    assert "flight" not in flown.assumed
    assert [part.name for part in flown.parts] == ["Nose", "Tube"]


def test_a_designs_hottest_simulation_is_flown_until_another_is_chosen(folder):
    speeds = {"Slow": 200.0, "Fast": 700.0, "Middling": 400.0}
    flights = [designs.simulation(name, Sustainer=designs.climb(v)) for name, v in speeds.items()]
    rocket = designs.ork(designs.nose(), designs.tube(), simulations=flights)
    text = drop(folder, NOTHING, {"rocket.ork": rocket}).text
    (field,) = picker(folder, text)
    assert field["value"] == "2"
    assert [label.startswith("Hottest") for _, label in field["choices"]] == [False, True, False]

    text = edited(text, [Edit(["part", 1, "layers", 0, "material"], "brass")])
    text = with_simulation(folder, text, "3")
    case = case_of(folder, Opened("case", text))
    assert case.trajectory.table.velocity.max() == pytest.approx(400.0, rel=0.01)
    assert case.assumed["flight"].startswith("The flight is simulation 'Middling'")
    assert case.parts[1].layers[0].material.name == "brass"
    assert picker(folder, text)[0]["value"] == "3"
    assert picker(folder, drop(folder, NOTHING, {"one.ork": ROCKET}).text) == []


def test_a_case_takes_the_files_that_it_names_even_if_they_come_later(folder):
    text = drop(folder, NOTHING, {"first.ork": ROCKET}).text.replace("first.ork", "cad/rocket.ork")
    mine = drop(folder, NOTHING, {"mine.toml": f"# Mine\n{text}"})
    mine = drop(folder, mine, {"rocket.ork": ROCKET})
    assert (mine.name, mine.text[:6], len(case_of(folder, mine).parts)) == ("mine", "# Mine", 2)
    changed = drop(folder, mine, {"rocket.ork": designs.ork(designs.nose())})
    assert (changed.is_new, len(case_of(folder, changed).parts)) == (True, 1)


def test_a_flight_without_units_is_no_dead_end(folder):
    bare = FLIGHT.replace(" (s)", "").replace(" (m)", "").replace(" (m/s)", "")
    opened = drop(folder, open_example(folder, "fin-edge"), {"bare.csv": bare})
    assert tomllib.loads(opened.text)["trajectory"] == {"file": "bare.csv"}
    with pytest.raises(fh.InputError, match="unit"):
        case_of(folder, opened)


def test_a_design_named_on_the_command_line_is_opened(folder, tmp_path):
    opened = open_path(folder, designs.saved(tmp_path, ROCKET))
    assert (opened.name, len(case_of(folder, opened).parts)) == ("rocket", 2)


def test_a_log_alone_asks_for_a_case(folder):
    with pytest.raises(fh.InputError, match="Drop one of those first"):
        drop(folder, NOTHING, {"log.csv": "time (s),TC (K)\n0,290\n1,291\n2,293\n3,296\n"})


def test_a_trajectory_leaves_no_doubt_that_was_about_the_one_before(folder):
    text = drop(folder, NOTHING, {"rocket.ork": ROCKET}).text
    marks = 'assumed.reading = "Guessed."\nassumed.fastest = "Another is faster."\n'
    held = Opened("rocket", text.replace("assumed.flight", f"{marks}assumed.flight"))
    assert len(case_of(folder, held).assumed) == 3
    assert case_of(folder, drop(folder, held, {"mine.csv": FLIGHT})).assumed == {}

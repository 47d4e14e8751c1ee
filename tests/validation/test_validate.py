"""`flightheat validate`, run once, and the page that is made from it."""

import math
import re
import runpy
import shutil
from itertools import zip_longest
from types import SimpleNamespace

import pytest
from commands import flightheat, read_summary
from shared_data import ROOT, SHARED, needs

from flightheat.analysis.study.ready_made import HEATING_SCATTER
from flightheat.inputs.errors import InputError
from flightheat.validation import flights, suite
from flightheat.validation.evidence import Shortfall, Topic, at_most, near, published_table

FLIGHTS = SHARED / "flights"
KNOWN = Shortfall("A reason.", worst=3.5)
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder, topics, real = tmp_path_factory.mktemp("elsewhere"), [], suite.run_validation

    def watched(flights_folder):
        topics.extend(real(flights_folder))
        return topics

    arguments = [FLIGHTS.resolve()] if FLIGHTS.is_dir() else []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(suite, "run_validation", watched)
        patch.chdir(folder)
        status, printed = flightheat("validate", *arguments).merged
    out = folder / "validation-results"
    summary = read_summary(out)
    return SimpleNamespace(status=status, printed=printed, out=out, summary=summary, topics=topics)


def named(run, verdict):
    return [check["name"] for check in run.summary["checks"] if check["verdict"] == verdict]


def test_nothing_is_missed(run):
    assert named(run, "miss") == []
    assert run.status == 0
    assert run.summary["passed"]


def test_only_the_known_shortfalls_fall_short(run):
    assert set(named(run, "known shortfall")) <= {
        "Default over measured, 0° of sweep",
        "Default over measured, 60.8° of sweep",
        "Default over measured, 75° of sweep",
        "Nose flux conducted away at 5 s",
        "Stagnation line above it",
        "7 deg aft cone, 24 points",
        "60 to 90 deg, 5 points",
        *(f"Cap of 2.4 radii, corner of {corner}" for corner in (0, 0.2)),
        "HIFiRE-5b front face, 400 mm",
    }


def test_it_prints_every_check_and_writes_its_plots(run):
    assert all(check["name"] in run.printed for check in run.summary["checks"])
    page = (run.out / "report.html").read_text(encoding="utf-8")
    assert page.index("Error by kind of place") < page.index("Comparisons with measurement")
    pictures = {path.name for path in run.out.glob("*.png")}
    assert len(pictures) == page.count("<img") >= 3
    assert pictures <= {path.name for path in (ROOT / "docs" / "images").iterdir()}


def test_the_circular_score_is_the_printed_one(run):
    cones, blunt = published_table("zoby_cones"), published_table("zoby_blunt")
    assert (cones.size, blunt.size) == (23, 26)
    printed = 100 * math.sqrt(((cones["eq_6"] - 1) ** 2).mean())
    scores = run.summary["scores"]["Turbulent methods in free flight"]
    # The method takes Eckert's reference state and the report Sommer and Short's: about 1% apart.
    assert scores["zoby-blasius (circular)"]["Cones (% rms)"] == pytest.approx(printed, abs=1.0)


def test_the_default_is_the_best_laminar_method_at_stagnation_points(run):
    ranking = run.summary["scores"]["Laminar methods at stagnation points"]
    assert next(iter(ranking)) == "fay-riddell (default)"


def test_a_studys_ready_made_heating_is_the_validations_scatter(run):
    titles = "Turbulent methods in free flight", "Laminar methods at stagnation points"
    tables = (run.summary["scores"][title] for title in titles)
    flown, tunnels = ([*t[name].values()] for t in tables for name in t if "default" in name)
    # The default methods on sharp cones, blunt noses and stagnation points; rounded to 5 points.
    scatter = math.hypot(flown[0], flown[1], tunnels[0]) / math.sqrt(3) / 100
    assert scatter == pytest.approx(HEATING_SCATTER, abs=0.025)


@needs("flights")
def test_the_flights_are_checked(run):
    checks = [check for check in run.summary["checks"] if check["group"] == "flights"]
    assert [(check["high"], check["verdict"]) for check in checks] == [
        (2.6, "pass"),
        (2.6, "pass"),
        (11.5, "known shortfall"),
    ]


def passages(page):
    """Paragraphs, and tables' rows by name, since near ties may be ranked either way."""
    for block in page.strip().split("\n\n"):
        if block.startswith("|"):
            yield from sorted(block.splitlines(), key=lambda row: row.split("|")[1])
        else:
            yield " ".join(block.split())


def agree(kept, fresh):
    """The same words, and figures that only another machine, library or mesh has moved."""
    if NUMBER.sub("#", kept) != NUMBER.sub("#", fresh):
        return False
    tolerance = re.search(r"\| [±≤≥] ?([\d.]+) \|", kept)
    slack = 0.1 * float(tolerance[1]) if tolerance else 0.0
    return all(
        abs(float(new) - float(old))
        <= max(1.01 * 10.0 ** -len(old.partition(".")[2]), slack, 0.02 * abs(float(old)))
        for old, new in zip(NUMBER.findall(kept), NUMBER.findall(fresh), strict=True)
    )


def test_the_page_in_the_docs_is_current(run):
    script = runpy.run_path(str(ROOT / "scripts" / "write_validation_doc.py"))
    kept = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")
    if not FLIGHTS.is_dir():
        kept = kept[: kept.index("## Whole flights")] + kept[kept.index("## The sets") :]
    pairs = zip_longest(passages(kept), passages(script["document"](run.topics)), fillvalue="")
    stale = [pair for pair in pairs if not agree(*pair)]
    assert not stale, "run: python scripts/write_validation_doc.py FLIGHTS"


def test_a_page_is_stale_only_if_it_would_mislead():
    row = "| Error (K) | - | 2.57 | ≤ 3 | pass |"
    assert agree(row, row.replace("2.57", "2.63"))
    assert not agree(row, row.replace("2.57", "2.97"))
    assert not agree(row, row.replace("pass", "MISS"))
    assert not agree("| method | 0.89 |", "| method | 0.92 |")


@pytest.mark.parametrize(
    ("check", "status", "shown"),
    [
        (near("made up", 1.0, 1.04, 0.05), 0, "pass"),
        (near("made up", 1.0, 0.94, 0.05), 1, "MISS"),
        (at_most("made up", 3.1, 3.0), 1, "MISS"),
        (at_most("made up", 3.1, 3.0, shortfall=KNOWN), 0, "known shortfall"),
        (at_most("made up", 3.6, 3.0, shortfall=KNOWN), 1, "MISS"),
        (near("made up", 3.0, 2.8, 0.1, shortfall=KNOWN), 1, "MISS"),
        (at_most("made up", math.nan, 3.0, shortfall=KNOWN), 1, "MISS"),
    ],
)
def test_a_miss_exits_with_1(check, status, shown, tmp_path, monkeypatch):
    topics = [Topic("measurement", "Synthetic", "", [check])]
    monkeypatch.setattr(suite, "run_validation", lambda _: topics)
    found, printed = flightheat("validate", "--out", tmp_path, "--no-plots").merged
    assert found == status
    assert re.search(f"made up .* {shown}", printed)
    assert read_summary(tmp_path)["passed"] == (status == 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["."], "holds no known flight"),
        (["--flights", "absent"], "holds no known flight"),
        (["one", "--flights", "other"], "two folders"),
    ],
)
def test_a_wrong_folder_is_refused(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, printed = flightheat("validate", *arguments).merged
    assert (status, printed.count("\n")) == (2, 1)
    assert message in printed
    assert not list(tmp_path.iterdir())


def test_a_record_that_is_absent_or_misses_its_flight_is_refused(tmp_path):
    folder = tmp_path / "hifire5b"
    folder.mkdir()
    (folder / "trajectory.csv").write_text("time (s),mach,altitude (m)\n510,7,30000\n520,7,20000\n")
    with pytest.raises(InputError, match=r"x400_front\.csv"):
        flights.read_flights(tmp_path)
    (folder / "x400_front.csv").write_text("time (s),temperature (K)\n0,300\n10,400\n")
    with pytest.raises(InputError, match="from 510 to 520 s"):
        flights.read_flights(tmp_path)


@needs("flights")
def test_one_flight_alone_will_do(tmp_path):
    shutil.copytree(FLIGHTS / "hifire5b", tmp_path / "hifire5b", copy_function=shutil.copyfile)
    (check,) = flights.hifire(flights.read_flights(tmp_path)).checks
    assert (check.high, check.verdict) == (11.5, "known shortfall")

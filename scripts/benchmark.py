"""Measures speed and memory as ratios within one run: python scripts/benchmark.py [NAME ...]

Run it in the environment that scripts/check.py makes, on a quiet machine. Rows that need the
HIFiRE-5 trajectory or the Mach 2.2 design are skipped unless those are in ../shared or
FLIGHTHEAT_SHARED. It exits with 1 if a limit is exceeded.
"""

import contextlib
import os
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import ambiance
import numpy as np
import psutil
from app_redraw import redraw_seconds, redraw_seconds_by_part
from baseline import Baseline

import flightheat as fh
from flightheat.simulation.simulator import Simulator
from flightheat.storage.cache import cache_folder
from flightheat.validation.ablation.workshop import workshop_case
from flightheat.wall.march import march

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("FLIGHTHEAT_SHARED", ROOT.parent / "shared"))
FLIGHT = SHARED / "flights" / "hifire5" / "trajectory.csv"
DESIGN = SHARED / "exports" / "ork_mach2_pad370_v23.ork"
PYRATT_LOOK_UPS = 80_000
MEGABYTE = 1e6
CASE = """
[trajectory]
file = '{file}'

[[part]]
name = "nose"
shape = "cone"
half_angle = "7 deg"
stations = {{ x300 = "300 mm" }}
layers = [{{ material = "aluminium-6061", thickness = "20 mm" }}]
emissivity = 0.1
curvature = 0.25
initial_temperature = "281.5 K"

[study]
samples = {samples}
seed = 1
[study.vary]
"nose.heating_factor" = {{ normal = [1.0, 0.1] }}
"nose.transition_factor" = {{ uniform = [0.5, 2.0] }}
"nose.thickness" = {{ normal = ["20 mm", "0.5 mm"] }}
"""
EDGE = """
[trajectory]
file = "sounding-rocket"

[[part]]
name = "fin"
shape = "leading-edge"
radius = "3 mm"
sweep = "55 deg"
wall = "layers"
layers = [{ material = "stainless-304", thickness = "3 mm" }]
"""
MESH = """
[trajectory]
file = "research-aircraft"

[[part]]
name = "body"
shape = "mesh"
file = "mesh.stl"
unit = "mm"
angle_of_attack = "8 deg"
layers = [
    { material = "li-900", thickness = "25 mm" },
    { material = "aluminium-2024", thickness = "2 mm" },
]
"""


class Row(NamedTuple):
    what: str
    value: float
    unit: str
    limit: float | None = None


def write_case(folder: Path, file: Path = FLIGHT, samples: int = 1_000) -> Path:
    path = folder / f"{file.stem}-{samples}.toml"
    path.write_text(CASE.format(file=file, samples=samples), encoding="utf-8")
    return path


def seconds(work: Callable[[], object], repeats: int = 15) -> float:
    """The best of several runs, after one to warm up."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times[1:])


def times_as_long(work: Callable[[], object], other: Callable[[], object], repeats: int) -> float:
    """The median of some ratios, each of two warm runs that were made one after the other."""

    def warm(each: Callable[[], object]) -> float:
        return timeit.repeat(each, "gc.enable()", number=1, repeat=2)[1]

    return median(warm(work) / warm(other) for _ in range(repeats))


def simulating(case: fh.Case, repeats: int = 15) -> float:
    return seconds(lambda: fh.simulate(case), repeats)


def allocated(work: Callable[[], object]) -> float:
    """The peak of what a call allocates, in MB."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / MEGABYTE


def process(*arguments: object, watch: bool = False, **environment: str) -> tuple[float, float]:
    """Seconds and, if watched, peak MB of a Python process with all of its workers."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, *map(str, arguments)]
    quiet = subprocess.DEVNULL
    running = psutil.Popen(command, stdout=quiet, stderr=quiet, env={**os.environ, **environment})
    while watch and running.poll() is None:
        with contextlib.suppress(psutil.Error):
            family = [running, *running.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.1)
    if running.wait():
        sys.exit(f"Failed: {' '.join(command)}")
    return time.perf_counter() - start, peak / MEGABYTE


def forget_outlines() -> None:
    shutil.rmtree(cache_folder() / "flow", ignore_errors=True)


def look_up(repeats: int = 400) -> float:
    """What one typically takes just now."""

    def once() -> object:
        air = ambiance.Atmosphere(1000.0)
        return air.pressure, air.temperature, air.density

    return median(timeit.repeat(once, number=1, repeat=repeats))


def in_look_ups(timed: Callable[[], float], repeats: int, burst: int = 400) -> float:
    """The median of some timings, each over the look-ups on either side of it.

    A shared machine has slow spells, which then slow both alike.
    """
    units, ratios = [look_up(burst)], []
    for _ in range(repeats):
        taken = timed()
        units.append(look_up(burst))
        ratios.append(taken / mean(units[-2:]))
    return median(ratios)


def look_ups(work: Callable[[], object], repeats: int = 15) -> float:
    """The same for a call in this process, after one to warm up."""
    work()
    return in_look_ups(partial(timeit.timeit, work, "gc.enable()", number=1), repeats, burst=20)


def one_station(folder: Path) -> Iterator[Row]:
    path = write_case(folder)
    case, *fresh = (fh.load_case(path) for _ in range(42))
    cost = look_ups(lambda: fh.simulate(fresh.pop()), 40)
    yield Row("One ambiance look-up", look_up() * 1e3, "ms")
    yield Row("`simulate`, HIFiRE-5 at 300 mm", cost, "look-ups", 12)
    bounded = look_ups(lambda: fh.simulate(case)["nose.x300"].bounds())
    yield Row("With both bounds", bounded, "look-ups")
    yield Row("`load_case`, 21,644 rows", look_ups(lambda: fh.load_case(path)), "look-ups")
    yield Row("pyRATT's 80,000 look-ups (as reported)", PYRATT_LOOK_UPS / cost, "× `simulate`")

    fine = fh.simulate(case.replace(resolution=6))
    truth, start = fine["nose.x300"].surface_temperature, time.perf_counter()
    plain = Baseline(case).surface_temperature(fine.time)
    yield Row("Plain baseline", (time.perf_counter() - start) / simulating(case), "× `simulate`")
    usual = fh.simulate(case)
    default = np.interp(fine.time, usual.time, usual["nose.x300"].surface_temperature)
    for name, history in (("`simulate`", default), ("the baseline", plain)):
        error = 100 * np.abs(history - truth).max() / np.ptp(truth)
        yield Row(
            f"Largest difference of {name} from a run 6 times finer", error, "% of the rise", 0.1
        )
    yield Row("Memory allocated by `simulate`", allocated(lambda: fh.simulate(case)), "MB")
    baseline_memory = allocated(lambda: Baseline(case).surface_temperature(usual.time))
    yield Row("Memory allocated by the baseline", baseline_memory, "MB")


def stations(folder: Path) -> Iterator[Row]:
    case = fh.load_case(write_case(folder))

    def with_stations(count: int) -> Callable[[], object]:
        places = {f"s{index}": 0.6 * (index + 0.5) / count for index in range(count)}
        return partial(fh.simulate, case.with_part(case.parts[0].replace(stations=places)))

    one, twenty, two_hundred = map(with_stations, (1, 20, 200))
    yield Row("20 stations", times_as_long(twenty, one, 25), "× 1 station", 10)
    yield Row("200 stations", times_as_long(two_hundred, twenty, 5), "× 20 stations", 12)


def rows(folder: Path) -> Iterator[Row]:
    table, costs = np.loadtxt(FLIGHT, delimiter=",", skiprows=1), []
    for count in (100_000, 1_000_000):
        times, file = np.linspace(table[0, 0], table[-1, 0], count), folder / f"rows{count}.csv"
        columns = [times, *(np.interp(times, table[:, 0], table[:, n]) for n in (1, 2))]
        header = "time (s),mach,altitude (m)"
        np.savetxt(file, np.column_stack(columns), "%.6f", ",", header=header, comments="")

        def run(path: Path = write_case(folder, file)) -> object:  # noqa: B008
            return fh.simulate(fh.load_case(path))

        costs.append((seconds(run, 3), allocated(run)))
    yield Row(
        "Reading and simulating 1,000,000 rows", costs[1][0] / costs[0][0], "× 100,000 rows", 12
    )
    yield Row("Its memory", costs[1][1] / costs[0][1], "× 100,000 rows", 12)
    yield Row("That memory", costs[1][1], "MB")


def edges(folder: Path) -> Iterator[Row]:
    (folder / "edge.toml").write_text(EDGE, encoding="utf-8")
    line = fh.load_case(folder / "edge.toml")
    edge = line.parts[0]
    solid = edge.replace(wall="2d", depth="40 mm", layers=[{"material": "stainless-304"}])
    ratio = simulating(line.with_part(solid), 4) / simulating(line)
    yield Row("A 2-D edge over a whole flight", ratio, "× its 1-D station", 100)


def outlines(folder: Path) -> Iterator[Row]:
    """Each timing has dimensions of its own, so that nothing is remembered."""
    forget_outlines()
    lengths = iter(np.linspace(1.0, 1.1, 100))
    hop, entry = fh.load_case("sounding-rocket"), fh.load_case("capsule-entry")
    wall = {"name": "p", "layers": [{"material": "copper", "thickness": "2 mm"}]}
    ogive = {"shape": "nose", "profile": "tangent-ogive", "radius": 0.1, "stations": {"a": 0.3}}
    capsule = {"shape": "capsule", "nose_radius": 2.4, "corner_radius": 0.1}

    def run(case: fh.Case, **keys: object) -> object:
        return fh.simulate(case.replace(parts=[fh.Part(**wall, **keys)]))

    works: dict[str, tuple[Callable[[], object], float | None]] = {
        "A blunted ogive, warm": (lambda: run(hop, **ogive, length=1.0, nose_radius=0.005), None),
        "The same, with a new tip radius": (
            lambda: run(hop, **ogive, length=1.0, nose_radius=0.005 * next(lengths)),
            None,
        ),
        "A new capsule, from entry to rest": (
            lambda: run(entry, **capsule, radius=next(lengths)),
            2_500,
        ),
    }
    for name, (work, most) in works.items():
        yield Row(name, look_ups(work, 5), "look-ups", most)


def walls(folder: Path) -> Iterator[Row]:
    hop = fh.load_case("sounding-rocket").replace(size=None)
    stack = (
        ("li-900", 0.04),
        ("cork", 0.02),
        ("li-900", 0.02),
        ("phenolic", 0.02),
        ("copper", None),
    )
    layers = [{"material": name, "thickness": thickness} for name, thickness in stack]
    shape = {"profile": "tangent-ogive", "length": 1.0, "radius": 0.15, "nose_radius": 0.002}
    thick = hop.replace(parts=[fh.Part(name="n", shape="nose", wall="2d", layers=layers, **shape)])
    yield Row(
        "A 2-D nose of thick insulation",
        look_ups(partial(fh.simulate, thick), 3),
        "look-ups",
        10_000,
    )
    workshop = partial(fh.simulate, workshop_case("2.2"))
    yield Row("Ablation Workshop case 2.2", look_ups(workshop), "look-ups", 400)

    def cones(count: int) -> Callable[[], object]:
        cone = {"shape": "cone", "half_angle": 0.2, "stations": {"a": 0.2, "b": 0.4}}
        skins = (
            {"material": "aluminium-6061", "thickness": 0.001 + 0.02 * n / count}
            for n in range(count)
        )
        parts = [fh.Part(name=f"p{n}", layers=[skin], **cone) for n, skin in enumerate(skins)]
        return partial(fh.simulate, hop.replace(parts=parts), workers=1)

    yield Row("100 parts", times_as_long(cones(100), cones(10), 5), "× 10 parts", 12)
    usual = fh.load_case("fin-edge")
    finer = usual.replace(resolution=10**0.5)
    (fine, cells, steps), (coarse, fewer_cells, fewer_steps) = map(marching, (finer, usual))
    each = (
        10 * (fewer_cells * fewer_steps) / (cells * steps)
    )  # There are not quite ten times as many.
    ratio, memory = times_as_long(fine, coarse, 7), allocated(fine) / allocated(coarse)
    yield Row("A step of a 2-D wall with ten times the cells", each * ratio, "× the default", 12)
    yield Row("Its memory", each * memory, "× the default", 12)
    whole = times_as_long(partial(fh.simulate, finer), partial(fh.simulate, usual), 3)
    yield Row("That case whole, which has three times the steps too", whole, "× the default")


def marching(case: fh.Case) -> tuple[Callable[[], object], int, int]:
    """What marches a case's section again, and its numbers of cells and steps."""
    run = Simulator().run(case, case.parts[0])
    (wall,) = run.walls
    assert wall.mesh is not None
    steps, cells = wall.history.temperatures.shape
    return partial(march, wall.mesh, wall.tables, run.exposure, case.resolution), cells, steps


def studies(folder: Path) -> Iterator[Row]:
    command = ("-m", "flightheat", "study")

    def study(samples: int, watch: bool = True) -> tuple[float, float]:
        case = write_case(folder, samples=samples)
        return process(*command, case, "--out", folder / "study", watch=watch)

    # A study of under about 2,000 flights is over before its second process has started.
    few, usual, many = map(study, (4_000, 10_000, 40_000))
    unwatched = in_look_ups(lambda: study(10_000, watch=False)[0], 3)
    yield Row("`flightheat study`, 10,000 flights", unwatched, "look-ups", 15_000)
    yield Row("Its memory, all processes", usual[1], "MB", 1_000)
    yield Row("40,000 flights", many[0] / few[0], "× 4,000 flights", 12)
    yield Row("Their memory", many[1] / few[1], "× 4,000 flights", 1.2)


def commands(folder: Path) -> Iterator[Row]:
    command, out = ("-m", "flightheat"), ("--out", folder / "run")
    run = (*command, "run", "sounding-rocket", *out)
    timed = {"imports": ("-c", "import ambiance, numba, matplotlib.pyplot"), "run": run}
    timed["help"] = (*command, "--help")
    rounds = [{name: process(*command)[0] for name, command in timed.items()} for _ in range(8)]
    best = {name: min(times[name] for times in rounds) for name in timed}
    first, _ = process(*run, FLIGHTHEAT_CACHE=str(folder / "empty-cache"))
    yield Row("Importing ambiance, numba and pyplot", best["imports"], "s")
    yield Row(
        "`flightheat run sounding-rocket`", best["run"] / best["imports"], "× the imports", 2.1
    )
    yield Row("`flightheat --help`", best["help"] / best["imports"], "× the imports", 0.5)
    yield Row("The first run ever", first / best["imports"], "× the imports", 15)
    yield Row("Memory of `flightheat run`", process(*run, watch=True)[1], "MB")


def command_cost(folder: Path, *arguments: object, repeats: int = 3) -> float:
    """In look-ups of wall time, with plots, after one run to fill the cache."""

    def timed() -> float:
        return process("-m", "flightheat", *arguments, "--out", folder / str(arguments[0]))[0]

    timed()
    return in_look_ups(timed, repeats)


def design_run(folder: Path) -> Iterator[Row]:
    cost = command_cost(folder, "run", DESIGN)
    yield Row("`flightheat run` on a Mach 2.2 design", cost, "look-ups", 7_000)


def design_fix(folder: Path) -> Iterator[Row]:
    cost = command_cost(folder, "fix", DESIGN, repeats=1)
    yield Row("`flightheat fix` on a Mach 2.2 design", cost, "look-ups", 40_000)


def design_app(folder: Path) -> Iterator[Row]:
    before, by_part = look_up(), redraw_seconds_by_part(DESIGN)
    unit = mean([before, look_up()])
    for part, taken in by_part.items():
        what = f"The app's redraw of that design for a new thickness: {part.lower()}"
        yield Row(what, taken / unit, "look-ups", 500)


def size(folder: Path) -> Iterator[Row]:
    cost = command_cost(folder, "size", "fin-edge", repeats=1)
    yield Row("`flightheat size fin-edge`", cost, "look-ups", 15_000)


def meshes(folder: Path) -> Iterator[Row]:
    from make_glider_mesh import glider

    (folder / "mesh.toml").write_text(MESH, encoding="utf-8")
    run = "-m", "flightheat", "run", folder / "mesh.toml", "--out", folder / "mesh"
    glider(26, 90).export(folder / "mesh.stl")
    memory = process(*run, watch=True)[1]
    cost = in_look_ups(lambda: process(*run)[0], 3)
    yield Row("`flightheat run` on a mesh of 7,700 triangles", cost, "look-ups", 20_000)
    yield Row("Its memory, all processes", memory, "MB", 1_000)
    glider(86, 286).export(folder / "mesh.stl")
    more_memory = process(*run, watch=True)[1]
    more_cost = in_look_ups(lambda: process(*run)[0], 1)
    yield Row("A mesh of 77,000 triangles", more_cost / cost, "× 7,700 triangles", 12)
    yield Row("Its memory", more_memory / memory, "× 7,700 triangles", 12)


def app(folder: Path) -> Iterator[Row]:
    for key in ("Thickness", "Tip radius"):
        forget_outlines()
        cost = in_look_ups(partial(redraw_seconds, key), 1)
        yield Row(f"The app's redraw of one nose for a new {key.lower()}", cost, "look-ups")


NEEDS: dict[Callable[[Path], Iterator[Row]], Path | None] = {
    **dict.fromkeys((one_station, stations, rows, studies), FLIGHT),
    **dict.fromkeys((edges, outlines, walls, commands, size, meshes, app)),
    **dict.fromkeys((design_run, design_fix, design_app), DESIGN),
}
GROUPS = {group.__name__: group for group in NEEDS}


def main(names: list[str]) -> int:
    if not set(names) <= set(GROUPS):
        sys.exit(f"Choose from: {', '.join(GROUPS)}.")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Measure | Result | Limit |\n|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for name in names or GROUPS:
            if (needed := NEEDS[GROUPS[name]]) and not needed.is_file():
                print(f"| {name} | skipped, as {needed} is missing | |")
                continue
            for row in GROUPS[name](Path(folder)):
                over = row.limit is not None and bool(row.value > row.limit)
                limit = "" if row.limit is None else f"at most {row.limit:,g}" + ": EXCEEDED" * over
                value = f"{row.value:,.0f}" if row.value >= 100 else f"{row.value:.3g}"
                print(f"| {row.what} | {value} {row.unit} | {limit} |", flush=True)
                missed |= over
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

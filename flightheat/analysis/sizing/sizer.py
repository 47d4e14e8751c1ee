"""Sizes a part in each of its candidate materials."""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from flightheat.analysis.sizing.designs import Design, Designs, SweepMap, Trend
from flightheat.analysis.sizing.drag import tip_drag
from flightheat.analysis.sizing.question import check_question, percentile_draws, sized_solid
from flightheat.analysis.sizing.rounds import Rounds
from flightheat.analysis.sizing.search import UNMADE, acceptable_ranges
from flightheat.analysis.sizing.trials import ROUGH, SKETCH, Outcome, Runner, Sizes, Trial
from flightheat.assessment.scenarios import PREDICTED, Scenario, heating_scenarios
from flightheat.case.case import Case
from flightheat.case.sizing import Basis
from flightheat.inputs.display import Display
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import ROOM_TEMPERATURE
from flightheat.workers.pool import Workers

_SCAN_POINTS, _THICKNESS_POINTS, _MAP_POINTS = 9, 13, 5
_WIDEST_SWEEP_MAPPED = math.radians(75.0)
_NEAR = 0.02
"""Of a size. So near to a coarse run, the same scenarios are the hottest."""
_ROUGH_ERROR = 0.01
"""Of the rise. A scenario that is cooler than another by more is surely so."""


def size(
    case: Case,
    *,
    progress: Callable[[str], object] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Designs:
    """Find the least size that keeps a part within its limits, in each of some materials.

    Parameters
    ----------
    case : Case
        Its `size`, a `Sizing`, is the question.
    progress : callable, optional
        It is told often what is being done, and may raise an exception to stop it.
    workers : int, optional
        The most processes. By default, one a core. It does not change the result.
    scheduler : str, optional
        The address of a Dask cluster, to use in their place.

    Returns
    -------
    Designs
        A `Design` for each material, with its size in m or rad. The lightest that works is first.

    Examples
    --------
    >>> import flightheat as fh
    >>> sizing = fh.Sizing(part="skin", vary="thickness", between=["2 mm", "20 mm"])
    >>> best = fh.size(fh.load_case("uncertainty").replace(size=sizing))[0]
    >>> best.feasible, round(best.value, 2)
    (True, 0.01)
    """
    return Sizer(case, Workers(workers, scheduler), progress).ranked()


class _Hottest(NamedTuple):
    """One size, under whichever of the scenarios that were run is the hottest."""

    scenario: Scenario
    outcome: Outcome | InputError
    excesses: dict[Scenario, float]

    @property
    def excess(self) -> float:
        return self.excesses[self.scenario]


class Sizer:
    """A sizing's designs and pictures, each found when it is first asked for."""

    def __init__(
        self,
        case: Case,
        pool: Workers,
        progress: Callable[[str], object] | None = None,
        display: Display | None = None,
    ) -> None:
        """Sizes are rounded in the units of `display`."""
        self.sizing = sizing = check_question(case)
        sampler = percentile_draws(case, sizing, sizing.percentile) if sizing.percentile else None
        self._runner = Runner(case.replace(records=()), sizing, sampler)
        self.simulator, self._pool = self._runner.simulator, pool
        self._rounds = Rounds(self._runner, pool, progress)
        self._unit = 1.0 / float((display or Display()).convert(1.0, sizing.measure))
        count = _THICKNESS_POINTS if sizing.vary == "thickness" else _SCAN_POINTS
        spacing = np.linspace if sizing.vary == "sweep" else np.geomspace
        self._scan: list[float] = spacing(*sizing.between, count).tolist()
        self._designs: dict[Basis, list[Design]] = {}
        self._scenarios = cache(self._find_scenarios)

    def ranked(self, *, both_bases: bool = False) -> Designs:
        """On the basis that was asked for. To find the other at the same time is quicker."""
        with self._pool:
            if self._rounds.is_slow or self.sizing.percentile:
                self._pool.expect(self._runner)
            self._find(["predicted", "worst"] if both_bases else [self.sizing.basis])
        return Designs(sorted(self.designs(self.sizing.basis), key=lambda design: design.rank))

    def designs(self, basis: Basis) -> list[Design]:
        """In the order of the materials."""
        if basis not in self._designs:
            self._find([basis])
        return self._designs[basis]

    def trend(self, basis: Basis, material: int, found: float, place: int) -> Trend:
        """The scan, with the design among it."""
        scan = [self._sizes(value) for value in self._scan]
        points = dict(zip(self._scan, self._hottest(basis, material, scan, ROUGH), strict=True))
        rows = {value: _point(point, place) for value, point in points.items()}
        design = self.designs(basis)[material]
        excess = design.peak - design.limit + design.margin
        rows[found] = design.peak, excess, design.mass or math.nan
        return Trend(floats(sorted(rows)), *floats([rows[value] for value in sorted(rows)]).T)

    def sweep_map(self, basis: Basis, material: int, case: Case, place: int) -> SweepMap | None:
        """On a grid through the design."""
        part = case.part(self.sizing.part)
        if part.shape != "leading-edge":
            return None
        radius, sweep = part.body.tip_radius, part.body.sweep
        spans = {"radius": (radius / 2.5, radius * 2.5), "sweep": (0.0, _WIDEST_SWEEP_MAPPED)}
        spans[self.sizing.vary] = self.sizing.between
        radii = _through(np.geomspace(*spans["radius"], _MAP_POINTS), radius, np.log)
        sweeps = _through(np.linspace(*spans["sweep"], _MAP_POINTS), sweep, floats)
        sized = {self.sizing.vary: self.designs(basis)[material].value}
        grid = [
            tuple({**sized, "radius": r, "sweep": s}.items())
            for s in sweeps.tolist()
            for r in radii.tolist()
        ]
        search = partial(self._hottest, basis, material, grid, SKETCH, nominal=True)
        rows = [_point(point, place) for point in self._rounds.complete([search])[0]]
        peaks, excesses, _ = floats(rows).T.reshape(3, sweeps.size, radii.size)
        design, through = self.designs(basis)[material], (sweeps == sweep, radii == radius)
        if not self.sizing.percentile:  # Coarse runs err alike, and the design's own is exact.
            error = np.nan_to_num(peaks[through] - design.peak)
            peaks, excesses = peaks - error, excesses - error
        return SweepMap(radii, sweeps, peaks, excesses)

    def _find(self, bases: Sequence[Basis]) -> None:
        materials = range(len(self.sizing.materials) or 1)
        searches = [partial(self._design, basis, n) for basis in bases for n in materials]
        found = self._rounds.complete(searches)
        self._designs |= {basis: [d for d in found if d.basis == basis] for basis in bases}

    def _design(self, basis: Basis, material: int) -> Design:
        """One search, which is broken off and begun again until all its trials are known."""
        scan = self._hottest(basis, material, [self._sizes(v) for v in self._scan], ROUGH)
        rough, exact = dict(zip(self._scan, scan, strict=True)), dict[float, _Hottest]()

        def rough_excess(value: float) -> float:
            (rough[value],) = self._hottest(basis, material, [self._sizes(value)], ROUGH)
            return rough[value].excess

        def exact_excess(value: float) -> float:
            sizes = self._sizes(value)
            cooler = _surely_cooler(rough, value, self._scenarios(sizes))
            (exact[value],) = self._hottest(basis, material, [sizes], None, without=cooler)
            return exact[value].excess

        ranges, value = acceptable_ranges(rough_excess, exact_excess, self._scan, self._unit)
        exact_excess(value)
        scenario, outcome, _ = exact[value]
        if isinstance(outcome, InputError):
            raise self._refusal(value, outcome).within("size")
        errors = ((v, rough[v].outcome) for v in self._scan if v < value or not ranges)
        refusals = (self._refusal(v, error) for v, error in errors if isinstance(error, InputError))
        case, standing = self._runner.design(material, self._sizes(value)), outcome.standing
        part, place = case.part(self.sizing.part), standing.governing
        solid = sized_solid(part, self.sizing)
        return Design(
            material=solid.material.name if solid else "any material",
            feasible=bool(ranges),
            value=value,
            works_between=ranges,
            basis=basis,
            assumption=scenario.words,
            peak=float(standing.peaks[place]),
            peak_time=standing.time,
            limit=float(standing.limits[place]),
            margin=float(standing.margins[place]),
            where=standing.places[place],
            soaking=standing.soaking,
            burns_through=standing.burns_through,
            mass=outcome.mass,
            mass_unit=outcome.mass_unit,
            drag=tip_drag(part.body, self.simulator.stream(case, part)),
            layers=outcome.layers,
            refusal=next(refusals, None),
            case=case,
            _number=material,
            _place=place,
            _sizer=self,
        )

    def _hottest(
        self,
        basis: Basis,
        material: int,
        points: Sequence[Sizes],
        resolution: float | None,
        *,
        without: Sequence[Scenario] = (),
        nominal: bool = False,
    ) -> list[_Hottest]:
        trials = [
            [
                Trial(material, sizes, scenario, resolution)
                for scenario in (self._scenarios(sizes) if basis == "worst" else [PREDICTED])
                if scenario not in without
            ]
            for sizes in points
        ]
        outcomes = iter(self._rounds.outcomes(itertools.chain(*trials), nominal=nominal))
        found = []
        for own in trials:
            run = {trial.scenario: next(outcomes) for trial in own}
            excesses = {
                scenario: UNMADE if isinstance(outcome, InputError) else outcome.standing.excess
                for scenario, outcome in run.items()
            }
            hottest = max(excesses, key=excesses.__getitem__)
            found.append(_Hottest(hottest, run[hottest], excesses))
        return found

    def _find_scenarios(self, sizes: Sizes) -> list[Scenario]:
        """Of the sizes, only sweep bears on it."""
        case = self._runner.case
        part = case.part(self.sizing.part)
        sweep = dict(sizes).get("sweep")
        swept = part if sweep is None else part.model_copy(update={"sweep": sweep})
        return heating_scenarios(swept, self.simulator.stream(case, part))

    def _sizes(self, value: float) -> Sizes:
        return ((self.sizing.vary, value),)

    def _refusal(self, value: float, error: InputError) -> InputError:
        template = f"With {self.sizing.vary} = {{value:{self.sizing.measure}}}: {{error}}"
        return InputError(Phrase(template, value=value, error=error))


def _surely_cooler(
    rough: dict[float, _Hottest], value: float, among: Sequence[Scenario]
) -> list[Scenario]:
    """The scenarios that a coarse run nearby shows not to govern."""
    nearest = min(rough, key=lambda other: abs(other - value))
    _, outcome, excesses = point = rough[nearest]
    is_alike = abs(nearest - value) <= _NEAR * value and point.scenario in among
    if not is_alike or isinstance(outcome, InputError):
        return []
    rise = abs(outcome.standing.peaks[outcome.standing.governing] - ROOM_TEMPERATURE)
    cool = point.excess - max(_ROUGH_ERROR * rise, 1.0)
    return [scenario for scenario, excess in excesses.items() if excess < cool]


def _point(point: _Hottest, place: int) -> tuple[float, float, float]:
    if isinstance(point.outcome, InputError):
        return math.nan, math.nan, math.nan
    standing, mass, *_ = point.outcome
    return standing.peaks[place], standing.excess, mass or math.nan


def _through(grid: Array, value: float, scale: Callable[[Array], Array]) -> Array:
    """A grid that holds a value: in place of its nearest line, unless that is an edge."""
    nearest = int(np.abs(scale(grid) - scale(floats([value]))).argmin())
    return np.union1d(np.delete(grid, nearest) if 0 < nearest < grid.size - 1 else grid, value)

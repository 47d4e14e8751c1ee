"""Finds the remedies for each damaged part, and then the lightest whole vehicle."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from flightheat.analysis.fixing.answer import Fix, Remedy
from flightheat.analysis.fixing.grades import GOALS, Goal, Grades
from flightheat.analysis.fixing.measures import (
    INCH_STOCK,
    METRIC_STOCK,
    REMEDIES,
    Builder,
    cork,
    known_material,
)
from flightheat.analysis.fixing.search import Candidate, Checked, Found, Search, Workshop
from flightheat.analysis.fixing.targets import as_part, put_back, without_hot_spots, zone_targets
from flightheat.analysis.remembering import RememberingSimulator
from flightheat.assessment.part_verdict import status_of
from flightheat.case.case import Case
from flightheat.inputs.display import Display
from flightheat.prediction.result import Result
from flightheat.workers.pool import Workers

_Outcome = TypeVar("_Outcome")
_MOST_PASSES = 4
"""Over the whole vehicle, since a change to one part may heat those behind it."""


def fix(
    case: Case, *, progress: Callable[[str], object] | None = None, workers: int | None = None
) -> Fix:
    """Find what would mend each part that is damaged as predicted, or weakened at worst.

    Parameters
    ----------
    case : Case
    progress : callable, optional
        It is told often what is being done, and may raise an exception to stop it.
    workers : int, optional
        The most processes. By default, one a core. It does not change the result.

    Returns
    -------
    Fix
        The remedies for each part, and the lightest whole vehicle with its verdict.

    Examples
    --------
    >>> import flightheat as fh
    >>> wall = [fh.Layer(material="cardboard", thickness="2 mm")]
    >>> tube = fh.Part(name="tube", shape="plate", stations={"middle": "1 m"}, layers=wall)
    >>> flight = fh.Steady(duration="3 s", mach=2.0, altitude="2 km")
    >>> found = fh.fix(fh.Case(trajectory=flight, parts=[tube]))
    >>> found.before.verdict.damage, found.verdict.damage, found.remedies["tube"][0].kind
    ('weakened', 'none', 'cork')
    """
    if not isinstance(case, Case):
        raise TypeError("fix takes a Case. For a file, use fix(load_case(path)).")
    return Fixer(Workers(workers), progress).fix(case)


class Fixer:
    """Shares the work of a fix between workers."""

    def __init__(
        self,
        pool: Workers,
        progress: Callable[[str], object] | None = None,
        display: Display | None = None,
        simulator: RememberingSimulator | None = None,
    ) -> None:
        """Sizes are those sold in the units of `display`. A `simulator` may know the case."""
        self._pool, self._tell = pool, progress or (lambda _: None)
        self._stock = INCH_STOCK if display and display.system == "us" else METRIC_STOCK
        self._simulator = simulator or RememberingSimulator()

    def fix(self, case: Case) -> Fix:
        """The parts first, and then each named zone that their changes leave damaged."""
        case = case.replace(records=())
        with self._pool:
            self._pool.expect(Workshop(case))  # Even a small fix takes some seconds.
            before = self._predicted(case, "checking it as drawn")
            drawn = self._grades(case, list(before.parts), "checking it as drawn")
            remedies = self._remedies(case, _damaged(drawn))
            chosen = self._together(case, drawn, _lightest(remedies))
            case = _with(case, chosen.values())
            zones = self._grades(case, zone_targets(case), "checking hot spots and regions")
            for_zones = self._remedies(case, _damaged(zones))
            case = _with(case, _lightest(for_zones).values())
            result = self._predicted(case, "checking the whole")
        return Fix(before, result, remedies | for_zones, chosen | _lightest(for_zones))

    def _together(
        self, case: Case, drawn: Mapping[str, Grades], chosen: dict[str, Remedy]
    ) -> dict[str, Remedy]:
        """With a new remedy for each part that fares worse among the others than it did alone."""
        for _ in range(_MOST_PASSES if chosen else 0):
            alone = {**drawn, **{name: remedy.grades for name, remedy in chosen.items()}}
            whole = _with(case, chosen.values())
            joined = [part.name for part in case.parts if part.is_joined]
            now = _damaged(self._grades(whole, joined, "checking the whole"))
            if not (worse := [name for name, own in now.items() if own.rank > alone[name].rank]):
                break
            others = _with(case, (own for name, own in chosen.items() if name not in worse))
            now = self._grades(others, worse, "checking the parts behind")
            if not (again := _lightest(self._remedies(others, now))):
                break
            chosen = chosen | again
        return chosen

    def _grades(self, case: Case, targets: Sequence[str], doing: str) -> dict[str, Grades]:
        bare, grades = without_hot_spots(case), dict[str, Grades]()
        for part in bare.parts:
            if not part.regions and (known := self._simulator.recall(bare, part.name)):
                grades[part.name] = Grades.of_part(self._simulator.keep(bare, known).verdict)
        left = [target for target in targets if target not in grades]
        found = self._map(doing, Workshop(case), Workshop.grade, left)
        grades |= {target: self._kept(case, own) for target, own in zip(left, found, strict=True)}
        return {target: grades[target] for target in targets}

    def _kept(self, case: Case, checked: Checked) -> Grades:
        """The whole vehicle may have that very part, which need not then be solved again."""
        if checked.result:
            self._simulator.keep(without_hot_spots(case), checked.result)
        return checked.grades

    def _predicted(self, case: Case, doing: str) -> Result:
        names = [part.name for part in case.parts if not self._simulator.recall(case, part.name)]
        for result in self._map(doing, Workshop(case), Workshop.solve, names):
            self._simulator.keep(case, result)
        return self._simulator.predict(case)

    def _remedies(self, case: Case, damaged: Mapping[str, Grades]) -> dict[str, tuple[Remedy, ...]]:
        """For each target, those that meet the best goal that any does; or else the nearest."""
        builders = {target: self._builder(case, grades) for target, grades in damaged.items()}
        workshop = Workshop(case, builders)
        found: list[Remedy] = []
        misses: dict[Candidate, float] = {}
        for goal in GOALS:
            mended = {remedy.part for remedy in found}
            untried = [
                Search(target, kind, goal)
                for target, grades in damaged.items()
                for kind in REMEDIES
                if not (target in mended or grades.meets(goal)) and workshop.choices(target, kind)
            ]
            # A second pass is for any pair that gave way to a remedy which then failed its check.
            while _open(untried, working := [(own.part, own.kind) for own in found]):
                sized = self._sized(workshop, untried, working)
                misses |= {f.candidates[0]: f.shortfall for f in sized.values() if f.candidates}
                likely = [own.candidates for own in sized.values() if own.shortfall <= 0.0]
                found += self._checked(workshop, likely, goal)
                untried = [search for search in untried if search not in sized]
        nearest = {
            candidate.target: [candidate]
            for candidate in sorted(misses, key=misses.__getitem__, reverse=True)
            if misses[candidate] < math.inf and all(candidate.target != r.part for r in found)
        }
        for remedy in self._checked(workshop, list(nearest.values()), None):
            found += [remedy] * (remedy.grades.worst.severity < damaged[remedy.part].worst.severity)
        found.sort(key=lambda remedy: remedy.rank)
        return {target: tuple(own for own in found if own.part == target) for target in damaged}

    def _sized(
        self, workshop: Workshop, untried: Sequence[Search], working: Sequence[tuple[str, str]]
    ) -> dict[Search, Found]:
        """The single measures, and then the pairs that are still wanted."""
        singles = [search for search in untried if len(REMEDIES[search.kind]) == 1]
        sized = self._searched("sizing remedies", workshop, singles)
        likely = [search[:2] for search, own in sized.items() if own.shortfall <= 0.0]
        pairs = _open([own for own in untried if own not in sized], [*working, *likely])
        return sized | self._searched("sizing pairs", workshop, pairs)

    def _searched(
        self, doing: str, workshop: Workshop, searches: Sequence[Search]
    ) -> dict[Search, Found]:
        """Cork takes longest, so it starts first, and the workers finish together."""
        ordered = sorted(searches, key=lambda search: cork not in REMEDIES[search.kind])
        found = dict(
            zip(ordered, self._map(doing, workshop, Workshop.search, ordered), strict=True)
        )
        return {search: found[search] for search in searches}

    def _checked(
        self, workshop: Workshop, queues: Sequence[Sequence[Candidate]], goal: Goal | None
    ) -> list[Remedy]:
        """From each queue, the first that meets the goal in the real assessment."""

        def effort(queue: Sequence[Candidate]) -> int:
            part = workshop.built(queue[0]).after
            return (1 + 3 * (part.wall == "ablating")) * (1 + bool(part.tip) + (not part.behind))

        # Those that take longest start first, so that the workers finish together.
        remedies, queues = [], sorted(queues, key=effort, reverse=True)
        while queues:
            firsts = [own[0] for own in queues]
            results = self._map("checking remedies", workshop, Workshop.check, firsts)
            left = []
            for (candidate, *later), checked in zip(queues, results, strict=True):
                if checked and (goal is None or _works(checked.grades, goal)):
                    remedies.append(self._remedy(workshop, candidate, checked, goal is not None))
                elif later:
                    left.append(later)
            queues = left
        return remedies

    def _remedy(
        self, workshop: Workshop, candidate: Candidate, checked: Checked, works: bool
    ) -> Remedy:
        built, (target, kind, *_) = workshop.built(candidate), candidate
        grades = self._kept(built.case, checked)
        return Remedy(
            target, kind, built.text, works, *built.mass, checked.zones_left, grades, built.case
        )

    def _builder(self, case: Case, grades: Grades) -> Builder:
        blamed = grades.worst.blamed
        return Builder(case, self._stock, blamed and blamed.solid, grades.peak)

    def _map(
        self,
        doing: str,
        workshop: Workshop,
        method: Callable[[Workshop, Any], _Outcome],
        arguments: Sequence[object],
    ) -> list[_Outcome]:
        def tell(done: int, total: int) -> None:
            self._tell(f"{doing}, {done} of {total}")

        if arguments:
            tell(0, len(arguments))
        outcomes: list[Any] = self._pool.map(workshop, [(method, own) for own in arguments], tell)
        return outcomes


def _damaged(grades: Mapping[str, Grades]) -> dict[str, Grades]:
    return {target: own for target, own in grades.items() if own.needs_mending}


def _open(searches: Sequence[Search], working: Sequence[tuple[str, str]]) -> list[Search]:
    """Those in which no measure works alone. Each that is `working` is a target and a kind."""
    alone = {(target, REMEDIES[kind]) for target, kind in working}
    alone |= {(target, (known_material,)) for target, kind in working if kind == "resin"}
    return [
        search
        for search in searches
        if not any((search.target, (measure,)) in alone for measure in REMEDIES[search.kind])
    ]


def _works(grades: Grades, goal: Goal) -> bool:
    return grades.meets(goal) and status_of(grades.doubts) != "bad"


def _lightest(remedies: Mapping[str, Sequence[Remedy]]) -> dict[str, Remedy]:
    return {target: own[0] for target, own in remedies.items() if own and own[0].works}


def _with(case: Case, remedies: Iterable[Remedy]) -> Case:
    for remedy in remedies:
        case = put_back(case, remedy.part, as_part(remedy.case, remedy.part))
    return case

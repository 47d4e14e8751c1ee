"""Sizes one kind of remedy for one target by coarse runs, in whichever process."""

import bisect
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from flightheat.analysis.fixing.grades import GOALS, Goal, Grades
from flightheat.analysis.fixing.mass import Mass, added_mass
from flightheat.analysis.fixing.measures import Builder, Ladder, Measure
from flightheat.analysis.fixing.targets import (
    area_of,
    as_part,
    judged,
    measures_for,
    part_of,
    put_back,
    without_hot_spots,
    zone_of,
    zone_targets,
)
from flightheat.analysis.sizing.trials import SKETCH
from flightheat.assessment.damage import Damage, Grader, condition_of
from flightheat.assessment.scenarios import PREDICTED, Scenario, scenarios
from flightheat.case.case import Case
from flightheat.case.part import Part
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.prediction.part_result import PartResult
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.simulator import Simulator

_ROUGH_ERROR: dict[Damage, float] = {"none": 2.0, "surface": 6.0}
"""K of shortfall. A coarse run errs more in the strength that is left than in a peak."""


class Candidate(NamedTuple):
    """A remedy by its numbers, which any process can build."""

    target: str
    kind: str
    ladders: int
    """Which choice of a ladder for each of its measures."""
    steps: tuple[int, ...]


class Search(NamedTuple):
    """A question: the least of one kind of remedy that meets a goal."""

    target: str
    kind: str
    goal: Goal


class Found(NamedTuple):
    """The least that works in a coarse run, and those a size up; or else the nearest."""

    candidates: list[Candidate]
    shortfall: float
    """Not positive if it works, and infinite if nothing of this kind can be made."""


class Built(NamedTuple):
    """A candidate in words, its target before and after, and the case with that alone changed."""

    text: Phrase
    before: Part
    after: Part
    case: Case
    area: float | None

    @property
    def mass(self) -> Mass:
        return added_mass(self.before, self.after, self.area)


class Checked(NamedTuple):
    """By the real assessment."""

    grades: Grades
    result: PartResult | None
    """Of a part without its hot spots."""
    zones_left: tuple[str, ...] = ()
    """Those of a part's named zones that its remedy leaves in need of their own."""


@dataclass(frozen=True, eq=False)
class Workshop:
    """Builds and tries remedies for the parts of a case. It is all that a worker needs."""

    case: Case
    builders: Mapping[str, Builder] = field(default_factory=dict)
    simulator: Simulator = field(default_factory=Simulator)
    _shortfalls: dict[tuple[Candidate, Scenario], dict[Damage, float]] = field(default_factory=dict)

    def warm_up(self) -> None:
        self.simulator.stream(self.case)

    def __call__(self, task: tuple[Callable[["Workshop", Any], object], object]) -> object:
        """A task is one of its own methods, and the argument for that."""
        method, argument = task
        return method(self, argument)

    def solve(self, name: str) -> PartResult:
        """A part as it is, with its verdict."""
        return self._result(self.case, name)

    def grade(self, target: str) -> Checked:
        """A target as it is."""
        return self._checked(self.case, target)

    def check(self, candidate: Candidate) -> Checked | None:
        """None if it cannot be run."""
        try:
            case, target = self.built(candidate).case, candidate.target
            zones = [own for own in zone_targets(case) if part_of(own) == target]
            left = (own for own, its in self._graded(case, zones).items() if its.needs_mending)
            return self._checked(case, target)._replace(zones_left=tuple(map(zone_of, left)))
        except InputError:
            return None

    def choices(self, target: str, kind: str) -> list[tuple[Ladder, ...]]:
        """The ways in which a kind of remedy suits a target."""
        part, builder = as_part(self.case, target), self.builders[target]
        return list(_choices(part, builder, measures_for(target, kind)))

    def built(self, candidate: Candidate) -> Built:
        target = candidate.target
        part = before = as_part(self.case, target)
        ladders, words = self.choices(target, candidate.kind)[candidate.ladders], []
        for ladder, number in zip(ladders, candidate.steps, strict=True):
            part = part.replace(**ladder[number].keys(part))
            words.append(ladder[number].words)
        first, *rest = filter(None, words)
        text = Phrase("{first}, with {rest}", first=first, rest=rest) if rest else first
        return Built(
            text, before, part, put_back(self.case, target, part), area_of(self.case, target)
        )

    def _checked(self, case: Case, target: str) -> Checked:
        """A part's verdict would take in its regions, so those are graded apart, as zones are."""
        if zone_of(target) or case.part(target).regions:
            return Checked(self._graded(case, [target])[target], None)
        result = self._result(without_hot_spots(case), target)
        return Checked(Grades.of_part(result.verdict), result)

    def _graded(self, case: Case, targets: Sequence[str]) -> dict[str, Grades]:
        """Some targets on one part."""
        if not targets:
            return {}
        part = case.part(part_of(targets[0]))
        runs = {
            own: own.run(self.simulator, case, part) for own in self._scenarios(case, part.name)
        }
        return {
            target: Grades.of_conditions(
                [condition_of(judged(run, target), scenario) for scenario, run in runs.items()]
            )
            for target in targets
        }

    def _result(self, case: Case, name: str) -> PartResult:
        run = self.simulator.run(case, case.part(name))
        result = PartResult(self.simulator, run)
        _ = run.stations, result.verdict
        return result

    def _scenarios(self, case: Case, target: str) -> list[Scenario]:
        part = case.part(part_of(target))
        return scenarios(part, self.simulator.stream(case, part))

    def _zones(self, case: Case, target: str, scenario: Scenario) -> Sequence[PartRun]:
        return judged(scenario.run(self.simulator, case, case.part(part_of(target))), target)

    def search(self, task: Search) -> Found:
        """The first choice whose utmost works, with each of its measures then cut back."""
        name, kind, goal = task
        utmost = [
            Candidate(name, kind, number, tuple(len(ladder) - 1 for ladder in ladders))
            for number, ladders in enumerate(self.choices(name, kind))
        ]
        most = next((own for own in utmost if self._works(own, goal, 0.0)), None)
        if most is None:
            if goal != GOALS[-1] or not utmost:
                return Found([], math.inf)
            short = {c: max(miss for _, miss in self._misses(c, goal, 0.0)) for c in utmost}
            return Found([nearest := min(utmost, key=short.__getitem__)], short[nearest])
        # One scenario governs every size, or nearly: the others are run for the answer alone.
        misses = dict(self._misses(most, goal, 1.0))
        governing = max(misses, key=misses.__getitem__)
        least = self._lightest(most, lambda own: self._works(own, goal, 1.0, governing))
        if not self._works(least, goal, 0.0):
            least = self._lightest(most, lambda own: self._works(own, goal, 1.0))
        larger = least._replace(steps=tuple(map(min, (n + 1 for n in least.steps), most.steps)))
        return Found(list(dict.fromkeys([least, larger, most])), 0.0)

    def _lightest(self, most: Candidate, works: Callable[[Candidate], bool]) -> Candidate:
        """Its last measure is cut back first, and is let out again while that saves mass."""
        *others, last = most.steps
        best = _cut_back(most, len(most.steps), works)
        for step in range(best.steps[-1] + 1, last + 1) if others else ():
            trial = _cut_back(most._replace(steps=(*others, step)), len(others), works)
            if self.built(trial).mass >= self.built(best).mass:
                break
            best = trial
        return best

    def _works(
        self, candidate: Candidate, goal: Goal, caution: float, only: Scenario | None = None
    ) -> bool:
        return all(miss <= 0.0 for _, miss in self._misses(candidate, goal, caution, only))

    def _misses(
        self, candidate: Candidate, goal: Goal, caution: float, only: Scenario | None = None
    ) -> Iterator[tuple[Scenario, float]]:
        """Its shortfall in each scenario, plus `caution` times the error of a coarse run."""
        try:
            target, case = candidate.target, self.built(candidate).case
            case = case.model_copy(update={"resolution": SKETCH})
            found, predicted = self._scenarios(case, target), self._zones(case, target, PREDICTED)
            # Those that share the predicted run come first, as they cost least.
            found.sort(key=lambda own: own.has_margins)
            for own in [only] if only and only in found else found:
                if (key := (candidate, own)) not in self._shortfalls:
                    zones = self._zones(case, target, own) if own.has_margins else predicted
                    self._shortfalls[key] = _shortfalls([Grader.of(zone, own) for zone in zones])
                allowed = goal.predicted if own == PREDICTED else goal.worst
                yield own, self._shortfalls[key][allowed] + caution * _ROUGH_ERROR[allowed]
        except InputError:
            yield PREDICTED, math.inf


def _cut_back(candidate: Candidate, count: int, works: Callable[[Candidate], bool]) -> Candidate:
    """With the least step that works in each of its first `count` measures, the last first."""
    for index in reversed(range(count)):
        steps = candidate.steps
        rungs = [
            candidate._replace(steps=(*steps[:index], step, *steps[index + 1 :]))
            for step in range(steps[index] + 1)
        ]
        candidate = rungs[bisect.bisect(rungs[:-1], False, key=works)]
    return candidate


def _shortfalls(graders: Sequence[Grader]) -> dict[Damage, float]:
    """What is within every limit meets a lesser goal too. A coat that burns away is no remedy."""
    if any(grader.burns_through for grader in graders):
        return dict.fromkeys(_ROUGH_ERROR, math.inf)
    none, surface = (max(own.shortfall(allowed) for own in graders) for allowed in _ROUGH_ERROR)
    leeway = _ROUGH_ERROR["surface"] - _ROUGH_ERROR["none"]
    return {"none": none, "surface": none - leeway if none <= 0.0 else surface}


def _choices(
    part: Part, builder: Builder, measures: Sequence[Measure]
) -> Iterator[tuple[Ladder, ...]]:
    """A ladder for each measure. A later one must suit the part as the earlier leaves it."""
    first, *rest = measures
    for ladder in filter(None, first(part, builder)):
        if not rest:
            yield (ladder,)
            continue
        try:
            changed = part.replace(**ladder[-1].keys(part))
        except InputError:
            continue
        yield from ((ladder, *more) for more in _choices(changed, builder, rest))

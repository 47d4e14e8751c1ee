"""Runs trial designs, in whichever process, and judges them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np

from flightheat.analysis.sizing.question import candidate
from flightheat.analysis.study.sampling import Sampler
from flightheat.assessment.damage import Grader
from flightheat.assessment.scenarios import PREDICTED, Scenario
from flightheat.case.case import Case
from flightheat.case.sizing import Sizing
from flightheat.inputs.errors import InputError, located
from flightheat.numerics.arrays import Array, floats
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.peaks import LayerPeak, layer_peaks
from flightheat.simulation.simulator import Simulator

ROUGH, SKETCH = 0.35, 0.25
"""Resolutions for the search and for the map. They err by up to about 1% of the rise."""
_NOTICEABLE = 1.0
"""K."""

Sizes = tuple[tuple[str, float], ...]


class Trial(NamedTuple):
    """One run, or one for each sample of the study."""

    material: int
    sizes: Sizes
    """Each by its name as a value of `vary`."""
    scenario: Scenario = PREDICTED
    resolution: float | None = None
    """By default, the case's own."""


class Standing(NamedTuple):
    """A design against its limits. The arrays have a value for each of `places`."""

    excess: float
    """The most that any is above what is allowed, so acceptable if not positive."""
    time: float
    """When the place that governs is hottest."""
    soaking: bool
    """Whether a place may exceed what is allowed after the run ends."""
    burns_through: bool
    peaks: Array
    limits: Array
    margins: Array
    places: tuple[str, ...]

    @property
    def governing(self) -> int:
        return int(np.argmax(self.peaks - self.limits + self.margins))

    @property
    def row(self) -> Array:
        """What a percentile needs of one sample."""
        return np.concatenate([self[:4], np.maximum(self.peaks, 0.0)])  # Infinities do not blend.

    def at_percentile(self, rows: Array, percentile: float) -> "Standing":
        """The standing of many flights like this one, taken as a study takes a percentile."""
        excess, _, _, burnt, *peaks = np.percentile(rows, percentile, axis=0).tolist()
        time, soaking = float(np.median(rows[:, 1])), bool(rows[:, 2].any())
        return Standing(excess, time, soaking, burnt > 0.0, floats(peaks), *self[5:])


class Outcome(NamedTuple):
    """A trial, run."""

    standing: Standing
    mass: float | None
    mass_unit: str
    layers: tuple[LayerPeak, ...]


class Task(NamedTuple):
    """Trials that share their flow: in the nominal flight, or else in some samples."""

    trials: Sequence[Trial]
    samples: range | None = None


@dataclass(frozen=True, eq=False)
class Runner:
    """All that a worker needs."""

    case: Case
    sizing: Sizing
    sampler: Sampler | None
    simulator: Simulator = field(default_factory=Simulator)

    def warm_up(self) -> None:
        self(Task([Trial(0, ((self.sizing.vary, self.sizing.between[1]),), resolution=SKETCH)]))

    def __call__(self, task: Task) -> list[Outcome | Array | InputError]:
        """For each trial, its outcome or its samples' rows, or why it cannot be run."""
        done: list[Outcome | Array | InputError] = []
        design = cache(self.design)
        for trial in task.trials:
            try:
                done.append(self._run(design(trial.material, trial.sizes), trial, task.samples))
            except InputError as error:
                done.append(error)
        return done

    def design(self, material: int, sizes: Sizes) -> Case:
        """The case with the part in one of the materials, at some size."""
        part, materials = self.case.part(self.sizing.part), self.sizing.materials
        chosen = materials[material] if materials else None
        return self.case.with_part(candidate(part, self.sizing, chosen, **dict(sizes)))

    def _run(self, case: Case, trial: Trial, samples: range | None) -> Outcome | Array:
        if samples is None or self.sampler is None:
            run = self._solve(case, trial)
            layers = layer_peaks(run.part, run.like_walls)
            return Outcome(_judge(run, self.sizing), run.mass, run.mass_unit, layers)
        rows, cases = [], self.sampler.apply(case, samples)
        for index in samples:
            with located(f"sample {index} of the study failed"):
                rows.append(_judge(self._solve(next(cases), trial), self.sizing).row)
        return floats(rows)

    def _solve(self, case: Case, trial: Trial) -> PartRun:
        part = case.part(self.sizing.part)
        if trial.resolution:
            case = case.model_copy(update={"resolution": trial.resolution})
        run = trial.scenario.run(self.simulator, case, part)
        zone = self.sizing.zone
        return next(own for own in run.zones if own.name == zone) if zone else run


def _judge(run: PartRun, sizing: Sizing) -> Standing:
    """The margin applies where a limit or place is stated, and otherwise to every layer."""
    grader = Grader(run.part, run.walls if sizing.zone else run.like_walls, sizing)
    checks = grader.checks
    if sizing.is_stated and checks[0].peak == -math.inf:
        raise InputError(f"the layer fills the body, so there is no {checks[0].name}.")
    margins = np.full(len(checks), sizing.margin)
    margins[1:] *= not sizing.is_stated
    if sizing.at == "joint":  # No tip can cool the surface of the layers far behind it.
        margins[1:-1] = -np.inf
    peaks, limits, rising = floats([(c.peak, c.limit, c.rising) for c in checks]).T
    excesses = peaks - limits + margins
    return Standing(
        grader.shortfall(sizing.allow, margins.tolist()),
        checks[int(excesses.argmax())].time,
        bool((np.minimum(excesses, 0.0) + rising > _NOTICEABLE).any()),
        grader.burns_through,
        peaks,
        limits,
        margins,
        tuple(check.name for check in checks),
    )

"""Runs a study."""

import logging
import time
from collections.abc import Callable, Iterator

import numpy as np

from flightheat.analysis.study.accumulator import Accumulator
from flightheat.analysis.study.checkpoint import Checkpoint
from flightheat.analysis.study.inputs import with_draw
from flightheat.analysis.study.result import StudyResult
from flightheat.analysis.study.sample_runner import SampleRunner, Task
from flightheat.analysis.study.sampling import Sampler
from flightheat.case.case import Case
from flightheat.cautions.caution import Caution
from flightheat.cautions.wording.studies import NOT_THE_CASES_VALUE, WITHOUT_EFFECT
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array
from flightheat.prediction.part_result import PartResult
from flightheat.prediction.result import Result
from flightheat.prediction.simulate import simulate
from flightheat.simulation.mesh_run import MeshRun
from flightheat.simulation.skin import Spot
from flightheat.workers.pool import Workers

_WATCHED = 3
_TASK_SECONDS = 0.25
_FEWEST_TASKS, _MANY_SAMPLES = 16, 2_000
_TRIAL_FLIGHTS, _TRIAL_SECONDS = 6, 0.05

log = logging.getLogger("flightheat")


def study(
    case: Case,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: Checkpoint | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> StudyResult:
    """Fly a case many times, to put a band on its prediction or to sweep a grid.

    Parameters
    ----------
    case : Case
        Its `study` says what varies. With none, the ready-made uncertainties do.
    workers : int, optional
        The most processes. By default, one a core. It does not change the result.
    scheduler : str, optional
        The address of a Dask cluster, to use in their place.
    checkpoint : optional
        Where the command keeps finished samples, so that it can resume. Leave it out.
    progress : callable, optional
        It is told how many samples are done, and of how many. It may raise to stop the study.

    Returns
    -------
    StudyResult

    Examples
    --------
    >>> import flightheat as fh
    >>> study = fh.study(fh.load_case("uncertainty").replace(study=fh.Study(samples=8)))
    >>> round(study["skin.middle"].peak_percentiles[50], -2)
    400.0
    """
    return study_with(Workers(workers, scheduler), case, checkpoint, progress)


def study_with(
    pool: Workers,
    case: Case,
    checkpoint: Checkpoint | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> StudyResult:
    """The same, on workers that may have other work before and after."""
    with pool:
        if case.study and case.study.samples >= _MANY_SAMPLES:
            pool.expect(SampleRunner(case, (), None, np.zeros(0), frozenset()))
        sampler = Sampler(case)
        accumulator = Accumulator(sampler, simulate(case, workers=1))
        runner = SampleRunner(
            case,
            sampler.inputs,
            sampler.study.limit,
            accumulator.time,
            _weakest_off_station(accumulator.nominal, sampler.study.limit),
            {name: _watched(part) for name, part in accumulator.nominal.parts.items()},
        )
        nominal = runner.outcome(case)
        warnings = [*_without_effect(runner, sampler, nominal), *_of_another_design(sampler)]
        if checkpoint:
            # The nominal outcome shows a change of code or library that no version number does.
            identity = case, sampler.draws, accumulator.banded, accumulator.time, nominal
            for batch in checkpoint.resume(identity):
                accumulator.add(batch)
            if done := int(accumulator.done.sum()):
                log.info(
                    f"Resuming from a checkpoint: {done:,} of {len(sampler):,} samples are done."
                )
        left, seconds = int((~accumulator.done).sum()), _seconds_per_sample(runner, accumulator)
        tasks = accumulator.tasks(max(1, min(int(_TASK_SECONDS / seconds), left // _FEWEST_TASKS)))
        tell = progress or (lambda done, total: None)
        tell(len(sampler) - left, len(sampler))
        for _, batch in pool.unordered(runner, tasks):
            accumulator.add(batch)
            if checkpoint:
                checkpoint.keep(batch)
            left -= batch.indices.size
            tell(len(sampler) - left, len(sampler))
    try:
        return accumulator.result(warnings)
    except InputError:
        if checkpoint:  # Every sample failed, so there is nothing to come back to.
            checkpoint.clear()
        raise


def _weakest_off_station(nominal: Result, limit: float | None) -> frozenset[str]:
    """The parts that are weakest away from their stations, as predicted or at worst.

    To solve the whole surface of every part in every sample would cost several times as much.
    """

    def is_so(part: PartResult) -> bool:
        run, verdict = part.rerun(), part.verdict
        seen = {at for own in run.stations.values() for at in own.wall.distances.tolist()}
        checks = [verdict.predicted.governing, verdict.worst.governing]
        is_zoned = any(own.zone for own in (verdict.predicted, verdict.worst))
        if is_zoned or run.part.surface or (limit and len(run.walls) > 1):
            return True
        places = (check.distance for check in checks if check and len(run.walls) > 1)
        return not seen.issuperset(places)

    return frozenset(name for name, part in nominal.parts.items() if is_so(part))


def _watched(part: PartResult) -> dict[str, list[Spot]]:
    """In each zone of a mesh, the weakest and hottest places, as predicted and if turbulent."""
    found: dict[str, dict[Spot | None, None]] = {}
    for keys in ({}, {"boundary_layer": "tripped-anywhere"}) if part.part.surface else ():
        run = part.rerun(**keys)
        for zone in run.mesh_zones if isinstance(run, MeshRun) else ():
            hottest = max(zone.surface, key=lambda patch: patch.temperature().max())
            patches = (*zone.weakest_first[:_WATCHED], hottest)
            found.setdefault(zone.name, {}).update(dict.fromkeys(p.heating.spot for p in patches))
    return {name: [spot for spot in spots if spot] for name, spots in found.items()}


def _seconds_per_sample(runner: SampleRunner, accumulator: Accumulator) -> float:
    """Roughly. It decides how the work is shared, and nothing about the result."""
    start, trials = time.perf_counter(), 0
    while trials < _TRIAL_FLIGHTS and time.perf_counter() < start + _TRIAL_SECONDS:
        index = np.array([trials * len(accumulator.sampler) // _TRIAL_FLIGHTS])
        runner(Task(index, accumulator.sampler.draws[index], np.zeros(1, dtype=bool)))
        trials += 1
    return max(time.perf_counter() - start, 1e-6) / max(trials, 1)


def _of_another_design(sampler: Sampler) -> Iterator[Caution]:
    """After `fix` or `size`, a spread may still be centred on the wall that was there before."""
    for item in sampler.inputs:
        if item.variable.value and not (item.is_grid or item.relative):
            low, high = item.quantiles(np.array([0.001, 0.999]))
            if not low - (room := 0.01 * (high - low) + 1e-9) <= item.variable.value <= high + room:
                yield NOT_THE_CASES_VALUE(key=item.key, value=item.unit.show(item.variable.value))


def _without_effect(runner: SampleRunner, sampler: Sampler, nominal: Array) -> Iterator[Caution]:
    """A key that the case overrides would otherwise give a band that is falsely narrow."""

    def changes_something(column: int, value: float) -> bool:
        try:
            outcome = runner.outcome(with_draw(runner.case, [sampler.inputs[column]], [value]))
        except (ArithmeticError, ValueError):
            return True
        return not np.array_equal(outcome, nominal, equal_nan=True)

    for column, item in enumerate(sampler.inputs):
        ends = sampler.draws[:, column].min(), sampler.draws[:, column].max()
        if item.is_ready_made or ends[0] == ends[1]:
            continue
        if not any(changes_something(column, end) for end in ends):
            yield WITHOUT_EFFECT(key=item.key)

"""Fits numbers in a case to its records, by least squares."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from flightheat.analysis.compare import Comparison, beside, compare_with
from flightheat.analysis.fitting.intervals import Estimate, estimate
from flightheat.analysis.fitting.keys import find_unknowns, found_offsets
from flightheat.analysis.fitting.misfit import Misfit
from flightheat.analysis.fitting.search import search
from flightheat.analysis.fitting.trials import Trials
from flightheat.analysis.records.agreement import RecordComparison, agreement
from flightheat.analysis.records.alignment import align, cut_to_flight
from flightheat.analysis.records.overlap import level_record, unrelated
from flightheat.analysis.records.residuals import miss, reading_cautions
from flightheat.analysis.records.sensors import Sensor, place
from flightheat.assessment.verdict import Verdict
from flightheat.case.case import Case
from flightheat.cautions.caution import Caution, Severity
from flightheat.cautions.merging import merged
from flightheat.cautions.wording.records import LIFT_OFF_FOUND, POOR_FIT, UNSETTLED_FIT
from flightheat.inputs.by_name import ByName
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.shown import Shown
from flightheat.prediction.result import Result
from flightheat.prediction.simulate import simulate_with
from flightheat.simulation.simulator import Simulator
from flightheat.workers.pool import Workers
from flightheat.workers.threads import one_thread

_CLOSE_ENOUGH = 0.003
"""Of a record's range, however quiet it is: a little over the march's own error."""
_FAR_OUT = 0.03
"""Of a record's range. A fit that misses by more should not be taken at its word."""


@dataclass(frozen=True, eq=False)
class Fit(Shown, ByName[Estimate]):
    """What `fit` gives. ``fit["heating_factor"]`` is an `Estimate`.

    Attributes
    ----------
    estimates : dict of str to Estimate
    result : Result
        Of the fitted case, which is its `case`.
    records : tuple of RecordComparison
        With the fit.
    unfitted : Comparison
    verdict : Verdict
        The unfitted comparison's, with the fit's own warnings, since a fit predicts nothing.
    warnings : tuple of str
        The fit's own.

    Examples
    --------
    >>> import flightheat as fh
    >>> fit = fh.fit(fh.load_case("flight-test"), "heating_factor")
    >>> fit.records[0].rms < fit.unfitted.records[0].rms
    True
    """

    estimates: dict[str, Estimate]
    result: Result = field(repr=False)
    records: tuple[RecordComparison, ...]
    unfitted: Comparison = field(repr=False)
    warnings: tuple[Caution, ...]
    _kind = "key"

    @cached_property
    def verdict(self) -> Verdict:
        unfitted = self.unfitted.result.verdict
        known = {(warning.kind, warning.places) for warning in unfitted.warnings}
        new = [w.at("As fitted") for w in self.result.warnings if (w.kind, w.places) not in known]
        before = agreement(self.unfitted.records)
        finding = before._replace(sentence=Phrase("unfitted, {clause}", clause=before.sentence))
        return unfitted.adding(finding, [*self.warnings, *new])

    def _entries(self) -> dict[str, Estimate]:
        return self.estimates


def fit(
    case: Case,
    keys: str | Iterable[str],
    *,
    workers: int | None = None,
    progress: Callable[[str], object] | None = None,
) -> Fit:
    """Fit some of a case's numbers to all of its records, by least squares.

    Parameters
    ----------
    case : Case
        With at least one `Record`.
    keys : str or list of str
        Such as "heating_factor", for every part that has a record, or "nose.emissivity".
    workers : int, optional
        The most processes. By default, one a core. It does not change the result.
    progress : callable, optional
        It is told of each trial, in words, and may raise an exception to stop the fit.

    Returns
    -------
    Fit

    Examples
    --------
    >>> import flightheat as fh
    >>> fit = fh.fit(fh.load_case("flight-test"), "heating_factor")
    >>> fit["heating_factor"].value < 1
    True
    """
    simulator, pool = Simulator(), Workers(workers)
    aligned = align(simulator, case)
    sensors, runs, _ = place(simulator, aligned.case)
    unknowns = find_unknowns(aligned.case, keys, sensors, simulator)
    unknowns += found_offsets(aligned.clocks, sensors, unknowns)
    if not any(each.moves for each in unknowns):
        _refuse_if_all([level_record(sensor, runs[sensor.part]) for sensor in sensors])
    unfitted = compare_with(simulator, aligned)
    trials = Trials(simulator, aligned.case, sensors, unknowns)
    with pool, one_thread():
        misfit = Misfit(trials, pool, progress or (lambda _: None))
        best, settled = search(misfit)
        estimates, warnings = estimate(misfit, best)
    fitted = cut_to_flight(simulator, trials.case_at(best), aligned.clocks)
    sensors, fitted_runs, placing = place(simulator, fitted)
    # A fit to level readings makes the prediction level too, so they are set beside the unfitted.
    apart = [level_record(s, runs[s.part]) or unrelated(s, fitted_runs[s.part]) for s in sensors]
    _refuse_if_all(apart)
    records = beside(sensors, fitted_runs)
    warnings += [] if settled else [UNSETTLED_FIT()]
    warnings += [*filter(None, apart), *placing, *reading_cautions(sensors, fitted_runs)]
    warnings += _poor_fit(sensors, records)
    warnings += [warning for warning in aligned.warnings if not warning.is_a(LIFT_OFF_FOUND)]
    return Fit(estimates, simulate_with(simulator, fitted), records, unfitted, merged(warnings))


def _refuse_if_all(apart: Sequence[Caution | None]) -> None:
    if all(apart) and apart[0]:
        raise InputError(apart[0].body).within("cannot fit")


def _poor_fit(sensors: Sequence[Sensor], records: Sequence[RecordComparison]) -> Iterator[Caution]:
    """One warning for all the records that are missed, with the worst one's error."""
    missed = [
        (found.rms / (sensor.size or 1.0), sensor.name, by)
        for sensor, found in zip(sensors, records, strict=True)
        if (by := miss(sensor, found.time, found.error, _CLOSE_ENOUGH))
    ]
    if missed:
        share, _, worst = max(missed)
        caution = POOR_FIT(records=[name for _, name, _ in missed], by=worst)
        yield caution.weighed(Severity.DECISIVE) if share > _FAR_OUT else caution

"""Gathers batches, in whatever order they come, into a result."""

from collections.abc import Iterator, Sequence

import numpy as np

from flightheat.analysis.study import statistics
from flightheat.analysis.study.result import StationStudy, StudyResult
from flightheat.analysis.study.sample_runner import (
    BACK,
    BURNT,
    EXTRAS,
    MARGIN,
    MELTS,
    PART_MARGIN,
    PEAKS,
    SOUND,
    SURFACE,
    Batch,
    Task,
)
from flightheat.analysis.study.sampling import Sampler
from flightheat.cautions.caution import Caution
from flightheat.cautions.spans import Spans
from flightheat.cautions.wording import studies
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, Mask
from flightheat.prediction.result import Result
from flightheat.simulation.limits import check_limits, governing, stated_in

_HISTORY_VALUES = 40_000_000
"""The most that are kept, at four bytes each."""
_MOST_HISTORIES, _ENOUGH_HISTORIES = 2048, 512
_FEWEST_TIMES, _MOST_TIMES = 100, 800
_MOST_RANKED, _RANKED_VALUES = 16_384, 2_000_000
_FEWEST_FOR_TAILS = 100
_LOPSIDED = 0.2
"""How far from the middle rank the failed draws of an input must lie for it to be blamed."""


class Accumulator:
    """Every sample's peaks, and the histories of a bounded, representative set of them."""

    def __init__(self, sampler: Sampler, nominal: Result) -> None:
        self.sampler, self.nominal = sampler, nominal
        stations = len(nominal.stations)
        per_station = _HISTORY_VALUES // (2 * stations)
        self.time = _band_times(nominal, per_station // _ENOUGH_HISTORIES)
        self.banded = sampler.representative(min(_MOST_HISTORIES, per_station // self.time.size))
        self.done = np.zeros(len(sampler), dtype=bool)
        self._with_history = np.zeros_like(self.done)
        self._with_history[self.banded] = True
        self._peaks = np.empty((len(sampler), stations, len(PEAKS)))
        self._histories = np.empty((self.banded.size, stations, 2, self.time.size), np.float32)
        self._failures: dict[int, str] = {}

    def tasks(self, size: int) -> list[Task]:
        """The samples still to fly, at most `size` at a time."""
        left = np.flatnonzero(~self.done)
        groups = (left[start : start + size] for start in range(0, left.size, size))
        return [Task(rows, self.sampler.draws[rows], self._with_history[rows]) for rows in groups]

    def add(self, batch: Batch) -> None:
        slots = np.searchsorted(self.banded, batch.indices[self._with_history[batch.indices]])
        self._peaks[batch.indices], self._histories[slots] = batch.peaks, batch.histories
        self._failures |= batch.failures
        self.done[batch.indices] = True

    def result(self, warnings: Sequence[Caution]) -> StudyResult:
        """Once every sample is done."""
        sampler, peaks, failures = self.sampler, self._peaks, dict(sorted(self._failures.items()))
        if len(failures) == len(sampler):
            raise InputError(
                f"study: all {len(sampler):,} samples failed. The first: {failures[0]}"
            )
        failed = np.isnan(peaks[:, 0, SURFACE])
        in_flight = (~np.isnan(self._histories[:, 0, 0])).sum(axis=0)
        times = in_flight > 0
        ranked = sampler.representative(min(_MOST_RANKED, _RANKED_VALUES // len(sampler.inputs)))
        ranked = ranked[~failed[ranked]]
        margins = peaks[ranked, :, MARGIN]
        places = [
            "surface"
            if sampler.study.limit or np.isinf(own).any()
            else _deciding_place(self.nominal, name)
            for name, own in zip(self.nominal.stations, margins.T, strict=True)
        ]
        is_beneath = np.array(places) != "surface"
        deciding = np.where(is_beneath, -margins, peaks[ranked, :, SURFACE])
        keys = [item.key for item in sampler.inputs]
        rankings = statistics.rankings(keys, sampler.draws[ranked], deciding)
        stations = {
            name: StationStudy(
                name,
                peak_surface_temperature=peaks[:, column, SURFACE],
                peak_back_temperature=peaks[:, column, BACK],
                margin=peaks[:, column, MARGIN],
                surface_bands=statistics.bands(self._histories[:, column, 0, times]),
                back_bands=statistics.bands(self._histories[:, column, 1, times]),
                chance=statistics.chance(peaks[:, column, MARGIN], sampler.random_draws),
                ranking=rankings[column],
                extras={
                    key: peaks[:, column, index]
                    for key, index in EXTRAS.items()
                    if key in self.nominal[name].extras
                },
                ranked_by=places[column],
            )
            for column, name in enumerate(self.nominal.stations)
        }
        own = [*_failure_warning(sampler, failures, failed), *self._cautions(failed, in_flight)]
        return StudyResult(
            self.nominal,
            sampler,
            self.time[times],
            in_flight[times],
            stations,
            peaks[:, :, PART_MARGIN].min(axis=1),
            failures,
            (*own, *warnings),
            statistics.chance(peaks[:, :, SOUND].min(axis=1), sampler.random_draws),
        )

    def _cautions(self, failed: Mask, in_flight: Array) -> Iterator[Caution]:
        for kind, found in (
            (studies.SAMPLES_MELT, self._peaks[:, :, MELTS] > 0.0),
            (studies.SAMPLES_BURN_THROUGH, self._peaks[:, :, BURNT] > 0.0),
        ):
            if found.any():
                name = list(self.nominal.stations)[found.sum(axis=0).argmax()]
                yield kind(count=int(found.any(axis=1).sum()), total=failed.size, station=name)
        if when := Spans.of(self.time, in_flight < (~failed[self.banded]).sum()):
            yield studies.SPANS_DIFFER(when=when)
        draws = self.sampler.random_draws
        if draws and draws < _FEWEST_FOR_TAILS:
            yield studies.FEW_SAMPLES(count=draws)
        if not draws and "samples" in self.sampler.study.model_fields_set:
            yield studies.SAMPLES_UNUSED()


def _deciding_place(result: Result, station: str) -> str:
    """The name of what is nearest to its limit in a station's wall, or else "surface".

    The outer layer and a tip are hottest at the surface, and so count as that.
    """
    name, _, own = station.partition(".")
    run = result.parts[name].rerun().zone_of(own)
    part, wall = run.part, run.stations[own].wall
    check = governing(check_limits(part, [wall], stated_in(result.case, part)))
    return check.name if check and check.solid not in (0, len(part.layers)) else "surface"


def _band_times(nominal: Result, wanted: int) -> Array:
    """The nominal flight's own, which are closest where most happens, thinned evenly."""
    count = min(max(wanted, _FEWEST_TIMES), _MOST_TIMES, nominal.time.size)
    rows = np.linspace(0, nominal.time.size - 1, count).round().astype(int)
    hottest = max(nominal.stations.values(), key=lambda station: station.peak_surface_temperature)
    return np.union1d(nominal.time[rows], [hottest.peak_time])


def _failure_warning(sampler: Sampler, failures: dict[int, str], failed: Mask) -> Iterator[Caution]:
    if not failures:
        return
    from scipy.stats import rankdata

    leanings = [
        rankdata(draws)[failed].mean() / (failed.size + 1) - 0.5 for draws in sampler.draws.T
    ]
    column = int(np.argmax(np.abs(leanings)))
    bias = studies.MAY_BE_BIASED
    if abs(leanings[column]) > _LOPSIDED:
        end = "high" if leanings[column] > 0 else "low"
        bias = studies.BIASED.format(end=end, key=sampler.inputs[column].key)
    share = float(failed.mean())
    lowest, highest = (100 * max(0.95 - lost, 0.0) / (1 - share) for lost in (share, 0.0))
    reach = f"{highest:.1f}" if highest <= 100 else studies.BEYOND_THE_HOTTEST
    first, reason = next(iter(failures.items()))
    yield studies.SAMPLES_FAILED(
        bias=bias,
        lowest=lowest,
        reach=reach,
        reason=reason,
        failed=len(failures),
        total=failed.size,
        first=first,
    )

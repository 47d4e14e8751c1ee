"""What a study gives back, in SI."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flightheat.analysis.study.answer import study_finding
from flightheat.analysis.study.sampling import Sampler
from flightheat.analysis.study.statistics import Chance, Influence, chance, percentiles
from flightheat.assessment.verdict import Verdict
from flightheat.cautions.caution import Caution
from flightheat.cautions.wording.studies import OVER_THE_STUDY_LIMIT
from flightheat.inputs.shown import Shown
from flightheat.numerics.arrays import Array, Indices
from flightheat.prediction.result import ByStation, Result


class GridPoint(NamedTuple):
    """One station at one point of a grid, over the random draws flown there."""

    values: dict[str, float]
    peak_percentiles: dict[int, float]
    """Empty if every sample there failed."""
    chance: Chance | None
    failed: int


@dataclass(frozen=True, eq=False)
class StationStudy:
    """One station over all of a study's samples. A failed sample's values are NaN.

    Attributes
    ----------
    peak_surface_temperature, peak_back_temperature : array
        For each sample, in K.
    margin : array
        For each sample, in K: negative if a limit is exceeded, and infinite if there is none.
    peak_percentiles : dict of int to float
        Of the peak surface temperature, in K, at 5, 25, 50, 75 and 95.
    surface_bands, back_bands : dict of int to array
        The same percentiles of each face, in K, over the study's `time`.
    chance : tuple or None
        Of exceeding a limit, if there is one: its `value`, and a 95% interval's `low` and `high`.
    ranking : tuple
        Each input's `key`, `share` of the variance and rank `correlation`, the greatest first.
    ranked_by : str
        Whose peak that explains: the "surface", or a place beneath it that is nearer its limit.

    Examples
    --------
    >>> import flightheat as fh
    >>> study = fh.study(fh.load_case("uncertainty").replace(study=fh.Study(samples=8)))
    >>> study["skin.middle"].peak_surface_temperature.shape
    (8,)
    """

    name: str
    peak_surface_temperature: Array = field(repr=False)
    peak_back_temperature: Array = field(repr=False)
    margin: Array = field(repr=False)
    surface_bands: dict[int, Array] = field(repr=False)
    back_bands: dict[int, Array] = field(repr=False)
    chance: Chance | None
    ranking: tuple[Influence, ...]
    extras: dict[str, Array] = field(default_factory=dict, repr=False)
    """The peaks of `recession_m` and `bay_K`, where the wall has them."""
    ranked_by: str = "surface"

    @property
    def peak_percentiles(self) -> dict[int, float]:
        return percentiles(self.peak_surface_temperature)


@dataclass(frozen=True, eq=False)
class StudyResult(Shown, ByStation[StationStudy]):
    """What `study` gives. ``result["PART.STATION"]`` is a `StationStudy`.

    Attributes
    ----------
    verdict : Verdict
        The nominal flight's, which is no better than the samples allow.
    warnings : tuple of str
        The study's own, and the nominal flight's.
    stations : dict of str to StationStudy
    nominal : Result
        The case as it is written.
    margin : array
        For each sample, the least anywhere, in K.
    chance : tuple or None
        Of exceeding a limit anywhere, in the form of a station's.
    time : array
        Of the bands, in s.
    draws : dict of str to array
        Each varied key's value in each sample, in SI, or its factor if it is relative.
    failures : dict of int to str
        The reason for each, by the sample's index.

    Methods
    -------
    grid_point(index, station)
        A station's `peak_percentiles` and `chance` at one point of a grid, with the point's
        `values`. Points count from 0, with the last key changing fastest.

    Examples
    --------
    >>> import flightheat as fh
    >>> grid = fh.Study(vary={"skin.thickness": {"values": ["6 mm", "8 mm"]}})
    >>> study = fh.study(fh.load_case("uncertainty").replace(study=grid))
    >>> study.grid_point(1, "skin.middle").values
    {'skin.thickness': 0.008}
    """

    nominal: Result = field(repr=False)
    sampler: Sampler = field(repr=False)
    time: Array = field(repr=False)
    band_samples: Indices = field(repr=False)
    """How many samples the bands rest on at each time."""
    stations: dict[str, StationStudy]
    margin: Array = field(repr=False)
    failures: dict[int, str] = field(repr=False)
    _warnings: tuple[Caution, ...] = field(repr=False)
    _weakening: Chance | None = field(repr=False)
    """The chance that a part is weakened or fails, which any excess over a hard limit is."""

    @property
    def chance(self) -> Chance | None:
        return chance(self.margin, self.sampler.random_draws)

    @cached_property
    def verdict(self) -> Verdict:
        risk, weakening = self.chance, self._weakening
        finding = study_finding(self, risk, weakening) if risk and weakening else None
        return self.nominal.verdict.adding(finding, [*self._warnings, *self._at_worst()])

    @property
    def warnings(self) -> tuple[Caution, ...]:
        return self.verdict.warnings

    def _at_worst(self) -> Iterator[Caution]:
        """The study's own limit is held in the scenarios too, as the materials' are."""
        for name, part in self.nominal.parts.items() if self.sampler.study.limit else ():
            hottest = part.verdict.hottest
            peak, scenario = hottest.peak_surface_temperature, hottest.scenario.words
            if part.peak_surface_temperature <= (limit := self.sampler.study.limit or 0.0) < peak:
                yield OVER_THE_STUDY_LIMIT(place=name, peak=peak, limit=limit, scenario=scenario)

    @property
    def draws(self) -> dict[str, Array]:
        inputs = self.sampler.inputs
        return {item.key: self.sampler.draws[:, column] for column, item in enumerate(inputs)}

    def grid_point(self, index: int, station: str) -> GridPoint:
        size = len(self) // self.sampler.points
        rows = slice(index * size, (index + 1) * size)
        draw = zip(self.sampler.inputs, self.sampler.draws[rows.start].tolist(), strict=True)
        peaks = self[station].peak_surface_temperature[rows]
        failed = int(np.isnan(peaks).sum())
        return GridPoint(
            {item.key: value for item, value in draw if item.is_grid},
            percentiles(peaks) if failed < size else {},
            chance(self[station].margin[rows], self.sampler.random_draws),
            failed,
        )

    @property
    def limit(self) -> float | None:
        """The study's own, or else the one that the case's `[size]` states."""
        sizing = self.nominal.case.size
        return self.sampler.study.limit or (sizing.limit if sizing else None)

    def __len__(self) -> int:
        return len(self.sampler)

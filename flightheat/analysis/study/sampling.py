"""The draws of a study: seeded, and the same wherever and in whatever order they are flown."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from flightheat.analysis.study.inputs import study_inputs, with_draw
from flightheat.case.case import Case
from flightheat.case.study import Study
from flightheat.case.variables import Variable, case_variables, find_variable
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, located
from flightheat.numerics.arrays import Array, Indices, floats

_NUMBERS_KEPT = 20 * limits.SAMPLES
_SOBOL_BITS = 30


class Sampler:
    """The draws of a case's `[study]`, or of the ready-made uncertainties if it has none.

    Every point of a grid is flown with the same random draws, so that points compare fairly.
    """

    def __init__(self, case: Case) -> None:
        self.study = case.study or Study()
        self.inputs = study_inputs(case, self.study)
        grids = [item.parameters for item in self.inputs if item.is_grid]
        self.points = math.prod(map(len, grids))
        """Of the grid: 1 if there is none."""
        self.random_draws = self.study.samples if len(grids) < len(self.inputs) else 0
        """For each point of the grid: 0 if nothing is random."""
        self._check_size(len(self.inputs) + len(case.station_names))
        self.draws = self._draw()
        """A row for each sample and a column for each input. The last grid changes fastest."""

    def __len__(self) -> int:
        return self.points * (self.random_draws or 1)

    @property
    def absolute_keys(self) -> list[Variable]:
        """The variables that a draw overwrites, as against those that it scales."""
        return [item.variable for item in self.inputs if not item.relative]

    def apply(self, design: Case, indices: Iterable[int]) -> Iterator[Case]:
        """A variation of the case, with each of some draws made. An invalid one is an `InputError`.

        An input for a material that the design does not use is left out.
        """
        known, found = case_variables(design, curves=True), {}
        for column, item in enumerate(self.inputs):
            if item.key in known or not item.key.startswith("material."):
                with located("study.vary"):
                    variable = find_variable(design, item.key, curves=item.relative)
                found[column] = replace(item, variable=variable)
        for index in indices:
            yield with_draw(design, list(found.values()), self.draws[index, list(found)])

    def representative(self, count: int) -> Indices:
        """At most `count` samples that stand for them all, in order."""
        if self.points == 1 or count >= len(self):  # The first draws are a fair sample.
            return np.arange(min(count, len(self)))
        chosen = np.random.default_rng(self.study.seed).choice(len(self), count, replace=False)
        return np.sort(chosen)

    def _check_size(self, columns: int) -> None:
        total = self.points * (self.random_draws or 1)  # It may be too great for `len`.
        most = min(limits.SAMPLES, _NUMBERS_KEPT // columns)
        if total > most:
            count = f"{total:,}" if total < 10**15 else "too many"
            why = "" if most == limits.SAMPLES else " with this many stations and varied keys"
            raise InputError(
                f"study: that makes {count} flights; the limit is {most:,}{why}. "
                "Use fewer samples or grid values."
            )

    def _draw(self) -> Array:
        grids = [n for n, item in enumerate(self.inputs) if item.is_grid]
        random = [n for n, item in enumerate(self.inputs) if not item.is_grid]
        draws = np.empty((self.points, self.random_draws or 1, len(self.inputs)))
        repeats = self.points
        for column in grids:
            values = floats(self.inputs[column].parameters)
            repeats //= values.size
            draws[:, :, column] = np.resize(np.repeat(values, repeats), self.points)[:, None]
        if random:
            for column, shares in zip(random, _unit_cube(self.study, len(random)).T, strict=True):
                draws[:, :, column] = self.inputs[column].quantiles(shares)
        return draws.reshape(len(self), -1)


def _unit_cube(study: Study, dimensions: int) -> Array:
    """Evenly spread points, none on a face: a normal distribution is infinite there."""
    from scipy.stats import qmc

    generator = np.random.default_rng(study.seed)
    if study.sampling == "latin-hypercube":
        return floats(qmc.LatinHypercube(dimensions, rng=generator).random(study.samples))
    sobol = qmc.Sobol(dimensions, bits=_SOBOL_BITS, rng=generator)
    points = sobol.random_base2(math.ceil(math.log2(study.samples)))[: study.samples]
    return floats(points) + 0.5 ** (_SOBOL_BITS + 1)

"""How far a case is from its records, as the fitted numbers change."""

from collections.abc import Callable, Iterable

import numpy as np

from flightheat.analysis.fitting.trials import Histories, Trials
from flightheat.analysis.records.sensors import Sensor, lagged, place
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, floats, root_mean_square
from flightheat.workers.pool import Workers

_SPARE_READINGS = 3
_MARCH_ERROR = 1e-4
"""Of a record's range. No misfit is taken to be smaller than the prediction's own error."""
_IMPOSSIBLE = 1e30
"""The residual of a case that cannot be built or run, from which the search must turn back."""
_REMEMBERED = 128


class Misfit:
    """The weighted residuals of all records, end to end, against the unknowns' positions."""

    def __init__(self, trials: Trials, pool: Workers, progress: Callable[[str], object]) -> None:
        self._trials, self._pool, self._progress = trials, pool, progress
        self.sensors, self.unknowns = sensors, unknowns = trials.sensors, trials.unknowns
        self.start, self.low, self.high, self.steps = floats(
            [[u.start, u.low, u.high, u.step] for u in unknowns]
        ).T
        self._needs_a_run = np.array([unknown.needs_a_run for unknown in unknowns])
        self._flown: dict[tuple[float, ...], Histories | None] = {}
        self._count = 0
        readings = sum(sensor.time.size for sensor in sensors)
        if readings < len(unknowns) + _SPARE_READINGS:
            raise InputError(
                f"{readings} readings are too few to fit {len(unknowns)} number(s). "
                f"It takes at least {len(unknowns) + _SPARE_READINGS}."
            )
        self.settle_on(self.start)

    def prepare(self, positions: Iterable[Array]) -> None:
        """Run the cases at these positions, on every core, unless they have been run already."""
        wanted = dict.fromkeys(map(self._key, positions))
        known = {key: self._flown.pop(key) for key in wanted if key in self._flown}
        new = [key for key in wanted if key not in known]
        outcomes = self._pool.map(self._trials, new, self._tell) if new else []
        older = list(self._flown.items())[-_REMEMBERED:]
        self._flown = dict([*older, *known.items(), *zip(new, outcomes, strict=True)])

    def settle_on(self, position: Array) -> None:
        """Take the readings that lie within the flight there, and weigh each record afresh."""
        self.sensors = place(self._trials.simulator, self._trials.case_at(position)).sensors
        self._placed_at = position
        self._scales = [
            max(
                root_mean_square(error),
                sensor.record.noise or 0.0,
                _MARCH_ERROR * float(np.ptp(sensor.values)),
                1e-9,
            )
            for sensor, error in zip(self.sensors, self._errors(position), strict=True)
        ]

    def __call__(self, position: Array) -> Array:
        try:
            errors = self._errors(position)
        except InputError:
            return np.full(sum(sensor.time.size for sensor in self.sensors), _IMPOSSIBLE)
        return np.concatenate([e / scale for e, scale in zip(errors, self._scales, strict=True)])

    @property
    def own_errors(self) -> Array:
        """The size of the prediction's own error in each residual."""
        pairs = zip(self.sensors, self._scales, strict=True)
        return np.concatenate(
            [np.full(s.time.size, _MARCH_ERROR * np.ptp(s.values) / scale) for s, scale in pairs]
        )

    def cost(self, position: Array) -> float:
        return float(np.sum(self(position) ** 2))

    def slopes(self, position: Array) -> Array:
        pairs = np.clip(position + np.outer([-1, 1], self.steps), self.low, self.high).T
        self.prepare(moved(position, n, place) for n, pair in enumerate(pairs) for place in pair)
        columns = []
        for index, places in enumerate(pairs):
            ends = [self(moved(position, index, place)) for place in places]
            for side in (0, 1):
                if ends[side][0] == _IMPOSSIBLE:
                    places[side], ends[side] = position[index], self(position)
            columns.append((ends[1] - ends[0]) / (np.ptp(places) or 1.0))
        return np.column_stack(columns)

    def _key(self, position: Array) -> tuple[float, ...]:
        return tuple(np.where(self._needs_a_run, position, self.start).tolist())

    def _tell(self, *_: int) -> None:
        self._count += 1
        self._progress(f"trial {self._count}")

    def _errors(self, position: Array) -> list[Array]:
        self.prepare([position])
        if (histories := self._flown[self._key(position)]) is None:
            raise InputError("the case cannot be run with the numbers that the fit reached.")
        return [self._error(position, *pair) for pair in zip(self.sensors, histories, strict=True)]

    def _error(self, position: Array, sensor: Sensor, history: tuple[Array, Array]) -> Array:
        trials = self._trials
        delay = trials.delay(position, sensor) - trials.delay(self._placed_at, sensor)
        lag = trials.adjusted(position, sensor).record.lag
        return lagged(*history, lag, sensor.time + delay) - sensor.values


def moved(position: Array, index: int, place: float) -> Array:
    """A position with one unknown changed."""
    changed = position.copy()
    changed[index] = place
    return changed


def beyond(values: Array, slopes: Array, index: int) -> Array:
    """The part of some residuals that no other unknown could take up."""
    others = np.delete(slopes, index, axis=1)
    others = others / (np.linalg.norm(others, axis=0) + 1e-300)
    return floats(values - others @ np.linalg.lstsq(others, values, rcond=1e-6)[0])

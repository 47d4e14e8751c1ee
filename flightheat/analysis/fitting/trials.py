"""The cases that a fit tries. This is the job that its workers are given."""

from dataclasses import dataclass

from flightheat.analysis.fitting.keys import Unknown
from flightheat.analysis.records.sensors import Sensor, runs_of
from flightheat.case.case import Case
from flightheat.case.variables import Change, changed
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, floats
from flightheat.simulation.simulator import Simulator

Histories = list[tuple[Array, Array]]
"""For each sensor, times and what it would read with no lag."""


@dataclass(frozen=True, eq=False)
class Trials:
    """A case, as a function of its unknowns' positions."""

    simulator: Simulator
    case: Case
    sensors: list[Sensor]
    unknowns: list[Unknown]

    def __call__(self, position: tuple[float, ...]) -> Histories | None:
        """None if the case cannot be built or run there."""
        places = floats(position)
        try:
            runs = runs_of(self.simulator, self._varied(places), self.sensors)
            return [self.adjusted(places, s).history(runs[s.part]) for s in self.sensors]
        except InputError:
            return None

    def warm_up(self) -> None:
        self(tuple(unknown.start for unknown in self.unknowns))

    def case_at(self, position: Array) -> Case:
        """With its records' offsets, depths and lags too."""
        records = [
            self.adjusted(position, sensor).record.replace(
                time_offset=sensor.record.offset + self.delay(position, sensor)
            )
            for sensor in self.sensors
        ]
        return self._varied(position).replace(records=tuple(records))

    def adjusted(self, position: Array, sensor: Sensor) -> Sensor:
        """With its depth and lag there."""
        for unknown, place in zip(self.unknowns, position, strict=True):
            sensor = unknown.adjust(place, sensor)
        return sensor

    def delay(self, position: Array, sensor: Sensor) -> float:
        """How much later its record is moved."""
        return float(sum(u.delay(p, sensor) for u, p in zip(self.unknowns, position, strict=True)))

    def _varied(self, position: Array) -> Case:
        pairs = zip(self.unknowns, position, strict=True)
        return changed(
            self.case, [Change(own, u.value(place)) for u, place in pairs for own in u.variables]
        )

"""Simulates a case, and gathers its runs into a result on one set of times."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from flightheat.case.case import Case
from flightheat.numerics.arrays import Array, distinct, floats
from flightheat.numerics.constants import GAMMA, GAS_CONSTANT
from flightheat.prediction.part_result import PartResult
from flightheat.prediction.result import Result
from flightheat.simulation.simulator import Simulator
from flightheat.simulation.station import read_station
from flightheat.workers.pool import Workers


def simulate(
    case: Case,
    *,
    workers: int | None = None,
    complete: bool = False,
    progress: Callable[[int, int], object] | None = None,
    activity: Callable[[str], object] | None = None,
) -> Result:
    """Predict the temperatures of a case.

    Parameters
    ----------
    case : Case
    workers : int, optional
        The most processes among which parts that prove slow are shared. By default, one a core.
    complete : bool
        Whether to find the verdict, the bounds and the peaks along each part now, on those
        workers. Otherwise only the stations are solved, and the rest when it is first asked for.
    progress : callable, optional
        It is told how many parts are done, and of how many.
    activity : callable, optional
        It is told often, in words, what is being done on a mesh. Either may raise to stop the run.

    Returns
    -------
    Result

    Examples
    --------
    >>> import flightheat as fh
    >>> result = fh.simulate(fh.load_case("uncertainty"))
    >>> round(result["skin.middle"].peak_surface_temperature, -2)
    400.0
    """
    if not isinstance(case, Case):
        raise TypeError("simulate takes a Case. For a file, use simulate(load_case(path)).")
    job = _Job(Simulator(), case, complete)
    job.warm_up()  # Time spent loading libraries is no sign that helpers would pay.
    quiet, job.simulator.tell = job.simulator.tell, activity or job.simulator.tell
    parts = Workers(workers).map(job, range(len(case.parts)), progress)
    job.simulator.tell = quiet
    return gathered(job.simulator, case, parts)


def simulate_with(simulator: Simulator, case: Case) -> Result:
    """The same in this process, sharing the flight and flow that a simulator has found already."""
    job = _Job(simulator, case, complete=False)
    return gathered(simulator, case, list(map(job, range(len(case.parts)))))


@dataclass(frozen=True, eq=False)
class _Job:
    simulator: Simulator
    case: Case
    complete: bool

    def __call__(self, index: int) -> PartResult:
        run = self.simulator.run(self.case, self.case.parts[index])
        part = PartResult(self.simulator, run)
        if self.complete:  # First, so that the prediction is marched beside the other scenarios.
            part.complete()
        _ = run.stations
        return part

    def warm_up(self) -> None:
        self.simulator.stream(self.case)


def gathered(simulator: Simulator, case: Case, parts: Sequence[PartResult]) -> Result:
    """A case's result, with the stations of all its parts read at the same times."""
    stream, runs = simulator.stream(case), [part.rerun() for part in parts]
    time = distinct(stream.time, *(own.time for run in runs for own in run.stations.values()))
    stations = [
        read_station(run.zone_of(name), name, patch, time, partial(part.bounds, name))
        for part, run in zip(parts, runs, strict=True)
        for name, patch in run.stations.items()
    ]

    def sampled(values: Array) -> Array:
        return floats(np.interp(time, stream.time, values))

    velocity, temperature = sampled(stream.velocity), sampled(stream.temperature)
    return Result(
        case=case,
        time=time,
        altitude=sampled(stream.altitude),
        velocity=velocity,
        mach=velocity / np.sqrt(GAMMA * GAS_CONSTANT * temperature),
        air_temperature=temperature,
        air_pressure=np.exp(sampled(np.log(stream.pressure))),
        air_density=np.exp(sampled(np.log(stream.density))),
        angle_of_attack=None if stream.angle_of_attack is None else sampled(stream.angle_of_attack),
        events=stream.events,
        source=stream.source,
        stations={station.name: station for station in stations},
        parts={part.part.name: part for part in parts},
        warnings=(*stream.warnings, *(w for run in runs for w in run.stream.warnings)),
    )

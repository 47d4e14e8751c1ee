"""How far a prediction is from a case's records, and which methods come closest."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from flightheat.analysis.records.agreement import RecordComparison, agreement
from flightheat.analysis.records.alignment import Alignment, align
from flightheat.analysis.records.overlap import level_record, unrelated
from flightheat.analysis.records.residuals import reading_cautions
from flightheat.analysis.records.sensors import Sensor, place, place_sensors, runs_of
from flightheat.assessment.verdict import Verdict
from flightheat.case.case import Case
from flightheat.case.heating import BoundaryLayer
from flightheat.case.part import Part
from flightheat.cautions.caution import Caution
from flightheat.cautions.merging import merged
from flightheat.heating.methods import Regime
from flightheat.inputs.shown import Shown
from flightheat.numerics.arrays import Array, root_mean_square
from flightheat.prediction.result import Result
from flightheat.prediction.simulate import simulate_with
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.simulator import Simulator


class MethodScore(NamedTuple):
    """A method's error over a part's records, with all else as the case has it."""

    part: str
    regime: Regime
    method: str
    rms: float
    unit: str
    """K; or W/m^2 if the part has only heat-flux records."""
    chosen: bool


@dataclass(frozen=True, eq=False)
class Comparison(Shown):
    """What `compare` gives: a case beside its records, with nothing fitted.

    Attributes
    ----------
    verdict : Verdict
        The prediction's, which is no better than its agreement with the records.
    warnings : tuple of str
        About the records. The verdict has the prediction's too.
    records : tuple of RecordComparison
        In the case's order.
    ranking : tuple
        A `part`, `regime`, `method` and `rms` error (in `unit`) for each method, the best first.
    result : Result
        Its case holds any time offset and starting temperature that the records gave.

    Examples
    --------
    >>> import flightheat as fh
    >>> fh.compare(fh.load_case("flight-test")).ranking[0].unit
    'K'
    """

    result: Result = field(repr=False)
    records: tuple[RecordComparison, ...]
    ranking: tuple[MethodScore, ...]
    warnings: tuple[Caution, ...]

    @cached_property
    def verdict(self) -> Verdict:
        return self.result.verdict.adding(agreement(self.records), self.warnings)


def compare(case: Case) -> Comparison:
    """Set a case's prediction beside each of its records, and rank the heating methods by them.

    Parameters
    ----------
    case : Case
        With at least one `Record`.

    Returns
    -------
    Comparison

    Examples
    --------
    >>> import flightheat as fh
    >>> fh.compare(fh.load_case("flight-test")).records[0].bias > 0  # It runs hot.
    True
    """
    simulator = Simulator()
    return compare_with(simulator, align(simulator, case))


def compare_with(simulator: Simulator, aligned: Alignment) -> Comparison:
    """The same, sharing what a simulator has found already."""
    case = aligned.case
    sensors, runs, warnings = place(simulator, case)
    for sensor in sensors:
        run = runs[sensor.part]
        warnings += filter(None, [level_record(sensor, run) or unrelated(sensor, run)])
    warnings += [*reading_cautions(sensors, runs), *aligned.warnings]
    ranking = [
        score
        for part in case.parts
        for score in _rank(simulator, case, part, [s for s in sensors if s.part == part.name])
    ]
    result = simulate_with(simulator, case)
    return Comparison(result, beside(sensors, runs), tuple(ranking), merged(warnings))


def beside(sensors: Sequence[Sensor], runs: Mapping[str, PartRun]) -> tuple[RecordComparison, ...]:
    """Each sensor's readings, and what it would have read of its part's run."""
    return tuple(
        RecordComparison(s.record.station, s.time, s.values, s.read(runs[s.part], s.time), s.record)
        for s in sensors
    )


def trace(
    simulator: Simulator, case: Case, index: int, boundary_layer: BoundaryLayer | None = None
) -> tuple[Array, Array]:
    """For plots: times through the whole flight, and what one record's sensor would read."""
    sensor = place_sensors(simulator, case)[0][index]
    part = case.part(sensor.part)
    run = simulator.run(
        case, part.replace(boundary_layer=boundary_layer) if boundary_layer else part
    )
    time = run.stations[sensor.station].time
    return time, sensor.read(run, time)


def _rank(
    simulator: Simulator, case: Case, part: Part, sensors: Sequence[Sensor]
) -> Iterator[MethodScore]:
    if part.is_prescribed or not sensors:
        return
    sensors = [sensor for sensor in sensors if not sensor.is_flux] or sensors
    unit = "W/m^2" if sensors[0].is_flux else "K"
    regime: Regime
    for regime in ("laminar", "turbulent"):
        if part.boundary_layer not in ("transition", regime):
            continue
        scores = []
        for name in part.methods(regime):
            varied = case.with_part(part.replace(**{f"{regime}_method": name}))
            runs = runs_of(simulator, varied, sensors)
            # Each record counts alike, however fast it was sampled.
            rms = root_mean_square([own.rms for own in beside(sensors, runs)])
            scores.append(
                MethodScore(part.name, regime, name, rms, unit, name == part.method(regime))
            )
        yield from sorted(scores, key=lambda score: score.rms)

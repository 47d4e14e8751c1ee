"""Assesses one part, over all of its scenarios."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from flightheat.assessment.damage import DAMAGES, Condition, Damage, Grader, condition_of
from flightheat.assessment.findings import about_damage, about_the_run_ending, about_the_worst
from flightheat.assessment.scenarios import PREDICTED, Scenario, has_windward_side, scenarios
from flightheat.assessment.strength import flutter_speed_ratio, softened_length
from flightheat.case.geometry import Point
from flightheat.case.part import Part
from flightheat.cautions.caution import Caution, Severity
from flightheat.inputs.phrase import Phrase
from flightheat.simulation.cautions import about_part
from flightheat.simulation.limits import can_be_damaged, stated_in, stated_limit
from flightheat.simulation.part_run import PartRun, solve_sections
from flightheat.simulation.simulator import Simulator
from flightheat.simulation.surface import Stretch

Status = Literal["good", "doubtful", "bad", "neutral"]
_GRAVEST_LAST: tuple[Status, ...] = ("good", "neutral", "doubtful", "bad")


def gravest(*statuses: Status) -> Status:
    """Green only if all are."""
    return max(statuses, key=_GRAVEST_LAST.index)


def status_of(warnings: Sequence[Caution]) -> Status:
    """The best that an answer can be, with these warnings."""
    severity = max((warning.severity for warning in warnings), default=Severity.NOTE)
    if severity < Severity.DECISIVE:
        return "good"
    return "bad" if severity == Severity.FAILURE else "doubtful"


class Alternative(NamedTuple):
    """How a part would fare as predicted, were it other than the case says. It sets no colour."""

    words: Phrase
    condition: Condition


@dataclass(frozen=True, eq=False)
class PartVerdict:
    """What the heat does to one part. Its figures are as predicted, and in SI.

    Attributes
    ----------
    name : str
    status : {"good", "doubtful", "bad", "neutral"}
    damage, worst_damage : {"none", "surface", "weakened", "fails"}
        As predicted, and in the worst scenario.
    margin, worst_margin : float or None
        The least to any limit, in K. It is negative if that is exceeded, and None with no limit.
    strength_left : float
        The least share of its cold strength, from 0 to 1.
    place : str or None
        The material or place that has the least margin.
    distance : float or None
        Where that is, in m along the surface from the part's front. None on a mesh.
    point : tuple of float or None
        Where that is on a mesh: x, y and z in m.
    scenario : str
        The one that decides its status, in words.
    judged : tuple of float
        From where to where it was judged, measured as `distance` is.
    softened_length : float
        Of its tip or edge, in m along the axis or chord.
    dynamic_pressure_share : float or None
        Of the flight's peak, at the time when a damaged part is weakest.
    flutter_speed_ratio : float or None
        A fin's least, over its cold one.

    Examples
    --------
    >>> import flightheat as fh
    >>> skin = fh.simulate(fh.load_case("uncertainty")).verdict.parts["skin"]
    >>> skin.damage, skin.place, skin.margin > skin.worst_margin
    ('none', 'aluminium-6061', True)
    """

    name: str
    predicted: Condition = field(repr=False)
    worst: Condition = field(repr=False)
    estimate: Condition | None = field(repr=False)
    """As predicted, at those of its hot spots that can only turn it amber."""
    hottest: Condition = field(repr=False)
    """The scenario in which its surface is hottest."""
    stretch: Stretch = field(repr=False)
    """Along the surface of the whole body, on which the part's own `span` lies."""
    span: Stretch = field(repr=False)
    softened_length: float = field(repr=False)
    dynamic_pressure_share: float | None = field(repr=False)
    flutter_speed_ratio: float | None = field(repr=False)
    is_windward_at_worst: bool = field(repr=False)
    alternatives: tuple[Alternative, ...] = field(repr=False)
    findings: tuple[Caution, ...] = field(repr=False)
    """Its damage, in the form of warnings. They add nothing to its status."""
    cautions: tuple[Caution, ...] = field(repr=False)
    """Every other warning about it."""

    @property
    def status(self) -> Status:
        """Green is no damage as predicted, and at most surface damage at worst."""
        return gravest(self.graded_status, status_of(self.cautions))

    @property
    def graded_status(self) -> Status:
        """That which its damage alone gives."""
        if self.damage in ("weakened", "fails"):
            return "bad"
        if self.damage == "surface" or self.worst_damage in ("weakened", "fails"):
            return "doubtful"
        if self.estimate and self.estimate.damage != "none":
            return "doubtful"
        return "neutral" if self.margin is None else "good"

    @property
    def damage(self) -> Damage:
        return self.predicted.damage

    @property
    def worst_damage(self) -> Damage:
        return self.worst.damage

    @property
    def margin(self) -> float | None:
        return self.predicted.margin

    @property
    def worst_margin(self) -> float | None:
        # The gravest damage need not be where the margin is least.
        return min((m for m in (self.margin, self.worst.margin) if m is not None), default=None)

    @property
    def strength_left(self) -> float:
        return self.predicted.strength_left

    @property
    def place(self) -> str | None:
        return check.name if (check := self.predicted.governing) else None

    @property
    def distance(self) -> float | None:
        check = self.predicted.governing
        return check.distance - self.span.start if check and not check.point else None

    @property
    def point(self) -> Point | None:
        return check.point if (check := self.predicted.governing) else None

    @property
    def scenario(self) -> str:
        is_at_worst = self.graded_status != "bad" and self.worst_damage in ("weakened", "fails")
        return (self.worst if is_at_worst else self.predicted).scenario.words

    @property
    def judged(self) -> tuple[float, float]:
        return self.stretch.start - self.span.start, self.stretch.end - self.span.start

    @property
    def weakness(self) -> tuple[int, int, bool, tuple[int, float, float]]:
        """Greater for the weaker of two parts."""
        rank = DAMAGES.index(self.damage), self.worst_damage in ("weakened", "fails")
        is_only_at_worst = self.damage == "none" and rank[1]
        status = 0 if self.graded_status == "neutral" else _GRAVEST_LAST.index(self.graded_status)
        return status, *rank, (self.worst if is_only_at_worst else self.predicted).severity

    def warned(self, cautions: Sequence[Caution]) -> "PartVerdict":
        """With further warnings about it."""
        return replace(self, cautions=(*self.cautions, *cautions))

    def __repr__(self) -> str:
        margin = "no limit" if self.margin is None else f"margin {self.margin:.3g} K"
        return f"<PartVerdict {self.name}: {self.status}, damage {self.damage}, {margin}>"


def assess_part(simulator: Simulator, run: PartRun) -> PartVerdict:
    """A part, from its run as predicted."""
    part, rivals = run.part, _rivals(simulator, run)
    solve_sections([run, *(own for _, own in rivals if own is not run)])
    grader, (predicted, *estimates) = Grader.of(run), _conditions(run, PREDICTED)
    others = list(estimates)
    while rivals:  # Each is let go once it is graded, since a mesh's solution is large.
        scenario, own = rivals.pop(0)
        others += _conditions(own, scenario)
    worst = max([predicted, *others], key=lambda condition: condition.severity)
    found = list(about_the_worst(run, predicted, others))
    for zone in run.zones:
        if zone is run or zone.name in [own.zone for own in (predicted, *predicted.elsewhere)]:
            found += about_damage(zone, grader if zone is run else Grader.of(zone))
    return PartVerdict(
        name=part.name,
        predicted=predicted,
        worst=worst,
        estimate=next(iter(estimates), None),
        hottest=max([predicted, *others], key=lambda condition: condition.peak_surface_temperature),
        stretch=run.stretch,
        span=Stretch(*part.span),
        softened_length=softened_length(part, run.walls, grader.limits),
        dynamic_pressure_share=_dynamic_pressure_share(run, predicted),
        flutter_speed_ratio=flutter_speed_ratio(part, run.walls, grader.limits),
        is_windward_at_worst=bool(others) and has_windward_side(part, run.stream),
        alternatives=tuple(_alternatives(simulator, run, predicted)),
        findings=tuple(caution.at(part.name) for caution in found if caution.kind.is_finding),
        cautions=(
            *(caution.at(part.name) for caution in found if not caution.kind.is_finding),
            *(caution.at(part.name) for caution in about_the_run_ending(grader)),
            *about_part(simulator, run),
        ),
    )


def _rivals(simulator: Simulator, run: PartRun) -> list[tuple[Scenario, PartRun]]:
    """The part's other scenarios, not yet solved. It has none if nothing could be damaged."""
    case, part, rivals = run.case, run.part, []
    walls = (part, *map(part.wall_of, part.zones))
    stated = stated_in(case, part)
    is_limited = (stated and stated_limit(part, stated)) or (case.study and case.study.limit)
    if not (is_limited or any(map(can_be_damaged, walls))):
        return []
    for scenario in scenarios(part, run.stream)[1:]:
        own = run if scenario.lesser_limit else scenario.run(simulator, case, part)
        side = ", on the windward side" * (own.part.ray != part.ray)
        rivals.append((scenario._replace(words=scenario.words + side), own))
    return rivals


def _conditions(run: PartRun, scenario: Scenario) -> list[Condition]:
    """Of the zones that are sure, and then of any that are estimates."""
    found = [condition_of([zone for zone in run.zones if not zone.is_estimate], scenario)]
    if estimated := [zone for zone in run.zones if zone.is_estimate]:
        words = f"{scenario.words}, by an estimate".removeprefix(f"{PREDICTED.words}, ")
        found.append(condition_of(estimated, scenario._replace(words=words)))
    return found


def _dynamic_pressure_share(run: PartRun, condition: Condition) -> float | None:
    stream = run.stream
    pressure = stream.density * stream.velocity**2
    if condition.blamed is None or condition.damage == "none" or not pressure.any():
        return None
    time = condition.strength.time if condition.strength.share < 1.0 else condition.blamed.time
    return float(np.interp(time, stream.time, pressure, right=0.0) / pressure.max())


def _alternatives(
    simulator: Simulator, run: PartRun, predicted: Condition
) -> Iterator[Alternative]:
    def condition(part: Part) -> Condition:
        return _conditions(PREDICTED.run(simulator, run.case, part), PREDICTED)[0]

    part = run.part
    if (material := part.likely_material) and part.layers:
        layers = list(part.layers)
        layers[part.structure] = layers[part.structure].replace(material=material)
        words = Phrase("if it is really {name}, as is likely", name=material.name)
        yield Alternative(words, condition(part.model_copy(update={"layers": tuple(layers)})))
    # Conduction along a tip only lowers its peak, so it matters only to a damaged one.
    is_named = part.wall in ("layers", "thin-skin") and not run.walls[0].is_section
    if is_named and predicted.damage != "none" and not (part.behind or part.surface):
        conducting = simulator.run(run.case, part.with_default_wall())
        if (
            conducting.has_section
            and (own := condition(conducting.part)).damage != predicted.damage
        ):
            yield Alternative(Phrase("with conduction along its tip (name no wall)"), own)

"""Grades what the heat does to a part in one scenario."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from flightheat.assessment.scenarios import PREDICTED, Scenario
from flightheat.assessment.strength import Limits, Strength, strength_left
from flightheat.case.part import PAINT, Part
from flightheat.case.sizing import Sizing
from flightheat.simulation.limits import LimitCheck, check_limits, governing, sizing_of
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.walls import WallRun

Damage = Literal["none", "surface", "weakened", "fails"]
DAMAGES: tuple[Damage, ...] = get_args(Damage)
Cause = Literal["none", "limit", "strength", "hard limit", "stated limit", "melts", "burns through"]
_DAMAGE_OF: dict[Cause, Damage] = {
    "none": "none",
    "limit": "surface",
    "strength": "weakened",
    "hard limit": "weakened",
    "stated limit": "fails",
    "melts": "fails",
    "burns through": "fails",
}
_BURNT = 50.0
"""The least shortfall, in K, for which a burn-through counts."""
_WHOLE_STRENGTH = 200.0
"""K. It puts a shortfall of strength on one scale with those of temperature, for a search."""


class Condition(NamedTuple):
    """A part in one scenario, without the solution that it was found from."""

    scenario: Scenario
    cause: Cause
    """Of its damage."""
    governing: LimitCheck | None
    """The place with the least margin."""
    blamed: LimitCheck | None
    """The place that the cause is about."""
    strength: Strength
    peak_surface_temperature: float
    recession: float
    """The most, of an ablating wall."""
    zone: str = ""
    """Where its damage is, if that is a hot spot or a region."""
    elsewhere: tuple["Condition", ...] = ()
    """Those of its other zones that are damaged, the gravest first."""

    @property
    def damage(self) -> Damage:
        return _DAMAGE_OF[self.cause]

    @property
    def margin(self) -> float | None:
        return -self.governing.excess if self.governing else None

    @property
    def strength_left(self) -> float:
        """The least share in any damaged zone; or if none is damaged, in any."""
        return min(own.strength.share for own in (self, *self.elsewhere))

    @property
    def severity(self) -> tuple[int, float, float]:
        """Greater for the worse of two."""
        lost = -self.strength.share if self.cause in ("limit", "strength") else -1.0
        return DAMAGES.index(self.damage), lost, -(math.inf if self.margin is None else self.margin)


def condition_of(zones: Sequence[PartRun], scenario: Scenario = PREDICTED) -> Condition:
    """That of the most damaged of a part's zones, with the least margin and strength of all."""
    found = [Grader.of(zone, scenario).condition._replace(zone=zone.name) for zone in zones]
    worst, *rest = sorted(found, key=lambda condition: condition.severity, reverse=True)
    return worst._replace(
        scenario=scenario,
        governing=governing([own.governing for own in found if own.governing]),
        strength=min(own.strength for own in found) if worst.damage == "none" else worst.strength,
        elsewhere=tuple(own for own in rest if own.damage != "none"),
        peak_surface_temperature=max(own.peak_surface_temperature for own in found),
    )


@dataclass(frozen=True, eq=False)
class Grader:
    """Walls of one part against its limits. Each thing is found when it is first asked for."""

    part: Part
    walls: Sequence[WallRun]
    sizing: Sizing | None = None
    """The case's `[size]`, if it is for this part."""
    scenario: Scenario = PREDICTED

    @classmethod
    def of(cls, run: PartRun, scenario: Scenario = PREDICTED) -> "Grader":
        """A zone's whole surface, which was solved in that scenario."""
        scenario = scenario if run.part.assumed else scenario._replace(lesser_limit=None)
        return cls(run.part, run.walls, sizing_of(run.case, run.part), scenario)

    @cached_property
    def checks(self) -> list[LimitCheck]:
        """Any place that `[size]` states, and then each solid."""
        stated = self.sizing if self.sizing and self.sizing.is_stated else None
        checks, lesser = check_limits(self.part, self.walls, stated), self.scenario.lesser_limit
        return [
            check._replace(limit=lesser) if lesser and check.solid == self.part.structure else check
            for check in checks
        ]

    @cached_property
    def limits(self) -> Limits:
        """Those of the solids that carry load. A soft limit at the surface is the outer one's."""
        solids = (check for check in self.checks if check.solid is not None)
        limits = {check.solid or 0: check.limit for check in solids}
        for check in self.checks:
            if check.solid is None and not self.is_hard(check) and limits:
                limits[0] = min(limits[0], check.limit)
        return {n: own for n, own in limits.items() if own < math.inf and not self.part.is_coat(n)}

    @cached_property
    def strength(self) -> Strength:
        """Of the solids that exceed their limits, if any do.

        A metal loses some strength within its limit too, but that limit allows for it.
        """
        return strength_left(self.part, self.walls, self._softened or self.limits)

    @cached_property
    def _softened(self) -> Limits:
        peaks = {check.solid: check.peak for check in self.checks}
        return {index: limit for index, limit in self.limits.items() if peaks[index] > limit}

    def is_hard(self, check: LimitCheck) -> bool:
        """Whether any excess counts, however much strength is left."""
        sizing, index, layers = self.sizing, check.solid, self.part.layers
        if index is None:  # Beneath the surface, an excess is no surface damage.
            return not (sizing and sizing.allow == "surface" and sizing.at == "surface")
        if sizing:
            return sizing.allow == "none"
        return 0 < index < len(layers) and layers[index - 1].material.name != PAINT

    @cached_property
    def condition(self) -> Condition:
        cause, blamed = next(self._causes())
        recession = max(float(np.max(w.columns.get("recession_m", 0.0))) for w in self.walls)
        peak = max(wall.peak(wall.surface_nodes)[0] for wall in self.walls)
        least = governing(self.checks)
        return Condition(self.scenario, cause, least, blamed, self.strength, peak, recession)

    @property
    def damage(self) -> Damage:
        """The same as its `condition`'s, and cheaper where it is within every limit."""
        return _DAMAGE_OF[next(self._causes())[0]]

    @property
    def burns_through(self) -> bool:
        return any(wall.burn_through for wall in self.walls)

    @property
    def melts(self) -> bool:
        """Whether any structure melts or decomposes."""
        return any(check.peak > self._melting_point(check) for check in self.checks)

    def shortfall(self, allowed: Damage, margins: Sequence[float] = ()) -> float:
        """In K, and not positive if the damage is no more than `allowed`: none, or surface.

        It varies smoothly with the design, for a search. `margins` are asked of the `checks`.
        """
        found = [_BURNT if self.burns_through else -math.inf]
        for check, margin in zip(self.checks, margins or [0.0] * len(self.checks), strict=True):
            excess = check.excess + margin
            if allowed == "surface" and excess > 0.0 and not self.is_hard(check):
                left = self.strength.share if self._softened else 1.0
                lost = _WHOLE_STRENGTH * (self.part.strength_needed - left)
                excess = max(min(excess, lost), check.peak - self._melting_point(check) + margin)
            found.append(excess)
        return max(found)

    def _causes(self) -> Iterator[tuple[Cause, LimitCheck | None]]:
        """The gravest first."""
        over = sorted((c for c in self.checks if c.excess > 0.0), key=lambda check: -check.excess)
        if self.burns_through:
            yield "burns through", governing(self.checks)
        yield from (("melts", c) for c in self.checks if c.peak > self._melting_point(c))
        yield from (("stated limit", c) for c in over if self._is_stated(c) and self.is_hard(c))
        yield from (("hard limit", check) for check in over if self.is_hard(check))
        if self._softened and self.strength.share < self.part.strength_needed:
            yield "strength", next(c for c in self.checks if c.solid == self.strength.solid)
        yield from (("limit", check) for check in over)
        yield "none", governing(self.checks)

    def _is_stated(self, check: LimitCheck) -> bool:
        return check.solid is None and self.sizing is not None and self.sizing.limit is not None

    def _melting_point(self, check: LimitCheck) -> float:
        """Of structure. A coat that decomposes is surface damage."""
        if check.solid is None or self.part.is_coat(check.solid):
            return math.inf
        return self.part.solids[check.solid].material.melting_point or math.inf

"""What the parts of one body do to each other where their walls differ.

The boundary layer remembers a hot or cold wall upstream, and metal walls that meet exchange heat.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flightheat.case.case import Case
from flightheat.case.part import PAINT, SECTION_WALLS, Part
from flightheat.heating.wall_steps import step_excess
from flightheat.inputs.fingerprint import fingerprint
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import ROOM_TEMPERATURE
from flightheat.numerics.heat_table import HeatTable
from flightheat.simulation.aerodynamics import Heating
from flightheat.simulation.environment import Environment
from flightheat.simulation.surface import area_widths, spread_of
from flightheat.simulation.walls import WallRun, run_abreast
from flightheat.wall.construction import BackFace, Layer

_MOST_STEPS = 8
"""Of the joints upstream. The layer has all but forgotten any further ones."""
_METAL = 5.0
"""W/(m K). Titanium conducts a little better than this, and laminates far worse."""
_FIRST_CELL, _REACH, _GROWTH = 0.1, 4.0, 1.35
"""The first two are of the distance that heat spreads."""
FLIGHT_KEYS = ("stage", "ray", "angle_of_attack", "sideslip")
"""Those of a part that decide its free stream."""
_WALL_KEYS = ("layers", "back", "emissivity", "initial_temperature", "wall_temperature")


class _Span(NamedTuple):
    """Neighbouring parts whose walls are alike."""

    last: Part
    start: float
    end: float


class _Conducted(NamedTuple):
    """What conduction along the wall brings to a part, against the stream's times."""

    distances: Array
    flux: Array
    """To a unit of surface, with a row for each distance."""
    through_end: Array
    """W, from the part behind."""


@dataclass(frozen=True, eq=False)
class Joints:
    """Those on the body to which one part belongs. Each thing is found when first asked for."""

    environment: Environment
    case: Case
    part: Part
    march: Callable[[Part, Heating], WallRun]
    """Solves a 1-D wall."""

    def heating(self, distances: Sequence[float]) -> list[Heating]:
        """At places on the part, with what the walls upstream do to it."""
        heatings = self.environment.heating(self.case, self.part, distances)
        return [self._behind_steps(heating, self._steps) for heating in heatings]

    def with_conduction(self, heating: Heating) -> Heating:
        """For a 1-D wall: with the heat that comes to it along the metal."""
        if (found := self._conducted) is None:
            return heating
        at = np.interp(heating.distance, found.distances, np.arange(found.distances.size))
        weights = np.maximum(1 - np.abs(np.arange(found.distances.size) - at), 0.0)
        return replace(heating, table=_with_flux(heating.table, weights @ found.flux))

    def into_section(self, columns: Array, tables: Sequence[HeatTable]) -> list[HeatTable]:
        """A section conducts along itself, so its last column takes what crosses the joint."""
        if columns[-1] < self.part.span[1] * (1 - 1e-6) or (found := self._conducted) is None:
            return list(tables)
        area = 2 * math.pi * area_widths(self.part, columns)[-1]
        return [*tables[:-1], _with_flux(tables[-1], found.through_end / area)]

    @cached_property
    def _spans(self) -> list[_Span]:
        """From the nose to the tail."""
        if not self.part.is_joined:
            return [_Span(self.part, *self.part.span)]
        followers = {part.behind: part for part in self.case.parts}
        parts = [*(self.case.part(part.name) for part in self.part.ahead), self.part]
        while parts[-1].name in followers:
            parts.append(followers[parts[-1].name])
        spans: list[_Span] = []
        for part in parts:
            start = spans[-1].end if spans else 0.0
            if spans and _are_alike(spans[-1].last, part):
                start = spans.pop().start
            spans.append(_Span(part, start, part.joint))
        return spans

    @cached_property
    def _number(self) -> int:
        """Of the span that holds the part."""
        return sum(span.end <= self.part.span[0] for span in self._spans[:-1])

    @cached_property
    def _steps(self) -> list[tuple[float, Array]]:
        return self._steps_to(self._number) if self.part.behind or self.part.tip else []

    def _steps_to(self, number: int) -> list[tuple[float, Array]]:
        """Each joint ahead of a span, and the surface's temperature just ahead of that."""
        ahead = [*self._tip, *((span.last, span.end) for span in self._spans[:number])]
        ahead = [] if self.part.is_prescribed else ahead[-_MOST_STEPS:]
        places = [(part, _typical(part, joint)) for part, joint in ahead]
        steps: list[tuple[float, Array]] = []
        for (part, joint), heating in zip(ahead, self._heat(places), strict=True):
            wall = self.march(part.wall_at(heating.distance), self._behind_steps(heating, steps))
            surface = np.interp(heating.table.time, wall.history.time, wall.temperature(0.0))
            steps = [*steps, (joint, surface)]
        return steps

    @property
    def _tip(self) -> list[tuple[Part, float]]:
        """The nose and the joint of its tip, if that is of another material than its skin."""
        nose = self.case.part(self.part.ahead[0].name) if self.part.behind else self.part
        if nose.tip is None or fingerprint(nose.tip.material) == fingerprint(
            nose.layers[0].material
        ):
            return []
        return [(nose, nose.body.distance_at(nose.tip.length))]

    def _heat(self, places: Sequence[tuple[Part, float]]) -> list[Heating]:
        """The body has one boundary layer, so this part's keys and scenario hold all along it."""
        environment, case = self.environment, self.case
        flown = [at for part, at in places if not part.is_prescribed]
        shared = iter(environment.heating(case, self.part, flown) if flown else ())
        on_its_flight = {key: getattr(self.part, key) for key in FLIGHT_KEYS}
        return [
            environment.heating(case, part.model_copy(update=on_its_flight), [at])[0]
            if part.is_prescribed
            else next(shared)
            for part, at in places
        ]

    @staticmethod
    def _behind_steps(heating: Heating, steps: Sequence[tuple[float, Array]]) -> Heating:
        """The last step is to the wall's own temperature, so the table still holds for any."""
        steps = [step for step in steps if step[0] < heating.distance]
        if not steps or heating.regimes is None:
            return heating
        table = heating.table
        gain, excess = table.gain.copy(), np.zeros(1)
        for (joint, ahead), (_, behind) in itertools.pairwise([*steps, (0.0, np.zeros(1))]):
            excess = step_excess(heating.regimes, joint, heating.turbulent_fraction)
            gain += table.film * excess * (ahead - behind)
        return replace(heating, table=replace(table, gain=gain, film=table.film * (1 + excess)))

    @cached_property
    def _conducted(self) -> _Conducted | None:
        """The metal is solved as one thin shell, in cells that are finest at each joint."""
        if not (self.part.is_joined and _metal(self.part)) or len(self._spans) == 1:
            return None
        spans, number, part = self._spans, self._number, self.part
        first = last = number
        while first > 0 and self._conducts(spans[first - 1].last):
            first -= 1
        while last < len(spans) - 1 and self._conducts(spans[last + 1].last):
            last += 1
        if last == first == 0:
            return None  # Its only joints are with insulators behind it.
        cells = [cell for n in range(first, last + 1) for cell in self._cells(n)]
        numbers, starts, ends = floats(cells).T
        middles = (starts + ends) / 2
        owners = [part if n == number else spans[int(n)].last for n in numbers]
        steps = {n: self._steps_to(n) for n in range(first, last + 1) if n != number}
        tables = [
            self._behind_steps(heating, steps.get(int(n), self._steps)).table
            for n, heating in zip(
                numbers, self._heat([*zip(owners, middles, strict=True)]), strict=True
            )
        ]
        shells = [_shell(owner, at) for owner, at in zip(owners, middles, strict=True)]
        girths = 2 * math.pi * part.body.at(middles).r
        along = floats([sum(map(_conductance, shell.layers)) for shell in shells])
        halves = (ends - starts) / (2 * girths * along)
        links, areas = 1 / (halves[:-1] + halves[1:]), girths * (ends - starts)
        exposure = self.environment.exposure(self.case, part)
        if part.back.kind == "bay" or len(part.layers) > len(_metal(part)):
            exposure = replace(exposure, back=BackFace())
        history = run_abreast(shells, middles, areas, links, tables, exposure, self.case.resolution)
        shell = [np.interp(tables[0].time, history.time, own) for own in history.temperatures.T]
        forward = np.pad(links[:, None] * np.diff(shell, axis=0), ((1, 1), (0, 0)))
        own = np.flatnonzero(numbers == number)
        flux = np.diff(forward, axis=0)[own] / areas[own, None]
        return _Conducted(middles[own], flux, forward[own[-1] + 1])

    def _conducts(self, other: Part) -> bool:
        return bool(_metal(other)) and other.is_prescribed == self.part.is_prescribed

    def _cells(self, number: int) -> list[tuple[int, float, float]]:
        """Of one span. They grow from each end, and one fills what heat cannot reach."""
        part, start, end = self._spans[number]
        stream = self.environment.stream(self.case, self.part)
        spread, half = spread_of(_metal(part), float(np.ptp(stream.time))), (end - start) / 2
        first, reach = min(_FIRST_CELL * spread, half / 3), min(_REACH * spread, half)
        count = math.ceil(math.log1p((_GROWTH - 1) * reach / first) / math.log(_GROWTH))
        away = np.expm1(np.arange(count + 1) * math.log(_GROWTH))
        away *= reach / away[-1]
        faces = np.unique(np.concatenate([start + away, end - away]).round(12)).tolist()
        return [(number, *cell) for cell in itertools.pairwise(faces)]


def _typical(part: Part, joint: float) -> float:
    """Where a 1-D wall is about as hot as a part is, just ahead of a joint.

    A solid cone evens out its heat, and holds as much as a rod of two thirds of its base's radius.
    """
    is_solid = joint < part.span[1] or (part.layers and part.layers[-1].thickness is None)
    return 2 / 3 * joint if is_solid else part.span[1]


def _are_alike(ahead: Part, behind: Part) -> bool:
    def wall(part: Part) -> list[object]:
        kind = part.wall if part.wall == "ablating" or not part.stores_heat else ""
        return [kind, part.given_curves, *(getattr(part, key) for key in _WALL_KEYS)]

    if [own.thickness for own in ahead.layers] != [own.thickness for own in behind.layers]:
        return False  # Fingerprints are slow.
    return wall(ahead) == wall(behind) or fingerprint(wall(ahead)) == fingerprint(wall(behind))


def _metal(part: Part) -> tuple[Layer, ...]:
    """Its outer layers of metal, with any paint. There are none if it names a 1-D wall."""
    if part.wall not in SECTION_WALLS and part.names_its_wall:
        return ()
    layers = tuple(
        itertools.takewhile(
            lambda own: own.material.name == PAINT or own.conductivity(ROOM_TEMPERATURE) > _METAL,
            part.layers,
        )
    )
    return layers * any(layer.material.name != PAINT for layer in layers)


def _shell(part: Part, distance: float) -> Part:
    layers = part.wall_at(distance, on_tip=False).layers[: len(_metal(part))]
    return part.model_copy(update={"layers": layers, "wall": "thin-skin", "tip": None})


def _conductance(layer: Layer) -> float:
    return layer.conductivity(ROOM_TEMPERATURE) * (layer.thickness or 0.0)


def _with_flux(table: HeatTable, flux: Array) -> HeatTable:
    return replace(table, gain=table.gain + flux)

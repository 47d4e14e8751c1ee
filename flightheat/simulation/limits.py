"""The places in a wall that are held to a limit. Every margin is found from these."""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from flightheat.case.case import Case
from flightheat.case.geometry import Point
from flightheat.case.part import Part
from flightheat.case.sizing import Sizing
from flightheat.numerics.arrays import Array, Indices, floats
from flightheat.simulation.ablating import soaked
from flightheat.simulation.walls import WallRun

PLACES = {
    "surface": "surface",
    "back": "back face",
    "bond": "bond line",
    "joint": "joint",
    "bay": "bay",
}
"""By the value of `[size]`'s `at`."""
_LAST_STRETCH = 0.02


class LimitCheck(NamedTuple):
    """A layer, or the place that `[size]` names, at its hottest."""

    name: str
    solid: int | None
    """Its index in the part's `solids`, unless it is the place that `[size]` names."""
    limit: float
    """Infinite if it has none."""
    peak: float = -math.inf
    """Minus infinity if it has no room."""
    time: float = 0.0
    distance: float = 0.0
    """Along the surface of the body."""
    rising: float = 0.0
    """How much hotter it may get after the run ends, as heat soaks in."""
    point: Point | None = None
    """On a mesh."""

    @property
    def excess(self) -> float:
        return self.peak - self.limit

    @property
    def what(self) -> str:
        return in_prose(self.name)


def in_prose(name: str) -> str:
    """A material's name, or a place's with its article."""
    return f"the {name}" if name in PLACES.values() else name


def can_be_damaged(part: Part) -> bool:
    """Whether its wall ablates, or any of its materials has a limit."""
    return part.wall == "ablating" or any(map(part.limit, range(len(part.solids))))


def sizing_of(case: Case, part: Part) -> Sizing | None:
    """The case's `[size]`, if it is for this part."""
    return case.size if case.size and case.size.target == part.name else None


def stated_in(case: Case, part: Part) -> Sizing | None:
    """The same, if it states a limit or a place."""
    return sizing if (sizing := sizing_of(case, part)) and sizing.is_stated else None


def stated_limit(part: Part, sizing: Sizing) -> float | None:
    """At the place that `[size]` names: its own limit, or else that of what lies there."""
    count = len(part.layers)
    there = {
        "surface": range(1),
        "back": range(count - 1, count),
        "bond": range(sizing.layer, sizing.layer + 1),
        "joint": range(count),
        "bay": range(0),
    }[sizing.at]
    limits = (part.limit(index) for index in there if 0 <= index < count)
    return sizing.limit or min(filter(None, limits), default=None)


def check_limits(part: Part, walls: Sequence[WallRun], stated: Sizing | None) -> list[LimitCheck]:
    """The place that is `stated`, if there is one, and then each of the part's `solids`.

    An ablator's peaks include the soak after the run.
    """
    walls = [soaked(wall) for wall in walls]
    checks = []
    for check in _unfilled(part, stated):
        if check.solid is None and stated and stated.at == "bay":
            checks.append(_in_bay(check, walls))
        else:
            checks.append(_at_hottest(check, {w: _nodes(check, w, stated) for w in walls}))
    return checks


def governing(checks: Sequence[LimitCheck]) -> LimitCheck | None:
    """The place that comes nearest to its limit, or exceeds it most; None if none has one."""
    limited = (check for check in checks if math.isfinite(check.excess))
    return max(limited, key=lambda check: check.excess, default=None)


def margin_histories(part: Part, wall: WallRun, stated: Sizing | None) -> tuple[Array, Array]:
    """Times, and the least margin then in each column of a wall. It is infinite with no limit."""
    wall = soaked(wall)
    temperatures, limits = wall.history.temperatures, _node_limits(part, wall, stated)
    if not wall.is_section:
        return wall.history.time, (limits - temperatures).min(axis=1)[None]
    levels = (limits[nodes] - temperatures[:, nodes] for nodes in _columns(wall).T)
    return wall.history.time, reduce(np.minimum, levels).T


def least_margins(part: Part, wall: WallRun, stated: Sizing | None) -> Array:
    """The least of each of those over the flight."""
    wall = soaked(wall)
    return floats((_node_limits(part, wall, stated) - wall.node_peaks)[_columns(wall)].min(axis=1))


def _columns(wall: WallRun) -> Indices:
    """The nodes in each."""
    if wall.mesh and wall.is_section:
        return wall.mesh.nodes
    return np.arange(wall.node_peaks.size)[None]


def _node_limits(part: Part, wall: WallRun, stated: Sizing | None) -> Array:
    limits = np.full(wall.node_peaks.size, np.inf)
    for check in _unfilled(part, stated):
        nodes = _nodes(check, wall, stated)
        limits[nodes] = np.minimum(limits[nodes], check.limit)
    return limits


def _unfilled(part: Part, stated: Sizing | None) -> Iterator[LimitCheck]:
    if stated:
        yield LimitCheck(PLACES[stated.at], None, stated_limit(part, stated) or math.inf)
    for index, layer in enumerate(part.solids):
        yield LimitCheck(layer.material.name, index, part.limit(index) or math.inf)


def _nodes(check: LimitCheck, wall: WallRun, stated: Sizing | None) -> Indices:
    if check.solid is not None or stated is None:
        return wall.layer_nodes(check.solid or 0)
    if stated.at == "bond":
        return wall.bond_nodes(stated.layer - 1)
    if stated.at == "joint":
        return wall.joint_nodes
    nodes = wall.back_nodes if stated.at == "back" else wall.surface_nodes
    return nodes[:0] if stated.at == "bay" else nodes


def _in_bay(check: LimitCheck, walls: Sequence[WallRun]) -> LimitCheck:
    facing = [wall for wall in walls if "bay_K" in wall.columns]
    if not facing:
        return check
    wall = max(facing, key=lambda wall: wall.columns["bay_K"].max())
    time, bay = wall.history.time, wall.columns["bay_K"]
    found = bay.max(), time[bay.argmax()], wall.distances[0], _rise_to_come(time, bay)
    return LimitCheck(*check[:3], *map(float, found))  # type: ignore[arg-type]


def _at_hottest(check: LimitCheck, nodes: dict[WallRun, Indices]) -> LimitCheck:
    present = [wall for wall, own in nodes.items() if own.size]
    if not present:
        return check
    wall = max(present, key=lambda wall: wall.node_peaks[nodes[wall]].max())
    own, times, temperatures = nodes[wall], wall.history.time, wall.history.temperatures
    peak, time = wall.peak(own)
    # Heat that is in the wall already can make no place hotter than its hottest.
    room = float(temperatures[-1].max()) - peak if time == times[-1] else 0.0
    rising = min(room, _rise_to_come(times, temperatures[:, own].max(axis=1))) if room > 0 else 0.0
    distance = wall.distance_of(own[wall.node_peaks[own].argmax()])
    return LimitCheck(*check[:3], peak, time, distance, rising, wall.spot and wall.spot.point)


def _rise_to_come(time: Array, history: Array) -> float:
    """If it went on warming at its last rate, for as long again."""
    earlier = np.interp(time[-1] - _LAST_STRETCH * (time[-1] - time[0]), time, history)
    return float(history[-1] - earlier) / _LAST_STRETCH if history[-1] == history.max() else 0.0

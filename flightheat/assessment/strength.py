"""How much of a wall's cold strength and stiffness is left, through its section and in time.

A material that has curves follows them. Any other carries nothing where it is over its limit.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from flightheat.case.part import Part
from flightheat.inputs.quantities import Curve
from flightheat.numerics.arrays import Array, Indices, Mask, floats
from flightheat.simulation.ablating import soaked
from flightheat.simulation.peaks import share_over
from flightheat.simulation.walls import WallRun

_UNLOADED, _SLENDER, _LONGEST_UNLOADED = 0.005, 0.004, 0.02
"""m: along the surface; the radius of a nose; and along the surface."""
_MOST_UNLOADED = 0.2
"""Of the part's length."""

Limits = Mapping[int, float]
"""Of the solids that carry load, by their indices."""


class Strength(NamedTuple):
    """The least share that is left in any load-bearing layer, at any place and time."""

    share: float = 1.0
    time: float = 0.0
    distance: float = 0.0
    solid: int = 0


def unloaded_length(part: Part, walls: Sequence[WallRun]) -> float:
    """Along the surface: how much of a tip or edge carries only its own air load.

    It is 5 mm; and on a slender nose it goes on to where that is 8 mm across, up to 20 mm.
    """
    body, length = part.body, _UNLOADED
    if part.surface:
        return min(length, _MOST_UNLOADED * max(float(wall.distances[0]) for wall in walls))
    if not (body.tip_radius or walls[0].is_section) or part.behind:
        return 0.0
    if body.axisymmetric:
        places = np.linspace(_UNLOADED, _LONGEST_UNLOADED, 16)
        length = float(np.interp(_SLENDER, np.maximum.accumulate(body.at(places).r), places))
    return min(length, _MOST_UNLOADED * float(walls[-1].distances[-1]))


def strength_left(part: Part, walls: Sequence[WallRun], limits: Limits) -> Strength:
    """Behind the unloaded tip. Layers are not added together, as their strengths are not known."""
    loaded, least = unloaded_length(part, walls), Strength()
    for wall in map(soaked, walls):
        for index, limit in limits.items():
            shares = _loaded_shares(part, wall, index, limit, loaded)
            row, column = np.unravel_index(shares.argmin(), shares.shape)
            where = float(wall.history.time[row]), max(float(wall.distances[column]), loaded)
            least = min(least, Strength(float(shares[row, column]), *where, index))
    return least


def _loaded_shares(part: Part, wall: WallRun, index: int, limit: float, loaded: float) -> Array:
    """Of one solid's strength, by time and column. It is 1 where there is no load.

    In a section the last unloaded column stands for the place at which the load begins.
    """
    curve, weights = _curve(part, index, limit, "strength"), _cells(wall, index)
    if wall.mesh and wall.mesh.points is not None and part.body.axisymmetric:
        weights = weights * _middles(wall.mesh.points[1])
    places, first = wall.distances, int(wall.distances.searchsorted(loaded))
    ahead = first - 1 if wall.is_section and 0 < first < places.size else first
    columns = np.flatnonzero(weights.any(axis=1) & _may_weaken(wall, limit, curve))
    columns, shares = columns[columns >= ahead], np.ones((wall.history.time.size, places.size))
    if columns.size:
        left = _sound(wall, columns, limit, curve)
        shares[:, columns] = (left * weights[columns]).sum(axis=2) / weights[columns].sum(axis=1)
    if ahead < first:
        across = (loaded - places[ahead]) / (places[first] - places[ahead])
        shares[:, ahead] += across * (shares[:, first] - shares[:, ahead])
    return shares


def flutter_speed_ratio(part: Part, walls: Sequence[WallRun], limits: Limits) -> float | None:
    """A fin's least, over its cold one; None for any other part.

    It goes as the root of the torsional stiffness, to which each ply gives as the square of its
    distance from the middle. All plies are taken to have one modulus when cold.
    """
    is_fin = part.back.kind == "heated" or part.planform or part.shape == "leading-edge"
    if not (is_fin and part.stores_heat and limits) or part.body.axisymmetric or part.surface:
        return None
    places = np.unique(np.concatenate([wall.distances for wall in walls]))
    widths = np.gradient(part.body.at(places).x) if places.size > 1 else np.ones(1)
    time = walls[0].history.time
    left, cold = np.zeros(time.size), 0.0
    for wall in walls:
        width = np.interp(wall.distances, places, widths)[:, None]
        for index, limit in limits.items():
            weights = _cells(wall, index) * _from_the_middle(part, wall) ** 2 * width
            curve, columns = _curve(part, index, limit, "stiffness"), np.arange(width.size)
            own = (_sound(wall, columns, limit, curve) * weights).sum(axis=(1, 2))
            left, cold = left + np.interp(time, wall.history.time, own), cold + weights.sum()
    return float(np.sqrt(left.min() / cold)) if cold else None


def softened_length(part: Part, walls: Sequence[WallRun], limits: Limits) -> float:
    """Along the axis or chord, from the front to the first material that keeps within its limit."""
    wall = walls[0]
    if wall.mesh is None or not (wall.is_section or wall.distances[0] == 0.0):
        return 0.0
    mesh, peaks = wall.mesh, wall.node_peaks[wall.mesh.nodes]
    x = mesh.depths if mesh.points is None else mesh.points[0]
    bearing = np.isin(mesh.solids, list(limits))
    if not (bearing.any() and part.body.flank.r.any()):
        return 0.0
    is_sound = np.any(
        [(mesh.solids == n) & (peaks <= limit) for n, limit in limits.items()], axis=0
    )
    return float(x[is_sound].min(initial=x[bearing].max()) - x[bearing].min())


def _curve(part: Part, index: int, limit: float, key: str) -> Curve | None:
    """A material's curves do not hold for a lesser grade of it."""
    material = part.solids[index].material
    curve: Curve | None = getattr(material, key)
    return curve if limit >= (material.limit or 0.0) else None


def _may_weaken(wall: WallRun, limit: float, curve: Curve | None) -> Mask:
    peaks = wall.node_peaks[wall.mesh.nodes].max(axis=1) if wall.mesh else wall.node_peaks
    return np.asarray(peaks > limit if curve is None else curve(peaks) < 1.0)


def _cells(wall: WallRun, index: int) -> Array:
    """The thickness of each of a solid's cells, by column. A wall with no inside is one cell."""
    if wall.mesh is None:
        return np.full((1, 1), float(index == 0))
    inside = wall.mesh.within(index)
    return floats(np.diff(wall.mesh.depths) * (inside[:, :-1] & inside[:, 1:]))


def _sound(wall: WallRun, columns: Indices, limit: float, curve: Curve | None) -> Array:
    """The share that is left, by time, column and cell."""
    nodes = wall.mesh.nodes[columns] if wall.mesh else np.zeros((1, 2), dtype=np.int64)
    temperatures = wall.history.temperatures
    if curve:
        return _middles(np.minimum(curve(temperatures[:, nodes]), 1.0))
    sound, is_hot = np.ones((len(temperatures), *nodes[:, 1:].shape)), temperatures.max(1) > limit
    sound[is_hot] -= share_over(temperatures[is_hot][:, nodes] - limit)
    return sound


def _from_the_middle(part: Part, wall: WallRun) -> Array:
    assert wall.mesh
    if wall.mesh.points is not None:
        return _middles(wall.mesh.points[1])
    depths = wall.mesh.depths
    return floats(_middles(depths) - depths[0, -1] / (2 if part.back.kind == "heated" else 1))


def _middles(values: Array) -> Array:
    return 0.5 * (values[..., :-1] + values[..., 1:])

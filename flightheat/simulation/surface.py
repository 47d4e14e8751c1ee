"""The surface of a part: the stretch that is judged, and the patches in which it is solved.

None of it depends on the stations inside the stretch, which only read the solution.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flightheat.case.case import Case
from flightheat.case.part import SECTION_WALLS, Part
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import ROOM_TEMPERATURE
from flightheat.simulation.curvature import flank_curvature, smooth_turn
from flightheat.wall.construction import Layer, total_thickness

_TURN_STEP, _LENGTH_RATIO = math.radians(15.0), 1.5
"""One step along a surface turns it this far, or lengthens its boundary layer this much."""
_MOST_STEPS = 60
_TIGHT = 0.1
"""Of a bend's radius: a wall this thick makes it tight. So does a body of twice that radius."""
_BESIDE_A_STEP = (0.999, 1.001)
_BEHIND_A_SHARP_NOSE = 0.1
"""Of its length."""
_LONGEST_SPREAD = 60.0
"""s. By then the air carries heat off as fast as it spreads from a tip."""
_LEAST_SPREAD, _SPREADS_SOLVED = 0.05, 3.0
"""Heat that spreads over a smaller share of a tip's size changes its rise by under 1%."""


class Stretch(NamedTuple):
    """From where to where a part is judged, along the surface of its body."""

    start: float
    end: float


def judged_stretch(case: Case, part: Part) -> Stretch:
    """All of a part, but for an ideal sharp point, or a tip that is another part of the case."""
    front, end = part.span
    if part.wall in SECTION_WALLS or part.tip or part.surface:
        return Stretch(front, end)
    first, end = min(part.distances.values()), max(end, *part.distances.values())
    if part.judged_from is not None:
        return Stretch(min(front + part.judged_from, end), end)
    if part.behind:
        return Stretch(front, end)
    has_tip = part.body.tip_radius or part.shape == "nose"
    if part.is_prescribed or not has_tip or has_tip_elsewhere(case, part):
        return Stretch(first, end)
    return Stretch(0.0 if part.body.tip_radius else min(first, _BEHIND_A_SHARP_NOSE * end), end)


def has_tip_elsewhere(case: Case, part: Part) -> bool:
    """Whether another part of the case is the tip of this one's shape."""
    body = part.body
    return any(
        other.name != part.name
        and not (other.behind or other.is_prescribed or other.surface)
        and other.body.axisymmetric == body.axisymmetric
        and body.tip_radius in (0.0, other.body.tip_radius)
        and (other.wall in SECTION_WALLS or min(other.distances.values()) == 0.0)
        for other in case.parts
    )


def section_length(part: Part, stretch: Stretch, duration: float) -> float:
    """How much of the surface, from the tip, is solved with conduction along it."""
    if part.wall in SECTION_WALLS:
        return part.extent
    body = part.body
    is_round = body.tip_radius and not (stretch.start or part.is_prescribed)
    if not part.tip and (part.names_its_wall or not is_round or part.back.kind == "bay"):
        return 0.0
    spread = spread_of(part.layers, duration)
    if not part.tip and spread < _LEAST_SPREAD * body.tip_size:
        return 0.0
    front = body.distance_at(part.tip.length) if part.tip else body.tip_length
    reach = front + max(_SPREADS_SOLVED * spread, 2 * body.tip_size, front / 2)
    if part.shape == "sphere" and not part.depth:
        return body.tip_length
    if body.axisymmetric and not part.tip:  # A slender nose is solid well behind its tip.
        places = np.geomspace(reach, 4 * reach, 20)
        is_hollow = body.at(places).r > 2 * total_thickness(part.layers)
        reach = float(places[is_hollow.argmax()])
    has_end = part.depth or part.shape in ("nose", "capsule")
    return part.extent if has_end and reach > 0.7 * part.extent else reach


def spread_of(layers: Sequence[Layer], duration: float) -> float:
    """How far heat runs along a wall in a flight."""
    diffusivity = max((layer.in_plane or layer).diffusivity(ROOM_TEMPERATURE) for layer in layers)
    return math.sqrt(diffusivity * min(duration, _LONGEST_SPREAD))


def patch_distances(part: Part, start: float, end: float) -> list[float]:
    """Those that leave no gap of over a step, and none across a corner or a trip."""
    if start >= end or part.shape == "prescribed":
        return [end]
    steps = np.outer([*part.body.corners, part.tripped_at], _BESIDE_A_STEP).ravel().tolist()
    known = sorted({start, end, *[place for place in steps if start < place < end][:_MOST_STEPS]})
    return sorted({*known, *dividing(part, known, 1.0)})


def area_widths(part: Part, places: Array) -> Array:
    """Each patch's area: for a radian round a body of revolution, or else for a unit of span."""
    if places.size == 1:
        return np.ones(1)
    width = part.body.at(places).r if part.body.axisymmetric else np.ones(places.size)
    areas = np.zeros(places.size)
    areas[:-1] += np.diff(places) * (2 * width[:-1] + width[1:]) / 6
    areas[1:] += np.diff(places) * (width[:-1] + 2 * width[1:]) / 6
    return areas


def dividing(part: Part, known: Sequence[float], widest: float) -> list[float]:
    """Places that divide the gaps between known ones evenly, into at most `widest` steps."""
    body, tip = part.body, part.body.tip_radius
    grid = np.geomspace(known[0] + tip, known[-1] + tip, 200) - tip
    turn = np.interp(grid, body.distances, smooth_turn(body))
    if tip:
        turn += np.minimum(grid, body.tip_length) / tip
    turning = np.maximum(np.abs(np.diff(turn, prepend=turn[0])), _felt_turning(part, grid))
    steps = np.cumsum(turning) / _TURN_STEP + np.log(grid + tip) / math.log(_LENGTH_RATIO)
    marks = np.interp(known, grid, steps)
    gaps = np.diff(marks) / max(widest, (marks[-1] - marks[0]) / _MOST_STEPS)
    pieces = np.maximum(np.ceil(gaps - 1e-6), 1).astype(int).tolist()
    shares = [gap + piece / count for gap, count in enumerate(pieces) for piece in range(1, count)]
    return list(np.interp(np.interp(shares, np.arange(marks.size), marks), steps, grid).tolist())


def _felt_turning(part: Part, grid: Array) -> Array | float:
    """In each step of a grid. A thick wall feels a tight bend from a thickness away."""
    body, thickness = part.body, total_thickness(part.layers)
    if body.is_straight or not thickness:
        return 0.0
    before, after = np.interp(
        [grid - thickness, grid + thickness], body.distances, smooth_turn(body)
    )
    felt = np.abs(after - before) / 2
    return floats((felt > _TIGHT) * felt / thickness * np.diff(grid, prepend=grid[0]))


def is_on_tight_bend(part: Part, distance: float) -> bool:
    """Such as a capsule's corner, where the hottest place may lie just short of a station."""
    size = max(total_thickness(part.layers), _TIGHT / 2 * float(part.body.at(distance).r))
    return distance > 0.0 and abs(flank_curvature(part, distance)) * size > _TIGHT

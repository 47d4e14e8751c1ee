"""Turns a design into the parts of a case, noting all that has to be assumed."""

import math
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from flightheat.case.case import DEVICE_NAMES
from flightheat.case.planform import chords
from flightheat.flow.profiles import profile_points
from flightheat.inputs.quantities import SIZE
from flightheat.numerics.arrays import Array, floats
from flightheat.reading.designs.design import CLIPPABLE, SOLID, Design, Fins, Fitting, Segment, Skin
from flightheat.reading.designs.materials import DEFAULT_MATERIAL, match_material
from flightheat.reading.designs.outline import unbroken

_TIP_RADIUS, _EDGE_RADIUS, _WALL, _FIN = 1e-3, 0.25e-3, 2e-3, 3e-3
"""In metres: what is assumed of a nose's point, a bevel's edge, a wall and a fin."""
_FASTEST_ON_CARDBOARD = 1.0
"""A Mach number. Beyond it, cardboard is more likely a default left unchanged than a choice."""
_MOST_SWEEP = math.radians(85.0)
_NAME_LENGTH = 40
_RESERVED = {*DEVICE_NAMES, "trajectory", "atmosphere", "material", "stage", "pad"}
_MOST_HOT_SPOTS = 40

_HotSpot = tuple[str, float, dict[str, Any]]
"""Its name, its distance from the tip, and the keys of its kind."""


class Dimension(NamedTuple):
    """An SI value that is to be written with a unit."""

    value: float
    kind: str = "length"


@dataclass
class PartTable:
    """A part, as the keys of its table."""

    keys: dict[str, Any]
    stage: int
    assumed: dict[str, str] = field(default_factory=dict)
    hot_spots: list[dict[str, Any]] = field(default_factory=list)


class UniqueNames:
    """Makes any text a name that a case accepts, and that no other part has."""

    def __init__(self) -> None:
        self._taken = set(_RESERVED)

    def take(self, text: str, otherwise: str) -> str:
        stem = " ".join(re.sub(r"[^\w-]+", " ", text).split())[:_NAME_LENGTH].strip(" -")
        name = stem = stem or otherwise
        count = 1
        while name.casefold() in self._taken:
            count += 1
            name = f"{stem} {count}"
        self._taken.add(name.casefold())
        return name


def parts_of(design: Design, mach: float) -> list[PartTable]:
    """The body from its tip, and then the fins, for a flight that reaches a Mach number."""
    names, body, fins = UniqueNames(), list[PartTable](), list[PartTable]()
    ends, roots, fittings = [0.0], list[_HotSpot](), list[_HotSpot]()
    for segment in unbroken(design.segments):
        ends.append(ends[-1] + segment.length)
        name = names.take(segment.name, "tube" if body else "nose")
        part = PartTable({"name": name}, segment.stage)
        if body:
            _add_body_shape(part, segment, body[-1].keys["name"])
        else:
            _add_nose_shape(part, segment)
        _add_wall(part, segment, mach)
        body.append(part)
        for one in segment.attachments:
            from_tip = ends[-1] - one.from_end
            if isinstance(one, Fitting):
                fittings.append((one.name, from_tip, _protuberance(one)))
            elif np.ptp(floats(one.points), axis=0).min() < 1e-4:
                design.not_modelled.append(f"fins {one.name!r}, which have no area")
            else:
                fin = names.take(one.name, "fins")
                fins.append(PartTable({"name": fin}, segment.stage))
                _add_fin(fins[-1], one, name, mach)
                roots.append(("fin root", from_tip, {"kind": "fin-root", "fin": fin}))
    _add_hot_spots(body, ends, (roots + fittings)[:_MOST_HOT_SPOTS])
    if len(roots + fittings) > _MOST_HOT_SPOTS:
        design.not_modelled.append(f"fin roots, lugs and buttons after the first {_MOST_HOT_SPOTS}")
    if design.is_turbulent:
        for part in body + fins:
            part.keys["boundary_layer"] = "turbulent"
    return body + fins


def _protuberance(fitting: Fitting) -> dict[str, Any]:
    sizes = {"height": max(fitting.height, SIZE.low), "width": max(fitting.width, SIZE.low)}
    return {"kind": "protuberance"} | {k: Dimension(v, "rounded length") for k, v in sizes.items()}


def _add_hot_spots(body: list[PartTable], ends: list[float], spots: list[_HotSpot]) -> None:
    """Each goes on the part that is there. One at a joint goes behind it, whatever the rounding."""
    names = [UniqueNames() for _ in body]
    for name, from_tip, keys in spots:
        index = int(np.searchsorted(ends[1:-1], from_tip + 1e-9))
        length = ends[index + 1] - ends[index]
        at = min(max(from_tip - ends[index], 0.01 * length), 0.99 * length)
        place = {"name": names[index].take(name, ""), "at": Dimension(at, "rounded length")}
        body[index].hot_spots.append(place | keys | {"estimated": True})


def _add_nose_shape(part: PartTable, nose: Segment) -> None:
    part.keys["shape"] = "nose"
    if nose.profile == "hemisphere":
        part.keys |= {"profile": "hemisphere", "radius": Dimension(nose.aft_radius)}
        return
    part.keys |= _profile(part, nose)
    part.keys |= {"length": Dimension(nose.length), "radius": Dimension(nose.aft_radius)}
    is_round = part.keys["profile"] == "elliptical" or part.keys.get("exponent", 1.0) <= 0.5
    if 0.0 < nose.tip_radius < nose.aft_radius:
        part.keys["nose_radius"] = Dimension(nose.tip_radius)
    elif not is_round:
        part.keys["nose_radius"] = Dimension(
            min(_TIP_RADIUS, nose.aft_radius / 4), "rounded length"
        )
        part.assumed["nose_radius"] = "The design's point is sharp. A blunter one runs cooler."


def _add_body_shape(part: PartTable, segment: Segment, ahead: str) -> None:
    is_tube = abs(segment.aft_radius - segment.fore_radius) < 1e-6
    part.keys |= {"behind": ahead, "shape": "cylinder" if is_tube else "flare"}
    if not is_tube and (curve := _profile(part, segment))["profile"] != "conical":
        part.keys |= curve
    part.keys["length"] = Dimension(segment.length)
    if not is_tube:
        part.keys["radius"] = Dimension(segment.aft_radius)


def _profile(part: PartTable, segment: Segment) -> dict[str, Any]:
    profile, parameter = segment.profile, segment.parameter
    if profile == "power-law" and parameter < 0.1:
        part.assumed["outline"] = "The design's exponent is less than the least here, 0.1."
        parameter = 0.1
    if profile == "haack":
        parameter = min(parameter, 1 / 3)
    if segment.is_clipped and profile in CLIPPABLE:
        part.assumed["outline"] = "A parabola is fitted to the design's clipped curve."
        return {"profile": "parabolic", "parabolic_k": _parabola(segment, parameter)}
    if profile == "secant-ogive":
        return _ogive(segment.length, abs(segment.aft_radius - segment.fore_radius), parameter)
    if profile == "haack" and not parameter:
        return {"profile": "von-karman"}
    key = {"power-law": "exponent", "haack": "haack_c", "parabolic": "parabolic_k"}.get(profile)
    return {"profile": profile, key: parameter} if key else {"profile": profile}


def _ogive(length: float, rise: float, share: float) -> dict[str, Any]:
    """The arc through both ends whose crest is at `length / share`."""
    if share < 1e-3:
        return {"profile": "conical"}
    if length <= rise * (1 + 1e-5):  # No such arc exists, and OpenRocket squashes a circle.
        return {"profile": "elliptical"}
    if share > 1 - 1e-6:
        return {"profile": "tangent-ogive"}
    crest = length / share
    below = (length * (2 * crest - length) - rise**2) / (2 * rise)
    if (radius := math.hypot(crest, below)) > SIZE.high:
        return {"profile": "conical"}
    return {"profile": "secant-ogive", "ogive_radius": Dimension(radius)}


def _parabola(segment: Segment, parameter: float) -> float:
    """The K that gives the back of a nose its own radius halfway along."""
    x, r, _ = profile_points(segment.profile, 1.0, 1.0, parameter)
    narrowest = min(segment.fore_radius, segment.aft_radius) / segment.widest
    halfway = np.interp((np.interp(narrowest, r, x) + 1.0) / 2, x, r)
    risen = max(float(halfway - narrowest) / (1.0 - narrowest), 0.5)
    return round(min((2 * risen - 1) / (risen - 0.25), 1.0), 3)


def _layer(part: PartTable, skin: Skin, mach: float) -> dict[str, Any]:
    match = match_material(skin.material, skin.density)
    part.assumed |= match.assumed
    if match.is_default and mach > _FASTEST_ON_CARDBOARD:
        part.keys["likely_material"] = DEFAULT_MATERIAL
    lighter = {"density_factor": match.density_factor} if match.density_factor < 1.0 else {}
    return {"material": match.material, **lighter}


def _finish(part: PartTable, skin: Skin) -> Dimension:
    if skin.assumed_finish:
        part.assumed["roughness"] = skin.assumed_finish
    return Dimension(skin.roughness, "roughness")


def _add_wall(part: PartTable, segment: Segment, mach: float) -> None:
    skin = segment.skin
    if segment.altered:
        part.assumed["outline"] = segment.altered
    thickness = min(skin.thickness, segment.widest)
    if thickness < 1e-6:
        thickness = min(_WALL, segment.widest)
        part.assumed["wall"] = "The design gives no wall."
    layer: dict[str, Any] = (
        _layer(part, skin, mach) if skin.material else {"material": DEFAULT_MATERIAL}
    )
    if not skin.material:
        part.assumed.setdefault("wall", "The design names no material.")
    # A tip is thinner than its wall, and only a section counts the material behind it.
    is_section = part.keys["shape"] == "nose"
    if is_section:
        part.keys["wall"] = "2d"
    if not (is_section and skin.thickness == SOLID):
        layer["thickness"] = Dimension(thickness)
    part.keys |= {"layers": [layer], "roughness": _finish(part, skin)}


def _add_fin(part: PartTable, fins: Fins, carrier: str, mach: float) -> None:
    """One section, across the edge and back over the mean chord, holds both edge and side."""
    corners = floats(fins.points)
    heights = np.linspace(corners[:, 1].min(), corners[:, 1].max(), 101)
    leading, trailing = chords(corners, heights)
    chord = float(np.trapezoid(trailing - leading, heights) / np.ptp(heights))
    sweep = _least_sweep(leading, heights)
    thickness = fins.skin.thickness
    if not 1e-6 < thickness < SOLID:
        thickness, part.assumed["wall"] = _FIN, "The design gives the fins no thickness."
    depth = max(chord * math.cos(sweep), thickness)
    part.keys |= {"shape": "leading-edge", "sweep": Dimension(sweep, "angle")}
    part.keys |= _edge(part, fins, thickness, max(chord, thickness), sweep)
    part.keys |= {
        "depth": Dimension(depth, "rounded length"),
        "wall": "2d",
        "layers": [_layer(part, fins.skin, mach)],
        "roughness": _finish(part, fins.skin),
        "stations": {
            "edge": Dimension(0.0, "angle"),
            "side": Dimension(depth / 2, "rounded length"),
        },
        "planform": {"on": carrier, "from_end": Dimension(fins.from_end)},
    }
    (_, _), (front, span), (back, tip_span), (root, foot) = (*fins.points, *fins.points)[:4]
    is_trapezoid = len(fins.points) == 4 and span == tip_span > 0.0 == foot and root > 0.0
    if is_trapezoid and back >= front and math.isclose(math.atan2(front, span), sweep):
        sizes = {"root_chord": root, "tip_chord": back - front, "span": span}
        part.keys["planform"] |= {key: Dimension(size) for key, size in sizes.items()}
    else:
        points = [[Dimension(size, "rounded length") for size in point] for point in fins.points]
        part.keys["planform"]["points"] = points
        part.assumed["sweep"] = "That of the least swept part of the edge, aft or forward."


def _least_sweep(leading: Array, heights: Array) -> float:
    """Over a tenth of the span, so that a fillet or a slip of the mouse does not set it."""
    slopes = np.abs(np.diff(leading)) / np.diff(heights)
    tenth = slopes.size // 10
    return min(math.atan(np.convolve(slopes, np.ones(tenth) / tenth, "valid").min()), _MOST_SWEEP)


def _edge(
    part: PartTable, fins: Fins, thickness: float, chord: float, sweep: float
) -> dict[str, Any]:
    radius, bevel = fins.edge_radius, fins.bevel
    if fins.section == "square":
        part.assumed["edge"] = "It is square, and is taken as round. Its corners will run hotter."
    elif fins.section == "airfoil":
        # A NACA four-digit section has this nose, and is thickest at 30% of its chord.
        radius, bevel = radius or 1.1019 * thickness**2 / chord, 0.3 * chord
        radius = max(radius, min(_EDGE_RADIUS, thickness / 4))
        part.assumed["edge"] = "The airfoil is taken as a NACA nose on a straight bevel."
    elif fins.section == "bevelled":
        if not radius:
            radius = min(_EDGE_RADIUS, thickness / 4)
            part.assumed["radius"] = "The design's edge is sharp. A blunter one runs cooler."
        if not bevel:
            bevel = 0.2 * chord
            part.assumed["half_angle"] = "The design gives no bevel: this is a fifth of the chord."
    half, behind = thickness / 2, bevel * math.cos(sweep) - radius
    if fins.section in ("square", "rounded") or radius > 0.99 * half or behind < half / 2:
        return {"radius": Dimension(half)}
    # The bevel is tangent to the round edge, and reaches the full thickness at its length.
    angle = math.atan2(half, behind) - math.asin(radius / math.hypot(half, behind))
    sizes = {"radius": Dimension(radius), "thickness": Dimension(thickness)}
    return sizes | {"half_angle": Dimension(angle, "angle")}

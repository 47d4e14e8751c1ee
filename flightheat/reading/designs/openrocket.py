"""The vehicle in an OpenRocket design (.ork). Lengths in the file are in metres."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from flightheat.case.planform import MOST_POINTS
from flightheat.inputs.errors import InputError, located
from flightheat.reading.designs.design import (
    CLIPPABLE,
    LARGEST,
    SOLID,
    Design,
    Fins,
    FinSection,
    Fitting,
    Segment,
    Skin,
    number,
    too_new,
    trapezoid,
    unknown_finish,
)
from flightheat.reading.xml import text_of

_NEWEST = (1, 11)
_DEFAULT_RADIUS = 0.025
"""OpenRocket's, where every radius is automatic."""
_ROUGHNESS_MICRONS = {
    "rough": 500.0,
    "roughunfinished": 250.0,
    "unfinished": 150.0,
    "normal": 60.0,
    "smooth": 20.0,
    "optimum": 5.0,
    "polished": 2.0,
    "finishpolished": 0.5,
    "mirror": 0.0,
}
# The file's shape: our profile, and the shape parameter if none is given.
_PROFILES = {
    "conical": ("conical", 0.0),
    "ogive": ("secant-ogive", 1.0),
    "ellipsoid": ("elliptical", 0.0),
    "power": ("power-law", 0.5),
    "parabolic": ("parabolic", 1.0),
    "haack": ("haack", 0.0),
}
_SECTIONS: dict[str, FinSection] = {
    "square": "square",
    "rounded": "rounded",
    "airfoil": "airfoil",
    "triangular": "bevelled",
}
_BODY = ("nosecone", "bodytube", "transition")
_FINS = ("trapezoidfinset", "ellipticalfinset", "freeformfinset")
_INSIDE = (
    *("innertube", "tubecoupler", "centeringring", "bulkhead", "engineblock", "sleeve"),
    *("masscomponent", "parachute", "streamer", "shockcord"),
)
_KIND_NAMES = {
    "podset": "pods",
    "parallelstage": "side boosters",
    "boosterset": "side boosters",
    "tubefinset": "tube fins",
    "launchlug": "launch lug",
    "railbutton": "rail buttons",
}
_SHARE_OF_SPARE_LENGTH = {"top": 0.0, "middle": 0.5, "bottom": 1.0}
_USUAL_FITTING = 0.01
"""m across, where a design gives a lug or a button no size."""
_ELLIPSE_POINTS = 17


def read(root: Element, configuration: str | None) -> Design:
    """The stages that are active in a flight configuration, or else all of them."""
    _check_version(root.get("version", ""))
    design = Design(text_of(root, "rocket/name"), "mm")
    automatic, front = [], 0.0
    for stage in _active_stages(root, configuration, design):
        for element in stage.iterfind("subcomponents/*"):
            if element.tag not in _BODY:
                _leave_out(element, design)
                continue
            with located(_described(element)):
                segment, is_automatic = _segment(element)
            attached = tuple(_attachments(element, front, segment.length, design))
            design.add(replace(segment, attachments=attached, stage=len(design.stages)))
            automatic.append(is_automatic)
            front += segment.length
        design.stages.append(text_of(stage, "name"))
    design.segments = _with_automatic_radii(design.segments, automatic)
    return design


def _check_version(version: str) -> None:
    found = re.fullmatch(r"(\d{1,9})\.(\d{1,9})", version.strip())
    if not found:
        raise InputError("does not say which file format it is in. Save it again from OpenRocket.")
    if (int(found[1]), int(found[2])) > _NEWEST:
        raise too_new("OpenRocket", version, "{}.{}".format(*_NEWEST))


def idle_stages(root: Element, configuration: str) -> set[str | None]:
    """The numbers of the stages that a flight configuration does not use."""
    return {
        stage.get("number")
        for flown in root.iterfind("rocket/motorconfiguration")
        if flown.get("configid") == configuration
        for stage in flown.iterfind("stage[@active='false']")
    }


def _active_stages(root: Element, configuration: str | None, design: Design) -> Iterator[Element]:
    idle = idle_stages(root, configuration) if configuration else set()
    # Side boosters are numbered among the stages.
    kinds = ("stage", "parallelstage", "boosterset")
    stages = [e for e in root.iterfind("rocket/subcomponents//*") if e.tag in kinds]
    for count, stage in enumerate(stages):
        if stage.tag == "stage" and str(count) in idle:
            design.not_modelled.append(f"{_described(stage)}, which this flight does not use")
        elif stage.tag == "stage":
            yield stage


def _described(element: Element) -> str:
    kind, name = _KIND_NAMES.get(element.tag, element.tag[:40]), text_of(element, "name")
    return f"{kind} {name!r}" if name and name.lower().rstrip("s") != kind.rstrip("s") else kind


def _size(element: Element, tag: str, default: float | None = None, low: float = 0.0) -> float:
    return number(element.findtext(tag), tag, default=default, low=low, high=LARGEST)


def _radius(element: Element, tag: str) -> tuple[float, bool]:
    """Its value, and whether it is automatic. If so the value is only what was last shown."""
    text = (element.findtext(tag) or "").strip()
    if text.startswith("auto"):
        return number(text[4:], tag, default=_DEFAULT_RADIUS, high=LARGEST), True
    return number(text, tag, high=LARGEST), False


def _skin(element: Element) -> Skin:
    material = element.find("material")
    density = None if material is None else material.get("density")
    return replace(
        _finish(text_of(element, "finish").lower() or "normal"),
        material=text_of(element, "material"),
        density=number(density, "its material's density", default=0.0, high=1e9),
        thickness=SOLID
        if text_of(element, "thickness") == "filled"
        else _size(element, "thickness", 0.0),
    )


def _finish(name: str) -> Skin:
    if name not in _ROUGHNESS_MICRONS:
        return unknown_finish(name)
    reason = "It is OpenRocket's default. A smoother finish runs cooler." * (name == "normal")
    return Skin(roughness=1e-6 * _ROUGHNESS_MICRONS[name], assumed_finish=reason)


def _segment(element: Element) -> tuple[Segment, tuple[bool, bool, bool]]:
    """With whether its fore and aft radii are automatic, and whether they must be equal."""
    is_tube = element.tag == "bodytube"
    if is_tube:
        fore = aft = _radius(element, "radius")
    elif element.tag == "transition":
        fore, aft = _radius(element, "foreradius"), _radius(element, "aftradius")
    else:
        fore, aft = (0.0, False), _radius(element, "aftradius")
        if text_of(element, "isflipped") == "true":
            fore, aft = aft, fore
    name = text_of(element, "name") or {"nosecone": "nose", "bodytube": "tube"}.get(element.tag, "")
    length = _size(element, "length")
    segment = Segment(name or element.tag, length, fore[0], aft[0], _skin(element))
    return segment if is_tube else _curved(segment, element), (fore[1], aft[1], is_tube)


def _curved(segment: Segment, element: Element) -> Segment:
    shape = text_of(element, "shape").lower() or (
        "ogive" if element.tag == "nosecone" else "conical"
    )
    if shape not in _PROFILES:
        raise InputError(f"its shape is {shape!r}. Choose one of: {', '.join(_PROFILES)}.")
    profile, usual = _PROFILES[shape]
    given = element.findtext("shapeparameter")
    is_clipped = element.tag == "transition" and text_of(element, "shapeclipped") != "false"
    return replace(
        segment,
        profile=profile,
        parameter=number(given, "shapeparameter", default=usual, high=1.0),
        is_clipped=is_clipped and profile in CLIPPABLE,
    )


def _with_automatic_radii(
    segments: list[Segment], automatic: list[tuple[bool, bool, bool]]
) -> list[Segment]:
    """An automatic radius is that of the component ahead, or failing that of the one behind."""
    radii = [radius for one in segments for radius in (one.fore_radius, one.aft_radius)]
    unknown = {2 * n + end for n, flags in enumerate(automatic) for end in (0, 1) if flags[end]}
    # Neighbouring ends are equal across a joint, and along a tube.
    links = [(n, n + 1) for n in range(len(radii) - 1) if n % 2 or automatic[n // 2][2]]
    while unknown:
        for source, target in [*links, *((aft, fore) for fore, aft in reversed(links))]:
            if target in unknown and source not in unknown and radii[source]:
                radii[target] = radii[source]
                unknown.remove(target)
        unknown.discard(min(unknown, default=0))  # Nothing sets it, so its stored value stands.
    return [
        replace(one, fore_radius=radii[2 * n], aft_radius=radii[2 * n + 1])
        for n, one in enumerate(segments)
    ]


def _attachments(
    parent: Element, front: float, length: float, design: Design
) -> Iterator[Fins | Fitting]:
    """The fins, lugs and buttons on a component. Whatever else stands out from it is listed."""
    for element in parent.iterfind("subcomponents/*"):
        if element.tag in (*_FINS, "launchlug", "railbutton"):
            with located(_described(element)):
                yield (_fins if element.tag in _FINS else _fitting)(element, front, length)
        elif element.tag == "podset" and _is_sleeve(element):
            design.not_modelled.append(f"the tubes of {_described(element)}")
            for tube in element.iterfind("subcomponents/*"):
                yield from _attachments(tube, front, length, design)
        elif element.tag not in _INSIDE:
            _leave_out(element, design)


def _leave_out(element: Element, design: Design) -> None:
    design.not_modelled.append(_described(element))
    design.has_whole_airframe = False


def _is_sleeve(pods: Element) -> bool:
    """Whether it is one pod on the axis, which is how a fin can is drawn."""
    on_axis = pods.find("radiusoffset[@method='free']")
    return (
        text_of(pods, "instancecount") == "1"
        and on_axis is not None
        and not number(on_axis.text, "radiusoffset", default=0.0, low=-LARGEST, high=LARGEST)
    )


def _fins(element: Element, parent_front: float, parent_length: float) -> Fins:
    points = _planform(element)
    offset = _offset(element, parent_front, parent_length, points[-1][0] - points[0][0])
    section = _SECTIONS.get(text_of(element, "crosssection").lower(), "square")
    name = text_of(element, "name") or "fins"
    return Fins(name, points, parent_length - offset, _skin(element), section)


def _fitting(element: Element, parent_front: float, parent_length: float) -> Fitting:
    """Of a row of them, the first."""
    is_lug = element.tag == "launchlug"
    width = 2 * _size(element, "radius", 0.0) if is_lug else _size(element, "outerdiameter", 0.0)
    width = width or _USUAL_FITTING
    height = width if is_lug else _size(element, "height", 0.0) or width
    offset = _offset(element, parent_front, parent_length, _size(element, "length", 0.0) * is_lug)
    return Fitting(
        _KIND_NAMES[element.tag].removesuffix("s"), parent_length - offset, height, width
    )


def _offset(element: Element, parent_front: float, parent_length: float, length: float) -> float:
    """Of a component's front, from its parent's."""
    place = next((p for p in map(element.find, ("axialoffset", "position")) if p is not None), None)
    method, offset = "bottom", 0.0
    if place is not None:
        method = place.get("method") or place.get("type") or method
        offset = number(place.text, "its position", default=0.0, low=-LARGEST, high=LARGEST)
    if method == "absolute":
        return offset - parent_front
    return offset + _SHARE_OF_SPARE_LENGTH.get(method, 1.0) * (parent_length - length)


def _planform(element: Element) -> tuple[tuple[float, float], ...]:
    if element.tag == "freeformfinset":
        points = element.findall("finpoints/point")
        if len(points) < 3:
            raise InputError("it has fewer than three points. Draw it, and save the design again.")
        kept = [*points[: -1 : math.ceil(len(points) / (MOST_POINTS - 1))], points[-1]]
        return tuple((_coordinate(point, "x"), _coordinate(point, "y")) for point in kept)
    root, span = _size(element, "rootchord"), _size(element, "height")
    if element.tag == "trapezoidfinset":
        sweep = _size(element, "sweeplength", low=-LARGEST)
        return trapezoid(root, _size(element, "tipchord"), sweep, span)
    turns = (math.pi * n / (_ELLIPSE_POINTS - 1) for n in range(_ELLIPSE_POINTS))
    return tuple((root * (1 - math.cos(t)) / 2, round(span * math.sin(t), 12)) for t in turns)


def _coordinate(point: Element, axis: str) -> float:
    return number(point.get(axis), f"a point's {axis}", low=-LARGEST, high=LARGEST)

"""The vehicle in a RASAero II design (.CDX1). It gives inches and diameters, and no walls."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from flightheat.inputs.errors import InputError, located
from flightheat.numerics.constants import INCH
from flightheat.reading.designs.design import (
    LARGEST,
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

_NEWEST = 2
# Equivalent sand roughness, second-hand from two programs that write this format.
_ROUGHNESS_INCHES = {
    "Smooth (Zero Roughness)": 0.0,
    "Polished": 0.00005,
    "Sheet Metal": 0.00016,
    "Smooth Paint": 0.00025,
    "Camouflage Paint": 0.0004,
    "Rough Camouflage Paint": 0.0012,
    "Galvanized Metal": 0.006,
    "Cast Iron (Very Rough)": 0.01,
}
_PROFILES = {
    "Conical": ("conical", 0.0),
    "Tangent Ogive": ("secant-ogive", 1.0),
    "Von Karman Ogive": ("haack", 0.0),
    "LV-Haack": ("haack", 1 / 3),
    "Parabolic": ("power-law", 0.5),
    "Power Law": ("power-law", None),
    "Elliptical": ("elliptical", 0.0),
}
_UNBEVELLED: dict[str, FinSection] = {
    "Square": "square",
    "Rounded": "rounded",
    "Subsonic NACA": "airfoil",
    "NACA": "airfoil",
}
_BEVEL_SHARES = {"Single Wedge": 1.0, "Biconvex": 0.25}
"""Of the mean chord. A biconvex section starts as steeply as a bevel of a quarter of it."""
_FITTINGS = {
    "launch lug": ("LaunchLugDiameter", "LaunchLugDiameter"),
    "rail guide": ("RailGuideHeight", "RailGuideDiameter"),
}
"""The tags of each one's height and width."""


def read(root: Element, _: str | None) -> Design:
    """The sustainer, and the boosters that the file flies."""
    version = number(root.findtext("FileVersion"), "FileVersion", default=1.0, high=1e9)
    if version > _NEWEST:
        raise too_new("RASAero", f"{version:g}", str(_NEWEST))
    design = Design("", "in", stages=["sustainer"])
    design.is_turbulent = _is_true(root, "RocketDesign/Turbulence")
    finish = text_of(root, "RocketDesign/Surface")
    skin = unknown_finish(finish)
    if finish in _ROUGHNESS_INCHES:
        skin = Skin(roughness=INCH * _ROUGHNESS_INCHES[finish])
    boosters = 0
    for element in root.iterfind("RocketDesign/*"):
        with located(element.tag[:40]):
            if element.tag == "Booster":
                boosters += 1
                if not _is_flown(root, boosters):
                    design.not_modelled.append(f"booster {boosters}, which no simulation uses")
                    continue
                _add_booster(design, element, skin, f"booster {boosters}")
            elif element.tag in _ADDERS:
                _ADDERS[element.tag](design, element, skin)
            elif element.find("PartType") is not None:
                design.not_modelled.append(element.tag[:40])
            design.not_modelled += ["launch shoes"] * bool(_size(element, "LaunchShoeArea", 0.0))
            design.not_modelled += ["protuberances"] * (element.find("Protuberance") is not None)
    return design


def _is_true(element: Element, path: str) -> bool:
    return any((found.text or "").strip().lower() == "true" for found in element.iterfind(path))


def _is_flown(root: Element, booster: int) -> bool:
    return (
        root.find("SimulationList/Simulation") is None
        or _is_true(root, f"SimulationList/Simulation/IncludeBooster{booster}")
        or _is_true(root, f"RocketDesign/UseBooster{booster}")
    )


def _size(element: Element, tag: str, default: float | None = None, signed: bool = False) -> float:
    most = round(LARGEST / INCH)
    text = element.findtext(tag)
    return INCH * number(text, tag, default=default, low=-most * signed, high=most)


def _last(design: Design) -> Segment:
    if not design.segments:
        raise InputError("has no nose cone ahead of it. Add one, and save the design again.")
    return design.segments[-1]


def _add_nose(design: Design, element: Element, skin: Skin) -> None:
    shape = text_of(element, "Shape")
    if shape not in _PROFILES:
        raise InputError(f"its shape is {shape!r}. Choose one of: {', '.join(_PROFILES)}.")
    profile, parameter = _PROFILES[shape]
    if parameter is None:
        parameter = number(element.findtext("PowerLaw"), "PowerLaw", high=1.0)
    length, radius = _size(element, "Length"), _size(element, "Diameter") / 2
    nose = Segment("nose", length, 0.0, radius, skin, profile, parameter)
    design.add(replace(nose, tip_radius=_size(element, "BluntRadius", 0.0)))


def _tube(element: Element, skin: Skin, name: str, fins: str = "fins") -> Segment:
    """The file does not say where on a tube its fittings are, so they are put at its middle."""
    radius, length = _size(element, "Diameter") / 2, _size(element, "Length")
    attached: list[Fins | Fitting] = [_fins(fin, skin, fins) for fin in element.iterfind("Fin")]
    for kind, tags in _FITTINGS.items():
        height, width = (_size(element, tag, 0.0) for tag in tags)
        if width:
            attached.append(Fitting(kind, length / 2, height or width, width))
    return Segment(name, length, radius, radius, skin, attachments=tuple(attached))


def _add_tube(design: Design, element: Element, skin: Skin) -> None:
    design.add(_tube(element, skin, "tube"))


def _add_transition(design: Design, element: Element, skin: Skin) -> None:
    name = "boat-tail" if element.tag == "BoatTail" else "transition"
    # Its own Diameter may be that of either end.
    fore, aft = _last(design).aft_radius, _size(element, "RearDiameter") / 2
    design.add(replace(_tube(element, skin, name), fore_radius=fore, aft_radius=aft))


def _add_fin_can(design: Design, element: Element, skin: Skin) -> None:
    """It slides over the tube ahead. `Offset` is from that tube's end to the can's front."""
    tube, can = _last(design), _tube(element, skin, "fin can")
    shoulder = _size(element, "ShoulderLength", 0.0)
    overlap = -_size(element, "Offset", -can.length / INCH, signed=True)
    covered = min(max(overlap + shoulder, 0.0), tube.length)
    moved = tube.attachments_from(-covered)
    design.segments[-1] = replace(tube, length=tube.length - covered, attachments=moved)
    design.add(Segment("fin can shoulder", shoulder, tube.aft_radius, can.fore_radius, skin))
    design.add(can)
    design.add(replace(tube, length=max(overlap - can.length, 0.0), attachments=()))


def _add_booster(design: Design, element: Element, skin: Skin, name: str) -> None:
    if _last(design).name == "boat-tail":
        _cover_tail(design)
    tube = _tube(element, skin, name, f"{name} fins")
    radius, ahead = tube.aft_radius, _last(design).aft_radius
    segments = [
        Segment(f"{name} shoulder", _size(element, "ShoulderLength", 0.0), ahead, radius, skin),
        tube,
    ]
    if rear := _size(element, "BoattailRearDiameter", 0.0) / 2:
        length = _size(element, "BoattailLength", 0.0)
        segments.append(Segment(f"{name} boat-tail", length, radius, rear, skin))
    for segment in segments:
        design.add(replace(segment, stage=len(design.stages)))
    design.stages.append(name)


def _cover_tail(design: Design) -> None:
    """A boat-tail sits inside the stage behind it, so only its fins are in the flow."""
    tail = design.segments[-1]
    moved = tail.attachments_from(-tail.length)
    design.segments[-1] = replace(tail, length=0.0, aft_radius=tail.fore_radius, attachments=moved)
    design.not_modelled.append(f"the boat-tail of the {design.stages[-1]}, bared by staging")


def _fins(element: Element, skin: Skin, name: str) -> Fins:
    with located("Fin"):
        root, tip = _size(element, "Chord"), _size(element, "TipChord", 0.0)
        sweep = _size(element, "SweepDistance", 0.0, signed=True)
        airfoil = text_of(element, "AirfoilSection") or "Square"
        share = _BEVEL_SHARES.get(airfoil)
        return Fins(
            name,
            trapezoid(root, tip, sweep, _size(element, "Span")),
            from_end=_size(element, "Location", root / INCH, signed=True),
            skin=replace(skin, thickness=_size(element, "Thickness", 0.0)),
            section=_UNBEVELLED.get(airfoil, "bevelled"),
            edge_radius=_size(element, "LERadius", 0.0),
            bevel=share * (root + tip) / 2 if share else _size(element, "FX1", 0.0),
        )


_ADDERS = {
    "NoseCone": _add_nose,
    "BodyTube": _add_tube,
    "Transition": _add_transition,
    "BoatTail": _add_transition,
    "FinCan": _add_fin_can,
}

"""The fields that the page shows for a case. They come from its text, so a bad case has them."""

from collections.abc import Iterator, Sequence
from typing import get_args

from flightheat.analysis.fixing.measures import POINTED
from flightheat.app.completing import COATS, coat_of, is_slab, scaled, tables
from flightheat.app.question import Json
from flightheat.case.heating import BoundaryLayer
from flightheat.case.sizing import Sizing
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError
from flightheat.inputs.model import item_label
from flightheat.reading.surfaces.plausibility import AXES, LIKELY_UNITS
from flightheat.reading.toml import parse_toml
from flightheat.wall.materials import material_names
from flightheat.writing.editing import Key

# OpenRocket's finishes.
_FINISHES = {
    "": "Smooth",
    "2 um": "Polished, 2 µm",
    "20 um": "Smooth paint, 20 µm",
    "60 um": "Regular paint, 60 µm",
    "150 um": "Unfinished, 150 µm",
    "500 um": "Rough, 500 µm",
}
_ASSUMED = {"resin": "Its resin", "grade": "Its grade"}
_ZONES = {"hot_spot": limits.STATIONS_PER_PART, "region": limits.REGIONS}


def form(text: str) -> Json | None:
    """None if the text is not TOML."""
    try:
        document = parse_toml(text)
    except InputError:
        return None
    defined = document.get("material")
    materials = [*(defined if isinstance(defined, dict) else ()), *material_names()]
    parts = tables(document, "part", limits.PARTS)
    size = document.get("size")
    return {
        "title": str(document.get("title", "")),
        "parts": [
            {"name": str(part.get("name", "")), "fields": list(_part(index, part, materials))}
            for index, part in parts
        ],
        "size": list(_size(size, parts, materials)) if isinstance(size, dict) else None,
        "records": [
            _record(index, record) for index, record in tables(document, "record", limits.RECORDS)
        ],
    }


def _field(label: str, kind: str, key: Key, where: str, value: object) -> Json:
    """`where` is how an error names the key."""
    return {"label": label, "kind": kind, "key": key, "where": where, "value": str(value)}


def _choice(field: Json, choices: Sequence[str] | dict[str, str]) -> Json:
    named = choices if isinstance(choices, dict) else {choice: choice for choice in choices}
    own = {} if field["value"] in named else {field["value"]: field["value"]}
    return field | {"choices": list((own | named).items())}


def _part(index: int, part: Json, materials: list[str]) -> Iterator[Json]:
    marks = part["assumed"] if isinstance(part.get("assumed"), dict) else {}

    def field(label: str, kind: str, value: object, *steps: str | int) -> Json:
        path = "".join(f"[{s + 1}]" if isinstance(s, int) else f".{s}" for s in steps)
        where = f"part{item_label(part, index)}{path}"
        # Under a coat, the marks on a wall are about the layer beneath.
        of_wall = steps[:2] == ("layers", int(bool(coat_of(part))))
        own = [steps[-1], *["wall"] * of_wall, *["resin", "grade"] * (steps[-1] == "material")]
        found = (
            f"{_ASSUMED.get(str(mark), 'This')} is assumed. {marks[mark]}"
            for mark in own
            if mark in marks
        )
        reason = next(found, "") if of_wall or len(steps) == 1 else ""
        return _field(label, kind, ("part", index, *steps), where, value) | {"assumed": reason}

    shape, coat = part.get("shape"), coat_of(part)
    layers = tables(part, "layers", limits.LAYERS)
    for count, (number, layer) in enumerate(layers[bool(coat) :], 1):
        label = f"Layer {count}" if len(layers) > 1 + bool(coat) else "Material"
        material = field(label, "choice", layer.get("material", ""), "layers", number, "material")
        yield _choice(material, materials)
        if "thickness" in layer:
            yield field("Thickness", "length", layer["thickness"], "layers", number, "thickness")
    if is_slab(part):
        whole = field("Fin thickness", "length", scaled(part.get("radius", ""), 2.0), "radius")
        yield whole | {"key": ("part", index, "fin_thickness")}
    elif "thickness" in part:
        yield field("Fin thickness", "length", part["thickness"], "thickness")
    if layers:
        yield _choice(field("Coat", "choice", coat, "coat"), {"": "None"} | {c: c for c in COATS})
    if coat:
        thickness = layers[0][1].get("thickness", "")
        yield field("Coat thickness", "length", thickness, "layers", layers[0][0], "thickness")
    tip = part["tip"] if isinstance(part.get("tip"), dict) else {}
    name = "Edge cap" if shape in ("leading-edge", "wedge") else "Tip"
    if tip or (layers and shape in POINTED):
        material = field(name, "choice", tip.get("material", ""), "tip", "material")
        yield _choice(material, {"": "None"} | {own: own for own in materials})
    if tip:
        yield field(f"{name} length", "length", tip.get("length", ""), "tip", "length")
    if "radius" in part and not is_slab(part):
        label = {"leading-edge": "Edge radius", "sphere": "Radius"}.get(str(shape), "Base radius")
        yield field(label, "length", part["radius"], "radius")
    may_be_blunt = shape in ("cone", "wedge", "nose") and part.get("profile") != "hemisphere"
    if "nose_radius" in part or may_be_blunt:
        yield field("Tip radius", "length", part.get("nose_radius", "0 mm"), "nose_radius")
    if shape == "leading-edge":
        yield field("Sweep", "angle", part.get("sweep", "0 deg"), "sweep")
    if shape == "mesh":
        yield _choice(field("File's unit", "choice", part.get("unit", ""), "unit"), [*LIKELY_UNITS])
        yield _choice(field("Nose toward", "choice", part.get("nose", "-x"), "nose"), [*AXES])
        attack = field(
            "Angle of attack", "text", part.get("angle_of_attack", ""), "angle_of_attack"
        )
        yield attack | {"hint": "the flight's"}
        edge = field("Edge radius", "text", part.get("edge_radius", ""), "edge_radius")
        yield edge | {"hint": "of any sharp edges"}
    if shape != "prescribed":
        yield _choice(field("Finish", "choice", part.get("roughness", ""), "roughness"), _FINISHES)
        regime = part.get("boundary_layer", "transition")
        regimes = get_args(BoundaryLayer)
        yield _choice(field("Boundary layer", "choice", regime, "boundary_layer"), regimes)
    for key, zone in _zones(part):
        for number, layer in tables(zone, "layers", limits.LAYERS):
            for name, kind in (("material", "choice"), ("thickness", "length")):
                label, value = f"{name.title()} at {zone.get('name', '')}", layer.get(name, "")
                own = field(label, kind, value, *key, "layers", number, name)
                yield _choice(own, materials) if kind == "choice" else own


def _zones(part: Json) -> list[tuple[tuple[str, int], Json]]:
    """Its hot spots and regions, each with its key in the part."""
    return [
        ((key, index), zone)
        for key, most in _ZONES.items()
        for index, zone in tables(part, key, most)
    ]


def _size(size: Json, parts: list[tuple[int, Json]], materials: list[str]) -> Iterator[Json]:
    def field(label: str, kind: str, key: str, default: object = "") -> Json:
        return _field(label, kind, ("size", key), f"size.{key}", size.get(key, default))

    def choices(key: str) -> tuple[str, ...]:
        return get_args(Sizing.model_fields[key].annotation)

    targets = [
        f"{part.get('name')}{zone}"
        for _, part in parts
        for zone in ("", *(f".{own.get('name')}" for _, own in _zones(part)))
    ]
    yield _choice(field("Part", "choice", "part"), targets)
    yield _choice(field("Vary", "choice", "vary"), choices("vary"))
    sized = next((part for _, part in parts if part.get("name") == size.get("part")), {})
    if len(layers := tables(sized, "layers", limits.LAYERS)) > 1:
        numbers = [str(index + 1) for index, _ in layers]
        yield _choice(field("Layer, from outside", "choice", "layer", 1), numbers)
    if isinstance(between := size.get("between"), list):
        for end, (label, value) in enumerate(zip(("From", "To"), between, strict=False)):
            yield _field(label, "text", ("size", "between", end), "size.between", value)
    yield field("Limit", "text", "limit") | {"hint": "the material's"}
    yield _choice(field("Limit applies at", "choice", "at", "surface"), choices("at"))
    yield field("Margin", "text", "margin") | {"hint": "0 K"}
    bases = {"worst": "the worst case", "predicted": "the prediction"}
    yield _choice(field("Against", "choice", "basis", "predicted"), bases)
    chosen = list(map(str, size["materials"])) if isinstance(size.get("materials"), list) else []
    offered = [(name, name) for name in dict.fromkeys([*materials, *chosen])]
    yield field("Materials", "several", "materials") | {"value": chosen, "choices": offered}


def _record(index: int, record: Json) -> Json:
    def field(label: str, kind: str, key: str, default: str = "") -> Json:
        where = f"record[{index + 1}].{key}"
        return _field(label, kind, ("record", index, key), where, record.get(key, default))

    faces = {"": "face or depth", "back": "back face", "heat-flux": "heat flux"}
    return {
        "index": index,
        "file": str(record.get("file", "")),
        "column": str(record.get("column", "")),
        "fields": [
            field("Station", "station", "station"),
            _choice(field("Measures", "choice", "quantity"), faces),
            field("Depth", "text", "depth") | {"hint": "0 mm"},
            field("Unit", "text", "unit") | {"hint": "as in its heading"},
            field("Time offset", "text", "time_offset") | {"hint": "0 s, or auto"},
        ],
    }

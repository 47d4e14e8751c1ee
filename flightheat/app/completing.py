"""The edits that one control stands for, where that is more than its own key."""

import re

from flightheat.app.question import Json
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError
from flightheat.inputs.units import parse_quantity
from flightheat.reading.toml import parse_toml
from flightheat.wall.materials import bundled_material, is_ablator
from flightheat.writing.editing import Edit

COATS = {"paint": "0.1 mm", "cork": "1 mm"}
"""Those that the page offers, each with its first thickness."""
_RANGES = {
    "thickness": ["0.2 mm", "30 mm"],
    "radius": ["0.3 mm", "12 mm"],
    "sweep": ["0 deg", "75 deg"],
    "depth": ["5 mm", "100 mm"],
    "tip_length": ["5 mm", "100 mm"],
}
_FIRST_TIP, _FIRST_CAP = "25 mm", "5 mm"
_QUANTITY = re.compile(r"\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(\S.*)", re.I)


def completed(text: str, edit: Edit) -> list[Edit]:
    """An edit, with those that must go with it. The name of what to size makes a new [size]."""
    match tuple(edit.key), edit.value:
        case ("size", "vary"), str(vary) if vary in _RANGES:
            return [edit, Edit(("size", "between"), _RANGES[vary])]
        case ("size", "layer"), number if re.fullmatch(r"\d\d?", str(number)):
            return [Edit(edit.key, int(number))]
        case ("size",) | ("size", "part"), str(name):
            return _sizing(parse_toml(text), name)
        case ("part", int(index), *steps), value:
            part = dict(tables(parse_toml(text), "part", limits.PARTS)).get(index, {})
            changes = _of_part(part, tuple(steps), value)
            return [Edit(("part", index, *key), new) for key, new in changes.items()]
    return [edit]


def tables(owner: Json, key: str, most: int) -> list[tuple[int, Json]]:
    """Those in a list, with their indices, however malformed the case is."""
    items = owner.get(key)
    found = enumerate(items[:most]) if isinstance(items, list) else ()
    return [(index, item) for index, item in found if isinstance(item, dict)]


def coat_of(part: Json) -> str:
    """The name of its outer layer, if that is one of the `COATS` over another."""
    layers = _layers(part)
    return name if len(layers) > 1 and (name := str(layers[0].get("material"))) in COATS else ""


def is_slab(part: Json) -> bool:
    """Whether it is a fin with no bevel, whose thickness is the diameter of its edge."""
    return part.get("shape") == "leading-edge" and not {"half_angle", "thickness"} & part.keys()


def scaled(quantity: object, factor: float) -> str:
    """In its own unit. Any other text is left for the run to refuse."""
    found = _QUANTITY.fullmatch(str(quantity))
    try:
        return f"{float(found[1]) * factor:.10g} {found[2]}" if found else str(quantity)
    except ValueError:
        return str(quantity)


def _sizing(document: Json, name: str) -> list[Edit]:
    parts = (part for _, part in tables(document, "part", limits.PARTS))
    part = next((part for part in parts if part.get("name") == name), {})
    has_wall = "." in name or any("thickness" in layer for layer in _layers(part)[:1])
    vary = "thickness" if has_wall else "radius"
    question = {"part": name, "vary": vary, "between": _RANGES[vary]}
    if "size" not in document:
        return [Edit(("size",), {**question, "basis": "worst"})]
    return [Edit(("size", key), value) for key, value in {**question, "layer": None}.items()]


_Changes = dict[tuple[str | int, ...], object]


def _of_part(part: Json, key: tuple[str | int, ...], value: object) -> _Changes:
    match key:
        case ("tip", "material") if value is None:
            return {("tip",): None}
        case ("tip", "material") if "tip" not in part:
            is_edge = part.get("shape") in ("leading-edge", "wedge")
            return {("tip",): {"material": value, "length": _FIRST_CAP if is_edge else _FIRST_TIP}}
        case ("coat",):
            return _coated(part, str(value))
        case ("fin_thickness",):
            return _with_radius(part, scaled(value, 0.5))
        case ("layers", int(index), "thickness") if _is_filled(part):
            sizes = [layer["thickness"] for layer in _layers(part)]
            sizes[index : index + 1] = [value]
            return {key: value} | _summed(("radius",), sizes)
    return {key: value}


def _coated(part: Json, name: str) -> _Changes:
    """Cork is allowed to char, for which every layer needs a thickness. A fin grows by its coat."""
    layers, changes = _layers(part)[bool(coat_of(part)) :], _Changes()
    is_solid = bool(layers) and "thickness" not in layers[-1]
    if name == "cork" and is_solid:
        half = scaled(part["thickness"], 0.5) if "thickness" in part else part.get("radius", "")
        layers[-1] = layers[-1] | {"thickness": half}
    if name in COATS:
        layers.insert(0, {"material": name, "thickness": COATS[name]})
    if _is_filled(part) or (is_slab(part) and is_solid and name == "cork"):
        changes = _summed(("radius",), [layer.get("thickness") for layer in layers])
    if name == "cork":
        changes["wall",] = "ablating"
    elif coat_of(part) and part.get("wall") == "ablating" and all(map(_is_inert, layers)):
        changes["wall",] = "2d" if "depth" in part or part.get("shape") == "nose" else None
    return changes | {("layers",): layers}


def _is_inert(layer: Json) -> bool:
    """A material of the user's own may ablate, and if it does not the run will say so."""
    try:
        return not is_ablator(bundled_material(str(layer.get("material"))))
    except InputError:
        return False


def _with_radius(part: Json, radius: str) -> _Changes:
    """The innermost layer of a fin that was full goes on filling it."""
    if not _is_filled(part):
        return {("radius",): radius}
    *outer, _ = (scaled(layer["thickness"], -1.0) for layer in _layers(part))
    return {("radius",): radius} | _summed(("layers", len(outer), "thickness"), [radius, *outer])


def _is_filled(part: Json) -> bool:
    """Whether it is a slab whose layers all have thicknesses, and just reach its middle."""
    total = _total([layer.get("thickness") for layer in _layers(part)])
    radius = _total([part.get("radius")])
    return bool(is_slab(part) and total and radius and abs(total - radius) < 1e-3 * radius)


def _summed(key: tuple[str | int, ...], sizes: list[object]) -> _Changes:
    total = _total(sizes)
    return {} if total is None else {key: f"{total * 1e3:.10g} mm"}


def _total(sizes: list[object]) -> float | None:
    """In metres, or None if any is no length. A sign is allowed."""
    try:
        return sum(parse_quantity(str(size), "m") for size in sizes)
    except InputError:
        return None


def _layers(part: Json) -> list[Json]:
    return [layer for _, layer in tables(part, "layers", limits.LAYERS)]

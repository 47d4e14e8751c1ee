"""What builders do to a part that gets too hot, in the sizes that they can buy or make.

A measure gives ladders for a part: one for each material that it could use, in order of choice,
and none if it does not suit the part. A ladder's steps go from the least change to the most.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from flightheat.analysis.marks import settled
from flightheat.case.case import Case
from flightheat.case.part import PAINT, Part
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.constants import INCH
from flightheat.simulation.limits import sizing_of
from flightheat.simulation.surface import judged_stretch
from flightheat.wall.construction import BackFace, Layer, Tip, total_thickness
from flightheat.wall.materials import Material, bundled_material, is_ablator

METRIC_STOCK = tuple(
    millimetres / 1e3
    for millimetres in (
        *(0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120),
        *(150, 200),
    )
)
INCH_STOCK = tuple(
    inches * INCH
    for inches in (
        *(1 / 64, 1 / 32, 1 / 16, 3 / 32, 1 / 8, 3 / 16, 1 / 4, 5 / 16, 3 / 8, 1 / 2, 5 / 8, 3 / 4),
        *(1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8),
    )
)
_RESINS = {
    "carbon": ("carbon-epoxy-room-cure", "carbon-epoxy", "carbon-epoxy-high-temperature"),
    "glass": ("glass-epoxy-room-cure", "glass-epoxy", "glass-epoxy-high-temperature"),
}
_METALS = ("aluminium-6061", "ti-6al-4v", "stainless-304", "inconel-718")
_FOR_TIPS = (*_METALS, "copper", "tungsten", "carbon-carbon")
POINTED = ("nose", "cone", "sphere", "leading-edge", "wedge")
_POLISHED, _SMOOTH_PAINT = 2e-6, 20e-6
_DENSEST_PLASTIC = 1500.0
"""kg/m^3. A lighter wall with a low limit is paper, wood or plastic: a laminate can replace it."""

# The bounds of what is sensible. Each is a judgement.
_MOST_THICKENED, _MOST_BLUNTED, _BLUNTEST_NOSE = 3.0, 8.0, 0.25
"""Times what was drawn; and a share of the base's radius."""
_TIP_LENGTHS, _CAP_LENGTHS, _LONGEST_TIP = (0.01, 0.13), (0.003, 0.03), 1 / 3
"""m, for a nose and an edge; and a share of the part's length."""
_CORK_ON_A_BODY, _CORK_ON_A_FIN, _SHARPEST_IN_CORK = 0.01, 0.0032, 0.01
"""m: the thickest; and the least radius of a nose that can be covered to its point."""
_HOTTEST_FOR_CORK = 1100.0
"""K, of the bare surface. Hotter than that, a heat shield is wanted."""


@dataclass(frozen=True)
class Builder:
    """What a measure knows, beside the part."""

    case: Case
    stock: Sequence[float]
    weakest: int | None
    """Which of the part's `solids` is to blame, if one is."""
    peak: float
    """Of its surface as drawn, at worst."""

    def sizes(self, above: float, most: float) -> list[float]:
        return [size for size in self.stock if above * 1.05 < size <= most * (1 + 1e-9)]

    def material(self, name: str) -> Material:
        """The case's own, if it uses one of that name."""
        used = (solid.material for part in self.case.parts for solid in part.solids)
        return next((own for own in used if own.name == name), None) or bundled_material(name)

    def structure(self, part: Part) -> Layer | None:
        """The load-bearing layer that is to blame, or else the outermost."""
        index = self.weakest
        if index is None or index >= len(part.layers) or part.is_coat(index):
            index = part.structure
        return part.layers[index] if part.layers and not part.is_coat(index) else None


class Step(NamedTuple):
    """One change to a part."""

    words: Phrase
    keys: Callable[[Part], dict[str, Any]]
    """Their new values. The part may have had another step made already."""


Ladder = list[Step]
Measure = Callable[[Part, Builder], Iterator[Ladder]]


def better_resin(part: Part, builder: Builder) -> Iterator[Ladder]:
    """For a laminate; or a laminate in place of paper, wood or plastic."""
    if not (layer := builder.structure(part)):
        return
    own = layer.material
    family = next((names for names in _RESINS.values() if own.name in names), None)
    if family or own.density < _DENSEST_PLASTIC:
        yield list(_better(part, builder, own, (family or _RESINS["glass"])[1:]))


def known_material(part: Part, builder: Builder) -> Iterator[Ladder]:
    """No change, unless its resin or alloy was assumed. Then it is named."""
    measure = better_resin if "resin" in part.assumed else better_metal
    ladder = next(measure(part, builder), None) if {"resin", "grade"} & {*part.assumed} else None
    yield ladder or [Step(Phrase(""), lambda _: {})]


def better_metal(part: Part, builder: Builder) -> Iterator[Ladder]:
    """At the thickness that was drawn, since no loads are known."""
    if layer := builder.structure(part):
        yield from ([step] for step in _better(part, builder, layer.material, _METALS))


def tip(part: Part, builder: Builder) -> Iterator[Ladder]:
    """A solid tip or edge cap; or a longer or better one."""
    body, own = part.body, part.tip
    if part.behind or not part.stores_heat or part.shape not in POINTED:
        return
    least, most = _TIP_LENGTHS if body.axisymmetric else _CAP_LENGTHS
    lengths = builder.sizes(0.9 * least, min(most, _LONGEST_TIP * float(body.at(part.extent).x)))
    if own:
        lengths = [own.length, *(length for length in lengths if length > 1.05 * own.length)]
    layer = builder.structure(part)
    now = own.material if own else layer.material if layer else None
    words = f"a {{length:length}} {'tip' if body.axisymmetric else 'edge cap'} of {{name}}"

    def keys(material: Material, length: float, part: Part) -> dict[str, Any]:
        made = (own or Tip(material=material, length=length)).replace
        return _on_one_face(part) | {"tip": made(material=material, length=length)}

    better = (builder.material(name) for name in _FOR_TIPS)
    for material in [*[now] * bool(own), *(m for m in better if _withstands_more(m, now))]:
        assert material
        yield [
            Step(Phrase(words, length=length, name=material.name), partial(keys, material, length))
            for length in (lengths[1:] if material is now else lengths)
        ]


def thicker(part: Part, builder: Builder) -> Iterator[Ladder]:
    """Any one layer of a wall or coat; or a solid fin."""
    if not part.stores_heat:
        return
    if part.layers[-1].thickness is None and (now := _fin_thickness(part)):
        key, share = ("thickness", 1.0) if part.thickness else ("radius", 0.5)
        sizes = builder.sizes(now, _MOST_THICKENED * now)
        yield [_setting("a fin {size:length} thick", size, key, share * size) for size in sizes]

    def keys(index: int, size: float, part: Part) -> dict[str, Any]:
        layers = list(part.layers)
        layers[index] = layers[index].replace(thickness=size)
        return {"layers": tuple(layers), **settled(part, "thickness", index)}

    room = _radius(part) / 2 if part.body.axisymmetric else math.inf
    for index, layer in sorted(enumerate(part.layers), key=lambda pair: pair[1].density):
        if (now := layer.thickness) and layer.material.name != PAINT:
            words = "a wall {size:length} thick"
            words = "its {name} {size:length} thick" if len(part.layers) > 1 else words
            yield [
                Step(Phrase(words, size=size, name=layer.material.name), partial(keys, index, size))
                for size in builder.sizes(now, min(_MOST_THICKENED * now, room))
            ]


def blunter(part: Part, builder: Builder) -> Iterator[Ladder]:
    """A nose's point, or an edge that is sharper than its fin is thick."""
    body, key = part.body, "radius" if part.shape == "leading-edge" else "nose_radius"
    is_pointed = part.shape in ("nose", "cone", "wedge") and part.profile != "hemisphere"
    if part.is_prescribed or not (is_pointed or (key == "radius" and part.half_angle)):
        return
    now = body.tip_radius
    most = _MOST_BLUNTED * max(now, builder.stock[0])
    if part.thickness or part.shape == "nose":
        most = min(most, part.thickness / 2 if part.thickness else _BLUNTEST_NOSE * _radius(part))
    words = f"a blunter {'point' if body.axisymmetric else 'edge'}, of radius {{size:length}}"
    yield [_setting(words, size, key, size) for size in builder.sizes(now, most)]


def smoother(part: Part, _: Builder) -> Iterator[Ladder]:
    """Smooth paint, or a polish."""
    finishes = {_SMOOTH_PAINT: "a smooth finish (20 µm)", _POLISHED: "a polished finish (2 µm)"}
    yield [
        _setting(words, size, "roughness", size)
        for size, words in finishes.items()
        if 1.05 * size < part.roughness and not part.is_prescribed
    ]


def no_paint(part: Part, builder: Builder) -> Iterator[Ladder]:
    """Where the paint itself is damaged."""
    is_painted = len(_unpainted(part.layers)) < len(part.layers)
    if is_painted and builder.peak > (part.limit(0) or math.inf):
        yield [Step(Phrase("no paint"), lambda part: _with_layers(part, _unpainted(part.layers)))]


def cork(part: Part, builder: Builder) -> Iterator[Ladder]:
    """A coat that is allowed to char, in place of any paint."""
    material, body, sizing = builder.material("cork"), part.body, sizing_of(builder.case, part)
    is_bare = part.stores_heat and not is_ablator(_unpainted(part.layers)[0].material)
    has_point = body.axisymmetric and not (part.tip or judged_stretch(builder.case, part).start)
    if (
        not (is_bare and is_ablator(material) and builder.peak < _HOTTEST_FOR_CORK)
        or (has_point and body.tip_radius < _SHARPEST_IN_CORK)
        or (sizing and sizing.at == "bond")  # The bond that it names would be another.
    ):
        return
    is_fin = bool(_fin_thickness(part) or part.planform or part.back.kind == "heated")

    def keys(size: float, part: Part) -> dict[str, Any]:
        found = _on_one_face(part)
        *outer, last = _unpainted(found.get("layers", part.layers))
        if last.thickness is None:
            half = _radius(part)
            last = last.replace(thickness=max(half - total_thickness(outer), half / 100))
        found |= _with_layers(part, (Layer(material=material, thickness=size), *outer, last))
        if _fin_thickness(part):  # A fin grows by its coat, and keeps its own thickness.
            found["radius" if part.radius else "nose_radius"] = part.body.tip_radius + size
            found |= {"thickness": part.thickness + 2 * size} if part.thickness else {}
        return found | {"wall": "ablating"}

    yield [
        Step(Phrase("{size:length} of cork", size=size), partial(keys, size))
        for size in builder.sizes(0.0, _CORK_ON_A_FIN if is_fin else _CORK_ON_A_BODY)
    ]


REMEDIES: dict[str, tuple[Measure, ...]] = {
    "finish": (smoother,),
    "paint": (no_paint,),
    "resin": (better_resin,),
    "blunter": (blunter,),
    "tip": (tip,),
    "thicker": (thicker,),
    "cork": (cork,),
    "metal": (better_metal,),
    "resin and paint": (better_resin, no_paint),
    "metal and paint": (better_metal, no_paint),
    "resin and tip": (better_resin, tip),
    "resin and thicker": (better_resin, thicker),
    # No joint behind a tip stays as cool as a cold-cured resin needs.
    "tip and cork": (known_material, tip, cork),
    "metal and thicker": (better_metal, thicker),
    "metal and blunter": (better_metal, blunter),
}
"""By kind, the simplest first. A pair is tried only if neither of its measures works alone."""


def _withstands_more(material: Material, than: Material | None) -> bool:
    return (material.limit or 0.0) > ((than.limit or math.inf) if than else 0.0)


def _better(part: Part, builder: Builder, own: Material, names: Sequence[str]) -> Iterator[Step]:
    """Each that withstands more; and the same one, if it was only assumed."""

    def keys(material: Material, part: Part) -> dict[str, Any]:
        layers = tuple(
            layer.replace(material=material, **_as_solid(layer, material))
            if layer.material.name == own.name
            else layer
            for layer in part.layers
        )
        return {"layers": layers, **settled(part, "material", part.structure)}

    for material in map(builder.material, names):
        if material.name == own.name and {"resin", "grade"} & part.assumed.keys():
            what = "oven-cured" if "resin" in part.assumed else material.name
            words = Phrase("making sure that it is {what}", what=what)
            yield Step(words, partial(keys, material))
        elif _withstands_more(material, own):
            words = Phrase("a change to {name}", name=material.name)
            yield Step(words, partial(keys, material))


def _as_solid(layer: Layer, material: Material) -> dict[str, float]:
    """Factors that described one material, such as a hollow print, do not describe another."""
    factors = (key for key in layer.model_fields_set if key.endswith("_factor"))
    return {} if material.name == layer.material.name else dict.fromkeys(factors, 1.0)


def _setting(words: str, size: float, key: str, value: float) -> Step:
    return Step(Phrase(words, size=size), lambda part: {key: value, **settled(part, key)})


def _radius(part: Part) -> float:
    return float(part.body.at(part.extent).r)


def _fin_thickness(part: Part) -> float | None:
    """Of an edge or wedge that runs into a slab."""
    if part.shape == "leading-edge" and not part.half_angle:
        return 2 * part.body.tip_radius
    return part.thickness


def _unpainted(layers: Sequence[Layer]) -> tuple[Layer, ...]:
    return tuple(layers[1:] if len(layers) > 1 and layers[0].material.name == PAINT else layers)


def _with_layers(part: Part, layers: Sequence[Layer]) -> dict[str, Any]:
    """With another coat. Each probe stays where it was in the wall beneath."""
    bare = _unpainted(part.layers)
    coat = layers[0].thickness or 0.0 if layers[0].material is not bare[0].material else 0.0
    deeper, total = coat - total_thickness(part.layers[: -len(bare)]), total_thickness(layers)
    probes = {name: min(max(depth + deeper, 0.0), total) for name, depth in part.probes.items()}
    return {"layers": tuple(layers), "probes": probes}


def _on_one_face(part: Part) -> dict[str, Any]:
    """A tip or an ablating coat needs a fin to be given as its half."""
    if part.back.kind != "heated":
        return {}
    outer, left = [], total_thickness(part.layers) / 2
    for layer in part.layers:
        if left <= (thickness := layer.thickness or 0.0) * (1 + 1e-6):
            break
        outer.append(layer)
        left -= thickness
    middle = layer.replace(thickness=left, contact_resistance=0.0)
    return {"layers": (*outer, middle), "back": BackFace()}

"""Checks what a sizing asks, and builds its candidate designs."""

import math
from typing import Any

from flightheat.analysis.marks import settled
from flightheat.analysis.study.sampling import Sampler
from flightheat.case.case import Case
from flightheat.case.geometry import Position
from flightheat.case.part import SECTION_WALLS, Part
from flightheat.case.sizing import Sizing
from flightheat.inputs.errors import InputError
from flightheat.simulation.limits import PLACES, stated_limit
from flightheat.wall.construction import Layer, total_thickness
from flightheat.wall.materials import Material


def check_question(case: Case) -> Sizing:
    """The case's `[size]`, once it is known to make sense for its part."""
    sizing = case.size
    if sizing is None:
        raise InputError(
            "there is nothing to size. Add, for example:\n"
            f'[size]\npart = "{case.parts[0].name}"\nvary = "thickness"\n'
            'between = ["1 mm", "30 mm"]'
        )
    part = sized_wall(case.part(sizing.part), sizing)
    stores_heat = part.stores_heat
    problems = {
        f'wall = "{part.wall}" is not changed by its {sizing.vary}. Choose another wall.': (
            part.wall == "fixed" or (sizing.vary == "thickness" and not stores_heat)
        ),
        f"layer is {sizing.layer}, but the part has {len(part.layers)}. Add layers to it.": (
            sizing.layer > len(part.layers) and (stores_heat or bool(sizing.materials))
        ),
        'only shape = "leading-edge" has a sweep. Vary something else.': (
            sizing.vary == "sweep" and part.shape != "leading-edge"
        ),
        f'shape "{part.shape}" has no radius to vary. Vary its thickness.': (
            sizing.vary == "radius" and (part.shape in ("plate", "prescribed") or bool(part.behind))
        ),
        "the mesh has no edge_radius to vary. Give its knife edges one, or vary its thickness.": (
            sizing.vary == "radius" and part.shape == "mesh" and not part.edge_radius
        ),
        'depth matters only to wall = "lumped", "shell" or "2d". Choose one of them.': (
            sizing.vary == "depth" and part.wall not in SECTION_WALLS
        ),
        'at = "bond" needs a layer behind the one being sized. Add one, or use at = "back".': (
            sizing.at == "bond" and (sizing.layer >= len(part.layers) or not stores_heat)
        ),
        'the part has no tip. Add one, such as tip = { material = "copper", length = "20 mm" }.': (
            (sizing.vary == "tip_length" or sizing.at == "joint") and part.tip is None
        ),
        'at = "bay" needs back = { kind = "bay", ... } on the part. Add it.': (
            sizing.at == "bay" and part.back.kind != "bay"
        ),
    }
    for problem, found in problems.items():
        if found:
            raise InputError(f"size: {problem}")
    for material in sizing.materials or [None]:
        _check_limits(part.model_copy(update=_in_material(part, sizing, material)), sizing)
    return sizing


def _check_limits(part: Part, sizing: Sizing) -> None:
    unlimited = [
        layer.material.name
        for index, layer in enumerate(part.solids)
        if not (part.limit(index) or part.is_sacrificial(index))
    ]
    if sizing.is_stated:
        is_held = stated_limit(part, sizing) is not None
    else:
        is_held = not unlimited and any(map(part.limit, range(len(part.solids))))
    if not is_held:
        name = unlimited[0] if unlimited and sizing.at != "bay" else f"the {PLACES[sizing.at]}"
        example = '"80 degC"' if sizing.at == "bay" else '"600 K"'
        place = ' and at = "back"' * (part.wall == "ablating" and sizing.at == "surface")
        raise InputError(
            f"size: {name} has no service_limit. Under [size], add limit = {example}{place}, say."
        )


def sized_wall(part: Part, sizing: Sizing) -> Part:
    """The part, or else the wall of the zone of it that is sized."""
    spot = next((spot for spot in part.zones if spot.name == sizing.zone), None)
    return part.wall_of(spot) if spot else part


def sized_solid(part: Part, sizing: Sizing) -> Layer | None:
    """The layer, or the tip, whose material is chosen."""
    part = sized_wall(part, sizing)
    index = len(part.layers) if sizing.vary == "tip_length" else sizing.layer - 1
    return part.solids[index] if index < len(part.solids) else None


def percentile_draws(case: Case, sizing: Sizing, percentile: float) -> Sampler:
    """The study's draws, which must reach the percentile and not overwrite what is being chosen."""
    sampler, part = Sampler(case), case.part(sizing.part)
    fewest = math.ceil(100 / (100 - percentile) - 1e-6)
    if len(sampler) < fewest:
        raise InputError(
            f"size.percentile: {len(sampler):,} samples cannot show percentile {percentile:g}. "
            f"Set study.samples to at least {fewest:,}, and better {10 * fewest:,}."
        )
    own: tuple[str | int, ...] = "parts", [other.name for other in case.parts].index(part.name)
    if sizing.zone:
        own += "regions" if part.surface else "hot_spots", part.zone_names.index(sizing.zone)
    is_tip = sizing.vary == "tip_length"
    layer = (*own, "tip") if is_tip else (*own, "layers", sizing.layer - 1)
    sized = (
        *(layer if is_tip or sizing.vary == "thickness" else own),
        varied_key(part, sizing.vary),
    )
    for variable in sampler.absolute_keys:
        of_candidates = bool(sizing.materials) and not variable.key.startswith("material.")
        if sized in variable.paths or (
            of_candidates and variable.paths[0][:-1] == (*layer, "material")
        ):
            raise InputError(
                f"study.vary: {variable.key} would overwrite what is being sized. Make its spread "
                "a factor, such as { normal = [1.0, 0.03], relative = true }."
            )
    return sampler


def varied_key(part: Part, vary: str) -> str:
    """The key of the part, or of its layer or tip, that `vary` stands for."""
    if vary == "tip_length":
        return "length"
    if vary == "radius" and part.surface:
        return "edge_radius"
    is_round = part.shape in ("sphere", "leading-edge") or part.profile == "hemisphere"
    return "nose_radius" if vary == "radius" and not is_round else vary


def candidate(part: Part, sizing: Sizing, material: Material | None, **values: float) -> Part:
    """The part in another material and size, less any station or probe that no longer fits."""
    thickness, length = values.pop("thickness", None), values.pop("tip_length", None)
    if sizing.zone:
        wall = sized_wall(part, sizing)
        own = {"wall": wall.wall, **_in_material(wall, sizing, material, thickness)}
        spots = [s.replace(**own) if s.name == sizing.zone else s for s in part.zones]
        return part.replace(**{"regions" if part.surface else "hot_spots": spots})
    changes = _in_material(part, sizing, material, thickness or length)
    changes |= {varied_key(part, key): value for key, value in values.items()}
    chosen: dict[str, int | None] = {varied_key(part, key): None for key in values}
    if sizing.vary != "tip_length":
        given = {"thickness": thickness, "material": material}
        chosen |= {key: sizing.layer - 1 for key, value in given.items() if value}
    for key, layer in chosen.items() if part.assumed or part.likely_material else ():
        changes |= settled(part.model_copy(update=changes), key, layer)
    thickness = total_thickness(changes.get("layers", part.layers))
    changes["probes"] = {name: depth for name, depth in part.probes.items() if depth <= thickness}
    if part.wall in SECTION_WALLS or part.tip:
        unchecked = part.model_copy(update=changes)
        stations = {
            name: position
            for name, position in part.positions.items()
            if unchecked.distances[name] <= unchecked.extent * (1 + 1e-9)
        }
        if not stations and part.shape in ("wedge", "cone") and not unchecked.body.tip_radius:
            stations = {"end": Position(unchecked.extent)}  # A sharp shape has no default.
        changes["stations"] = stations
    return part.replace(**changes)


def _in_material(
    part: Part, sizing: Sizing, material: Material | None, size: float | None = None
) -> dict[str, Any]:
    """The part's keys that change with the material and size of the layer or tip being sized."""
    own: dict[str, Any] = {"material": material} if material else {}
    own |= {varied_key(part, sizing.vary): size} if size else {}
    if not own:
        return {}
    if sizing.vary == "tip_length" and part.tip:
        return {"tip": part.tip.replace(**own)}
    layers = list(part.layers)
    layers[sizing.layer - 1] = layers[sizing.layer - 1].replace(**own)
    return {"layers": tuple(layers)}

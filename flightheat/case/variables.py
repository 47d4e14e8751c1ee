"""Any number in a case, named by a dotted key, so that it can be fitted or varied.

A key starts with a part's name, `trajectory`, `stage.NAME`, `atmosphere`, `pad` or `material.NAME`,
and follows the case file; lists count from 1. A part also answers for its outer layer and that
layer's material, so `nose.thickness` is `nose.layers.1.thickness`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from flightheat.case.case import Case
from flightheat.case.geometry import STATION_ANGLE, Position
from flightheat.case.part import Part
from flightheat.inputs.errors import InputError, unknown
from flightheat.inputs.model import Model, field_mark
from flightheat.inputs.quantities import DISTANCE, Curve, CurveOf, Unit
from flightheat.trajectory.flight import Flight
from flightheat.wall.construction import BackFace

_Path = tuple[str | int, ...]
_OPTIONAL_ON_ANY_PART = (
    "transition_reynolds",
    "initial_temperature",
    "surroundings_temperature",
    "absorptivity",
    "roughness",
    "trip",
    "catalytic_efficiency",
    "curvature",
)
_OPTIONAL_ON_BACKS = {"convecting": ("emissivity",), "bay": ("emissivity", "power", "temperature")}
_CURVATURES = {"full": 1.0, "flat": 0.0, "tip": None}
_OF_THE_VERDICT = (
    *("strength", "stiffness", "strength_needed", "judged_from", "valid_range"),
    *("speed_margin", "heating_margin"),
)
_NOT_FREE = (*_OF_THE_VERDICT, "likely_material", "hot_spots", "regions", "x", "y", "z", "share")
"""They change no predicted temperature, or go by name; and shares of reactions must sum to 1."""
_OPTIONAL_ON_SHAPES = {
    "nose_radius": ("wedge", "cone", "nose"),
    "sweep": ("leading-edge",),
    "half_angle": ("leading-edge",),
    "depth": ("wedge", "cone", "sphere", "leading-edge", "nose"),
}


@dataclass(frozen=True)
class Variable:
    """One number in a case."""

    key: str
    unit: Unit
    value: float | None
    """In SI, or None if the case leaves it to a default that depends on other things."""
    paths: tuple[_Path, ...]
    is_curve: bool = False
    """A curve has no one value, but can be scaled."""

    def set(self, case: Case, value: float) -> Case:
        """A copy of the case with this number changed, and checked."""
        return changed(case, [Change(self, value)])


class Change(NamedTuple):
    """A new value for a variable, or if `relative` a factor on the one that it has."""

    variable: Variable
    number: float
    relative: bool = False


def changed(case: Case, changes: Iterable[Change]) -> Case:
    """A copy with all the changes made together, so that only the final case must be valid."""
    tree: dict[Any, Any] = {}
    checks = False
    for change in changes:
        checks = checks or not all(_stands_alone(case, path) for path in change.variable.paths)
        for *steps, last in change.variable.paths:
            branch = tree
            for step in steps:
                branch = branch.setdefault(step, {})
            branch[last] = change
    new = {step: _rebuilt(getattr(case, step), rest, checks) for step, rest in tree.items()}
    # Each piece has checked itself, and numbers concern the whole only where parts are joined.
    is_joined = any(part.behind for part in case.parts)
    return case.replace(**new) if is_joined else case.model_copy(update=new)


def _stands_alone(case: Case, path: _Path) -> bool:
    """Whether any value in a number's own range is valid, whatever the rest of the case says.

    To check a whole part again would take a seventh of a quick study's time.
    """
    if path[0] != "parts":
        return False
    is_of_layer = path[2] == "layers" and path[4:] == ("thickness",)
    return str(path[-1]).endswith("_factor") or (
        is_of_layer and not case.parts[int(path[1])].probes
    )


def find_variable(case: Case, key: str, *, curves: bool = False) -> Variable:
    """The number that a key names. With `curves`, it may name a curve too."""
    variables = case_variables(case, curves=True)
    variable = variables.get(key)
    if variable and (curves or not variable.is_curve):
        return variable
    if f"{key}_factor" in variables:
        raise InputError(f"{key} is not one number in this case. Vary {key}_factor instead.")
    if variable:
        raise InputError(
            f"{key} is a curve, not one number. A study can scale it, with relative = true."
        )
    if key.rpartition(".")[2] in _OF_THE_VERDICT:
        raise InputError(
            f"{key} bears on how the case is judged, and changes no predicted temperature. "
            "Remove it. To vary the heating, use a part's heating_factor."
        )
    raise unknown("key", key, variables)


def case_variables(case: Case, *, curves: bool = False) -> dict[str, Variable]:
    """Every number in a case, by key."""
    found: dict[str, Variable] = {}

    def add(prefix: str, owner: Model, path: _Path, shared: bool = False) -> None:
        for variable in _variables(owner, prefix, path):
            first = found.setdefault(variable.key, variable)
            if shared and first is not variable:
                found[first.key] = replace(first, paths=first.paths + variable.paths)

    add("trajectory", case.trajectory, ("trajectory",))
    add("atmosphere", case.atmosphere, ("atmosphere",))
    for name, flight in case.stages.items():
        add(f"stage.{name}", flight, ("stages", name))
    if case.pad:
        add("pad", case.pad, ("pad",))
    for index, part in enumerate(case.parts):
        add(part.name, part, ("parts", index))
        for number, spot in enumerate(part.zones):
            where: _Path = ("parts", index, "regions" if part.surface else "hot_spots", number)
            add(f"{part.name}.{spot.name}", spot, where)
            for depth, layer in enumerate(spot.layers):
                path, material = (*where, "layers", depth), layer.material
                if "name" in material.model_fields_set:
                    add(f"material.{material.name}", material, (*path, "material"), shared=True)
                if depth == 0:
                    add(f"{part.name}.{spot.name}", layer, path)
        for number, layer in enumerate(part.solids):
            within: _Path = ("layers", number) if number < len(part.layers) else ("tip",)
            path, material = ("parts", index, *within), layer.material
            if "name" in material.model_fields_set:  # Each layer holds its own copy.
                add(f"material.{material.name}", material, (*path, "material"), shared=True)
            if number == 0:
                add(part.name, layer, path)
                add(part.name, material, (*path, "material"))
    return {key: variable for key, variable in found.items() if curves or not variable.is_curve}


def _variables(owner: Model, prefix: str, path: _Path) -> Iterator[Variable]:
    """Each number and curve within a model."""
    for name, field in type(owner).model_fields.items():
        value, unit = getattr(owner, name), _unit(type(owner), name)
        key, place = f"{prefix}.{field.alias or name}", (*path, name)
        items: list[tuple[str, _Path, Any]] = [(key, place, value)]
        if name in _NOT_FREE:
            continue
        if name == "emissivity" and isinstance(owner, Part):
            items = [(key, place, _emissivity(owner))]
        elif name == "curvature" and isinstance(value, str):
            items = [(key, place, _CURVATURES[value])]
        elif isinstance(value, tuple):
            items = [(f"{key}.{n + 1}", (*place, n), item) for n, item in enumerate(value)]
        elif isinstance(value, dict):
            items = [(f"{key}.{label}", (*place, label), item) for label, item in value.items()]
        for key, place, item in items:
            if isinstance(item, Model):
                yield from _variables(item, key, place)
            elif isinstance(item, Position):
                unit = STATION_ANGLE if item.is_angle else DISTANCE
                yield Variable(key, unit, item.value, (place,))
            elif unit and isinstance(item, Curve):
                level = float(item.y[0]) if item.is_constant else None
                yield Variable(key, unit, level, (place,), is_curve=level is None)
            elif unit and (isinstance(item, float) or (item is None and _may_be_set(owner, name))):
                yield Variable(key, unit, item, (place,))


def _emissivity(part: Part) -> float:
    """A part's own replaces that of the virgin material and of its char, which is what gets hot."""
    char = part.layers[0].material.char if part.wall == "ablating" else None
    if char and char.emissivity is not None and part.emissivity is None:
        return char.emissivity
    return part.surface_emissivity


def _may_be_set(owner: Model, name: str) -> bool:
    """Whether a number that is not given still has a meaning."""
    if isinstance(owner, Part):
        if name in ("angle_of_attack", "sideslip"):
            return not owner.tumbling and (owner.ray is not None or owner.surface is not None)
        return name in _OPTIONAL_ON_ANY_PART or owner.shape in _OPTIONAL_ON_SHAPES.get(name, ())
    if isinstance(owner, BackFace):
        return name in _OPTIONAL_ON_BACKS.get(owner.kind, ())
    return isinstance(owner, Flight) or name in ("temperature_offset", "emissivity")


def _unit(model: type[Model], name: str) -> Unit | None:
    mark = field_mark(model, name)
    return mark.y if isinstance(mark, CurveOf) else mark


def _rebuilt(owner: Any, tree: Change | dict[Any, Any], checks: bool) -> Any:
    """`owner` with the changes at the leaves of `tree` made."""
    if isinstance(tree, Change):
        return _new_value(owner, tree)
    items = vars(owner) if isinstance(owner, Model) else owner
    new = {step: _rebuilt(items[step], rest, checks) for step, rest in tree.items()}
    if isinstance(owner, tuple):
        return tuple(new.get(index, item) for index, item in enumerate(owner))
    if isinstance(owner, dict):
        return owner | new
    return owner.replace(**new) if checks else owner.model_copy(update=new)


def _new_value(old: Any, change: Change) -> Any:
    variable, number = change.variable, float(change.number)
    if change.relative and isinstance(old, Curve) and variable.is_curve:
        return Curve(old.x, old.y * number)
    if change.relative:
        if variable.value is None:
            raise InputError(f"{variable.key} has no value to scale. Give it one in the case.")
        number *= variable.value
    try:
        variable.unit.read(number)
    except InputError as error:  # The model's own check would name only the last step of the key.
        raise error.within(variable.key) from None
    return old._replace(value=number) if isinstance(old, Position) else number

"""The marks that say which of a case's values were not the user's, and the warnings they give."""

from typing import TYPE_CHECKING, Annotated

from pydantic import AfterValidator, Field, StrictBool

from flightheat.cautions.caution import Caution, Severity
from flightheat.cautions.wording import design as wording
from flightheat.cautions.wording.flow import LEFT_LEVEL
from flightheat.inputs import limits
from flightheat.inputs.model import Model, Name
from flightheat.inputs.phrase import Phrase, listed, one_line

if TYPE_CHECKING:
    from flightheat.case.case import Case
    from flightheat.case.part import Part

PLACEHOLDER_FLIGHT = "high-power-rocket"
_TEMPLATE_SIZES = {("nose", 0.5, 0.05), ("leading-edge", None, 0.0015)}
"""Shape, length and radius."""
_TEMPLATE_WALLS = {("nose", "glass-epoxy", 0.002), ("leading-edge", "aluminium-6061", None)}
_DECIDING = ("wall", "material", "separation", "reading", "airframe", "fastest")
"""A verdict that rests on a guess at one of these is not a plain one."""
_WORDS = {
    "edge": "the shape of the edge",
    "outline": "the outline",
    "staging": "no separation",
    "separation": "no heating after separation",
}
_MEASURES = {
    **dict.fromkeys(("radius", "length", "thickness"), "length"),
    **dict.fromkeys(("nose_radius", "roughness"), "depth"),
    **dict.fromkeys(("half_angle", "sweep"), "angle"),
}


_Sentence = Annotated[str, Field(max_length=500), AfterValidator(one_line)]


class Noted(Model):
    """A case or a part, with notes on where its values came from. They change no temperature."""

    assumed: Annotated[dict[Name, _Sentence], Field(max_length=limits.PROBES)] = Field(
        default_factory=dict
    )
    """What was assumed, and why."""
    placeholder: StrictBool = False
    """It came from the template. The mark lapses as the template's values are replaced."""
    not_modelled: Annotated[tuple[_Sentence, ...], Field(max_length=limits.PARTS)] = ()
    """What the real vehicle has and the case has not."""


def about_assumptions(case: "Case") -> list[Caution]:
    """A warning for each placeholder and assumption, and one for all that is left out."""
    found = []
    table = case.trajectory.table
    if (
        case.placeholder
        and table is not None
        and table.source.startswith(f"{PLACEHOLDER_FLIGHT}.csv")
    ):
        found.append(wording.PLACEHOLDER_FLIGHT(name=PLACEHOLDER_FLIGHT))
    for key, reason in case.assumed.items():
        clause = reason[:1].lower() + reason[1:].rstrip(".")
        caution = wording.ASSUMED_OF_CASE(reason=reason, clause=clause)
        found.append(caution.weighed(Severity.DECISIVE) if key in _DECIDING else caution)
    for part in case.parts:
        if part.placeholder and (what := _left_of_template(part)):
            found.append(wording.PLACEHOLDER(place=part.name, what=what))
        for key, reason in part.assumed.items():
            caution = wording.ASSUMED(place=part.name, what=_value(part, key), reason=reason)
            found.append(caution.weighed(Severity.DECISIVE) if key in _DECIDING else caution)
        found += _left_level(case, part)
    things = [thing for owner in (case, *case.parts) for thing in owner.not_modelled]
    if things:
        found.append(wording.NOT_MODELLED(things=listed(things, most=limits.PARTS)))
    return found


def _left_level(case: "Case", part: "Part") -> list[Caution]:
    """Each part of a body has its own attitude, which is easily given to only one of them."""
    if any(part.attitude) or part.angle_of_attack is not None or part.is_prescribed:
        return []
    nose = (*part.ahead, part)[0].name
    body = (own for own in case.parts if (*own.ahead, own)[0].name == nose)
    leaning = [own.name for own in body if own.angle_of_attack or own.sideslip]
    return [LEFT_LEVEL(place=part.name, other=name) for name in leaning[:1]]


def _left_of_template(part: "Part") -> str:
    def rounded(size: float | None) -> float | None:
        return size and round(size, 9)

    walls = [(part.shape, layer.material.name, rounded(layer.thickness)) for layer in part.layers]
    left = {
        "size": (part.shape, rounded(part.length), rounded(part.radius)) in _TEMPLATE_SIZES,
        "wall": len(walls) == 1 and walls[0] in _TEMPLATE_WALLS,
    }
    return " and ".join(what for what, untouched in left.items() if untouched)


def _value(part: "Part", key: str) -> str:
    """What stands in the case now, so that an edit cannot leave the warning stale."""
    words, value = key.replace("_", " "), getattr(part, key, None)
    if key in _MEASURES and isinstance(value, float):
        return Phrase(f"{{words}} {{value:{_MEASURES[key]}}}", words=words, value=value)
    if key in ("wall", "material", "resin", "grade") and part.layers:
        layer = part.layers[part.structure]
        name, thickness = layer.material.name, layer.thickness
        if key == "wall" and thickness:
            return Phrase("{thickness:length} of {name}", thickness=thickness, name=name)
        return f"the resin of {name}" if key == "resin" else f"{name} as the material"
    return _WORDS.get(key, f"the {words}")

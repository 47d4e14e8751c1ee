"""A wall material, and the bundled library of them."""

import tomllib
from collections.abc import Iterable
from functools import cache
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from flightheat.inputs.errors import InputError, located, unknown
from flightheat.inputs.model import Model
from flightheat.inputs.quantities import TEMPERATURE, Curve, CurveOf, Fraction, Temperature, Unit
from flightheat.numerics.constants import ROOM_TEMPERATURE
from flightheat.storage.bundled import bundled_files
from flightheat.wall.ablation.properties import Ablation, Char, Heat, check_ablator

Property = Literal[
    "density",
    "specific_heat",
    "conductivity",
    "conductivity_along",
    "emissivity",
    "service_limit",
    "melting_point",
    "heat_of_fusion",
    "strength",
    "stiffness",
]
Conductivity = Annotated[
    Curve, CurveOf(TEMPERATURE, Unit("W/(m K)", positive=True, low=1e-5, high=1e9))
]
ShareLeft = Annotated[Curve, CurveOf(TEMPERATURE, Unit("", low=0.0))]

_LARGEST_SHARE = 3.0
"""Cold metals and hot graphite are stronger than at room temperature, but not by this much."""
_AMERICAN = {"aluminum": "aluminium", "fiber": "fibre", "molded": "moulded"}
_TRADE_NAMES = {
    **dict.fromkeys(["fiberglass", "fibreglass", "g10", "g12", "fr4", "gfrp"], "glass-epoxy"),
    **dict.fromkeys(["carbon-fiber", "carbon-fibre", "cfrp"], "carbon-epoxy"),
    "titanium": "ti-6al-4v",
}
"""Each covers many grades, so it earns a hint and is not taken for the bundled one."""


class Material(Model):
    """A material's properties. `load_material` gives a bundled one.

    Examples
    --------
    >>> curve = [["300 K", "15 W/(m K)"], ["600 K", "20 W/(m K)"]]
    >>> steel = Material(density="7.9 g/cm^3", specific_heat="500 J/(kg K)", conductivity=curve)
    >>> print(steel.conductivity(450.0))
    17.5
    """

    format: Literal[1] = 1
    """The version of the file format."""
    name: str = "custom"
    """By which results refer to it."""
    description: str = ""
    """A line of text."""
    density: Annotated[float, Unit("kg/m^3", positive=True, low=1e-3, high=1e6)]
    """One value, at every temperature."""
    specific_heat: Annotated[
        Curve, CurveOf(TEMPERATURE, Unit("J/(kg K)", positive=True, low=1e-3, high=1e9))
    ]
    """One value, or a curve against temperature."""
    conductivity: Conductivity
    """One value, or a curve against temperature."""
    conductivity_along: Conductivity | None = None
    """In the plane of a laminate, where `conductivity` is across it."""
    emissivity: Fraction | None = None
    """The default for a part that has this material outermost."""
    service_limit: Temperature | None = None
    """The hottest at which it is fit for use."""
    melting_point: Temperature | None = None
    """Its solidus, or where it sublimes or decomposes."""
    heat_of_fusion: Heat | None = None
    """With a melting_point, it lets an ablating wall melt away."""
    strength: ShareLeft | None = None
    """As a share of that at room temperature, against temperature."""
    stiffness: ShareLeft | None = None
    """Its modulus, as a share of that at room temperature, against temperature."""
    ablation: Ablation | None = None
    """How it recedes, if it leaves no char."""
    char: Char | None = None
    """What it chars to, and how."""
    valid_range: tuple[Temperature, Temperature] | None = None
    """Where the properties are known. By default, the span that its curves share."""
    estimated: tuple[Property, ...] = ()
    """The properties that are estimates, not published values."""
    sources: dict[Property, str] = Field(default_factory=dict)
    """Where each property comes from, by its key."""

    @field_validator("strength", "stiffness")
    @classmethod
    def _check_share(cls, curve: Curve | None) -> Curve | None:
        if curve and not 0.9 <= (cold := float(curve(ROOM_TEMPERATURE))) <= 1.1:
            raise InputError(
                f"must be about 1 at room temperature, not {cold:.3g}. Give shares of the value "
                'there, such as [["20 degC", 1], ["200 degC", 0.6], ["400 degC", 0]].'
            )
        if curve and (most := float(curve.y.max())) > _LARGEST_SHARE:
            raise InputError(f"holds {most:g}, which is no share. Write 50% as 0.5.")
        return curve

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.valid_range and self.valid_range[0] >= self.valid_range[1]:
            raise InputError("valid_range must be [lowest, highest].")
        heats = self.specific_heat, self.melting_point, self.heat_of_fusion
        check_ablator(self.density, *heats, self.ablation, self.char)
        return self

    @property
    def limit(self) -> float | None:
        """What margins are measured to: the service limit, or failing that the melting point."""
        return self.service_limit or self.melting_point

    @property
    def known_range(self) -> tuple[float, float] | None:
        """The temperatures beyond which the properties are only held at their last value."""
        curves = [c for c in (self.specific_heat, self.conductivity) if not c.is_constant]
        if self.valid_range or not curves:
            return self.valid_range
        return max(float(c.x[0]) for c in curves), min(float(c.x[-1]) for c in curves)


def is_ablator(material: Material) -> bool:
    """Whether it is made to be used up. A metal that can melt away is not."""
    return bool(material.char or material.ablation)


def material_names() -> list[str]:
    """The names of the bundled materials."""
    return list(bundled_files("materials", ".toml"))


def bundled_name(name: str) -> str | None:
    """The library's name for a material, whether given in British or American spelling."""
    british = _british(name)
    return british if british in material_names() else None


def unknown_material(name: str, defined: Iterable[str] = ()) -> InputError:
    """The error for a name that is neither bundled nor among those `defined`."""
    meant = _TRADE_NAMES.get(name.lower().replace(" ", "-"))
    if meant:
        return InputError(f"unknown material {name!r}. Did you mean {meant!r}?")
    return unknown("material", name, [*defined, *material_names()])


def _british(name: str) -> str:
    return "-".join(_AMERICAN.get(word, word) for word in name.split("-"))


@cache
def bundled_material(name: str) -> Material:
    """A bundled material, by name."""
    files = bundled_files("materials", ".toml")
    if _british(name) not in files:
        raise unknown_material(name)
    name = _british(name)
    with located(files[name].name):
        document = tomllib.loads(files[name].read_text(encoding="utf-8"))
        return Material.from_document({"name": name, **document})


NamedMaterial = Annotated[
    Material,
    BeforeValidator(lambda value: bundled_material(value) if isinstance(value, str) else value),
]
"""A material, for which a bundled one's name will do."""

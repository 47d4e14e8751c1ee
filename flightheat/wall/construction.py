"""What a wall is made of, and what lies behind it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import model_validator

from flightheat.inputs.errors import InputError
from flightheat.inputs.model import Model
from flightheat.inputs.quantities import (
    SIZE,
    TEMPERATURE,
    TIME,
    Curve,
    CurveOf,
    Factor,
    Fraction,
    Size,
    Unit,
)
from flightheat.numerics.arrays import Array
from flightheat.wall.materials import NamedMaterial

FilmCoefficient = Annotated[float, Unit("W/(m^2 K)", low=0.0, high=1e9)]
ContactResistance = Annotated[float, Unit("m^2 K/W", low=0.0, high=1e3)]

_HOLDING_FILM = 1e9
"""W/(m^2 K). It holds a face within 1 mK of a fixed temperature under 1 MW/m^2."""
_BACK_FACE_KEYS = {
    "insulated": (set(), set()),
    "heated": (set(), set()),
    "fixed": ({"temperature"}, set()),
    "convecting": ({"temperature", "film_coefficient"}, {"emissivity"}),
    "radiating": ({"temperature", "emissivity"}, set()),
    "bay": ({"heat_capacity", "area", "film_coefficient"}, {"power", "emissivity", "temperature"}),
}


class Layer(Model):
    """One layer of a wall.

    Examples
    --------
    >>> layer = Layer(material="copper", thickness="0.25 in")
    >>> print(f"{layer.material.name} {layer.thickness:.5f}")
    copper 0.00635
    """

    material: NamedMaterial
    """A bundled material's name will do."""
    thickness: Size | None = None
    """In a lumped or 2-D wall, an innermost layer with none fills the body."""
    contact_resistance: ContactResistance = 0.0
    """Between this layer and the next one in."""
    density_factor: Factor = 1.0
    """Multiplies the material's density."""
    specific_heat_factor: Factor = 1.0
    """Multiplies its specific heat."""
    conductivity_factor: Factor = 1.0
    """Multiplies its conductivity."""

    @property
    def density(self) -> float:
        return self.material.density * self.density_factor

    @property
    def in_plane(self) -> "Layer | None":
        """A laminate, with its conductivity along the surface in place of that across it."""
        along = self.material.conductivity_along
        if along is None:
            return None
        return self.model_copy(
            update={"material": self.material.model_copy(update={"conductivity": along})}
        )

    def conductivity(self, temperature: float) -> float:
        return float(self.material.conductivity(temperature)) * self.conductivity_factor

    def diffusivity(self, temperature: float) -> float:
        return self.conductivity(temperature) / self.heat_capacity(temperature)

    def resistance(self, temperature: float) -> float:
        """Of unit area: through the layer, and its contact with the next."""
        return (self.thickness or 0.0) / self.conductivity(temperature) + self.contact_resistance

    def heat_capacity(self, temperature: float) -> float:
        """Per unit volume."""
        specific_heat = float(self.material.specific_heat(temperature)) * self.specific_heat_factor
        return self.density * specific_heat


class Tip(Model):
    """A solid nose tip or edge cap, whose flat base is joined to the layers behind it."""

    material: NamedMaterial
    """A bundled material's name will do."""
    length: Size
    """Along the axis or chord."""
    contact_resistance: ContactResistance = 0.0
    """Across the joint."""

    @property
    def layer(self) -> Layer:
        """As a layer that fills its part of the body."""
        return Layer(material=self.material)


def total_thickness(layers: Iterable[Layer]) -> float:
    """A layer that fills the body counts as the largest size."""
    return sum(layer.thickness or SIZE.high for layer in layers)


@dataclass(frozen=True)
class _ValueOrCurve(Unit, CurveOf):
    """Marks a field that holds a float if it is given one value, and otherwise a `Curve`."""

    def read(self, value: object, *, from_file: bool = False) -> Any:
        curve = CurveOf.read(self, value, from_file=from_file)
        return float(curve.y[0]) if curve.is_constant else curve


# A long curve against `TIME` itself is saved as a file of its own, which a back cannot name.
_BackTemperature = Annotated[float | Curve, _ValueOrCurve(replace(TIME), TEMPERATURE, si="K")]


class BackFace(Model):
    """The inner face. "heated" is a fin's: both faces meet the same flow."""

    kind: Literal["insulated", "heated", "fixed", "convecting", "radiating", "bay"] = "insulated"
    """What the face meets. It may be given alone, in place of the table."""
    temperature: _BackTemperature | None = None
    """At which the face is held, or to which it convects and radiates: one value, or a curve
    against the flight's time. For a bay, the one value at which it starts."""
    film_coefficient: FilmCoefficient | None = None
    """From the face to that temperature, or to the bay."""
    emissivity: Fraction | None = None
    """Of the face."""
    heat_capacity: Annotated[float, Unit("J/K", positive=True, low=1e-3, high=1e12)] | None = None
    """Of all that a bay holds."""
    area: Annotated[float, Unit("m^2", positive=True, low=1e-6, high=1e4)] | None = None
    """Of the wall that faces a bay."""
    power: Annotated[float, Unit("W", low=0.0, high=1e7)] | None = None
    """Released in a bay."""

    @property
    def history(self) -> Curve | None:
        """Its `temperature` against time."""
        given = self.temperature
        return given if given is None or isinstance(given, Curve) else Curve.constant(given)

    @property
    def first_temperature(self) -> float | None:
        """The value that it has on the pad."""
        return float(history.y[0]) if (history := self.history) else None

    def temperature_at(self, time: Array) -> Array:
        """Its `temperature` at some times. With none, no heat crosses, so any will do."""
        return history(time) if (history := self.history) else np.full(time.size, TEMPERATURE.low)

    @property
    def film(self) -> float:
        """The film coefficient to `temperature`, or to the bay."""
        return _HOLDING_FILM if self.kind == "fixed" else self.film_coefficient or 0.0

    @model_validator(mode="before")
    @classmethod
    def _read_bare_kind(cls, value: Any) -> Any:
        return {"kind": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _check_keys(self) -> Self:
        needed, optional = _BACK_FACE_KEYS[self.kind]
        given = {key for key, value in self if value is not None} - {"kind"}
        if not needed <= given <= needed | optional:
            keys = "".join(f", {key} = ..." for key in sorted(needed))
            raise InputError(
                f'write this back face as {{ kind = "{self.kind}"{keys} }}, or choose another '
                f"kind: {', '.join(_BACK_FACE_KEYS)}."
            )
        if self.kind == "bay" and isinstance(self.temperature, Curve):
            raise InputError(
                "a bay's temperature is only that at which it starts, so give one value. To follow "
                'a curve, use kind = "convecting".'
            )
        return self

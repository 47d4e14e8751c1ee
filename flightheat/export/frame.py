"""How a part lies in a mesh's coordinates, and the units that go with them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flightheat.export.mesh import UserMesh
from flightheat.flow.shapes import Body
from flightheat.flow.spatial.triangles import unit
from flightheat.inputs.errors import InputError, located, unknown
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import FOOT, INCH, POUND_FORCE

_SWEEP_TOLERANCE = math.radians(1.0)
_DIRECTIONS = {
    sign + name: float(f"{sign}1") * np.eye(3)[index]
    for sign in ("", "-")
    for index, name in enumerate("xyz")
}


class Units(NamedTuple):
    """A consistent system, with seconds and kelvin."""

    name: str
    metres: float
    force: str = "N"
    newtons: float = 1.0

    @property
    def flux(self) -> float:
        """1 W/m^2 in these units."""
        return self.metres / self.newtons

    @property
    def system(self) -> str:
        return f"{self.name}, {self.force}, s and K"


UNITS = {
    units.name: units
    for units in (
        Units("m", 1.0),
        Units("mm", 1e-3),
        Units("cm", 1e-2),
        Units("in", INCH, "lbf", POUND_FORCE),
        Units("ft", FOOT, "lbf", POUND_FORCE),
    )
}


@dataclass(frozen=True, eq=False)
class Frame:
    """Where the tip is, which way is aft, and for an edge, wedge or plate which way it runs."""

    units: Units
    tip: Array
    axis: Array
    edge: Array | None

    @property
    def chord(self) -> Array:
        """Aft, in the plane of the outline."""
        if self.edge is None:
            return self.axis
        return unit(self.axis - (self.axis @ self.edge) * self.edge)

    def split(self, points: Array) -> tuple[Array, Array]:
        """In metres: how far aft of the tip, and the vector out from the axis or middle plane."""
        offsets = (points - self.tip) * self.units.metres
        x = offsets @ self.chord
        return x, self.across(offsets)

    def across(self, vectors: Array) -> Array:
        """The part of each vector that points away from the axis or middle plane."""
        for direction in [self.chord] + ([] if self.edge is None else [self.edge]):
            vectors = vectors - np.outer(vectors @ direction, direction)
        return vectors


@dataclass(frozen=True, eq=False)
class Placing:
    """What the user has said of the frame."""

    units: Units | None = None
    tip: Array | None = None
    axis: Array | None = None
    edge: Array | None = None

    @classmethod
    def read(
        cls, units: str | None, tip: str | None, axis: str | None, edge: str | None
    ) -> "Placing":
        """From the command's options."""
        if units is not None and units not in UNITS:
            raise InputError(f"--mesh-units: {unknown('unit', units, UNITS)}")
        with located("--tip"):
            place = None if tip is None else _vector(tip)
        with located("--axis"):
            aft = None if axis is None else _direction(axis)
        with located("--edge"):
            along = None if edge is None else _direction(edge)
        return cls(UNITS.get(units or ""), place, aft, along)

    def frames(self, mesh: UserMesh, body: Body) -> list[Frame]:
        """Every frame that agrees with what was said, the usual one first."""
        flat, tip = mesh.flat_axis, np.zeros(3) if self.tip is None else self.tip.copy()
        if flat is not None:
            tip[flat] = mesh.used_points[0, flat]
        if self.edge is not None and body.axisymmetric:
            raise InputError("--edge is for an edge, wedge or plate. Remove it.")
        axes = list(_DIRECTIONS.values()) if self.axis is None else [self.axis]
        if flat is not None:
            axes = [axis for axis in axes if abs(axis[flat]) < 1e-9]
        frames = [
            Frame(self.units or UNITS["m"], tip, axis, edge)
            for axis in axes
            for edge in self._edges(axis, flat, body)
        ]
        if not frames:
            raise InputError(
                "--axis must lie in the plane of the mesh."
                if flat is not None
                else "the edge must be square to --axis, or swept from it by the part's "
                f"{math.degrees(body.sweep):.4g} deg. Give both --axis and --edge."
            )
        return frames

    def _edges(self, axis: Array, flat: int | None, body: Body) -> list[Array | None]:
        if body.axisymmetric:
            return [None]
        if flat is not None:
            return [np.eye(3)[flat]]
        if self.edge is not None:
            swept = math.asin(min(abs(float(axis @ self.edge)), 1.0))
            return [self.edge] * (min(swept, abs(swept - body.sweep)) < _SWEEP_TOLERANCE)
        sweeps = dict.fromkeys([0.0, body.sweep, -body.sweep])
        spans = [span for span in np.eye(3)[::-1] if abs(span @ axis) < 1e-9]
        return [span * math.cos(s) + axis * math.sin(s) for s in sweeps for span in spans]


def spelt(vector: Array) -> str:
    """As an option takes it."""
    return ",".join(f"{value + 0.0:.7g}" for value in vector.round(9))


def direction_name(vector: Array) -> str:
    """Such as "-y", or else its components."""
    named = (name for name, direction in _DIRECTIONS.items() if np.allclose(vector, direction))
    return next(named, spelt(vector.round(4)))


def _vector(text: str) -> Array:
    try:
        values = floats([float(word) for word in text.split(",")])
    except ValueError:
        values = np.zeros(0)
    if values.size not in (2, 3) or not (np.abs(values) < 1e12).all():
        raise InputError(f"{text[:40]!r} is not two or three numbers, such as 0,40,0.")
    return floats(np.append(values, 0.0)[:3])


def _direction(text: str) -> Array:
    name = text.strip().lower().removeprefix("+")
    if name in _DIRECTIONS:
        return floats(_DIRECTIONS[name])
    if "," not in text or not (vector := _vector(text)).any():
        raise InputError("give x, y, z, -x, -y or -z, or a vector such as 1,0,0.5.")
    return unit(vector)

"""The keys of a part that say where it is on the vehicle, and where on its shape to look."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple, Self, TypeVar

from pydantic import Field, InstanceOf, PlainValidator, PrivateAttr, ValidationInfo, model_validator

from flightheat.case.assumptions import Noted
from flightheat.case.planform import Planform
from flightheat.case.shape import Shaped
from flightheat.cautions.caution import Caution
from flightheat.flow.shapes import Body, straight_body
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, located, unknown
from flightheat.inputs.model import Name
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import DISTANCE, SIZE, Unit, angle, is_from_file
from flightheat.inputs.units import parse_quantity
from flightheat.numerics.triangles import Triangles

STATION_ANGLE = angle(0.0, 180.0)
COORDINATE = Unit("m", "mm", low=-1e6, high=1e6)
_FOLLOWING = ("cylinder", "flare")
_CLEAR_OF_JOINT = 1e-3
"""Of a part's length. It keeps the part's ends on its own side of a corner."""
ROUND_TIP = straight_body(0.0, axisymmetric=True, tip_radius=1.0)
"""Stands in for the outline of a tube until a case gives it its nose, or a mesh's nose."""


class Position(NamedTuple):
    """A station: a distance along the surface, or an angle from the stagnation point."""

    value: float
    is_angle: bool = False


class Point(NamedTuple):
    """A place on a mesh, in metres, with x aft and z up."""

    x: float
    y: float
    z: float

    @property
    def words(self) -> Phrase:
        x, y, z = (round(value, 5) + 0.0 for value in self)
        return Phrase("x = {x:length}, y = {y:length}, z = {z:length}", x=x, y=y, z=z)


def read_position(value: Any, info: ValidationInfo) -> Position | Point:
    if isinstance(value, Position | Point):
        return value
    if info.data.get("shape") == "mesh":
        if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != 3:
            raise InputError('on a mesh, give a point, such as ["120 mm", "0 mm", "-30 mm"].')
        from_file = is_from_file(info)
        return Point(*(COORDINATE.read(x, from_file=from_file and x != 0) for x in value))
    if isinstance(value, int | float) and value == 0:
        return Position(0.0)
    try:
        parse_quantity(str(value), "rad")
    except InputError:
        return Position(DISTANCE.read(value, from_file=is_from_file(info)))
    return Position(STATION_ANGLE.read(value), is_angle=True)


def _distance(body: Body, position: Position) -> float:
    if not position.is_angle:
        return position.value
    # A sphere's outline runs on as a cylinder, and its stations go on round it.
    return body.distance_round(position.value) or position.value * body.tip_radius


class _Place(NamedTuple):
    """A part's share of an outline that several parts make."""

    body: Body
    span: tuple[float, float]
    chain: tuple["Geometry", ...]
    """All of those parts, from the nose."""
    number: int


class Geometry(Shaped, Noted):
    """A shape, its place on the vehicle, and the stations on it."""

    name: Name
    """By which results, records and sizing refer to it."""
    behind: Name | None = None
    """The part that a cylinder or flare follows. They are one body, with one boundary layer."""
    planform: Planform | None = None
    """Where a fin is on the vehicle, and its shape, for the side view."""
    surface: InstanceOf[Triangles] | None = None
    """Of a mesh. It is read from `file`, with `unit`, `nose`, `up` and `mirror`."""
    warnings: tuple[Caution, ...] = ()
    """From reading that file."""
    stations: Annotated[
        dict[Name, Annotated[Position | Point, PlainValidator(read_position)]],
        Field(max_length=limits.STATIONS_PER_PART),
    ] = Field(default_factory=dict)
    """The places to report: along the surface from its front, angles round a tip, or points."""
    _place: _Place | None = PrivateAttr(None)

    @property
    def body(self) -> Body:
        """The outline: that of the whole vehicle, for a part that is joined to others."""
        if place := self._place:
            return place.body
        return ROUND_TIP if self.behind else super().body

    @property
    def is_joined(self) -> bool:
        """Whether it shares its outline with other parts."""
        return self._place is not None

    @property
    def ahead(self) -> tuple[Self, ...]:
        """The parts over which its boundary layer has come, from the nose."""
        place = self._place
        return _placed(place.chain, place.body)[: place.number] if place else ()  # type: ignore[return-value]

    @property
    def span(self) -> tuple[float, float]:
        """Where the part starts and ends, along the surface of `body`."""
        return self._place.span[0] if self._place else 0.0, self.extent

    @property
    def joint(self) -> float:
        """Along the surface to its very end, of which its `span` stops just short."""
        start, end = self.span
        return end + _CLEAR_OF_JOINT * (end - start) * self.is_joined

    @property
    def points(self) -> dict[str, Point]:
        """The stations of a mesh. By default it has one, at its foremost point."""
        given = {name: at for name, at in self.stations.items() if isinstance(at, Point)}
        if given or self.surface is None:
            return given
        vertices = self.surface.vertices
        front = vertices[vertices[:, 0] <= vertices[:, 0].min() + 1e-6 * self.surface.extent.max()]
        return {"nose": Point(*((front.min(axis=0) + front.max(axis=0)) / 2).tolist())}

    @property
    def positions(self) -> dict[str, Position]:
        """The stations that were given for an outline."""
        return {name: at for name, at in self.stations.items() if isinstance(at, Position)}

    @property
    def distances(self) -> dict[str, float]:
        """Each station's distance along the surface of `body`, or aft of a mesh's front.

        Most shapes have default ones.
        """
        if self.surface:
            front = float(self.surface.vertices[:, 0].min())
            return {name: max(point.x - front, 0.0) for name, point in self.points.items()}
        body = self.body
        if self.behind:
            start, end = self.span
            given = {name: min(start + at.value, end) for name, at in self.positions.items()}
            return given or {"front": start, "end": end}
        if self.stations:
            return {name: _distance(body, position) for name, position in self.positions.items()}
        defaults = {"stagnation": 0.0} if body.tip_radius else {}
        if self.shape == "nose":
            shares, extent = {"front": 0.1, "middle": 0.5, "end": 1.0}, self.extent
            defaults |= {name: share * extent for name, share in shares.items()}
        if self.shape == "capsule":
            start, end = body.distances[[1, -3]]  # It is hottest a little past where it starts.
            defaults["corner"] = float(start + 0.2 * (end - start))
        return {"surface": 0.0} if self.shape == "prescribed" else defaults

    @property
    def extent(self) -> float:
        """Along the surface to the part's depth, or its end, or else its last station."""
        if self.surface:
            return float(self.surface.extent[0])
        body = self.body
        if self.depth:
            return body.distance_at(self.depth)
        if place := self._place:
            return place.span[1]
        if self.shape in ("nose", "capsule") or self.behind:
            return body.length
        return max(body.tip_length, *self.distances.values())

    def replace(self, **changes: Any) -> Self:
        """A copy with some values changed, checked like a new one. It keeps its neighbours."""
        part, place = super().replace(**changes), self._place
        if place is None or part.behind != self.behind or not _is_joinable(part):
            return part
        chain = list(place.chain)
        chain[place.number] = part
        part = _with_place(part, _places(chain, _whole_body(chain))[place.number])
        part._check_reach()
        return part

    @model_validator(mode="after")
    def _check_place(self) -> Self:
        if (self.shape == "mesh") != (self.surface is not None):
            raise InputError('shape = "mesh" goes with a file, such as file = "body.stl".')
        if len(self.positions) != len(self.stations) * (self.surface is None):
            raise InputError("stations: a mesh takes points, and any other shape takes distances.")
        if self.shape in _FOLLOWING and not self.behind:
            raise InputError(
                f'a {self.shape} follows a nose or another part. Add behind = "NAME", or for a '
                'tube on its own use shape = "plate".'
            )
        if self.behind and self.shape not in _FOLLOWING:
            raise InputError('only a "cylinder" or a "flare" can be behind another. Remove behind.')
        if self.planform and self.shape not in ("leading-edge", "wedge", "plate"):
            raise InputError("only a fin has a planform. Remove it.")
        if self.behind and any(position.is_angle for position in self.positions.values()):
            raise InputError(f"stations: a {self.shape} takes distances from its front.")
        if self.shape not in ("prescribed", "mesh") and not self.behind:
            self._check_stations()
        return self

    def _check_stations(self) -> None:
        body, distances = self.body, self.distances
        if not distances:
            raise InputError('add stations, such as: stations = { x300 = "300 mm" }.')
        end = math.pi * body.tip_radius if self.shape == "sphere" else body.length
        for name, position in self.positions.items():
            distance = distances[name]
            if position.is_angle and not body.tip_radius:
                raise InputError(f"stations.{name}: a sharp shape takes a distance, not an angle.")
            if (
                position.is_angle
                and self.shape != "sphere"
                and body.distance_round(position.value) is None
            ):
                raise InputError(
                    Phrase(
                        "stations.{name}: the round tip ends at {turn:angle}, which is "
                        "{end:length} along the surface. Behind it, give a distance.",
                        name=name,
                        turn=body.tip_length / body.tip_radius,
                        end=body.tip_length,
                    )
                )
            if distance < SIZE.low and not body.tip_radius:
                raise InputError(
                    f"stations.{name}: heating is infinite at a sharp tip. Move the station back, "
                    "or give the shape a round tip."
                )
            if distance > end * (1 + 1e-5):
                raise _beyond_the_end(name, end)

    def _check_reach(self) -> None:
        start, end = self.span
        room = (end - start) * (1 + 3 * _CLEAR_OF_JOINT)
        for name, position in self.positions.items():
            if not position.is_angle and position.value > room:
                raise _beyond_the_end(name, end - start)


def _beyond_the_end(station: str, end: float) -> InputError:
    wording = "stations.{station}: the surface ends at {end:length}. Move it."
    return InputError(Phrase(wording, station=station, end=end))


_Part = TypeVar("_Part", bound=Geometry)


def joined(parts: Sequence[_Part]) -> tuple[_Part, ...]:
    """The parts, with each nose and those behind it given one outline to share."""
    by_name = {part.name: part for part in parts}
    followers: dict[str, _Part] = {}
    for part in parts:
        named = {"behind": part.behind, "planform.on": part.planform and part.planform.on}
        for key, name in named.items():
            with located(f"{part.name}.{key}"):
                if name and name not in by_name:
                    raise unknown("part", name, by_name)
                if name and not _is_joinable(by_name[name]):
                    raise InputError(f"{name} is not a nose, cylinder or flare. Name one that is.")
        if part.behind and (other := followers.setdefault(part.behind, part)) is not part:
            raise InputError(
                f"{other.name} and {part.name} are both behind {part.behind}. "
                "Put one behind the other."
            )
    if len(by_name) < len(parts):
        return tuple(parts)  # The case says which name is repeated.
    placed: dict[str, _Part] = {}
    for nose in (part for part in parts if not part.behind and part.name in followers):
        chain = [_alone(nose)]
        while chain[-1].name in followers:
            chain.append(_alone(followers[chain[-1].name]))
        with located(f"the parts behind {nose.name}"):
            body = _whole_body(chain)
        for part in _placed(chain, body):
            with located(part.name):
                part._check_reach()
            placed[part.name] = part
    if lost := [part.name for part in parts if part.behind and part.name not in placed]:
        raise InputError(f"{lost[0]}.behind: these parts go round in a ring. Start from a nose.")
    return tuple(placed.get(part.name) or _alone(part) for part in parts)


def _is_joinable(part: Geometry) -> bool:
    return part.shape == "nose" or part.shape in _FOLLOWING


def _alone(part: _Part) -> _Part:
    return part if part._place is None else _with_place(part, None)


def _with_place(part: _Part, place: _Place | None) -> _Part:
    copy = part.model_copy()
    copy._place = place
    return copy


def _whole_body(chain: Sequence[Geometry]) -> Body:
    nose = {key: getattr(chain[0], key) for key in Shaped.model_fields}
    sections = (*(chain[0].followed_by or ()), *(part.section for part in chain[1:]))
    return Shaped(**{**nose, "followed_by": sections}).body


def _places(chain: Sequence[Geometry], body: Body) -> list[_Place]:
    joints = [float(body.flank.x[-1])]
    for part in chain[:0:-1]:
        joints.insert(0, joints[0] - (part.length or 0.0))
    ends = [body.distance_at(x) for x in joints]
    places = []
    for number, (start, end) in enumerate(zip([0.0, *ends], ends, strict=False)):
        gap = _CLEAR_OF_JOINT * (end - start)
        span = (start + gap if number else 0.0, end - gap)
        places.append(_Place(body, span, tuple(chain), number))
    return places


def _placed(chain: Sequence[_Part], body: Body) -> tuple[_Part, ...]:
    return tuple(map(_with_place, chain, _places(chain, body)))

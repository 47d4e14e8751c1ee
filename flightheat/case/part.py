"""A part: a shape, how it is heated, and its wall."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, PlainValidator, StrictBool, model_validator

from flightheat.case.heating import Heated
from flightheat.case.hot_spot import HotSpot
from flightheat.case.region import Region
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, located, unknown
from flightheat.inputs.model import Name
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import SIZE, Distance, Fraction, Temperature, Unit
from flightheat.numerics.arrays import Indices
from flightheat.wall.construction import BackFace, Layer, Tip, total_thickness
from flightheat.wall.materials import NamedMaterial, is_ablator

SECTION_WALLS = ("lumped", "shell", "2d")
"""Walls that are one body, heated all along its surface."""
PAINT = "paint"
_OF_A_WALL = ("wall", "layers", "back", "emissivity", "wall_temperature")
_STORING_NOTHING = ("fixed", "radiative-equilibrium")
_RESERVED_PROBE_NAMES = ("surface", "back", "recovery", "edge")
_MAY_BE_SOLID = ("leading-edge", "wedge", "nose", "cone", "sphere")
_WITH_TIP = {"layers": "2d", "thin-skin": "shell"}
_CURVATURES, _SHARE = ("full", "tip", "flat"), Unit("", low=0.0, high=1.0)


def _read_curvature(value: object) -> str | float:
    if not isinstance(value, str):
        return _SHARE.read(value)
    if value not in _CURVATURES:
        error = unknown("value", value, _CURVATURES)
        raise InputError(f"{error} Or give a number from 0 to 1, with no quotes.")
    return value


class Part(Heated):
    """One piece of the vehicle: its shape, its heating and its wall."""

    stage: Name | None = None
    """The case's `[stage.NAME]` that it flies, in place of `[trajectory]`."""
    wall: Literal[
        "layers", "thin-skin", "lumped", "shell", "2d", "ablating", "radiative-equilibrium", "fixed"
    ] = "layers"
    """How the wall is modelled."""
    layers: Annotated[tuple[Layer, ...], Field(max_length=limits.LAYERS)] = ()
    """Outermost first."""
    likely_material: NamedMaterial | None = None
    """What its structure may really be made of. The answer for that is given beside its own."""
    tip: Tip | None = None
    """A solid nose tip or edge cap, joined to the layers behind it."""
    curvature: Annotated[str | float, _SHARE, PlainValidator(_read_curvature)] = "full"
    """Of a 1-D wall: full, tip, flat, or the share of a round body's curvature that it has."""
    back: BackFace = BackFace()
    """What lies behind the wall."""
    strength_needed: Fraction = 0.9
    """The share of its cold strength that it must keep, once it is over a limit."""
    judged_from: Distance | None = None
    """Along the surface from its front: where this wall starts, if not at the tip."""
    hot_spots: Annotated[
        tuple[HotSpot, ...], Field(alias="hot_spot", max_length=limits.STATIONS_PER_PART)
    ] = ()
    """Small places that a corner, a shock or an obstacle heats more."""
    regions: Annotated[tuple[Region, ...], Field(alias="region", max_length=limits.REGIONS)] = ()
    """Pieces of a mesh with walls of their own. The rest of it has the part's."""
    hot_spot_scatter: StrictBool = False
    """Whether hot spots and corners get the scatter of their rule, as in the worst case."""
    probes: Annotated[dict[Name, Distance], Field(max_length=limits.PROBES)] = Field(
        default_factory=dict
    )
    """Depths at which to report each station's temperature, by name."""
    wall_temperature: Temperature | None = None
    """At which a fixed wall is held."""
    emissivity: Fraction | None = None
    """By default, that of the material at the surface."""
    absorptivity: Fraction | None = None
    """Of sunlight on the pad, and of a shock layer's radiation."""
    initial_temperature: Temperature | None = None
    """At the start of the flight, or of the wait on the pad. By default it is the air's."""
    surroundings_temperature: Temperature | None = None
    """To which the surface radiates. By default it is the air's."""

    @model_validator(mode="before")
    @classmethod
    def _conduct_to_tip(cls, values: Any) -> Any:
        """A joint passes heat along the wall, so with a tip a 1-D wall becomes a section."""
        if isinstance(values, Mapping) and values.get("tip") is not None:
            wall = values.get("wall", "layers")
            if isinstance(wall, str) and wall in _WITH_TIP:
                return {**values, "wall": _WITH_TIP[wall]}
        return values

    @model_validator(mode="after")
    def _check_mesh(self) -> Self:
        if not (surface := self.surface):
            if self.regions:
                raise InputError("only a mesh has regions. Give each wall a part of its own.")
            return self
        refused = {
            "tip": self.tip,
            f'wall = "{self.wall}"': self.wall in SECTION_WALLS,
            "judged_from": self.judged_from is not None,
            "a hot spot": self.hot_spots,
            "a bay": self.back.kind == "bay",
            'curvature = "tip"': self.curvature == "tip",
        }
        for what in (what for what, is_given in refused.items() if is_given):
            raise InputError(f"{what} needs an outline, not a mesh. Give it a part of its own.")
        counts = np.bincount(self.face_regions, minlength=len(self.regions) + 1)
        for region, count in zip(self.regions, counts[1:], strict=True):
            with located(f"region[{region.name}]"):
                if self.zone_names.count(region.name) > 1:
                    raise InputError("another region has that name. Rename it.")
                if not count:
                    spans = zip(surface.vertices.min(0), surface.vertices.max(0), strict=True)
                    problem = (
                        "no face lies in it, except any that an earlier region has taken. "
                        "The body spans "
                        "x = {x:length}, y = {y:length} and z = {z:length}."
                    )
                    raise InputError(Phrase(problem, **dict(zip("xyz", spans, strict=True))))
                self._check_own_wall(region)
        if not counts[0]:
            raise InputError(
                "the regions cover the whole mesh. Give one's wall to the part instead."
            )
        return self

    @model_validator(mode="after")
    def _check_wall(self) -> Self:
        if (self.wall == "fixed") != (self.wall_temperature is not None):
            raise InputError(
                'wall = "fixed" and wall_temperature go together. Give both or neither.'
            )
        if self.wall == "radiative-equilibrium" and not self.surface_emissivity:
            raise InputError(
                "a wall in radiative equilibrium needs an emissivity above 0. Add one."
            )
        if self.tip and self.wall in _STORING_NOTHING:
            raise InputError(f'wall = "{self.wall}" cannot have a tip. Remove the tip or the wall.')
        if self.judged_from is not None:
            self._check_judged_from(self.judged_from)
        if self.wall in _STORING_NOTHING:
            if self.probes or self.back.kind != "insulated":
                raise InputError(f'wall = "{self.wall}" has no inside. Remove probes and back.')
            return self
        self._check_layers()
        if self.wall in SECTION_WALLS or self.tip:
            self._check_section()
        if self.wall == "ablating":
            self._check_ablating()
        total = total_thickness(self.layers)
        reserved = {*_RESERVED_PROBE_NAMES, self.back.kind == "bay" and "bay", self.tip and "joint"}
        for name, depth in self.probes.items():
            if name.lower() in reserved:
                raise InputError(f"probes.{name}: the results use that name already. Rename it.")
            if depth > total * (1 + 1e-9):
                raise InputError(
                    Phrase("the wall is only {total:length} thick.", total=total),
                    where=f"probes.{name}: ",
                )
        return self

    @model_validator(mode="after")
    def _check_hot_spots(self) -> Self:
        names = (
            [*super().distances, *(spot.name for spot in self.hot_spots)] if self.hot_spots else []
        )
        for spot in self.hot_spots:
            with located(f"hot_spot[{spot.name}]"):
                if names.count(spot.name) > 1:
                    raise InputError("a station or another hot spot has that name. Rename it.")
                if self.is_prescribed and spot.kind != "factor":
                    raise InputError('given heating has no flow to disturb. Use kind = "factor".')
                if self.behind and spot.at.is_angle:
                    raise InputError(f"at: a {self.shape} takes a distance from its front.")
                if not self.behind:
                    stations = self.stations | {spot.name: spot.at}
                    self.replace(hot_spots=(), stations=stations, judged_from=None)
                if spot.layers:
                    self._check_own_wall(spot)
        return self

    def _check_own_wall(self, zone: HotSpot | Region) -> None:
        own = {key: getattr(self.wall_of(zone), key) for key in _OF_A_WALL}
        Part(name=zone.name, shape="plate", stations={"a": 1.0}, **own)

    @property
    def face_regions(self) -> Indices:
        """For each face of a mesh, the number of its region from 1; or 0 if it is in none."""
        assert self.surface
        numbers = np.zeros(len(self.surface.faces), np.int64)
        for number, region in enumerate(self.regions, 1):
            with located(f"region[{region.name}]"):
                numbers[region.holds(self.surface) & (numbers == 0)] = number
        return numbers

    @property
    def zones(self) -> tuple[HotSpot | Region, ...]:
        """The places on it that may have walls of their own."""
        return *self.hot_spots, *self.regions

    @property
    def distances(self) -> dict[str, float]:
        """Each station's and hot spot's, along the surface of `body`."""
        if not self.hot_spots:
            return super().distances
        spots = {spot.name: spot.at for spot in self.hot_spots}
        placed = self.model_copy(update={"hot_spots": (), "stations": spots})
        return super().distances | placed.distances

    @property
    def zone_names(self) -> list[str]:
        return [zone.name for zone in self.zones]

    @property
    def names_its_wall(self) -> bool:
        """If it does not, heat runs along its round tip, and along its metal at a joint."""
        return not {"wall", "curvature"}.isdisjoint(self.model_fields_set)

    def wall_at(self, distance: float, *, on_tip: bool = True) -> Self:
        """A copy with just the 1-D wall that lies beneath one place."""
        changes: dict[str, Any] = {"tip": None, "hot_spots": (), "judged_from": None}
        layers, outline = self.layers, self.body.at(distance)
        if on_tip and self.tip and distance <= self.body.distance_at(self.tip.length):
            layers = (self.tip.layer,)
            changes |= {"wall": "layers", "assumed": {}}
        if layers and layers[-1].thickness is None:  # It fills the body, to the centre line.
            room = max(float(outline.r) / max(math.cos(outline.angle), 1e-3), self.body.tip_size)
            rest = max(room - total_thickness(layers[:-1]), SIZE.low)
            layers = (*layers[:-1], layers[-1].replace(thickness=rest))
        if self.wall in SECTION_WALLS:
            changes["wall"] = "layers"
        if self.back.kind == "bay":
            changes["back"] = BackFace()
        return self.model_copy(update={"wall": self.wall, "layers": layers} | changes)

    def wall_of(self, zone: HotSpot | Region, *, apart: bool = False) -> Self:
        """The same for a zone. With its own layers, or set `apart`, it is named PART.NAME."""
        own: dict[str, Any] = {"wall": zone.wall} if zone.wall else {}
        if zone.layers:
            outer = zone.layers[0].material
            ablates = outer.char and outer.char.reactions and self.back.kind != "heated"
            own = {"wall": "ablating" if ablates else "layers", "layers": zone.layers} | own
            own |= {"assumed": {}, "likely_material": None}
            own["emissivity"] = self.surface_emissivity if outer.emissivity is None else None
        if own or apart:
            own["name"] = f"{self.name}.{zone.name}"
        if "wall" in own:
            own["wall_temperature"] = None
        if isinstance(zone, HotSpot):
            return self.wall_at(self.distances[zone.name]).model_copy(update=own)
        if zone.emissivity is not None:
            own["emissivity"] = zone.emissivity
        if zone.wall in _STORING_NOTHING:
            own["back"] = BackFace()
        return self.model_copy(update=own | {"regions": ()})

    def wall_under(self, station: str) -> Self:
        """Itself, or the wall of the hot spot or region that a station reads."""
        zone: HotSpot | Region | None = next((s for s in self.hot_spots if s.name == station), None)
        if self.surface and self.regions:
            face = self.surface.nearest(self.points[station])[0]
            zone = (None, *self.regions)[self.face_regions[face]]
        return self.wall_of(zone) if zone else self

    @property
    def stores_heat(self) -> bool:
        """Whether its wall has an inside."""
        return self.wall not in _STORING_NOTHING

    def with_default_wall(self) -> Self:
        """A copy that names no `wall` or `curvature`, so that a round tip conducts along itself."""
        copy = self.model_copy(update={"wall": "layers", "curvature": "full"})
        copy.model_fields_set.difference_update({"wall", "curvature"})
        return copy

    @property
    def solids(self) -> tuple[Layer, ...]:
        """All that has a limit to keep: the layers, outermost first, and then any tip."""
        return (*self.layers, self.tip.layer) if self.tip else self.layers

    @property
    def outer_solids(self) -> tuple[Layer, ...]:
        """Those that the air touches."""
        return (self.layers[0], self.tip.layer) if self.tip else self.layers[:1]

    def is_sacrificial(self, index: int) -> bool:
        """Whether one of `solids` is there to be used up, and so has no limit."""
        material = self.solids[index].material
        is_structure = index > 0 and index >= len(self.layers) - 1
        return self.wall == "ablating" and is_ablator(material) and not is_structure

    def is_coat(self, index: int) -> bool:
        """Whether one of `solids` is paint or an ablator over other layers. It carries no load."""
        material, is_outside = self.solids[index].material, index < len(self.layers) - 1
        # Graphite and carbon-carbon can ablate, but in an inert wall they are structure.
        decomposes = bool(material.ablation or (material.char and material.char.reactions))
        return self.is_sacrificial(index) or (is_outside and (decomposes or material.name == PAINT))

    @property
    def structure(self) -> int:
        """The index of the first layer under any coats. Notes on a wall speak of that one."""
        return next((index for index in range(len(self.layers)) if not self.is_coat(index)), 0)

    def limit(self, index: int) -> float | None:
        """The temperature to which one of `solids` is held."""
        return None if self.is_sacrificial(index) else self.solids[index].material.limit

    @property
    def surface_emissivity(self) -> float:
        if self.emissivity is not None:
            return self.emissivity
        return (self.layers[0].material.emissivity or 0.0) if self.layers else 0.0

    @property
    def tip_emissivity(self) -> float:
        if self.tip and self.emissivity is None:
            return self.tip.material.emissivity or 0.0
        return self.surface_emissivity

    def _check_judged_from(self, start: float) -> None:
        if self.wall in SECTION_WALLS or self.tip:
            wall = "a tip" if self.tip else f'wall = "{self.wall}"'
            raise InputError(f"with {wall} the whole body is judged. Remove judged_from.")
        if start < SIZE.low and not (self.body.tip_radius or self.shape == "prescribed"):
            raise InputError("judged_from: heating is infinite at a sharp tip. Move it back.")
        if start > (room := self.extent - self.span[0]) * (1 + 1e-9):
            problem = Phrase("the surface ends at {room:length}. Move it forward.", room=room)
            raise InputError(problem, where="judged_from: ")

    def _check_layers(self) -> None:
        if not self.layers:
            raise InputError(
                'add layers, such as: layers = [{ material = "copper", thickness = "2 mm" }].'
            )
        may_fill = self.wall in ("lumped", "2d")
        for number, layer in enumerate(self.layers[:-1] if may_fill else self.layers, 1):
            if layer.thickness is None:
                problem = f'layers[{number}] needs a thickness, such as thickness = "2 mm".'
                is_named = "wall" in self.model_fields_set
                if number == len(self.layers) and self.shape in _MAY_BE_SOLID and not is_named:
                    problem += ' For a solid piece, set wall = "2d".'
                raise InputError(problem)
        if self.layers[-1].contact_resistance:
            raise InputError(
                "contact_resistance lies between a layer and the next one in, so the innermost "
                "layer cannot have it. Move it to the layer outside the joint."
            )
        if self.emissivity is None and self.layers[0].material.emissivity is None:
            raise InputError("the outer material has no emissivity. Give one to it or to the part.")
        if self.emissivity is None and self.tip and self.tip.material.emissivity is None:
            raise InputError("the tip's material has no emissivity. Give one to it or to the part.")

    def _check_ablating(self) -> None:
        if self.back.kind == "heated":
            raise InputError(
                "an ablating wall is heated on one face. For a fin, model half the thickness, with "
                "an insulated back."
            )
        if self.catalytic_efficiency is not None:
            raise InputError(
                "an ablator's surface chemistry is in equilibrium. Remove catalytic_efficiency."
            )

    def _check_section(self) -> None:
        body, wall = self.body, "a tip" if self.tip else f'wall = "{self.wall}"'
        if self.behind:
            raise InputError(f"{wall} is for the front of a body, not a {self.shape}. Remove it.")
        if not (body.tip_radius or body.flank.angle[0] > 1e-3):
            raise InputError(f"{wall} needs a shape with a section: a tip, edge, wedge or nose.")
        if self.back.kind == "heated":
            raise InputError(f'with {wall} it is heated all round already. Remove back = "heated".')
        end = self.extent
        if self.shape == "sphere":
            end = min(end, body.tip_length)
        for name, distance in self.distances.items():
            if distance > end * (1 + 1e-5):
                problem = (
                    "with {wall} the surface ends at {end:length}. "
                    "Move the station forward, or increase depth."
                )
                raise InputError(Phrase(problem, wall=wall, end=end), where=f"stations.{name}: ")
        if self.tip and self.tip.length > 0.99 * (depth := float(body.at(end).x)):
            problem = (
                "the part ends {depth:length} from its point, which leaves no wall behind the tip. "
                "Shorten the tip, or give the part a greater depth."
            )
            raise InputError(Phrase(problem, depth=depth), where="tip.length: ")

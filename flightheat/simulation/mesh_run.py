"""A mesh in one flight. Each of its regions is a zone, and so is the rest of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flightheat.flow.spatial.sampling import Sample
from flightheat.inputs.errors import located
from flightheat.numerics.arrays import Array, Indices, floats
from flightheat.simulation.limits import check_limits, governing, stated_in
from flightheat.simulation.part_run import PartRun, Patch, march_walls
from flightheat.simulation.skin import Skin, Spot, hottest_directions, skin_of
from flightheat.simulation.surface import Stretch
from flightheat.simulation.walls import WallRun, mass_per_area

_WALLS, _FEWEST_WALLS = 200, 24
"""That are solved on the whole mesh, and in any one zone."""
_DEARER = 4
"""A tumble or an ablator has this many times fewer."""
_AT_ONCE = 10
"""Walls that are marched between two reports of progress."""


@dataclass(frozen=True, eq=False)
class MeshRun(PartRun):
    """Its `surface` is a sample of its faces, then its stagnation point, then its knife edges."""

    region: Indices | None = None
    """The faces of the region whose run this is. By default it has those that are in none."""
    count: int = _WALLS
    edges_only: bool = False
    """Whether to solve only what may be a leading edge, for a scenario that changes no more."""

    @property
    def skin(self) -> Skin:
        assert self.part.surface
        return skin_of(self.part.surface, self.part.edge_radius)

    @cached_property
    def directions(self) -> Array:
        """Of the stream when the flight heats most: one, or those of a tumble."""
        return hottest_directions(self.stream, self.part.attitude)

    @cached_property
    def faces(self) -> Indices:
        """Those of this zone."""
        return np.flatnonzero(self.part.face_regions == 0) if self.region is None else self.region

    @cached_property
    def stretch(self) -> Stretch:
        return Stretch(*self.part.span)

    @cached_property
    def stations(self) -> dict[str, Patch]:
        skin, points = self.skin, self.part.points.items()
        own = ((n, at) for n, at in points if skin.triangles.nearest(at)[0] in self.faces)
        spots = {name: skin.station(point, self.directions) for name, point in own}
        found = dict(zip(spots, self.solve([*spots.values()]), strict=True))
        for zone in self._other_zones:
            found |= zone.stations
        return {name: found[name] for name in self.part.points if name in found}

    @cached_property
    def surface(self) -> list[Patch]:
        noses = (own for own in self.skin.round_noses(self.directions) if own.face in self.faces)
        spots = [*self._sampled[0], *noses]
        if self.edges_only:
            spots = [spot for spot in spots if self.skin.may_lead(spot, self.directions)] or spots[
                :1
            ]
        return self.solve([*spots, *(alike[0] for alike in self.sharp)])

    @cached_property
    def sharp(self) -> list[list[Spot]]:
        """Along its knife edges, by sweep. The first of each sweep ends its `surface`."""
        return self.skin.sharp_sample(self.directions, self.faces) if self.skin.edge_radius else []

    @property
    def sample(self) -> Sample:
        """How each of its `faces` reads from the first patches of its `surface`."""
        return self._sampled[1]

    def spread(self, value_of: Callable[[Patch], Array | float]) -> Array:
        """A row for each of its `faces`."""
        return self.sample.spread(floats([*map(value_of, self.surface[: self.sample.chosen.size])]))

    @cached_property
    def weakest_first(self) -> list[Patch]:
        """Its `surface`, by margin and then by heat."""

        def weakness(patch: Patch) -> tuple[float, float]:
            return self.excess(patch.wall), patch.wall.peak(patch.wall.surface_nodes)[0]

        return sorted(self.surface, key=weakness, reverse=True)

    def excess(self, wall: WallRun) -> float:
        """The most by which one of its walls is over a limit. Minus infinity if it has none."""
        check = governing(check_limits(self.part, [wall], stated_in(self.case, self.part)))
        return check.excess if check else -np.inf

    def solve(self, spots: Sequence[Spot]) -> list[Patch]:
        """This zone's wall at some spots."""
        walls, name = list[WallRun](), self.part.name
        with located(f"part[{name}]"):
            heatings = self.environment.heating(self.case, self.part, spots) if spots else []
            for first in range(0, len(spots), _AT_ONCE):
                self.environment.tell(f"Solving {name}, place {first + 1} of {len(spots)}")
                walls += march_walls(self, heatings[first : first + _AT_ONCE])
        return list(map(Patch, heatings, walls))

    @property
    def mass(self) -> float | None:
        """Of the walls of all its zones, as if they were flat."""
        zones = [zone for zone in self.mesh_zones if zone.part.stores_heat]
        areas = self.skin.triangles.areas
        return sum(areas[z.faces].sum().item() * mass_per_area(z.part, 1.0) for z in zones) or None

    @property
    def mass_unit(self) -> str:
        return "kg"

    @property
    def mesh_zones(self) -> list["MeshRun"]:
        """Its `zones`."""
        return [self, *self._other_zones]

    @cached_property
    def _other_zones(self) -> Sequence["MeshRun"]:
        part, sized = self.part, self.case.size.target if self.case.size else ""
        return [
            MeshRun(
                *(self.environment, self.case),
                part.wall_of(region, apart=sized == f"{part.name}.{region.name}"),
                region.name,
                region=np.flatnonzero(part.face_regions == number),
                count=self.count // (1 + len(part.regions)),
                edges_only=self.edges_only,
            )
            for number, region in enumerate(part.regions, 1)
        ]

    @cached_property
    def _sampled(self) -> tuple[list[Spot], Sample]:
        part = self.part
        count = self.count * self.case.resolution / (1 + len(part.regions))
        count /= _DEARER if part.tumbling or part.wall == "ablating" else 1
        self.environment.tell(f"Following the flow over {part.name}")
        faces, count = self.faces.tobytes(), max(round(count), _FEWEST_WALLS)
        return self.environment.sample(
            self.skin, self.stream, part.attitude, faces, count, self.case.resolution
        )

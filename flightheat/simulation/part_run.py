"""A part in one flight: its surface, and the stations that read it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from flightheat.case.case import Case
from flightheat.case.part import SECTION_WALLS, Part
from flightheat.inputs.errors import InputError, located
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import STEFAN_BOLTZMANN
from flightheat.simulation.ablating import run_ablating
from flightheat.simulation.aerodynamics import Heating
from flightheat.simulation.environment import Environment
from flightheat.simulation.hot_spots import spots_of
from flightheat.simulation.joints import FLIGHT_KEYS, Joints
from flightheat.simulation.limits import check_limits, governing, stated_in
from flightheat.simulation.section_heating import filled_in, heated_columns
from flightheat.simulation.surface import (
    Stretch,
    area_widths,
    dividing,
    is_on_tight_bend,
    judged_stretch,
    patch_distances,
    section_length,
)
from flightheat.simulation.walls import (
    WallRun,
    as_section,
    mass_per_area,
    run_round_bay,
    run_section,
    run_through,
    section_columns,
)
from flightheat.trajectory.stream import FreeStream
from flightheat.wall.march import Exposure
from flightheat.wall.network import NO_ROOM_FOR_BAY
from flightheat.workers.threads import side_by_side

_CLOSER_LOOKS = (1 / 3, 1 / 9)
"""Of a step along the surface, round the weakest patch found so far."""


@dataclass(frozen=True, eq=False)
class Patch:
    """The heating at one place on a surface, and the wall beneath it, which others may share."""

    heating: Heating
    wall: WallRun

    @property
    def distance(self) -> float:
        return self.heating.distance

    @property
    def where(self) -> Phrase:
        """Its point on a mesh, or its distance along an outline."""
        spot = self.heating.spot
        return spot.point.words if spot else Phrase("{at:length}", at=self.distance)

    @property
    def time(self) -> Array:
        return self.wall.history.time

    def temperature(self, depth: float = 0.0) -> Array:
        """Against this wall's own `time`. An infinite depth is the back face."""
        return self.wall.temperature(self.distance, depth)


@dataclass(frozen=True, eq=False)
class PartRun:
    """Each thing is solved when it is first asked for, and each wall is on its own times."""

    environment: Environment
    case: Case
    part: Part
    name: str = ""
    """Of a zone, which is a piece of a part with a wall or a heating of its own."""
    is_estimate: bool = False
    """Whether it is a zone that can turn the answer amber, but not red."""

    @cached_property
    def stream(self) -> FreeStream:
        return self.environment.stream(self.case, self.part)

    @cached_property
    def exposure(self) -> Exposure:
        return self.environment.exposure(self.case, self.part)

    @cached_property
    def stretch(self) -> Stretch:
        """The surface that is judged."""
        start, end = self._described
        return Stretch(start, max(end, self._section_length))

    @cached_property
    def stations(self) -> dict[str, Patch]:
        """The part's own, and then those of its other zones."""
        zoned = {name: own for zone in self._other_zones for name, own in zone.stations.items()}
        return self.read({n: at for n, at in self.part.distances.items() if n not in zoned}) | zoned

    @property
    def zones(self) -> list["PartRun"]:
        """Itself, and then each hot spot. Each is graded by its own layers."""
        return [self, *self._other_zones]

    def zone_of(self, station: str) -> "PartRun":
        """The zone that a station reads."""
        return next((zone for zone in self._other_zones if station in zone.stations), self)

    @property
    def like_walls(self) -> list[WallRun]:
        """Those of every zone that has the part's own layers, and is no estimate."""
        zones = (z for z in self.zones if z.part.name == self.part.name and not z.is_estimate)
        return [wall for zone in zones for wall in zone.walls]

    def read(self, distances: Mapping[str, float]) -> dict[str, Patch]:
        """The solution at any places along the surface, by name."""
        with located(f"part[{self.part.name}]"):
            reach = self._last_in_section * (1 + 1e-5)
            near = {name: at for name, at in distances.items() if at <= reach}
            far = {name: at for name, at in distances.items() if at > reach}
            patches = [Patch(own, self._section[0].wall) for own in self._heat([*near.values()])]
            found = dict(zip([*near, *far], patches + self._through([*far.values()]), strict=True))
        return {name: found[name] for name in distances}

    @cached_property
    def surface(self) -> list[Patch]:
        """Patches over the whole `stretch`, in order, and closest round the weakest."""
        with located(f"part[{self.part.name}]"):
            patches = self._through(self._patch_distances)
            for widest in _CLOSER_LOOKS:
                patches += self._through(self._beside_weakest(patches, widest))
            patches += self._section
            if self.part.back.kind == "bay" and not any("bay_K" in p.wall.columns for p in patches):
                raise InputError(NO_ROOM_FOR_BAY)
            return sorted(patches, key=lambda patch: patch.distance)

    @cached_property
    def walls(self) -> list[WallRun]:
        """Those of the `surface`, each once."""
        return list(dict.fromkeys(patch.wall for patch in self.surface))

    @property
    def mass(self) -> float | None:
        """In `mass_unit`: of the whole body, or of the heaviest station's wall."""
        if self.part.wall in SECTION_WALLS:
            return mesh.mass if (mesh := self._section[0].wall.mesh) else None
        if not self.part.stores_heat:
            return None
        return max(mass_per_area(self.part, at) for at in self.part.distances.values())

    @property
    def mass_unit(self) -> str:
        if self.part.wall not in SECTION_WALLS:
            return "kg/m^2"
        return "kg" if self.part.body.axisymmetric else "kg/m"

    @property
    def has_section(self) -> bool:
        """Whether heat runs along any of its wall."""
        return self._section_length > 0.0

    def carried_to(self, case: Case, part: Part) -> "PartRun":
        """The same solution, for a case and part that differ in nothing that it depends on."""
        run = type(self)(self.environment, case, part)
        vars(run).update(vars(self) | vars(run))
        return run

    def is_on_tip(self, distance: float) -> bool:
        """Whether a place on the surface belongs to a joined tip."""
        tip = self.part.tip
        return tip is not None and distance <= self.part.body.distance_at(tip.length)

    def radiated_flux(self, time: Array, surface: Array, on_tip: bool = False) -> Array:
        """What the surface loses to its surroundings."""
        sink = np.interp(time, self.stream.time, self.exposure.surroundings)
        fourth_powers = np.square(surface**2) - np.square(sink**2)  # Far quicker than **4.
        return floats(STEFAN_BOLTZMANN * self.exposure.emitted(on_tip) * fourth_powers)

    @cached_property
    def _described(self) -> Stretch:
        return judged_stretch(self.case, self.part)

    @cached_property
    def _section_length(self) -> float:
        return section_length(self.part, self._described, self._duration)

    @property
    def _duration(self) -> float:
        return float(self.stream.time[-1] - self.stream.time[0])

    @property
    def _last_in_section(self) -> float:
        """A coat is inert in a section, so behind a tip an ablating one is solved again in 1-D."""
        part = self.part
        if part.tip and part.wall == "ablating":
            return part.body.distance_at(part.tip.length)
        return self._section_length or -1.0

    @cached_property
    def _patch_distances(self) -> list[float]:
        start, end = self.stretch
        if self._last_in_section >= end * (1 - 1e-5):
            return []
        return patch_distances(self.part, max(start, self._last_in_section), end)

    @cached_property
    def _joints(self) -> Joints:
        march = partial(_march_other, self.environment, self.case, self.part)
        return Joints(self.environment, self.case, self.part, march)

    def _heat(self, distances: Sequence[float]) -> list[Heating]:
        return self._joints.heating(distances) if distances else []

    @cached_property
    def _other_zones(self) -> Sequence["PartRun"]:
        spots = list(spots_of(self.case, self.part, self.stretch))
        with located(f"part[{self.part.name}]"):
            heatings = self._heat([spot.undisturbed_at for spot in spots])
        return [
            _SpotRun(
                *(self.environment, self.case, spot.part, spot.name, spot.is_estimate),
                heating=replace(heating, distance=spot.distance, table=spot.disturb(heating)),
                is_station=spot.name in self.part.zone_names,
            )
            for spot, heating in zip(spots, heatings, strict=True)
        ]

    @cached_property
    def _section(self) -> list[Patch]:
        """The patches that conduct to one another."""
        return self._pose_section()() if self.has_section else []

    def _pose_section(self) -> Callable[[], list[Patch]]:
        """Find the section's heating, and return what marches its wall."""
        resolution = self.case.resolution
        part, exposure = as_section(self.part, self.exposure)
        columns = section_columns(part, resolution, self._section_length)
        kept = heated_columns(part, columns, self._duration, resolution)
        heatings = self._heat(columns[kept].tolist())
        tables = filled_in(columns, kept, [heating.table for heating in heatings])
        tables = self._joints.into_section(columns, tables)

        def march() -> list[Patch]:
            wall = run_section(part, columns, tables, exposure, resolution)
            if part.back.kind == "bay" and "bay_K" not in wall.columns:
                raise InputError(NO_ROOM_FOR_BAY)
            return [Patch(heating, wall) for heating in heatings]

        return march

    def _through(self, distances: Sequence[float]) -> list[Patch]:
        """Patches in which heat flows only through the wall."""
        part = self.part
        if distances and part.back.kind == "bay" and part.wall != "ablating":
            return self._round_bay(distances)
        heatings = self._heat(distances)
        walls = march_walls(self, [*map(self._joints.with_conduction, heatings)])
        return list(map(Patch, heatings, walls))

    def _round_bay(self, distances: Sequence[float]) -> list[Patch]:
        """The bay is warmed by the same patches, whichever others are asked for."""
        own = self._patch_distances
        shares = dict.fromkeys(distances, 0.0)
        areas = area_widths(self.part, floats(own))
        shares |= zip(own, (areas / areas.sum()).tolist(), strict=True)
        heatings = self._heat(list(shares))
        tables = [heating.table for heating in heatings]
        walls = run_round_bay(self.part, shares, tables, self.exposure, self.case.resolution)
        patches = dict(zip(shares, map(Patch, heatings, walls), strict=True))
        return [patches[distance] for distance in distances]

    def _beside_weakest(self, patches: Sequence[Patch], widest: float) -> list[float]:
        """Closer places either side of the patch that is nearest to a limit, or else hottest."""
        part, stated = self.part, stated_in(self.case, self.part)
        if len(patches) < 2 or part.is_prescribed or part.wall == "fixed":
            return []

        def weakness(patch: Patch) -> tuple[float, float]:
            check = governing(check_limits(part, [patch.wall], stated))
            return check.excess if check else -np.inf, patch.wall.peak(patch.wall.surface_nodes)[0]

        distances = sorted(patch.distance for patch in patches)
        index = distances.index(max(patches, key=weakness).distance)
        is_end = index in (0, len(distances) - 1) and not is_on_tight_bend(part, distances[index])
        if is_end and widest < _CLOSER_LOOKS[0]:
            return []  # A first look has found no hump beside it.
        return dividing(part, distances[max(index - 1, 0) : index + 2], widest)


@dataclass(frozen=True, eq=False, kw_only=True)
class _SpotRun(PartRun):
    """A hot spot, whose surface is one patch."""

    heating: Heating
    is_station: bool

    @cached_property
    def stretch(self) -> Stretch:
        return Stretch(self.heating.distance, self.heating.distance)

    @cached_property
    def surface(self) -> list[Patch]:
        with located(f"part[{self.part.name}]"):
            return [Patch(self.heating, march_wall(self, self.heating))]

    @cached_property
    def stations(self) -> dict[str, Patch]:
        return {self.name: self.surface[0]} if self.is_station else {}

    @property
    def mass(self) -> float | None:
        return mesh.mass if (mesh := self.walls[0].mesh) else None

    @cached_property
    def _other_zones(self) -> Sequence[PartRun]:
        return ()


def solve_sections(runs: Iterable[PartRun]) -> None:
    """March the sections of some runs of one part side by side, where each would wait its turn."""
    unsolved = [run for run in runs if run.has_section and "_section" not in vars(run)]
    if len(unsolved) > 1:
        with located(f"part[{unsolved[0].part.name}]"):
            sections = side_by_side(run._pose_section() for run in unsolved)
        for run, section in zip(unsolved, sections, strict=True):
            vars(run)["_section"] = section


def march_wall(run: PartRun, heating: Heating) -> WallRun:
    """A zone's wall under some heating, with heat flowing only through it."""
    part, resolution = run.part, run.case.resolution
    if part.wall == "ablating":
        return run_ablating(part, heating, run.stream, run.exposure, resolution)
    return run_through(
        part, heating.distance, heating.table, run.exposure, resolution, heating.spot
    )


def march_walls(run: PartRun, heatings: Sequence[Heating]) -> list[WallRun]:
    """The same at several places. Only ablating walls take long enough to gain from threads."""
    marches = [partial(march_wall, run, heating) for heating in heatings]
    return side_by_side(marches) if run.part.wall == "ablating" else [each() for each in marches]


def _march_other(
    environment: Environment, case: Case, part: Part, other: Part, heating: Heating
) -> WallRun:
    """The wall of another part of the same body, on this part's flight."""
    flight = {key: getattr(part, key) for key in FLIGHT_KEYS}
    return march_wall(PartRun(environment, case, other.model_copy(update=flight)), heating)

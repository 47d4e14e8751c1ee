"""A mesh as the flow meets it, and the few places on it at which walls are solved."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from flightheat.case.geometry import Point
from flightheat.case.heating import Attitude
from flightheat.flow.edge import Flows
from flightheat.flow.spatial.instants import heating_scale, stream_directions, tumbling_directions
from flightheat.flow.spatial.mesh import (
    MOST_SWEEP,
    edge_sweep,
    knife_edges,
    mesh_flow,
    tip_flow,
)
from flightheat.flow.spatial.sampling import Sample, representatives
from flightheat.flow.spatial.triangles import Places, Surface, dots, norms, unit
from flightheat.numerics.arrays import Array, Indices, floats
from flightheat.numerics.triangles import Triangles
from flightheat.trajectory.stream import FreeStream

_SWEEP_STEP = math.radians(4.0)
"""Knife edges whose sweeps differ by less are solved as one: the least swept."""
_POINTED, _SQUARE = 0.55, 0.5
"""Sines. A point is sharper than a cube's corner, and has no edge that is swept under 30°."""
_DOMED = 0.1
"""The least ratio of a nose's two curvatures."""
_ON_EDGE = 1e-3
"""Of the body's size."""
_EDGE_BEND, _EDGE_FACING = 4.0, 0.15
"""The least curvature of a leading edge, times that size; and the least sine of its slope."""
_Vector = tuple[float, ...]


class Spot(NamedTuple):
    """A place on a mesh."""

    point: Point
    aft: float
    """Of the body's front."""
    normal: _Vector
    face: int
    """Of the mesh as it was read."""
    edge: _Vector = ()
    """The direction of the knife edge that it is on."""
    place: tuple[int, _Vector] | None = None
    """On the flow's `Surface`, unless it is on a knife edge or a sharp point."""
    curvatures: tuple[float, float] = 0.0, 0.0
    """Of that."""
    is_station: bool = False


def attitudes(stream: FreeStream, attitude: Attitude) -> Sequence[Array]:
    """The stream's direction through the flight: once, or for each attitude of a tumble."""
    if attitude.tumbling:
        return list(tumbling_directions()[:, None])
    attack = (
        stream.angle_of_attack if attitude.angle_of_attack is None else attitude.angle_of_attack
    )
    return [stream_directions(0.0 if attack is None else attack, attitude.sideslip or 0.0)]


def hottest_directions(stream: FreeStream, attitude: Attitude) -> Array:
    """A row for each of those, when the flight heats most."""
    time = int(heating_scale(stream).argmax())
    return floats([each[min(time, len(each) - 1)] for each in attitudes(stream, attitude)])


@lru_cache(maxsize=4)
def skin_of(triangles: Triangles, edge_radius: float | None) -> "Skin":
    """Equal meshes have the same one."""
    return Skin(triangles, edge_radius or 0.0)


@dataclass(frozen=True, eq=False)
class Skin:
    """Results belong to the faces as they were read, among which the long ones were split."""

    triangles: Triangles
    edge_radius: float

    def flow(
        self, stream: FreeStream, directions: Array, spots: Sequence[Spot], resolution: float
    ) -> Flows:
        """At some spots."""
        flows, groups, separated = {}, [], np.zeros((len(spots), stream.time.size))
        if on_faces := {row: spot.place for row, spot in enumerate(spots) if spot.place}:
            rows, places = (
                list(on_faces),
                Places(*map(np.array, zip(*on_faces.values(), strict=True))),
            )
            apart = spots[0].is_station
            own = mesh_flow(stream, self._flown[0], directions, places, resolution, apart=apart)
            flows, separated[rows] = dict(zip(rows, own.flows, strict=True)), own.separated
            groups = [[rows[place] for place in group] for group in own.groups]
        for row, spot in enumerate(spots):
            if not spot.place:
                sweep = np.zeros(1)
                if spot.edge:
                    sweep = edge_sweep(floats(spot.edge), floats(spot.normal), directions)
                flows[row] = tip_flow(stream, self.edge_radius, sweep, axisymmetric=not spot.edge)
                groups.append([row])
        return Flows([flows[row] for row in range(len(spots))], groups, separated)

    def sample(
        self, stream: FreeStream, attitude: Attitude, packed: bytes, count: int, resolution: float
    ) -> tuple[list[Spot], Sample]:
        """About so many spots that stand for some faces, and how each of those reads from them.

        The faces' numbers are `packed`, so that the answer can be remembered by them.
        """
        faces = np.frombuffer(packed, np.int64)
        surface, places = self._flown[0], self._flown[1].take(faces)
        bends, views = self.curvatures[faces].sum(axis=1), attitudes(stream, attitude)
        sample = representatives(stream, surface, views, places, bends, count, resolution)
        return [
            self._spot(int(faces[row]), places.take(np.array([row]))) for row in sample.chosen
        ], sample

    def station(self, point: Point, directions: Array) -> Spot:
        """The nearest spot: on a knife edge or a sharp point, if one that leads is there."""
        face, nearest = self.triangles.nearest(point)
        reach = max(self.edge_radius, _ON_EDGE * self._read.size)
        for spot in self.sharp_spots(directions, nearest) if self.edge_radius else ():
            if math.dist(spot.point, nearest) < reach:
                return spot._replace(face=face, is_station=True)
        return self._spot(face, self._flown[0].nearest(nearest[None]))._replace(is_station=True)

    def round_noses(self, directions: Array) -> list[Spot]:
        """The foremost vertex, if it is on a dome. It is a little hotter than any face."""
        vertices = self.triangles.vertices
        spot = self.station(Point(*vertices[(vertices @ directions[0]).argmin()]), directions)
        is_dome = spot.curvatures[1] > _DOMED * spot.curvatures[0] > 0.0
        return [spot] * bool(
            is_dome and len(directions) == 1 and directions[0] @ spot.normal < -0.95
        )

    def sharp_spots(self, directions: Array, near: Array | None = None) -> list[Spot]:
        """Any sharp point that leads, and then knife edges that do, the least swept first.

        With `near`, the only edge is the nearest to that point.
        """
        ends, outward, faces = self._knives
        vectors = ends[:, 1] - ends[:, 0]
        sweeps = edge_sweep(unit(vectors), outward, directions).min(axis=1)
        leading = np.flatnonzero(sweeps < MOST_SWEEP - 1e-9)
        foremost = np.unique((self._read.vertices @ directions.T).argmin(axis=0)).tolist()
        spots = [spot for vertex in foremost if (spot := self._apex(vertex, sweeps))]
        along = np.full(len(ends), 0.5)
        if near is not None:
            along = np.clip(dots(near - ends[:, 0], vectors) / dots(vectors, vectors), 0.0, 1.0)
        points = ends[:, 0] + along[:, None] * vectors
        order = leading[np.argsort((sweeps if near is None else norms(points - near))[leading])]
        return spots + [
            self._sharp(points[row], outward[row], int(faces[row]), unit(vectors[row]))
            for row in order[: None if near is None else 1]
        ]

    def sharp_sample(self, directions: Array, faces: Indices) -> list[list[Spot]]:
        """Those that lie on some faces, grouped by sweep."""
        kinds: dict[float, list[Spot]] = {}
        own = set(faces.tolist())
        for spot in (spot for spot in self.sharp_spots(directions) if spot.face in own):
            sine = np.abs(directions @ spot.edge).min() if spot.edge else -1.0
            kinds.setdefault(math.asin(sine) // _SWEEP_STEP, []).append(spot)
        return list(kinds.values())

    def may_lead(self, spot: Spot, directions: Array) -> bool:
        """Whether it meets the stream, and is bent as a leading edge is."""
        first, second = spot.curvatures
        is_bent = first > max(2 * second, _EDGE_BEND / self._read.size)
        return is_bent and bool((directions @ spot.normal).min() < -_EDGE_FACING)

    def flank_angle(self, spot: Spot, radius: float) -> float:
        """About the half-angle of the cone or wedge that lies behind a tip."""
        mesh = self.triangles
        gaps = norms(mesh.centres - spot.point)
        near = (gaps > 2 * radius) & (gaps < max(10 * radius, 3 * np.sort(gaps)[:8].max()))
        sines = np.abs(mesh.normals[near] @ spot.normal)
        return (
            math.asin(min(np.average(sines, weights=mesh.areas[near]), 1.0)) if near.any() else 0.0
        )

    def depths(self, faces: Indices) -> Array:
        """From some faces straight through to the other side; infinite if that is open."""
        surface, found = self._read, []
        heights = dots(surface.corners[:, 0], surface.normals)
        for face in faces:
            start, inward = self.triangles.centres[face], -surface.normals[face]
            far = np.flatnonzero(surface.normals @ inward > 0.5)
            depths = (heights[far] - surface.normals[far] @ start) / (surface.normals[far] @ inward)
            offsets = (start + depths[:, None] * inward)[:, None] - surface.corners[far][
                :, [1, 2, 0]
            ]
            is_hit = (dots(offsets, surface.gradients[far]) > -1e-9).all(axis=1) & (
                depths > 1e-6 * surface.size
            )
            found.append(depths[is_hit].min(initial=np.inf))
        return floats(found)

    def _apex(self, vertex: int, sweeps: Array) -> Spot | None:
        """A sharp point; or where two knife edges meet, the edge that would round the corner."""
        surface, (ends, outward, _) = self._read, self._knives
        tip = surface.vertices[vertex]
        around = np.flatnonzero((surface.faces == vertex).any(axis=1))
        normals, is_there = surface.normals[around], (ends == tip).all(axis=2).any(axis=1)
        axis = unit(surface.areas[around] @ normals)
        if (normals @ axis).max() < _POINTED and (np.sin(sweeps[is_there]) > _SQUARE).all():
            return self._sharp(tip, axis, int(around[0]))
        if is_there.sum() != 2 or sweeps[is_there].max() > MOST_SWEEP - 1e-9:
            return None
        one, other = unit(ends[is_there].sum(axis=1) - 2 * tip)
        facing = unit(outward[is_there].sum(axis=0))
        return self._sharp(tip, facing, int(around[0]), unit(one - other))

    @cached_property
    def _read(self) -> Surface:
        return Surface(self.triangles.vertices, self.triangles.faces, self.edge_radius)

    @cached_property
    def _knives(self) -> tuple[Array, Array, Indices]:
        return knife_edges(self._read)

    @cached_property
    def _smooth(self) -> tuple[Surface, Places]:
        """Before any face was split, which would blur its curvature; and each face's middle."""
        mesh = self.triangles
        if (whole := mesh.unsplit) is None:
            return self._read, Places.middles(np.arange(len(mesh.faces)))
        surface = Surface(whole.vertices, whole.faces, self.edge_radius)
        offsets = mesh.centres[:, None] - surface.corners[mesh.facets][:, [1, 2, 0]]
        shares = np.maximum(dots(offsets, surface.gradients[mesh.facets]), 1e-9)
        return surface, Places(mesh.facets, shares / shares.sum(axis=1, keepdims=True))

    @cached_property
    def curvatures(self) -> Array:
        """The two of each face."""
        return self._smooth[0].curvatures_at(self._smooth[1])

    @cached_property
    def _flown(self) -> tuple[Surface, Places]:
        """The surface that the flow is solved on, and each face's middle on it."""
        return self._smooth[0].divided(self._smooth[1])

    def _spot(self, face: int, place: Places) -> Spot:
        first, second = self.curvatures[face].tolist()
        point, normal = self._flown[0].positions(place)[0], self._read.normals[face]
        where = int(place.faces[0]), tuple(place.shares[0].tolist())
        return self._sharp(point, normal, face)._replace(place=where, curvatures=(first, second))

    def _sharp(self, point: Array, normal: Array, face: int, edge: Array | None = None) -> Spot:
        aft, along = float(point[0]) - self._front, () if edge is None else tuple(edge.tolist())
        return Spot(Point(*point.tolist()), aft, tuple(normal.tolist()), face, along)

    @cached_property
    def _front(self) -> float:
        return float(self.triangles.vertices[:, 0].min())

"""Finds the faces of a mesh that lie on a part, or says why none can be trusted to."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np
from scipy.spatial import KDTree

from flightheat.case.part import Part
from flightheat.export.faces import Faces, outer_faces
from flightheat.export.frame import UNITS, Frame, Placing, direction_name, spelt
from flightheat.export.mesh import UserMesh
from flightheat.export.outline import projected
from flightheat.flow.spatial.triangles import unit
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.arrays import Array, Mask, floats
from flightheat.wall.construction import total_thickness

MOST_FACES = 200_000
# A corner may be off the surface by the least of these shares: of the body's radius there, of the
# mesh's size, and of the outer layer, whose inner face must not be taken for its outer one.
_OF_RADIUS, _OF_MESH, _OF_LAYER = 0.02, 0.005, 0.4
_ROUNDING = 1e-5
"""Of the mesh's size: what a file's few digits may lose."""
_FACING = 0.7
"""The least cosine between a face's normal and the surface's."""
_MOST_STRAY_AREA = 0.05
"""Holes and fittings may take this share of the surface."""
_LENGTH_FACTOR = 5.0
"""Under half of the ratio of any two common units: feet, inches, millimetres and metres."""
_JOINT_SLACK = 0.002
_LEAST_TURN = np.radians(1.0)
_ROUND_TURN = np.radians(15.0)
"""Within this of the stagnation point, a small flat face could be taken for a round tip."""
_NEIGHBOURS = 8
"""A small face may be nearer to a hidden one than the large face that covers it."""
_SAMPLE = 500


@dataclass(frozen=True, eq=False)
class Match:
    """A mesh's outer faces, set against a part in one frame. Arrays have a row for each face."""

    part: Part
    mesh: UserMesh
    faces: Faces
    frame: Frame
    distance: Array
    """Along the surface to the face's centre."""
    corner_distances: Array
    gap: Array
    """From the surface to the face's farthest corner."""
    facing: Array
    """The cosine between the face's normal and the surface's."""
    feet: Array
    """The place on the surface that is nearest to the face's centre, in metres from the tip."""
    is_beneath: Mask
    on_body: Mask

    @cached_property
    def heated(self) -> Mask:
        """Those on the body, but for any that lie on the parts ahead of this one or behind it."""
        part = self.part
        if not part.is_joined:
            return self.on_body
        # Spans stop just short of their joints, and the faces there must belong to some part.
        (start, end), slack = part.span, _JOINT_SLACK * part.body.length
        start = max(part.ahead[-1].span[1], start - slack) if part.ahead else -1.0
        end = np.inf if end > part.body.length - slack else end
        return self.on_body & (self.distance > start) & (self.distance <= end)

    @property
    def reach(self) -> float:
        """Along the surface to the end of the last heated face."""
        return float(self.corner_distances[self.heated].max(initial=0.0))

    @cached_property
    def stray(self) -> Mask:
        """Faces that look into the flow, but are neither on the surface nor hidden under it."""
        stray = ~self.on_body & faces_the_flow(self.mesh, self.facing)
        under = stray & self.is_beneath
        if under.any() and self.on_body.any():
            outer = np.flatnonzero(self.on_body)
            spokes = self.mesh.points[self.faces.corners[outer]] - self.faces.centre[outer, None]
            radii = np.linalg.norm(spokes, axis=2).max(axis=1) * self.frame.units.metres
            ranks = list(range(1, min(_NEIGHBOURS, outer.size) + 1))
            apart, nearest = KDTree(self.feet[outer]).query(self.feet[under], ranks)
            lengths = np.ptp(self.corner_distances[outer], axis=1)
            aside = np.abs(self.distance[outer][nearest] - self.distance[under, None])
            stray[under] = ((apart > 1.01 * radii[nearest]) | (aside > lengths[nearest])).all(
                axis=1
            )
        return stray

    @property
    def has_scale(self) -> bool:
        """A sharp cone, wedge or plate looks the same in any unit, and so cannot check it."""
        body = self.part.body
        angles = body.at(np.append(self.distance[self.heated], 0.0)).angle
        if body.tip_radius:
            return bool(np.ptp(angles) > min(_ROUND_TURN, 0.5 * body.tip_length / body.tip_radius))
        return bool(np.ptp(angles) > _LEAST_TURN)

    @property
    def is_pinned(self) -> bool:
        """A piece of a tube or slab fits anywhere along it, unless it has the part's front."""
        start, area = self.part.span[0], self.faces.area[self.heated]
        if self.corner_distances[self.heated].min() <= start + 1e-3 * (self.reach - start):
            return True
        sloping = np.abs(self.part.body.at(self.distance[self.heated]).angle) > _LEAST_TURN
        return bool(area[sloping].sum() > 0.5 * area.sum())

    @property
    def has_its_length(self) -> bool:
        return 1 / _LENGTH_FACTOR < self.reach / self.part.extent < _LENGTH_FACTOR

    @cached_property
    def fault(self) -> Phrase | None:
        """Why the mesh is not this part."""
        if not self.heated.any() or (self.part.body.tip_radius and not self.has_scale):
            return Phrase("its faces do not follow the surface")
        within = self.stray & (self.distance < max(self.reach, self.part.extent))
        at_tip = within & (self.distance <= self.part.body.tip_length)
        area = self.faces.area
        if not at_tip.any() and area[within].sum() <= _MOST_STRAY_AREA * area[self.heated].sum():
            return None
        worst = np.argmax(self.gap * (at_tip if at_tip.any() else within))
        return Phrase(
            "element {element} is {gap:length} off the surface, {distance:length} from the tip",
            element=int(self.faces.element[worst]),
            gap=float(self.gap[worst]),
            distance=float(self.distance[worst]),
        )


def match_mesh(part: Part, mesh: UserMesh, placing: Placing) -> Match:
    """The direction of the part is found if it is not given. Its units and place never are."""
    faces = outer_faces(mesh)
    frames = placing.frames(mesh, part.body)
    # A sample is quick, and is good to a few per cent where most of the faces are heated.
    share = set_against(part, mesh, some_of(faces), frames[0]).heated.mean()
    if (count := int(share * faces.area.size)) > 2 * MOST_FACES:
        raise too_many(f"about {round(count, -4):,}")
    usual = set_against(part, mesh, faces, frames[0])
    is_trusted = usual.fault is None and (usual.is_pinned or placing.tip is not None)
    found = [usual] if is_trusted else _fitting(part, mesh, faces, frames[1:])
    if len(found) > 1:
        choices = " or ".join(_options(match.frame, directions=True) for match in found[:4])
        raise InputError(f'lies on part "{part.name}" in more than one way. Give {choices}.')
    if found and (placing.units or found[0].has_scale or found[0].has_its_length):
        if (count := int(found[0].heated.sum())) > MOST_FACES:
            raise too_many(f"{count:,}")
        return found[0]
    if found:
        raise InputError(
            Phrase(
                'in metres it is {reach:length} long, and part "{part}" is {extent:length}. '
                "A sharp, straight shape cannot show its units, so give --mesh-units ({units}).",
                reach=found[0].reach,
                part=part.name,
                extent=part.extent,
                units=", ".join(UNITS),
            )
        )
    fault = _closest(part, mesh, faces, frames).fault or "it lacks the part's front"
    raise misfit(usual, fault, _advice(part, mesh, faces, placing))


def misfit(match: Match, fault: Phrase | str, advice: str) -> InputError:
    """The error for a mesh that is not the part."""
    frame = match.frame
    return InputError(
        Phrase(
            'does not lie on part "{part}". Taken in {units}{tip}, it is {size:length} across, and '
            "{fault}. {advice}",
            part=match.part.name,
            units=frame.units.name,
            tip="" if match.part.surface else f", with the tip at {spelt(frame.tip)}",
            size=match.mesh.size * frame.units.metres,
            fault=fault,
            advice=advice,
        )
    )


def too_many(faces: str) -> InputError:
    """The error for a mesh with that number on the part."""
    return InputError(
        f"has {faces} faces on the part; the limit is {MOST_FACES:,}. Use a coarser mesh, or a "
        "half or a sector of the part."
    )


def set_against(part: Part, mesh: UserMesh, faces: Faces, frame: Frame) -> Match:
    """In one frame, whether or not it fits."""
    body, size = part.body, mesh.size * frame.units.metres
    rows, corners = np.unique(faces.corners, return_inverse=True)
    x, out = frame.split(np.vstack([mesh.points[rows], faces.centre]))
    r = floats(np.linalg.norm(out, axis=1))
    along, gaps = projected(body, x, r)
    corners, centres = corners.reshape(-1, 4), slice(rows.size, None)
    surface = body.at(along[centres])

    # A face in a plane of symmetry belongs to its element's side. A plate's has no side.
    side = unit(out[centres] + 1e-3 * frame.split(faces.inside)[1])
    is_plate = not body.flank.r.any()
    if is_plate:
        side = unit(frame.across(faces.normal))
    normal = side * np.cos(surface.angle)[:, None] - np.outer(np.sin(surface.angle), frame.chord)
    facing = np.vecdot(normal, faces.normal)

    thickness = total_thickness(part.layers[:1]) or np.inf
    tolerance = np.minimum(_OF_RADIUS * np.maximum(surface.r, body.tip_radius), _OF_MESH * size)
    tolerance = np.maximum(np.minimum(tolerance, _OF_LAYER * thickness), _ROUNDING * size)
    # A shell may be the wall's middle surface, and a fin has two faces.
    share = 1.0 if is_plate and part.back.kind == "heated" else 0.5 * mesh.is_shell
    tolerance += share * sum(layer.thickness or 0.0 for layer in part.layers)
    gap = gaps[corners].max(axis=1)
    on_body = (gap <= tolerance) & faces_the_flow(mesh, facing)

    flank = unit(out[centres]) * surface.r[:, None] + np.outer(surface.x, frame.chord)
    if frame.edge is not None:
        flank += np.outer((faces.centre - frame.tip) @ frame.edge * frame.units.metres, frame.edge)
    beneath = (
        np.vecdot((faces.centre - frame.tip) * frame.units.metres - flank, normal) < 0.0
    ) | is_plate
    distances = along[centres], along[corners]
    return Match(part, mesh, faces, frame, *distances, gap, facing, flank, beneath, on_body)


def faces_the_flow(mesh: UserMesh, facing: Array) -> Mask:
    """Whether faces are turned as the surface is. A shell may be turned either way."""
    return (np.abs(facing) if mesh.is_shell else facing) > _FACING


def some_of(faces: Faces) -> Faces:
    """A few hundred, evenly through the list."""
    return faces.where(slice(None, None, faces.area.size // _SAMPLE + 1))


def _fitting(part: Part, mesh: UserMesh, faces: Faces, frames: list[Frame]) -> list[Match]:
    """The frames in which the mesh is the part, but for those that heat the same faces alike."""
    found: list[Match] = []
    for frame in frames:
        if set_against(part, mesh, some_of(faces), frame).heated.any():
            match = set_against(part, mesh, faces, frame)
            if (
                match.fault is None
                and match.is_pinned
                and not any(_alike(match, other) for other in found)
            ):
                found.append(match)
    return found


def _alike(one: Match, other: Match) -> bool:
    return np.array_equal(one.heated, other.heated) and np.allclose(one.distance, other.distance)


def _closest(part: Part, mesh: UserMesh, faces: Faces, frames: list[Frame]) -> Match:
    def miss(frame: Frame) -> tuple[int, float]:
        match = set_against(part, mesh, some_of(faces), frame)
        return -int(match.heated.sum()), float(match.gap.mean())

    return set_against(part, mesh, faces, min(frames, key=miss))


def _advice(part: Part, mesh: UserMesh, faces: Faces, placing: Placing) -> str:
    """The options with which the mesh would fit, if other units or its foremost point will do."""
    frames = replace(placing, axis=None, edge=None).frames(mesh, part.body)
    frames = [*placing.frames(mesh, part.body), *frames] if placing.axis is not None else frames
    for moved, units in product((False, True), UNITS.values()):
        tried = [replace(frame, units=units) for frame in frames]
        if moved:
            tried = [replace(frame, tip=_tip_by_front(part, mesh, frame)) for frame in tried]
        for match in _fitting(part, mesh, faces, tried):
            if match.has_scale or match.has_its_length:
                directions = placing.axis is not None or placing.edge is not None
                return f"It fits with: {_options(match.frame, directions=directions)}"
    return (
        "Check that the case has the mesh's dimensions, tip radius included, and give "
        "--mesh-units, --tip and --axis."
    )


def _tip_by_front(part: Part, mesh: UserMesh, frame: Frame) -> Array:
    """Where the tip is, if the mesh begins where the part does."""
    x = (mesh.used_points - frame.tip) @ frame.chord
    if part.behind:
        ahead = float(part.body.at(part.span[0]).x) / frame.units.metres
        return floats(frame.tip + (x.min() - ahead) * frame.chord)
    return floats(mesh.used_points[x <= x.min() + 1e-9 * mesh.size].mean(axis=0))


def _options(frame: Frame, *, directions: bool) -> str:
    options = [f"--mesh-units {frame.units.name}"]
    if frame.tip.any():
        options.append(f"--tip={spelt(frame.tip)}")
    if directions:
        options.append(f"--axis={direction_name(frame.axis)}")
        options += [] if frame.edge is None else [f"--edge={direction_name(frame.edge)}"]
    return " ".join(options)

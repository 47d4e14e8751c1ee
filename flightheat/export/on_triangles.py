"""Finds the faces of a finite-element mesh that lie on a part which is itself a mesh."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from flightheat.case.part import Part
from flightheat.export.faces import Faces, outer_faces
from flightheat.export.frame import UNITS, Frame, Placing, Units
from flightheat.export.matching import MOST_FACES, Match, faces_the_flow, misfit, some_of, too_many
from flightheat.export.mesh import UserMesh
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.arrays import Array, Indices, Mask, floats
from flightheat.numerics.triangles import Triangles
from flightheat.simulation.skin import skin_of
from flightheat.wall.construction import total_thickness

_OF_MESH, _OF_LAYER = 0.005, 0.4
"""A face may be off the surface by the less of these shares, and by the sag of flat facets."""
_LEAST_HEATED, _MOST_STRAY, _SMALLEST = 0.1, 0.05, 0.01
"""Shares: of all its area, of its heated area, and of the part's size."""
_CANDIDATES, _AT_ONCE = 24, 10_000


@dataclass(frozen=True, eq=False)
class TriangleMatch(Match):
    """Its distances are aft of the part's front, and a face `is_beneath` if within the wall."""

    nearest: Indices
    """Of the part's triangles."""

    @cached_property
    def stray(self) -> Mask:
        return ~(self.on_body | self.is_beneath) & faces_the_flow(self.mesh, self.facing)

    @cached_property
    def fault(self) -> Phrase | None:
        area, size = self.faces.area, self.mesh.size * self.frame.units.metres
        heated = area[self.heated].sum()
        if heated < _LEAST_HEATED * area.sum() or size < _SMALLEST * self.part.extent:
            return Phrase("its faces do not follow the surface")
        if area[self.stray].sum() <= _MOST_STRAY * heated:
            return None
        worst = np.argmax(self.gap * self.stray)
        element, gap = int(self.faces.element[worst]), float(self.gap[worst])
        return Phrase("element {element} is {gap:length} off the surface", element=element, gap=gap)


def match_triangles(part: Part, mesh: UserMesh, placing: Placing) -> TriangleMatch:
    """The two must have one origin and one set of axes, as they do from one CAD model."""
    if placing.tip is not None or placing.axis is not None or placing.edge is not None:
        raise InputError(
            f'part "{part.name}" is placed by its own file. Remove --tip, --axis and --edge.'
        )
    if mesh.flat_axis is not None:
        raise InputError(f'is a flat section, and part "{part.name}" needs a solid or a shell.')
    faces, units = outer_faces(mesh), placing.units or UNITS["m"]
    tried = {own: on_triangles(part, mesh, some_of(faces), own) for own in UNITS.values()}
    if (count := int(tried[units].heated.mean() * faces.area.size)) > MOST_FACES:
        raise too_many(f"about {round(count, -4):,}")
    fitting = [f"It fits with: --mesh-units {u.name}" for u, own in tried.items() if not own.fault]
    match = (
        tried[units] if fitting and tried[units].fault else on_triangles(part, mesh, faces, units)
    )
    if match.fault:
        advice = (*fitting, "Give it the origin and the axes of the part's own file.")[0]
        raise misfit(match, match.fault, advice)
    return match


def on_triangles(part: Part, mesh: UserMesh, faces: Faces, units: Units) -> TriangleMatch:
    """In one unit, whether or not it fits."""
    surface = part.surface
    assert surface
    turn = surface.from_file / np.abs(surface.from_file).max()
    centres, normals = faces.centre @ turn.T * units.metres, faces.normal @ turn.T
    tree, pieces = KDTree(surface.centres), 1 + len(centres) // _AT_ONCE
    found = [
        _nearest(surface, tree, centres[rows], None if mesh.is_shell else normals[rows])
        for rows in np.array_split(np.arange(len(centres)), pieces)
    ]
    nearest, feet = (np.concatenate(each) for each in zip(*found, strict=True))
    gap, outward = floats(np.linalg.norm(centres - feet, axis=1)), surface.normals[nearest]
    facing, walls = np.vecdot(normals, outward), (part, *map(part.wall_of, part.regions))
    outer, whole = floats(
        [[total_thickness(own.layers[:1]) or np.inf, total_thickness(own.layers)] for own in walls]
    )[part.face_regions[nearest]].T
    bends = np.abs(skin_of(surface, part.edge_radius).curvatures[nearest]).max(axis=1)
    sag = bends * (faces.area * units.metres**2 + surface.areas[nearest]) / 3
    size = min(mesh.size * units.metres, surface.extent.max())
    # A shell may be the wall's middle surface.
    tolerance = np.minimum(_OF_MESH * size, _OF_LAYER * outer) + 0.5 * mesh.is_shell * whole
    tolerance += np.minimum(sag, 4 * _OF_MESH * size)
    on_body = (gap <= tolerance) & faces_the_flow(mesh, facing)
    beneath = (np.vecdot(centres - feet, outward) < 0.0) & (gap <= whole + tolerance)
    front = surface.vertices[:, 0].min()
    corners = mesh.points[faces.corners] @ turn[0] * units.metres - front
    frame, aft = Frame(units, np.zeros(3), turn[0], None), centres[:, 0] - front
    return TriangleMatch(
        part, mesh, faces, frame, aft, corners, gap, facing, feet, beneath, on_body, nearest
    )


def _nearest(
    surface: Triangles, tree: KDTree, points: Array, normals: Array | None
) -> tuple[Indices, Array]:
    """Triangles, and about the nearest places on them. On a thin fin, a face keeps to its side."""
    ranks = list(range(1, min(_CANDIDATES, len(surface.faces)) + 1))
    near = np.asarray(tree.query(points, ranks)[1])
    corners, outward = surface.corners[near], surface.normals[near]
    spokes = corners - points[:, None, None]
    shares = np.vecdot(
        np.cross(spokes[:, :, [1, 2, 0]], spokes[:, :, [2, 0, 1]]), outward[:, :, None]
    )
    shares = np.maximum(shares, 0.0) + 1e-300
    feet = np.einsum("pnc,pnck->pnk", shares / shares.sum(axis=2, keepdims=True), corners)
    gaps = np.linalg.norm(feet - points[:, None], axis=2)
    if normals is not None:
        gaps += 1e-3 * surface.extent.max() * (1 - np.vecdot(outward, normals[:, None]))
    best = np.arange(len(points)), gaps.argmin(axis=1)
    return near[best], floats(feet[best])

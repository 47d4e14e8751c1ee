"""The outer faces of a mesh."""

from typing import NamedTuple, Self

import numpy as np

from flightheat.export.mesh import UserMesh, sorted_rows
from flightheat.flow.spatial.triangles import unit
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, Indices, Mask, floats


class Faces(NamedTuple):
    """Each array has a row for each face, and is in the mesh's own coordinates."""

    element: Indices
    number: Indices
    """Within its element, from 1. A shell's is 0."""
    corners: Indices
    """Four rows of the mesh's points. A triangle or a line repeats its last."""
    centre: Array
    normal: Array
    """Outward. A shell's is its positive normal."""
    area: Array
    inside: Array
    """The centre of the element."""

    def where(self, chosen: Mask | slice) -> Self:
        return type(self)._make([values[chosen] for values in self])


def outer_faces(mesh: UserMesh) -> Faces:
    """The faces that no two elements share, or all the elements of a shell."""
    sides = [
        (block, label, [*face, face[-1], face[-1]][:4])
        for block in mesh.blocks
        for label, face in (
            [(0, range(block.shape.corners))] if mesh.is_shell else enumerate(block.shape.faces, 1)
        )
    ]
    # Most faces of a solid are shared, so nothing but a key is made for each.
    outer = _unshared(np.concatenate([_keys(block.nodes[:, face]) for block, _, face in sides]))
    ends, pieces = np.cumsum([block.numbers.size for block, _, _ in sides]), []
    for (block, label, face), own in zip(sides, np.split(outer, ends), strict=False):
        nodes = block.nodes[own, : block.shape.corners]
        middle = mesh.points[nodes].mean(axis=1)
        pieces.append((block.numbers[own], np.full(len(nodes), label), nodes[:, face], middle))
    element, number, corners, inside = map(np.concatenate, zip(*pieces, strict=True))

    points = mesh.points[corners]
    distinct = corners != np.roll(corners, 1, axis=1)
    centre = (points * distinct[..., None]).sum(axis=1) / np.maximum(distinct.sum(1), 1)[:, None]
    if mesh.flat_axis is None:
        normal = 0.5 * np.cross(points[:, 2] - points[:, 0], points[:, 3] - points[:, 1])
    else:
        normal = np.cross(points[:, 1] - points[:, 0], np.eye(3)[mesh.flat_axis])
    if not mesh.is_shell:
        normal *= np.where(np.vecdot(normal, centre - inside) < 0.0, -1.0, 1.0)[:, None]
    area = floats(np.linalg.norm(normal, axis=1))
    if not area.any():
        raise InputError("its elements have no area. Write the mesh again.")
    faces = Faces(element, number, corners, centre, unit(normal), area, inside)
    return faces.where(area > 1e-12 * area.max())  # A collapsed face has none.


def _keys(corners: Indices) -> Indices:
    """Each face's distinct corners in order, two to an integer."""
    keys = np.sort(corners.astype(np.int32, order="C"), axis=1)
    keys[:, 1:][keys[:, 1:] == keys[:, :-1]] = -1
    keys.sort(axis=1)
    return keys.view(np.int64)


def _unshared(keys: Indices) -> Mask:
    order, is_new = sorted_rows(keys)
    alone = np.empty_like(is_new)
    alone[order] = is_new & np.append(is_new[1:], True)
    return alone

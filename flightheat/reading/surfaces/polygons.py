"""Divides a file's polygons into triangles."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, Indices
from flightheat.numerics.triangles import area_vectors

_ROUNDING = 1e-6
"""Of the square of the body's size. A smaller fold may come from single precision."""


def triangulated(vertices: Array, polygons: Sequence[Sequence[int]]) -> Indices:
    """Two triangles fewer than each polygon has corners, in the polygons' order."""
    counts = np.fromiter(map(len, polygons), np.int64) - 2
    corners = np.fromiter(chain.from_iterable(polygons), np.int64)
    if counts.min() < 1 or not 0 <= corners.min() <= corners.max() < len(vertices):
        raise InputError("is damaged: a face lacks three vertices. Export it again.")
    starts, owners = np.cumsum(counts) - counts, np.repeat(np.arange(counts.size), counts)
    second = np.arange(owners.size) + 2 * owners + 1
    faces: Indices = corners[np.column_stack([starts[owners] + 2 * owners, second, second + 1])]
    # Those fans are right unless they fold over, as they can where a polygon is concave.
    areas, least = area_vectors(vertices[faces]), _ROUNDING * np.ptp(vertices, axis=0).max() ** 2
    normals = np.add.reduceat(areas, starts)
    for owner in np.unique(owners[(np.vecdot(areas, normals[owners]) <= 0.0) & areas.any(axis=1)]):
        ears = _ears([*polygons[owner]], vertices, normals[owner])
        own = area_vectors(vertices[ears])
        if np.linalg.norm(own[own @ normals[owner] <= 0.0], axis=1).sum() > least:
            raise InputError(
                f"face {owner + 1:,} crosses itself, or is far from flat. Export it as triangles."
            )
        faces[starts[owner] :][: counts[owner]] = ears
    return faces


def _ears(polygon: list[int], vertices: Array, normal: Array) -> Indices:
    """By ear clipping. What has no ear is left as a fan."""
    ears, tries = [], 0
    while tries < len(polygon) > 3:
        ear, others = vertices[polygon[:3]], vertices[polygon[3:], None]
        inward = np.cross(normal, ear[[1, 2, 0]] - ear)
        # A cut to a hole passes each of its ends twice, and those do not block an ear.
        blocks = (np.vecdot(others - ear, inward) >= 0.0).all(axis=1)
        blocks &= (others != ear).any(axis=2).all(axis=1)
        if inward[0] @ (ear[2] - ear[0]) > 0.0 and not blocks.any():
            ears.append([polygon[0], polygon.pop(1), polygon[1]])
            tries = -1
        polygon, tries = [*polygon[1:], polygon[0]], tries + 1
    return np.array(ears + [[polygon[0], *polygon[k : k + 2]] for k in range(1, len(polygon) - 1)])

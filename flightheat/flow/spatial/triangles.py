"""A surface of triangles, read as the smooth surface with creases that it stands for."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flightheat.numerics.arrays import Array, Indices, Mask, floats, smoothstep

CREASE = math.radians(35.0)
"""Faces that meet at more than this meet at a sharp edge."""
_KINK = math.radians(5.0)
"""So do faces that meet at this, if a curve through them would be gentler than the body."""
_APEX = math.cos(math.radians(25.0))
"""Normals that scatter more than this round a vertex make it a sharp point."""
_SMALL_FACE = 0.12
"""Of the largest at a vertex. A flat panel keeps its own normal beside a fillet's small faces."""
_FLAT = np.array([0.25, 0.75])
"""Curvatures, times the body's size, over which a panel becomes a dome; at four times, a tube."""
_THINNEST = 1e-7
"""Of the surface's size. A thinner face has no normal of its own."""
_LONGEST_FLAT, _MOST_HALVINGS = 1 / 16, 60
"""Of the surface's size: it leaves eight triangles or more across a cube."""
_NEXT, _LAST = [1, 2, 0], [2, 0, 1]


class Places(NamedTuple):
    """Points on a surface: each one's face, and the share that each corner has in it."""

    faces: Indices
    shares: Array

    @classmethod
    def middles(cls, faces: Indices) -> "Places":
        """The centroids of some faces."""
        return cls(faces, np.full((faces.size, 3), 1 / 3))

    def take(self, rows: Indices | slice) -> "Places":
        """Some of them."""
        return Places(self.faces[rows], self.shares[rows])


@dataclass(frozen=True, eq=False)
class Surface:
    """Vertices in metres, and faces wound outward. Side i of a face is opposite its corner i.

    A fan is a set of corners at one vertex that no crease divides. Normals and curvatures belong to
    fans, and vary linearly across each face.
    """

    vertices: Array
    faces: Indices
    edge_radius: float = 0.0
    """That of its knife edges. No layer behind one is taken as shorter."""

    @cached_property
    def corners(self) -> Array:
        return floats(self.vertices[self.faces])

    @cached_property
    def size(self) -> float:
        """About its largest dimension, whichever way it is turned."""
        return 2 * float(norms(self.vertices - self.vertices.mean(axis=0)).max())

    @cached_property
    def sides(self) -> Array:
        return self.corners[:, _LAST] - self.corners[:, _NEXT]

    @cached_property
    def areas(self) -> Array:
        """Never quite zero."""
        least = _THINNEST * self.size * (norms(self.sides).max(axis=1) + _THINNEST * self.size)
        return floats(0.5 * np.maximum(norms(self._products), least))

    @cached_property
    def normals(self) -> Array:
        normals = unit(self._products)
        thin = np.flatnonzero(norms(self._products) < 2 * self.areas)
        beyond = self.twins[thin, norms(self.sides[thin]).argmax(axis=1)] // 3
        for _ in range(3):  # Slivers come in bundles.
            normals[thin] = normals[np.where(beyond < 0, thin, beyond)]
        return normals

    @cached_property
    def gradients(self) -> Array:
        """Of each corner's share, along the face."""
        return floats(np.cross(self.normals[:, None], self.sides) / (2 * self.areas[:, None, None]))

    @cached_property
    def twins(self) -> Indices:
        """For each side, the same side of the next face, as 3 face + side; -1 at an open edge."""
        return paired_sides(self.faces, np.arange(self.faces.size)).reshape(-1, 3)

    @cached_property
    def creases(self) -> Mask:
        """Whether each side is a sharp or open edge."""
        beyond = self.twins // 3
        bend = np.arccos(np.clip(dots(self.normals[:, None], self.normals[beyond]), -1.0, 1.0))
        smaller = np.minimum(self.areas[:, None], self.areas[beyond])
        is_kink = (bend > _KINK) & (2 * smaller > bend * self.size * norms(self.sides))
        return np.asarray((beyond < 0) | (bend > CREASE) | is_kink)

    @cached_property
    def fans(self) -> Indices:
        """The fan of each corner."""
        labels = own = np.arange(self.faces.size)
        for order in (_NEXT, _LAST):  # Round the vertex one way and then the other, by doubling.
            twins = self.twins[:, order].ravel()
            onward = twins - twins % 3 + np.take(order, twins % 3)
            onward = np.where(self.creases[:, order].ravel(), own, onward)
            for _ in range(int(np.bincount(self.faces.ravel()).max()).bit_length()):
                labels, onward = np.minimum(labels, labels[onward]), onward[onward]
        return np.asarray(np.unique(labels, return_inverse=True)[1].reshape(-1, 3))

    @cached_property
    def fan_normals(self) -> Array:
        """Of unit length, but almost none at a sharp point, round which the faces are a cone's."""
        mean = self._fan_means(self.normals)
        return floats(unit(mean) * np.where(norms(mean) < _APEX, 1e-9, 1.0)[:, None])

    @cached_property
    def curvatures(self) -> Array:
        """The larger and the smaller principal curvature of each face, in 1/m; convex is positive.

        A crease adds none.
        """
        weights = norms(self.fan_normals)[self.fans]
        around = np.einsum("fc,fck->fk", weights, _principal(self._fan_shapes)[self.fans])
        return floats(around / (weights.sum(axis=1, keepdims=True) + 1e-300))

    @cached_property
    def fan_bending(self) -> Array:
        """A row for each fan: how round it is, its larger curvature, and a 3 by 3 projection.

        Roundness is 1 on a sphere and 0 on a cone. The projection is on to the direction that
        curves most, and vanishes on a sphere or a plane, which have none.
        """
        larger, smaller = _principal(self._fan_shapes).T
        convex, normal = np.maximum(larger, 0.0), unit(self.fan_normals)
        domed, curved = (smoothstep(convex * self.size, *_FLAT * times) for times in (1, 4))
        roundness = np.maximum(smaller, 0.0) / (convex + 1e-300)
        plane = np.eye(3) - normal[:, :, None] * normal[:, None]
        across = self._fan_shapes - smaller[:, None, None] * plane
        weight = curved * smoothstep(roundness, 1.0, 0.5) / (larger - smaller + 1e-300)
        return np.column_stack([domed * roundness, convex, weight[:, None] * across.reshape(-1, 9)])

    def curvatures_at(self, places: Places) -> Array:
        """Those of their faces, but growing toward a sharp point as a cone's do."""
        weights = norms(self.fan_normals)[self.fans[places.faces]]
        nearer = weights.mean(axis=1) / (dots(weights, places.shares) + 1e-9)
        return floats(self.curvatures[places.faces] * nearer[:, None])

    def positions(self, places: Places) -> Array:
        """Of some places."""
        return floats(np.einsum("pc,pck->pk", places.shares, self.corners[places.faces]))

    def nearest(self, points: Array) -> Places:
        """The places nearest to some points."""
        faces, shares, middles = [], [], self.corners.mean(axis=1)
        reaches = norms(self.corners - middles[:, None]).max(axis=1)
        for point in points:
            gaps = norms(middles - point)
            near = np.flatnonzero(gaps - reaches <= gaps.min())
            offsets, sides = point - self.corners[near][:, _NEXT], self.sides[near]
            along = np.clip(dots(offsets, sides) / (dots(sides, sides) + 1e-300), 0, 1)[..., None]
            within = np.maximum(dots(offsets, self.gradients[near]), 0.0) + 1e-300
            within /= within.sum(axis=1, keepdims=True)
            on_sides = (1 - along) * np.eye(3)[_NEXT] + along * np.eye(3)[_LAST]
            tried = np.concatenate([on_sides, within[:, None]], axis=1)
            best = int(norms(tried @ self.corners[near] - point).argmin())
            faces.append(near[best // 4])
            shares.append(tried.reshape(-1, 3)[best])
        return Places(np.array(faces, np.int64), floats(shares).reshape(-1, 3))

    def divided(self, places: Places) -> tuple["Surface", Places]:
        """With large flat faces halved, so that the flow can vary across them; and the places.

        Curved faces stay whole, since a vertex within one would have a flat face's normal.
        """
        is_flat = floats(dots(self.fan_normals[self.fans], self.normals[:, None]).min(1)) > 1 - 1e-6
        surface, on, shares = self, places.faces.copy(), places.shares.copy()
        for _ in range(_MOST_HALVINGS):
            faces, twins, lengths = surface.faces.copy(), surface.twins, norms(surface.sides)
            sides = np.arange(faces.size).reshape(-1, 3)
            twins = np.where(twins < 0, sides, twins)
            is_free = is_flat[:, None] & is_flat[twins // 3]
            is_free &= lengths > 0.75 * (lengths * ~is_free).max(axis=1, keepdims=True)
            # An edge is halved once it is the longest of both its faces. Its number breaks ties.
            lengths *= (is_free & is_free.ravel()[twins]) * (1 + 1e-9 * np.sin(sides + twins))
            own = sides[:, 0] + lengths.argmax(axis=1)
            twin, is_long = twins.ravel()[own], lengths.max(axis=1) > _LONGEST_FLAT * self.size
            if not (long := np.flatnonzero(is_long & (own[twin // 3] == twin))).size:
                break
            first, second = (np.take(order, own % 3) for order in (_NEXT, _LAST))
            _, rows, middles = np.unique(np.minimum(own, twin)[long], True, True)
            ends = surface.vertices[[faces[long, first[long]], faces[long, second[long]]]]
            halves, added = faces[long], np.arange(long.size)
            faces[long, first[long]] = halves[added, second[long]] = len(surface.vertices) + middles
            moved = np.flatnonzero(np.isin(on, long))
            a, b = first[on[moved]], second[on[moved]]
            is_added = shares[moved, a] > shares[moved, b]
            kept, halved = np.where(is_added, [a, b], [b, a])
            shares[moved, kept] -= shares[moved, halved]
            shares[moved, halved] *= 2
            on[moved[is_added]] = len(faces) + np.searchsorted(long, on[moved[is_added]])
            vertices = np.vstack([surface.vertices, ends.mean(axis=0)[rows]])
            surface = Surface(vertices, np.vstack([faces, halves]), self.edge_radius)
            is_flat = np.append(is_flat, is_flat[long])
        return surface, Places(on, shares)

    @cached_property
    def _products(self) -> Array:
        return floats(np.cross(self.sides[:, 0], self.sides[:, 1]))

    @cached_property
    def _fan_shapes(self) -> Array:
        """The shape operator: the gradient of the normal, within the tangent plane."""
        at_corners = self.fan_normals[self.fans]
        shapes = at_corners.transpose(0, 2, 1) @ self.gradients
        shapes /= norms(at_corners.mean(axis=1))[:, None, None] + 1e-300
        plane = np.eye(3) - self.normals[:, :, None] * self.normals[:, None]
        mean = self._fan_means((plane @ shapes).reshape(-1, 9)).reshape(-1, 3, 3)
        normal = unit(self.fan_normals)
        plane = np.eye(3) - normal[:, :, None] * normal[:, None]
        return floats(plane @ (0.5 * (mean + mean.transpose(0, 2, 1))) @ plane)

    @cached_property
    def _corner_weights(self) -> Array:
        """Each corner's angle, unless its face is far smaller than others in the fan."""
        areas = np.broadcast_to(self.areas[:, None], self.faces.shape)
        angles = np.arctan2(2 * areas, -dots(self.sides[:, _NEXT], self.sides[:, _LAST]))
        largest = np.zeros(self.fans.max() + 1)
        np.maximum.at(largest, self.fans, areas)
        return floats(angles / (1 + (_SMALL_FACE * largest[self.fans] / areas) ** 4))

    def _fan_means(self, of_faces: Array) -> Array:
        fans, weights = self.fans.ravel(), self._corner_weights
        sums = [np.bincount(fans, (weights * column[:, None]).ravel()) for column in of_faces.T]
        return floats(np.column_stack(sums) / np.bincount(fans, weights.ravel())[:, None])


def paired_sides(faces: Indices, sides: Indices) -> Indices:
    """For each of some sides, the one among them that runs the other way, or else -1."""
    starts, ends = (faces[:, order].ravel()[sides].astype(np.int64) for order in (_NEXT, _LAST))
    keys, wanted = (starts << 32) + ends, (ends << 32) + starts
    order = np.argsort(keys, kind="stable")
    found = order[np.minimum(np.searchsorted(keys[order], wanted), keys.size - 1)]
    is_mutual = (keys[found] == wanted) & (found[found] == np.arange(keys.size))
    return np.where(is_mutual, sides[found], -1)


def _principal(shapes: Array) -> Array:
    mean = 0.5 * np.einsum("fii->f", shapes)
    half_gap = np.sqrt(np.maximum(0.5 * np.einsum("fij,fij->f", shapes, shapes) - mean**2, 0.0))
    return np.column_stack([mean + half_gap, mean - half_gap])


def dots(first: Array, second: Array) -> Array:
    """Of vectors along the last axis."""
    return floats(np.einsum("...k,...k->...", first, second))


def norms(vectors: Array) -> Array:
    """Of vectors along the last axis."""
    return floats(np.sqrt(dots(vectors, vectors)))


def unit(vectors: Array) -> Array:
    """Scaled to unit length. A zero stays zero."""
    return floats(vectors / (norms(vectors)[..., None] + 1e-300))


def revolved(x: Array, r: Array, sectors: int) -> Surface:
    """An outline turned round the x axis. It is closed at an end where `r` is 0.

    Faces go in pairs, by ring and then by sector. The middle of the first sector is toward -z.
    """
    around = 2 * np.pi * (np.arange(sectors) - 0.5) / sectors
    points = (
        np.outer(x, np.ones(sectors)),
        np.outer(r, np.sin(around)),
        np.outer(-r, np.cos(around)),
    )
    index = np.arange(x.size * sectors).reshape(-1, sectors)
    index = np.where(r[:, None] > 0.0, index, index[:, :1])
    beside = np.roll(index, -1, axis=1)
    pairs = [index[:-1], beside[1:], index[1:], index[:-1], beside[:-1], beside[1:]]
    faces = np.stack(pairs, axis=-1).reshape(-1, 3)
    faces = faces[(faces != faces[:, _NEXT]).all(axis=1)]
    return Surface(np.stack(points, axis=-1).reshape(-1, 3), faces)

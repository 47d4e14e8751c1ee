"""Finds where points lie against a body's outline."""

from functools import lru_cache

import numpy as np
from scipy.spatial import KDTree

from flightheat.flow.shapes import Body
from flightheat.numerics.arrays import Array, floats

_POINTS = 400


def projected(body: Body, x: Array, r: Array) -> tuple[Array, Array]:
    """For points along and off the axis: the nearest place's distance on it, and the gap."""
    points, reach = np.column_stack([x, r]), 2 * np.hypot(x, r).max() + 1e-9
    distances, tree = _polyline(body, 2.0 ** np.ceil(np.log2(reach)))
    nearest = np.asarray(tree.query(points)[1])
    first = np.clip([nearest - 1, nearest], 0, distances.size - 2)
    start, step = tree.data[first], np.diff(tree.data, axis=0)[first]
    along = np.vecdot(points - start, step) / np.maximum(np.vecdot(step, step), 1e-300)
    share = np.clip(along, 0.0, 1.0)
    gaps = np.linalg.norm(points - start - share[..., None] * step, axis=2)
    feet = distances[first] + share * np.diff(distances)[first]
    return floats(np.choose(gaps.argmin(axis=0), feet)), gaps.min(axis=0)


@lru_cache(maxsize=32)
def _polyline(body: Body, reach: float) -> tuple[Array, KDTree]:
    """As far as `reach` along it. The hundreds of frames that may be tried share a few."""
    end = min(body.length, max(reach, body.tip_length))
    places = [
        np.linspace(0.0, body.tip_length, _POINTS),
        np.linspace(0.0, end, _POINTS),
        np.geomspace(1e-5 * end, end, _POINTS),
        body.distances[body.distances < end],
    ]
    distances = np.unique(np.concatenate(places))
    distances = distances[np.diff(distances, prepend=-end) > 1e-8 * end]
    return distances, KDTree(np.column_stack(body.at(distances)[:2]))

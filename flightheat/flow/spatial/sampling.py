"""Chooses a few places whose walls stand for all of a surface's."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from flightheat.flow.spatial.instants import Instants
from flightheat.flow.spatial.layers import edge_of
from flightheat.flow.spatial.mesh import solve
from flightheat.flow.spatial.triangles import Places, Surface, dots
from flightheat.numerics.arrays import Array, Indices, floats
from flightheat.numerics.constants import ROOM_ENTHALPY
from flightheat.trajectory.stream import FreeStream

_MOST_INSTANTS, _INSTANTS_RESOLUTION = 8, 0.5
"""The survey of every place need only rank them, so it solves half of these instants."""
_NEIGHBOURS = 4
_COOL = 0.02
"""Of the greatest heating. Places that get less than this are all alike."""
_USUAL_WALL = 1e-3
"""Of the body's size: half of a usual thickness. The choice does not wait for the real one."""
_CONTAMINATED = 245.0**2
_INSTABILITY_WEIGHT, _SWEEP_WEIGHT, _RECOVERY_WEIGHT = 0.75, 0.25, 0.2
"""Beside the logarithm of the heating. Transition about doubles that as the instability doubles."""


class Sample(NamedTuple):
    """Which places to solve, and how each of all the places reads from them."""

    chosen: Indices
    sources: Indices
    """A row for each place, of positions in `chosen`, the most like it first."""
    weights: Array
    """Of those. None is negative and each row sums to 1, so no place is hotter than all solved."""

    def spread(self, values: Array) -> Array:
        """From a row for each chosen place to a row for every place."""
        return floats(np.einsum("pn,pn...->p...", self.weights, values[self.sources]))


def representatives(
    stream: FreeStream,
    surface: Surface,
    attitudes: Sequence[Array],
    places: Places,
    curvatures: Array,
    count: int,
    resolution: float = 1.0,
) -> Sample:
    """About `count` places, with the hottest when laminar and when turbulent.

    Places are alike if they are heated alike through the flight, however far apart they lie.
    `attitudes` holds the `directions` of `mesh_flow`: once, or for each attitude of a tumble.
    `curvatures` has the sum of each place's two, since a wall on a tight bend has less mass.
    Streamlines are traced at the `resolution` of the solution itself, since coarser ones may lead
    back to another edge, and so to another boundary layer.
    """
    from scipy.spatial import KDTree  # It is slow to import.

    most = max(_MOST_INSTANTS // len(attitudes), 1)
    instants = (Instants.of(stream, each, most, _INSTANTS_RESOLUTION) for each in attitudes)
    surveys = (_survey(surface, each, places, resolution) for each in instants)
    mean = reduce(np.add, surveys) / len(attitudes)
    heating, others = np.hstack([*mean[:2]]), np.hstack([*mean[2:]])
    tightness = 1 + np.maximum(curvatures, 0.0)[:, None] * _USUAL_WALL * surface.size
    traits = np.hstack([np.log(heating + _COOL * heating.max(axis=0)), others, np.log(tightness)])
    chosen = [*dict.fromkeys(np.hstack([heating, heating * tightness]).argmax(axis=0).tolist())]
    gaps = np.full(len(traits), np.inf)
    for index in range(max(count, len(chosen))):  # Each next is the least like any so far.
        if index == len(chosen):
            if gaps.max() < 1e-6:
                break
            chosen.append(int(gaps.argmax()))
        offsets = traits - traits[chosen[index]]
        np.minimum(gaps, dots(offsets, offsets), out=gaps)
    distances, nearest = KDTree(traits[chosen]).query(traits, _NEIGHBOURS)
    weights = 1 / (floats(distances) + 1e-12) ** 2
    sources = np.minimum(np.asarray(nearest, np.int64), len(chosen) - 1)
    return Sample(np.array(chosen), sources, weights / weights.sum(axis=1, keepdims=True))


def _survey(surface: Surface, instants: Instants, places: Places, resolution: float) -> Array:
    """In proportion to laminar and turbulent heating; and then what else tells places apart."""
    ends, sphere = solve(surface, instants, places, resolution)[0], instants.simple.sphere
    heating = []
    for speed, length, power in (
        (ends.turbulent_speed, ends.turbulent_length, 0.8),
        (ends.laminar_speed, ends.laminar_length, 0.5),
    ):
        edge = edge_of(sphere.inflow, sphere.stopped.pressure, ends.expansion, speed)
        reference = 0.5 * (edge.air.enthalpy + ROOM_ENTHALPY) + 0.1 * edge.speed**2
        flux = (edge.air.pressure * edge.speed / reference**1.7) ** power * reference**0.7
        heating.append(flux * length ** (power - 1))
    instability = (
        edge.unit_reynolds * length * ends.more_instability / np.maximum(edge.mach, 1) ** 2
    )
    others = _INSTABILITY_WEIGHT * np.log(instability), _RECOVERY_WEIGHT * ends.laminar_speed**2
    # Poll's R-bar squared goes as this, on the swept edge from which the air has come.
    sweep, air = ends.tip_sweep[:, :1], instants.simple.air
    spanwise = ends.tip_radius[:, :1] * np.sin(sweep) * np.tan(sweep) * instants.simple.speed
    swept = _SWEEP_WEIGHT * np.log1p(spanwise * air.density / air.viscosity / _CONTAMINATED)
    return floats([*heating, *others, swept])

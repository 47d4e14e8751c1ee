"""Peaks and margins all along a part."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from flightheat.numerics.arrays import Array, floats
from flightheat.simulation.ablating import AblatingRun, soaked
from flightheat.simulation.limits import margin_histories, stated_in
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.surface import patch_distances
from flightheat.simulation.walls import WallRun

_NEAREST_TO_A_POINT = 0.02
"""Of the way to where the judged stretch starts."""
_Margins = tuple[Array, Array]


class _Along(NamedTuple):
    distance: Array
    peak_convective_flux: Array
    peak_surface_temperature: Array


class AlongBody(_Along):
    """Peaks over the whole flight, against distance along the surface."""

    margin_histories: Sequence[_Margins] = ()
    """At each distance, times and the least margin of any layer then."""
    peak_inner_temperatures: Sequence[Array] = ()
    """At each bond line, from the outside, and then at the back. NaN where a layer has no room."""

    @property
    def margin(self) -> Array:
        """The least at each distance, over the layers and the flight. NaN if none is judged."""
        return _known([margins.min() for _, margins in self.margin_histories])

    def margin_at(self, time: float) -> Array:
        """The same at one time."""
        return _known([np.interp(time, *history) for history in self.margin_histories])


def _known(margins: Sequence[Any]) -> Array:
    return np.where(np.isfinite(margins), margins, np.nan)


def along_body(run: PartRun) -> AlongBody:
    """At each column of a part's surface, and unjudged from its front to where that starts."""
    part, start, ahead = run.part, run.stretch.start, []
    if start > part.span[0] and not part.is_prescribed:
        first = part.span[0] if part.body.tip_radius else _NEAREST_TO_A_POINT * start
        places = {str(at): at for at in patch_distances(part, first, start)[:-1]}
        ahead = [patch.wall for patch in run.read(places).values()]
    # Where 1-D walls overlap a section, they speak for the surface.
    overlap = min((w.distances[0] for w in run.walls if not w.is_section), default=math.inf)
    rows = {}
    for wall in (*ahead, *run.walls):
        time, margins = margin_histories(part, wall, stated_in(run.case, part))
        if wall in ahead:
            margins = np.full(margins.shape, np.inf)
        for column, distance in enumerate(wall.distances.tolist()):
            if not (wall.is_section and distance > overlap * (1 + 1e-6)):
                inner = _inner_peaks(soaked(wall), column, len(part.layers))
                rows[distance] = _peaks(wall, column), (time, margins[column]), inner
    peaks, histories, inner_peaks = zip(*(rows[at] for at in sorted(rows)), strict=True)
    along = AlongBody(floats(sorted(rows)), *floats(peaks).T)
    along.margin_histories = _with_hot_spots(run, along.distance, list(histories))
    along.peak_inner_temperatures = list(floats(inner_peaks).T)
    return along


def _with_hot_spots(run: PartRun, distances: Array, histories: list[_Margins]) -> list[_Margins]:
    """The place nearest to each takes its margins, if those are less. Estimates are left out."""
    for spot in run.zones[1:] if not run.part.surface else ():
        if not spot.is_estimate:
            row = int(np.abs(distances - spot.stretch.start).argmin())
            time, own = margin_histories(spot.part, spot.walls[0], stated_in(run.case, spot.part))
            histories[row] = min(histories[row], (time, own[0]), key=lambda each: each[1].min())
    return histories


def _peaks(wall: WallRun, column: int) -> tuple[float, float]:
    surface = wall.history.temperatures[:, wall.surface_nodes[column]]
    if isinstance(wall, AblatingRun):
        return float(wall.convective_flux.max()), float(surface.max())
    flux, _ = wall.tables[column].convection(wall.history.time, surface)
    return float(flux.max()), float(surface.max())


def _inner_peaks(wall: WallRun, column: int, layers: int) -> list[float]:
    """At each bond line in one column, and at its back."""
    if wall.mesh is None:
        return []
    own = wall.mesh.nodes[column]
    bonds = (np.intersect1d(wall.bond_nodes(index), own) for index in range(layers - 1))
    peaks = [float(wall.node_peaks[nodes].max()) if nodes.size else math.nan for nodes in bonds]
    return [*peaks, float(wall.node_peaks[wall.back_nodes[column]])]

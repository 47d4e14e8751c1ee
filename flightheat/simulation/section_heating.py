"""Finds a section's heating at only as many of its columns as its wall can tell apart."""

import math
from collections.abc import Sequence

import numpy as np

from flightheat.case.part import Part
from flightheat.numerics.arrays import Array, Indices
from flightheat.numerics.constants import ROOM_TEMPERATURE
from flightheat.numerics.heat_table import HeatTable

_WIDEST_TURN, _WIDEST_RATIO = math.radians(10.0), 0.15
_LONGEST_TIME, _SHARE_OF_FLIGHT = 1.0, 0.01


def heated_columns(part: Part, columns: Array, duration: float, resolution: float) -> Indices:
    """Those to keep. Heat crosses any gap between them in a moment, so its detail would be lost."""
    if part.is_prescribed:
        return np.arange(columns.size)
    body = part.body
    diffusivity = min(layer.diffusivity(ROOM_TEMPERATURE) for layer in part.outer_solids)
    spread = math.sqrt(diffusivity * min(_SHARE_OF_FLIGHT * duration, _LONGEST_TIME))
    widest = np.maximum(_WIDEST_TURN * body.tip_size, _WIDEST_RATIO * columns)
    furthest = columns + np.minimum(widest, spread / 2) / resolution
    # Nor may a gap reach past the tip's end or a corner.
    turned = np.append(0.0, np.cumsum(np.abs(np.diff(body.at(columns).angle))))
    breaks = np.append([body.tip_length, *body.corners], np.inf)
    furthest = np.minimum(furthest, breaks[breaks.searchsorted(columns * (1 + 1e-9), "right")])
    reached = np.minimum(
        columns.searchsorted(furthest * (1 + 1e-6)),
        turned.searchsorted(turned + _WIDEST_TURN * (1 + 1e-6) / resolution),
    )
    kept = [0]
    while kept[-1] < columns.size - 1:
        kept.append(max(int(reached[kept[-1]]) - 1, kept[-1] + 1))
    return np.array(kept)


def filled_in(columns: Array, kept: Indices, tables: Sequence[HeatTable]) -> list[HeatTable]:
    """A table for every column, on straight lines between those of the ones `kept`."""
    filled = []
    for position in np.interp(columns, columns[kept], np.arange(kept.size)).tolist():
        near, share = tables[int(position)], position % 1.0
        filled.append(near.toward(tables[int(position) + 1], share) if share else near)
    return filled

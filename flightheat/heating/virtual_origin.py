"""A turbulent layer that starts with a laminar one's momentum thickness.

It is thinner than one that has been turbulent from the tip, and so it heats more.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flightheat.flow.edge import History
from flightheat.heating.tendeland import karman_schoenherr
from flightheat.heating.transition import momentum_reynolds
from flightheat.numerics.arrays import Array, Values, floats

NEAREST_TRIP = 1.1
"""A trip counts as no nearer than a place's distance over this. The flux takes some way to rise
behind a trip, and solutions of the boundary-layer equations peak at about the level found here."""
_LEAST_REYNOLDS = 1e3
"""Below this a laminar layer is the thicker, and turbulent laws do not hold."""


def matched_reynolds(laminar_reynolds: Values) -> Array:
    """The Re_x of the turbulent plate that has a laminar plate's momentum thickness.

    Both are at the reference state. It is Schoenherr's 0.242/sqrt(CF) = log10(Re CF), in which
    Re CF is twice Re_theta.

    >>> print(f"{matched_reynolds(1e6):.3g}")
    2.21e+05
    """
    drag = 2 * momentum_reynolds(laminar_reynolds)
    return floats(drag * (np.log(drag) / (0.242 * math.log(10))) ** 2)


@dataclass(frozen=True, eq=False)
class VirtualOrigin:
    """An overshoot is the heating at a place over that of a layer turbulent from the tip.

    The Reynolds numbers are that place's, against time.
    """

    way: History
    laminar_reynolds: Array
    turbulent_reynolds: Array

    def overshoot(self, intermittency: Array, trip: float) -> Array:
        """From the `intermittency` at each step of the way, and the distance to any trip.

        The layer falls behind only while it is laminar, so the result is continuous even where the
        onset leaps upstream.
        """
        laminar = 1 - 0.5 * (intermittency[1:] + intermittency[:-1])
        return self._from_deficit(self._passed(trip) @ (laminar * self._losses))

    def greatest_overshoot(self) -> Array:
        """Of all the places at which the layer could have turned turbulent."""
        lost = self._losses * self._passed(np.inf)[:, None]
        return self._from_deficit(np.cumsum(lost, axis=0).max(axis=0, initial=0.0))

    def _passed(self, trip: float) -> Array:
        """The share of each step that lies ahead of a trip."""
        distance = self.way.distance
        last = min(trip, distance[-1] / NEAREST_TRIP)
        return floats(np.clip((last - distance[:-1]) / np.diff(distance), 0.0, 1.0))

    @cached_property
    def _losses(self) -> Array:
        """The share of its growth that the layer loses in each step for which it stays laminar."""
        way = self.way
        laminar = way.laminar_reynolds * (self.laminar_reynolds / way.laminar_reynolds[-1])
        turbulent = way.turbulent_reynolds * (self.turbulent_reynolds / way.turbulent_reynolds[-1])
        kept = matched_reynolds(np.maximum(laminar, _LEAST_REYNOLDS)) / turbulent
        deficits = way.turbulent_growth / way.turbulent_growth[-1] * np.maximum(1 - kept, 0.0)
        return floats(np.diff(deficits, axis=0))

    def _from_deficit(self, deficit: Array) -> Array:
        reynolds = self.turbulent_reynolds * np.array([1 - deficit, np.ones_like(deficit)])
        thin, from_tip = karman_schoenherr(np.maximum(reynolds, _LEAST_REYNOLDS))
        return floats(thin / from_tip)

"""What brings on transition at a place, and on the way to it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from flightheat.air.equilibrium import Air
from flightheat.flow.edge import LocalFlow, Streamline
from flightheat.heating import roughness, transition
from flightheat.heating.site import Site
from flightheat.heating.transition import Onset
from flightheat.numerics.arrays import Array, Indices, Values, floats
from flightheat.numerics.constants import ROOM_ENTHALPY


class Criteria(NamedTuple):
    """Each is the largest so far along the body."""

    instability: Array
    """(Re_theta/Me)^2, which on a cone or plate grows as Re_x does."""
    reynolds: Array
    attachment_line: Array | None
    """Poll's R-bar*, on a swept edge."""
    roughness_reynolds: Array | None

    def intermittency(self, onset: Onset) -> Array:
        """The share of time that the layer is turbulent, without a trip."""
        if onset.reynolds is None:
            progress = self.instability / transition.ONSET_CRITERION**2
        else:
            progress = self.reynolds / onset.reynolds
        if self.roughness_reynolds is not None:
            progress = np.maximum(progress, self.roughness_reynolds / roughness.ROUGH_ONSET)
        if self.attachment_line is not None:
            contamination = (self.attachment_line / onset.attachment_line_reynolds) ** 2
            progress = np.maximum(progress, contamination)
        return transition.intermittency(progress / onset.factor)


class Grains(NamedTuple):
    """How the flow meets the roughness along a streamline. Only ratios along it count.

    Re_k goes as the lesser of p tau k^2 and p u k. Each of those is taken at its own worst place
    upstream, which errs early.
    """

    shear: Array
    speed: Array
    """p tau and p u."""
    worst_shear: Array
    worst_speed: Array
    """The largest p tau k^2 and p u k so far."""

    @classmethod
    def along(cls, way: Streamline, finish: Sequence[tuple[float, float]]) -> "Grains":
        heights, pressure = height_at(finish, way.distance)[:, None], np.exp(way.log_pressure)
        # Falkner and Skan's wall shear is close to sqrt(1 + 5.9 beta) times a plate's.
        steeper = np.sqrt(1 + 5.9 * np.clip(way.acceleration, 0.0, 2.0))
        speed = pressure * way.speed
        shear = speed * np.sqrt(speed / way.laminar_length)
        worst = map(np.maximum.accumulate, (steeper * shear * heights**2, speed * heights))
        return cls(shear, speed, *worst)


def height_at(finish: Sequence[tuple[float, float]], distance: Values) -> Array:
    """Of the roughness, from the distance at which each stretch starts and its height."""
    starts, heights = floats(finish).T
    return floats(heights[np.maximum(np.searchsorted(starts, distance, "right") - 1, 0)])


def criteria_at(
    site: Site, grains: Grains | None, attachment_lines: tuple[Array | None, Array | None]
) -> tuple[Criteria, Callable[[], Criteria]]:
    """Here on every wall; and what finds them on the way here, on a wall near room temperature.

    Those are too large to keep for every place.
    """
    flow, film = site.flow, site.laminar
    rough = _roughness_reynolds(site, grains) if grains else (None, None)
    here = transition.momentum_reynolds(flow.peak_instability, film.chapman_rubesin) ** 2
    nominal = transition.momentum_reynolds(flow.peak_instability, film.nominal_chapman_rubesin) ** 2
    return (
        Criteria(here, flow.peak_reynolds, attachment_lines[0], rough[0]),
        partial(_on_the_way, flow, nominal, attachment_lines[1], rough[1]),
    )


def attachment_lines(tip: Site) -> tuple[Array, Array]:
    """Poll's R-bar* on every wall, and on one near room temperature."""
    film = tip.laminar
    edge, recovered = film.edge.air.enthalpy, film.laminar_recovery.air.enthalpy

    def on(wall: Values) -> Array:
        reference = film.at(edge + 0.1 * (wall - edge) + 0.6 * (recovered - edge))
        return transition.attachment_line_reynolds(
            tip.flow.inflow.spanwise_speed,
            reference.viscosity / reference.density,
            tip.velocity_gradient,
        )

    return on(film.wall.enthalpy), on(ROOM_ENTHALPY)


def _on_the_way(
    flow: LocalFlow,
    instability: Array,
    attachment_line: Array | None,
    roughness_reynolds: Callable[[], Array] | None,
) -> Criteria:
    way = flow.history
    return Criteria(
        way.peak_instability * (instability / way.peak_instability[-1]),
        way.peak_reynolds * (flow.peak_reynolds / way.peak_reynolds[-1]),
        attachment_line,
        roughness_reynolds() if roughness_reynolds else None,
    )


def _roughness_reynolds(site: Site, grains: Grains) -> tuple[Array, Callable[[], Array]]:
    """The largest Re_k so far: here on every wall, and on the way here on a nominal one."""
    flow, film, speed = site.flow, site.laminar, site.flow.laminar.speed
    steps = (np.searchsorted(flow.streamline.distance, flow.history.distance, "right") - 1).clip(0)

    def on(reference: Air, wall: Air) -> tuple[Array, Array, Array, Array]:
        shear = 0.332 * np.sqrt(
            reference.density * reference.viscosity * (speed**3 / flow.laminar_length)
        )
        scales = shear / grains.shear[steps[-1]], speed / grains.speed[steps[-1]]
        return *scales, wall.density, wall.viscosity

    nominal = on(film.nominal_reference, film.at(floats(ROOM_ENTHALPY)))
    return (
        _largest_so_far(grains, steps[-1:], *on(film.laminar_reference, film.wall)),
        partial(_largest_so_far, grains, steps, *nominal),
    )


def _largest_so_far(
    grains: Grains, rows: Indices, shear: Array, speed: Array, density: Array, viscosity: Array
) -> Array:
    """The grains' heights are in their shear and speed already."""
    shear, speed = shear * grains.worst_shear[rows], speed * grains.worst_speed[rows]
    return roughness.roughness_reynolds(1.0, shear, speed, density, viscosity)

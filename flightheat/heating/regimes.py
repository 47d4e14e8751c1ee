"""Laminar and turbulent heating at a place, and their blend through transition."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache, partial

import numpy as np

from flightheat.flow.edge import LocalFlow
from flightheat.heating import rarefied, roughness
from flightheat.heating.criteria import Criteria, Grains, attachment_lines, criteria_at, height_at
from flightheat.heating.film import Film
from flightheat.heating.methods import METHODS, Coefficient
from flightheat.heating.site import ReferenceState, Site
from flightheat.heating.tendeland import SOMMER_SHORT_ANALOGY
from flightheat.heating.transition import Onset
from flightheat.heating.virtual_origin import VirtualOrigin
from flightheat.numerics.arrays import Array, Values
from flightheat.numerics.heat_table import HeatTable

Finish = tuple[tuple[float, float], ...]
"""Stretches of a body, from the tip: the distance at which each starts, and its roughness."""


@dataclass(frozen=True, eq=False)
class Regimes:
    """What transition chooses between. Tables have wall temperatures in rows, times in columns."""

    flow: LocalFlow
    time: Array
    wall_temperature: Array
    laminar_film: Array
    turbulent_film: Array
    """Of a layer that is turbulent from the tip."""
    laminar_recovery: Array
    turbulent_recovery: Array
    turbulent_reynolds: Array
    """On the turbulent length, at the reference state of a wall near room temperature."""
    laminar_reynolds: Array
    """The same, on the laminar length."""
    criteria: Criteria
    """Here, as tables."""
    upstream_criteria: Callable[[], Criteria]
    """With a row for each step of the flow's `history`, on a wall near room temperature."""
    roughness_doubt: Array | float
    """Turbulent heating by the more severe rule for roughness, over that by the rule in use."""
    interaction: Array
    """The edge's Mach number times the laminar layer's slope."""
    _last_overshoot: dict[Onset, Array] = field(default_factory=dict, init=False, repr=False)

    def heating(
        self, boundary_layer: str, onset: Onset, heating_factor: float
    ) -> tuple[HeatTable, Array | float]:
        """The table that the wall reads, and the turbulent fraction, for a `boundary_layer` key."""
        if boundary_layer == "transition":
            return self._predicted(onset, heating_factor)
        if boundary_layer == "tripped-anywhere":
            return self._tripped_anywhere(onset, heating_factor), 1.0
        fraction = float(boundary_layer == "turbulent")
        return self.blend(fraction, heating_factor), fraction

    def turbulent_share(self, turbulent_fraction: Array | float) -> Array:
        """Of a blend's film coefficient."""
        turbulent = turbulent_fraction * self.turbulent_film
        return turbulent / (turbulent + (1 - turbulent_fraction) * self.laminar_film + 1e-300)

    def recovery(self, turbulent_fraction: Array | float) -> Array:
        """The recovery temperature of a blend."""
        share = self.turbulent_share(turbulent_fraction)
        return self.laminar_recovery + share * (self.turbulent_recovery - self.laminar_recovery)

    def blend(
        self, turbulent_fraction: Array | float, heating_factor: float, overshoot: Values = 1.0
    ) -> HeatTable:
        """A table of both regimes. `overshoot` multiplies the turbulent one."""
        turbulent = (heating_factor * overshoot * turbulent_fraction) * self.turbulent_film
        laminar = (heating_factor - heating_factor * turbulent_fraction) * self.laminar_film
        gain = laminar * self.laminar_recovery + turbulent * self.turbulent_recovery
        return HeatTable(self.time, self.wall_temperature, gain, laminar + turbulent)

    def _predicted(self, onset: Onset, heating_factor: float) -> tuple[HeatTable, Array | float]:
        fraction: Array | float = 1.0
        if self.flow.distance < onset.trip:
            fraction = np.broadcast_to(self.criteria.intermittency(onset), self.laminar_film.shape)
            if not fraction.any():
                return self.blend(0.0, heating_factor), fraction
        return self.blend(fraction, heating_factor, self._overshoot(onset)), fraction

    def _overshoot(self, onset: Onset) -> Array:
        """Scenarios share it, and so do walls that are tried in turn."""
        if (found := self._last_overshoot.get(onset)) is None:
            way = self.upstream_criteria().intermittency(onset)
            self._last_overshoot.clear()
            self._last_overshoot[onset] = found = _origin(self).overshoot(way, onset.trip)
        return found

    @cached_property
    def _greatest_overshoot(self) -> Array:
        return _origin(self).greatest_overshoot()

    def _tripped_anywhere(self, onset: Onset, heating_factor: float) -> HeatTable:
        """The thinnest turbulent layer heats most. On a wall that it would cool, another does."""
        thinnest = self._greatest_overshoot * self.roughness_doubt
        hottest, from_tip = (
            self.blend(1.0, heating_factor, thinnest),
            self.blend(1.0, heating_factor),
        )
        natural = self._predicted(onset._replace(trip=np.inf), heating_factor)[0]
        wall = self.wall_temperature[:, None]
        is_milder = natural.gain - natural.film * wall > from_tip.gain - from_tip.film * wall
        gain = np.where(is_milder, natural.gain, from_tip.gain)
        film = np.where(is_milder, natural.film, from_tip.film)
        # The first row above the recovery temperature is read by walls that are still heated.
        cooled = np.zeros(film.shape)
        cooled[1:] = np.clip((wall[:-1] - self.turbulent_recovery) / np.diff(wall, axis=0), 0, 1)
        return replace(
            hottest,
            gain=hottest.gain + cooled * (gain - hottest.gain),
            film=hottest.film + cooled * (film - hottest.film),
        )


@lru_cache(maxsize=8)  # A study asks again and again, but a surface has too many to keep.
def _origin(regimes: Regimes) -> VirtualOrigin:
    return VirtualOrigin(regimes.flow.history, regimes.laminar_reynolds, regimes.turbulent_reynolds)


def heat_regimes(
    flows: list[LocalFlow],
    time: Array,
    wall_temperatures: Array,
    laminar_method: str,
    turbulent_method: str,
    reference_state: ReferenceState,
    finish: Finish = (),
) -> list[Regimes]:
    """Both regimes at each place on one body."""
    film_of = cache(partial(Film, wall_temperatures=wall_temperatures))
    nose = flows[0].stagnation or flows[0]
    tip = Site(nose, film_of, reference_state) if nose.inflow.body.tip_radius else None
    sites = [
        tip if tip and flow is nose else Site(flow, film_of, reference_state, tip) for flow in flows
    ]
    grains = cache(partial(Grains.along, finish=finish))
    lines = attachment_lines(sites[0].tip) if sites[0].body.sweep else (None, None)
    regimes = []
    for site in sites:
        flow = site.flow
        laminar, laminar_recovery = METHODS[laminar_method].apply(site)
        turbulent, turbulent_recovery = METHODS[turbulent_method].apply(site)
        laminar, turbulent = laminar * flow.face_gain, turbulent * flow.amplification
        doubt: Array | float = 1.0
        if finish and (height := float(height_at(finish, flow.distance))):
            gain, doubt = _rough_gain(site, height, (turbulent, turbulent_recovery))
            turbulent = turbulent * gain
        turbulent = np.maximum(turbulent, laminar)
        regimes.append(
            Regimes(
                flow,
                time,
                wall_temperatures,
                _in_thin_air(site, (laminar, laminar_recovery)),
                _in_thin_air(site, (turbulent, turbulent_recovery)),
                laminar_recovery.air.temperature,
                turbulent_recovery.air.temperature,
                site.turbulent.nominal_unit_reynolds * flow.turbulent_length,
                site.laminar.nominal_unit_reynolds * flow.laminar_length,
                *criteria_at(site, grains(flow.streamline) if finish else None, lines),
                doubt,
                site.interaction,
            )
        )
    return regimes


def _rough_gain(site: Site, height: float, smooth: Coefficient) -> tuple[Array, Array | float]:
    """Powars's on a round tip and Norris's behind it; and how far Powars's exceeds that."""
    (film, recovery), layer = smooth, site.turbulent
    wall, speed = layer.wall, layer.edge.speed
    shear = film / recovery.specific_heat * (speed / SOMMER_SHORT_ANALOGY)
    wall_units = height * np.sqrt(shear * wall.density) / wall.viscosity
    powars = roughness.powars_factor(wall_units)
    if site.tip_influence == 1.0:
        return powars, 1.0
    gain, rough = np.ones(shear.shape), wall_units > roughness.SMOOTH
    smooth_speed = np.sqrt((speed**2 * layer.sommer_short_reference.density)[rough] / shear[rough])
    friction = roughness.rough_friction_factor(wall_units[rough], smooth_speed)
    gain[rough] = roughness.norris_factor(friction)
    gain += site.tip_influence * (powars - gain)
    return gain, np.maximum(powars / gain, 1.0)


def _in_thin_air(site: Site, coefficient: Coefficient) -> Array:
    """Bridge to the free-molecular limit, where each molecule gives up all of its energy."""
    (film, recovery), inflow = coefficient, site.flow.inflow
    recovered = np.maximum(2 * (recovery.air.enthalpy - inflow.air.enthalpy) / inflow.speed**2, 0.5)
    return inflow.moving * rarefied.bridge(film, site.arriving / recovered * recovery.specific_heat)

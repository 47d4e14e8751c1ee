"""From the free stream to a table of heating at each place, remembering each stage."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from flightheat.case.heating import LARGEST_INCIDENCE, Attitude, Heated
from flightheat.flow.edge import Flows, LocalFlow
from flightheat.flow.spatial.rays import ROLLING_RAYS
from flightheat.flow.surface import surface_flow
from flightheat.heating.catalysis import partly_catalytic
from flightheat.heating.radiation import shock_radiation
from flightheat.heating.regimes import Regimes, heat_regimes
from flightheat.heating.transition import Onset
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.heat_table import HeatTable, wall_temperatures
from flightheat.simulation.ablation_heating import given_pressure, with_enthalpy_heating
from flightheat.simulation.skin import Spot, attitudes, skin_of
from flightheat.trajectory.stream import FreeStream

_MOST_PLACES, _LEAST_PLACES = 800, 25
"""That are remembered in all, and that any one request counts for."""
_RAYS = {"windward": [0.0], "leeward": [math.pi], "mean": ROLLING_RAYS.tolist(), None: [0.0]}
_Value = TypeVar("_Value")


@dataclass(frozen=True, eq=False)
class Heating:
    """The heating at one place. Prescribed heating has no regimes."""

    distance: float
    """Along the surface; on a mesh, from the tip or edge that the air has come from."""
    table: HeatTable
    regimes: Regimes | None = None
    """Of a mean over rays or attitudes, those of the hottest."""
    turbulent_fraction: Array | float = 0.0
    spot: Spot | None = None
    """Where it is on a mesh."""
    separated: Array | float = 0.0
    """How far that is in a wake, against time."""


class _Blend(NamedTuple):
    """All of a part that turns both regimes into its heating."""

    boundary_layer: str
    onset: Onset
    heating_factor: float
    catalytic_efficiency: float | None

    @classmethod
    def of(cls, part: Heated) -> "_Blend":
        rule = part.onset_reynolds, part.transition_factor, part.attachment_line_reynolds
        onset, choice = Onset(*rule, part.tripped_at), part.boundary_layer
        return cls(choice, onset, part.heating_factor, part.catalytic_efficiency)

    def at(self, place: float | Spot, regimes: Regimes, separated: Array | float) -> Heating:
        flow, onset = regimes.flow, self.onset
        distance, spot = (flow.distance, place) if isinstance(place, Spot) else (place, None)
        if spot:  # A trip goes round a mesh, at a distance aft of its front.
            behind = spot.aft - onset.trip
            onset = onset._replace(trip=max(distance - behind, 0.0) if behind >= 0.0 else math.inf)
        table, fraction = regimes.heating(self.boundary_layer, onset, self.heating_factor)
        table = partly_catalytic(table, flow, self.catalytic_efficiency)
        if (radiation := shock_radiation(flow)) is not None:
            table = replace(table, irradiation=self.heating_factor * radiation)
        return Heating(distance, table, regimes, fraction, spot, separated)


class _Memory:
    """Keeps what was last asked for, up to a number of places."""

    def __init__(self, most: int) -> None:
        self._most, self._kept = most, dict[Hashable, tuple[int, Any]]()

    def __call__(self, key: Hashable, places: int, find: Callable[[], _Value]) -> _Value:
        if (kept := self._kept.pop(key, None)) is None:
            places = max(places, _LEAST_PLACES)
            excess = places + sum(count for count, _ in self._kept.values()) - self._most
            while excess > 0 and self._kept:
                excess -= self._kept.pop(next(iter(self._kept)))[0]
            kept = places, find()
        self._kept[key] = kept
        return kept[1]


class Aerodynamics:
    """The flow and heating of parts. Whatever a change leaves alone is not redone."""

    def __init__(self) -> None:
        self._flows, self._regimes = _Memory(2 * _MOST_PLACES), _Memory(_MOST_PLACES)
        self._blends = _Memory(_MOST_PLACES)

    def heating(
        self,
        stream: FreeStream,
        part: Heated,
        places: Sequence[float | Spot],
        sources: tuple[float, float],
        resolution: float,
        tell: Callable[[str], object],
    ) -> list[Heating]:
        """At distances along an outline, or at the `Spot`s of a mesh.

        `sources` are the coldest and hottest things, other than the air, that the wall meets.
        """
        if part.is_prescribed:
            table = _prescribed_table(part, stream, resolution)
            return [Heating(distance, table) for distance in floats(places).tolist()]
        rows = wall_temperatures(
            min(sources[0], stream.temperature.min()),
            max(sources[1], stream.total_temperature),
            resolution,
        )
        shape = part.surface or part.body, part.edge_radius, part.attitude
        methods = part.laminar_method, part.turbulent_method, part.reference_state, part.finish
        views = attitudes(stream, part.attitude) if part.surface else _rays(part.attitude.ray)
        places, blend = tuple(places), _Blend.of(part)

        def seen(view: int) -> list[Heating]:
            """On one ray, or at one attitude."""
            if part.surface:
                tell(f"Heating {part.name}" + f", attitude {view + 1}" * part.tumbling)
            key, count = (stream, shape, places, view, resolution), len(places)
            flow = self._flows(
                key, count, lambda: _flow(stream, part, places, views[view], resolution)
            )
            regimes = self._regimes(
                (key, rows, methods), count, lambda: _heat(flow, stream.time, floats(rows), part)
            )
            each = zip(places, regimes, flow.separated, strict=True)
            return self._blends(
                (key, rows, methods, blend), count, lambda: [blend.at(*own) for own in each]
            )

        means = list(seen(0))
        for view in range(1, len(views)):
            means = [_mean(*pair, 1 / (view + 1)) for pair in zip(means, seen(view), strict=True)]
        return means


def incidence_of(stream: FreeStream, attitude: Attitude) -> Array | None:
    """Between an outline's axis and the stream. None if the part takes no account of it."""
    if attitude == Attitude():
        return None
    angle = stream.angle_of_attack
    if attitude.angle_of_attack is not None or (angle is None and attitude.sideslip is not None):
        angle = floats([attitude.angle_of_attack or 0.0])
    if angle is None:
        raise InputError(
            "ray needs an angle of attack, and the trajectory has none. "
            'Add angle_of_attack = "3 deg", say.'
        )
    slip = attitude.sideslip
    return floats(np.arccos(np.cos(angle) * math.cos(slip)) if slip else np.abs(angle))


def _rays(ray: str | float | None) -> list[float]:
    return [ray] if isinstance(ray, float) else _RAYS[ray]


def _flow(
    stream: FreeStream,
    part: Heated,
    places: Sequence[float | Spot],
    view: Array | float,
    resolution: float,
) -> Flows:
    """`view` is the stream's direction over a mesh, or the ray of an outline."""
    if part.surface:
        spots = [place for place in places if isinstance(place, Spot)]
        return skin_of(part.surface, part.edge_radius).flow(stream, floats(view), spots, resolution)
    angle = incidence_of(stream, part.attitude)
    angle = None if angle is None else np.minimum(angle, LARGEST_INCIDENCE)
    flows = surface_flow(stream, part.body, floats(places), angle, resolution, float(view))
    return Flows(flows, [list(range(len(flows)))], np.zeros(len(flows)))


def _heat(flow: Flows, time: Array, rows: Array, part: Heated) -> list[Regimes]:
    found: dict[int, Regimes] = {}
    for group in flow.groups:
        flows: list[LocalFlow] = [flow.flows[place] for place in group]
        tip, rest = flows[0].inflow.body, (part.reference_state, part.finish)
        methods = part.method("laminar", tip), part.method("turbulent", tip)
        found |= zip(group, heat_regimes(flows, time, rows, *methods, *rest), strict=True)
    return [found[place] for place in range(len(found))]


def _mean(mean: Heating, new: Heating, share: float) -> Heating:
    """A running one, in which the new has this share."""
    return replace(
        max(mean, new, key=lambda own: own.regimes.laminar_film[0].max() if own.regimes else 0.0),
        table=mean.table.toward(new.table, share),
        turbulent_fraction=(1 - share) * mean.turbulent_fraction + share * new.turbulent_fraction,
        separated=(1 - share) * mean.separated + share * new.separated,
    )


def _prescribed_table(part: Heated, stream: FreeStream, resolution: float) -> HeatTable:
    time, factor = stream.time, part.heating_factor
    given = {key: curve(time) for key, curve in part.given_curves.items()}
    flux, film, recovery = (
        given.get(key, np.zeros(time.size))
        for key in ("heat_flux", "film_coefficient", "recovery_temperature")
    )
    table = HeatTable.given(time, factor * (flux + film * recovery), factor * film)
    if "recovery_enthalpy" not in given:
        return table
    conductance, enthalpy = factor * given["mass_transfer_coefficient"], given["recovery_enthalpy"]
    pressure = given_pressure(part, stream)
    return with_enthalpy_heating(table, conductance, enthalpy, pressure, resolution)

"""The heating of each face against time."""

from dataclasses import dataclass

import numpy as np

from flightheat.numerics.arrays import Array, Indices, floats
from flightheat.simulation.curvature import smooth_turn
from flightheat.simulation.mesh_run import MeshRun
from flightheat.simulation.part_run import PartRun, Patch
from flightheat.trajectory.thinning import thin
from flightheat.wall.columns import column_distances, following_curve

_PLACES = 2.0
"""Times as many as a 2-D wall has, since a face takes the history of the nearest."""
_TOLERANCE = 1e-3
"""Of each history's peak: how closely straight lines between its rows follow it."""
_MOST_SCALED = 10.0
OTHER_WALL = 100.0
"""K. The sensitivity is for a wall this much hotter at its peak."""


@dataclass(frozen=True, eq=False)
class History:
    """At one place, in SI. Heat enters as film x (recovery - wall) + flux."""

    time: Array
    film: Array
    """With the wall at the temperature that flightheat predicts."""
    recovery: Array
    flux: Array
    """Given, or absorbed from the shock layer."""
    wall: Array
    sensitivity: float
    """The share by which the heat load would be in error if the wall were `OTHER_WALL` hotter."""


@dataclass(frozen=True, eq=False)
class Loads:
    """Each face has the history of the nearest place, scaled to its own distance."""

    histories: list[History]
    distances: Array
    place: Indices
    film_factor: Array
    flux_factor: Array
    emissivity: Array
    surroundings: tuple[Array, Array]
    """Times and temperatures."""

    @property
    def initial_temperature(self) -> float:
        """The surface's mean, since a wait on the pad leaves it a little uneven."""
        return float(np.mean([history.wall[0] for history in self.histories]))

    @property
    def start(self) -> float:
        return float(self.histories[0].time[0])

    @property
    def duration(self) -> float:
        return float(self.histories[0].time[-1]) - self.start

    def at(self, time: Array) -> dict[str, Array]:
        """By column name, with a row for each face and a column for each time."""

        def sampled(name: str) -> Array:
            rows = [np.interp(time, h.time, getattr(h, name)) for h in self.histories]
            return floats(rows)[self.place]

        columns = {
            "film_coefficient_W_m2_K": sampled("film") * self.film_factor[:, None],
            "recovery_K": sampled("recovery"),
        }
        if any(history.flux.any() for history in self.histories):
            columns["added_flux_W_m2"] = sampled("flux") * self.flux_factor[:, None]
        return columns | {"predicted_surface_K": sampled("wall")}

    def shared_times(self, most: int) -> tuple[Array, float]:
        """Times that serve every face, and the largest share of a face's heat that they miss."""
        time = np.unique(np.concatenate([history.time for history in self.histories]))
        heats = floats(
            [np.interp(time, h.time, h.film * h.recovery + h.flux) for h in self.histories]
        )
        scaled = heats / np.maximum(np.abs(heats).max(axis=1, keepdims=True), 1e-300)
        kept = [0, time.size - 1]
        while True:
            misses = np.abs(scaled - [np.interp(time, time[kept], row[kept]) for row in scaled])
            if len(kept) >= most or misses.max() < _TOLERANCE:
                break
            kept = sorted([*kept, int((misses**2).sum(axis=0).argmax())])
        total = np.maximum(np.trapezoid(np.abs(scaled), time), 1e-300)
        return time[kept], float((np.trapezoid(misses, time) / total).max())


def face_loads(run: PartRun, distances: Array) -> Loads:
    """For faces at these distances along the surface."""
    body = run.part.body
    end = max(float(distances.max()), body.tip_length)
    resolution = _PLACES * run.case.resolution
    places = column_distances(body.tip_size, body.tip_length, end, body.corners, resolution)
    places = following_curve(places, body.distances, smooth_turn(body), resolution)
    places = np.unique(np.clip(places, distances.min(), distances.max()))
    named = {str(index): place for index, place in enumerate(places.tolist())}
    histories = [_history(run, patch) for patch in run.read(named).values()]
    nearest = np.rint(np.interp(distances, places, np.arange(places.size))).astype(np.int64)

    def factor(totals: list[Array]) -> Array:
        own = floats(totals)[nearest]
        between = np.interp(distances, places, totals)
        return floats(np.divide(between, own, out=np.ones(own.size), where=own != 0.0))

    used, place = np.unique(nearest, return_inverse=True)
    return Loads(
        [histories[index] for index in used],
        places[used],
        place,
        factor([floats(np.trapezoid(h.film * h.recovery, h.time)) for h in histories]),
        factor([floats(np.trapezoid(h.flux, h.time)) for h in histories]),
        floats([run.exposure.emitted(run.is_on_tip(distance)) for distance in distances.tolist()]),
        (run.stream.time, run.exposure.surroundings),
    )


def triangle_loads(run: MeshRun, triangles: Indices) -> Loads:
    """For faces on these triangles of a mesh. Each takes the history of the place most like it."""
    histories, aft, rows = list[History](), [], np.empty((len(run.skin.triangles.faces), 4))
    for zone in run.mesh_zones:
        patches, likest = zone.surface[: zone.sample.chosen.size], zone.sample.sources[:, 0]
        own = [_history(zone, patch) for patch in patches]
        totals = floats([np.trapezoid([h.film * h.recovery, h.flux], h.time) for h in own])
        # Beyond this, a history has the wrong shape to be scaled.
        factors = np.minimum(zone.sample.spread(totals) / (totals[likest] + 1e-300), _MOST_SCALED)
        emissivity = np.full(likest.size, zone.exposure.emitted(False))
        rows[zone.faces] = np.column_stack([len(histories) + likest, factors, emissivity])
        histories += own
        aft += [patch.heating.spot.aft for patch in patches if patch.heating.spot]
    used, place = np.unique(rows[triangles, 0].astype(np.int64), return_inverse=True)
    film, flux, emissivity = rows[triangles, 1:].T
    surroundings = run.stream.time, run.exposure.surroundings
    kept = [histories[index] for index in used]
    return Loads(kept, floats(aft)[used], place, film, flux, emissivity, surroundings)


def _history(run: PartRun, station: Patch) -> History:
    heating, table = station.heating, station.heating.table
    time = np.union1d(station.time, table.time)
    time = time[(time >= table.time[0]) & (time <= table.time[-1])]
    wall = np.interp(time, station.time, station.temperature())
    heat, film = table.convection(time, wall)
    if heating.regimes is not None:
        still = np.interp(time, table.time, heating.regimes.laminar_recovery)
        recovery = wall + np.divide(heat, film, out=still - wall, where=film > 0.0)
        flux = np.zeros(time.size)
    elif run.part.mass_transfer_coefficient:
        recovery = wall + np.divide(heat, film, out=np.zeros(time.size), where=film > 0.0)
        flux = np.where(film > 0.0, 0.0, heat)
    else:
        given = run.part.recovery_temperature
        recovery = wall if given is None else given(time)
        flux = (heat - film * (recovery - wall)) * (run.part.heat_flux is not None)
    if table.irradiation is not None:
        absorbed = run.exposure.absorbed(run.is_on_tip(heating.distance))
        flux = flux + absorbed * np.interp(time, table.time, table.irradiation)

    rise = np.maximum(wall - wall[0], 0.0)
    hotter = wall + OTHER_WALL * (rise / rise.max() if rise.any() else 1.0)
    error = table.convection(time, hotter)[0] - (heat - film * (hotter - wall))
    load = float(np.trapezoid(np.abs(heat), time))
    sensitivity = float(np.trapezoid(np.abs(error), time)) / load if load else 0.0

    columns = film, recovery, flux, wall
    rows, _ = thin(time, [(c, _TOLERANCE * (np.abs(c).max() or 1.0)) for c in columns])
    return History(time[rows], film[rows], recovery[rows], flux[rows], wall[rows], sensitivity)

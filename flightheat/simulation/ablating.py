"""Hands an ablating wall its heating, and gives back a wall like any other."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from flightheat.case.part import Part
from flightheat.heating.catalysis import mass_transfer
from flightheat.inputs.quantities import Curve
from flightheat.numerics.arrays import Array, Indices, floats
from flightheat.numerics.heat_table import HeatTable
from flightheat.simulation.ablation_heating import ablator_rows, air_enthalpy, given_pressure
from flightheat.simulation.aerodynamics import Heating
from flightheat.simulation.curvature import curvatures
from flightheat.simulation.walls import WallRun
from flightheat.trajectory.stream import FreeStream
from flightheat.wall.ablation import kernel, surface
from flightheat.wall.ablation.history import CHARRED, TOUCHED, AblationHistory
from flightheat.wall.ablation.march import AblatingWall, Behind
from flightheat.wall.ablation.stack import AblatorGrading, Finish
from flightheat.wall.construction import BackFace, Layer
from flightheat.wall.march import Exposure, History, starting_temperatures
from flightheat.wall.mesh import Mesh
from flightheat.wall.through import through_mesh

LAMINAR_BLOWING, TURBULENT_BLOWING = 0.5, 0.4
"""The lambda of C/C0 = phi/(e^phi - 1), where phi = 2 lambda (mass flux)/C0."""
_GROWTH, _FEWEST_CELLS = 0.06, 8
_TYPICAL_RISE = 1_000.0
_SETTLED, _SOAK_TIMES = 0.01, 20


@dataclass(frozen=True, eq=False)
class AblatingRun(WallRun):
    """Its mesh stays where it began. After the mesh's nodes comes one more: the moving surface.

    A node that the surface has passed takes the surface's temperature, until its layer has gone.
    """

    ablation: AblationHistory = field(kw_only=True)
    pressure: Array = field(kw_only=True)
    """At the surface, at the times of its table."""
    _with_soak: Callable[[], "AblatingRun"] | None = field(default=None, kw_only=True, repr=False)
    _is_heated_later: bool = field(default=False, kw_only=True, repr=False)
    """Whether what lies behind gets hotter after the run."""

    @cached_property
    def soaked(self) -> "AblatingRun":
        """Marched on, cooling by radiation alone, if heat is still soaking in when the run ends."""
        last = self.history.temperatures[-1]
        inside = np.concatenate([self.back_nodes, *map(self.bond_nodes, range(self._layers))])
        warming = last[inside] > self.node_peaks[inside] - _SETTLED
        fed = last[inside] < last.max() - _SETTLED
        is_soaking = self._is_heated_later or (warming & fed).any()
        remains = len(self.burn_through) < self._layers
        return self._with_soak() if is_soaking and remains and self._with_soak else self

    @property
    def _layers(self) -> int:
        return len(self.mesh.layers) if self.mesh else 0

    def temperature(self, distance: float, depth: float = 0.0) -> Array:
        """At a depth below the first surface. Zero is the surface, wherever that is."""
        return self.ablation.temperatures(floats([depth]))[:, 0]

    @property
    def surface_nodes(self) -> Indices:
        return np.array([self.history.temperatures.shape[1] - 1])

    @property
    def recession(self) -> Array:
        return self.ablation.recession

    @property
    def convective_flux(self) -> Array:
        """What the surface takes from the air, after blowing and with its own chemistry."""
        return self.ablation.surface(kernel.CONVECTED)

    @property
    def radiated_flux(self) -> Array:
        return self.ablation.surface(kernel.RADIATED)

    @property
    def absorbed_flux(self) -> Array:
        """Of the shock layer's radiation."""
        return self.ablation.surface(kernel.NET) - self.convective_flux + self.radiated_flux


def soaked(wall: WallRun) -> WallRun:
    """A wall whose peaks are those to size by: an ablator's include the soak after the run."""
    return wall.soaked if isinstance(wall, AblatingRun) else wall


def run_ablating(
    part: Part,
    heating: Heating,
    stream: FreeStream,
    exposure: Exposure,
    resolution: float,
) -> AblatingRun:
    """The wall at one station."""
    table, start = heating.table, exposure.initial_temperature
    regimes = heating.regimes
    pressure = regimes.flow.laminar.air.pressure if regimes else given_pressure(part, stream)
    bends = curvatures(part, heating.distance, part.curvature, heating.spot)
    grading = AblatorGrading(
        _shortest_time(table, part.layers[0], start),
        _GROWTH / resolution,
        math.ceil(_FEWEST_CELLS * resolution),
        start,
        exposure.back.kind != "insulated",
    )
    mesh = through_mesh(part.layers, bends, grading, "none")
    if not mesh.back_nodes.size:  # A solid tip faces no bay, though the wall behind it may.
        exposure = replace(exposure, back=BackFace())
    first = starting_temperatures(mesh, exposure, resolution)
    behind, finish = (
        _behind(exposure.back, first[-1]),
        Finish(part.emissivity, exposure.absorptivity),
    )
    at_surface = _surface_heating(part, heating, pressure, exposure, resolution)
    wall = AblatingWall(mesh, bends, first[mesh.nodes[0]], behind, finish, resolution)
    as_run = partial(_as_run, mesh, heating, pressure, bool(behind.warming))
    from_end = exposure.back.temperature_at(_back_times_from(exposure.back, table.time[-1]))
    return replace(
        as_run(wall.march(at_surface)),
        _with_soak=partial(_after_soak, as_run, wall, _soak(at_surface, mesh.layers, exposure)),
        _is_heated_later=bool(from_end.max() > from_end[0]),
    )


def _after_soak(
    as_run: Callable[[AblationHistory], AblatingRun], wall: AblatingWall, soak: surface.Heating
) -> AblatingRun:
    return as_run(wall.march(soak))


def _as_run(
    mesh: Mesh, heating: Heating, pressure: Array, has_bay: bool, ablation: AblationHistory
) -> AblatingRun:
    columns = {
        "recession_m": ablation.recession,
        "char_depth_m": ablation.front(CHARRED),
        "pyrolysis_depth_m": ablation.front(TOUCHED),
        "gas_flux_kg_m2_s": np.maximum(ablation.surface(kernel.GAS_FLUX), 0.0),
    }
    if has_bay:
        columns["bay_K"] = ablation.surface(kernel.BEHIND)
    return AblatingRun(
        History(ablation.time, _at_nodes(mesh, ablation), ablation.energy_error),
        [heating.table],
        floats([heating.distance]),
        mesh,
        columns,
        burn_through=ablation.burn_through,
        mass_error=ablation.mass_error,
        ablation=ablation,
        pressure=pressure,
        spot=heating.spot,
    )


def _behind(back: BackFace, innermost: float) -> Behind:
    """Each station is taken to have a bay of its own, with all of its wall like this one."""
    behind = Behind(back.first_temperature or innermost, back.film, back.emissivity or 0.0)
    if not (back.heat_capacity and back.area):
        return behind
    warming, power = back.area / back.heat_capacity, (back.power or 0.0) / back.area
    return behind._replace(temperature=innermost, warming=warming, power=power)


def _surface_heating(
    part: Part, heating: Heating, pressure: Array, exposure: Exposure, resolution: float
) -> surface.Heating:
    """Convection apart from the rest, since blowing cuts it and it brings the oxygen."""
    table, rows = heating.table, ablator_rows(resolution)
    time, air = table.time, air_enthalpy(rows[:, None], pressure)
    given = {key: curve(time) for key, curve in part.given_curves.items()}
    conditions = np.zeros((7, time.size))
    conditions[surface.LOG_PRESSURE] = np.log(pressure)
    conditions[surface.GIVEN_GAIN] = part.heating_factor * given.get("heat_flux", 0.0)
    conditions[surface.IRRADIATION] = 0.0 if table.irradiation is None else table.irradiation
    conditions[surface.SURROUNDINGS] = exposure.surroundings
    conditions[surface.BACK] = exposure.back.temperature_at(time)
    turbulent = np.broadcast_to(heating.turbulent_fraction, table.film.shape).mean(axis=0)
    if part.is_prescribed:
        turbulent = np.full(time.size, float(part.boundary_layer not in ("laminar", "transition")))
    conditions[surface.BLOWING] = np.interp(turbulent, [0, 1], [LAMINAR_BLOWING, TURBULENT_BLOWING])
    if part.mass_transfer_coefficient:
        film = part.heating_factor * given.get("film_coefficient", 0.0)
        conditions[surface.GIVEN_GAIN] += film * given.get("recovery_temperature", 0.0)
        conditions[surface.GIVEN_FILM] = film
        transfer = part.heating_factor * given["mass_transfer_coefficient"]
        convection = transfer * (given["recovery_enthalpy"] - air), np.zeros(1), transfer, air
    else:
        cells = table.locate(time, rows[:, None])
        gain = cells.sample(table.gain) - conditions[surface.GIVEN_GAIN]
        convected = HeatTable(time, rows, gain, cells.sample(table.film))
        convection = gain, convected.film, mass_transfer(convected, pressure)[0], air
    by_time = np.array(np.broadcast_arrays(*convection)).T
    return surface.Heating(time.copy(), rows, by_time.copy(), conditions.T.copy())


def _back_times_from(back: BackFace, end: float) -> Array:
    """The end of the run, and any later points of the back's curve."""
    curve = back.temperature
    return np.append(end, curve.x[curve.x > end] if isinstance(curve, Curve) else [])


def _soak(heating: surface.Heating, layers: Sequence[Layer], exposure: Exposure) -> surface.Heating:
    """What follows a run: no heating, to the end of any curve at the back and then for twice the
    time that heat takes to cross the wall.
    """
    start = exposure.initial_temperature
    resistance = sum(layer.resistance(start) for layer in layers)
    capacity = sum(layer.heat_capacity(start) * (layer.thickness or 0.0) for layer in layers)
    lasting = max(2 * resistance * capacity, 1.0)
    given = _back_times_from(exposure.back, heating.time[-1])
    after = given[[0, -1], None] + np.geomspace(1e-3, lasting, _SOAK_TIMES)
    time = np.union1d(given, after)
    last = np.full(time.size, -1)
    convection, conditions = heating.convection[last], heating.conditions[last]
    convection[1:, :, [surface.GAIN, surface.FILM, surface.TRANSFER]] = 0.0
    conditions[1:, [surface.GIVEN_GAIN, surface.GIVEN_FILM, surface.IRRADIATION]] = 0.0
    conditions[:, surface.BACK] = exposure.back.temperature_at(time)
    return surface.Heating(time, heating.wall_temperature, convection, conditions)


def _shortest_time(table: HeatTable, outer: Layer, start: float) -> float:
    """That to be resolved: a part of the pulse, or the time in which the peak flux starts ablation.

    The depth that heat soaks in the second is also about how far it runs ahead of a receding face.
    """
    flux = np.abs(table.convection(table.time, np.full(table.time.size, start))[0]) + 1e-9
    flux += 0.0 if table.irradiation is None else table.irradiation
    pulse = float(np.trapezoid(flux, table.time) / flux.max())
    heating = outer.conductivity(start) * outer.heat_capacity(start) * _TYPICAL_RISE**2
    return max(min(pulse / 1_000, heating / float(flux.max()) ** 2), 1e-6 * pulse)


def _at_nodes(mesh: Mesh, ablation: AblationHistory) -> Array:
    depths, layers = mesh.depths[0].copy(), mesh.solids[0]
    depths[np.array(mesh.joints, dtype=int) + 1] *= 1 + 1e-9  # The inner side of each joint.
    levels = ablation.temperatures(depths)
    for index, time in ablation.burn_through.items():
        gone = max(int(np.searchsorted(ablation.time, time)) - 1, 0)
        levels[gone:, layers == index] = levels[gone, layers == index]
    temperatures = np.empty((ablation.time.size, mesh.size + 1))
    temperatures[:, mesh.nodes[0]] = levels
    temperatures[:, -1] = ablation.surface_temperature
    return temperatures

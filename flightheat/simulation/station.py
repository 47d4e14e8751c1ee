"""A station: a reading of a solved surface. Everything is in SI."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from flightheat.case.geometry import Point
from flightheat.case.part import Part
from flightheat.flow.edge import Edge, LocalFlow
from flightheat.heating.regimes import Regimes
from flightheat.inputs.quantities import DISTANCE
from flightheat.inputs.shown import Shown
from flightheat.numerics.arrays import Array
from flightheat.simulation.ablating import AblatingRun, soaked
from flightheat.simulation.limits import least_margins, stated_in
from flightheat.simulation.part_run import PartRun, Patch
from flightheat.simulation.peaks import LayerPeak, layer_peaks

_STATION_COLUMNS = {
    "time_s": "time",
    "surface_K": "surface_temperature",
    "back_K": "back_temperature",
    "convective_W_m2": "convective_flux",
    "radiated_W_m2": "radiated_flux",
    "net_W_m2": "net_flux",
    "film_coefficient_W_m2_K": "film_coefficient",
    "recovery_K": "recovery_temperature",
    "edge_mach": "edge_mach",
    "edge_K": "edge_temperature",
    "edge_pressure_Pa": "edge_pressure",
    "reynolds": "reynolds",
    "turbulent_fraction": "turbulent_fraction",
}


class Bounds(NamedTuple):
    """A history with the boundary layer held laminar, and held turbulent."""

    laminar: Array
    turbulent: Array


class FilmTable(NamedTuple):
    """Convection for any wall: a row for each wall temperature, and a column for each time."""

    time: Array
    wall_temperature: Array
    film_coefficient: Array
    recovery_temperature: Array


@dataclass(frozen=True, eq=False)
class StationResult(Shown):
    """The histories at one station, each an array over `time`, and their peaks.

    Attributes
    ----------
    time : array
        In s.
    surface_temperature, back_temperature, recovery_temperature : array
        In K.
    probes : dict of str to array
        The temperature at each of the part's probes, in K.
    convective_flux, radiated_flux, net_flux : array
        In W/m^2. The net flux into the wall includes any radiation from the shock layer.
    film_coefficient : array
        In W/(m^2 K).
    edge_mach, edge_temperature, edge_pressure, reynolds : array
        At the boundary layer's edge, in K and Pa. The Reynolds number is on the wetted length.
    turbulent_fraction : array
        From 0, laminar, to 1.
    columns : dict of str to array
        Every history, by its name in the station's CSV, which ends with its unit.
    name : str
        As PART.STATION.
    distance : float
        Along the surface, in m. On a mesh it is from the tip or edge that its air came from.
    point : tuple of float or None
        On a mesh, its x, y and z in m.
    peak_surface_temperature, peak_time : float
        In K, and when that comes, in s.
    peak_back_temperature : float
        In K. Behind an ablator, it includes the soak after the run.
    peak_extras : dict of str to float
        The peaks, with that soak, of histories that only some walls have, such as `bay_K`.
    margin : float or None
        The least to any limit beneath this station, in K. None if there is no limit.
    layers : tuple of LayerPeak
        Beneath this station.
    heat_load : float
        The integral of convective flux, in J/m^2. Cooling counts against it.
    energy_error : float
        The relative error in the wall's balance of heat.
    methods : dict of str to str
        The heating methods and the wall model that were used.

    Methods
    -------
    temperature_at(depth)
        The history in K at a depth, in m or with a unit. Beyond the wall it is the back's.
    peak_at(depth)
        The highest of that, with any soak.
    through_wall()
        Depths in m, and their temperatures with a row for each time. None if it has no inside.
    bounds(depth=0.0)
        The temperatures with the boundary layer held `laminar`, and held `turbulent`.
    film_table()
        `film_coefficient` and `recovery_temperature`, with a row for each `wall_temperature` and a
        column for each `time`. This and `bounds` are None if the heating was prescribed.

    Examples
    --------
    >>> import flightheat as fh
    >>> station = fh.simulate(fh.load_case("uncertainty"))["skin.middle"]
    >>> station.peak_back_temperature < station.peak_at("2 mm") < station.peak_surface_temperature
    True
    """

    name: str
    distance: float
    time: Array = field(repr=False)
    surface_temperature: Array = field(repr=False)
    back_temperature: Array = field(repr=False)
    convective_flux: Array = field(repr=False)
    radiated_flux: Array = field(repr=False)
    film_coefficient: Array = field(repr=False)
    recovery_temperature: Array = field(repr=False)
    edge_mach: Array = field(repr=False)
    edge_temperature: Array = field(repr=False)
    edge_pressure: Array = field(repr=False)
    reynolds: Array = field(repr=False)
    turbulent_fraction: Array = field(repr=False)
    probes: dict[str, Array] = field(repr=False)
    energy_error: float
    methods: dict[str, str]
    _patch: Patch = field(repr=False)
    _run: PartRun = field(repr=False)
    _bounding_runs: Callable[[], tuple[Patch, Patch]] | None = field(repr=False)
    extras: dict[str, Array] = field(default_factory=dict, repr=False)
    """Histories that only some walls have, by their names in the CSV, such as `bay_K`."""
    absorbed_flux: Array | float = field(default=0.0, repr=False)
    """Of the shock layer's radiation."""
    burn_through: dict[int, float] = field(default_factory=dict)
    """When each layer that ablates right away has gone, by its index."""
    mass_error: float | None = None
    """Of an ablating wall: the balance of its mass, as `energy_error` is of its heat."""

    @property
    def columns(self) -> dict[str, Array]:
        columns = {name: getattr(self, field) for name, field in _STATION_COLUMNS.items()}
        probes = {f"{probe}_K": values for probe, values in self.probes.items()}
        return columns | probes | self.extras

    @cached_property
    def layers(self) -> tuple[LayerPeak, ...]:
        wall = self._patch.wall
        return layer_peaks(self._run.part, [wall], wall.columns_at(self.distance))

    @cached_property
    def margin(self) -> float | None:
        run, wall = self._run, self._patch.wall
        margins = least_margins(run.part, wall, stated_in(run.case, run.part))
        least = float(margins[wall.columns_at(self.distance)].min())
        return least if np.isfinite(least) else None

    @property
    def point(self) -> Point | None:
        return spot.point if (spot := self._patch.heating.spot) else None

    @property
    def regimes(self) -> Regimes | None:
        """The laminar and turbulent heating here, unless it was prescribed."""
        return self._patch.heating.regimes

    @property
    def net_flux(self) -> Array:
        return self.convective_flux + self.absorbed_flux - self.radiated_flux

    @property
    def peak_surface_temperature(self) -> float:
        return float(self.surface_temperature.max())

    @property
    def peak_time(self) -> float:
        return float(self.time[self.surface_temperature.argmax()])

    @property
    def peak_back_temperature(self) -> float:
        return self.peak_at(np.inf)

    @property
    def peak_extras(self) -> dict[str, float]:
        """The highest of each of `extras`, with that soak."""
        histories = {**self.extras, **soaked(self._patch.wall).columns}
        return {name: float(values.max()) for name, values in histories.items()}

    def peak_at(self, depth: float | str) -> float:
        """The highest of `temperature_at`, with that soak."""
        return float(soaked(self._patch.wall).temperature(self.distance, _metres(depth)).max())

    @property
    def heat_load(self) -> float:
        return float(np.trapezoid(self.convective_flux, self.time))

    @property
    def layer_depths(self) -> tuple[float, ...]:
        """Of each layer's inner face, beneath this station."""
        mesh = self._patch.wall.mesh
        if mesh is None:
            return ()
        column = mesh.columns_at(self.distance)[0][0]
        solids, depths = mesh.solids[column], mesh.depths[column]
        return tuple(float(depths[solids == n].max()) for n in np.unique(solids[solids >= 0]))

    def temperature_at(self, depth: float | str) -> Array:
        return np.interp(self.time, self._patch.time, self._patch.temperature(_metres(depth)))

    def through_wall(self) -> tuple[Array, Array] | None:
        mesh = self._patch.wall.mesh
        if mesh is None:
            return None
        depths = np.unique(mesh.depths[mesh.columns_at(self.distance)[0][0]])
        return depths, np.column_stack([self.temperature_at(depth) for depth in depths])

    def film_table(self) -> FilmTable | None:
        """Convection at this place, whatever the wall; None if the heating was prescribed."""
        table, regimes = self._patch.heating.table, self._patch.heating.regimes
        if regimes is None:
            return None
        blend = regimes.recovery(self._patch.heating.turbulent_fraction) + 0.0 * table.film
        recovery = np.divide(table.gain, table.film, out=blend, where=table.film > 0.0)
        return FilmTable(table.time, table.wall_temperature, table.film, recovery)

    def bounds(self, depth: float | str = 0.0) -> Bounds | None:
        """All-laminar and all-turbulent temperatures; None if the heating was prescribed.

        They cost two more marches, which are made when first asked for.
        """
        if self._bounding_runs is None:
            return None
        runs, depth = self._bounding_runs(), _metres(depth)
        return Bounds(*(np.interp(self.time, run.time, run.temperature(depth)) for run in runs))


def _metres(depth: float | str) -> float:
    return np.inf if depth == np.inf else DISTANCE.read(depth)


def read_station(
    run: PartRun,
    name: str,
    station: Patch,
    time: Array,
    bounding_runs: Callable[[], tuple[Patch, Patch]] | None = None,
) -> StationResult:
    """The histories at one patch of a part, at some times."""
    part, stream = run.part, run.stream
    table, regimes = station.heating.table, station.heating.regimes

    def temperature(depth: float) -> Array:
        return np.interp(time, station.time, station.temperature(depth))

    def sampled(values: Array) -> Array:
        return np.interp(time, stream.time, values)

    surface = temperature(0.0)
    cells = table.locate(time, surface)
    # Outside its own stage's flight a part is not heated, and keeps its temperature.
    flying = (time >= stream.time[0]) & (time <= stream.time[-1])
    gain, film = flying * cells.sample(table.gain), flying * cells.sample(table.film)
    blend = station.heating.turbulent_fraction
    fraction = np.full(time.size, blend) if isinstance(blend, float) else cells.sample(blend)
    if regimes is None:
        given = part.recovery_temperature
        recovery = sampled(stream.temperature) if given is None else given(time)
        edge = [stream.mach, stream.temperature, stream.pressure, np.zeros(stream.time.size)]
    else:
        flow = regimes.flow
        edge = _edge_histories(flow, flow.laminar)
        if flow.turbulent is not flow.laminar:
            share, other = (
                np.interp(stream.time, time, fraction),
                _edge_histories(flow, flow.turbulent),
            )
            edge = [own + share * (its - own) for own, its in zip(edge, other, strict=True)]
        # The flow is solved a little off the stagnation point, and never quite at rest.
        off_tip = 1.0 if part.body.sweep or part.surface else station.distance / flow.distance
        edge[0], edge[3] = (edge[index] * flow.inflow.moving * off_tip for index in (0, 3))
        recovery = np.divide(gain, film, out=sampled(regimes.laminar_recovery), where=film > 0.0)
    on_tip = run.is_on_tip(station.distance)
    extras = {key: np.interp(time, station.time, own) for key, own in station.wall.columns.items()}
    if table.irradiation is not None:
        extras["shock_radiation_W_m2"] = flying * sampled(table.irradiation)
    absorbed = run.exposure.absorbed(on_tip) * extras.get("shock_radiation_W_m2", 0.0)
    convected, radiated = gain - film * surface, flying * run.radiated_flux(time, surface, on_tip)
    if isinstance(wall := station.wall, AblatingRun):  # Its own surface changes all three.
        convected, radiated, absorbed = (
            flying * np.interp(time, station.time, flux)
            for flux in (wall.convective_flux, wall.radiated_flux, wall.absorbed_flux)
        )
    return StationResult(
        name=f"{part.name.partition('.')[0]}.{name}",
        distance=station.distance,
        time=time,
        surface_temperature=surface,
        back_temperature=temperature(np.inf),
        convective_flux=convected,
        radiated_flux=radiated,
        film_coefficient=film,
        recovery_temperature=recovery,
        edge_mach=sampled(edge[0]),
        edge_temperature=sampled(edge[1]),
        edge_pressure=sampled(edge[2]),
        reynolds=sampled(edge[3]),
        turbulent_fraction=fraction,
        probes={probe: temperature(depth) for probe, depth in part.probes.items()},
        energy_error=station.wall.history.energy_error,
        methods=_methods(part),
        _patch=station,
        _run=run,
        _bounding_runs=None if regimes is None else bounding_runs,
        extras=extras,
        absorbed_flux=absorbed,
        burn_through=dict(station.wall.burn_through),
        mass_error=station.wall.mass_error,
    )


def _edge_histories(flow: LocalFlow, edge: Edge) -> list[Array]:
    """Mach number, temperature, pressure and Reynolds number."""
    air = edge.air
    return [edge.mach, air.temperature, air.pressure, edge.unit_reynolds * flow.wetted_length]


def _methods(part: Part) -> dict[str, str]:
    if part.is_prescribed:
        return {"heating": "prescribed", "wall": part.wall}
    return {
        "laminar_method": part.method("laminar"),
        "turbulent_method": part.method("turbulent"),
        "boundary_layer": part.boundary_layer,
        "wall": part.wall,
    }

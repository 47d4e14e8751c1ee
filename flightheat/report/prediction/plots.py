"""Plots of a prediction: the flight, each station, and each part along and across."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from flightheat.case.part import Part
from flightheat.inputs.display import Display
from flightheat.numerics.arrays import Array, floats
from flightheat.prediction.along import AlongBody
from flightheat.prediction.part_result import PartResult
from flightheat.prediction.result import Result
from flightheat.report.charts import STATION_SIZE, Chart, Line, Panel
from flightheat.report.drawing import BLUE, COLOURS, GREEN, INK, MARGINS, RED
from flightheat.report.findings import Plot
from flightheat.report.prediction.ablation import ablation_plots
from flightheat.report.prediction.section_plot import section_plot
from flightheat.simulation.limits import PLACES, stated_in, stated_limit
from flightheat.simulation.peaks import LayerPeak
from flightheat.simulation.station import StationResult

MOST_STATIONS_PLOTTED = 12
_MOST_PARTS_OF_A_VEHICLE = 3
_DISTINCT = 1.0
"""K. A place within the wall is drawn only if it differs by this from those that are drawn."""
_EXTRAS = {"joint_K": "Joint", "bay_K": "Bay"}


class _Stated(NamedTuple):
    name: str
    limit: float


def overview_plot(result: Result, display: Display) -> Plot:
    """The surface of each of the `stations_plotted`, and the limits that are near."""
    stations, lines = stations_plotted(result), []
    for index, station in enumerate(stations):
        colour, style = COLOURS[index % len(COLOURS)], "-" if index < len(COLOURS) else "--"
        surface = display.convert(station.surface_temperature, "temperature")
        lines.append(Line(result.time, surface, colour, station.name, style))
    limits = _limits([layer for s in stations for layer in s.layers[:1]], None, display)
    label = display.label("Surface temperature", "temperature")
    chart = Chart([Panel(lines, "Time (s)", label, limits=limits)])
    return Plot("surfaces", "The surface temperature at each station.", chart)


def stations_plotted(result: Result) -> list[StationResult]:
    """The weakest, by margin and then by heat. Of a vehicle, only one in each of a few parts."""

    def weakness(station: StationResult) -> tuple[float, float]:
        return (
            math.inf if station.margin is None else station.margin,
            -station.peak_surface_temperature,
        )

    stations = sorted(result.stations.values(), key=weakness)
    if not _is_vehicle(result):
        return stations[:MOST_STATIONS_PLOTTED]
    weakest: dict[str, StationResult] = {}
    for station in stations:
        weakest.setdefault(station.name.partition(".")[0], station)
    return list(weakest.values())[:_MOST_PARTS_OF_A_VEHICLE]


def _is_vehicle(result: Result) -> bool:
    """Its side view shows how each part fares along its length."""
    return any(part.behind or part.planform for part in result.case.parts)


def station_plot(station: StationResult, stated: _Stated | None, display: Display) -> Plot:
    """`stated` is the place that the case's `[size]` holds to a limit."""
    caption = f"{station.name}: temperature, heat flux and the temperature through the wall."
    time, end = station.time, end_of_interest(station)
    curves = {"Surface": station.surface_temperature}
    if np.abs(station.back_temperature - station.surface_temperature).max() > 0.05:
        curves["Back face"] = station.back_temperature
    curves |= {f"Probe {name}": values for name, values in station.probes.items()}
    depths = station.layer_depths[:-1]
    for name, depth in zip(_bond_names(len(depths)), depths, strict=True):
        bond = station.temperature_at(depth)
        if all(np.abs(bond - drawn).max() > _DISTINCT for drawn in curves.values()):
            curves[name] = bond
    curves |= {name: station.extras[key] for key, name in _EXTRAS.items() if key in station.extras}
    x_label = "Time (s)" if end > time[-1] else f"Time (s); the flight goes on to {time[-1]:.0f}"
    later = soak_remark(station.peak_back_temperature, station.back_temperature, display)
    in_time = partial(Panel, x_label=x_label, x_end=None if end > time[-1] else end)
    peak = display.text(station.peak_surface_temperature, "temperature")
    temperatures = in_time(
        [
            Line(time, display.convert(values, "temperature"), COLOURS[n % len(COLOURS)], label)
            for n, (label, values) in enumerate(curves.items())
        ],
        x_label=x_label + later,
        y_label=display.label("Temperature", "temperature"),
        title=f"{station.name}: peak {peak} at {display.text(station.peak_time, 'moment')}",
        limits=_limits(station.layers, stated, display),
        bounds=[display.convert(values, "temperature") for values in station.bounds() or ()],
    )
    fluxes = [
        Line(time, display.convert(station.convective_flux, "flux"), RED, "Convected"),
        Line(time, display.convert(station.radiated_flux, "flux"), GREEN, "Radiated"),
    ]
    if (shock := station.extras.get("shock_radiation_W_m2")) is not None and shock.any():
        fluxes.append(Line(time, display.convert(shock, "flux"), BLUE, "From the shock layer"))
    is_turbulent = station.turbulent_fraction > 0.5
    heating = in_time(fluxes, y_label=display.label("Heat flux", "flux"), turbulent=is_turbulent)
    chart = Chart([temperatures, heating, _through_wall(station, display)])
    return Plot(station.name, caption, chart, STATION_SIZE, MARGINS, is_portable=True)


def soak_remark(peak: float, back: Array, display: Display) -> str:
    """For a time axis, if the back is still warming where its curve ends, and peaks higher."""
    if back.argmax() < back.size - 1 or peak < back[-1] + _DISTINCT:
        return ""
    return f"; after the run the back warms to {display.text(peak, 'temperature')}"


def station_plots(result: Result, display: Display) -> dict[str, Plot]:
    """Of the `stations_plotted`, by name."""
    return {
        station.name: station_plot(
            station, _stated(result, result.case.wall_under(station.name)), display
        )
        for station in stations_plotted(result)
    }


def part_plots(result: Result, stations: Mapping[str, Plot], display: Display) -> list[Plot]:
    """The `station_plots`, with those of their parts among them."""
    plots = []
    for name, part in result.parts.items():
        own = [result[f"{name}.{station}"] for station in part.part.distances]
        if not (shown := [station for station in own if station.name in stations]):
            continue
        for station in shown:
            plots += [
                stations[station.name],
                *ablation_plots(station, result.case.wall_under(station.name), display),
            ]
        if not _is_vehicle(result) and (along := part.along_body) and along.distance.size > 1:
            plots.append(_along_plot(along, part, own, _stated(result, part.part), display))
        if part.section:
            plots.append(section_plot(part.section, part.part, display))
    return plots


def _stated(result: Result, part: Part) -> _Stated | None:
    sizing = stated_in(result.case, part)
    limit = stated_limit(part, sizing) if sizing else None
    return _Stated(PLACES[sizing.at], limit) if sizing and limit else None


def _bond_names(count: int) -> list[str]:
    return ["Bond line"] if count == 1 else [f"Bond line {n + 1}" for n in range(count)]


def _limits(
    layers: Sequence[LayerPeak], stated: _Stated | None, display: Display
) -> dict[str, float]:
    limits = {layer.material: layer.limit for layer in layers if layer.limit}
    if stated and stated.limit not in limits.values():
        limits = {stated.name: stated.limit, **limits}
    return {name: float(display.convert(limit, "temperature")) for name, limit in limits.items()}


def end_of_interest(station: StationResult) -> float:
    """Well after the heating and every peak, so that a long descent does not squeeze them."""
    time, flux = station.time - station.time[0], np.abs(station.net_flux)
    histories = station.surface_temperature, station.back_temperature, *(station.bounds() or ())
    peaks = [time[history.argmax()] for history in histories]
    end = 2.5 * max(*peaks, time[flux >= 0.1 * flux.max()][-1])
    return float(station.time[0] + end) if 0.0 < end < 0.6 * time[-1] else np.inf


def _through_wall(station: StationResult, display: Display) -> Panel:
    profile = station.through_wall()
    if profile is None:
        return Panel(message=f"A {station.methods['wall']} wall\nhas no inside.")
    (depths, temperatures), lines = profile, []
    moments = {int(station.surface_temperature.argmax()): "hottest surface"}
    moments.setdefault(int(np.abs(station.net_flux).argmax()), "highest flux")
    back = int(station.back_temperature.argmax())
    moments.setdefault(back, "hottest back" if back < station.time.size - 1 else "end of the run")
    for (row, moment), colour in zip(moments.items(), (RED, GREEN, BLUE), strict=False):
        surface = station.extras["recession_m"][row] if "recession_m" in station.extras else 0.0
        x = display.convert(np.maximum(depths, surface), "length")
        label = f"{display.text(station.time[row], 'moment')}, {moment}"
        lines.append(Line(x, display.convert(temperatures[row], "temperature"), colour, label))
    joints = display.convert(floats(station.layer_depths[:-1]), "length").tolist()
    labels = display.label("Depth", "length"), display.label("Temperature", "temperature")
    return Panel(lines, *labels, marks=joints)


def _along_plot(
    along: AlongBody,
    part: PartResult,
    stations: Sequence[StationResult],
    stated: _Stated | None,
    display: Display,
) -> Plot:
    """Places within the wall have a panel of their own, as the surface may be far hotter."""
    name, inner = part.part.name, _inner_curves(along, part.part, stated)
    x_label = display.label("Distance along the surface", "length")
    y_label = display.label("Temperature", "temperature")

    def line(y: Array, kind: str, colour: str = RED, label: str = "") -> Line:
        distance = display.convert(along.distance, "length")
        return Line(distance, display.convert(y, kind), colour, label)

    def limits(*, within: bool) -> dict[str, float]:
        """Of one of the two panels of temperature. With no inner curves, all are the surface's."""
        behind = range(1, len(part.part.layers)) if inner else ()
        layers = [layer for layer in part.layers if (layer.number in behind) == within]
        faces = [PLACES["bond"], PLACES["back"]]
        drawn = faces if within else [PLACES["surface"], *(() if inner else faces)]
        return _limits(layers, stated if stated and stated.name in drawn else None, display)

    x, y = floats([(station.distance, station.peak_surface_temperature) for station in stations]).T
    dots = Line(display.convert(x, "length"), display.convert(y, "temperature"), INK, style="o")
    flux = [line(along.peak_convective_flux, "flux")]
    surface = [dots, line(along.peak_surface_temperature, "temperature")]
    panels = [
        Panel(
            flux, x_label, display.label("Flux", "flux"), f"{name}: peak heat flux", from_zero=True
        ),
        Panel(surface, x_label, y_label, "Peak surface (dots: stations)", limits(within=False)),
    ]
    if inner:
        lines = [
            line(peaks, "temperature", COLOURS[number % len(COLOURS)], label)
            for number, (label, peaks) in enumerate(inner.items(), 1)
        ]
        title = f"{name}: peaks within the wall"
        panels.insert(0, Panel(lines, "", y_label, title, limits(within=True)))
    caption = f"{name}: the highest flux and temperatures along the body."
    size = 9.0, 6.0 if inner else 3.2
    return Plot(f"{name}-along", caption, Chart(panels), size, MARGINS, is_portable=True)


def _inner_curves(along: AlongBody, part: Part, stated: _Stated | None) -> dict[str, Array]:
    """The bond lines, and the back face if it is held to a limit, unless all is as the surface."""
    *bonds, back = along.peak_inner_temperatures or [along.peak_surface_temperature]
    named = zip(_bond_names(len(bonds)), part.layers[1:], bonds, strict=False)
    curves = {f"{name}, to {layer.material.name}": peaks for name, layer, peaks in named}
    if stated and stated.name == PLACES["back"]:
        curves["Back face"] = back
    drops = (np.abs(along.peak_surface_temperature - peaks) for peaks in curves.values())
    return curves if any((drop > _DISTINCT).any() for drop in drops) else {}

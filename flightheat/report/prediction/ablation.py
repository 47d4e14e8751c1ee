"""An ablating wall in words, a table and a plot."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from flightheat.case.part import Part
from flightheat.inputs.display import Display
from flightheat.numerics.arrays import Array
from flightheat.prediction.result import Result
from flightheat.report.drawing import BLUE, GREY, INK, MARGINS, ORANGE, RED, literal
from flightheat.report.findings import Plot, Table
from flightheat.simulation.station import StationResult
from flightheat.wall.materials import Material

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DEPTHS = ("recession_m", "char_depth_m", "pyrolysis_depth_m")
_NOTICEABLE = 1e-5
_SOME_GAS = 1e-3


def _final_depths(columns: Mapping[str, Array]) -> list[float]:
    return [float(columns[key][-1]) for key in _DEPTHS]


def _ablating(result: Result, name: str) -> list[StationResult]:
    stations = (result[f"{name}.{station}"] for station in result.parts[name].part.distances)
    return [station for station in stations if _DEPTHS[0] in station.extras]


def ablation_clause(result: Result, name: str, display: Display) -> str:
    """The most that a part recedes and chars, such as "recedes 8 mm"; empty for an inert wall."""
    run = result.parts[name].rerun()
    zones = [
        own for own in (run.zones if run.part.surface else [run]) if own.part.wall == "ablating"
    ]
    if not (
        depths := [_final_depths(w.columns) for z in zones for w in z.walls if not w.is_section]
    ):
        return ""
    recession, _, charring = np.max(depths, axis=0)
    clause = "does not recede"
    if recession > _NOTICEABLE:
        clause = f"recedes {display.text(recession, 'depth')}"
    if charring > recession + _NOTICEABLE:
        clause += f", with pyrolysis to a depth of {display.text(charring, 'depth')}"
    return clause


def ablation_tables(result: Result, display: Display) -> list[Table]:
    """One table of every ablating station, or none."""
    rows = [
        [
            station.name,
            *(display.number(round(depth, 7), "length") for depth in _final_depths(station.extras)),
            display.number(float(station.extras["gas_flux_kg_m2_s"].max()), "mass flux"),
            display.number(min(station.burn_through.values(), default=None), "time"),
        ]
        for name in result.parts
        for station in _ablating(result, name)
    ]
    headers = [
        "Station",
        *(display.label(text, "length") for text in ("Recession", "Char", "Pyrolysis")),
        display.label("Peak gas", "mass flux"),
        display.label("Burn-through", "time"),
    ]
    note = "Depths are from the first surface. Char is 98% decomposed; pyrolysis, 2%."
    return [Table("Ablation", headers, rows, note)] if rows else []


def ablation_sources(material: Material) -> list[list[str]]:
    """Rows of property, whether it is estimated, and source, for the keys of an ablator."""
    return [
        [f"{table} {key}".replace("_", " "), "yes" if key in model.estimated else "no", source]
        for table, model in (("char", material.char), ("ablation", material.ablation))
        if model
        for key, source in model.sources.items()
    ]


def ablation_plots(station: StationResult, part: Part, display: Display) -> list[Plot]:
    """The surface and the fronts moving into the wall; none for an inert wall."""
    if _DEPTHS[0] not in station.extras:
        return []
    caption = f"{station.name}: the surface and the char front, and the gas given off."
    draw = partial(_draw, station, part, display)
    return [Plot(f"{station.name}-ablation", caption, draw, (9.0, 3.8), MARGINS)]


def _draw(station: StationResult, part: Part, display: Display, figure: "Figure") -> None:
    axes, gas = figure.subplots(1, 2, width_ratios=[2, 1], sharex=True)
    time = station.time
    surface, char, pyrolysis = (display.convert(station.extras[key], "length") for key in _DEPTHS)
    faces = display.convert(np.cumsum([layer.thickness or 0.0 for layer in part.layers]), "length")
    # A wall that is barely touched is shown only as deep as is needed to see it.
    is_touched = station.extras["pyrolysis_depth_m"][-1] > _NOTICEABLE
    bottom = min(faces[-1], 10 * pyrolysis[-1]) if is_touched else faces[-1]
    axes.fill_between(time, pyrolysis, bottom, color="#efe6d2", linewidth=0)
    axes.plot(time, surface, color=RED, label="Surface", zorder=3)
    if (pyrolysis > surface).any():
        axes.fill_between(time, char, pyrolysis, color=ORANGE, alpha=0.45, linewidth=0)
        axes.fill_between(time, surface, char, color=GREY, linewidth=0)
        axes.plot(time, char, color=INK, linewidth=1.2, label="Char front")
        axes.plot(time, pyrolysis, "--", color=INK, linewidth=1.0, label="Pyrolysis front")
    for layer, outer, inner in zip(part.layers, [0.0, *faces], faces, strict=False):
        if outer < bottom:
            axes.axhline(inner, color=GREY, linewidth=0.7)
        if min(inner, bottom) - outer > 0.04 * bottom:
            name, place = literal(layer.material.name), axes.get_yaxis_transform()
            axes.text(0.01, min(inner, bottom), name, transform=place, va="bottom", fontsize=8)
    axes.set(ylim=(bottom, -0.02 * bottom), xlabel="Time (s)", title=literal(station.name))
    axes.set_ylabel(display.label("Depth", "length"))
    axes.legend(loc="lower right")
    if is_touched:  # Little happens in a long descent.
        settled = max(time[np.argmax(depth >= 0.99 * depth[-1])] for depth in (surface, pyrolysis))
        axes.set_xlim(time[0], min(time[0] + 1.2 * (settled - time[0]), time[-1]))
    gas.plot(time, display.convert(station.extras["gas_flux_kg_m2_s"], "mass flux"), color=BLUE)
    if not is_touched:  # Or the axis would magnify a trace of gas into a peak.
        gas.set_ylim(0.0, max(gas.get_ylim()[1], float(display.convert(_SOME_GAS, "mass flux"))))
    gas.set(xlabel="Time (s)", title=display.label("Gas", "mass flux"))

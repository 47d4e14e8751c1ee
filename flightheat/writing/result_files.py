"""A result as CSV tables and a JSON summary. Always in SI."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from flightheat.assessment.part_verdict import PartVerdict
from flightheat.numerics.arrays import Array, floats
from flightheat.prediction.part_result import PartResult
from flightheat.prediction.result import Result
from flightheat.simulation.peaks import LayerPeak
from flightheat.simulation.station import StationResult
from flightheat.version import __version__
from flightheat.writing.paraview import surface_series

_FRAMES = 40

FORMAT = 1


def columns_csv(columns: Mapping[str, Array]) -> bytes:
    """A table of numbers. Time keeps every digit, so that close rows stay distinct."""
    row = ",".join("%r" if name == "time_s" else "%.9g" for name in columns) + "\n"
    values = np.column_stack(list(columns.values())).tolist()
    return rows_csv([list(columns)]) + "".join(row % tuple(line) for line in values).encode()


def rows_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """A table that may hold users' text, which a spreadsheet must not take for a formula."""

    def cell(value: object) -> object:
        risky = isinstance(value, str) and value.lstrip()[:1] in ("=", "+", "-", "@")
        return f"'{value}" if risky else value

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(cell, row) for row in rows)
    return text.getvalue().encode()


def summary_json(summary: Mapping[str, Any]) -> bytes:
    """Strict JSON: a value that is not finite is a fault, and is not written."""
    return (json.dumps({"format": FORMAT, **summary}, indent=2, allow_nan=False) + "\n").encode()


def result_tables(result: Result) -> dict[str, bytes]:
    """trajectory.csv, and PART.STATION.csv for each station."""
    stations = {f"{name}.csv": station for name, station in result.stations.items()}
    tables: dict[str, Result | StationResult] = {"trajectory.csv": result, **stations}
    return {name: columns_csv(table.columns) for name, table in tables.items()}


def face_files(result: Result) -> dict[str, bytes]:
    """For each mesh: a table of its faces, and a series for ParaView."""
    files = {}
    for name, part in result.parts.items():
        if faces := part.faces:
            mesh, stream = faces.triangles, part.rerun().stream
            places = dict(zip(("x_m", "y_m", "z_m"), mesh.centres.T, strict=True))
            peaks = faces.columns | {"region": floats(part.part.face_regions)}
            files[f"{name}-faces.csv"] = columns_csv(places | {"area_m2": mesh.areas} | peaks)
            # The stream's times are closest where the heating changes fastest.
            time = stream.time[np.unique(np.linspace(0, stream.time.size - 1, _FRAMES).astype(int))]
            files |= surface_series(mesh, time, faces.at(time) | peaks, f"{name}-surface")
    return files


def film_tables(result: Result) -> dict[str, bytes]:
    """For a finite-element program: where each station is, and its convection for any wall."""
    files, places = {}, []
    for part in result.case.parts:
        for name, distance in part.distances.items():
            station, outline = result[f"{part.name}.{name}"], part.body.at(distance)
            if (table := station.film_table()) is not None:
                x, *across = station.point or (float(outline.x), float(outline.r))
                places.append([station.name, station.distance, x, math.hypot(*across)])
                wall, time = np.meshgrid(table.wall_temperature, table.time)
                files[f"{station.name}.film.csv"] = columns_csv(
                    {
                        "time_s": time.ravel(),
                        "wall_K": wall.ravel(),
                        "film_coefficient_W_m2_K": table.film_coefficient.T.ravel(),
                        "recovery_K": table.recovery_temperature.T.ravel(),
                    }
                )
    return {
        **files,
        "film-stations.csv": rows_csv([["station", "distance_m", "x_m", "r_m"], *places]),
    }


def result_summary(result: Result) -> dict[str, Any]:
    """The part of summary.json that every command writes."""
    return {
        "version": __version__,
        "title": result.case.title,
        "trajectory": {
            "source": result.source,
            "start_s": float(result.time[0]),
            "end_s": float(result.time[-1]),
            "peak_altitude_m": float(result.altitude.max()),
            "peak_speed_m_s": float(result.velocity.max()),
            "peak_mach": float(result.mach.max()),
            "events": [
                {"name": event.name, "time_s": float(event.time)} for event in result.events
            ],
        },
        "stations": stations_summary(result),
        "parts": {
            name: _verdict(result.verdict.parts[name]) | _part(part)
            for name, part in result.parts.items()
        },
    }


def stations_summary(result: Result) -> dict[str, Any]:
    """The peaks at each station."""
    return {name: _station(result, name) for name in result.stations}


def _station(result: Result, whole_name: str) -> dict[str, Any]:
    station, part = result[whole_name], result.case.part(whole_name.partition(".")[0])
    summary = {
        "distance_m": station.distance,
        **({"point_m": list(station.point)} if station.point else {}),
        "peak_surface_K": station.peak_surface_temperature,
        "peak_surface_time_s": station.peak_time,
        "peak_back_K": station.peak_back_temperature,
        "peak_convective_W_m2": float(station.convective_flux.max()),
        "heat_load_J_m2": station.heat_load,
        "margin_K": station.margin,
        "energy_error": station.energy_error,
        **station.methods,
        "layers": list(map(_layer, station.layers)),
        "peak_probes_K": {name: station.peak_at(depth) for name, depth in part.probes.items()},
        **{f"peak_{name}": peak for name, peak in station.peak_extras.items()},
    }
    if station.mass_error is not None:
        materials = {layer.number: layer.material for layer in station.layers}
        summary["mass_error"] = station.mass_error
        summary["burn_through"] = [
            {"layer": index + 1, "material": materials.get(index), "time_s": time}
            for index, time in station.burn_through.items()
        ]
    if bounds := station.bounds():
        summary["peak_surface_laminar_K"] = float(bounds.laminar.max())
        summary["peak_surface_turbulent_K"] = float(bounds.turbulent.max())
    return summary


def _verdict(part: PartVerdict) -> dict[str, Any]:
    return {
        "status": part.status,
        "damage": part.damage,
        "margin_K": part.margin,
        "strength_left": part.strength_left,
        "place": part.place,
        "distance_m": part.distance,
        "point_m": part.point and list(part.point),
        "zone": part.predicted.zone or None,
        "scenario": part.scenario,
        "judged_m": list(part.judged),
        "softened_length_m": part.softened_length,
        "dynamic_pressure_share": part.dynamic_pressure_share,
        "flutter_speed_ratio": part.flutter_speed_ratio,
        "worst": {
            "scenario": part.worst.scenario.words,
            "damage": part.worst_damage,
            "margin_K": part.worst_margin,
            "strength_left": part.worst.strength_left,
        },
    }


def _part(part: PartResult) -> dict[str, Any]:
    optional = {"joint": part.peak_joint_temperature, "bay": part.peak_bay_temperature}
    return {
        "peak_surface_K": part.peak_surface_temperature,
        "peak_back_K": part.peak_back_temperature,
        **{f"peak_{name}_K": peak for name, peak in optional.items() if peak is not None},
        "mass": part.mass,
        "mass_unit": part.mass_unit,
        "layers": list(map(_layer, part.layers)),
        "zones": {name: list(map(_layer, own)) for name, own in part.region_layers.items()},
    }


def _layer(layer: LayerPeak) -> dict[str, Any]:
    return {
        "material": layer.material,
        "peak_K": layer.temperature,
        "peak_time_s": layer.time,
        "limit_K": layer.limit,
        "margin_K": layer.margin,
        "depth_over_limit_m": layer.depth_over_limit,
        "time_over_limit_s": layer.time_over_limit,
    }

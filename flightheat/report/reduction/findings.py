"""A reduction in words, tables and files."""

from typing import Any

import numpy as np

from flightheat.analysis.reduction.reduce import ReducedStation, Reduction
from flightheat.inputs.display import Display, significant
from flightheat.numerics.arrays import floats
from flightheat.report.comparison.records import (
    error_text,
    plot_note,
    record_summary,
    sensor_name,
)
from flightheat.report.findings import Report, Table
from flightheat.report.prediction.answer import scope
from flightheat.report.reduction.plots import flux_plot, reduction_plots
from flightheat.report.verdict import reported
from flightheat.writing.result_files import columns_csv

_SOURCES = {
    "inverse conduction": "regularised inverse conduction through the layers",
    "thin skin": "Tendeland, NACA TN 4236, eq. (1)",
    "lump": "Feller, NACA RM of 18 August 1955, eq. (1); flux is the mean over the surface",
    "shell": "Crawford and McCauley, NACA Report 1323, eq. (6)",
}


def reduction_findings(reduction: Reduction, display: Display) -> Report:
    """The flux at each station, and how well it accounts for the records there."""
    stations = reduction.stations
    return reported(
        reduction.verdict,
        display,
        remarks=[scope(reduction.result, display)],
        tables=[
            _fluxes(reduction, display),
            *_lines(reduction, display),
            _checks(reduction, display),
        ],
        plots=reduction_plots(reduction, display),
        summary={"reduced": {name: _summary(own) for name, own in stations.items()}},
        files={f"{name}.reduced.csv": _history(own) for name, own in stations.items()},
    )


def station_findings(station: ReducedStation, display: Display) -> Report:
    """One station by itself, for a notebook."""
    return Report(
        answer=[f"The {_peak_sentence(station, display)}"],
        plots=[flux_plot(station, display)],
        files={"reduced.csv": _history(station)},
    )


def _peak_sentence(station: ReducedStation, display: Display) -> str:
    when = f"{significant(station.peak_time)} s"
    return f"net heat flux peaked at {_peak(station, display)} {display.unit('flux')}, at {when}."


def _peak_band(station: ReducedStation) -> float:
    return float(np.interp(station.peak_time, station.time, station.band))


def _heat_load(station: ReducedStation) -> float:
    return float(np.trapezoid(station.convective_flux, station.time))


def _plus_minus(value: float, band: float, kind: str, display: Display) -> str:
    margin = display.convert(band, "temperature difference" if kind == "temperature" else kind)
    return f"{display.number(value, kind)} ± {significant(float(margin), 2)}"


def _peak(station: ReducedStation, display: Display) -> str:
    return _plus_minus(station.peak_flux, _peak_band(station), "flux", display)


def _fluxes(reduction: Reduction, display: Display) -> Table:
    rows = [
        [
            name,
            str(own.record),
            own.method,
            _peak(own, display),
            significant(own.peak_time),
            display.number(float(own.predicted_flux.max()), "flux"),
            display.number(_heat_load(own), "heat load"),
            significant(float(display.convert(own.noise, "temperature difference")), 2),
        ]
        for name, own in reduction.stations.items()
    ]
    headers = [
        *("Station", "Record", "Method"),
        display.label("Peak net flux", "flux"),
        display.label("At", "time"),
        display.label("Predicted peak", "flux"),
        display.label("Heat load", "heat load"),
        display.label("Noise", "temperature difference"),
    ]
    methods = dict.fromkeys(own.method for own in reduction.stations.values())
    note = (
        "The 95% band covers noise and smoothing, but not errors in the wall's properties, its "
        "thickness, the sensor's depth or the clock. The predicted flux is that to a wall at the "
        "temperature which was found from the records. "
        + " ".join(f"{method.capitalize()}: {_SOURCES[method]}." for method in methods)
    )
    return Table("Reduced flux", headers, rows, note + plot_note(rows, "stations"))


def _lines(reduction: Reduction, display: Display) -> list[Table]:
    rows = [
        [
            name,
            _plus_minus(*line[:2], "film coefficient", display),
            _plus_minus(*line[2:], "temperature", display),
        ]
        for name, own in reduction.stations.items()
        if (line := own.equilibrium)
    ]
    headers = [
        "Station",
        display.label("h", "film coefficient"),
        display.label("Te", "temperature"),
    ]
    note = "By Feller's eq. (2), which takes both to be constant while the wall warms."
    return [Table("Film coefficient and equilibrium temperature", headers, rows, note)] * bool(rows)


def _checks(reduction: Reduction, display: Display) -> Table:
    rows = []
    for name, own in reduction.stations.items():
        for number, found in own.checks.items():
            record = found.record
            errors = [error_text(error, record, display) for error in (found.rms, found.bias)]
            use = "reduced" if number == own.record else "check"
            place = [str(number), name, sensor_name(record, display)]
            rows.append([*place, use, *errors, record.label or "-"])
    headers = ["Record", "Station", "Sensor", "Use", "Rms", "Bias", "Label"]
    note = (
        "What each sensor would read under the reduced flux, less what it did read. A record that "
        "is marked as a check was not used to find the flux."
    )
    return Table("Agreement with the records", headers, rows, note)


def _summary(station: ReducedStation) -> dict[str, Any]:
    summary = {
        "method": station.method,
        "record": station.record,
        "noise_K": station.noise,
        "peak_net_W_m2": station.peak_flux,
        "peak_band_W_m2": _peak_band(station),
        "peak_time_s": station.peak_time,
        "heat_load_J_m2": _heat_load(station),
        "records": [record_summary(number, found) for number, found in station.checks.items()],
    }
    if station.stanton:
        summary["stanton_basis"] = station.stanton.basis
    if line := station.equilibrium:
        names = (
            "film_coefficient_W_m2_K",
            "film_band_W_m2_K",
            "equilibrium_K",
            "equilibrium_band_K",
        )
        summary |= dict(zip(names, line, strict=True))
    return summary


def _history(station: ReducedStation) -> bytes:
    columns = {
        "time_s": station.time,
        "net_W_m2": station.net_flux,
        "net_low_W_m2": station.net_flux - station.band,
        "net_high_W_m2": station.net_flux + station.band,
        "resolved": floats(station.resolved),
        "convective_W_m2": station.convective_flux,
        "radiated_W_m2": station.convective_flux - station.net_flux,
        "predicted_net_W_m2": station.predicted_flux,
        "surface_K": station.surface_temperature,
    }
    if station.method == "shell":
        columns["conducted_W_m2"] = station.conducted_flux
    if np.isfinite(station.recovery_temperature).any():
        columns["recovery_K"] = station.recovery_temperature
        columns["film_coefficient_W_m2_K"] = station.film_coefficient
    if stanton := station.stanton:
        names = ("reynolds", "stanton", "stanton_laminar", "stanton_turbulent")
        columns |= dict(zip(names, stanton[:4], strict=True))
    return columns_csv(columns)

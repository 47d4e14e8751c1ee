"""Writes a command's results: tables, summary, plots and page, together."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from flightheat.inputs.display import Display
from flightheat.prediction.result import Result
from flightheat.report.findings import Report
from flightheat.report.page import Section, blank_page
from flightheat.report.painting import Easel
from flightheat.report.prediction import findings as prediction
from flightheat.report.prediction.answer import part_lines
from flightheat.report.prediction.flight_plot import flight_plot
from flightheat.report.prediction.plots import part_plots, station_plots
from flightheat.report.vehicle.mesh_plots import mesh_plots
from flightheat.report.vehicle.side_view import side_view
from flightheat.workers.pool import Workers
from flightheat.writing.output_folder import write_files
from flightheat.writing.result_files import face_files, result_summary, result_tables, summary_json

_MODEL = (
    "Edge conditions are found in equilibrium air (Cantera), in the 1976 standard atmosphere "
    "unless the case gives its own air. By default, transition begins at Re_theta/Me = 150. It is "
    "the largest uncertainty, so plots show the all-laminar and all-turbulent bounds. Shock "
    "interaction is allowed for only at an outline's corners and at the hot spots that the case "
    "names. Only an ablating wall chars, recedes or melts. Separated flow in a body's lee is not "
    "predicted."
)


def write_results(
    result: Result, folder: str | os.PathLike[str], *, plots: bool = True, units: str = "si"
) -> None:
    """Write the report and the files that `flightheat run` does.

    Parameters
    ----------
    result : Result
    folder : str or path
    plots : bool
        Whether to draw the plots, which take most of the time.
    units : {"si", "celsius", "us"}
        Of the report and the plots. The CSV and JSON files are always in SI.

    Examples
    --------
    >>> import pathlib, tempfile, flightheat as fh
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fh.write_results(fh.simulate(fh.load_case("uncertainty")), folder, plots=False)
    ...     print(pathlib.Path(folder, "skin.middle.csv").exists())
    True
    """
    display = Display(units)
    publish(
        Path(folder), result, prediction.prediction_findings(result, display), display, plots=plots
    )


def publish(
    folder: Path,
    result: Result,
    findings: Report,
    display: Display,
    *,
    plots: bool = True,
    title: str = "",
    case_text: str = "",
    pool: Workers | None = None,
) -> Report:
    """Write a prediction under a command's own findings. Returns those, with the files.

    An open `pool` helps to draw.
    """
    stations, note = station_plots(result, display) if plots else {}, []
    pictures, flight = part_plots(result, stations, display), flight_plot(result, display)
    pictures = [*mesh_plots(result, display), *pictures] if plots else pictures
    easel = Easel([*findings.plots, *pictures, flight] if plots else [], pool)
    if plots and len(stations) < len(result.stations):
        note = [f"Only the {len(stations)} weakest stations are plotted; all have CSV files."]
    tables, drawing = prediction.prediction_tables(result, display), side_view(result, display)
    if findings.tables == tables and len(result.parts) > 1:
        findings = replace(findings, drawing=drawing)
        predicted = Section("Temperatures", note, plots=pictures)
    elif findings.tables == tables:  # One part's outline says less than its warnings.
        predicted = Section("Temperatures", note, plots=pictures, drawing=drawing)
    else:
        text = part_lines(result, display)
        predicted = Section("Prediction", [*text, *note], tables, pictures, drawing=drawing)
    methods = prediction.methods_used(result.case)
    sections = [
        Section("Flight", (), [prediction.flight_table(result, display)], [flight]),
        *([predicted] if predicted.plots or predicted.tables or predicted.drawing else []),
        Section("Methods", [_MODEL], [prediction.methods_table(methods)] if methods else []),
        Section("Inputs", tables=prediction.input_tables(result, display), listing=case_text),
    ]
    svg = {"vehicle.svg": drawing.encode(errors="replace")} if plots and drawing else {}
    findings = replace(
        findings,
        summary={**result_summary(result), **findings.summary},
        files={**result_tables(result), **face_files(result), **svg, **findings.files},
    )
    title = result.case.title or title or "Skin temperatures"
    write_report(folder, title, findings, sections, plots=plots, display=display, easel=easel)
    return findings


def write_report(
    folder: Path,
    title: str,
    findings: Report,
    sections: Sequence[Section] = (),
    *,
    plots: bool,
    display: Display | None = None,
    easel: Easel | None = None,
) -> None:
    """Write findings, whole or not at all, whether or not they rest on a prediction."""
    wanted = [*findings.plots, *(plot for section in sections for plot in section.plots)]
    easel = easel or Easel(wanted if plots else [])
    page, pictures = blank_page(title, findings, sections, display or Display()), easel.pictures()
    files = {**findings.files, **{f"{name}.png": png for name, png in pictures.items()}}
    first = "".join(findings.answer[:1])
    summary = {"verdict": findings.verdict, "answer": first, "warnings": findings.warnings}
    files["report.html"] = page(pictures)
    files["summary.json"] = summary_json(summary | findings.summary)
    write_files(folder, files)

"""A study in words and tables."""

import math
import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from flightheat.analysis.study.answer import chance_words
from flightheat.analysis.study.inputs import Input
from flightheat.analysis.study.result import StationStudy, StudyResult
from flightheat.analysis.study.statistics import chance, percentiles
from flightheat.inputs.display import Display, significant
from flightheat.report.findings import Report, Table
from flightheat.report.margins import margin_cell
from flightheat.report.prediction.answer import scope
from flightheat.report.publish import publish
from flightheat.report.study.plots import study_plots
from flightheat.report.study.values import hottest_first, ranked_peak, shown_text, weakest_first
from flightheat.report.verdict import reported
from flightheat.writing.study_files import study_summary, study_tables

_MOST_RANKED, _MOST_POINTS, _MOST_FAILURES, _MOST_VALUES = 10, 30, 5, 8
_EXTRAS = {"recession_m": ("Recession", "length"), "bay_K": ("The bay", "temperature")}


def write_study(
    result: StudyResult, folder: str | os.PathLike[str], *, plots: bool = True, units: str = "si"
) -> None:
    """Write the report and the files that `flightheat study` does.

    Parameters
    ----------
    result : StudyResult
    folder : str or path
    plots : bool
        Whether to draw the plots, which take most of the time.
    units : {"si", "celsius", "us"}
        Of the report and the plots. The CSV and JSON files are always in SI.

    Examples
    --------
    >>> import pathlib, tempfile, flightheat as fh
    >>> study = fh.study(fh.load_case("uncertainty").replace(study=fh.Study(samples=8)))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fh.write_study(study, folder, plots=False)
    ...     print(pathlib.Path(folder, "samples.csv").exists())
    True
    """
    display = Display(units)
    publish(Path(folder), result.nominal, study_findings(result, display), display, plots=plots)


def study_findings(result: StudyResult, display: Display) -> Report:
    """The spread of the peaks, the chance of exceeding a limit, and what matters most."""
    hottest, weakest = hottest_first(result)[0], weakest_first(result)[0]
    tables = [_peaks(result, display), _inputs(result, weakest, display)]
    if result.sampler.points > 1:
        tables.append(_grid(result, weakest, display))
    if result.failures:
        rows = [[str(index), reason] for index, reason in result.failures.items()]
        note = f"samples.csv has all {len(rows):,}." if len(rows) > _MOST_FAILURES else ""
        tables.append(Table("Failed samples", ["Sample", "Reason"], rows[:_MOST_FAILURES], note))
    return reported(
        result.verdict,
        display,
        remarks=[
            _spread(result, hottest, display),
            *_extras(result, display),
            scope(result.nominal, display),
        ],
        tables=tables,
        plots=study_plots(result, display),
        summary=study_summary(result),
        files=study_tables(result),
    )


def _extras(result: StudyResult, display: Display) -> Iterator[str]:
    for key, (name, kind) in _EXTRAS.items():
        found = {
            n: percentiles(s.extras[key]) for n, s in result.stations.items() if key in s.extras
        }
        if found:
            station = max(found, key=lambda name: found[name][95])
            median, high = (display.text(found[station][share], kind) for share in (50, 95))
            yield f"{name} at {station} reaches {median} (median), and {high} at percentile 95."


def _spread(result: StudyResult, hottest: StationStudy, display: Display) -> str:
    flown = len(result) - len(result.failures)
    flights = f"{flown:,} flights" + (
        f" ({len(result.failures):,} more failed)" * (flown < len(result))
    )
    peaks = hottest.peak_percentiles
    if result.sampler.random_draws:
        low, high = peaks[5], peaks[95]
        spread = f"at {display.text(peaks[50], 'temperature')} (median), and in 90% of them between"
    else:
        low, high = (end(hottest.peak_surface_temperature) for end in (np.nanmin, np.nanmax))
        spread = "between"
    span = f"{display.number(low, 'temperature')} and {display.text(high, 'temperature')}"
    return f"Over {flights}, {hottest.name} peaks {spread} {span}."


def _peaks(result: StudyResult, display: Display) -> Table:
    def row(station: StationStudy) -> list[str]:
        surface, back = station.peak_percentiles, percentiles(station.peak_back_temperature)
        nominal = result.nominal[station.name].peak_surface_temperature
        temperatures = nominal, surface[5], surface[50], surface[95], back[95]
        numbers = [display.number(value, "temperature") for value in temperatures]
        return [station.name, *numbers, chance_words(station.chance)]

    names = "Nominal", "5%", "Median", "95%", "Back, 95%"
    headers = ["Station", *(display.label(name, "temperature") for name in names), "Over limit"]
    notes = []
    if result.sampler.points > 1:
        notes.append("Each point of the grid counts alike, so these are not probabilities.")
    if result.chance and result.chance.low < result.chance.high:
        notes.append("In brackets: the 95% interval, from sampling and any failed samples.")
    rows = [row(station) for station in result.stations.values()]
    return Table("Peak temperatures", headers, rows, " ".join(notes))


def _inputs(result: StudyResult, station: StationStudy, display: Display) -> Table:
    inputs = {item.key: item for item in result.sampler.inputs}
    if not station.ranking:
        rows = [[key, _distribution(item, display)] for key, item in inputs.items()]
        note = "There is no ranking: the peak does not vary, or the samples are too few."
        return Table("What is varied", ["Input", "Varies as"], rows[:_MOST_RANKED], note)
    rows = [
        [key, _distribution(inputs[key], display), f"{share:.0%}", f"{correlation:+.2f}"]
        for key, share, correlation in station.ranking[:_MOST_RANKED]
    ]
    note = "Share: of the variance, from that input alone. The rest is from inputs acting together."
    note += " Correlation: positive if more is hotter."
    if len(inputs) > _MOST_RANKED:
        note += f" summary.json ranks all {len(inputs)}."
    if any(item.is_ready_made for item in inputs.values()):
        note += " Ready-made: heating is the validation's scatter; transition is an estimate."
    headers = ["Input", "Varies as", "Share", "Correlation"]
    return Table(f"What matters to {ranked_peak(station)} at {station.name}", headers, rows, note)


def _distribution(item: Input, display: Display) -> str:
    values = [shown_text(item, value, display) for value in item.parameters[:_MOST_VALUES]]
    if item.kind == "normal":
        deviation = shown_text(item, item.parameters[1], display, difference=True)
        text = f"normal, {values[0]} ± {deviation}"
    elif item.kind == "lognormal":
        text = f"lognormal, {values[0]} ×/÷ {significant(math.exp(item.parameters[1]))}"
    elif item.is_grid:
        text = ", ".join(values) + (", ..." if len(item.parameters) > _MOST_VALUES else "")
    else:
        text = f"{item.kind}, {' to '.join(values)}"
    return text + (" (ready-made)" if item.is_ready_made else " (relative)" * item.relative)


def _grid(result: StudyResult, station: StationStudy, display: Display) -> Table:
    grids = [item for item in result.sampler.inputs if item.is_grid]
    is_random = bool(result.sampler.random_draws)
    names = {5: "5%", 50: "Median", 95: "95%"} if is_random else {50: "Peak"}
    units = [display.key_values(0.0, item.unit)[1] for item in grids]
    headers = [f"{i.key} ({unit})" if unit else i.key for i, unit in zip(grids, units, strict=True)]
    headers += [display.label(name, "temperature") for name in names.values()]
    headers += ["Over limit" if is_random else display.label("Margin", "temperature difference")]
    rows = []
    for index, margins in enumerate(
        result.margin.reshape(result.sampler.points, -1)[:_MOST_POINTS]
    ):
        point = result.grid_point(index, station.name)
        shown = (display.key_values(point.values[item.key], item.unit)[0] for item in grids)
        row = [significant(float(value), 4) for value in shown]
        row += [display.number(point.peak_percentiles.get(n), "temperature") for n in names]
        if is_random:
            row.append(chance_words(chance(margins, result.sampler.random_draws)))
        else:
            row.append(margin_cell(float(margins[0]), display))
        rows.append(row)
    note = "The last column is for the weakest place on any part."
    if result.sampler.points > _MOST_POINTS:
        note += (
            f" {'grid' if is_random else 'samples'}.csv has all {result.sampler.points:,} points."
        )
    return Table(f"The grid, at {station.name}", headers, rows, note)

"""Read one quantity against time."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from flightheat.cautions.caution import Caution
from flightheat.inputs.errors import InputError
from flightheat.inputs.model import Model
from flightheat.inputs.quantities import TIME, Curve
from flightheat.numerics.arrays import Array
from flightheat.reading import channels
from flightheat.reading.formats import digitiser
from flightheat.reading.table_file import table_in
from flightheat.reading.tables import rows
from flightheat.reading.tables.body import is_clock
from flightheat.reading.tables.choice import Choice
from flightheat.reading.tables.headings import Heading
from flightheat.reading.tables.table import Table, convert
from flightheat.reading.thermocouples import check_kelvin, dropouts, undo_sign_fault


class SeriesOptions(Model):
    """Where a history is in a table. A column or a sheet is named, or numbered from 1."""

    column: Choice | None = None
    unit: str | None = None
    time_column: Choice | None = None
    time_unit: str | None = None
    sheet: Choice | None = None


class SeriesFile(SeriesOptions):
    """The same, with the table's file."""

    file: str


@dataclass(frozen=True, eq=False)
class Series:
    """One quantity in SI, at strictly increasing times."""

    time: Array
    values: Array
    label: str
    """The column's heading."""
    warnings: tuple[Caution, ...] = ()

    @cached_property
    def curve(self) -> Curve:
        """Always the same object, by which the simulator knows work that it has done."""
        return Curve(self.time, self.values)


def read_series(path: Path, si_unit: str, *, steps: bool = False, **keys: Any) -> Series:
    """Read a measurement record or a prescribed heat flux, with the keys of `SeriesOptions`.

    Rows with no value are left out, and those that share a time are averaged. With `steps` the
    history is prescribed: they make a jump, and no value is taken for a sensor's fault.
    """
    options = SeriesOptions(**keys)
    with table_in(path, options.sheet) as table:
        found = series_in(table, si_unit, options, steps=steps)
    return replace(found, warnings=tuple(warning.at(path.name) for warning in found.warnings))


def series_in(table: Table, si_unit: str, keys: SeriesOptions, *, steps: bool = False) -> Series:
    """The same, from a table that is open."""
    digitised = digitiser.recognises(table) and keys.time_column is None
    if digitised:
        clock, channel = digitiser.choose_pair(table, keys.column)
    else:
        clock, channel = _choose_columns(table, si_unit, keys)
    clock, channel, warnings = channels.with_units(
        table, clock, channel, si_unit, keys.unit, keys.time_unit
    )
    assert clock.unit is not None
    assert channel.unit is not None

    body = table.read([clock, channel], ragged=digitised)
    time, readings = body.values.T
    has_clock_times = is_clock(table.layout, clock.index)
    time, notes = rows.without_rollovers(time, body.lines, table.row_word, is_clock=has_clock_times)
    warnings += [*body.warnings, *notes]
    time = convert(time, clock, clock.unit, "s")
    values = convert(readings, channel, channel.unit, si_unit)
    if si_unit == "K" and not steps:
        values = np.where(dropouts(readings, values), np.nan, values)

    # A digitiser pads its shorter curves with blanks, which are not gaps.
    written = np.isfinite(body.values).any(axis=1) | (not digitised)
    usable = np.isfinite(time) & np.isfinite(values)
    what = f"value in {channel.label}" if np.isfinite(time[written]).all() else "time or value"
    warnings += rows.check_gaps(usable[written], body.lines[written], what, table.row_word)
    time, values, lines = time[usable], values[usable], body.lines[usable]
    if np.abs(time).max() > TIME.high:
        raise InputError(f"the times reach {np.abs(time).max():g} s. Check `time_unit`.")
    if digitised:  # Points are clicked in any order.
        order = np.argsort(time, kind="stable")
        time, values, lines = time[order], values[order], lines[order]
    order = rows.in_time_order(time, lines, table.row_word, is_clock=has_clock_times)
    time, values = time[order], values[order]
    if si_unit == "K":
        check_kelvin(values, channel)
        values, notes = (values, []) if steps else undo_sign_fault(time, values)
        warnings += notes
    if steps:
        time, values = rows.spread_steps(time, values)
    else:
        firsts, (values,), notes = rows.merge_repeats(time, values)
        time, warnings = time[firsts], warnings + notes
    return Series(time, values, channel.text or channel.label, tuple(warnings))


def _choose_columns(table: Table, si_unit: str, keys: SeriesOptions) -> tuple[Heading, Heading]:
    column, time_column = keys.column, keys.time_column
    if not (isinstance(column, int) and isinstance(time_column, int)):
        table.check_header_fits()
    clocks = channels.time_columns(table)
    if time_column is not None:
        named = table.column(time_column)
        clocks = [next((clock for clock in clocks if clock.index == named.index), named)]
    if column is not None:
        channel = table.column(column)
    else:
        channel = channels.only_channel(table, clocks, si_unit)
    clock = clocks[0] if time_column is not None else channels.time_of(table, channel)
    if channel.index == clock.index:
        raise InputError(f"{channel.label} is the time. {table.describe_columns()}")
    return clock, channel

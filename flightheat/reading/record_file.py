"""A record that is read from its file, in a case file or in Python."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pydantic import model_validator

from flightheat.case import record
from flightheat.inputs.errors import InputError, refuse_unknown_keys, unknown
from flightheat.inputs.model import Model
from flightheat.reading.series_file import Series, SeriesFile, read_series


def record_keys(
    table: Mapping[str, Any], read: Callable[[SeriesFile, str], Series]
) -> dict[str, Any]:
    """A `[[record]]` table, with its readings in place of the keys that say where they are."""
    known = [*record.Record.model_fields, *SeriesFile.model_fields]
    refuse_unknown_keys(table, [key for key in known if key not in ("data", "warnings")])
    own = dict(table)
    source = SeriesFile(**{key: own.pop(key) for key in SeriesFile.model_fields if key in own})
    if (quantity := own.get("quantity", "surface")) not in record.QUANTITIES:
        raise unknown("quantity", quantity, record.QUANTITIES)
    series = read(source, "W/m^2" if quantity == "heat-flux" else "K")
    name = Path(source.file.replace("\\", "/")).name
    found = {"data": series.curve, "warnings": series.warnings}
    return {"label": f"{name}: {series.label}", "clock": source.file, **own, **found}


class _AnyRecord(type(Model)):  # type: ignore[misc]
    """A case makes plain records from dictionaries, and those count as `Record` too."""

    def __instancecheck__(cls, value: object) -> bool:
        return type.__instancecheck__(record.Record if cls is Record else cls, value)


class Record(record.Record, metaclass=_AnyRecord):
    r"""One sensor's history, to compare with a prediction, fit a case to, or reduce to heat flux.

    Other Parameters
    ----------------
    file : str or path
        A table of time and readings, in place of `data`.
    column, time_column, sheet : str or int, optional
        By name, or by number from 1, where the file leaves a choice.
    unit, time_unit : str, optional
        Units that the file's header lacks, such as "degC" and "ms".

    Examples
    --------
    >>> import pathlib, tempfile, flightheat as fh
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "log.csv")
    ...     _ = path.write_text("time (ms),TC1,TC2\n0,20,21\n500,24,35\n1000,31,60")
    ...     record = fh.Record(station="nose.tip", file=path, column="TC2", unit="degC")
    >>> print(record.data.x, record.data.y)
    [0.  0.5 1. ] [294.15 308.15 333.15]
    """

    @model_validator(mode="before")
    @classmethod
    def _read_file(cls, keys: Any) -> Any:
        if not isinstance(keys, Mapping) or not keys.keys() & SeriesFile.model_fields.keys():
            return keys
        if "data" in keys:
            raise InputError("give data, or file with the keys that choose its columns, not both.")
        if isinstance(keys.get("file"), os.PathLike):
            keys = {**keys, "file": os.fspath(keys["file"])}
        return record_keys(keys, _read)


def _read(source: SeriesFile, si_unit: str) -> Series:
    options = source.model_dump(exclude={"file"})
    return read_series(Path(source.file).expanduser(), si_unit, **options)

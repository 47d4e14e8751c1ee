"""Reads a set of published values: a folder with cases, data.csv and source.toml."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pydantic import Field

from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, located, unknown
from flightheat.inputs.model import Model
from flightheat.reading.text import read_text
from flightheat.reading.toml import read_toml

BUNDLED = Path(__file__).with_name("sets")
QUANTITIES = {
    "W_m2": ("flux", 1.0),
    "kW_cm2": ("flux", 1e7),
    "W_m2_K": ("film coefficient", 1.0),
    "rise_K": ("rise", 1.0),
    "Pa": ("pressure", 1.0),
    "over_plate": ("over plate", 1.0),
}
"""What follows measured_ or computed_ in a heading: the quantity, and its factor to SI."""
REGIMES = ("laminar", "turbulent", "transitional", "separated")
_STREAM = {"stream_m_s": "velocity", "stream_K": "temperature", "stream_Pa": "pressure"}


class KnownShortfall(Model):
    """Why a group lies outside its span, and the mean beyond which it is a miss all the same."""

    reason: str
    worst: float


class Source(Model):
    """source.toml."""

    title: str
    credit: str
    judged: bool = True
    pooled: bool = True
    """Whether it counts toward the error of all the sets together."""
    shortfall: dict[str, KnownShortfall] = Field(default_factory=dict)


class Value(NamedTuple):
    """One published value, in SI."""

    line: int
    group: str
    regime: str
    case: Path
    station: str | None
    stream: tuple[tuple[str, float], ...]
    """In place of the case's."""
    quantity: str
    value: float
    is_measured: bool


class DataSet(NamedTuple):
    table: Path
    source: Source
    values: list[Value]


def read_sets(folder: Path) -> list[DataSet]:
    """The set in a folder, or those in its subfolders."""
    tables = sorted([*folder.glob("data.csv"), *folder.glob("*/data.csv")])
    if not tables:
        raise InputError(f"{folder}: holds no data.csv. Name a set's folder, or a folder of sets.")
    sets = [DataSet(table, _source(table.parent), list(_values(table))) for table in tables]
    for data in sets:
        if not data.values:
            raise InputError(f"{data.table}: holds no values. Add a row for each.")
    return sets


def _source(folder: Path) -> Source:
    path, notes = folder / "source.toml", folder / "SOURCE.md"
    if notes.is_file() and not path.is_file():
        with located(notes):
            title, _, credit = read_text(notes, limits.CASE_FILE_BYTES).strip().partition("\n")
        return Source(title=title.lstrip("# "), credit=" ".join(credit.split()))
    with located(path):
        return Source.from_document(read_toml(path)[1])


def _values(table: Path) -> Iterator[Value]:
    with located(table):
        reader = csv.DictReader(read_text(table, limits.CASE_FILE_BYTES).splitlines())
        headings = [h for h in reader.fieldnames or () if h.startswith(("measured_", "computed_"))]
        if not headings:
            raise InputError("no column holds values. Head one measured_W_m2, say.")
        for heading in headings:
            if heading.partition("_")[2] not in QUANTITIES:
                raise unknown("column", heading, (f"measured_{name}" for name in QUANTITIES))
        for row in reader:
            with located(f"line {reader.line_num}"):
                regime = row.get("regime") or "laminar"
                if regime not in REGIMES:
                    raise unknown("regime", regime, REGIMES)
                stream = tuple((key, _number(row, h)) for h, key in _STREAM.items() if row.get(h))
                if 0 < len(stream) < len(_STREAM):
                    raise InputError(f"give all of {', '.join(_STREAM)}, or none of them.")
                for heading in (heading for heading in headings if row[heading]):
                    quantity, factor = QUANTITIES[heading.partition("_")[2]]
                    yield Value(
                        reader.line_num,
                        row.get("group") or "all",
                        regime,
                        table.with_name(Path(row.get("case") or "case.toml").name),
                        row.get("station") or None,
                        stream,
                        quantity,
                        factor * _number(row, heading),
                        heading.startswith("measured"),
                    )


def _number(row: dict[str, str], heading: str) -> float:
    try:
        number = float(row[heading])
    except ValueError:
        number = math.nan
    if not 0.0 < number < math.inf:
        raise InputError(f"{heading} must be a number above 0, and is {row[heading][:40]!r}.")
    return number

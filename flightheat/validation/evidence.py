"""What a validation finds: checks, which have a tolerance, and scores, which only compare."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flightheat.numerics.arrays import Array, Values, root_mean_square

Verdict = Literal["pass", "known shortfall", "miss"]
Group = Literal["overview", "arithmetic", "measurement", "sets", "flights"]


class Shortfall(NamedTuple):
    """Why a value is known to lie outside its span. Beyond `worst` it is a miss all the same."""

    reason: str
    worst: float


@dataclass(frozen=True)
class Check:
    """Our value, and the span in which it should lie."""

    name: str
    published: float | None
    ours: float
    low: float
    high: float
    unit: str = ""
    shortfall: Shortfall | None = None

    @property
    def verdict(self) -> Verdict:
        if self.low <= self.ours <= self.high:
            return "pass"
        if self.shortfall is None:
            return "miss"
        worst = self.shortfall.worst
        is_known = min(self.low, worst) <= self.ours <= max(self.high, worst)
        return "known shortfall" if is_known else "miss"


def near(
    name: str,
    published: float,
    ours: Values,
    tolerance: float,
    unit: str = "",
    shortfall: Shortfall | None = None,
) -> Check:
    """A check that ours is within `tolerance` of the published value, in the same unit."""
    span = published - tolerance, published + tolerance
    return Check(name, published, float(ours), *span, unit, shortfall)


def at_most(
    name: str, ours: Values, limit: float, unit: str = "", shortfall: Shortfall | None = None
) -> Check:
    """A check that an error or a difference stays under a limit."""
    return Check(name, None, float(ours), -math.inf, limit, unit, shortfall)


class Scores(NamedTuple):
    """Alternatives side by side. The first heading is that of the rows' names."""

    title: str
    headings: Sequence[str]
    rows: Mapping[str, Sequence[float | None]]
    note: str = ""


class Trace(NamedTuple):
    """Points, such as measurements, or a line."""

    label: str
    x: Array
    y: Array
    points: bool = False


class Panel(NamedTuple):
    """One pair of axes. `level` marks a value to compare with."""

    title: str
    x_label: str
    y_label: str
    traces: Sequence[Trace]
    level: float | None = None
    log_x: bool = False
    parity: float | None = None
    """Makes both axes alike and logarithmic, with lines at equality and this share either side."""


class Chart(NamedTuple):
    """Panels that are drawn side by side."""

    name: str
    caption: str
    panels: Sequence[Panel]


@dataclass(frozen=True)
class Topic:
    """The evidence from one source. `basis` names it, and says how it is compared."""

    group: Group
    title: str
    basis: str
    checks: Sequence[Check] = ()
    scores: Sequence[Scores] = ()
    chart: Chart | None = None
    tolerances: str = ""
    """Where they come from, if `basis` does not say."""


def published_table(name: str) -> NDArray[Any]:
    """A bundled table, whose columns go by name. Its first lines give its source."""
    text = (Path(__file__).with_name("data") / f"{name}.csv").read_text(encoding="utf-8")
    lines = [line for line in text.splitlines() if not line.startswith("#")]
    return np.genfromtxt(lines, delimiter=",", names=True, dtype=None, encoding="utf-8")


def rms_percent(ratios: Values) -> float:
    """The rms error of some ratios that should be 1."""
    return 100 * root_mean_square(ratios - 1)


def worst_percent(ratios: Values) -> float:
    """The largest error of some ratios that should be 1."""
    return 100 * float(np.max(np.abs(ratios - 1)))


def ranked(rows: Mapping[str, Sequence[float]]) -> dict[str, Sequence[float | None]]:
    """Rows of errors, in the order of their first."""
    return dict(sorted(rows.items(), key=lambda row: row[1][0]))

"""OpenRocket designs (.ork): the flight data stored with a simulation."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from xml.etree.ElementTree import Element

from flightheat.cautions.wording.reading import SEVERAL_STAGES
from flightheat.reading.flights.log import FlightLog
from flightheat.reading.flights.options import TrajectoryOptions
from flightheat.reading.flights.picker import Picker
from flightheat.reading.formats import openrocket
from flightheat.reading.tables.choice import choose
from flightheat.reading.tables.table import Table
from flightheat.reading.xml import finite
from flightheat.trajectory.table import Event

# The file runs the words of an event together. These match the names in the CSV export.
_EVENT_NAMES = {
    name.replace(" ", ""): name
    for name in (
        *("ejection charge", "stage separation", "recovery device deployment", "ground hit"),
        *("simulation end", "sim abort"),
    )
}


def read(branches: Sequence[Element], options: TrajectoryOptions) -> FlightLog:
    """One stage's branch of a simulation: by default the first."""
    stages = [branch.get("name", "") for branch in branches]
    index = 0 if options.stage is None else choose("stage", options.stage, stages)
    branch = branches[index]
    log = openrocket.read(Picker(_table(branch, branches[0]), options), in_si=True)
    log.detail = stages[index]
    if options.stage is None and len(stages) > 1:
        log.warnings.append(SEVERAL_STAGES(count=len(stages), first=stages[0], other=stages[1]))
    log.events = tuple(
        Event(time, _EVENT_NAMES.get(name, name))
        for event in branch.iter("event")
        if (time := finite(event.get("time"))) is not None
        and (name := event.get("type", "")) not in ("", "simwarn")
    )
    return log


@lru_cache(maxsize=8)
def _table(branch: Element, sustainer: Element) -> Table:
    """It is kept, since a flight is read to rank it, to write its case and to load that."""
    points = _points(branch)
    if branch is not sustainer and points and sustainer.get("types") == branch.get("types"):
        # Older versions begin a booster's rows at separation. Until then it flew with the rest.
        start = _time_of(points[0])
        points = [point for point in _points(sustainer) if _time_of(point) < start] + points
    text = "\n".join([" ".join(branch.get("types", "").split()), *points, ""])
    table = Table.from_text(text, "data point")
    return replace(table, layout=replace(table.layout, first_line=0))  # The names are not one.


def _points(branch: Element) -> list[str]:
    return ["".join((point.text or "").split()) for point in branch.iter("datapoint")]


def _time_of(point: str) -> float:
    """OpenRocket always stores the time first."""
    return finite(point.partition(",")[0]) or 0.0

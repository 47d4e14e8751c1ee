"""The sets together, by kind of place and group by group."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from flightheat.numerics.arrays import Array, floats
from flightheat.validation.evidence import (
    Chart,
    Check,
    Panel,
    Scores,
    Shortfall,
    Topic,
    Trace,
    at_most,
    rms_percent,
)
from flightheat.validation.set_files import DataSet
from flightheat.validation.set_runs import Point, predict

_MEASURED_RMS, _GROUP_SPAN, _FEWEST_IN_GROUP = 13.0, (0.82, 1.25), 3
_COMPUTED_RMS = {"Pressure": 4.0, "Laminar heating": 7.0, "Turbulent heating over a plate's": 9.0}
_LEAST_COMPUTED = 0.8


def comparisons(sets: Sequence[DataSet]) -> list[Topic]:
    """An overview, and then a topic for each set."""
    found = [(data, predict(data)) for data in sets]
    judged = [point for _, points in found for point in points if point.is_judged]
    pooled = [p for data, points in found if data.source.pooled for p in points if p.is_judged]
    return [_overview(judged, pooled), *(_topic(*each) for each in found)]


def _overview(judged: Sequence[Point], pooled: Sequence[Point]) -> Topic:
    measured, pooled = ([p for p in own if _is_measured_heating(p)] for own in (judged, pooled))
    checks = []
    if pooled:
        name = f"Measured heating, {len(pooled)} points"
        checks.append(at_most(name, rms_percent(_ratios(pooled)), _MEASURED_RMS, "% rms"))
    computed = _grouped((p for p in judged if not p.published.is_measured), _computed_kind)
    for kind, points in computed.items():
        name = f"{kind}, {len(points)} computed points"
        checks.append(at_most(name, rms_percent(_ratios(points)), _COMPUTED_RMS[kind], "% rms"))
    heating = [p for kind, points in computed.items() if kind != "Pressure" for p in points]
    if heating:
        least = float(_ratios(heating).min())
        checks.append(Check("Lowest heating over computed", None, least, _LEAST_COMPUTED, np.inf))
    tunnel, solved = (_grouped(points, lambda p: p.place) for points in (measured, heating))
    rows = {
        place: [*_figures(tunnel.get(place, ())), *_figures(solved.get(place, ()))]
        for place in sorted({*tunnel, *solved}, key=lambda name: (-len(tunnel.get(name, ())), name))
    }
    apart = ""
    if len(measured) > len(pooled):
        apart = (
            f" The {len(measured) - len(pooled)} points from a shock tube, which scatter by 12%, "
            "count by place but not in the overall error, which they would raise to "
            f"{rms_percent(_ratios(measured)):.1f}% rms."
        )
    headings = ("points", "ratio", "(% rms)")
    return Topic(
        "overview",
        "Heating, told the regime",
        "Each case is run with its boundary layer held laminar or turbulent, as the data were, so "
        "this tests heating apart from transition. Regimes and groups are model-labelled. The "
        "bundled measurements include 20 plates by direct simulation." + apart,
        checks,
        [
            Scores(
                "Error by kind of place",
                ("Place", *(f"{kind} {h}" for kind in ("Measured", "Computed") for h in headings)),
                rows,
                "A ratio is the mean of ours over the published heating.",
            )
        ],
        _chart(tunnel) if tunnel else None,
    )


def _chart(by_place: dict[str, list[Point]]) -> Chart:
    traces = []
    for place, points in by_place.items():
        ours = floats([point.flux for point in points]) / 1e3
        traces.append(Trace(place.lower(), ours / _ratios(points), ours, True))
    return Chart(
        "measured",
        "Predicted against measured heating, with lines at ±20%. Film coefficients and "
        "temperature rises are drawn as the flux that they imply.",
        [Panel("", "Measured (kW/m²)", "Predicted (kW/m²)", traces, parity=0.2)],
    )


def _topic(data: DataSet, points: Sequence[Point]) -> Topic:
    heating = [point for point in points if point.published.quantity != "pressure"]
    pressures = [p for p in points if p.published.quantity == "pressure"]
    # Computed pressures are judged in the overview.
    shown = {}
    if pressures and (not heating or any(p.published.is_measured for p in pressures)):
        shown["Pressure"] = _figures(pressures)
    checks = []
    for group, own in _grouped(heating, lambda point: point.published.group).items():
        judged = [point for point in own if point.is_judged]
        if len(judged) < _FEWEST_IN_GROUP:
            shown[group] = _figures(own)
            continue
        known = data.source.shortfall.get(group)
        shortfall = None if known is None else Shortfall(known.reason, known.worst)
        name, mean = f"{group}, {len(judged)} points", float(_ratios(judged).mean())
        checks.append(Check(name, None, mean, *_GROUP_SPAN, shortfall=shortfall))
    headings = ("Group", "Points", "Ours over published", "Error (% rms)")
    scores = [Scores(f"{data.source.title}, not judged", headings, shown)] if shown else []
    return Topic("sets", data.source.title, data.source.credit, checks, scores)


def _is_measured_heating(point: Point) -> bool:
    return point.published.is_measured and point.published.quantity != "pressure"


def _computed_kind(point: Point) -> str:
    pressure, laminar, turbulent = _COMPUTED_RMS
    if point.published.quantity == "pressure":
        return pressure
    return laminar if point.published.regime == "laminar" else turbulent


def _grouped(points: Iterable[Point], key: Callable[[Point], str]) -> dict[str, list[Point]]:
    groups = defaultdict(list)
    for point in points:
        groups[key(point)].append(point)
    return groups


def _ratios(points: Sequence[Point]) -> Array:
    return floats([point.ratio for point in points])


def _figures(points: Sequence[Point]) -> list[float | None]:
    if not points:
        return [None] * 3
    return [len(points), float(_ratios(points).mean()), rms_percent(_ratios(points))]

"""Warnings: where and when a run leaves what its flow and methods are known to cover."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from flightheat.air.equilibrium import HIGHEST_PRESSURE, HIGHEST_TEMPERATURE
from flightheat.case.heating import LARGEST_INCIDENCE
from flightheat.cautions.affects_peak import affects_peak
from flightheat.cautions.caution import Caution
from flightheat.cautions.spans import Spans
from flightheat.cautions.wording import flow as say
from flightheat.flow.incidence import BLUFF
from flightheat.flow.inviscid.face import STEADY
from flightheat.flow.shapes import Body
from flightheat.heating import rarefied, separation
from flightheat.heating.methods import METHODS, Regime
from flightheat.heating.ranges import Quantity
from flightheat.heating.regimes import Regimes
from flightheat.heating.viscous import STRONG_INTERACTION
from flightheat.numerics.arrays import Array, Mask, Values, floats
from flightheat.simulation.aerodynamics import incidence_of
from flightheat.simulation.limits import can_be_damaged
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.station import StationResult

_SIGNIFICANT = 0.1
"""Of a station's peak flux. Times of less heating than this are never named in a warning."""
_SMALL_INCIDENCE, _NOTICEABLE_INCIDENCE = math.radians(10.0), math.radians(2.0)
_DISPUTED_SWEEP = math.radians(59.99)
_AT_REATTACHMENT: dict[Regime, str] = {
    "laminar": "The heating is lower in the corner, and may be turbulent where the flow reattaches",
    "turbulent": "The verdict allows for the plateau ahead of the corner and the peak behind it",
}
_BLUFF_FACE = 0.5
"""Of the body's radius: a face that is still steep this far out is blunter than a sphere."""
_MERGED = 0.01, 1.0
"""Knudsen numbers on a blunt face's diameter, between continuum and free-molecular flow."""


class _Station(NamedTuple):
    name: str
    result: StationResult
    regimes: Regimes
    matters: Mask
    is_rig: bool
    """Whether the heating is itself the answer: the wall is held, or the stream is steady."""

    @property
    def body(self) -> Body:
        """The part's outline; or on a mesh, the tip or edge from which the air has come."""
        return self.regimes.flow.inflow.body

    def at_stake(self, during: Mask) -> Mask:
        """Those times, if the heating then could change the answer, and otherwise none."""
        if not during.any():
            return during
        own = self.result
        faces = None if self.is_rig else (own.surface_temperature, own.back_temperature)
        margin = min((abs(each.margin) for each in own.layers if each.margin), default=np.inf)
        return during & affects_peak(during, own.time, own.convective_flux, faces, margin)

    def sampled(self, values: Values) -> Array:
        """From the flow's times to the result's."""
        time = self.regimes.time
        return floats(np.interp(self.result.time, time, values + np.zeros(time.size)))

    def used(self, regime: Regime) -> Mask:
        turbulent = self.result.turbulent_fraction > 0.5
        return self.matters & (turbulent if regime == "turbulent" else ~turbulent)


def about_flow(run: PartRun, results: Mapping[str, StationResult]) -> list[Caution]:
    """The warnings about one part's heating."""
    stations, is_rig = [], run.part.wall == "fixed" or not np.ptp(run.stream.velocity)
    for name, result in results.items():
        if (regimes := result.regimes) is None:
            return list(_given_span(run))
        flux = np.abs(result.convective_flux)
        matters = flux > _SIGNIFICANT * flux.max()
        stations.append(_Station(name, result, regimes, matters, is_rig))
    return [
        *_method_range(run, "laminar", stations),
        *_method_range(run, "turbulent", stations),
        *_methods(run, stations),
        *_flow(run, stations),
        *_thin_air(run, stations),
        *_separation(run, stations),
        *_incidence(run, stations),
    ]


def _found(stations: Sequence[_Station], masks: Sequence[Mask]) -> tuple[list[str], Spans]:
    """The stations at which something is so, and when."""
    names = [station.name for station, mask in zip(stations, masks, strict=True) if mask.any()]
    return names, Spans.of(stations[0].result.time, np.any(masks, axis=0)) if names else Spans()


def _given_span(run: PartRun) -> Iterator[Caution]:
    first, last = run.stream.time[[0, -1]].tolist()
    for key, curve in run.part.given_curves.items():
        start, end = curve.x[[0, -1]].tolist()
        if not curve.is_constant and max(start - first, last - end) > 1e-3 * (last - first):
            yield say.GIVEN_SPAN(key=key, start=start, end=end, first=first, last=last)


def _method_range(run: PartRun, regime: Regime, stations: Sequence[_Station]) -> Iterator[Caution]:
    method = run.part.method(regime)
    for quantity, (low, high) in METHODS[method].provenance.valid.items():
        found, masks, extremes = [], [], []
        for station in (own for own in stations if METHODS[method].suits(own.body)):
            values = floats(_range_values(run, station, quantity))
            if not _outside(values, low, high).any():
                continue
            values, used = station.sampled(values), _used(station, regime)
            if quantity == "Reynolds number" and station.body.sweep:
                used &= values > low  # An attachment line turns turbulent sooner than a plate.
            found.append(station)
            masks.append(station.at_stake(used & _outside(values, low, high)))
            extremes += values[masks[-1]].tolist()
        if extremes:
            names, when = _found(found, masks)
            reaches = max(extremes) if max(extremes) > high else min(extremes)
            span = {"quantity": quantity, "reaches": reaches, "low": low, "high": high}
            yield say.OUT_OF_RANGE(method=method, stations=names, when=when, **span)


def _outside(values: Array, low: float, high: float) -> Mask:
    return (values < low * (1 - 1e-6)) | (values > high * (1 + 1e-6))


def _used(station: _Station, regime: Regime) -> Mask:
    """At a stagnation point even a turbulent layer gets laminar heating, which is the larger."""
    body = station.body
    stagnates = station.result.distance < 0.15 * body.tip_size and not body.sweep
    return station.used(regime) & (regime == "laminar" or not stagnates)


def _range_values(run: PartRun, station: _Station, quantity: Quantity) -> Values:
    body = station.body
    if quantity == "Reynolds number":
        return station.regimes.turbulent_reynolds
    if quantity == "angle (deg)":
        return 90.0 - math.degrees(body.at(station.result.distance).angle)
    if quantity == "sweep (deg)":
        return math.degrees(body.sweep)
    return run.stream.mach if quantity == "Mach number" else run.stream.velocity / 1e3


def _methods(run: PartRun, stations: Sequence[_Station]) -> Iterator[Caution]:
    part, first = run.part, min(stations, key=lambda station: station.result.distance)
    method = part.method("laminar")
    if method == "feller" and part.wall != "lumped":
        yield say.MEAN_ONLY()
    is_disputed = first.body.sweep >= _DISPUTED_SWEEP and not method.startswith("feller")
    if is_disputed and (when := Spans.of(first.result.time, first.at_stake(first.used("laminar")))):
        yield say.DISPUTED_SWEEP(when=when)


def _flow(run: PartRun, stations: Sequence[_Station]) -> Iterator[Caution]:
    part, body = run.part, run.part.body
    beyond = [
        (s.result.edge_temperature > HIGHEST_TEMPERATURE)
        | (s.result.edge_pressure > HIGHEST_PRESSURE)
        for s in stations
    ]
    if when := _found(stations, beyond)[1]:
        yield say.AIR_RANGE(temperature=HIGHEST_TEMPERATURE, pressure=HIGHEST_PRESSURE, when=when)
    if floats(unsteadiness := stations[0].regimes.flow.unsteadiness).max() > STEADY / 2:
        masks = [s.at_stake(s.matters & (s.sampled(unsteadiness) > STEADY / 2)) for s in stations]
        if when := _found(stations, masks)[1]:
            yield say.UNSTEADY(when=when)
    if any(s.regimes.interaction.max() > STRONG_INTERACTION for s in stations):
        masks = [
            s.at_stake(s.used("laminar") & (s.sampled(s.regimes.interaction) > STRONG_INTERACTION))
            for s in stations
        ]
        names, when = _found(stations, masks)
        if when:
            yield say.STRONG_INTERACTION(stations=names, when=when)
    if body.is_straight and body.flank.angle[0] > BLUFF[0] + 1e-9:
        remedy = 'Use shape = "capsule"' if body.axisymmetric else "Give it a thickness"
        yield say.NO_SHOULDER(shape="cone" if body.axisymmetric else "wedge", remedy=remedy)
    if part.shape == "sphere" and max(part.distances.values()) > body.tip_length * (1 + 1e-6):
        yield say.BEHIND_SPHERE()


def _is_bluff(body: Body) -> bool:
    steep = body.flank.r[body.flank.angle > 0.5 * sum(BLUFF)]
    least = max(_BLUFF_FACE * body.flank.r.max(), 0.6 * body.tip_size)
    return bool(steep.max(initial=0.0) > least)


def _thin_air(run: PartRun, stations: Sequence[_Station]) -> Iterator[Caution]:
    body = run.part.body
    if body.is_straight or not _is_bluff(body):
        return
    knudsen = rarefied.mean_free_path(run.stream.air.density) / (2 * body.flank.r.max())
    merged = ~_outside(knudsen, *_MERGED) & (run.stream.mach > 1.0)
    face = [s for s in stations if body.at(s.result.distance).angle > BLUFF[0]]
    if face and merged.any():
        names, when = _found(
            face, [s.at_stake(s.matters & (s.sampled(merged) > 0.5)) for s in face]
        )
        if when:
            yield say.MERGED_LAYER(stations=names, when=when)


def _separation(run: PartRun, stations: Sequence[_Station]) -> Iterator[Caution]:
    body = run.part.body
    if body.is_straight:
        return
    angles = {s.name: -float(body.at(s.result.distance).angle) for s in stations}
    if aft := [name for name, angle in angles.items() if angle > separation.STEEPEST_BOAT_TAIL]:
        yield say.AFT_SEPARATES(stations=aft, angle=max(angles.values()))
    ordered = sorted(stations, key=lambda station: station.result.distance)
    start, end = run.part.span
    for corner in ordered[-1].regimes.flow.corners:
        if corner.distance < start - 0.01 * (end - start):
            continue  # It is another part's.
        behind = next(s for s in ordered if s.regimes.flow.distance >= corner.distance)
        separated: dict[Regime, Mask] = {
            "laminar": corner.turn > separation.laminar_angle(corner.mach, corner.reynolds),
            "turbulent": corner.rise > separation.turbulent_rise(corner.mach),
        }
        for regime, then in _AT_REATTACHMENT.items():
            during = behind.used(regime) & (
                behind.sampled(separated[regime] & (corner.mach > 1)) > 0.5
            )
            if when := Spans.of(behind.result.time, behind.at_stake(during)):
                yield say.FLARE_SEPARATES(
                    regime=regime, turn=corner.turn, distance=corner.distance, when=when, then=then
                )


def _incidence(run: PartRun, stations: Sequence[_Station]) -> Iterator[Caution]:
    part, body, given = run.part, run.part.body, run.stream.angle_of_attack
    if part.shape in ("sphere", "mesh"):
        return
    followed = incidence_of(run.stream, part.attitude)
    if (given := given if followed is None else followed) is None:
        return
    angle = stations[0].sampled(np.abs(given))

    def beyond(least: float) -> dict[str, Any]:
        leans = angle > least + 1e-9
        heated = (
            s.at_stake(leans & s.matters & (s.result.convective_flux > 0.0)) for s in stations
        )
        large = np.any(list(heated), axis=0)
        when = Spans.of(stations[0].result.time, large)
        return {"angle": math.degrees(np.max(angle * large)), "when": when} if when else {}

    # A part that has a limit is taken on its windward side in the worst case.
    is_judged = can_be_damaged(part)
    is_modelled = body.axisymmetric and (followed is not None or is_judged)
    is_left_out = _is_bluff(body) and not (part.behind or is_modelled)
    valid = LARGEST_INCIDENCE if body.axisymmetric else _SMALL_INCIDENCE
    if is_left_out and (found := beyond(_NOTICEABLE_INCIDENCE)):
        remedy = 'Set ray = "windward"' if body.axisymmetric else 'Use shape = "mesh"'
        yield say.BLUFF_INCIDENCE(remedy=remedy, **found)
    elif followed is None and (part.wall == "fixed" or not is_judged):
        if found := beyond(_NOTICEABLE_INCIDENCE):
            yield say.IGNORED_INCIDENCE(**found)
    elif found := beyond(valid):
        largest = math.degrees(LARGEST_INCIDENCE)
        yield say.LARGE_INCIDENCE(valid=math.degrees(valid), largest=largest, **found)

"""Warnings about a mesh: what its method leaves out, and whether that could decide the answer."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flightheat.case.part import Part
from flightheat.cautions.caution import Caution, Kind, Severity
from flightheat.cautions.wording import surfaces as say
from flightheat.cautions.wording.wall import IDLE_KEYS
from flightheat.flow.spatial.mesh import LOWEST_MACH
from flightheat.numerics.arrays import Array, floats
from flightheat.simulation.mesh_run import MeshRun
from flightheat.simulation.part_run import PartRun, Patch, march_wall
from flightheat.simulation.skin import attitudes
from flightheat.simulation.wall_cautions import WORTH_SAYING
from flightheat.wall.construction import total_thickness

_SLOW_ERROR, _LEE_ERROR = 1.25, 2.0
"""The factors by which the heating may be out. They are judgements."""
_RETRIED = 3
_BASE, _LEE = math.cos(math.radians(45.0)), math.sin(math.radians(2.0))
"""A surface is in the lee if its normal's share along the stream is between these."""
_FAR_OFF = 0.05
"""Of the body's size."""
_TRIED_FACES, _NOTICEABLE = 200, 5.0
_HALF_ANGLES = np.radians([5.0, 10.0, 20.0, 30.0])
_HEATING_KEYS = ("layers", "emissivity", "back", "initial_temperature", "surroundings_temperature")


class _Place(NamedTuple):
    excess: float
    zone: MeshRun
    patch: Patch

    @property
    def rise(self) -> float:
        return float(np.ptp(self.patch.temperature()))


def about_mesh(run: MeshRun) -> Iterator[Caution]:
    """The warnings about a whole part."""
    part, skin = run.part, run.skin
    yield from part.warnings
    for name in part.stations:
        patch = run.stations[name]
        assert patch.heating.spot
        gap = math.dist(part.points[name], patch.heating.spot.point)
        if gap > _FAR_OFF * skin.triangles.extent.max():
            yield say.STATION_OFF(station=name, gap=gap, where=patch.where)
    if (sharp := skin.sharp_spots(run.directions)) and not part.edge_radius:
        yield say.KNIFE_EDGE(where=sharp[0].point.words)
    elif part.edge_radius and not sharp:
        yield IDLE_KEYS(keys=["edge_radius"], verb="does", reason="no sharp edge or point leads")
    zones = run.mesh_zones
    places = [_Place(z.excess(patch.wall), z, patch) for z in zones for patch in z.weakest_first]
    places.sort(key=lambda place: -place.excess)
    slow = floats(run.stream.mach < LOWEST_MACH)
    yield from _doubt(say.TOO_SLOW, places, lambda _: slow, _SLOW_ERROR)
    if not part.tumbling:
        (directions,) = attitudes(run.stream, part.attitude)
        yield from _doubt(say.LEE, places, lambda patch: _in_lee(patch, directions), _LEE_ERROR)
    for zone in zones:
        if zone.part.wall in ("layers", "thin-skin"):
            yield from _tight(next(place for place in places if place.zone is zone), places[0])
        if zone.part.stores_heat and zone.part.curvature not in ("flat", 0.0):
            yield from _cramped(zone)


def _in_lee(patch: Patch, directions: Array) -> Array:
    """How far, against time. A base is left out, as its wake is cooler than is shown."""
    assert patch.heating.spot
    turned, leans = directions @ patch.heating.spot.normal, np.abs(directions[:, 0]) < 1 - _LEE**2
    return floats(np.maximum(patch.heating.separated, (turned > _LEE) & leans) * (turned < _BASE))


def _doubt(
    kind: Kind, places: list[_Place], during: Callable[[Patch], Array], error: float
) -> Iterator[Caution]:
    """Solves a few walls again, with their heating in error `during` some times."""

    def at_stake(place: _Place) -> float:
        """Roughly, in K."""
        heat = place.patch.heating.table.gain[0]
        return (error - 1) * place.rise * float((during(place.patch) * heat).max() / heat.max())

    def changed(place: _Place, factor: float) -> tuple[float, float]:
        """Its excess, and the change in its surface's peak."""
        heating, scale = place.patch.heating, 1 + (factor - 1) * during(place.patch)
        table = replace(
            heating.table, gain=scale * heating.table.gain, film=scale * heating.table.film
        )
        wall = march_wall(place.zone, replace(heating, table=table))
        change = wall.temperature(heating.distance).max() - place.patch.temperature().max()
        return place.zone.excess(wall), abs(float(change))

    weakest = places[0]
    if not (weakest.patch.heating.table.gain[0].any() and weakest.rise):
        return
    tried = sorted(places, key=lambda place: -place.excess - at_stake(place))[:_RETRIED]
    if weakest.excess > 0.0:
        over = [place for place in places if place.excess > 0.0]
        tried = sorted(over, key=lambda place: at_stake(place) - place.excess)[:_RETRIED]
        deciding = [weakest] * all(changed(p, 1 / error)[0] <= 0.0 for p in (weakest, *tried))
    else:
        deciding = [place for place in tried if at_stake(place) and changed(place, error)[0] > 0.0]
    place = (*deciding, weakest)[0]
    change = changed(place, error)[1] if at_stake(place) else 0.0
    if deciding or change > max(_NOTICEABLE, WORTH_SAYING * place.rise):
        caution = kind(where=place.patch.where, error=error, change=change, mach=LOWEST_MACH)
        yield caution.weighed(Severity.DECISIVE) if deciding else caution


def _tight(place: _Place, weakest: _Place) -> Iterator[Caution]:
    """What conduction along the wall takes off the peak of an outline with the same tip."""
    zone, heating = place.zone, place.patch.heating
    assert heating.regimes
    assert heating.spot
    tip, part = heating.regimes.flow.inflow.body, zone.part
    if not tip.tip_radius or heating.distance > tip.tip_length:
        return
    flank = zone.skin.flank_angle(heating.spot, tip.tip_radius)
    shape = {"shape": "cone", "nose_radius": tip.tip_radius}
    if not tip.axisymmetric:
        shape = {"shape": "leading-edge", "radius": tip.tip_radius, "sweep": tip.sweep}
    keys = {key: getattr(part, key) for key in _HEATING_KEYS}
    half_angle = float(_HALF_ANGLES[np.abs(_HALF_ANGLES - flank).argmin()])
    outline = Part(name="tip", stage=part.stage, half_angle=half_angle, **shape, **keys)
    case = zone.case.model_copy(update={"parts": (outline,), "size": None})
    runs = [
        PartRun(zone.environment, case, own) for own in (outline, outline.replace(wall=part.wall))
    ]
    if not runs[0].has_section:
        return
    conducting, alone = (float(np.ptp(run.stations["stagnation"].temperature())) for run in runs)
    lower = place.rise * (1 - conducting / alone) if alone else 0.0
    melting_point = part.layers[0].material.melting_point or math.inf
    melted = float(place.patch.temperature().max()) - melting_point
    decides = 0.0 < melted < lower or (place is weakest and 0.0 < place.excess < lower)
    if decides or lower > max(_NOTICEABLE, WORTH_SAYING * place.rise):
        what = "nose" if tip.axisymmetric else "edge"
        caution = say.TIGHT(
            what=what,
            where=place.patch.where,
            radius=tip.tip_radius,
            lower=lower,
            shape=shape["shape"],
        )
        yield caution.weighed(Severity.DECISIVE) if decides else caution


def _cramped(zone: MeshRun) -> Iterator[Caution]:
    """Where the walls of a fin's two sides would overlap, each has less mass than it is given."""
    part, mesh = zone.part, zone.skin.triangles
    thickness = total_thickness(part.layers) / (2 if part.back.kind == "heated" else 1)
    areas = np.cumsum(mesh.areas[zone.faces])
    rows = np.searchsorted(areas, areas[-1] * (np.arange(_TRIED_FACES) + 0.5) / _TRIED_FACES)
    rooms = zone.skin.depths(zone.faces[rows]) / 2
    is_cramped = (1 + WORTH_SAYING) * rooms < thickness
    if is_cramped.mean() > WORTH_SAYING:
        rises = zone.spread(lambda patch: float(np.ptp(patch.temperature())))[rows]
        excesses = zone.spread(lambda patch: max(zone.excess(patch.wall), -1e9))[rows]
        hotter = excesses + rises * (thickness / np.maximum(rooms, thickness / 2) - 1)
        own = "the area outside its regions" if part.regions else "its area"
        area = f"region {zone.name}" if zone.name else own
        room = 2 * float(np.median(rooms[is_cramped]))
        caution = say.CRAMPED(share=is_cramped.mean(), area=area, room=room)
        decides = zone.excess(zone.weakest_first[0].wall) <= 0.0 < hotter[is_cramped].max()
        yield caution.weighed(Severity.DECISIVE) if decides else caution

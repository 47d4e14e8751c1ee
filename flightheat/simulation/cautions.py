"""Every warning about how one part was modelled."""

from collections.abc import Iterator, Mapping

from flightheat.cautions.caution import Caution, Severity
from flightheat.cautions.wording.flow import SHOCK_ON_EDGE
from flightheat.cautions.wording.verdicts import HOT_SPOTS_ESTIMATED
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.arrays import distinct
from flightheat.simulation.ablation_cautions import about_ablation
from flightheat.simulation.flow_cautions import about_flow
from flightheat.simulation.mesh_cautions import about_mesh
from flightheat.simulation.mesh_run import MeshRun
from flightheat.simulation.part_run import PartRun, Patch
from flightheat.simulation.radiation_cautions import about_radiation
from flightheat.simulation.simulator import Simulator
from flightheat.simulation.station import StationResult, read_station
from flightheat.simulation.wall_cautions import about_wall

_SLOWEST_MEASURED = 5.0
"""The Mach number of the slowest test of the rule for hot spots."""


def about_part(simulator: Simulator, run: PartRun) -> list[Caution]:
    """Those that bear on the verdict are found on the surface, and the rest at the stations."""
    found = [
        *_about_surface(simulator, run),
        *_about_hot_spots(run),
        *(c for c in about_flow(run, _read(run, run.stations)) if c.severity < Severity.DECISIVE),
    ]
    if isinstance(run, MeshRun):
        found += [c for zone in run.zones[1:] for c in _about_surface(simulator, zone)]
        found += about_mesh(run)
    return [caution.at(run.part.name) for caution in found]


def _about_surface(simulator: Simulator, run: PartRun) -> Iterator[Caution]:
    surface, front = run.surface, run.part.span[0]
    hottest = max(surface, key=lambda patch: patch.temperature().max())

    def place(patch: Patch) -> Phrase:
        return patch.where if run.part.surface else Phrase("{at:length}", at=patch.distance - front)

    ends = () if run.part.surface else (surface[0], surface[-1])
    readings = _read(run, {place(patch): patch for patch in (*ends, hottest)})
    yield from about_wall(simulator, run, readings[place(hottest)])
    yield from about_ablation(run) if run.part.wall == "ablating" else ()
    yield from about_radiation(run, hottest)
    yield from (c for c in about_flow(run, readings) if c.severity >= Severity.DECISIVE)


def _about_hot_spots(run: PartRun) -> Iterator[Caution]:
    part, mach = run.part, float(run.stream.mach.max())
    ruled = [spot for spot in part.hot_spots if spot.kind != "factor"]
    on_edge = part.body.tip_length if part.body.tip_radius else -1.0
    if names := [s.name for s in ruled if s.kind == "shock" and part.distances[s.name] <= on_edge]:
        yield SHOCK_ON_EDGE(stations=names)
    if names := [spot.name for spot in ruled if spot.is_unmeasured or mach < _SLOWEST_MEASURED]:
        yield HOT_SPOTS_ESTIMATED(names=names)
    for zone in run.zones[1:]:
        if zone.part.wall == "ablating" and not part.surface and zone.part.name != part.name:
            yield from about_ablation(zone)


def _read(run: PartRun, patches: Mapping[str, Patch]) -> dict[str, StationResult]:
    time = distinct(run.stream.time, *(patch.time for patch in patches.values()))
    return {
        name: read_station(run.zone_of(name), name, patch, time) for name, patch in patches.items()
    }

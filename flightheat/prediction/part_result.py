"""A part as a whole. Beyond its stations, each thing is solved when it is first asked for."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from flightheat.assessment.part_verdict import PartVerdict, assess_part
from flightheat.case.part import Part
from flightheat.numerics.arrays import Array
from flightheat.prediction.along import AlongBody, along_body
from flightheat.prediction.faces import FaceResults
from flightheat.simulation.ablating import soaked
from flightheat.simulation.mesh_run import MeshRun
from flightheat.simulation.part_run import PartRun, Patch, solve_sections
from flightheat.simulation.peaks import LayerPeak, layer_peaks, peak_of
from flightheat.simulation.simulator import Simulator


class SectionField(NamedTuple):
    """Half of a section at its hottest. Rows run along the surface, and columns inward."""

    time: float
    x: Array
    r: Array
    temperature: Array
    joints: tuple[int, ...]
    """The columns at which one layer meets the next."""


@dataclass(frozen=True, eq=False, repr=False)
class PartResult:
    """A part's figures, over the whole stretch that is judged.

    Attributes
    ----------
    peak_surface_temperature : float
        In K. Its hot spots are included, but not those that are estimates.
    peak_back_temperature : float
        In K. Behind an ablating wall it includes the soak after the run, as a bay's does.
    peak_joint_temperature, peak_bay_temperature : float or None
        In K: at the hottest place on the joint of a `tip`, and in a bay.
    layers, turbulent_layers : tuple of LayerPeak
        As predicted, and with the boundary layer turbulent from the tip.
    region_layers : dict of str to tuple of LayerPeak
        For each region or hot spot that has a wall of its own, by PART.NAME.
    mass : float or None
        In `mass_unit`.
    mass_unit : str
        kg/m^2 of surface, kg/m of span, or kg.
    along_body : tuple or None
        Arrays of `distance` (m), `peak_convective_flux` (W/m^2) and `peak_surface_temperature` (K).
        None if the heating was prescribed, or the part is a mesh.
    section : tuple or None
        Half of a 2-D wall at its hottest: `time` (s), `x` and `r` (m), and `temperature` (K).
    faces : FaceResults or None
        The results all over a mesh.

    Examples
    --------
    >>> import flightheat as fh
    >>> skin = fh.simulate(fh.load_case("uncertainty")).parts["skin"]
    >>> round(skin.mass), skin.mass_unit
    (18, 'kg/m^2')
    """

    _simulator: Simulator
    _run: PartRun
    _reruns: list[tuple[dict[str, Any], PartRun]] = field(default_factory=list)

    @property
    def part(self) -> Part:
        return self._run.part

    @cached_property
    def verdict(self) -> PartVerdict:
        """On its own, without the case's assumptions. The result's verdict adds those."""
        return assess_part(self._simulator, self._run)

    @property
    def peak_surface_temperature(self) -> float:
        walls = (wall for zone in self._run.zones if not zone.is_estimate for wall in zone.walls)
        return max(wall.peak(wall.surface_nodes)[0] for wall in walls)

    @property
    def peak_back_temperature(self) -> float:
        return max(soaked(wall).peak(wall.back_nodes)[0] for wall in self._run.like_walls)

    @property
    def peak_joint_temperature(self) -> float | None:
        return peak_of(self._run.walls, "joint_K")

    @property
    def peak_bay_temperature(self) -> float | None:
        return peak_of(self._run.walls, "bay_K")

    @cached_property
    def layers(self) -> tuple[LayerPeak, ...]:
        return layer_peaks(self.part, self._run.like_walls)

    @cached_property
    def turbulent_layers(self) -> tuple[LayerPeak, ...]:
        return layer_peaks(self.part, self.rerun(boundary_layer="turbulent").like_walls)

    @property
    def mass(self) -> float | None:
        return self._run.mass

    @property
    def mass_unit(self) -> str:
        return self._run.mass_unit

    @cached_property
    def section(self) -> SectionField | None:
        """None unless heat runs both along and through its wall."""
        if not self._run.has_section or self.part.wall in ("lumped", "shell"):
            return None
        wall = self._run.walls[0]
        assert wall.mesh
        assert wall.mesh.points is not None
        time, history = wall.peak(wall.surface_nodes)[1], wall.history
        temperatures = history.temperatures[np.searchsorted(history.time, time)][wall.mesh.nodes]
        x, r = wall.mesh.points
        return SectionField(time, x, r, temperatures, wall.mesh.joints)

    @cached_property
    def profile(self) -> AlongBody:
        """The same as `along_body`, even where the heating was prescribed."""
        return along_body(self._run)

    @property
    def along_body(self) -> AlongBody | None:
        return None if self.part.is_prescribed or self.part.surface else self.profile

    @cached_property
    def faces(self) -> FaceResults | None:
        return FaceResults(self._run) if isinstance(self._run, MeshRun) else None

    @cached_property
    def region_layers(self) -> dict[str, tuple[LayerPeak, ...]]:
        zones = (zone for zone in self._run.zones if zone.part.name != self.part.name)
        return {zone.part.name: layer_peaks(zone.part, zone.walls) for zone in zones}

    def rerun(self, **keys: Any) -> PartRun:
        """The part with some of its keys changed. It is remembered."""
        part = self.part
        changes = {key: value for key, value in keys.items() if getattr(part, key, ...) != value}
        for known, run in [({}, self._run), *self._reruns]:
            if known == changes:
                return run
        run = self._simulator.run(self._run.case, part.replace(**changes))
        self._reruns.append((changes, run))
        return run

    def bounds(self, station: str) -> tuple[Patch, Patch]:
        """One of its stations, held laminar and held turbulent."""
        laminar, turbulent = (self.rerun(boundary_layer=held) for held in ("laminar", "turbulent"))
        solve_sections([laminar, turbulent])
        return laminar.stations[station], turbulent.stations[station]

    def complete(self) -> None:
        """Find all that a report needs."""
        _ = self.verdict, self.faces or self.profile
        if not self.part.is_prescribed:
            self.bounds(next(iter(self.part.distances)))

    def __repr__(self) -> str:
        return f"<PartResult {self.part.name}: peak {self.peak_surface_temperature:.0f} K>"

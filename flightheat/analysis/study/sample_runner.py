"""Flies samples, and keeps only what a study needs of each."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flightheat.analysis.study.inputs import Input, with_draw
from flightheat.assessment.damage import Grader
from flightheat.case.case import Case
from flightheat.case.part import Part
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, Indices, Mask, floats
from flightheat.simulation.ablating import soaked
from flightheat.simulation.limits import least_margins, sizing_of, stated_in
from flightheat.simulation.mesh_run import MeshRun
from flightheat.simulation.part_run import PartRun, Patch
from flightheat.simulation.simulator import Simulator
from flightheat.simulation.skin import Spot
from flightheat.simulation.walls import WallRun

Histories = NDArray[np.float32]
"""By sample, station, face (surface, back) and time. NaN outside a sample's own flight."""
PEAKS = SURFACE, BACK, MARGIN, PART_MARGIN, SOUND, MELTS, BURNT, RECESSION, BAY = range(9)
"""The numbers kept for each station of each sample. A margin to no limit is infinite.

`SOUND` is 1 if the part has at most surface damage and keeps the study's limit, and otherwise -1.
"""
EXTRAS = {"recession_m": RECESSION, "bay_K": BAY}
"""Those that only some walls have, and that are otherwise NaN, by their columns in a CSV."""
_BURNT_MARGIN = -1.0
"""A wall that burns through has no more than this, so that it counts as over its limit."""


class Task(NamedTuple):
    """Some samples to fly."""

    indices: Indices
    draws: Array
    with_history: Mask


class Batch(NamedTuple):
    """A task, done."""

    indices: Indices
    peaks: Array
    """By sample, station and `PEAKS`. NaN where the sample failed."""
    histories: Histories
    """Of the samples for which one was wanted."""
    failures: dict[int, str]


@dataclass(frozen=True, eq=False)
class SampleRunner:
    """All that a worker needs: it holds the case's data, and names no file."""

    case: Case
    inputs: tuple[Input, ...]
    limit: float | None
    time: Array
    whole: frozenset[str]
    """The parts whose whole surface is solved. The rest are weakest at a station."""
    watched: Mapping[str, Mapping[str, Sequence[Spot]]] = field(default_factory=dict)
    """For each mesh, by zone, the places that stand for its whole surface at its own attitude."""
    _simulator: Simulator = field(default_factory=Simulator)
    _unvaried: dict[str, Array] = field(default_factory=dict)

    def warm_up(self) -> None:
        self.outcome(self.case)

    def __call__(self, task: Task) -> Batch:
        """Each sample's result depends on its own draw alone."""
        indices, draws, with_history = task
        stations = len(self.case.station_names)
        peaks = np.full((indices.size, stations, len(PEAKS)), np.nan)
        shape = int(with_history.sum()), stations, 2, self.time.size
        histories, failures = np.full(shape, np.nan, dtype=np.float32), {}
        slots = np.cumsum(with_history) - 1
        for row, index in enumerate(indices.tolist()):
            try:
                sample = with_draw(self.case, self.inputs, draws[row].tolist())
                outcome = self.outcome(sample, bool(with_history[row]))
            except InputError as error:
                failures[index] = str(error)
            except (ArithmeticError, ValueError) as error:  # One odd draw must not end a study.
                failures[index] = f"the calculation broke down ({type(error).__name__}: {error})."
            else:
                peaks[row] = outcome[:, : len(PEAKS)]
                if with_history[row]:
                    histories[slots[row]] = outcome[:, len(PEAKS) :].reshape(shape[1:])
        return Batch(indices, peaks, histories, failures)

    def outcome(self, sample: Case, with_history: bool = True) -> Array:
        """A row for each station: its `PEAKS`, and then, if wanted, the history of each face."""
        rows = []
        for part in sample.parts:
            if part.name in self._unvaried_names:
                if part.name not in self._unvaried:
                    self._unvaried[part.name] = self._part(self.case, part, True)
                rows.append(self._unvaried[part.name][:, : None if with_history else len(PEAKS)])
            else:
                rows.append(self._part(sample, part, with_history))
        return np.concatenate(rows)

    @cached_property
    def _unvaried_names(self) -> set[str]:
        """Parts that are joined heat one another, and a fin heats the part at its root."""
        case, paths = self.case, [path for item in self.inputs for path in item.variable.paths]
        if any(path[0] != "parts" for path in paths):
            return set()
        varied = [case.parts[int(path[1])] for path in paths]
        moves_body = any(part.is_joined for part in varied)

        def is_varied(part: Part) -> bool:
            fins = [case.fin_of(part, spot) for spot in part.hot_spots if spot.kind == "fin-root"]
            return any(own is other for own in (part, *fins) for other in varied)

        parts = (part for part in case.parts if not (moves_body and part.is_joined))
        return {part.name for part in parts if not is_varied(part)}

    def _part(self, case: Case, part: Part, with_history: bool) -> Array:
        run = self._simulator.run(case, part)
        stations = [(run.zone_of(name), own) for name, own in run.stations.items()]
        judged = [(zone.part, [own.wall]) for zone, own in stations if not zone.is_estimate]
        if part.name in self.whole:
            zones = (zone for zone in run.zones if not zone.is_estimate)
            judged += [(zone.part, list(self._walls(zone, part.name))) for zone in zones]
        walls = {own.wall: zone.part for zone, own in stations}
        walls |= {wall: own for own, its_walls in judged for wall in its_walls}
        margins = {wall: self._margins(own, wall) for wall, own in walls.items()}
        rows = floats(
            [
                self._station(zone.part, own, margins[own.wall], with_history)
                for zone, own in stations
            ]
        )
        least = min(margins[wall].min() for _, its_walls in judged for wall in its_walls)
        if self.limit and least < 0.0:  # It is hard, but it does not make the materials' own so.
            is_sound = False
        else:
            is_sound = (least >= 0.0 and not self.limit) or all(
                Grader(own, its_walls, sizing_of(case, own)).damage in ("none", "surface")
                for own, its_walls in judged
            )
        rows[:, PART_MARGIN], rows[:, SOUND] = least, 1.0 if is_sound else -1.0
        return rows

    def _walls(self, zone: PartRun, name: str) -> Sequence[WallRun]:
        if isinstance(zone, MeshRun) and zone.part.attitude == self.case.part(name).attitude:
            return [patch.wall for patch in zone.solve(self.watched[name][zone.name])]
        return zone.walls

    def _station(self, part: Part, station: Patch, margins: Array, with_history: bool) -> Array:
        wall, distance = soaked(station.wall), station.distance
        surface, back = station.temperature().max(), wall.temperature(distance, np.inf).max()
        if not math.isfinite(surface + back):
            raise FloatingPointError("a temperature is not finite")
        margin = margins[wall.columns_at(distance)].min()
        melts = bool(self.limit or margins.min() < 0.0) and Grader(part, [station.wall]).melts
        peaks = [surface, back, margin, np.nan, np.nan, melts, bool(station.wall.burn_through)]
        peaks += [wall.columns[key].max() if key in wall.columns else np.nan for key in EXTRAS]
        if not with_history:
            return floats(peaks)
        faces = (station.temperature(depth) for depth in (0.0, np.inf))
        histories = [np.interp(self.time, station.time, face, np.nan, np.nan) for face in faces]
        return np.concatenate([peaks, *histories])

    def _margins(self, part: Part, wall: WallRun) -> Array:
        """The least in each of its columns."""
        if self.limit:
            margins = self.limit - soaked(wall).node_peaks[wall.surface_nodes]
        else:
            margins = least_margins(part, wall, stated_in(self.case, part))
        return np.minimum(margins, _BURNT_MARGIN) if wall.burn_through else margins

"""Turns a part's wall into a mesh and a history."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from flightheat.case.part import Part
from flightheat.inputs.errors import InputError
from flightheat.inputs.quantities import SIZE
from flightheat.numerics.arrays import Array, Indices, floats
from flightheat.numerics.heat_table import HeatTable
from flightheat.simulation.curvature import curvatures, smooth_turn
from flightheat.simulation.skin import Spot
from flightheat.wall.columns import around_joint, column_distances, following_curve
from flightheat.wall.construction import BackFace, total_thickness
from flightheat.wall.equilibrium import radiative_equilibrium
from flightheat.wall.grading import Grading, shortest_time
from flightheat.wall.joining import abreast, linked
from flightheat.wall.march import Exposure, History, march
from flightheat.wall.mesh import Mesh, Tie
from flightheat.wall.network import NO_ROOM_FOR_BAY
from flightheat.wall.section import section_mesh
from flightheat.wall.through import through_mesh

_TIES: dict[str, Tie] = {"thin-skin": "columns", "shell": "columns", "lumped": "all"}
_THROUGH_GROWTH, _SECTION_GROWTH = 0.08, 0.15
_SECTION_TIME_FACTOR = 4.0
_FEWEST_CELLS = 4
_CELLS_PER_RADIUS = 12
_NO_SHARE = 1e-12


@dataclass(frozen=True, eq=False)
class WallRun:
    """One wall, marched. One that stores no heat has no mesh, and a single temperature."""

    history: History
    tables: Sequence[HeatTable]
    distances: Array
    """Along the surface, to each of its columns."""
    mesh: Mesh | None = None
    columns: Mapping[str, Array] = field(default_factory=dict)
    """Further histories at the wall's own times, by their names in a station's CSV."""
    burn_through: Mapping[int, float] = field(default_factory=dict, kw_only=True)
    """When each layer that ablates right away has gone, by its index."""
    mass_error: float | None = field(default=None, kw_only=True)
    spot: Spot | None = field(default=None, kw_only=True)
    """Where it is, on a part that is a mesh."""

    def temperature(self, distance: float, depth: float = 0.0) -> Array:
        """At the history's own times. An infinite depth is the back face."""
        if self.mesh is None:
            return self.history.temperatures[:, 0]
        return self.mesh.sample(self.history.temperatures, distance, depth)

    def peak(self, nodes: Indices) -> tuple[float, float]:
        """The highest temperature among some nodes, and its time."""
        node = nodes[self.node_peaks[nodes].argmax()]
        row = self.history.temperatures[:, node].argmax()
        return float(self.node_peaks[node]), float(self.history.time[row])

    @cached_property
    def node_peaks(self) -> Array:
        """The highest temperature of each node."""
        return floats(self.history.temperatures.max(axis=0))

    @property
    def is_section(self) -> bool:
        """Whether heat runs along it, and not only through it."""
        return self.mesh is not None and self.mesh.points is not None

    def columns_at(self, distance: float) -> list[int]:
        """Those on either side of a place on the surface."""
        return [column for column, _ in self.mesh.columns_at(distance)] if self.mesh else [0]

    def distance_of(self, node: int) -> float:
        """Along the surface, to the first column that has a node."""
        if self.mesh is None or not self.is_section:
            return float(self.distances[0])
        return float(self.distances[(self.mesh.nodes == node).any(axis=1).argmax()])

    def layer_nodes(self, index: int) -> Indices:
        """The nodes within a layer: none if it has no room, the surface if there is no mesh."""
        return _nth((self.surface_nodes,) if self.mesh is None else self.mesh.layer_nodes, index)

    def bond_nodes(self, index: int) -> Indices:
        """The nodes on a layer's inner face."""
        return _nth(() if self.mesh is None else self.mesh.bond_nodes, index)

    @property
    def joint_nodes(self) -> Indices:
        """On both sides of a tip's joint, if there is one."""
        return _nth(() if self.mesh is None else (self.mesh.joint_nodes,), 0)

    @property
    def surface_nodes(self) -> Indices:
        return np.zeros(1, dtype=np.int64) if self.mesh is None else self.mesh.nodes[:, 0]

    @property
    def back_nodes(self) -> Indices:
        """The inner face; or the centre of a solid piece's base, or of a solid 1-D wall."""
        return self.surface_nodes if self.mesh is None else self.mesh.backs


def _nth(groups: Sequence[Indices], index: int) -> Indices:
    return groups[index] if index < len(groups) else np.zeros(0, dtype=np.int64)


def run_through(
    part: Part,
    distance: float,
    table: HeatTable,
    exposure: Exposure,
    resolution: float,
    spot: Spot | None = None,
) -> WallRun:
    """The wall at one station, where heat flows only through its thickness."""
    place = floats([distance])
    if part.wall == "fixed":
        held = np.full((table.time.size, 1), part.wall_temperature)
        return WallRun(History(table.time, held, 0.0), [table], place, spot=spot)
    if part.wall == "radiative-equilibrium":
        return WallRun(radiative_equilibrium(table, exposure), [table], place, spot=spot)
    mesh = _through_mesh(part, distance, table, exposure, resolution, spot)
    history = march(mesh, [table], exposure, resolution)
    if spot:  # Hundreds are kept, so each lets go of the spare rows that it was marched in.
        history = replace(history, temperatures=history.temperatures.copy())
    return _marched(history, [table], place, mesh, spot)


def run_round_bay(
    part: Part,
    shares: Mapping[float, float],
    tables: Sequence[HeatTable],
    exposure: Exposure,
    resolution: float,
) -> list[WallRun]:
    """1-D walls that all face one bay, each at a distance, with its share of the surface."""
    distances, weights = list(shares), list(shares.values())
    meshes = [
        _through_mesh(part, distance, table, exposure, resolution)
        for distance, table in zip(distances, tables, strict=True)
    ]
    if not any(mesh.back_nodes.size for mesh, share in zip(meshes, weights, strict=True) if share):
        raise InputError(NO_ROOM_FOR_BAY)
    whole = abreast(meshes, np.maximum(weights, _NO_SHARE).tolist())
    history = march(whole, tables, exposure, resolution)
    fields = np.split(history.temperatures, whole.nodes[1:, 0], axis=1)
    return [
        _marched(replace(history, temperatures=own), [table], floats([distance]), mesh)
        for own, table, distance, mesh in zip(fields, tables, distances, meshes, strict=True)
    ]


def run_abreast(
    skins: Sequence[Part],
    distances: Array,
    areas: Array,
    conductances: Array,
    tables: Sequence[HeatTable],
    exposure: Exposure,
    resolution: float,
) -> History:
    """Thin skins in a row, each conducting to the next. The history has a column for each."""
    meshes = [
        _through_mesh(skin, distance, table, exposure, resolution)
        for skin, distance, table in zip(skins, distances.tolist(), tables, strict=True)
    ]
    row = abreast(meshes, areas.tolist())
    pairs = np.column_stack([row.nodes[:-1, 0], row.nodes[1:, 0]])
    return march(linked(row, pairs, conductances), tables, exposure, resolution)


def _marched(
    history: History,
    tables: Sequence[HeatTable],
    distances: Array,
    mesh: Mesh,
    spot: Spot | None = None,
) -> WallRun:
    columns = {} if history.bay is None else {"bay_K": history.bay}
    if mesh.tip_columns:
        columns["joint_K"] = history.temperatures[:, mesh.joint_nodes].max(axis=1)
    return WallRun(history, tables, distances, mesh, columns, spot=spot)


def _through_mesh(
    part: Part,
    distance: float,
    table: HeatTable,
    exposure: Exposure,
    resolution: float,
    spot: Spot | None = None,
) -> Mesh:
    bends = curvatures(part, distance, part.curvature, spot)
    radii = min(max(bends) * total_thickness(part.layers), 1.0)
    fewest = max(_FEWEST_CELLS, radii * _CELLS_PER_RADIUS)
    # Where conductivity climbs with temperature, heat advances as a steep front.
    curves = (layer.material.conductivity.y for layer in part.layers)
    spread = max(float(values.max() / values.min()) for values in curves)
    growth = _THROUGH_GROWTH / (resolution * min(spread ** (1 / 3), 2.0))
    grading = _grading(part, table, exposure, growth, fewest * resolution)
    return through_mesh(part.layers, bends, grading, _TIES.get(part.wall, "none"))


def mass_per_area(part: Part, distance: float) -> float:
    """Of the wall beneath a place, as a 1-D one."""
    bends, one_cell = curvatures(part, distance, part.curvature), Grading(1.0, math.inf, 1, 0.0)
    return through_mesh(part.layers, bends, one_cell, "columns").mass


def section_columns(part: Part, resolution: float, length: float | None = None) -> Array:
    """The places at which a lump, shell or section is heated: by default, of the whole part."""
    body, end = part.body, length or part.extent
    columns = column_distances(body.tip_size, body.tip_length, end, body.corners, resolution)
    columns = following_curve(columns, body.distances, smooth_turn(body), resolution)
    if part.tip is None:
        return columns
    joint = body.distance_at(part.tip.length)
    size = min(float(body.at(joint).r), part.layers[0].thickness or math.inf)
    return around_joint(columns, joint, size, resolution)


def as_section(part: Part, exposure: Exposure) -> tuple[Part, Exposure]:
    """A section has both faces of a fin, so it takes half of a wall that is heated on both."""
    if part.back.kind != "heated":
        return part, exposure
    layers, left = [], total_thickness(part.layers) / 2
    for layer in part.layers:
        if left > SIZE.low:
            layers.append(layer.model_copy(update={"thickness": min(layer.thickness or 0.0, left)}))
        left -= layer.thickness or 0.0
    half = part.model_copy(update={"layers": tuple(layers), "back": BackFace()})
    return half, replace(exposure, back=half.back)


def run_section(
    part: Part, distances: Array, tables: Sequence[HeatTable], exposure: Exposure, resolution: float
) -> WallRun:
    """The whole body, with a table for each of its `section_columns`."""
    body = part.body
    fewest = max(_FEWEST_CELLS, 2 * _FEWEST_CELLS / len(part.layers)) * resolution
    grading = _grading(
        part, tables[0], exposure, _SECTION_GROWTH / resolution, fewest, _SECTION_TIME_FACTOR
    )
    mesh = section_mesh(
        part.layers,
        distances,
        body.at(distances),
        grading,
        _TIES.get(part.wall, "none"),
        axisymmetric=body.axisymmetric,
        tip=part.tip,
    )
    return _marched(march(mesh, tables, exposure, resolution), tables, distances, mesh)


def _grading(
    part: Part,
    table: HeatTable,
    exposure: Exposure,
    growth: float,
    fewest_cells: float,
    time_factor: float = 1.0,
) -> Grading:
    start = exposure.initial_temperature
    if part.wall in _TIES:
        return Grading(1.0, math.inf, 1, start)
    time = time_factor * min(shortest_time(table, layer, start) for layer in part.outer_solids)
    if part.back.kind not in ("insulated", "heated", "bay"):
        time = min(time, float(table.time[-1] - table.time[0]) / 400)
    return Grading(time, growth, math.ceil(fewest_cells), start, part.back.kind != "insulated")

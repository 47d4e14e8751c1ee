"""Makes one mesh of several: walls side by side, or a tip and the wall behind it."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from flightheat.numerics.arrays import Array, Indices
from flightheat.wall.mesh import Mesh

_PERFECT_CONTACT = 1e-9
"""m^2 K/W, which is that of 0.4 micrometres of copper."""


def abreast(meshes: Sequence[Mesh], weights: Sequence[float], *, tied: bool = False) -> Mesh:
    """The meshes' columns in order, not linked, with each one's areas and volumes weighted.

    A column with fewer levels than the rest repeats its last. Lumps that are `tied` are one node.
    """
    sizes = [(mesh.size * (not tied), mesh.cell_node.size, len(mesh.layers)) for mesh in meshes]
    nodes, cells, layers = (np.cumsum([0, *counts]) for counts in zip(*sizes, strict=True))
    levels = max(mesh.nodes.shape[1] for mesh in meshes)

    def shifted(name: str, offsets: Any) -> list[Any]:
        return [getattr(mesh, name) + first for mesh, first in zip(meshes, offsets, strict=False)]

    def weighted(name: str) -> Any:
        pairs = zip(meshes, weights, strict=True)
        return np.hstack([getattr(mesh, name) * weight for mesh, weight in pairs])

    def padded(arrays: Sequence[Any], **fill: Any) -> Any:
        def pad(array: Any) -> Any:
            if array.shape[-1] == levels:
                return array
            widths = [(0, 0)] * (array.ndim - 1) + [(0, levels - array.shape[-1])]
            return np.pad(array, widths, **(fill or {"mode": "edge"}))

        return np.concatenate([pad(array) for array in arrays], axis=-2)

    kinds = [
        np.where(mesh.cell_layer == len(mesh.layers), layers[-1], mesh.cell_layer + first)
        for mesh, first in zip(meshes, layers, strict=False)
    ]
    sections = meshes[0].points is not None
    return Mesh(
        layers=tuple(itertools.chain.from_iterable(mesh.layers for mesh in meshes)),
        distances=np.concatenate([mesh.distances for mesh in meshes]),
        depths=padded([mesh.depths for mesh in meshes]),
        nodes=padded(shifted("nodes", nodes)),
        cell_node=np.concatenate(shifted("cell_node", nodes)),
        cell_layer=np.concatenate(kinds),
        cell_capacity=weighted("cell_capacity"),
        link_cells=np.concatenate(shifted("link_cells", cells)),
        link_shape=weighted("link_shape"),
        surface_area=weighted("surface_area"),
        back_nodes=np.concatenate(shifted("back_nodes", nodes)),
        back_area=weighted("back_area"),
        solids=padded([mesh.solids for mesh in meshes], constant_values=-1),
        backs=np.concatenate(shifted("backs", nodes)),
        bond_nodes=tuple(bond + nodes[-2] for bond in meshes[-1].bond_nodes),
        joints=meshes[-1].joints,
        mass=float(weighted("mass").sum()),
        points=padded([mesh.points for mesh in meshes]) if sections else None,
        lean=np.hstack([np.asarray(mesh.lean) for mesh in meshes]) if sections else None,
    )


def with_tip(tip: Mesh, wall: Mesh, areas: Array, resistance: float, *, tied: bool) -> Mesh:
    """A wall whose first column is joined, level by level over `areas`, to a tip's last."""
    whole, columns = abreast([tip, wall], [1.0, 1.0], tied=tied), tip.distances.size
    pairs = whole.nodes[columns - 1 : columns + 1, : areas.size].T
    solids, backs = whole.solids.copy(), whole.backs.copy()
    solids[:columns] = len(wall.joints) + 1
    if not tip.back_nodes.size:  # The wall covers the whole of the tip's base.
        backs[:columns] = backs[columns]
    whole = replace(
        whole, solids=solids, backs=backs, tip_columns=columns, joint_nodes=pairs.ravel()
    )
    return whole if tied else linked(whole, pairs, areas / max(resistance, _PERFECT_CONTACT))


def linked(mesh: Mesh, pairs: Indices, conductances: Array) -> Mesh:
    """With a contact, which holds no heat, between each pair of nodes."""
    contacts = mesh.cell_node.size + np.arange(pairs.size).reshape(pairs.shape)
    return replace(
        mesh,
        cell_node=np.append(mesh.cell_node, pairs),
        cell_layer=np.append(mesh.cell_layer, np.full(pairs.size, len(mesh.layers))),
        cell_capacity=np.append(mesh.cell_capacity, np.zeros(pairs.size)),
        link_cells=np.vstack([mesh.link_cells, contacts]),
        link_shape=np.append(mesh.link_shape, conductances),
    )

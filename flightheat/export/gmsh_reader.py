"""Reads Gmsh's .msh, versions 2.2 and 4.1, as text or binary.

meshio's reader fails on wedges of 15 nodes, and on a mesh with elements outside its groups.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from flightheat.export.elements import Shape, shape_of, unusable
from flightheat.export.mesh import Cells, UserMesh, check_count, numbered, numbers_in, rows_of
from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, Indices

HEADER = re.compile(rb"\$MeshFormat\s+(2(?:\.\d)?|4\.1|4) +(0 +4|[01] +8)\s")
_NAME = re.compile(r'^(\d) +(\d+) +"(.*)"', re.M)
# By Gmsh's number for a type: its dimension, its nodes, and how many of those a solver takes.
_TYPES = {
    15: (0, 1, 0),
    1: (1, 2, 0),
    8: (1, 3, 0),
    2: (2, 3, 3),
    9: (2, 6, 6),
    3: (2, 4, 4),
    16: (2, 8, 8),
    10: (2, 9, 8),
    4: (3, 4, 4),
    11: (3, 10, 10),
    6: (3, 6, 6),
    18: (3, 15, 15),
    13: (3, 18, 15),
    5: (3, 8, 8),
    17: (3, 20, 20),
    12: (3, 27, 20),
}
# The edges of its mid-side nodes, where their order is not the solvers'.
_EDGES = {
    "tetra": "01 12 02 03 23 13",
    "wedge": "01 02 03 12 14 25 34 35 45",
    "hexahedron": "01 03 04 12 15 23 26 37 45 47 56 67",
}
_ROWS_AT_ONCE = 4_096


class _Run(NamedTuple):
    """Elements of one type, in the same physical groups."""

    type: int
    nodes: Indices
    groups: list[int]


class _Section:
    """The numbers between $Name and $EndName, to be taken in order."""

    def __init__(self, data: bytes, name: str, is_binary: bool) -> None:
        self.is_binary, self._at = is_binary, 0
        self._bytes = _between(data, name)
        if not is_binary:
            self._numbers = numbers_in(self._bytes.decode("ascii"))

    def take(self, count: int, kind: str = "<u8") -> Indices:
        """`kind` is their type in a binary file."""
        values = self.peek(count, kind)
        if not 0 <= count == values.size:
            raise ValueError
        self._at += values.nbytes if self.is_binary else count
        if kind not in ("<u8", "<i4"):
            return values
        with np.errstate(invalid="ignore"):
            whole = values.astype(np.int64)
        if (whole != values).any():
            raise ValueError
        return whole

    def peek(self, most: int, kind: str) -> Indices:
        if not self.is_binary:
            return self._numbers[self._at : self._at + most]  # type: ignore[return-value]
        left = (len(self._bytes) - self._at) // np.dtype(kind).itemsize
        return np.frombuffer(self._bytes, kind, min(most, left), self._at)

    def check_ended(self) -> None:
        """Numbers that are left over show that a count was wrong."""
        if self.peek(1, "<i4").size:
            raise ValueError

    def count(self) -> int:
        """In version 2 the first number is text, even in a binary file."""
        if not self.is_binary:
            return int(self.take(1)[0])
        self._at = self._bytes.index(b"\n") + 1
        return int(self._bytes[: self._at])


def read_gmsh(data: bytes) -> UserMesh:
    """The mesh and its physical groups, from a file that has the `HEADER`."""
    header = HEADER.search(data)
    assert header
    is_old, is_binary = header[1].startswith(b"2"), header[2].startswith(b"1")
    try:
        elements = _Section(data, "Elements", is_binary)
        runs = list(_old_runs(elements) if is_old else _runs(elements, _groups(data, is_binary)))
        elements.check_ended()
        del elements
        dimension = max([2, *(_TYPES[run.type][0] for run in runs)])
        runs = [run for run in runs if _TYPES[run.type][0] == dimension]
        if not is_old:  # Which lists an element again for each of its groups.
            check_count(sum(len(run.nodes) for run in runs))
        tags, points = (_old_nodes if is_old else _nodes)(_Section(data, "Nodes", is_binary))
    except InputError:
        raise
    except (ValueError, IndexError, OverflowError):
        raise InputError(
            "cannot be read as a mesh: it is damaged, or of version 4.0. Save it as version 4.1."
        ) from None
    listed = _between(data, "PhysicalNames") if b"$PhysicalNames" in data else b""
    found = _NAME.findall(listed.decode(errors="replace"))
    names = {int(tag): name for own, tag, name in found if int(own) == dimension}
    find_rows, cells = rows_of(tags), []
    for run in runs:
        shape = shape_of(dimension, count := _TYPES[run.type][2])
        assert shape is not None
        nodes = find_rows(run.nodes[:, _order(shape)[:count]])
        cells.append(Cells(shape, nodes, [names[tag] for tag in run.groups if tag in names]))
    return numbered(points, cells)


def _between(data: bytes, name: str) -> bytes:
    start, end = (
        re.search(rb"\$%b[ \t\r]*\n" % name.encode(), data),
        data.find(b"$End" + name.encode()),
    )
    if start is None or end < 0:
        raise InputError(f"cannot be read as a mesh: it lacks $End{name}. Is it cut short?")
    return data[start.end() : end]


def _order(shape: Shape) -> list[int]:
    if shape.name not in _EDGES:
        return list(range(shape.quadratic_nodes))
    edges = [set(map(int, edge)) for edge in _EDGES[shape.name].split()]
    return [*range(shape.corners), *(shape.corners + edges.index(set(e)) for e in shape.edges)]


def _node_count(kind: int) -> int:
    if kind not in _TYPES:
        raise unusable(f"Gmsh's type {kind}")
    return _TYPES[kind][1]


def _groups(data: bytes, is_binary: bool) -> dict[tuple[int, int], list[int]]:
    """The physical groups of each entity, by its dimension and tag."""
    groups: dict[tuple[int, int], list[int]] = {}
    if b"$Entities" in data:
        section = _Section(data, "Entities", is_binary)
        for dimension, count in enumerate(section.take(4)):
            for _ in range(count):
                tag = int(section.take(1, "<i4")[0])
                section.take(6 if dimension else 3, "<f8")
                groups[dimension, tag] = np.abs(section.take(section.take(1)[0], "<i4")).tolist()
                if dimension:
                    section.take(section.take(1)[0], "<i4")
    return groups


def _runs(section: _Section, groups: dict[tuple[int, int], list[int]]) -> Iterator[_Run]:
    for _ in range(section.take(4)[0]):
        dimension, tag, kind = section.take(3, "<i4").tolist()
        count, width = int(section.take(1)[0]), 1 + _node_count(kind)
        table = section.take(count * width).reshape(count, width)
        yield _Run(kind, table[:, 1:], groups.get((dimension, tag), []))


def _nodes(section: _Section) -> tuple[Indices, Array]:
    tags, points = [], []
    for _ in range(section.take(4)[0]):
        dimension, _, is_parametric = section.take(3, "<i4").tolist()
        count, width = int(section.take(1)[0]), 3 + dimension * is_parametric
        tags.append(section.take(count))
        points.append(section.take(count * width, "<f8").reshape(count, width)[:, :3])
    return np.concatenate(tags), np.concatenate(points).astype(float)


def _old_runs(section: _Section) -> Iterator[_Run]:
    """A row is its number, type, count of tags, tags and nodes. Binary has a heading instead."""
    left = section.count()
    while left > 0:
        first = list(map(int, section.peek(3, "<i4")))
        kind, count, tags = first if section.is_binary else (first[1], 1, first[2])
        if count < 1 or tags < 0:
            raise ValueError
        nodes = _node_count(kind)
        if count > 1:
            section.take(3, "<i4")
            width = 1 + tags + nodes
        else:  # Each row has its own heading: take all the next that are alike.
            width, own = 3 + section.is_binary + tags + nodes, slice(1 - section.is_binary, 3)
            ahead = section.peek(width * min(left, _ROWS_AT_ONCE), "<i4")
            rows = ahead[: ahead.size // width * width].reshape(-1, width)[:, own]
            count = int(np.append((rows == rows[0]).all(axis=1), False).argmin())
        table, left = section.take(count * width, "<i4").reshape(count, width), left - count
        groups = table[:, -nodes - tags] * bool(tags)
        for group in np.unique(groups).tolist():
            yield _Run(kind, table[groups == group, -nodes:], [group])


def _old_nodes(section: _Section) -> tuple[Indices, Array]:
    count = section.count()
    if section.is_binary:
        table = section.take(count, "i4,3f8")
        return table["f0"].astype(np.int64), table["f1"].astype(float)  # type: ignore[call-overload]
    table = section.take(4 * count, "<f8").reshape(count, 4)
    with np.errstate(invalid="ignore"):
        return table[:, 0].astype(np.int64), table[:, 1:].astype(float)

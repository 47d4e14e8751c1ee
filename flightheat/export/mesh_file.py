"""Reads a finite-element mesh whole, or says what is left out.

Some of meshio's readers drop elements in silence, and some never return from a file that is cut
short. The tables here guard against both.
"""

import contextlib
import io
import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from scipy.sparse import csr_array

from flightheat.export import gmsh_reader
from flightheat.export.elements import SHAPES, unusable
from flightheat.export.inp_reader import read_inp
from flightheat.export.mesh import Cells, UserMesh, check_count, numbered
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, located
from flightheat.numerics.arrays import Array
from flightheat.reading.surfaces.formats import parse
from flightheat.reading.text import read_bytes

# meshio 5.3.5 reads a wedge of 15 nodes, and then fails for want of this entry.
meshio._mesh.topological_dimension.setdefault("wedge15", 3)

# Other orders have their mid-side nodes elsewhere. Nodes within a face or cell are left out.
_TYPES = {shape.name: (shape, shape.corners) for shape in SHAPES} | {
    f"{shape.name}{count}": (shape, shape.quadratic_nodes)
    for shape, counts in zip(SHAPES, [(6,), (8, 9), (10,), (15, 18), (20, 27)], strict=True)
    for count in counts
}
_STATED_CELLS = {
    "vtu": rb"""<Piece\b[^>]*\bNumberOfCells\s*=\s*["']\s*(\d{1,18})""",
    "vtk": rb"CELL_TYPES +(\d{1,18})",
    "ply": rb"element face (\d{1,18})",
    "su2": rb"(?m)^NELEM *= *(\d{1,18})",
}
_PASSED_OVER = [
    ("nastran", rb"(?mi)^INCLUDE\b", "included"),
    ("nastran", rb"(?m)^C(TRIA|QUAD|TETRA|PENTA|HEXA)\w*\*", "large-field"),
    ("nastran", rb"(?m)^C(QUAD|QUADX[48]?|TRIAX|TRAX3|PLST[NS]\d)\b", "plane or axisymmetric"),
    ("tecplot", rb"(?is)(?:^|\n) *ZONE\b.*\n *ZONE\b", "second zone's"),
    # Gmsh indents its keywords, and leaves any wedges out of this format.
    ("medit", rb"(?s)^ MeshVersionFormatted.*\n Hexahedra", "wedge"),
]
"""A format, the sign that a file of it has elements which are not read, and what those are."""
_BINARY_LOOPERS, _TEXT_LOOPERS = ("ansys", "mdpa", "ply"), ("nastran", "off", "tecplot")
_SAVE = "Save it as .inp or Gmsh's .msh."


class _EndingFile(io.FileIO):
    """Fails if it is read again and again at its end."""

    _empty_reads = 0

    def readinto(self, buffer: Any) -> int | None:
        count = super().readinto(buffer)
        self._empty_reads = 0 if count else self._empty_reads + 1
        if self._empty_reads > 100:
            raise EOFError("it is cut short")
        return count


def read_mesh(path: Path) -> UserMesh:
    """An .inp file keeps its own element numbers. Any other is numbered from 1."""
    if path.suffix.lower() == ".inp":
        return read_inp(path)
    data = read_bytes(path, limits.DATA_FILE_BYTES)
    with located(path):
        form = _format(path, data)
        if form == "gmsh" and gmsh_reader.HEADER.search(data):
            return gmsh_reader.read_gmsh(data)
        if form == "stl":
            return _shell(parse(data, ".stl").vertices)
        check_count(stated := _stated_cells(data, form))
        found = _by_meshio(path, form)
        if (count := sum(map(len, found.cells))) < stated:
            raise InputError(f"only {count:,} of its {stated:,} cells can be read. {_SAVE}")
        unread = [what for own, sign, what in _PASSED_OVER if own == form and re.search(sign, data)]
        mesh = replace(_converted(found), unread=tuple(unread))
        if "wedge" in unread and _lacks_wedges(mesh):
            raise InputError(f"has holes, since Gmsh leaves wedges out of a .mesh file. {_SAVE}")
        return mesh


def _format(path: Path, data: bytes) -> str:
    """The name of meshio's module for it."""
    if (suffix := path.suffix.lower()) == ".msh":
        return "gmsh" if b"$MeshFormat" in data else "ansys"
    suffix = "".join(path.suffixes[-2:]).lower() if suffix == ".gz" else suffix
    form: str = meshio.extension_to_filetypes.get(suffix, [""])[0]
    if form in ("", "svg", "wkt"):  # One has no reader, and the other's can take for ever.
        raise InputError(f"cannot be read as a mesh: that format is not known. {_SAVE}")
    return form.removesuffix("-xml")


def _shell(corners: Array) -> UserMesh:
    """From three corners for each triangle. Nodes are numbered as they first come."""
    _, first, same = np.unique(corners, True, True, axis=0)
    rows, nodes = np.unique(first[same], return_inverse=True)
    return numbered(corners[rows], [Cells(SHAPES[0], nodes.reshape(-1, 3), [])])


def _stated_cells(data: bytes, form: str) -> int:
    """0 if the file does not say."""
    if form == "permas" and b"$FIN" not in data[-1_000:].upper():
        raise InputError("cannot be read as a mesh: it lacks $FIN. Is it cut short?")
    counts = re.findall(_STATED_CELLS[form], data) if form in _STATED_CELLS else []
    if len(counts) > 1:
        raise InputError(
            f"is in {len(counts)} pieces, which share no nodes. Join them, as ParaView's "
            "Clean to Grid does, and save it as one piece."
        )
    return sum(map(int, counts))


def _by_meshio(path: Path, form: str) -> Any:
    read = getattr(meshio, form).read
    for own in map(path.with_suffix, (".node", ".ele") if form == "tetgen" else ()):
        if not re.search(rb"(?m)^\s*\d", read_bytes(own, limits.DATA_FILE_BYTES)):
            raise InputError(f"cannot be read as a mesh: {own.name} is empty. {_SAVE}")
    try:
        with (
            contextlib.redirect_stdout(io.StringIO()),
            contextlib.redirect_stderr(io.StringIO()),
            warnings.catch_warnings(action="ignore"),
            io.BufferedReader(_EndingFile(path)) as file,
        ):
            if form in _TEXT_LOOPERS:
                return read(io.TextIOWrapper(file, "utf-8-sig", "replace"))
            return read(file if form in _BINARY_LOOPERS else str(path))
    except MemoryError:
        raise
    except ImportError as error:
        raise InputError(f"this format needs {error.name}. Install it with pip.") from None
    except Exception as error:  # Its readers fail on a damaged file in every way.
        reason = " ".join(str(error).split())[:200] or "unknown layout"
        raise InputError(f"cannot be read as a mesh ({reason}). {_SAVE}") from None


def _converted(mesh: Any) -> UserMesh:
    dimension = max([2, *(block.dim for block in mesh.cells if len(block))])
    cells, starts = [], np.cumsum([0, *map(len, mesh.cells)])
    for index, block in enumerate(mesh.cells):
        if block.dim == dimension and len(block):
            if block.type not in _TYPES:
                raise unusable(block.type)
            shape, count = _TYPES[block.type]
            if block.data.shape[1:] < (count,):
                raise InputError(f"cannot be read as a mesh: an element lacks nodes. {_SAVE}")
            nodes = block.data[:, :count].astype(np.int64)
            cells.append(Cells(shape, nodes, []))
            # Only FLAC3D's groups come this way, and its reader counts through all the blocks.
            for name, rows in mesh.cell_sets.items() if "cell_ids" in mesh.cell_data else ():
                cells.append(Cells(shape, nodes[rows[index] - starts[index]], [name]))
    if mesh.points.ndim != 2:
        raise InputError(f"cannot be read as a mesh: it has no nodes. {_SAVE}")
    points = np.pad(mesh.points.astype(float), ((0, 0), (0, 3)))[:, :3]
    return numbered(points, cells)


def _lacks_wedges(mesh: UserMesh) -> bool:
    """Whether the edges of its bricks go round a triangle, as they do where a wedge has gone."""
    bricks = [block for block in mesh.blocks if block.shape.name == "hexahedron"]
    ends = np.vstack([block.nodes[:, block.shape.edges].reshape(-1, 2) for block in bricks])
    links = csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(len(mesh.points),) * 2)
    links = csr_array(links + links.T)
    return len(bricks) == len(mesh.blocks) and bool((links @ links * links).sum())

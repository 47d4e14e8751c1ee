"""A file's triangles and groups, as they stand in it.

trimesh reads GLB. Its other readers pass over a solid that is cut short, and misread OBJ's relative
indices and every concave polygon, all in silence, so those formats are read here.
"""

import io
import re
import warnings

import numpy as np

from flightheat.inputs import limits
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import one_line
from flightheat.numerics.arrays import Array
from flightheat.numerics.triangles import Triangles
from flightheat.reading.surfaces.ply import read_ply
from flightheat.reading.surfaces.polygons import triangulated
from flightheat.reading.text import check_size, decode

SAVED, SAVED_ARRAYS = ".npz", ("vertices", "faces", "groups", "from_file", "facets")
SUFFIXES = (".stl", ".obj", ".ply", ".off", ".glb", SAVED)
CAD_SUFFIXES = (".step", ".stp", ".iges", ".igs", ".3mf", ".gltf", ".sldprt", ".f3d", ".fcstd")
IN_METRES = (".glb", SAVED)
MOST_TRIANGLES = 2_000_000
_STL_HEADER = 84
_STL_FACE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_NO_FACES = "holds no triangles. Export the body's surface again, as binary STL."
_SOLID = re.compile(r"^[ \t]*solid\b(.*)", re.M | re.I)
_VERTEX = re.compile(r"^[ \t]*vertex[ \t](.*)", re.M | re.I)


def parse(data: bytes, suffix: str) -> Triangles:
    """The triangles in the file's own coordinates, unmended."""
    if not data.strip():
        raise InputError(f"is empty, and so {_NO_FACES}")
    readers = {".stl": _stl, ".obj": _obj, ".ply": _ply, ".off": _off, ".glb": _glb, SAVED: _saved}
    try:
        with warnings.catch_warnings(action="ignore"):
            return readers[suffix](data)
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged file makes a reader fail in every way.
        raise InputError(
            f"is damaged, cut short or not a {suffix} mesh. Export it again."
        ) from None


def _check_count(count: int) -> None:
    if count > MOST_TRIANGLES:
        raise InputError(
            f"has {count:,} triangles or more: the limit is {MOST_TRIANGLES:,}. Export it with a "
            "coarser tolerance. Some tens of thousands are enough."
        )


def _surface(
    vertices: Array, polygons: list[list[int]] | None, runs: list[tuple[str, int]] | None = None
) -> Triangles:
    """Without `polygons`, each three vertices are a triangle. `runs` names and counts triangles."""
    count = len(vertices) // 3 if polygons is None else sum(len(own) - 2 for own in polygons)
    _check_count(count)
    if count < 1:
        raise InputError(_NO_FACES)
    if not (np.abs(vertices) < 1e15).all():
        raise InputError("is damaged: a coordinate is not a number, or is vast. Export it again.")
    faces = triangulated(vertices, polygons) if polygons else np.arange(3 * count).reshape(-1, 3)
    runs = [
        (one_line(name)[: limits.NAME_LENGTH] or "body", length)
        for name, length in runs or [("", count)]
        if length
    ]
    places = {name: place for place, name in enumerate(dict(runs))}
    groups = np.repeat([places[name] for name, _ in runs], [length for _, length in runs])
    return Triangles(vertices, faces, groups, tuple(places))


def _stl(data: bytes) -> Triangles:
    count = int.from_bytes(data[80:_STL_HEADER], "little")
    # A binary file may begin with "solid" too, and some are padded at the end.
    if (len(data) - _STL_HEADER) // _STL_FACE.itemsize == count:
        _check_count(count)
        corners = np.frombuffer(data, _STL_FACE, count, _STL_HEADER)["corners"]
        return _surface(corners.reshape(-1, 3).astype(float), None)
    try:
        _, *solids = _SOLID.split(decode(data))
    except InputError:
        solids = []
    if not solids:
        raise InputError("is damaged, cut short or not an STL file. Export it again.")
    rows, runs = [], []
    for name, text in zip(solids[::2], solids[1::2], strict=True):
        found, lower = _VERTEX.findall(text), text.lower()
        if len(found) != 3 * lower.count("endloop") or not re.search(r"end ?solid", lower):
            raise InputError(
                f"solid {name.strip()[:40]!r} is cut short or damaged: each facet needs three "
                "vertices, and the solid must end with 'endsolid'. Export it again."
            )
        rows += found
        runs.append((name, len(found) // 3))
    return _surface(_points(rows), None, runs)


def _points(rows: list[str]) -> Array:
    if not rows:
        raise InputError(_NO_FACES)
    # Spaces part the numbers, so a comma can only be a decimal one.
    numbers = (row.replace(",", ".") + " ?" for row in rows)
    try:
        return np.loadtxt(numbers, usecols=(0, 1, 2), ndmin=2, comments=None)
    except ValueError as error:
        raise InputError(f"a vertex is not three numbers ({error}) Export it again.") from None


def _obj(data: bytes) -> Triangles:
    _check_count(data.count(b"\nf "))
    rows: list[str] = []
    polygons: list[list[int]] = []
    runs, name, item = [], "", ""
    for number, line in enumerate(decode(data).replace("\\\n", " ").split("\n"), 1):
        key, *words = line.partition("#")[0].split() or [""]
        if key == "v":
            rows.append(" ".join(words))
        elif key == "o":
            name = item = " ".join(words)
        elif key == "g":
            name = " ".join(words) or item
        elif key == "f":
            try:
                corners = [int(word.partition("/")[0]) for word in words]
            except ValueError:
                corners = []
            if len(corners) < 3 or not all(0 < abs(corner) <= len(rows) for corner in corners):
                raise InputError(
                    f"line {number}: a face needs three or more of the vertices above it, but this "
                    f"is {line[:40]!r}. Export it again."
                )
            polygons.append([c - 1 if c > 0 else c + len(rows) for c in corners])
            runs.append((name, len(corners) - 2))
    return _surface(_points(rows), polygons, runs)


def _ply(data: bytes) -> Triangles:
    return _surface(*read_ply(data, _check_count))


def _off(data: bytes) -> Triangles:
    text = re.sub("#.*", "", decode(data)).split("OFF", 1)[1]
    counts, *rows = filter(str.strip, text.split("\n"))
    vertices, faces = map(int, counts.split()[:2])
    _check_count(faces)
    lists = [row.split() for row in rows[vertices:][:faces]]  # A colour may follow each face.
    polygons = [[int(words[1 + k]) for k in range(int(words[0]))] for words in lists]
    if len(polygons) != faces:
        raise ValueError("fewer faces than the header states")
    return _surface(_points(rows[:vertices]), polygons)


def _glb(data: bytes) -> Triangles:
    if re.search(rb"KHR_draco_mesh_compression|_meshopt_compression", data):
        raise InputError("is compressed. Export it again without compression, or as STL.")
    if re.search(rb'"mode"\s*:\s*6\b', data):  # trimesh would pass over them.
        raise InputError("holds fans of triangles, which are not read. Export it as STL.")
    import trimesh

    scene = trimesh.load_scene(io.BytesIO(data), "glb", process=False, skip_materials=True)
    corners, runs = [np.zeros((0, 3, 3))], []
    for node in scene.graph.nodes_geometry:
        placing, key = scene.graph[node]
        if isinstance(mesh := scene.geometry[key], trimesh.Trimesh):
            corners.append(mesh.triangles @ placing[:3, :3].T + placing[:3, 3])
            runs.append((str(node), len(mesh.faces)))
            _check_count(sum(count for _, count in runs))
    return _surface(np.concatenate(corners).reshape(-1, 3), None, runs)


def _saved(data: bytes) -> Triangles:
    """What `writing.surface_file` wrote."""
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        check_size(sum(item.file_size for item in arrays.zip.infolist()), limits.DATA_FILE_BYTES)
        names, unsplit = tuple(arrays["group_names"].tolist()), None
        if "unsplit_faces" in arrays:
            unsplit = Triangles(
                **{k: arrays[f"unsplit_{k}"] for k in SAVED_ARRAYS}, group_names=names
            )
        return Triangles(**{k: arrays[k] for k in SAVED_ARRAYS}, group_names=names, unsplit=unsplit)

import json
import struct

import numpy as np
import pytest
from commands import flightheat
from mesh_files import as_mesh, ball, box, is_closed, read, rocket, stl_text, volume

from flightheat.inputs.errors import InputError
from flightheat.reading.surfaces.formats import parse
from flightheat.writing.surface_file import surface_file

BALL = ball()
BINARY = as_mesh(BALL).export(file_type="stl")
HALVES = stl_text(vertex_normal=BALL[:600], Aft=BALL[600:])


@pytest.mark.parametrize("kind", ["stl", "stl_ascii", "obj", "ply", "off", "glb"])
def test_each_format_gives_the_same_body(tmp_path, kind):
    content = as_mesh(BALL).export(file_type=kind)
    surface, said = read(tmp_path, content, f".{kind[:3].upper()}", None if kind == "glb" else "m")
    assert not said
    assert surface.corners == pytest.approx(BALL, abs=1e-7)  # Single precision.


def test_stl_as_programs_write_it(tmp_path):
    assert read(tmp_path, b"solid" + BINARY[5:] + b"\0\0") == read(tmp_path, BINARY)
    surface, _ = read(tmp_path, HALVES)
    assert surface.group_names == ("vertex_normal", "Aft")
    assert np.bincount(surface.groups).tolist() == [600, 680]
    for text in (HALVES.replace("\n", "\r\n").encode("utf-16"), HALVES.replace(".", ",")):
        assert read(tmp_path, text)[0] == surface


def test_obj_with_groups_relative_indices_and_concave_polygons(tmp_path):
    plan = [(2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)]  # An L, of area 3.
    text = "mtllib none.mtl\n"
    for name, z in (("floor", 0), ("roof", 1)):
        text += f"o {name}\n" + "".join(f"v\t{x} {y} {z} 1 0 0\n" for x, y in plan)
        text += "f -6/1/1 -5//1 -4 \\\n-3 -2 -1 # a cap\n"
    text += "g walls\n" + "".join(
        f"f {k + 1} {(k + 1) % 6 + 1} {(k + 1) % 6 + 7} {k + 7}\n" for k in range(6)
    )
    surface, _ = read(tmp_path, text, ".obj")
    assert surface.group_names == ("floor", "roof", "walls")
    assert np.bincount(surface.groups, surface.areas) == pytest.approx([3, 3, 8])
    assert (is_closed(surface), volume(surface)) == (True, pytest.approx(3))


def polygon_file(kind, points, polygons):
    rows = "".join(f"{x} {y} {z}\n" for x, y, z in points)
    if kind == "obj":
        rows = "".join(f"v {row}" for row in rows.splitlines(True))
        return rows + "".join(f"f {' '.join(str(k + 1) for k in own)}\n" for own in polygons)
    rows += "".join(f"{len(own)} {' '.join(map(str, own))} 255\n" for own in polygons)
    if kind == "off":
        return f"OFF {len(points)} {len(polygons)} 0\n# Synthetic\n{rows}"
    form = kind.partition(" ")[2]
    head = f"ply\nformat {form} 1.0\nelement vertex {len(points)}\n"
    head += "".join(f"property float {axis}\n" for axis in "xyz")
    head += f"element face {len(polygons)}\nproperty list uchar int vertex_indices\n"
    head += "property uint8 red\nend_header\n"
    if form == "ascii":
        return head + rows
    order = ">" if "big" in form else "<"
    faces = (struct.pack(f"{order}B{len(own)}iB", len(own), *own, 255) for own in polygons)
    return head.encode() + np.array(points, f"{order}f4").tobytes() + b"".join(faces)


PLANS = {
    3: [(2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)],  # An L.
    1: [(0, 0), (2, 1), (0, 2), (1, 1)],  # A dart.
    8: [(0, 0), (3, 0), (3, 3), (0, 3), (0, 0), (1, 1), (1, 2), (2, 2), (2, 1), (1, 1)],  # A frame.
}
"""By area."""


@pytest.mark.parametrize(
    "kind", ["obj", "off", "ply ascii", "ply binary_little_endian", "ply binary_big_endian"]
)
def test_concave_polygons_are_filled_exactly_or_refused(kind):
    def parsed(points, polygons):
        content = polygon_file(kind, points, polygons)
        return parse(content if isinstance(content, bytes) else content.encode(), f".{kind[:3]}")

    for area, plan in PLANS.items():
        count, points = len(plan), [(x, y, 0) for x, y in [*plan, (4, 0), (6, 0), (4, 1)]]
        for first in range(count):  # A fan from some corners is right, and from others it is not.
            polygons = np.roll(range(count), first).tolist(), [count, count + 1, count + 2]
            assert parsed(points, polygons).areas.sum() == pytest.approx(area + 1)
    with pytest.raises(InputError, match="face 1 crosses itself"):
        parsed([(0, 0, 0), (1, 1, 0), (1, 0, 0), (0, 1, 0)], [[0, 1, 2, 3]])


@pytest.mark.parametrize(
    ("content", "keys", "words"),
    [
        (b"", {}, "is empty"),
        (bytes(84), {}, "no triangles"),
        (BINARY[:-70], {}, "cut short"),
        (HALVES[:-900], {}, "'Aft' is cut short"),
        (HALVES.replace("vertex -0", "vertex x", 1), {}, "not three numbers"),
        (BINARY[:96] + b"\xff" * 4 + BINARY[100:], {}, "not a number"),
        (BINARY[:84] + bytes(len(BINARY) - 84), {}, "area"),
        ("v 0 0 0\nf 1 2 3", {"suffix": ".obj"}, "line 2"),
        ("ply\nelement face 9000000\nend_header\n", {"suffix": ".ply"}, "the limit is 2,000,000"),
        ("OFF\n# A\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n", {"suffix": ".off"}, "cut short"),
        (b'glTF["KHR_draco_mesh_compression"]', {"suffix": ".glb"}, "without compression"),
        (b'glTF{"mode": 6}', {"suffix": ".glb"}, "fans of triangles"),
        ("ISO-10303-21;", {"suffix": ".step"}, "Export it as STL"),
        (BINARY, {"unit": None}, '"in" makes it 25.4 mm'),
        (BINARY, {"unit": "kg"}, "unit: 'kg' is the wrong kind"),
        (BINARY, {"nose": "aft"}, "nose: 'aft' is no axis"),
        (BINARY, {"nose": "z", "up": "-z"}, "different axes"),
        (BINARY, {"mirror": True}, "Remove mirror"),
    ],
    ids=lambda value: "",
)
def test_bad_input_gets_one_message(tmp_path, content, keys, words):
    with pytest.raises(InputError, match=r"body\.\w+: .*" + words):
        read(tmp_path, content, **keys)


@pytest.mark.parametrize("kind", ["stl", "stl_ascii", "obj", "ply", "off", "glb"])
def test_seeded_damage_is_refused_or_leaves_a_sound_surface(tmp_path, kind):
    random, content = np.random.default_rng(3), as_mesh(ball(1)).export(file_type=kind)
    for _ in range(8):
        data = bytearray(content.encode() if isinstance(content, str) else content)
        at = random.integers(len(data))
        data[at : at + random.choice([1, 4, 200, 10**6])] = random.bytes(random.choice([0, 1, 4]))
        try:
            surface, _ = read(tmp_path, bytes(data), f".{kind[:3]}")
        except InputError:
            continue
        assert np.linalg.norm(surface.normals, axis=1) == pytest.approx(1.0)


def test_a_saved_surface_reads_back_exactly(tmp_path):
    text = stl_text(tube=rocket(), flügel=box(0.2, 0.4, 0.01) + np.array([0.85, 0, 0]))
    surface, _ = read(tmp_path, text, unit="ft", up="-y")
    assert read(tmp_path, surface_file(surface), ".npz", None) == (surface, {})
    with pytest.raises(InputError, match="Remove unit"):
        read(tmp_path, surface_file(surface), ".npz", "mm")


def test_inspect(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    as_mesh(1e3 * rocket(12)).export("dart.stl")
    told = flightheat("inspect", "dart.stl", "--unit", "mm").out
    assert "1,000 mm long, 100 wide and 100 high" in told
    assert (tmp_path / "dart-inspection/body.png").read_bytes().startswith(b"\x89PNG")
    told = flightheat("inspect", "dart.stl", "--no-plots").out
    assert all(words in told for words in ("give --unit", "25.4 m", "1 km"))
    found = json.loads(flightheat("inspect", "dart.stl", "--unit=mm", "--nose", "+x", "--json").out)
    assert found["extent_m"] == pytest.approx([1.0, 0.1, 0.1])
    assert 'nose = "-x"' in found["warnings"][0]
    assert "only for a mesh" in flightheat("inspect", "flight.csv", "--up", "z").error

"""A mesh is read whole, or refused. The files in inputs/ are synthetic, and most are Gmsh's own."""

import sys
import tracemalloc
from pathlib import Path

import meshio
import numpy as np
import pytest
import user_meshes as meshes

import flightheat as fh
from flightheat.export.export import place_mesh
from flightheat.export.faces import outer_faces
from flightheat.export.frame import Placing
from flightheat.export.inp_writer import mesh_include
from flightheat.export.mesh_file import read_mesh

INPUTS = Path(__file__).with_name("inputs")
SECTION = meshes.hollow_section(3.0, 0.0, 30.0, [0.0, 1.0])
BRICKS = meshes.extruded(*SECTION, [0.0, 1.0, 2.0])
FORMS = [
    (suffix, kind, {"binary": binary})
    for suffix, kind in [("msh", "gmsh22"), ("msh", "gmsh"), ("vtu", "vtu"), ("vtk", "vtk")]
    for binary in (False, True)
]


def placed(path):
    (part,) = fh.load_case(INPUTS / "fin.toml").parts
    return place_mesh(part, path, Placing.read("mm", None, None, None))


@pytest.mark.parametrize(
    ("name", "faces", "groups"),
    [("wedges", 52, ["steel"]), ("two_groups", 56, ["all", "steel"]), ("save_all", 56, ["steel"])],
)
def test_gmshs_files_load_whole_with_their_groups(name, faces, groups):
    match = placed(INPUTS / f"{name}.msh")
    numbers = np.concatenate([block.numbers for block in match.mesh.blocks]).tolist()
    assert match.heated.sum() == faces
    assert {k: v.tolist() for k, v in match.mesh.sets.items()} == dict.fromkeys(groups, numbers)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("two_pieces.vtu", "is in 2 pieces"),
        ("wedges.mesh", "Gmsh leaves wedges out"),
        ("cut_short_ansys.msh", "cut short"),
        ("cut_short.dat", "cut short"),
    ],
)
def test_what_cannot_be_read_whole_is_refused(name, message):
    with pytest.raises(fh.InputError, match=f"{name}: .*{message}"):
        read_mesh(INPUTS / name)


CORNERS = {"hexahedron": slice(None), "tetra": [0, 1, 3, 4], "triangle": [0, 1, 4]}
OTHER_FORMS = [
    *(("msh", "ansys", {"binary": binary}) for binary in (False, True)),
    *((kind, kind, {"binary": binary}) for kind in ("stl", "ply") for binary in (False, True)),
    *((kind, kind, {}) for kind in ("off", "su2", "mdpa")),
    ("msh", "gmsh40", {}),
    ("mesh", "medit", {}),
    ("meshb", "medit", {}),
    ("dat", "tecplot", {}),
    ("avs", "avsucd", {}),
    ("vol", "netgen", {}),
    ("vol.gz", "netgen", {}),
    ("dato", "permas", {}),
    ("f3grid", "flac3d", {"binary": True}),
    ("ele", "tetgen", {}),
    ("xml", "dolfin-xml", {}),
    ("lb8.ugrid", "ugrid", {}),
    ("bdf", "nastran", {}),
]


def nastran_text(points, cells):
    grids = [f"GRID,{n},,{x:.6f},{y:.6f},{z:.6f}\n" for n, (x, y, z) in enumerate(points, 1)]
    solids = [f"CTETRA,{n},1,{a},{b},{c},{d}\n" for n, (a, b, c, d) in enumerate(cells + 1, 1)]
    return "".join(["BEGIN BULK\n", *grids, *solids, "ENDDATA\n"])


@pytest.mark.parametrize(("suffix", "kind", "options"), FORMS + OTHER_FORMS)
def test_each_format_is_read_whole_however_it_is_cut(suffix, kind, options, tmp_path):
    name = "tetra" if kind in ("tetgen", "dolfin-xml", "nastran") else "hexahedron"
    name = "triangle" if kind in ("stl", "ply", "off") else name
    points, path = BRICKS[0], tmp_path / f"a.{suffix}"
    block = name, BRICKS[1][:, CORNERS[name]]
    if kind == "nastran":
        path.write_text(nastran_text(points, block[1]))
    elif kind == "gmsh40":
        meshio.gmsh.write(path, meshio.Mesh(points, [block]), "4.0")
    else:
        meshio.Mesh(points, [(name, block[1].copy())]).write(path, kind, **options)
    whole, refused = path.read_bytes(), 0
    for length in [len(whole), 0, 12, *np.random.default_rng(0).integers(len(whole), size=25)]:
        path.write_bytes(whole[:length])
        try:
            mesh = read_mesh(path)
        except fh.InputError:
            assert length < len(whole)
            refused += 1
        else:  # An .stl has single precision.
            assert mesh.points[mesh.blocks[0].nodes] == pytest.approx(points[block[1]], abs=1e-5)
    assert refused > 15


@pytest.mark.parametrize(("suffix", "kind", "options"), FORMS[:4])
def test_a_damaged_msh_never_crashes(suffix, kind, options, tmp_path):
    meshio.Mesh(BRICKS[0], [("hexahedron", BRICKS[1])]).write(
        path := tmp_path / "a.msh", kind, **options
    )
    whole, random, refused = path.read_bytes(), np.random.default_rng(1), 0
    starts = [whole.index(name) + len(name) for name in (b"$Nodes", b"$Elements")]
    for _ in range(80):
        at = random.choice(starts) + random.integers(60)
        junk = [b"", b"-", b"9e99 ", b"nan ", b"\xff\xff\xff\x7f", b"0 "][random.integers(6)]
        path.write_bytes(whole[:at] + junk + whole[at + random.integers(5) :])
        try:
            assert read_mesh(path).blocks[0].numbers.size == len(BRICKS[1])
        except fh.InputError:
            refused += 1
    assert refused > 30


def test_a_format_that_needs_another_library_names_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "h5py", None)
    (tmp_path / "a.med").touch()
    with pytest.raises(fh.InputError, match="needs h5py"):
        read_mesh(tmp_path / "a.med")


def test_a_quadratic_wedge_is_read_from_a_vtu(tmp_path):
    points = np.random.default_rng(0).random((15, 3))
    meshio.Mesh(points, [("wedge15", [range(15)])]).write(path := tmp_path / "a.vtu")
    assert read_mesh(path).blocks[0].nodes.tolist() == [list(range(15))]


def test_elements_that_meshio_would_leave_out_are_named(tmp_path):
    text = nastran_text(BRICKS[0], BRICKS[1][:, CORNERS["tetra"]])
    (path := tmp_path / "a.bdf").write_text(text.replace("ENDDATA", "INCLUDE 'b.bdf'\nENDDATA"))
    assert read_mesh(path).unread == ("included",)
    meshio.Mesh(BRICKS[0], [("hexahedron", BRICKS[1])]).write(path := tmp_path / "a.dat")
    assert not read_mesh(path).unread
    path.write_text(path.read_text() + "ZONE NODES = 8, ELEMENTS = 1\n")
    assert read_mesh(path).unread == ("second zone's",)


def test_a_cell_that_meshio_passes_over_is_missed(tmp_path):
    meshio.Mesh(BRICKS[0], [("hexahedron", BRICKS[1])]).write(
        path := tmp_path / "a.vtu", binary=False
    )
    head, mark, types = path.read_text().partition('Name="types"')
    path.write_text(head + mark + types.replace("12", "11", 1))  # A voxel.
    with pytest.raises(fh.InputError, match="only 51 of its 52 cells"):
        read_mesh(path)


def test_an_inp_is_written_again_with_its_numbers_and_sets(tmp_path):
    text, _ = meshes.inp_text(*BRICKS, "DC3D8")
    sets = "*ELSET,ELSET=Odd,GENERATE\n101,999,2\n*ELSET,ELSET=both\nodd,eall\n"
    (tmp_path / "a.inp").write_text(text + sets)
    match = placed(tmp_path / "a.inp")
    (tmp_path / "b.inp").write_bytes(mesh_include(match))
    again = read_mesh(tmp_path / "b.inp")
    (old,), (new,) = match.mesh.blocks, again.blocks
    assert (new.type, new.numbers.tolist()) == ("DC3D8", old.numbers.tolist())
    assert (again.node_numbers[new.nodes] == match.mesh.node_numbers[old.nodes]).all()
    assert again.sets["ODD"].tolist() == sorted(n for n in old.numbers if n % 2)
    assert again.sets["BOTH"].tolist() == sorted(old.numbers)


def test_too_many_elements_are_refused_before_the_nodes_are_read(tmp_path, monkeypatch):
    monkeypatch.setattr("flightheat.export.mesh.MOST_ELEMENTS", 51)
    (tmp_path / "a.inp").write_text("*NODE\nunread\n" + meshes.inp_text(*BRICKS, "C3D8")[0])
    with pytest.raises(fh.InputError, match="has 52 elements; the limit is 51"):
        read_mesh(tmp_path / "a.inp")


def test_a_solid_takes_little_memory_for_each_element(tmp_path):
    section = meshes.hollow_section(3.0, 0.0, 30.0, np.linspace(0.0, 1.0, 21))
    points, cells = meshes.extruded(*section, np.arange(41.0))
    (tmp_path / "a.inp").write_text(meshes.inp_text(points, cells, "C3D8")[0])
    tracemalloc.start()
    outer_faces(read_mesh(tmp_path / "a.inp"))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 750 * len(cells)  # 1.5 GB at the limit.

"""Which faces are found, what is mapped onto them, and which meshes are refused."""

import re
import shlex
import sys
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
import user_meshes as meshes
from commands import flightheat, read_summary

import flightheat as fh
from flightheat.cautions.caution import Severity
from flightheat.export import loads
from flightheat.export.export import _hotter_at_worst, place_mesh
from flightheat.export.frame import Placing
from flightheat.export.inp_writer import mesh_include
from flightheat.export.loads import face_loads
from flightheat.export.mesh_file import read_mesh
from flightheat.simulation.simulator import Simulator

STEEL = [{"material": "stainless-304", "thickness": "1 mm"}]
EDGE = fh.Part(
    name="fin", shape="leading-edge", radius="3 mm", sweep="55 deg", depth="30 mm", layers=STEEL
)
TIP = fh.Part(
    name="tip", shape="cone", half_angle="12 deg", nose_radius="4 mm", depth="25 mm", layers=STEEL
)
CASE = """[trajectory]
file = "high-power-rocket"
end = "10 s"
[[part]]
name = "fin"
shape = "leading-edge"
radius = "3 mm"
sweep = "55 deg"
stations = { side = "12 mm", end = "31 mm" }
layers = [{ material = "stainless-304", thickness = "1 mm" }]
"""
FACES = 26


def edge_mesh():
    return meshes.extruded(
        *meshes.hollow_section(0.003, 0.0, 0.03, [0, 5e-4, 1e-3]), [0, 0.01, 0.02]
    )


def tip_mesh():
    section = meshes.hollow_section(0.004, 12.0, 0.025, [0.0, 1e-3])
    return meshes.revolved(*section, range(0, 361, 30))


@pytest.fixture
def place(tmp_path):
    def placed(part, points, cells, kind="C3D8", **options):
        (tmp_path / "mesh.inp").write_text(meshes.inp_text(points, cells, kind)[0])
        given = [options.get(key) for key in ("mesh-units", "tip", "axis", "edge")]
        return place_mesh(part, tmp_path / "mesh.inp", Placing.read(*given))

    return placed


def test_only_the_outer_surface_of_a_hollow_nose_is_heated(place):
    match = place(TIP, *tip_mesh(), "DC3D8")
    assert match.heated.sum() == FACES * 12
    assert not match.stray.any()
    # A cap and a frustum. Twelve flat sides have 1.1% less area than a circle's.
    angle, radius = np.radians(12.0), 0.004
    slant = (0.025 - radius * (1 - np.sin(angle))) / np.cos(angle)
    frustum = np.pi * slant * (2 * radius * np.cos(angle) + slant * np.sin(angle))
    area = 2 * np.pi * radius**2 * (1 - np.sin(angle)) + frustum
    assert match.faces.area[match.heated].sum() == pytest.approx(0.989 * area, rel=0.005)


def test_a_layer_meshed_apart_is_not_taken_for_the_surface(place):
    outer, inner = (meshes.hollow_section(0.003, 0, 0.03, i) for i in ([0, 5e-5], [5e-5, 1e-3]))
    points, cells = np.vstack([outer[0], inner[0]]), np.vstack([outer[1], inner[1] + len(outer[0])])
    painted = EDGE.replace(layers=[{"material": "glass-epoxy", "thickness": "0.05 mm"}, *STEEL])
    match = place(painted, points, cells, "DC2D4")
    assert (match.heated.sum(), match.stray.sum()) == (FACES, 0)


@pytest.mark.parametrize("sweep", [55.0, -55.0])
def test_an_edge_may_be_swept_in_the_vehicles_axes(sweep, place, monkeypatch):
    monkeypatch.setattr("flightheat.export.matching._advice", lambda *_: "")  # It is slow.
    points, cells = edge_mesh()
    cosine, sine = np.cos(np.radians(sweep)), np.sin(np.radians(sweep))
    turned = points @ [[cosine, 0, -sine], [0, 1, 0], [sine, 0, cosine]]
    square, swept = place(EDGE, points, cells), place(EDGE, turned, cells)
    assert swept.heated.sum() == 2 * FACES
    assert swept.distance[swept.heated] == pytest.approx(square.distance[square.heated], abs=1e-8)
    with pytest.raises(fh.InputError, match="does not lie on"):
        place(EDGE.replace(sweep="45 deg"), turned, cells)


@pytest.mark.parametrize(("part", "mesh"), [(EDGE, edge_mesh), (TIP, tip_mesh)])
@pytest.mark.parametrize(
    ("scale", "shift", "given"),
    [
        (1000.0, 0.0, {}),
        (1 / 0.0254, 0.0, {}),
        (1.0, 0.0, {"mesh-units": "mm"}),
        (1.0, [0.0005, 0, 0], {}),
        (1.0, [-0.0005, 0, 0], {}),
        (1.0, [0, 0.0005, 0], {}),
        (1000.0, [40, -7, 3], {}),
        (1.0, 0.0, {"axis": "-y"}),
    ],
)
def test_wrong_units_or_place_are_refused_with_options_that_mend_them(
    part, mesh, scale, shift, given, place
):
    points, cells = mesh()
    with pytest.raises(fh.InputError, match="does not lie on") as refusal:
        place(part, scale * points + shift, cells, **given)
    offered = str(refusal.value).partition("It fits with: ")[2]
    options = dict(re.findall(r"--([\w-]+)[ =](\S+)", offered))
    right, mended = (
        place(part, points, cells),
        place(part, scale * points + shift, cells, **options),
    )
    assert np.array_equal(mended.heated, right.heated)
    assert mended.distance[right.heated] == pytest.approx(right.distance[right.heated], abs=1e-7)


@pytest.mark.parametrize(("part", "mesh"), [(EDGE, edge_mesh), (TIP, tip_mesh)])
def test_a_mesh_that_is_moved_at_random_is_never_mapped_wrongly(part, mesh, place, monkeypatch):
    monkeypatch.setattr("flightheat.export.matching._advice", lambda *_: "")  # It is slow.
    points, cells = mesh()
    right, random, refused = place(part, points, cells), np.random.default_rng(2), 0
    for _ in range(8):
        shift = random.choice([0.0, 1e-6, -3e-4, 1e-3, -3e-3, 0.02], 3) * (random.random(3) < 0.5)
        turn = np.eye(3)[random.permutation(3)] * random.choice([-1.0, 1.0], 3)
        try:
            found = place(part, (points + shift) @ turn, cells)
        except fh.InputError:
            refused += 1
            continue
        assert np.array_equal(found.heated, right.heated)
        assert found.distance[right.heated] == pytest.approx(right.distance[right.heated], abs=1e-5)
    assert 0 < refused < 8


@pytest.mark.parametrize(
    "other", [{"nose_radius": "3.5 mm"}, {"half_angle": "14 deg"}, {"half_angle": "10 deg"}]
)
def test_a_mesh_of_other_dimensions_is_refused(other, place):
    with pytest.raises(fh.InputError, match=r"element \d+ is [\d.]+ mm off|do not follow"):
        place(TIP.replace(**other), *tip_mesh())


def test_a_sharp_cone_cannot_show_its_units_so_they_are_asked_for(place):
    cone = fh.Part(name="c", shape="cone", half_angle="45 deg", stations={"x": 0.1}, layers=STEEL)
    section = np.array([[0.0, 0.0], [0.0, 70.0], [70.0, 70.0]]), np.array([[0, 2, 1]])
    with pytest.raises(fh.InputError, match="give --mesh-units"):
        place(cone, *section, "CAX3")
    assert place(cone, *section, "CAX3", **{"mesh-units": "mm"}).reach == pytest.approx(0.099, 1e-3)


def test_a_tube_takes_only_its_own_share_of_a_whole_vehicle(place):
    nose = fh.Part(name="nose", shape="nose", profile="hemisphere", radius="3 mm", layers=STEEL)
    tube = fh.Part(name="tube", shape="cylinder", behind="nose", length="27 mm", layers=STEEL)
    case = fh.Case(trajectory=fh.Steady(mach=2, altitude=0, duration=1), parts=[nose, tube])
    points, cells = meshes.hollow_section(0.003, 0.0, 0.03, [0.0, 1e-3], flank_steps=200)
    counts = [place(part, points[:, ::-1], cells, "CAX4").heated.sum() for part in case.parts]
    assert counts == [12, 200]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    (folder / "case.toml").write_text(CASE)
    points, cells = edge_mesh()
    tags = {key: [np.ones(len(cells), dtype=int)] for key in ("gmsh:physical", "gmsh:geometrical")}
    named = {"edge cap": np.array([1, 3])}
    mesh = meshio.Mesh(1000 * points, [("hexahedron", cells)], cell_data=tags, field_data=named)
    mesh.write(folder / "fin.msh", "gmsh22", binary=False)
    arguments = folder / "case.toml", "--mesh", folder / "fin.msh", "--out", folder / "out"
    refused = flightheat("export", *arguments)
    assert (refused.status, (folder / "out").exists()) == (2, False)
    outcome = flightheat("export", *arguments, *shlex.split(refused.error.partition("with: ")[2]))
    assert outcome.status == 0, outcome.error
    assert "Abaqus and ANSYS were not tried" in outcome.out
    return folder


def test_the_ansys_table_holds_the_heating_of_a_station_at_the_same_place(exported):
    table = np.loadtxt(exported / "out" / "ansys-points.csv", delimiter=",", skiprows=1)
    time, films, sinks = np.loadtxt(
        exported / "out" / "ansys-times.csv", delimiter=",", skiprows=1
    ).T
    row = table[np.abs(table[:, 0] - 15.0).argmin()]
    case = fh.load_case(exported / "case.toml")
    distance = 1e-3 * (row[0] - 3.0 + 1.5 * np.pi)
    part = case.parts[0].replace(stations={"here": distance})
    station = fh.simulate(case.with_part(part))["fin.here"]
    for columns, ours in ((films, station.film_coefficient), (sinks, station.recovery_temperature)):
        difference = row[columns.astype(int) - 1] - np.interp(time, station.time, ours)
        # The face has its neighbour's history, in which transition comes a little apart.
        assert np.trapezoid(np.abs(difference), time) < 0.01 * np.trapezoid(ours, station.time)


def test_the_paraview_series_holds_the_same_values(exported):
    listed = ElementTree.parse(exported / "out" / "paraview.pvd").findall("Collection/DataSet")
    time, films, _ = np.loadtxt(exported / "out" / "ansys-times.csv", delimiter=",", skiprows=1).T
    assert [float(entry.get("timestep")) for entry in listed] == pytest.approx(time)
    table = np.loadtxt(exported / "out" / "ansys-points.csv", delimiter=",", skiprows=1)
    frame = meshio.read(exported / "out" / listed[9].get("file"))
    assert frame.points[frame.cells[0].data].mean(axis=1) == pytest.approx(table[:, :3])
    found = frame.cell_data["film_coefficient_W_m2_K"][0]
    assert found == pytest.approx(table[:, int(films[9]) - 1], rel=1e-4)
    assert found.size == read_summary(exported / "out")["faces"] == 2 * FACES


def test_a_mesh_without_numbers_is_written_with_its_groups(exported):
    written = meshio.read(exported / "out" / "mesh.inp")
    (name,) = (name for name in written.cell_sets if name.startswith("EDGE_CAP"))
    assert len(written.cell_sets[name][0]) == len(written.cells[0]) == 4 * FACES


def test_a_capsule_gets_the_shock_layers_radiation_too():
    case = fh.load_case("capsule-entry")
    shield = fh.Part(
        name="shield", shape="sphere", radius="1 m", wall="radiative-equilibrium", emissivity=0.8
    )
    case = case.replace(parts=[shield], size=None)
    loads = face_loads(Simulator().run(case, shield), np.array([0.0]))
    time = np.linspace(loads.start, loads.start + loads.duration, 400)
    film, recovery, flux, wall = (values[0] for values in loads.at(time).values())
    # Such a wall gives off all that it takes in. The surroundings are too cold to count.
    taken, emitted = film * (recovery - wall) + flux, 0.8 * 5.670374e-8 * wall**4
    assert flux.max() > 0.2 * taken.max()
    assert taken == pytest.approx(emitted, abs=0.02 * emitted.max())


SQUARE = "*NODE\n1,0,0\n2,1.,0\n3,1.d0,1\n4,,1\n*ELEMENT,TYPE=DC2D4\n9,1,2,\n3,4\n"


def test_includes_and_one_instance_are_followed(tmp_path):
    (tmp_path / "square.inp").write_text(SQUARE)
    (tmp_path / "job.inp").write_text(
        "*Part, name=P\n** a comment\n*Include, input=square.inp\n*Element, type=T2D2\n10,1,2\n"
        "*End Part\n*Assembly\n*Instance, name=P-1, part=P\n*End Instance\n*End Assembly\n"
        "*Step\n*Include, input=not-yet-written.inp\n"
    )
    mesh = read_mesh(tmp_path / "job.inp")
    assert (mesh.instance, mesh.blocks[0].numbers.tolist()) == ("P-1", [9])
    assert mesh.points[mesh.blocks[0].nodes[0], :2].tolist() == [[0, 0], [1, 0], [1, 1], [0, 1]]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.inp", "*HEADING\n", "no 2-D or 3-D elements"),
        ("a.inp", SQUARE.replace("3,4\n", "3,5\n"), "line 6: node 5 is not defined"),
        ("a.inp", SQUARE.replace("3,4\n", "3\n"), "needs a number and 4 nodes"),
        ("a.inp", SQUARE.replace("1.d0", "one"), "line 1: under .NODE"),
        ("a.inp", SQUARE.replace("1.d0", "nan"), "not a usable number"),
        ("a.inp", SQUARE + SQUARE, "node 1 is defined twice"),
        ("a.inp", SQUARE.replace("DC2D4", "C3D5"), "C3D5 elements cannot be loaded"),
        ("a.inp", SQUARE + "*INSTANCE,NAME=A\n0.,5.,0.\n", "not moved"),
        ("a.inp", "*SYSTEM\n1,0,0\n" + SQUARE, "is not followed"),
        ("a.inp", "*INCLUDE,INPUT=a.inp\n", "include itself"),
        ("a.msh", "$MeshFormat\n4.1 0", "cannot be read as a mesh"),
        ("a.vtu", "<VTKFile", "cannot be read as a mesh"),
        ("a.step", "ISO-10303-21;", "cannot be read as a mesh"),
    ],
)
def test_a_bad_mesh_gets_one_message(name, text, message, tmp_path, capsys):
    (tmp_path / name).write_text(text)
    with pytest.raises(fh.InputError, match=message) as refusal:
        read_mesh(tmp_path / name)
    assert name in str(refusal.value)
    assert capsys.readouterr() == ("", "")


def test_a_damaged_mesh_is_mapped_or_refused_and_never_crashes(tmp_path):
    text, _ = meshes.inp_text(*meshes.hollow_section(0.003, 0, 0.03, [0, 1e-3]), "CPE4")
    random, refused = np.random.default_rng(1), 0
    for _ in range(60):
        at, length = random.integers(len(text)), random.integers(30)
        junk = random.choice(["", ",", "\n*", "1e999", "-", "0", "\n", "1e9"])
        (tmp_path / "a.inp").write_text(text[:at] + junk + text[at + length :])
        try:
            assert place_mesh(EDGE, tmp_path / "a.inp", Placing()).heated.sum() <= FACES
        except fh.InputError:
            refused += 1
    assert 30 < refused < 60


@pytest.mark.parametrize(
    ("missing", "arguments", "extra"),
    [("meshio", ["export", "fin-edge", "--mesh", "a.inp"], "mesh")],
)
def test_without_its_extra_a_command_names_it(missing, arguments, extra, monkeypatch):
    monkeypatch.setitem(sys.modules, missing, None)
    outcome = flightheat(*arguments)
    assert outcome.status == 2
    assert f'pip install ".[{extra}]"' in outcome.error


def test_heating_given_as_enthalpy_is_exported_whole():
    part = EDGE.replace(mass_transfer_coefficient=0.05, recovery_enthalpy=2e6, emissivity=0.0)
    case = fh.Case(trajectory=fh.Steady(mach=0.0, altitude=0.0, duration=2.0), parts=[part])
    run = Simulator().run(case, part)
    history = loads._history(run, run.stations["stagnation"])
    station = fh.simulate(case)["fin.stagnation"]
    start = history.film[0] * (history.recovery[0] - station.surface_temperature[0])
    assert start + history.flux[0] == pytest.approx(0.05 * 2e6, rel=0.01)  # The wall is at 288 K.


def test_loads_that_are_cooler_than_the_design_s_basis_say_so():
    sizing = {"part": "fin", "vary": "radius", "between": (0.001, 0.01), "basis": "worst"}
    flight = fh.Steady(mach=4.0, altitude=25e3, duration=5.0)
    result = fh.simulate(fh.Case(trajectory=flight, parts=[EDGE], size=sizing))
    (warning,) = _hotter_at_worst(result, EDGE)
    assert warning.severity == Severity.DECISIVE
    assert "stainless-304 reaches" in warning
    assert "To export that heating" in warning


@pytest.mark.parametrize(("gmsh_type", "count"), [(18, 15), (13, 18)])
def test_the_middle_nodes_of_gmshs_wedges_lie_on_their_edges(gmsh_type, count, tmp_path):
    corners = np.array([[x, y, z] for z in (0, 1) for x, y in ((0, 0), (1, 0), (0, 1))])
    # As Gmsh's manual numbers them: the edges, and then the centres of the square faces.
    between = ["01", "02", "03", "12", "14", "25", "34", "35", "45", "0134", "0235", "1245"]
    points = [*corners, *(corners[list(map(int, word))].mean(axis=0) for word in between)][:count]
    nodes = [f"{n} {x} {y} {z}" for n, (x, y, z) in enumerate(points, 1)]
    element = f"1 {gmsh_type} 2 1 1 " + " ".join(map(str, range(1, count + 1)))
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(count), *nodes, "$EndNodes"]
    lines += ["$Elements", "1", element, "$EndElements", ""]
    (tmp_path / "wedge.msh").write_text("\n".join(lines))
    mesh = read_mesh(tmp_path / "wedge.msh")
    (block,) = mesh.blocks
    own = mesh.points[block.nodes[0]]
    assert own[6:] == pytest.approx(own[np.array(block.shape.edges)].mean(axis=1))


def test_a_section_of_revolution_about_a_slanting_axis_is_written_whole(tmp_path):
    points, cells = meshes.solid_section(0.004, 12.0, 0.025)
    turned = points[:, :2] @ np.array([[0.8, -0.6], [0.6, 0.8]])
    meshio.Mesh(np.pad(turned, ((0, 0), (0, 1))), [("triangle", cells)]).write(tmp_path / "m.vtu")
    match = place_mesh(TIP, tmp_path / "m.vtu", Placing.read(None, None, "0.8,-0.6", None))
    (tmp_path / "m.inp").write_bytes(mesh_include(match))
    written = read_mesh(tmp_path / "m.inp").points
    assert written[:, [1, 0]] == pytest.approx(np.abs(points[:, :2]), abs=1e-9)


def test_elements_that_may_have_faces_are_not_left_out_in_silence(tmp_path):
    text = meshes.inp_text(*edge_mesh(), "C3D8")[0]
    text += "".join(f"*ELEMENT, TYPE={kind}\n9001, 1, 2\n" for kind in ("SPRINGA", "SC8R", "B31"))
    (tmp_path / "mesh.inp").write_text(text)
    assert read_mesh(tmp_path / "mesh.inp").unread == ("SC8R",)
    (tmp_path / "case.toml").write_text(CASE)
    run = "export", tmp_path / "case.toml", "--mesh", tmp_path / "mesh.inp", "--out", tmp_path / "o"
    assert "SC8R elements get no heating" in flightheat(*run).out.splitlines()[0]
    assert read_summary(tmp_path / "o")["verdict"] == "doubtful"


def test_a_mesh_of_unknown_elements_alone_is_refused_by_their_name(place):
    with pytest.raises(fh.InputError, match="DCC3D8 elements cannot be loaded"):
        place(EDGE, *edge_mesh(), "DCC3D8")

"""A mesh as a part. Its flow is compared with others' in tests/flow/spatial."""

from functools import cache

import numpy as np
import pytest
from cases import SIGMA, START, assert_within, cold_wall, fly, last_values, layer, steady
from mesh_files import ball, box, read, stl_text
from mesh_parts import as_part, blunt_cone, wedge
from scipy.spatial import ConvexHull
from shared_data import SHARED, needs

import flightheat as fh
from flightheat.cautions.caution import Severity
from flightheat.cautions.wording import surfaces as say
from flightheat.simulation.skin import skin_of

CONE, BALL, WEDGE = as_part(blunt_cone()), as_part(ball(3, 0.1)), as_part(wedge())
OUTLINE = {"shape": "cone", "half_angle": "10 deg", "nose_radius": 0.05}
STEEL = {"layers": [layer(0.002, service_limit=900.0)], "initial_temperature": START}
DASH = fh.Trajectory(time=[0, 10, 20], altitude=[20e3] * 3, velocity=[1_500, 1_500, 900])
COARSE = 0.5


def warning(result, kind):
    return next((own for own in result.warnings if own.is_a(kind)), None)


def test_a_blunt_cone_is_as_hot_as_its_outline_and_weakest_at_its_nose():
    laminar = {"wall": "layers", "boundary_layer": "laminar", **STEEL}
    mesh = fly(DASH, COARSE, **CONE, **laminar)
    outline = fly(DASH, COARSE, **OUTLINE, **laminar)["p.stagnation"]
    rise, faces = outline.peak_surface_temperature - START, mesh.parts["p"].faces
    # The flow over a mesh is within 8% of an outline's.
    for peak in (mesh["p.nose"].peak_surface_temperature, faces.peak_surface_temperature.max()):
        assert_within(peak - START, rise, 0.08)
    verdict = mesh.verdict.parts["p"]
    assert np.linalg.norm(verdict.point) < 0.01
    assert verdict.distance is None
    assert verdict.margin == pytest.approx(mesh["p.nose"].margin, abs=0.1)
    assert 0.0 <= faces.margin.min() - verdict.margin < 0.01 * rise
    assert verdict.worst_margin < verdict.margin
    # All the heat that arrives is stored, since nothing radiates.
    end = faces.at(mesh.time[-1:])
    stored = 8_000 * 500 * 0.002 * ((end["surface_K"] + end["back_K"])[0] / 2 - START)
    assert_within(faces.triangles.areas @ stored, faces.triangles.areas @ faces.heat_load, 0.02)


@pytest.mark.parametrize(("attack", "slip"), [(0, 0), (50, 0), (-130, 0), (20, 40)])
def test_a_sphere_stagnates_where_the_stream_meets_it(attack, slip):
    a, b = np.radians([attack, slip])
    point = -0.1 * np.array([np.cos(a) * np.cos(b), -np.sin(b), np.sin(a) * np.cos(b)])
    keys = {"angle_of_attack": a, "sideslip": b, "stations": {"a": point}}
    mesh = cold_wall(steady(6.0), **BALL, **keys, boundary_layer="laminar")
    assert_within(
        last_values(mesh), last_values(cold_wall(steady(6.0), shape="sphere", radius=0.1)), 0.08
    )


def test_a_mesh_follows_the_flights_angle_of_attack_with_its_sign():
    flight = fh.Trajectory(
        time=[0, 10], altitude=[20e3] * 2, velocity=[1_500] * 2, angle_of_attack=[0.2, -0.2]
    )
    keys = {**CONE, "stations": {"below": [0.4, 0, -0.11], "above": [0.4, 0, 0.11]}}
    followed, held = cold_wall(flight, **keys), cold_wall(flight, **keys, angle_of_attack=0.2)
    below, above = (followed[name].convective_flux for name in ("p.below", "p.above"))
    assert below[0] > 2 * above[0]
    assert_within([below[0], above[0]], last_values(held), 0.02)  # It reads between instants.
    assert_within([above[-1], below[-1]], last_values(held), 0.02)


def test_a_tumbling_sphere_gets_its_mean_over_the_surface():
    keys = {**BALL, "boundary_layer": "laminar"}
    faces = cold_wall(steady(8.0, 50e3), **keys).parts["p"].faces
    mean = np.average(faces.peak_convective_flux, weights=faces.triangles.areas)
    tumbling = cold_wall(steady(8.0, 50e3), resolution=COARSE, **keys, tumbling=True)
    assert_within(last_values(tumbling), mean, 0.05)  # From only 32 attitudes.
    assert not tumbling.warnings


def test_a_station_depends_on_no_other():
    own, others = {"a": [0.02, 0.0, 0.04]}, {"b": [0.0, 0.0, 0.0], "c": [0.3, 0.1, 0.0]}
    alone, among = (cold_wall(DASH, **CONE, stations=own | more) for more in ({}, others))
    assert alone["p.a"].convective_flux == pytest.approx(among["p.a"].convective_flux, rel=1e-9)


def test_each_region_has_its_own_wall_and_is_graded_by_it():
    nose = {"name": "cap", "x": [0.0, 0.03], "wall": "radiative-equilibrium", "emissivity": 0.8}
    aft = {"name": "aft", "x": [0.3, 1.0], "layers": [layer(2e-4, service_limit=400.0)]}
    stations = {"tip": [0, 0, 0], "mid": [0.2, 0, 0.08], "end": [0.45, 0, 0.12]}
    result = fly(DASH, COARSE, **CONE, **STEEL, regions=[nose, aft], stations=stations)
    tip, plain = result["p.tip"], fly(DASH, COARSE, **CONE, **STEEL, stations=stations)
    emitted = 0.8 * SIGMA * (tip.surface_temperature**4 - result.air_temperature**4)
    assert_within(tip.convective_flux, emitted, 0.01)
    assert_within(*(own["p.mid"].peak_surface_temperature for own in (result, plain)), 1e-9)
    verdict = result.verdict.parts["p"]
    assert (verdict.damage, verdict.predicted.zone) == ("weakened", "aft")
    assert verdict.point.x > 0.3
    assert "aft" in result.verdict.text


def test_an_ablating_region_recedes_as_its_outline_does():
    shield = [{"material": "ptfe", "thickness": "10 mm"}, *STEEL["layers"]]
    cap = {"name": "cap", "x": [0.0, 0.05], "layers": shield, "wall": "ablating"}
    mesh = fly(steady(9.0), COARSE, **CONE, **STEEL, regions=[cap])["p.nose"]
    keys = {"layers": shield, "wall": "ablating", "initial_temperature": START}
    outline = fly(steady(9.0), COARSE, **OUTLINE, **keys)["p.stagnation"]
    assert_within(mesh.extras["recession_m"][-1], outline.extras["recession_m"][-1], 0.1)


def test_a_knife_edge_is_a_cylinder_of_its_stated_radius():
    keys = {"wall": "layers", "stations": {"edge": [0.0, 0.2, 0.0]}, **STEEL}
    assert warning(fly(DASH, COARSE, **WEDGE, **keys), say.KNIFE_EDGE).severity == Severity.DECISIVE
    mesh = fly(DASH, COARSE, **WEDGE, **keys, edge_radius=0.002, sideslip="30 deg")
    edge = {"shape": "leading-edge", "radius": 0.002, "sweep": "30 deg", "half_angle": "10 deg"}
    alone = fly(DASH, COARSE, **edge, **STEEL, wall="layers").parts["p"].peak_surface_temperature
    assert_within(mesh["p.edge"].peak_surface_temperature, alone, 0.005)
    assert_within(mesh.parts["p"].peak_surface_temperature, alone, 0.005)
    assert not warning(mesh, say.KNIFE_EDGE)
    section = fly(DASH, COARSE, **edge, **STEEL).parts["p"].peak_surface_temperature
    assert_within(warning(mesh, say.TIGHT).values["lower"], alone - section, 0.1)


def test_two_swept_knife_edges_meet_in_an_unswept_one():
    back, half, thick = 0.1, 0.3, 0.02  # Swept 18 degrees.
    nose, left, right = [0.0, 0.0, 0.0], [back, -half, 0.0], [back, half, 0.0]
    top, keel = [0.3, 0.0, thick], [0.3, 0.0, -thick]
    sides = [nose, top, right], [nose, left, top], [nose, right, keel], [nose, keel, left]
    arrow = as_part(np.array([*sides, [top, keel, right], [top, left, keel]]))
    mesh = fly(DASH, COARSE, **arrow, **STEEL, wall="layers", edge_radius=0.002)
    edge = fly(DASH, COARSE, shape="leading-edge", radius=0.002, **STEEL, wall="layers")
    peaks = (each.parts["p"].peak_surface_temperature for each in (mesh, edge))
    assert_within(*peaks, 0.005)  # As for a straight knife edge.


def test_faces_on_either_side_of_transition_read_from_their_own_kind():
    case = fh.load_case("glider").replace(size=None)
    part = case.parts[0].replace(layers=[{"material": "inconel-718", "thickness": "3 mm"}])
    middles = part.surface.centres
    near = np.linalg.norm(middles - [1.406, 0.425, -0.044], axis=1).argsort()[:12]
    part = part.replace(stations={f"s{face}": tuple(middles[face].tolist()) for face in near})
    result = fh.simulate(case.replace(parts=[part]))
    own = [station.peak_surface_temperature for station in result.stations.values()]
    assert np.ptp(own) > 100.0  # Behind the swept edge, some are laminar and some turbulent.
    assert_within(result.parts["glider"].faces.peak_surface_temperature[near], own, 0.05)


def test_a_fin_of_no_thickness_has_a_knife_edge(tmp_path):
    fin = np.array([[[0.0, 0.0, 0.0], [0.2, 0.0, 0.0], [0.2, 0.0, 0.1]]])
    spots = skin_of(read(tmp_path, fin, mirror=False)[0], 0.002).sharp_spots(np.eye(3)[:1])
    edges = np.abs([spot.edge for spot in spots if spot.edge])
    assert_within(edges[:, 0], 2 * edges[:, 2], 1e-5)  # The leading edge alone.
    assert len(edges)


@pytest.mark.parametrize("seed", range(2))
def test_a_random_body_is_heated_alike_however_its_file_is_written(seed, tmp_path):
    dice = np.random.default_rng(seed)
    points = dice.normal(size=(200, 3))
    points *= dice.uniform(0.08, 0.3, 3) / np.linalg.norm(points, axis=1)[:, None]
    corners = points[ConvexHull(points).simplices]  # Some are wound inward.
    attack, slip = dice.uniform(-0.4, 0.4, 2)
    stations = corners[np.argsort(corners[:, 0, 0])[[0, 40, 80]]].mean(axis=1)

    def rises(corners, stations, **keys):
        (file := tmp_path / f"{keys['unit']}.stl").write_text(stl_text(body=corners))
        keys |= {"file": file, "stations": dict(zip("abc", stations, strict=True)), **STEEL}
        result = fly(steady(5.0), COARSE, shape="mesh", angle_of_attack=attack, **keys)
        faces = result.parts["p"].faces.peak_surface_temperature
        assert START < faces.min() < faces.max() < 216.65 * (1 + 0.2 * 5.0**2)
        peaks = [station.peak_surface_temperature for station in result.stations.values()]
        return np.array([faces.max(), *peaks]) - START

    # Reordered, mirrored, moved and in millimetres, with a repeated face and one of no area.
    other = np.vstack([np.roll(dice.permutation(corners), 1, axis=1), corners[:1, [0, 0, 1]]])
    mirror, shift = np.array([1.0, -1.0, 1.0]), dice.normal(size=3)
    other = 1e3 * (np.vstack([other, other[:1]]) * mirror + shift)
    # Long faces are split differently, which moves the hottest one's middle a little.
    assert_within(
        rises(other, stations * mirror + shift, unit="mm", sideslip=-slip),
        rises(corners, stations, unit="m", sideslip=slip),
        0.005,
    )


def test_a_wall_thicker_than_its_fin_is_warned_of():
    def said(thickness):
        fin = {**as_part(wedge(1.0)), "layers": [layer(thickness)]}
        return warning(fly(DASH, COARSE, **fin), say.CRAMPED)

    assert said(0.002)
    assert not said(1e-4)


def test_low_speed_is_warned_of_only_where_it_could_decide():
    keys = {**CONE, "initial_temperature": START}

    @cache
    def rise(mach):
        plain = fly(steady(mach, 3e3), COARSE, **keys, layers=[layer(0.002)])
        return plain.parts["p"].peak_surface_temperature - START

    def said(mach, room):
        flight, wall = steady(mach, 3e3), [layer(0.002, service_limit=START + room * rise(mach))]
        found = warning(fly(flight, COARSE, **keys, layers=wall), say.TOO_SLOW)
        return found and found.severity

    assert said(1.7, 1.05) == said(1.7, 0.95) == Severity.DECISIVE
    assert said(1.7, 2.0) == Severity.DOUBT
    assert not said(2.5, 1.05)


def test_the_lee_is_warned_of_only_where_it_could_decide():
    def run(limit):
        top = {
            "name": "top",
            "x": [0.2, 0.49],
            "z": [0.07, 1],
            "layers": [layer(1e-3, service_limit=limit)],
        }
        wall = {"layers": [layer(0.01)], "initial_temperature": START}
        return fly(DASH, COARSE, **CONE, **wall, angle_of_attack="30 deg", regions=[top])

    loose = run(2_000.0)
    tight = run(2_010.0 - loose.verdict.parts["p"].margin)
    assert warning(tight, say.LEE).severity == Severity.DECISIVE
    assert (own := warning(loose, say.LEE)) is None or own.severity < Severity.DECISIVE


def test_long_work_tells_what_it_is_doing_and_can_be_stopped():
    def listen(words):
        if "place 11 of" in words:
            raise KeyboardInterrupt

    case = fh.Case(trajectory=DASH, parts=[fh.Part(name="p", **CONE, **STEEL)], resolution=COARSE)
    with pytest.raises(KeyboardInterrupt):
        fh.simulate(case, complete=True, activity=listen)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"surface": None}, "goes with a file"),
        ({"stations": {"a": "20 mm"}}, "give a point"),
        ({"ray": "windward"}, "Remove ray"),
        ({"wall": "2d"}, "needs an outline"),
        ({"tumbling": True, "sideslip": 0.1}, "tumbling takes no"),
        (
            {"hot_spots": [{"name": "s", "kind": "factor", "factor": 2.0, "at": 0.1}]},
            "hot spot needs",
        ),
        ({"regions": [{"name": "r"}]}, "say where it is"),
        ({"regions": [{"name": "r", "group": "wing"}]}, "wing"),
        ({"regions": [{"name": "r", "x": [5.0, 6.0]}]}, "spans x = 0 to 500 mm"),
        ({"regions": [{"name": "r", "group": "body"}]}, "cover the whole"),
        (
            {"regions": [{"name": "r", "x": [0, 0.1], "layers": [{"material": "copper"}]}]},
            "thickness",
        ),
        ({**OUTLINE, "surface": None, "angle_of_attack": "40 deg"}, "at most 30 deg"),
    ],
)
def test_what_a_mesh_cannot_do_is_refused(keys, words):
    with pytest.raises(fh.InputError, match=words):
        fh.Part(name="p", **CONE | STEEL | keys)


def test_a_cube_has_no_knife_edges_and_is_hottest_at_its_rim():
    stations = {"middle": [-0.05, 0, 0], "rim": [-0.05, 0.045, 0]}
    result = fly(
        steady(8.0, 40e3), COARSE, **as_part(box(0.1, 0.1, 0.1)), **STEEL, stations=stations
    )
    assert not warning(result, say.KNIFE_EDGE)
    assert result["p.rim"].heat_load > 1.1 * result["p.middle"].heat_load


def test_a_rolling_cone_gets_the_mean_of_its_rays():
    def flux(ray):
        keys = {"shape": "cone", "half_angle": "10 deg", "stations": {"a": 0.5}, "ray": ray}
        return last_values(cold_wall(steady(6.0), **keys, angle_of_attack="8 deg"))[0]

    rays = [flux(f"{degrees} deg") for degrees in range(0, 181, 20)]
    assert (rays[0], rays[-1]) == (flux("windward"), flux("leeward"))
    assert_within(flux("mean"), np.trapezoid(rays) / 9, 0.02)  # By two different quadratures.


@needs("meshes")
@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("half_lifting_body", {"unit": "m"}),
        ("lifting_body", {"unit": "m"}),
        ("rocket", {"unit": "mm", "nose": "+z"}),
        ("fuselage", {"unit": "m", "nose": "+x", "up": "-z"}),
        ("waverider", {"unit": "m", "nose": "-z", "up": "+y"}),
    ],
)
def test_real_files_run(name, keys):
    file = SHARED / "meshes" / f"{name}.stl"
    part = fh.Part(name="p", shape="mesh", file=file, edge_radius="2 mm", **keys, **STEEL)
    result = fh.simulate(fh.Case(trajectory=steady(5.0), parts=[part], resolution=COARSE))
    peaks = result.parts["p"].faces.peak_surface_temperature
    assert START < peaks.min() < peaks.max() < 216.65 * (1 + 0.2 * 5.0**2)

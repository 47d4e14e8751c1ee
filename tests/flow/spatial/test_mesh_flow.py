"""The flow over triangles, against outlines, exact geometry and its own symmetries."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import ConvexHull, Delaunay
from scipy.spatial.transform import Rotation

from flightheat.flow.shapes import straight_body
from flightheat.flow.spatial.instants import stream_directions, tumbling_directions
from flightheat.flow.spatial.mesh import edge_sweep, knife_edges, mesh_flow
from flightheat.flow.spatial.sampling import representatives
from flightheat.flow.spatial.shadows import shadowed
from flightheat.flow.spatial.triangles import Places, Surface, revolved, unit
from flightheat.flow.surface import surface_flow
from flightheat.heating.regimes import heat_regimes
from flightheat.heating.transition import Onset
from flightheat.validation.bodies import cold_mesh, cold_wall, steady_stream

AHEAD = stream_directions(0.0)
LIKE_OUTLINE = 0.08  # What the manual promises.
ROUND = np.radians([0.0, 10.0, 30.0, 50.0, 70.0])


@pytest.fixture(scope="module")
def stream():
    return steady_stream(mach=6.0, altitude=25_000.0)


def hull(points):
    faces = ConvexHull(points).simplices
    inward = np.linalg.det((points - points.mean(axis=0))[faces]) < 0.0
    return Surface(points, np.where(inward[:, None], faces[:, ::-1], faces))


def ellipsoid(count, axes=(0.1, 0.1, 0.1)):
    return hull(tumbling_directions(count) * axes)


def cube():
    return hull(0.1 * np.array(np.meshgrid(*[[0.0, 1.0]] * 3)).reshape(3, -1).T)


def heated(stream, surface, directions, places):
    return cold_mesh(mesh_flow(stream, surface, directions, places))


def everywhere(surface, step=1):
    return Places.middles(np.arange(0, len(surface.faces), step))


def test_an_irregular_sphere_is_heated_as_its_outline(stream):
    surface = ellipsoid(1_500)
    points = 0.1 * np.column_stack([-np.cos(ROUND), 0.6 * np.sin(ROUND), 0.8 * np.sin(ROUND)])
    body = straight_body(0.0, axisymmetric=True, tip_radius=0.1)
    assert heated(stream, surface, AHEAD, surface.nearest(points)) == pytest.approx(
        cold_wall(surface_flow(stream, body, 0.1 * ROUND)), rel=LIKE_OUTLINE
    )
    assert np.median(surface.curvatures, axis=0) == pytest.approx([10.0, 10.0], rel=0.05)


@pytest.mark.parametrize("rings", [2, 20])
def test_a_cone_is_heated_as_its_outline_even_as_one_ring_of_slivers(stream, rings):
    angle, along, at = np.radians(10.0), np.linspace(0.0, 1.0, rings), np.array([0.03, 0.4, 0.9])
    surface = revolved(along * np.cos(angle), along * np.sin(angle), 36)
    places = surface.nearest(np.outer(at, [np.cos(angle), 0.0, -np.sin(angle)]))
    outline = surface_flow(stream, straight_body(angle, axisymmetric=True), at)
    assert heated(stream, surface, AHEAD, places) == pytest.approx(cold_wall(outline), rel=0.03)


@pytest.mark.parametrize("degrees", [0.0, 30.0, 60.0])
def test_a_swept_cylinder_is_heated_as_its_outline(stream, degrees):
    surface, sweep = revolved(np.linspace(0, 2, 11), np.full(11, 0.02), 48), np.radians(degrees)
    points = np.column_stack([1.5 + 0 * ROUND, 0.02 * np.sin(ROUND), -0.02 * np.cos(ROUND)])
    flow = mesh_flow(stream, surface, stream_directions(np.pi / 2 - sweep), surface.nearest(points))
    body = straight_body(0.0, axisymmetric=False, tip_radius=0.02, sweep=sweep)
    assert cold_mesh(flow) == pytest.approx(
        cold_wall(surface_flow(stream, body, 0.02 * ROUND)), rel=LIKE_OUTLINE
    )
    # Poll's criterion needs the edge's radius and sweep.
    found = flow.flows[2].inflow.body
    assert (found.tip_radius, found.sweep) == pytest.approx((0.02, sweep), rel=0.03)


def test_a_wedge_of_eight_faces_is_heated_as_its_outline_and_has_a_knife_edge(stream):
    half = np.tan(np.radians(8.0))
    surface = hull(
        np.array([[x, y, x * z] for x, z in [(0, 0), (1, half), (1, -half)] for y in (0, 2.0)])
    )
    outline = surface_flow(
        stream, straight_body(np.radians(8.0), axisymmetric=False), np.ones(1) / 2
    )
    place = surface.nearest(np.array([[0.495, 1.0, 0.495 * half]]))
    assert heated(stream, surface, AHEAD, place) == pytest.approx(cold_wall(outline), rel=0.02)
    ends, outward, _ = knife_edges(surface)
    slipping = stream_directions(0.0, np.radians(5.0))
    sweeps = np.degrees(edge_sweep(unit(ends[:, 1] - ends[:, 0]), outward, slipping))[:, 0]
    assert ends[sweeps < 80.0][..., 0].tolist() == [[0.0, 0.0]]
    assert sweeps.min() == pytest.approx(5.0)


def test_a_wedge_that_curls_into_a_keel_keeps_its_pressure(stream):
    """As under a waverider. A swept cylinder's pressure would be 30% below the cone's."""
    slope = np.radians(10.0)
    x, y = (own.ravel() for own in np.meshgrid(np.linspace(0, 1, 21), np.linspace(-0.2, 0.2, 17)))
    z = -np.tan(slope) * x + x**2 * y**2
    surface = Surface(np.column_stack([x, y, z]), Delaunay(np.c_[x, y]).simplices[:, ::-1])
    at = np.array([0.5, 0.7, 0.9])
    places = surface.nearest(np.column_stack([at, 0.005 + 0 * at, -np.tan(slope) * at]))
    wedge, cone = (
        cold_wall(surface_flow(stream, straight_body(slope, axisymmetric=is_cone), at))[:, 0]
        for is_cone in (False, True)
    )
    pressure = heated(stream, surface, AHEAD, places)[:, 0]
    assert ((cone < pressure) & (pressure < wedge)).all()


def test_turning_the_mesh_and_the_stream_together_changes_nothing(stream):
    surface, turn = ellipsoid(400, (0.08, 0.3, 0.2)), Rotation.random(random_state=1).as_matrix()
    turned = Surface(surface.vertices @ turn.T + 3.0, surface.faces)
    directions, places = stream_directions(0.3, 0.1), everywhere(surface, 17)
    assert heated(stream, turned, directions @ turn.T, places) == pytest.approx(
        heated(stream, surface, directions, places), rel=1e-4
    )


def test_four_times_the_triangles_hardly_move_the_peak(stream):
    peaks, directions = [], stream_directions(0.3)
    for count in (1_500, 6_000):
        surface = ellipsoid(count, (0.15, 0.15, 0.1))
        front = np.flatnonzero(surface.normals @ directions[0] < -0.95)
        peaks.append(heated(stream, surface, directions, Places.middles(front))[:, 1].max())
    assert peaks[0] == pytest.approx(peaks[1], rel=0.03)


def test_only_a_deep_wake_is_a_shadow():
    front, back = ellipsoid(200), ellipsoid(200, (0.03, 0.03, 0.03))
    for gap, expected in ((0.2, True), (2.0, False)):  # The wake closes within 15 degrees.
        both = Surface(
            np.vstack([front.vertices, back.vertices + np.array([gap, 0, 0])]),
            np.vstack([front.faces, back.faces + 200]),
        )
        noses = both.nearest(np.array([[-0.1, 0, 0], [gap - 0.03, 0, 0]]))
        assert shadowed(both, AHEAD[0], noses).tolist() == [False, expected]


def test_a_tumbling_cube_meets_its_mean_frontal_area_and_is_heated_alike_all_round(stream):
    surface, directions = cube(), tumbling_directions()
    facing = np.maximum(-surface.normals @ directions.T, 0.0).mean(axis=1)
    assert facing == pytest.approx(0.25, rel=0.04)  # Cauchy's theorem.
    sides = surface.nearest(0.05 + 0.05 * np.vstack([np.eye(3), -np.eye(3)]))
    mean = np.mean([heated(stream, surface, each, sides)[:, 1] for each in directions], axis=0)
    assert mean == pytest.approx(mean.mean(), rel=0.15)


def test_heating_is_finite_and_continuous_from_rest_at_any_attitude(stream):
    share = np.linspace(0.0, 1.0, 150)
    names = "altitude", "temperature", "pressure", "density", "surroundings"
    flight = replace(
        stream,
        time=share,
        velocity=1_500.0 * share,
        **{name: getattr(stream, name).repeat(share.size) for name in names},
    )
    surface = ellipsoid(300, (0.3, 0.15, 0.1))
    flow = mesh_flow(flight, surface, stream_directions(3 * share, share), everywhere(surface, 31))
    flux = cold_mesh(flow)[:, 1:]
    assert not flux[..., 0].any()
    assert np.abs(np.diff(flux)).max() < 0.08 * flux.max()  # Steps in speed alone make 2%.
    assert flow.separated.max() > 0.99


def test_a_few_places_stand_for_all_and_hold_the_hottest(stream):
    surface, directions = ellipsoid(400, (0.3, 0.15, 0.1)), stream_directions(0.3)
    places, bends = everywhere(surface), surface.curvatures.sum(axis=1)
    sample = representatives(stream, surface, [directions], places, bends, 150)
    every = heated(stream, surface, directions, places)[:, 1:, 0]
    read = sample.spread(every[sample.chosen])
    # The survey is coarser than the solution, and ranks by a simpler law.
    is_warm = every > 0.1 * every.max(axis=0)  # Cooler places are told apart less.
    assert np.percentile(np.abs(read / every - 1)[is_warm], 90) < 0.06
    assert read.max(axis=0) == pytest.approx(every.max(axis=0), rel=0.02)


def test_faces_of_no_area_change_nothing(stream):
    surface = ellipsoid(400)
    face = int((surface.normals @ unit(np.array([-1.0, 0.3, 0.2]))).argmax())
    a, b, c = surface.faces[face]
    mended = Surface(
        np.vstack([surface.vertices, surface.vertices[[a, b]].mean(axis=0)]),
        np.vstack([np.delete(surface.faces, face, 0), [[a, 400, c], [400, b, c], [a, b, 400]]]),
    )
    behind = 0.1 * unit(np.array([[-1.0, 0.9, 0.6]]))
    assert heated(stream, mended, AHEAD, mended.nearest(behind)) == pytest.approx(
        heated(stream, surface, AHEAD, surface.nearest(behind)), rel=0.02
    )


def test_dividing_flat_faces_moves_no_place_and_opens_no_seam():
    surface, random = cube(), np.random.default_rng(0)
    places = Places(random.integers(len(surface.faces), size=200), random.dirichlet([1, 1, 1], 200))
    finer, moved = surface.divided(places)
    assert finer.positions(moved) == pytest.approx(surface.positions(places))
    assert moved.shares.min() >= 0.0
    assert (finer.twins >= 0).all()
    assert finer.areas.sum() == pytest.approx(surface.areas.sum())
    assert np.linalg.norm(finer.sides, axis=2).max() <= surface.size / 16


@pytest.mark.parametrize("degrees", [0.0, 60.0])
def test_a_slab_keeps_the_pressure_of_its_round_edge(degrees):
    stream, sweep = steady_stream(mach=15.0, altitude=45_000.0), np.radians(degrees)
    body = straight_body(0.0, axisymmetric=False, tip_radius=0.02, sweep=sweep)
    x, z, _ = body.at(0.02 * np.append(np.linspace(0, np.pi / 2, 13), np.geomspace(1.7, 30, 20)))
    x, z = np.append(x[:0:-1], x), np.append(-z[:0:-1], z)
    left = np.arange(x.size - 1)
    right = left + x.size
    surface = Surface(
        np.vstack([np.column_stack([x, np.full(x.size, y), z]) for y in (-6.0, 1.0)]),
        np.column_stack([left, left + 1, right, left + 1, right + 1, right]).reshape(-1, 3),
    )
    at = np.array([0.06, 0.15, 0.4])
    places = surface.nearest(np.column_stack([body.at(at).x, 0 * at, body.at(at).r]))
    ours = heated(stream, surface, stream_directions(0.0, -sweep), places)
    # It is three to thirty times the ambient pressure.
    assert ours == pytest.approx(cold_wall(surface_flow(stream, body, at)), rel=0.15)


@pytest.mark.parametrize("seed", range(4))
def test_a_jagged_body_at_any_attitude_gets_finite_heating_in_every_regime(stream, seed):
    dice = np.random.default_rng(seed)
    smooth = ellipsoid(150, dice.uniform(0.01, 0.5, 3))
    surface = Surface(smooth.vertices * dice.uniform(0.8, 1.2, (150, 1)), smooth.faces[5:])
    flow = mesh_flow(stream, surface, unit(dice.normal(size=(1, 3))), everywhere(surface, 3))
    for group in flow.groups:
        flows, walls = [flow.flows[place] for place in group], np.array([300.0, 900.0])
        for each in heat_regimes(flows, stream.time, walls, "eckert", "sommer-short", "enthalpy"):
            for regime in ("transition", "tripped-anywhere"):
                film = each.heating(regime, Onset(), 1.0)[0].film
                assert ((film > 0.0) & (film < 1e5)).all()

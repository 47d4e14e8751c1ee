"""Sizes against closed forms, and the search against functions whose answer is known."""

import math

import exact
import numpy as np
import pytest
from cases import SIGMA, START, cold_wall, first, layer, material, steady, tunnel
from scipy import integrate, optimize, stats

import flightheat as fh
from flightheat.analysis.sizing.search import UNMADE, acceptable_ranges
from flightheat.analysis.study.run import study
from flightheat.case.study import Study

REQUIRED = 5e-3
"""The accuracy that the project requires of a size."""
FLUX, DURATION, RISE, CAPACITY = 2e5, 10.0, 100.0, 8_000.0 * 500.0
SINK = FLUX * DURATION / (CAPACITY * RISE)
"""The volume for each unit of heated area with which an isothermal body rises by `RISE`: 5 mm."""
STILL = fh.Steady(mach=0.0, temperature=START, pressure=1e5, duration=DURATION)
SKIN = {"shape": "prescribed", "heat_flux": FLUX, "wall": "thin-skin", "layers": [layer(0.001)]}
EDGE = {"shape": "leading-edge", "radius": 0.01}
SPHERE = {"shape": "sphere", "radius": 0.01}
SHARP = {"half_angle": "30 deg", "depth": 0.1, "stations": {"far": 0.1}}


def question(part, vary="thickness", between=(1e-3, 0.05), flight=STILL, study=None, **keys):
    keys = {"limit": START + RISE, **keys}
    return fh.Case(
        trajectory=flight,
        parts=[fh.Part(name="p", initial_temperature=START, **part)],
        size=fh.Sizing(part="p", vary=vary, between=between, **keys),
        study=study,
    )


def sized(*arguments, **keys):
    best = fh.size(question(*arguments, **keys))[0]
    assert best.feasible
    assert -0.5 < best.peak - (best.limit - keys.get("margin", 0.0)) <= 0.0
    return best


def size_for(rise, target=RISE, between=(1e-3, 0.05)):
    """The size at which an exact solution's last rise is the target."""
    time = np.array([DURATION])
    return optimize.brentq(lambda size: rise(size, time)[0] - target, *between)


@pytest.mark.parametrize("rise", [0.5, RISE, 3_000.0])
def test_a_thin_skin_under_a_flux(rise):
    best = sized(SKIN, between=(1e-5, 2.0), limit=START + rise)
    assert best.value == pytest.approx(SINK * RISE / rise, rel=REQUIRED)
    assert (best.mass, best.mass_unit) == (pytest.approx(8_000 * best.value), "kg/m^2")
    assert best.drag is None


def test_a_thin_skin_under_a_film():
    part = {**SKIN, "heat_flux": None, "film_coefficient": 800.0, "recovery_temperature": 500.0}
    expected = 800.0 * DURATION / (CAPACITY * math.log(200.0 / (200.0 - RISE)))
    assert sized(part).value == pytest.approx(expected, rel=REQUIRED)


@pytest.mark.parametrize("film", [0.0, 500.0])
@pytest.mark.parametrize("at", ["surface", "back"])
def test_a_slab(at, film):
    def rise(size, time):
        return exact.slab([layer(size)], time, size * (at == "back"), gain=FLUX, film=film)

    part = {**SKIN, "wall": "layers", "film_coefficient": film, "recovery_temperature": START}
    assert sized(part, at=at).value == pytest.approx(size_for(rise), rel=REQUIRED)


def test_insulation_for_a_bond_line_is_held_to_the_limit_of_the_layer_behind():
    cork = {"conductivity": 0.5, "density": 500.0, "specific_heat": 2_000.0}
    metal = layer(0.002, service_limit=START + RISE)

    def rise(size, time):
        return exact.slab([layer(size, **cork), metal], time, size, gain=FLUX)

    part = {**SKIN, "wall": "layers", "layers": [layer(0.001, **cork), metal]}
    best = sized(part, at="bond", limit=None)
    assert (best.where, best.limit) == ("bond line", START + RISE)
    assert best.value == pytest.approx(size_for(rise), rel=REQUIRED)


def test_an_inner_layer():
    part = {**SKIN, "layers": [layer(0.002), layer(0.01, density=4_000.0)]}
    assert sized(part, layer=2).value == pytest.approx(2 * (SINK - 0.002), rel=REQUIRED)


@pytest.mark.parametrize(
    ("shape", "vary", "sinks", "unit"),
    [
        (EDGE, "radius", 2, "kg/m"),
        (SPHERE, "radius", 3, "kg"),
        ({"shape": "wedge", **SHARP}, "depth", 2 / math.sin(math.radians(30)), "kg/m"),
        ({"shape": "cone", **SHARP}, "depth", 3 / math.sin(math.radians(30)), "kg"),
    ],
)
@pytest.mark.parametrize("wall", ["lumped", "2d"])
def test_an_isothermal_solid(shape, vary, sinks, unit, wall):
    solid = [layer(conductivity=1e7)]
    best = sized({**shape, "heat_flux": FLUX, "wall": wall, "layers": solid}, vary, (0.009, 0.05))
    assert best.value == pytest.approx(sinks * SINK, rel=REQUIRED)
    size, slope = best.value, math.tan(math.radians(30))
    volume = {
        "leading-edge": math.pi / 2 * size**2,
        "sphere": 2 / 3 * math.pi * size**3,
        "wedge": slope * size**2,
        "cone": math.pi / 3 * slope**2 * size**3,
    }[shape["shape"]]
    assert (best.mass, best.mass_unit) == (pytest.approx(8_000 * volume, rel=REQUIRED), unit)


@pytest.mark.parametrize("wall", ["thin-skin", "shell", "lumped"])
def test_the_thickness_of_a_hollow_edge(wall):
    expected = 0.02 - math.sqrt(0.02**2 - 2 * 0.02 * SINK)
    best = sized({**SKIN, **EDGE, "radius": 0.02, "wall": wall}, between=(1e-3, 0.015))
    assert best.value == pytest.approx(expected, rel=REQUIRED)


@pytest.mark.parametrize("shape", [EDGE, SPHERE])
@pytest.mark.parametrize(("wall", "thickness"), [("layers", 1.0), ("2d", None)])
def test_the_radius_of_a_conducting_solid(shape, wall, thickness):
    def rise(size, time):
        return exact.round_wall(layer(), size, time, gain=FLUX, sphere=shape is SPHERE)

    part = {**shape, "heat_flux": FLUX, "wall": wall, "layers": [layer(thickness)]}
    best = sized(part, "radius", (0.004, 0.05), limit=START + 2 * RISE)
    assert best.value == pytest.approx(size_for(rise, 2 * RISE), rel=REQUIRED)


@pytest.mark.parametrize(("vary", "between"), [("radius", (0.01, 0.5)), ("sweep", (0.0, 1.4))])
def test_an_edge_in_radiative_equilibrium_gives_out_what_it_would_take_in(vary, between):
    flight, edge, limit = steady(6.0, 30_000.0), {**EDGE, "boundary_layer": "laminar"}, 1_300.0
    hot = {"wall": "radiative-equilibrium", "emissivity": 0.8, "surroundings_temperature": START}

    def surplus(value):
        held = first(cold_wall(flight, limit, **{**edge, vary: value}))
        return held.convective_flux[0] - 0.8 * SIGMA * (limit**4 - START**4)

    best = sized({**edge, **hot}, vary, between, flight, limit=limit)
    assert best.value == pytest.approx(optimize.brentq(surplus, *between, rtol=1e-5), rel=REQUIRED)
    assert best.mass is None


@pytest.mark.parametrize("wall", ["layers", "thin-skin", "shell", "lumped", "2d"])
def test_sweep_is_recovered_from_the_temperature_that_it_gives(wall):
    part = {**EDGE, "wall": wall, "layers": [layer(0.003)], "sweep": 0.9}
    case = question({**part, "boundary_layer": "laminar"}, flight=steady(5.0))
    case = case.replace(resolution=0.5)
    limit = fh.simulate(case).parts["p"].peak_surface_temperature
    case = case.replace(size=fh.Sizing(part="p", vary="sweep", between=(0.85, 1.2), limit=limit))
    assert fh.size(case)[0].value == pytest.approx(0.9, rel=REQUIRED)


def test_materials_are_ranked_by_mass_under_their_own_limits_less_the_margin():
    candidates = [
        material(name="hopeless", service_limit=START + 21),
        material(name="thin", density=20_000.0, service_limit=START + 120),
        material(name="nearly", service_limit=START + 28),
        material(name="light", density=1_000.0, service_limit=START + 220),
    ]
    designs = fh.size(question(SKIN, limit=None, margin=20.0, materials=candidates))
    assert [d.material for d in designs] == ["light", "thin", "nearly", "hopeless"]
    assert [d.feasible for d in designs] == [True, True, False, False]
    masses = [FLUX * DURATION / (500.0 * rise) for rise in (200, 100)]
    assert [d.mass for d in designs[:2]] == pytest.approx(masses, rel=REQUIRED)
    assert (designs[2].value, designs[2].peak) == (0.05, pytest.approx(START + 10))


def test_by_default_every_layer_is_held_to_its_own_limit():
    outer = layer(0.001, name="outer", service_limit=900.0)
    part = {**SKIN, "layers": [outer, layer(0.001, name="inner", service_limit=START + RISE)]}
    best = sized(part, limit=None)
    assert (best.where, best.value) == ("inner", pytest.approx(SINK - 0.001, rel=REQUIRED))


@pytest.mark.parametrize(
    "shape",
    [
        {**EDGE, "sweep": 0.0},
        {**EDGE, "sweep": math.radians(60), "half_angle": math.radians(20)},
        {"shape": "cone", "half_angle": math.radians(20), "nose_radius": 0.01},
    ],
)
def test_drag_is_the_newtonian_pressure_summed_over_the_tip(shape):
    sweep, turn = shape.get("sweep", 0.0), math.pi / 2 - shape.get("half_angle", 0.0)
    pitot = {0.0: 21.068, math.radians(60): 5.640}[sweep]  # NACA Report 1135, Mach 4 and 2.

    def strip(angle):
        width = 2 * math.pi * 0.01 * math.sin(angle) if shape["shape"] == "cone" else 2.0
        return 5_000.0 * (pitot - 1) * math.cos(angle) ** 3 * width * 0.01

    case = question({**shape, "layers": [layer(0.001)]}, flight=tunnel(4.0), limit=2_000.0)
    # The tunnel's air is not quite the tables' perfect gas.
    expected = integrate.quad(strip, 0.0, turn)[0] * math.cos(sweep)
    assert fh.size(case)[0].drag == pytest.approx(expected, rel=2e-3)


def test_a_percentile_is_that_of_the_distribution_and_of_the_study():
    spread = Study(samples=64, vary={"p.heating_factor": {"uniform": [0.8, 1.2]}})
    best = sized(SKIN, between=(5.5e-3, 8e-3), study=spread, percentile=90.0)
    # One of the 64 even draws falls in each 0.6% of the factor.
    assert best.value == pytest.approx(SINK * stats.uniform.ppf(0.9, 0.8, 0.4), rel=0.008)
    peaks = study(best.case, workers=1)["p.surface"].peak_surface_temperature
    assert np.percentile(peaks, 90) == pytest.approx(best.peak, abs=1e-6)


def test_a_percentile_scales_each_candidates_own_size_and_properties():
    vary = {key: {"uniform": [0.8, 0.8], "relative": True} for key in ("p.thickness", "p.density")}
    spread, light = Study(samples=2, vary=vary), [material(density=4_000.0)]
    best = sized(SKIN, study=spread, percentile=50.0, materials=light)
    assert best.value == pytest.approx(2 * SINK / 0.64, rel=REQUIRED)


@pytest.mark.parametrize(
    ("vary", "samples", "message"),
    [
        ({"p.thickness": {"normal": [0.002, 1e-4]}}, 20, "would overwrite"),
        ({"p.density": {"normal": [8e3, 100]}}, 20, "would overwrite"),
        ({"p.heating_factor": {"normal": [1, 0.1]}}, 19, "at least 20"),
        ({"p.heating_factor": {"normal": [1, 2]}}, 20, r"sample \d+ of the study failed"),
    ],
)
def test_percentiles_that_would_mislead_are_refused(vary, samples, message):
    spread = Study(samples=samples, vary=vary)
    with pytest.raises(fh.InputError, match=message):
        fh.size(question(SKIN, study=spread, percentile=95.0, materials=["copper"]))


def search(excess, scan, rough=None):
    return acceptable_ranges(rough or excess, excess, list(map(float, scan)), 1.0)


@pytest.mark.parametrize("centre", [1.1, 1.4, 2.5, 3.0, 4.45, 4.7, 4.9])
def test_the_search_finds_a_narrow_window_anywhere(centre):
    (window,), least = search(lambda x: 1e3 * (x - centre) ** 2 - 2.5, range(1, 6))
    assert window == pytest.approx((centre - 0.05, centre + 0.05), abs=3e-3)  # Within 0.25 of 0.
    assert least == window[0]


@pytest.mark.parametrize("sign", [1, -1])
def test_the_search_finds_every_window_and_every_gap(sign):
    ranges, _ = search(lambda x: sign * (500 * math.cos(x) + 490), np.arange(0.5, 12))
    edge = math.acos(-0.98)
    ends = [edge, 2 * math.pi - edge, edge + 2 * math.pi, 4 * math.pi - edge]
    assert np.ravel(ranges) == pytest.approx(ends if sign > 0 else [0.5, *ends, 11.5], abs=3e-3)


@pytest.mark.parametrize(("beyond", "precision"), [(5.0, 1e-4), (UNMADE, 2e-3)])
def test_the_search_stays_on_the_safe_side_of_a_jump(beyond, precision):
    ((low, high),), _ = search(lambda x: -5.0 if math.e < x < math.pi else beyond, range(1, 6))
    assert math.e < low < math.e * (1 + precision)
    assert math.pi * (1 - precision) < high < math.pi


def test_the_closest_may_lie_between_scanned_values():
    ranges, closest = search(lambda x: (x - 2.4) ** 2 + 1, range(1, 5))
    assert (ranges, closest) == ((), pytest.approx(2.4, abs=0.02))


def test_the_search_answers_for_the_exact_function_however_the_rough_one_errs():
    random, scan = np.random.default_rng(0), np.geomspace(1.0, 40.0, 9)
    for _ in range(100):
        root, power, error = random.uniform(0.9, 42), random.uniform(0.1, 1), random.normal(0, 2)
        calls = []

        def excess(x, root=root, power=power):
            return 500 * ((root / x) ** power - 1)

        def exact(x, calls=calls, excess=excess):
            calls.append(x)
            return excess(x)

        ranges, least = search(exact, scan, lambda x, f=excess, error=error: f(x) + error)
        assert bool(ranges) == (root <= 40)
        assert least == pytest.approx(min(max(root, 1), 40), rel=2e-3)
        assert root > 40 or excess(least) <= 0.0
        assert len(set(calls)) <= 5


def test_every_layer_must_survive_whatever_place_is_held():
    """A thicker slab keeps its back cool, but only so much does anything for its surface."""

    def rise(size, time):
        return exact.slab([layer(size)], time, 0.0, gain=FLUX)

    part = {**SKIN, "wall": "layers", "layers": [layer(0.001, service_limit=START + RISE)]}
    best = sized(part, at="back")
    assert (best.where, best.value) == ("custom", pytest.approx(size_for(rise), rel=REQUIRED))
    part["layers"] = [layer(0.001, service_limit=START + RISE / 2)]
    assert not fh.size(question(part, at="back"))[0].feasible


def test_the_range_that_works_has_both_its_ends_solved():
    """With its back held cold, a wall's steady rise is q L/k, which is 50 K at 5 mm."""
    held = {"wall": "layers", "back": {"kind": "fixed", "temperature": START}}
    case = question({**SKIN, **held}, flight=STILL.replace(duration=200.0), limit=START + 50)
    assert fh.size(case)[0].works_between == (pytest.approx((1e-3, 5e-3), rel=REQUIRED),)


@pytest.mark.parametrize(
    ("keys", "hotter"),
    [
        ({"sweep": 0.5}, {"wall": "2d", "boundary_layer": "tripped-anywhere"}),
        ({"sweep": 1.1, "radius": 0.001}, {"wall": "2d", "laminar_method": "feller-local"}),
        ({"wall": "lumped", "depth": 0.03}, {"wall": "2d", "boundary_layer": "tripped-anywhere"}),
    ],
)
def test_the_worst_design_is_that_for_the_hottest_assumption(keys, hotter):
    vary = "radius" if "wall" in keys else "thickness"
    edge = {**EDGE, "wall": "shell", "layers": [layer(None if "wall" in keys else 1e-4)], **keys}
    flight, between = steady(5.0, 22_000.0, 2.0), (0.002, 0.02) if "wall" in keys else (1e-4, 9e-4)
    case = question(edge, vary, between, flight, basis="worst").replace(resolution=0.5)
    middle = math.sqrt(between[0] * between[1])
    changes = {"radius": middle} if "wall" in keys else {"layers": [layer(middle)]}
    hot = case.part("p").replace(heating_factor=1.15, **changes).model_copy(update=hotter)
    run = fh.simulate(case.model_copy(update={"parts": (hot,)}))
    limit = run.parts["p"].peak_surface_temperature
    (design,) = fh.size(case.replace(size=case.size.replace(limit=limit)))
    assert design.value == pytest.approx(middle, rel=REQUIRED)
    assert design.worst is design
    assert design.predicted.value < 0.99 * design.value
    assert design.case.part("p").wall == edge["wall"]


def test_a_bay_is_held_to_its_limit():
    """Well joined to a thin skin, the two are one lump."""
    bay = {"kind": "bay", "heat_capacity": 8_000.0, "area": 1.0, "film_coefficient": 1e7}
    best = sized({**SKIN, "back": bay}, at="bay")
    assert (best.where, best.value) == ("bay", pytest.approx(SINK - 0.002, rel=REQUIRED))


def test_a_tip_is_long_enough_to_keep_its_joint_cool():
    nose = {"shape": "cone", "half_angle": 0.3, "nose_radius": 0.003, "depth": 0.08}
    nose |= {"layers": [layer(0.002, conductivity=0.3)], "boundary_layer": "laminar"}
    nose |= {"tip": {"material": "copper", "length": 0.03}}
    case = question(nose, "tip_length", (0.01, 0.06), steady(4.0), at="joint")
    limit = fh.simulate(case := case.replace(resolution=0.5)).parts["p"].peak_joint_temperature
    (design,) = fh.size(case.replace(size=case.size.replace(limit=limit)))
    assert (design.material, design.where) == ("copper", "joint")
    assert design.case.part("p").tip.length == pytest.approx(0.03, rel=REQUIRED)


def test_progress_is_told_and_can_stop_the_work():
    steps, case = [], question(SKIN)
    fh.size(case, progress=steps.append)
    shares = [step.share for step in steps]
    assert shares == sorted(shares)
    assert 0.0 == shares[0] < shares[-1] < 1.0
    with pytest.raises(ZeroDivisionError):
        fh.size(case, progress=lambda _: 1 / 0)


def test_the_map_of_an_edge_passes_through_its_design():
    edge = {**EDGE, "sweep": "45 deg", "layers": [layer(0.001)], "wall": "layers"}
    best = sized(edge, between=(1e-3, 8e-3), flight=steady(4.0), basis="worst", limit=650.0)
    chart = best.sweep_map()
    here = np.isclose(chart.sweeps, math.radians(45.0)), np.isclose(chart.radii, 0.01)
    assert chart.peaks[here] == pytest.approx([best.peak])
    assert chart.excesses[here] == pytest.approx([best.peak - best.limit])

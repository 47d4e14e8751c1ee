"""An OpenRocket design becomes the vehicle that its file describes."""

import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from design_files import (
    case_of,
    climb,
    component,
    fins,
    freeform,
    nose,
    ork,
    simulation,
    stage,
    transition,
    tube,
)
from scipy.optimize import brentq
from shared_data import SHARED, needs

import flightheat as fh
from flightheat.reading.archive import unpack
from flightheat.reading.designs.case_text import case_text
from flightheat.reading.designs.materials import match_material


def rocket(changed="", **values):
    given = {name: values if name == changed else {} for name in ("nose", "tube", "tail", "fins")}
    body = tube(fins(**given["fins"]), **given["tube"])
    return ork(nose(**given["nose"]), body, transition(**given["tail"]))


def end_radius(part):
    return float(part.body.at(part.span[1]).r)


@pytest.mark.parametrize(
    ("changed", "key", "measure", "before", "after"),
    [
        ("nose", "length", lambda p: p["Nose"].length, 0.4, 0.55),
        ("nose", "aftradius", lambda p: p["Nose"].radius, 0.04, 0.05),
        ("nose", "aftradius", lambda p: end_radius(p["Tube"]), 0.04, 0.05),
        ("nose", "thickness", lambda p: p["Nose"].layers[0].thickness, 0.002, 0.0031),
        ("tube", "length", lambda p: p["Tube"].length, 1.0, 1.234),
        ("tube", "radius", lambda p: end_radius(p["Tube"]), 0.04, 0.045),
        ("tube", "thickness", lambda p: p["Tube"].layers[0].thickness, 0.002, 0.0007),
        ("tail", "length", lambda p: p["Tail"].length, 0.1, 0.01),
        ("tail", "aftradius", lambda p: p["Tail"].radius, 0.03, 0.06),
        ("fins", "thickness", lambda p: 2 * p["Fins"].radius, 0.004, 0.00635),
        ("fins", "sweeplength", lambda p: 0.1 * math.tan(p["Fins"].sweep), 0.1, 0.17),
        ("fins", "height", lambda p: 0.1 / math.tan(p["Fins"].sweep), 0.1, 0.08),
        ("fins", "rootchord", lambda p: p["Fins"].planform.root_chord, 0.2, 0.3),
    ],
)
def test_each_dimension_follows_the_file(tmp_path, changed, key, measure, before, after):
    for text, expected in ((rocket(), before), (rocket(changed, **{key: after}), after)):
        parts = {part.name: part for part in case_of(tmp_path, text).parts}
        assert measure(parts) == pytest.approx(expected, rel=1e-5)  # Angles have six digits.


def secant(u, share):
    """The circle through both ends whose crest is at 1 / share, for a length of 10 radii."""
    crest = 10 / share
    below = brentq(lambda y: math.hypot(crest, y) - math.hypot(crest - 10, 1 + y), 0, 1e4)
    return np.sqrt(crest**2 + below**2 - (crest - 10 * u) ** 2) - below


def haack(u, c):
    turn = np.arccos(1 - 2 * u)
    return np.sqrt((turn - np.sin(2 * turn) / 2 + c * np.sin(turn) ** 3) / np.pi)


SHAPES = [
    ("conical", 0.0, lambda u: u),
    ("ogive", 0.0, lambda u: u),
    ("ogive", 1.0, lambda u: secant(u, 1.0)),
    ("ogive", 0.6, lambda u: secant(u, 0.6)),
    ("ellipsoid", 0.0, lambda u: np.sqrt(u * (2 - u))),
    ("power", 0.3, lambda u: u**0.3),
    ("power", 0.75, lambda u: u**0.75),
    ("parabolic", 0.75, lambda u: (2 * u - 0.75 * u**2) / 1.25),
    ("haack", 0.0, lambda u: haack(u, 0.0)),
    ("haack", 1 / 3, lambda u: haack(u, 1 / 3)),
]


@pytest.mark.parametrize(("shape", "parameter", "curve"), SHAPES)
def test_every_shape_of_nose_and_boat_tail(tmp_path, shape, parameter, curve):
    given = {"shape": shape, "shapeparameter": parameter}
    tail = transition(shapeclipped="false", **given)
    x, r, _ = case_of(tmp_path, ork(nose(**given), tube(), tail)).parts[0].body.flank
    u = np.linspace(0.1, 0.9, 9)
    # The outline is 400 chords, measured here from its tail because its point is cut back.
    assert np.interp(x[-1] - 1.5 + 0.4 * u, x, r) == pytest.approx(0.04 * curve(u), rel=1e-3)
    assert np.interp(x[-1] - 0.1 * u, x, r) == pytest.approx(0.03 + 0.01 * curve(u), rel=1e-3)


def test_a_clipped_transition_is_the_back_of_a_nose(tmp_path):
    start = 0.25
    tip = nose(shape="power", shapeparameter=0.75, length=0.1, aftradius=0.04 * start**0.75)
    back = transition(shape="power", shapeparameter=0.75, length=0.3, aftradius=0.04)
    rest = case_of(tmp_path, ork(tip, back)).parts[1]
    x, r, _ = rest.body.flank
    u = np.linspace(start, 1.0, 9)
    # A parabola stands for it, and the case says so.
    assert np.interp(x[-1] - 0.4 * (1 - u), x, r) == pytest.approx(0.04 * u**0.75, rel=0.01)
    assert "outline" in rest.assumed


def test_automatic_radii_come_from_ahead_then_behind_and_not_from_the_stored_value(tmp_path):
    text = ork(
        nose(aftradius="auto 0.9"),
        tube(name="a", radius="auto 0.9"),
        tube(name="b", radius=0.05),
        tube(name="c"),
        transition(aftradius="auto"),
        tube(name="d", radius=0.07),
    )
    radii = [end_radius(part) for part in case_of(tmp_path, text).parts]
    assert radii == pytest.approx([0.05, 0.05, 0.05, 0.05, 0.07, 0.07], rel=1e-3)


def test_steps_flat_fronts_and_tail_cones_are_joined_up_openly(tmp_path):
    text = ork(
        tube(name="a", radius=0.03),
        tube(fins(), name="phantom", length=0.0),
        tube(name="b", radius=0.04),
        nose(name="cone", shape="conical", aftradius="auto", isflipped="true"),
    )
    parts = case_of(tmp_path, text).parts
    assert [part.name for part in parts] == ["front", "a", "b step", "b", "cone", "Fins"]
    assert [part.name for part in parts if "outline" in part.assumed] == ["front", "b step", "cone"]
    assert parts[0].body.flank.x[-1] == pytest.approx(0.03 + 1.0 + 1.0 + 0.4)
    assert parts[-1].planform.on == "a"


@pytest.mark.parametrize(
    ("made", "sweep"),
    [
        (fins(sweeplength=-0.1), 45.0),
        (freeform([(0, 0), (0.1, 0.02), (0.15, 0.07), (0.2, 0.07), (0.2, 0)]), 45.0),
        # A notch of a fortieth of the span, square to the flow, counts for a quarter of a tenth.
        (freeform([(0, 0), (0, 0.0025), (0.0975, 0.1), (0.2, 0)]), math.degrees(math.atan(0.75))),
        # Its root is the first of 16 chords of an ellipse: tan(sweep) = tan(pi / 32).
        (fins("ellipticalfinset"), 180 / 32),
    ],
)
def test_a_fin_has_the_least_sweep_of_its_edge(tmp_path, made, sweep):
    fin = case_of(tmp_path, ork(nose(), tube(made))).parts[-1]
    assert math.degrees(fin.sweep) == pytest.approx(sweep, abs=0.5)  # The edge has 100 samples.
    assert "sweep" in fin.assumed


@pytest.mark.parametrize(
    ("tag", "method", "offset"),
    [
        ("axialoffset", 'method="top"', 0.7),
        ("axialoffset", 'method="middle"', 0.3),
        ("axialoffset", 'method="absolute"', 1.1),
        ("position", 'type="bottom"', -0.1),
    ],
)
def test_fins_are_placed_by_any_method(tmp_path, tag, method, offset):
    placed = fins(**{"axialoffset": None, tag: (method, offset)})
    planform = case_of(tmp_path, ork(nose(), tube(placed))).parts[-1].planform
    assert planform.from_end == pytest.approx(0.3)


def test_an_airfoil_has_a_small_edge_that_thickens(tmp_path):
    fin = case_of(tmp_path, rocket("fins", crosssection="airfoil", thickness=0.008)).parts[-1]
    assert fin.radius == pytest.approx(1.1019 * 0.008**2 / 0.125, rel=1e-6)
    shoulder = fin.body.at(fin.body.corners[0])
    assert (shoulder.x, shoulder.r) == pytest.approx((0.3 * 0.125 / math.sqrt(2), 0.004), rel=1e-4)


def test_finish_and_filling(tmp_path):
    filled = case_of(tmp_path, rocket("nose", finish="unfinished", thickness="filled")).parts[0]
    assert filled.roughness == pytest.approx(150e-6)
    assert filled.layers[0].thickness is None


@pytest.mark.parametrize(
    ("name", "density", "material", "assumed"),
    [
        ("Carbon fiber", 1780, "carbon-epoxy", "resin"),
        ("Fiberglass", 1850, "glass-epoxy", "resin"),
        ("Polycarbonate (Lexan)", 1200, "polycarbonate", None),
        ("Paper, spiral kraft glassine, Estes avg, bulk", 894, "cardboard", None),
        ("Kraft phenolic", 950, "paper-phenolic", None),
        ("PLA - 100% infill", 1250, "pla", None),
        ("Plywood (birch)", 630, "plywood", None),
        ("Cardboard", 680, "cardboard", None),
        ("Aluminum", 2700, "aluminium-6061", "grade"),
        ("Aluminum-filled epoxy", 1700, "glass-epoxy-room-cure", "material"),
        ("Aluminum honeycomb", 80, "aluminium-6061", "material"),
        ("Carbon steel", 7850, "carbon-steel", "grade"),
        ("Styrofoam (generic EPS)", 20, "polystyrene", "material"),
        ("Fibra de vidro", 1120, "glass-epoxy", "resin"),
        ("Glasfaser", 1850, "glass-epoxy", "resin"),
        ("Стеклопластик", 1850, "glass-epoxy", "resin"),
        ("玻璃钢", 1850, "glass-epoxy", "resin"),
        ("Kohlefaser", 1120, "carbon-epoxy", "resin"),
        ("Policarbonato", 1200, "polycarbonate", None),
        ("Papelão", 680, "cardboard", None),
        ("Aço", 7850, "carbon-steel", "grade"),
        ("Pappelsperrholz", 450, "plywood", None),
        ("PAHT-CF", 1060, "nylon", None),
        ("PET-CF", 1290, "petg", "material"),
        ("Unobtainium", 4400, "ti-6al-4v", "material"),
    ],
)
def test_materials_are_matched_by_name(name, density, material, assumed):
    match = match_material(name, density)
    assert (match.material, next(iter(match.assumed), None)) == (material, assumed)


def test_a_light_print_keeps_its_own_density(tmp_path):
    part = case_of(tmp_path, rocket("nose", material=('density="496"', "PLA 40%"))).parts[0]
    assert part.layers[0].density == pytest.approx(496)


def test_a_declared_encoding_is_believed(tmp_path):
    text = ork(nose(name="碘解矗吠")).replace('"1.0"?>', '"1.0" encoding="GBK"?>')
    (tmp_path / "rocket.ork").write_bytes(text.encode("gbk"))
    assert fh.load_case(tmp_path / "rocket.ork").parts[0].name == "碘解矗吠"


def test_what_is_not_modelled_is_listed_and_a_fin_can_s_fins_are_kept(tmp_path):
    can = component("podset", tube(fins()), instancecount=1, radiusoffset=('method="free"', 0))
    pods = component("podset", nose(), name="Camera", instancecount=2)
    body = tube(can, pods, component("tubefinset"), component("parachute"), component("antenna"))
    case = case_of(tmp_path, ork(nose(), body))
    assert case.not_modelled == ("the tubes of pods", "pods 'Camera'", "tube fins", "antenna")
    assert [part.name for part in case.parts] == ["Nose", "Tube", "Fins"]
    assert "airframe" in case.assumed
    lugged = case_of(tmp_path, ork(nose(), tube(component("launchlug"))))
    assert "airframe" not in lugged.assumed


@pytest.mark.parametrize(("finish", "is_assumed"), [("normal", 1), (None, 1), ("smooth", 0)])
def test_the_default_finish_is_an_assumption(tmp_path, finish, is_assumed):
    parts = case_of(tmp_path, ork(nose(finish=finish), tube(fins(finish=finish)))).parts
    assert ["roughness" in part.assumed for part in parts] == [is_assumed, False, is_assumed]


@pytest.mark.parametrize(("peak", "decides"), [(340.0, False), (440.0, True), (460.0, False)])
def test_an_unnamed_alloy_decides_only_near_its_limit(tmp_path, peak, decides):
    case = case_of(tmp_path, ork(nose(material=('density="2700"', "Aluminum"))))
    calm = fh.Steady(mach=0.1, altitude=0.0, duration=0.1)
    hot = case.parts[0].replace(initial_temperature=peak, wall="layers")
    verdict = fh.simulate(case.with_part(hot).replace(trajectory=calm)).verdict.parts["Nose"]
    assert (verdict.scenario == "in a lesser alloy") == decides
    assert verdict.status == {340.0: "good", 440.0: "doubtful", 460.0: "bad"}[peak]


@pytest.mark.parametrize("name", ["Booster", "Sustainer"])
def test_a_booster_flies_its_own_branch(tmp_path, name):
    stages = [stage(nose(), tube()), stage(tube(fins(), name="Low"), name=name)]
    flight = simulation(Sustainer=climb(600.0, 20.0), Booster=climb(600.0, 6.0))
    case = case_of(tmp_path, ork(stages=stages, simulations=[flight]))
    ends = [case.flight_of(part).table.time[-1] for part in case.parts]
    assert ends == [22.0, 22.0, 8.0, 8.0]
    assert case.part("Low").body is case.part("Nose").body


def test_a_stage_that_the_flight_does_not_use_is_left_out(tmp_path):
    idle = (
        '<motorconfiguration configid="a"><stage number="1" active="false"/></motorconfiguration>'
    )
    case = case_of(tmp_path, ork(stages=[stage(nose()), stage(tube(), name="Low")], extra=idle))
    assert len(case.parts) == 1
    assert "'Low'" in case.not_modelled[0]


@needs("designs")
@pytest.mark.parametrize(
    "path", [*SHARED.glob("designs/*.ork"), *SHARED.glob("exports/*.ork")], ids=lambda p: p.name
)
def test_real_designs_run_and_keep_their_lengths_and_thicknesses(tmp_path, path):
    (tmp_path / "case.toml").write_text(case_text(tmp_path, path), encoding="utf-8")
    case = fh.load_case(tmp_path / "case.toml").replace(resolution=0.5)
    result, parts = fh.simulate(case, workers=1), case.parts
    total = (result.air_temperature * (1 + 0.2 * result.mach**2)).max()
    assert all(part.peak_surface_temperature < total for part in result.parts.values())
    root = ElementTree.fromstring(unpack(path.read_bytes()))
    outer = root.findall("rocket/subcomponents/stage/subcomponents/*")
    body = [one for one in outer if float(one.findtext("length")) > 1e-3]
    fin_sets = [
        fin
        for one in outer
        for fin in one.iterfind("subcomponents/*")
        if re.match("(trapezoid|freeform)finset", fin.tag)
    ]
    for part, one in zip(parts, body + fin_sets, strict=True):
        if part.planform:
            ours = [part.thickness or 2 * part.radius]
        else:
            ours = [part.layers[0].thickness, part.length]
        theirs = [float(one.findtext(tag)) for tag in ("thickness", "length")[: len(ours)]]
        assert ours == pytest.approx(theirs, rel=1e-7)

"""A RASAero design becomes the vehicle that its file describes, with its walls assumed."""

import math

import pytest
from design_files import case_of, cdx1, climb, element, saved
from shared_data import SHARED, needs

INCH, FOOT = 0.0254, 0.3048
FIN = {"Chord": 8, "Span": 4, "SweepDistance": 3, "TipChord": 2, "Thickness": 0.25, "Location": 9}


def nose(**values):
    return element("NoseCone", **({"Length": 20, "Diameter": 4, "Shape": "Conical"} | values))


def tube(tag="BodyTube", *carried, **values):
    return element(tag, *carried, **({"Length": 50, "Diameter": 4} | values))


def test_inches_and_diameters(tmp_path):
    tail = element("BoatTail", Length="2,5", Diameter=4, RearDiameter=3)
    text = cdx1(nose(BluntRadius=0.1), tube("BodyTube", element("Fin", **FIN)), tail)
    case = case_of(tmp_path, text)
    front, body, tail, fin = case.parts
    sizes = front.length, front.radius, front.nose_radius, body.length, tail.length, tail.radius
    assert sizes == pytest.approx([INCH * size for size in (20, 2, 0.1, 50, 2.5, 1.5)])
    assert (fin.radius, fin.planform.from_end) == pytest.approx((0.125 * INCH, 9 * INCH))
    assert math.tan(fin.sweep) == pytest.approx(0.75, rel=1e-5)
    assert front.roughness == pytest.approx(0.00025 * INCH)
    assert [list(part.assumed) for part in case.parts] == [*[["wall"]] * 3, ["edge", "material"]]
    assert case.placeholder


@pytest.mark.parametrize(
    ("shape", "expected"),
    [
        ("Tangent Ogive", ("tangent-ogive", None)),
        ("Von Karman Ogive", ("von-karman", None)),
        ("LV-Haack", ("haack", None)),
        ("Elliptical", ("elliptical", None)),
        ("Parabolic", ("power-law", 0.5)),
        ("Power Law", ("power-law", 0.7)),
    ],
)
def test_every_nose(tmp_path, shape, expected):
    part = case_of(tmp_path, cdx1(nose(Shape=shape, PowerLaw=0.7))).parts[0]
    assert (part.profile, part.exponent) == expected


def test_a_bevel_reaches_the_fin_s_thickness_at_its_length(tmp_path):
    fin = element("Fin", **FIN, AirfoilSection="Hexagonal", LERadius=0.02, FX1=1.0)
    body = case_of(tmp_path, cdx1(nose(), tube("BodyTube", fin))).parts[-1].body
    shoulder = body.at(body.corners[0])
    assert body.tip_radius == pytest.approx(0.02 * INCH)
    assert (shoulder.x, shoulder.r) == pytest.approx((0.8 * INCH, 0.125 * INCH), rel=1e-4)


def test_a_fin_can_covers_the_end_of_its_tube(tmp_path):
    can = tube("FinCan", Length=6, Diameter=4.25, ShoulderLength=0.5, Offset=-6)
    parts = case_of(tmp_path, cdx1(nose(), tube(), can)).parts
    assert [part.length / INCH for part in parts] == pytest.approx([20, 43.5, 0.5, 6])


def test_a_booster_is_flown_to_separation_or_else_to_the_end(tmp_path):
    text = cdx1(nose(), tube(), tube("Booster", Diameter=6, ShoulderLength=3))
    assert "staging" in case_of(tmp_path, text).parts[-1].assumed
    heading = (
        "Time (sec),Stage Time (sec),Mach Number,Velocity (ft/sec),Vel-V (ft/sec),Altitude (ft)\n"
    )
    rows = [
        f"{t},{t if t < 3 else t - 3},{v / 335},{v / FOOT},{v / FOOT},{h / FOOT}\n"
        for t, h, v in climb(400.0)
    ]
    case = case_of(tmp_path, text, saved(tmp_path, heading + "".join(rows), "flight.csv"))
    assert [case.flight_of(part).end for part in case.parts] == [None, None, 3.0, 3.0]
    assert "separation" in case.parts[-1].assumed


def test_a_finish_that_is_not_known_is_not_taken_as_smooth(tmp_path):
    (part,) = case_of(tmp_path, cdx1(nose(), surface="Sanded")).parts
    assert part.roughness == pytest.approx(60e-6)
    assert "'Sanded'" in part.assumed["roughness"]


def test_a_booster_that_no_simulation_uses_is_left_out(tmp_path):
    flown = element("SimulationList", element("Simulation", IncludeBooster1="False"))
    case = case_of(tmp_path, cdx1(nose(), tube("Booster"), after=flown))
    assert len(case.parts) == 1
    assert "booster 1" in case.not_modelled[0]


@needs("designs")
@pytest.mark.parametrize(
    ("name", "inches"),
    # Each part's Location, with the length of the last and its shoulder and boat-tail.
    [("university", 101.496), ("two_stage", 65.0), ("minimum_diameter", 141.6064)],
)
def test_real_designs_have_their_length(tmp_path, name, inches):
    text = (SHARED / "designs" / f"{name}.CDX1").read_text(encoding="utf-8")
    parts = case_of(tmp_path, text).parts
    assert sum(part.length or 0.0 for part in parts) / INCH == pytest.approx(inches, rel=1e-5)


def test_the_launch_site_serves_a_flight_that_has_no_pad_or_air(tmp_path):
    site = element("LaunchSite", Altitude=4000, Temperature=100)
    heading = "Time (sec),Stage Time (sec),Mach Number,Velocity (ft/sec),Altitude (ft)\n"
    rows = "".join(f"{t},{t},{v / 335},{v / FOOT},{h / FOOT}\n" for t, h, v in climb(400.0))
    case = case_of(tmp_path, cdx1(nose(), after=site), saved(tmp_path, heading + rows, "f.csv"))
    pad = case.trajectory.table.altitude[0]
    assert pad == pytest.approx(4000 * FOOT, abs=1.0)
    assert case.atmosphere.at(pad).temperature == pytest.approx(310.93, abs=0.1)  # 100 °F

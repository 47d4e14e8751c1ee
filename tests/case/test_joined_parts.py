"""Parts that are behind one another make one body."""

import math
import pickle

import pytest

import flightheat as fh
from flightheat.case.assumptions import about_assumptions
from flightheat.case.variables import find_variable
from flightheat.cautions.caution import Severity
from flightheat.cautions.wording.wall import HOT_BAY

WALL = {"layers": [{"material": "aluminium-6061", "thickness": 0.001}]}
NOSE = {"name": "nose", "shape": "nose", "profile": "conical", "length": 0.4, "radius": 0.03}
TUBE = {"name": "tube", "behind": "nose", "shape": "cylinder", "length": 1.0}
FLARE = {"name": "flare", "behind": "tube", "shape": "flare", "length": 0.12, "radius": 0.05}
SLANT = math.hypot(0.4, 0.03)


def case(*parts):
    flight = fh.Steady(duration=5.0, mach=2.0, altitude=3000.0)
    return fh.Case(trajectory=flight, parts=[fh.Part(**WALL, **part) for part in parts])


def test_they_share_one_outline_in_any_order_and_after_pickling():
    vehicle = case(FLARE, NOSE, TUBE)
    for flare, nose, tube in (vehicle.parts, pickle.loads(pickle.dumps(vehicle)).parts):
        assert nose.body is tube.body is flare.body
        assert [part.name for part in flare.ahead] == ["nose", "tube"]
        # Each keeps a thousandth of its length clear of a joint.
        assert tube.span == pytest.approx((SLANT + 0.001, SLANT + 0.999))
        assert flare.ahead[1].span == tube.span
        assert flare.body.length == pytest.approx(SLANT + 1.0 + math.hypot(0.12, 0.02))


def test_a_change_to_one_moves_those_behind_it():
    vehicle = case(NOSE, TUBE, FLARE)
    longer = find_variable(vehicle, "tube.length").set(vehicle, 1.5)
    assert longer.parts[2].span[0] - vehicle.parts[2].span[0] == pytest.approx(0.5)
    assert vehicle.parts[1].replace(length=1.5).body is longer.parts[0].body
    assert not vehicle.replace(parts=vehicle.parts[:1]).parts[0].is_joined


def test_they_are_heated_as_one_nose_with_its_sections_is():
    apart = fh.simulate(case(NOSE, TUBE | {"stations": {"at": 0.3}}, FLARE))
    sections = [
        {key: part[key] for key in part.keys() - {"name", "behind"}} for part in (TUBE, FLARE)
    ]
    stations = {"tube": apart["tube.at"].distance, "flare": apart["flare.end"].distance}
    whole = fh.simulate(case(NOSE | {"followed_by": sections, "stations": stations}))
    assert stations["tube"] == pytest.approx(SLANT + 0.3, abs=0.002)
    for ours, theirs in (("tube.at", "nose.tube"), ("flare.end", "nose.flare")):
        # The same flow and wall. Only the places at which the layer is followed can differ.
        expected = whole[theirs].peak_surface_temperature
        assert apart[ours].peak_surface_temperature == pytest.approx(expected, abs=0.2)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([NOSE, TUBE | {"behind": "noze"}], "unknown part 'noze'. Did you mean 'nose'"),
        ([NOSE, TUBE | {"behind": None}], 'Add behind = "NAME"'),
        ([NOSE, TUBE, FLARE | {"behind": "nose"}], "both behind nose"),
        ([NOSE, TUBE | {"behind": "flare"}, FLARE], "in a ring"),
        ([NOSE | {"behind": "tube"}, TUBE], "Remove behind"),
        ([{"name": "nose", "shape": "sphere", "radius": 0.1}, TUBE], "not a nose, cylinder"),
        ([NOSE, TUBE | {"stations": {"far": 1.1}}], "tube: stations.far: the surface ends"),
        ([NOSE | {"stations": {"far": 0.5}}, TUBE], "stations.far: the surface ends"),
        ([NOSE, TUBE | {"stations": {"side": "30 deg"}}], "distances from its front"),
        ([NOSE, TUBE, FLARE | {"radius": None, "half_angle": -0.5}], "narrows to nothing"),
    ],
)
def test_a_slip_is_explained(parts, message):
    with pytest.raises(fh.InputError, match=message):
        case(*parts)


def test_an_angle_finds_its_place_on_an_ellipse():
    ellipse = NOSE | {"profile": "elliptical", "length": 0.09, "stations": {"at": "45 deg"}}
    part = case(ellipse).parts[0]
    # Where the slope is 1, r = b^2 / sqrt(a^2 + b^2). The outline has 400 points.
    expected = 0.03**2 / math.hypot(0.09, 0.03)
    assert part.body.at(part.distances["at"]).r == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("power", "is_hot"), [(1.0, False), (300.0, True)])
def test_a_bay_too_hot_for_electronics_is_in_the_answer(power, is_hot):
    bay = {"kind": "bay", "heat_capacity": 10.0, "area": 0.1, "film_coefficient": 5.0}
    result = fh.simulate(case(NOSE | {"back": bay | {"power": power}}))
    assert any(warning.is_a(HOT_BAY) for warning in result.warnings) == is_hot


def test_a_part_that_replaces_none_is_warned_of():
    case = fh.load_case("uncertainty")
    with pytest.warns(UserWarning, match="no part 'other'"):
        assert case.with_part(case.parts[0].replace(name="other")).parts == case.parts


def test_an_angle_of_attack_on_only_one_part_of_a_body_is_in_the_answer():
    case = fh.load_case("sounding-rocket")

    def warned(*angles):
        parts = [own.replace(angle_of_attack=a) for own, a in zip(case.parts, angles, strict=True)]
        found = about_assumptions(case.replace(parts=parts))
        return [own.place for own in found if own.severity == Severity.DECISIVE]

    assert (warned(0.1, None), warned(None, 0.1)) == (["payload"], ["nose"])
    assert warned(None, None) == warned(0.1, 0.1) == warned(0.1, 0.0) == []

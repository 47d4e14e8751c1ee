"""A damaged design gives a sound case, or one message that names its file."""

import random
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from design_files import cdx1, element, saved

import flightheat as fh

INPUTS = Path(__file__).with_name("inputs")
ODD_VALUES = ["NaN", "Infinity", "-1", "0", "1e300", "1e-9", "199", "x", ""]
FIN = element("Fin", Chord=8, Span=4, SweepDistance=3, TipChord=2, Thickness=0.25, Location=9)
RESULTS = element("Simulation", MaxAltitude=20_000, MaxVelocity=1_600, TimetoApogee=32)
DESIGNS = {
    "summary.ork": (INPUTS / "summary_only.ork").read_text(),
    "rows.ork": (INPUTS / "summary_only_with_data.ork").read_text(),
    "rocket.CDX1": cdx1(
        element("NoseCone", Length=20, Diameter=4, Shape="Conical", BluntRadius=0.1),
        element("BodyTube", FIN, Length=40, Diameter=4, RailGuideDiameter=0.4),
        element("BoatTail", Length=3, Diameter=4, RearDiameter=3),
        after=element("LaunchSite", Altitude=4_000, Temperature=100, RodAngle=3)
        + element("SimulationList", RESULTS),
    ),
}


def damaged(text, dice):
    """Cut short, or with one element removed, or with one value made odd."""
    if dice.random() < 0.1:
        return text[: dice.randrange(len(text))]
    root = ElementTree.fromstring(text)
    parent = dice.choice([one for one in root.iter() if len(one)])
    child, odd = dice.choice(list(parent)), dice.choice(ODD_VALUES)
    if dice.random() < 0.2:
        parent.remove(child)
    elif child.attrib and (len(child) or dice.random() < 0.5):
        child.set(dice.choice(list(child.attrib)), odd)
    else:
        child.text = odd
    return ElementTree.tostring(root, encoding="unicode")


@pytest.mark.parametrize("name", DESIGNS)
def test_a_damaged_design_loads_or_is_refused_plainly(name, tmp_path):
    dice, refusals = random.Random(name), []
    for _ in range(30):
        path = saved(tmp_path, damaged(DESIGNS[name], dice), name)
        try:
            flown = fh.load_case(path).trajectory.table
        except fh.InputError as error:
            refusals.append(str(error))
        else:
            # Each flies at about 490 m/s. No damage may change that and still be read.
            speed = flown.velocity if flown.mach is None else 350.0 * flown.mach
            assert np.max(speed) == pytest.approx(490.0, rel=0.03)
    assert 0 < len(refusals) < 30  # Both outcomes are met.
    assert all(refusal.startswith(str(path)) for refusal in refusals)

"""A margin in words, which always say on which side of the limit it is."""

import math

from flightheat.assessment.headline import percent
from flightheat.assessment.part_verdict import PartVerdict
from flightheat.inputs.display import Display

DAMAGE_WORDS = {
    "none": "no damage",
    "surface": "surface damage",
    "weakened": "weakened",
    "fails": "fails",
}


def margin_words(margin: float, display: Display) -> str:
    """For a margin in K, which is negative if the limit is exceeded.

    >>> margin_words(-3.0, Display()), margin_words(25.0, Display("us"))
    ('3.0 K OVER its limit', '45 °F under its limit')
    """
    if not margin:
        return "exactly at its limit"
    return f"{display.text(abs(margin), 'temperature difference')} {_side(margin)} its limit"


def grade_words(part: PartVerdict, display: Display) -> str:
    """A part's damage as predicted, with its chief figure, for a label."""
    if part.predicted.cause == "burns through":
        return "burns through"
    if part.margin is None:
        return "no limit"
    if part.predicted.cause == "strength":
        return f"weakened, {percent(part.predicted.strength.share)} of its strength left"
    return f"{DAMAGE_WORDS[part.damage]}, {margin_words(part.margin, display)}"


def margin_cell(margin: float | None, display: Display) -> str:
    """For a table whose heading has the unit."""
    if margin is None or not math.isfinite(margin):
        return "-"
    return f"{display.number(abs(margin), 'temperature difference')} {_side(margin)}"


def _side(margin: float) -> str:
    return "OVER" if margin < 0.0 else "under"

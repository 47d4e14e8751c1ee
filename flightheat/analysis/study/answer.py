"""What a study adds to the verdict on its nominal flight."""

import math
from typing import TYPE_CHECKING

from flightheat.analysis.study.statistics import Chance
from flightheat.assessment.verdict import Finding
from flightheat.inputs.display import significant
from flightheat.inputs.phrase import Phrase
from flightheat.simulation.limits import PLACES

if TYPE_CHECKING:
    from flightheat.analysis.study.result import StudyResult

_TAIL = 0.05


def study_finding(result: "StudyResult", risk: Chance, weakening: Chance) -> Finding:
    """Red if over one flight in twenty is weakened. Green if surely few exceed a limit."""
    flown = len(result) - len(result.failures)
    if result.sampler.points > 1:  # A grid's points are not equally likely.
        template, more = "{over:,} of {flown:,} flights exceed {limits}", ", and {weak:,} weaken it"
    else:
        template, more = "the chance of exceeding {limits} is {risk}", ", and of weakening {share}"
    template += more * (weakening.value not in (0.0, risk.value))
    is_clear = not (risk.value or weakening.value or result.failures)
    if is_clear and risk.high >= _TAIL:
        template += ", but {flown:,} flights are too few to show that it is under 5%"
    sentence = Phrase(
        template,
        limits=_limits(result),
        flown=flown,
        over=round(risk.value * flown),
        weak=round(weakening.value * flown),
        risk=chance_words(risk),
        share=_percent(weakening.value),
    )
    if weakening.value > _TAIL:
        return Finding(sentence, "bad", "Weakened or fails too often")
    is_sure = is_clear and risk.high < _TAIL
    has_own_limit = result.sampler.study.limit is not None
    return Finding(sentence, "good" if is_sure else "doubtful", checks_all=has_own_limit)


def chance_words(chance: Chance | None) -> str:
    """With its 95% interval, if it has one."""
    if chance is None:
        return "-"
    interval = f" ({_percent(chance.low)} to {_percent(chance.high)})"
    return _percent(chance.value) + (interval if chance.low < chance.high else "")


def _percent(share: float) -> str:
    # Near 100%, enough digits that a small remainder is not rounded away.
    digits = 2 - math.floor(math.log10(1 - share)) if 0.99 < share < 1 else 2
    return f"{significant(100 * share, digits)}%"


def _limits(result: "StudyResult") -> Phrase:
    """Those that the chance is of."""
    if limit := result.sampler.study.limit:
        return Phrase("{limit:temperature}", limit=limit)
    sizing, parts = result.nominal.case.size, result.nominal.parts.values()
    walls = (wall for part in parts for wall in (part.layers, *part.region_layers.values()))
    own = {layer.limit for wall in walls for layer in wall if layer.limit}
    if sizing and sizing.limit:
        template = "{limit:temperature} at the {place}" + " or a service limit" * bool(own)
        return Phrase(template, limit=sizing.limit, place=PLACES[sizing.at])
    if len(own) == 1:
        return Phrase("the limit of {limit:temperature}", limit=own.pop())
    return Phrase("a limit")

"""What a sizing adds to the verdict on its part."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from flightheat.assessment.headline import short
from flightheat.assessment.part_verdict import Status
from flightheat.assessment.verdict import Finding, Verdict
from flightheat.cautions.caution import Caution, Severity
from flightheat.cautions.wording import verdicts
from flightheat.inputs.display import Display, significant
from flightheat.inputs.phrase import Amount, Phrase
from flightheat.simulation.limits import PLACES

if TYPE_CHECKING:
    from flightheat.analysis.sizing.designs import Design

BASES = {"predicted": "as predicted", "worst": "in the worst case"}


def sizing_verdict(design: "Design", rivals: Sequence["Design"]) -> Verdict:
    """For one design, with the warnings about all of the materials."""
    sizing = design.sizing
    words = {
        "part": short(sizing.target),
        "material": short(design.material),
        "varied": sizing.varied,
        "size": _size(design),
        "span": Phrase(f"{{ends:{sizing.measure}}}", ends=sizing.between),
        "basis": BASES[design.basis],
    }
    if not design.feasible:
        template = "no {varied} from {span} keeps {part} within its limit{basis}"
    elif sizing.at == "joint":
        template = "the joint keeps its limit{basis} with a {varied} of {size} in {material}"
    else:
        template = "a {varied} of {size} in {material} works for {part}{basis}"
    template = template.replace("{basis}", " {basis}" * design.has_two_bases)
    if design.feasible and design.has_two_bases and design.basis == "predicted":
        words["needed"] = _size(design.worst)
        if not design.worst.feasible:
            template += ", but none in the range does in the worst case"
        elif design.worst.value != design.value:
            template += ", but {needed} is needed in the worst case"
    status: Status = "good" if design.feasible else "bad"
    finding = Finding(Phrase(template, **words), status, "Fails", leads=True)
    verdict = design.result.verdict.speaking_for(sizing.part)
    return verdict.adding(finding, _cautions(design, rivals))


def size_digits(value: float, measure: str, display: Display) -> str:
    """A size with the digits to which it was rounded, and so run."""
    shown = float(display.convert(value, measure))
    exact = (n for n in (4, 5, 6) if abs(float(f"{shown:.{n}g}") - shown) <= 1e-9 * shown)
    return significant(shown, next(exact, 4))


def _size(design: "Design") -> Amount:
    measure, display = design.sizing.measure, Display()
    text = f"{size_digits(design.value, measure, display)} {display.unit(measure)}"
    return Amount(text, design.value, measure)


def _cautions(best: "Design", designs: Sequence["Design"]) -> Iterator[Caution]:
    sizing = best.sizing
    working = [design for design in designs if design.feasible]
    if lowest := [d.material for d in working if d.value == sizing.between[0]]:
        yield verdicts.LOW_END_WORKS(materials=lowest)
    if warming := [design.material for design in working if design.soaking]:
        # Where the limit itself is at stake, the part's own warning is in the first line already.
        is_decisive = best.soaking and not any(
            w.is_a(verdicts.SOAKS_AFTER_THE_RUN) for w in best.result.warnings
        )
        severity = Severity.DECISIVE if is_decisive else Severity.DOUBT
        yield verdicts.SIZED_WHILE_SOAKING(materials=warming).weighed(severity)
    for design in designs:
        own = {"material": design.material}
        if design.feasible and design.works_between != ((design.value, sizing.between[1]),):
            span = f"from {{ends:{sizing.measure}}}"
            ranges = [Phrase(span, ends=ends) for ends in design.works_between]
            yield verdicts.NOT_ALWAYS_SAFER(vary=sizing.varied, ranges=ranges, **own)
        if sizing.is_stated and design.where != PLACES[sizing.at]:
            governs = {"where": PLACES[sizing.at], "layer": design.where, "limit": design.limit}
            yield verdicts.LAYER_GOVERNS(place=design.material, **governs)
        if design.refusal:
            yield verdicts.NOT_RUN(reason=design.refusal, **own)

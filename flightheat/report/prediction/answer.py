"""The lines beneath a verdict: one for each part, and the stretch that was judged."""

from collections.abc import Iterator

from flightheat.assessment.damage import Condition
from flightheat.assessment.headline import percent, what_happens, where_in
from flightheat.assessment.part_verdict import PartVerdict
from flightheat.cautions.wording.surfaces import KNIFE_EDGE
from flightheat.inputs.display import Display, significant
from flightheat.inputs.phrase import listed
from flightheat.prediction.result import Result
from flightheat.report.margins import DAMAGE_WORDS, margin_words
from flightheat.report.prediction.ablation import ablation_clause

_SHORTEST_SOFTENING = 1e-4
_NOTICEABLE_FLUTTER = 0.995
_MOST_ZONES = 3


def part_lines(result: Result, display: Display) -> list[str]:
    """The weakest part first."""
    parts = sorted(result.verdict.parts.values(), key=lambda part: part.weakness, reverse=True)
    lines = [" ".join(_sentences(result, part, display)) for part in parts]
    return [*lines, *details(result, display), scope(result, display)]


def details(result: Result, display: Display) -> list[str]:
    """What a peak and a margin do not tell: the temperature of each joint and bay."""
    lines = []
    for name, part in result.parts.items():
        if (peak := part.peak_joint_temperature) is not None:
            lines.append(f"The joint behind the tip of {name} peaks at {_hot(peak, display)}.")
        if (peak := part.peak_bay_temperature) is not None:
            lines.append(f"The bay inside {name} peaks at {_hot(peak, display)}.")
    return lines


def _sentences(result: Result, part: PartVerdict, display: Display) -> Iterator[str]:
    predicted, check = part.predicted, part.predicted.blamed or part.predicted.governing
    surface = predicted.peak_surface_temperature
    grade = "burns through" if predicted.cause == "burns through" else DAMAGE_WORDS[part.damage]
    clauses = []
    if check:
        limit = display.text(check.limit, "temperature")
        reaches = f"{check.what} peaks at {_hot(check.peak, display)}"
        reaches += f" {where_in(predicted.zone)}" * bool(predicted.zone)
        if check.point:
            reaches += f"{',' * bool(predicted.zone)} at {check.point.words.worded(display)}"
        reaches += " after the run" * bool(check.time > result.time[-1])
        clauses.append(f"{reaches}, {margin_words(-check.excess, display)} of {limit}")
    if not check or surface > check.peak + 1.0:
        ablation = ablation_clause(result, part.name, display)
        clauses.append(f"the surface peaks at {_hot(surface, display)}")
        clauses[-1] += f" and {ablation}" * bool(ablation)
    is_unchecked = not check and part.damage == "none"
    yield f"{part.name}: {'no limit to check' if is_unchecked else grade}; {'; '.join(clauses)}."
    if part.damage in ("surface", "weakened") and predicted.cause in ("limit", "strength"):
        yield _strength(part, display)
    for other in predicted.elsewhere[:_MOST_ZONES]:
        yield f"{'Also' if other.zone else 'On the rest of it'}: {_briefly(other, display)}."
    if (more := len(predicted.elsewhere) - _MOST_ZONES) > 0:
        yield f"The warnings tell of damage at {more} more."
    if part.estimate and part.estimate.damage != "none" and part.damage in ("none", "surface"):
        yield f"Where the heating is only estimated: {_briefly(part.estimate, display)}."
    if part.worst not in (predicted, part.estimate) and part.damage != "fails":
        yield f"At worst, {part.worst.scenario.words}: {_briefly(part.worst, display)}."
    for words, condition in part.alternatives:
        yield f"{words[:1].upper()}{words[1:]}: {_briefly(condition, display)}."


def _strength(part: PartVerdict, display: Display) -> str:
    clause = f"{percent(part.predicted.strength.share)} of its strength is left"
    if part.damage == "weakened":
        weakest, (start, end) = part.predicted.strength, part.judged
        if (share := part.dynamic_pressure_share) is not None:
            pressure = f"{share:.0%}" if share >= 0.01 else "under 1%"
            clause += f" at {display.text(weakest.time, 'moment')}"
            clause += f", at {pressure} of the peak dynamic pressure"
        if end > start and not (part.point or part.predicted.zone):
            along = weakest.distance - part.span.start
            place = f"{display.text(along, 'depth')} along its surface" if along else "at its front"
            clause += f"; it is weakest {place}"
    if part.softened_length > _SHORTEST_SOFTENING:
        clause += f"; its first {display.text(part.softened_length, 'depth')} softens"
    if (ratio := part.flutter_speed_ratio) is not None and ratio < _NOTICEABLE_FLUTTER:
        clause += f"; its flutter speed falls {1 - ratio:.0%}"
    return clause + "."


def _briefly(condition: Condition, display: Display) -> str:
    where = f" {where_in(condition.zone)}" * bool(condition.zone)
    if condition.cause in ("limit", "strength"):
        left = percent(condition.strength.share)
        return f"{DAMAGE_WORDS[condition.damage]}{where}, with {left} of its strength left"
    if condition.cause == "none":
        margin = condition.margin
        return "no damage" if margin is None else margin_words(margin, display) + where
    return what_happens(condition, "it").worded(display)


def scope(result: Result, display: Display) -> str:
    """The stretch of each part that was judged, and what the worst case holds."""
    stretches, verdicts = [], result.verdict.parts.values()
    for part in verdicts:
        own, (start, end) = result.parts[part.name].part, part.judged
        has_end = own.behind or own.depth or own.shape in ("nose", "capsule", "sphere", "mesh")
        if any(caution.is_a(KNIFE_EDGE) for caution in part.cautions):
            stretches.append(f"{part.name} except for its sharp edges")
        elif own.shape != "prescribed" and (start > 0.0 or not has_end):
            ends = dict.fromkeys(_length(at, display) for at in (start, end))
            span = f"from {' to '.join(ends)}" if len(ends) > 1 else f"only at {next(iter(ends))}"
            stretches.append(f"{part.name} {span} {display.unit('length')} along its surface")
    whole = "all of each part" if len(verdicts) > 1 else f"all of {next(iter(verdicts)).name}"
    if stretches and len(stretches) < len(verdicts):
        stretches.append("all of each other part")
    line = f"Judged: {'; '.join(stretches) or whole}."
    if any(part.hottest.scenario.has_margins for part in verdicts):
        extra = [f"{result.case.heating_margin - 1:.0%} more heating"]
        if (faster := result.case.trajectory.speed_margin - 1) > 0.0:
            extra.append(f"{faster:.0%} more speed")
        extra += ["the windward side"] * any(part.is_windward_at_worst for part in verdicts)
        line += f" The worst case allows for {listed(extra)}."
        parts = (part for part in result.case.parts if not part.is_prescribed)
        if any("roughness" not in part.model_fields_set for part in parts):
            line += " A part that gives no roughness is taken as polished."
    if any(part.predicted.cause in ("limit", "strength") for part in verdicts):
        needed = dict.fromkeys(f"{part.strength_needed:.0%}" for part in result.case.parts)
        line += (
            f" Weakened is under {' or '.join(needed)} of the cold strength: a judgement, since "
            "no loads are known."
        )
    return line


def _length(length: float, display: Display) -> str:
    return significant(float(display.convert(length, "length")))


def _hot(temperature: float, display: Display) -> str:
    celsius = f" ({temperature - 273.15:.0f} °C)" if display.system == "si" else ""
    return display.text(temperature, "temperature") + celsius

"""A fix in words and tables."""

from collections.abc import Iterator

from flightheat.analysis.fixing.answer import Fix, Remedy, mass_words
from flightheat.assessment.damage import Condition
from flightheat.assessment.headline import percent, what_happens
from flightheat.inputs.display import Display
from flightheat.report.findings import Report, Table
from flightheat.report.fixing.plots import margins_plot
from flightheat.report.margins import DAMAGE_WORDS, margin_cell
from flightheat.report.verdict import reported
from flightheat.writing.fixed_case import fix_summary

_NOTE = (
    "Each was checked on its own, in every scenario. A part's figure leaves out its hot spots and "
    "regions. No loads, flutter, drag or stability are checked, and a new material keeps the "
    "thickness that was drawn."
)


def fix_findings(found: Fix, display: Display) -> Report:
    """The change to each part, before against after, and all the remedies."""
    summary, plots = fix_summary(found), [margins_plot(found, display)]
    if not found.remedies:
        nothing = "There is nothing to mend: no part is damaged as predicted, or weakened at worst."
        if all(part.margin is None for part in found.verdict.parts.values()):
            nothing = "There is nothing to mend, since no part has a limit to check."
        return reported(found.verdict, display, remarks=[nothing], plots=plots, summary=summary)
    remedies = [_remedies(found, display)] if any(found.remedies.values()) else []
    return reported(
        found.verdict,
        display,
        remarks=list(_changes(found, display)),
        tables=[*[_before_and_after(found, display)] * bool(found.chosen), *remedies],
        plots=plots,
        summary=summary,
    )


def _changes(found: Fix, display: Display) -> Iterator[str]:
    for name in dict.fromkeys([*found.result.parts, *found.remedies]):
        listed = found.remedies.get(name, ())
        if remedy := found.chosen.get(name):
            line = f"{name}: {_described(remedy, display)}."
            if remedy not in listed:
                line += " It is sized for the heating behind the other changes."
            if remedy.worst_damage != "none":
                when = " at worst" * (remedy.damage == "none")
                line += f" No remedy prevents all damage: this leaves surface damage{when}."
            if remedy.mass and (worst := remedy.grades.worst).scenario.lesser_limit:
                line += f" That is enough even {worst.scenario.words}."
                line += " Less may do once you know the material."
            if remedy.grades.doubts and (sure := [r for r in listed if not r.grades.doubts]):
                line += f" The lightest that leaves no doubt is {_described(sure[0], display)}."
            yield line
        elif listed:
            worst = listed[0].grades.worst._replace(zone="")
            yield (
                f"{name}: nothing works, so its damage stands. The nearest is "
                f"{_described(listed[0], display)}: {what_happens(worst, 'it').worded(display)} "
                f"{worst.scenario.words}."
            )
        elif name in found.remedies:
            yield f"{name}: no remedy helps, so its damage stands."


def _described(remedy: Remedy, display: Display) -> str:
    return f"{remedy.text.worded(display)} ({mass_words([remedy]).worded(display)})"


def _grade(condition: Condition, display: Display) -> str:
    """With its chief figure."""
    if condition.cause == "burns through":
        return "burns through"
    if condition.margin is None:
        return "no limit"
    if condition.cause in ("limit", "strength"):
        return f"{DAMAGE_WORDS[condition.damage]}, {percent(condition.strength.share)} left"
    figure, side = margin_cell(condition.margin, display).split()
    unit = display.unit("temperature difference")
    return f"{DAMAGE_WORDS[condition.damage]}, {figure} {unit} {side}"


def _before_and_after(found: Fix, display: Display) -> Table:
    rows = []
    for name, after in found.result.verdict.parts.items():
        before = found.before.verdict.parts[name]
        conditions = before.predicted, before.worst, after.predicted, after.worst
        rows.append([name, *(_grade(condition, display) for condition in conditions)])
    headers = ["Part", "As drawn", "At worst", "As changed", "At worst"]
    note = "A percentage is of the cold strength, and a temperature is from the nearest limit."
    return Table("Before and after", headers, rows, note)


def _remedies(found: Fix, display: Display) -> Table:
    def row(remedy: Remedy) -> list[str]:
        notes = [caution.brief.worded(display) for caution in remedy.grades.doubts]
        notes += [f"{zone} still needs a remedy" for zone in remedy.zones_left]
        return [
            remedy.part,
            "NEAREST: " * (not remedy.works) + remedy.text.worded(display),
            mass_words([remedy]).worded(display).replace("no added mass", "0"),
            "; ".join([_grade(remedy.grades.worst, display), *notes]),
        ]

    rows = [row(remedy) for own in found.remedies.values() for remedy in own]
    return Table("Remedies, lightest first", ["Part", "Remedy", "Adds", "At worst"], rows, _NOTE)

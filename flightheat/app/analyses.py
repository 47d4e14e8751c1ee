"""The analyses that the page offers, done as the commands do them."""

import tomllib
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from flightheat.analysis.compare import compare
from flightheat.analysis.fitting.fit import fit
from flightheat.analysis.fixing.fixer import Fixer
from flightheat.analysis.remembering import RememberingSimulator
from flightheat.analysis.sizing.designs import Design
from flightheat.analysis.sizing.sizer import Sizer
from flightheat.app.question import Json
from flightheat.inputs.display import Display
from flightheat.prediction.result import Result
from flightheat.reading.case_file import CaseFile
from flightheat.report.comparison.findings import comparison_findings
from flightheat.report.findings import Report
from flightheat.report.fitting.findings import fit_findings
from flightheat.report.fixing.findings import fix_findings
from flightheat.report.prediction.answer import part_lines
from flightheat.report.sizing.findings import sizing_findings
from flightheat.report.verdict import reported
from flightheat.workers.pool import Workers
from flightheat.writing.changed_case import changed_document
from flightheat.writing.editing import differences, edited
from flightheat.writing.fitted_case import fitted_files
from flightheat.writing.sized_case import sized_case

_Progress = Callable[[str], None]


class Answer(NamedTuple):
    result: Result
    findings: Report
    offers: list[Json]
    """Cases that the user may go on with."""
    before: Result | None = None
    """The case as it was, if `result` is of a changed one."""


def predicted(file: CaseFile, display: Display, simulator: RememberingSimulator) -> Answer:
    """Without its tables, whose bounds take as long again to solve."""
    result = simulator.predict(file.case)
    return Answer(
        result, reported(result.verdict, display, remarks=part_lines(result, display)), []
    )


def fixed(
    file: CaseFile, display: Display, progress: _Progress, simulator: RememberingSimulator
) -> Answer:
    found = Fixer(Workers(), progress, display, simulator).fix(file.case)
    findings = fix_findings(found, display)
    if not found.chosen:
        return Answer(found.result, findings, [])
    text = _with_document(file, changed_document(file, found.case, display))
    return Answer(
        found.result, findings, [{"label": "Use these changes", "text": text}], found.before
    )


def compared(file: CaseFile, display: Display) -> Answer:
    comparison = compare(file.case)
    return Answer(comparison.result, comparison_findings(comparison, display), [])


def fitted(file: CaseFile, display: Display, progress: _Progress, keys: list[str]) -> Answer:
    found = fit(file.case, keys, progress=progress)
    findings = replace(fit_findings(found, display), files=fitted_files(found))
    offer = {"label": "Download the fitted case", "job": "fitted"}
    return Answer(found.unfitted.result, findings, [offer])


def sized(file: CaseFile, display: Display, progress: _Progress) -> Answer:
    with Workers() as pool:
        ranked = Sizer(file.case, pool, progress, display).ranked(both_bases=True)
        ranked[0].sweep_map()  # While the workers are there.
        findings = sizing_findings(ranked, ranked[0].sizing, display)
    offers = [
        {"label": f"Use {design.material}", "text": _with_design(file, design, display)}
        for design in ranked
        if design.feasible
    ]
    return Answer(ranked[0].result, findings, offers)


def _with_design(file: CaseFile, design: Design, display: Display) -> str:
    """The user's own text, with the values that sized.toml would have."""
    document = tomllib.loads(sized_case(file, design, file.path.parent, display).decode())
    return _with_document(file, file.document | document)


def _with_document(file: CaseFile, document: Json) -> str:
    return edited(file.text, differences(file.document, document), settles=False)

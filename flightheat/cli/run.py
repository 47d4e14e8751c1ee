"""`flightheat run`."""

from dataclasses import replace
from typing import Annotated

import typer

from flightheat.cli.job import (
    CaseOrDesignArgument,
    Job,
    NoPlotsOption,
    OutOption,
    SimulationOption,
    TrajectoryOption,
    UnitsOption,
    UnitSystem,
)


def run(
    case: CaseOrDesignArgument,
    out: OutOption = None,
    no_plots: NoPlotsOption = False,
    units: UnitsOption = UnitSystem.SI,
    export_film: Annotated[
        bool,
        typer.Option(
            "--export-film",
            help="Also write film coefficient and recovery tables for a finite-element program.",
        ),
    ] = False,
    trajectory: TrajectoryOption = None,
    simulation: SimulationOption = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Also print the tables, and every warning.")
    ] = False,
) -> None:
    """Say what the heat does to each part of a case or design."""
    # First, so that its helper has a head start.
    job = Job(case, out, no_plots, units, simulation=simulation, trajectory=trajectory)

    from flightheat.cautions.wording.design import REBUILT
    from flightheat.prediction.simulate import simulate
    from flightheat.report import terminal
    from flightheat.report.prediction.findings import prediction_findings
    from flightheat.writing.result_files import film_tables

    with job.working(), terminal.activity("Flying", job.display) as tell:
        result = simulate(
            job.case,
            complete=True,
            progress=lambda done, total: tell(f"{done} of {total} parts"),
            activity=tell,
        )
        findings = prediction_findings(result, job.display)
    report = job.write(result, replace(findings, files=film_tables(result) if export_film else {}))
    (terminal.show if verbose else terminal.show_briefly)(report, job.display)
    is_damaged = any(
        part.graded_status in ("bad", "doubtful") for part in result.verdict.parts.values()
    )
    job.say_where(
        *[f"To find what would mend it: {job.command('fix')}"] * is_damaged,
        *job.how_to_edit(),
        *{own.values["advice"] for own in report.warnings if own.is_a(REBUILT) and not verbose},
    )

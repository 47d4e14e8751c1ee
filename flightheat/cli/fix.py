"""`flightheat fix`."""

from dataclasses import replace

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
    WorkersOption,
)


def fix(
    case: CaseOrDesignArgument,
    out: OutOption = None,
    no_plots: NoPlotsOption = False,
    units: UnitsOption = UnitSystem.SI,
    trajectory: TrajectoryOption = None,
    simulation: SimulationOption = None,
    workers: WorkersOption = None,
) -> None:
    """Find what would mend each damaged part, and its mass.

    The lightest whole vehicle is written as fixed.toml.
    """
    from flightheat.analysis.fixing.fixer import Fixer
    from flightheat.reading.designs.case_text import command_line
    from flightheat.report import terminal
    from flightheat.report.fixing.findings import fix_findings
    from flightheat.workers.pool import Workers
    from flightheat.writing.fixed_case import fixed_case

    job = Job(
        case, out, no_plots, units, Workers(workers), simulation=simulation, trajectory=trajectory
    )
    with job.working(), terminal.activity("Fixing") as progress:
        found = Fixer(job.pool, progress, job.display).fix(job.case)
        progress("writing the results")
        job.prepare_to_draw()
        files = {}
        if found.chosen:
            files["fixed.toml"] = fixed_case(job.file, found, job.out, job.display)
        report = job.write(found.result, replace(fix_findings(found, job.display), files=files))
    terminal.show(replace(report, warnings=()), job.display)
    terminal.show_briefly(replace(report, answer=(), remarks=()), job.display)
    job.say_where(*(f"To go on from it: {command_line('run', job.out / name)}" for name in files))
    if found.verdict.status == "bad":
        raise typer.Exit(1)

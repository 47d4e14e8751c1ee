"""`flightheat size`."""

from dataclasses import replace

import typer

from flightheat.cli.job import (
    CaseArgument,
    Job,
    NoPlotsOption,
    OutOption,
    SchedulerOption,
    UnitsOption,
    UnitSystem,
    WorkersOption,
)


def size(
    case: CaseArgument,
    out: OutOption = None,
    no_plots: NoPlotsOption = False,
    units: UnitsOption = UnitSystem.SI,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Find the least size that survives, in each material.

    The case's [size] table says what to vary. The lightest design is written as sized.toml.
    """
    from flightheat.analysis.sizing.sizer import Sizer
    from flightheat.report.sizing.findings import sizing_findings
    from flightheat.report.terminal import activity
    from flightheat.workers.pool import Workers
    from flightheat.writing.sized_case import sized_case

    job = Job(case, out, no_plots, units, pool=Workers(workers, scheduler))
    with job.working(), activity("Sizing") as progress:
        ranked = Sizer(job.case, job.pool, progress, job.display).ranked(both_bases=True)
        best = ranked[0]
        if job.plots:
            best.sweep_map()  # While progress is shown.
            job.prepare_to_draw()
        findings = sizing_findings(ranked, best.sizing, job.display)
    files = {}
    if best.feasible:
        files["sized.toml"] = sized_case(job.file, best, job.out, job.display)
    job.finish(best.result, replace(findings, files=files))
    if not best.feasible:
        raise typer.Exit(1)

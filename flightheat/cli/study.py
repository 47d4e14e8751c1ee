"""`flightheat study`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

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


def study(
    case: CaseArgument,
    out: OutOption = None,
    no_plots: NoPlotsOption = False,
    units: UnitsOption = UnitSystem.SI,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
) -> None:
    """Fly a case many times: uncertainty bands, or a grid."""
    from flightheat.analysis.study.checkpoint import Checkpoint
    from flightheat.analysis.study.run import study_with
    from flightheat.report.study.findings import study_findings
    from flightheat.workers.pool import Workers

    job = Job(case, out, no_plots, units, pool=Workers(workers, scheduler))
    with Checkpoint(job.out) as checkpoint:
        with job.working(), _progress_bar() as progress:
            result = study_with(job.pool, job.case, checkpoint, progress)
        job.prepare_to_draw()
        job.finish(result.nominal, study_findings(result, job.display))


@contextmanager
def _progress_bar() -> Iterator[Callable[[int, int], None]]:
    """It appears with the first count, after any notices, and only in a terminal."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    bar = Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=console, transient=True
    )

    def show(done: int, total: int) -> None:
        if bar.task_ids:
            bar.update(bar.task_ids[0], completed=done)
        elif console.is_terminal:
            bar.add_task("Flying", completed=done, total=total)
            bar.start()

    try:
        yield show
    finally:
        if bar.task_ids:
            bar.stop()

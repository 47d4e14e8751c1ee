"""`flightheat export`."""

from pathlib import Path
from typing import Annotated

import typer

from flightheat.cli.job import CaseArgument, Job, UnitsOption, UnitSystem, in_units
from flightheat.inputs.errors import InputError
from flightheat.inputs.extras import require_extra


def export(
    case: CaseArgument,
    mesh: Annotated[
        Path,
        typer.Option(metavar="FILE", help="Such as an .inp, .msh or .vtu.", readable=False),
    ],
    part: Annotated[
        str | None, typer.Option(metavar="NAME", help="The part, if the case has several.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="By default, MESH-loads.", readable=False),
    ] = None,
    mesh_units: Annotated[
        str | None, typer.Option(metavar="UNIT", help="m (the default), mm, cm, in or ft.")
    ] = None,
    tip: Annotated[
        str | None,
        typer.Option(metavar="X,Y,Z", help="Where the tip is in the mesh. By default, 0,0,0."),
    ] = None,
    axis: Annotated[
        str | None,
        typer.Option(metavar="WAY", help="Aft, such as -y or 1,0,1. Found if it is x, y or z."),
    ] = None,
    edge: Annotated[
        str | None, typer.Option(metavar="WAY", help="Along a leading edge, in a 3-D mesh.")
    ] = None,
    units: UnitsOption = UnitSystem.SI,
) -> None:
    """Map a part's heating onto a finite-element mesh."""
    require_extra("mesh")
    from flightheat.export.export import export_findings, exported_part, place_mesh
    from flightheat.export.frame import Placing
    from flightheat.report import terminal
    from flightheat.writing.output_folder import as_result, write_files

    placing = Placing.read(mesh_units, tip, axis, edge)
    job = Job(case, out or Path(f"{mesh.stem}-loads"), True, units)
    with job.working():
        chosen = exported_part(job.case, part)
    try:
        with in_units(job.display):
            match = place_mesh(chosen, mesh, placing)
        with job.working():
            findings = export_findings(job.case, match, job.display)
    except MemoryError:
        raise InputError(
            f"{mesh}: is too large for this computer's memory. Use a coarser mesh, or a half or a "
            "sector of the part."
        ) from None
    # The user's own mesh.inp may be in the same folder, and is never replaced.
    is_input = (job.out / "mesh.inp").resolve() == mesh.resolve()
    files = {n: data for n, data in findings.files.items() if not (is_input and n == "mesh.inp")}
    write_files(job.out, files | as_result(job.out, mesh))
    terminal.show(findings, job.display)
    terminal.say(f"\nThe files are in {job.out}.")

"""From a case and a mesh to the files for other programs."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from flightheat.case.case import Case
from flightheat.case.part import Part
from flightheat.cautions.caution import Caution, Severity
from flightheat.cautions.wording.export import HOTTER_AT_WORST
from flightheat.export.cautions import about_match
from flightheat.export.faces import outer_faces
from flightheat.export.frame import Placing, direction_name, spelt
from flightheat.export.inp_writer import film_include, mesh_include, physical_constants, righted
from flightheat.export.loads import OTHER_WALL, Loads, face_loads, triangle_loads
from flightheat.export.matching import Match, match_mesh, set_against
from flightheat.export.mesh_file import read_mesh
from flightheat.export.on_triangles import TriangleMatch, match_triangles, on_triangles
from flightheat.export.tables import ansys_tables, most_times, paraview_series
from flightheat.inputs.display import Display
from flightheat.inputs.errors import InputError, located
from flightheat.prediction.result import Result
from flightheat.prediction.simulate import simulate_with
from flightheat.report.findings import Report, Table
from flightheat.report.verdict import apply_warnings
from flightheat.simulation.mesh_run import MeshRun
from flightheat.simulation.simulator import Simulator
from flightheat.writing.result_files import summary_json


def exported_part(case: Case, name: str | None) -> Part:
    """The part of that name, or the only one, if its heating can be exported."""
    if name is None and len(case.parts) > 1:
        raise InputError(f"give --part, one of: {', '.join(part.name for part in case.parts)}.")
    part = case.parts[0] if name is None else case.part(name)
    if part.shape == "prescribed":
        raise InputError(f'part "{part.name}" has no surface to find in a mesh. Give it a shape.')
    if any(own.wall == "ablating" for own in (part, *map(part.wall_of, part.regions))):
        raise InputError(
            f'part "{part.name}" ablates, and no film coefficient can stand for its gas and '
            'recession. To export the heating of an inert wall, use wall = "layers".'
        )
    return part


def place_mesh(part: Part, path: Path, placing: Placing) -> Match:
    """Read a mesh, and find the part in it."""
    mesh = read_mesh(path)
    with located(path):
        match = (match_triangles if part.surface else match_mesh)(part, mesh, placing)
        if mesh.flat_axis is not None and part.body.axisymmetric:
            out = match.frame.split(match.faces.centre[match.heated])[1]
            if (out @ out[0] < 0.0).any():
                raise InputError("a section of revolution must lie on one side of its axis.")
    if mesh.is_numbered or mesh.is_shell:
        return match
    blocks = righted(match)
    if all(new is old for new, old in zip(blocks, mesh.blocks, strict=True)):
        return match
    mesh = replace(mesh, blocks=blocks)
    if part.surface:
        return on_triangles(part, mesh, outer_faces(mesh), match.frame.units)
    return set_against(part, mesh, outer_faces(mesh), match.frame)


def export_findings(case: Case, match: Match, display: Display) -> Report:
    """What was mapped, the warnings that bear on it, and the files."""
    part, result = match.part, simulate_with(Simulator(), case)
    run = result.parts[part.name].rerun()
    if isinstance(run, MeshRun) and isinstance(match, TriangleMatch):
        loads = triangle_loads(run, match.nearest[match.heated])
    else:
        loads = face_loads(run, match.distance[match.heated])
    time, missed = loads.shared_times(most_times(loads.place.size))
    columns = loads.at(time)
    files = {"film.inp": film_include(match, loads)}
    if not match.mesh.instance:
        files["mesh.inp"] = mesh_include(match)
    files |= ansys_tables(match, time - loads.start, columns) | paraview_series(
        match, time, columns
    )

    others = {other.name for other in case.parts} - {part.name}
    warnings = [
        *_hotter_at_worst(result, part),
        *about_match(match, missed),
        *(w for w in result.warnings if not w.places or not {*w.places, *w.also} <= others),
    ]
    first = float(match.corner_distances[match.heated].min())
    summary = {
        "part": part.name,
        "faces": loads.place.size,
        "distances_m": [first, match.reach],
        "mesh_units": match.frame.units.name,
        "start_s": loads.start,
        "duration_s": loads.duration,
        "initial_temperature_K": loads.initial_temperature,
        "emissivities": np.unique(loads.emissivity).tolist(),
    }
    answer = (
        f"Mapped the heating of {part.name} onto {loads.place.size:,} faces, from "
        f"{display.number(first, 'length')} to {display.text(match.reach, 'length')} "
        + ("aft of its front." if part.surface else "along its surface.")
    )
    tables = [_model_table(match, loads, display), _files_table(match, time.size)]
    findings = apply_warnings(Report([answer], tables=tables, warnings=warnings), display)
    summary |= {"verdict": findings.verdict, "warnings": findings.warnings}
    return replace(findings, files=files | {"summary.json": summary_json(summary)})


def _hotter_at_worst(result: Result, part: Part) -> list[Caution]:
    """It is decisive if the part fares worse at worst, or was sized against that."""
    verdict, sizing = result.verdict.parts[part.name], result.case.size
    worst = verdict.worst if verdict.worst.scenario.has_margins else verdict.hottest
    if part.is_prescribed or not (worst.scenario.has_margins and worst.governing):
        return []
    keys = [f'{key} = "{value}"' for key, value in worst.scenario.keys]
    keys.append(f"heating_factor = {part.heating_factor * result.case.heating_margin:.4g}")
    keys += ['ray = "windward"'] * verdict.is_windward_at_worst
    values = {"what": worst.governing.what, "peak": worst.governing.peak, "line": ", ".join(keys)}
    caution = HOTTER_AT_WORST(place=part.name, assumption=worst.scenario.words, **values)
    is_sized = sizing is not None and (sizing.part, sizing.basis) == (part.name, "worst")
    is_worse = worst.damage != verdict.damage
    return [caution if is_sized or is_worse else caution.weighed(Severity.NOTE)]


def _model_table(match: Match, loads: Loads, display: Display) -> Table:
    frame = match.frame
    origin = "as in the part's file" if match.part.surface else f"tip at {spelt(frame.tip)}"
    place = f"{origin}; aft is {direction_name(frame.axis)}"
    if frame.edge is not None and match.mesh.flat_axis is None:
        place += f"; the edge runs along {direction_name(frame.edge)}"
    rows = [
        ["Place", place],
        ["Units", frame.units.system],
        ["Step", f"{loads.duration:.9g} s, from {loads.initial_temperature:.6g} K"],
    ]
    if loads.emissivity.any():
        shares = " and ".join(f"{share:.3g}" for share in np.unique(loads.emissivity))
        rows.append(["Radiation", f"included, with an emissivity of {shares}"])
        rows.append(["Before the step", physical_constants(match)])
    peak = max(float(history.wall.max()) for history in loads.histories)
    error = float(np.max([history.sensitivity for history in loads.histories]))
    note = (
        "The film coefficient is that of the case's own wall, which reaches "
        f"{display.text(peak, 'temperature')}. For each "
        f"{display.text(OTHER_WALL, 'temperature difference')} by which your model's differs, "
        f"its heating errs by up to {error:.1%}."
    )
    return Table("Your model", ["Setting", "Value"], rows, note if error > 1e-9 else "")


def _files_table(match: Match, times: int) -> Table:
    rows = [["film.inp", "CalculiX or Abaqus: include it within the step"]]
    if not match.mesh.instance:
        rows.append(["mesh.inp", "Your mesh as film.inp numbers it, with the sets NALL and EALL"])
    rows.append(["ansys-points.csv", f"ANSYS External Data, at {times} times (ansys-times.csv)"])
    rows.append(["paraview.pvd", "ParaView: look at the faces and their loads"])
    note = "Tried with CalculiX. Abaqus and ANSYS were not tried."
    return Table("Files", ["File", "For"], rows, note)

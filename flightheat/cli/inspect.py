"""`flightheat inspect`."""

import json
import re
from dataclasses import asdict, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from flightheat.cli.job import NoPlotsOption, UnitSystem, in_units
from flightheat.inputs.errors import InputError

if TYPE_CHECKING:
    from flightheat.inputs.display import Display

_MESH_KEYS = {"nose", "up", "mirror", "out"}
_RECORD_KEYS = ("column", "unit", "time_column", "time_unit")
_CHOICES = ("simulation", "stage", "sheet", "column", "time_column")
_NOT_KEYS = ("file", "as_json", "no_plots")
_PAIR = re.compile(r"""\s*(\w+)\s*=\s*("[^"]*"|'[^']*'|[^,]*?)\s*(?:,|$)""")


def _key(meaning: str, metavar: str) -> Any:
    return typer.Option(help=meaning, metavar=metavar)


def inspect(
    context: typer.Context,
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A trajectory, a record or a mesh.", readable=False),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, in SI.")] = False,
    units: Annotated[
        list[str] | None,
        _key("To show: si, celsius or us. Or the file's own: time=s,altitude=ft.", "UNITS"),
    ] = None,
    columns: Annotated[list[str] | None, _key("Such as time=t,velocity=3.", "PAIRS")] = None,
    launch_altitude: Annotated[str | None, _key('Such as "1400 m".', "HEIGHT")] = None,
    altitude_above: Annotated[str | None, _key("pad or sea-level.", "DATUM")] = None,
    simulation: Annotated[str | None, _key("In an .ork file: its name or number.", "NAME")] = None,
    stage: Annotated[str | None, _key("In an .ork file: its name or number.", "NAME")] = None,
    sheet: Annotated[str | None, _key("In a workbook: its name or number.", "NAME")] = None,
    use_air_data: Annotated[bool | None, typer.Option(help="The file's own air.")] = None,
    repair_dip: Annotated[bool | None, typer.Option(help="A barometer's dip.")] = None,
    repair_drift: Annotated[bool | None, typer.Option(help="Drift after apogee.")] = None,
    speed_from_altitude: Annotated[bool | None, typer.Option(help="Use no logged speed.")] = None,
    check_physics: Annotated[bool | None, typer.Option(help="Refuse the impossible.")] = None,
    column: Annotated[str | None, _key("In a record: the channel.", "NAME")] = None,
    unit: Annotated[str | None, _key("A mesh's unit, or a record's channel's.", "UNIT")] = None,
    time_column: Annotated[str | None, _key("In a record: the time.", "NAME")] = None,
    time_unit: Annotated[str | None, _key("In a record: the time's unit.", "UNIT")] = None,
    nose: Annotated[str | None, _key("In a mesh: where it points. By default -x.", "AXIS")] = None,
    up: Annotated[str | None, _key("In a mesh: its top. By default +z.", "AXIS")] = None,
    mirror: Annotated[bool | None, typer.Option(help="In a mesh: it is half a body.")] = None,
    out: Annotated[
        Path | None, _key("For a mesh's drawing. By default, FILE-inspection.", "DIR")
    ] = None,
    no_plots: NoPlotsOption = False,
) -> None:
    """Show how a trajectory, a record or a mesh is read. The options are the keys of a case."""
    from flightheat.inputs.display import Display
    from flightheat.reading.surfaces.formats import CAD_SUFFIXES, SUFFIXES
    from flightheat.reading.survey import RecordSurvey, survey, survey_record
    from flightheat.reading.trajectory_file import TrajectoryOptions
    from flightheat.report import terminal
    from flightheat.report.inspection.findings import inspection_findings, record_findings

    if file.suffix.lower() == ".toml":
        raise InputError(f"{file}: is a case. Inspect its trajectory, or: flightheat run {file}")
    systems = [text.lower() for text in units or () if "=" not in text]
    display = Display(systems[-1] if systems else UnitSystem.SI.value)
    given = {key: value for key, value in context.params.items() if key not in _NOT_KEYS}
    given |= {key: _choice(given[key]) for key in _CHOICES}
    given["units"] = _pairs("--units", [text for text in units or () if "=" in text]) or None
    given["columns"] = _pairs("--columns", columns or []) or None
    keys: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    is_mesh = file.suffix.lower() in (*SUFFIXES, *CAD_SUFFIXES)
    if strays := sorted(
        keys.keys() - {"unit", *_MESH_KEYS} if is_mesh else keys.keys() & _MESH_KEYS
    ):
        option, fit = "--" + strays[0].replace("_", "-"), "not" if is_mesh else "only"
        raise InputError(f"{file}: {option} is {fit} for a mesh, such as an STL file. Remove it.")
    if is_mesh:
        keys.pop("out", None)
        folder = out or (None if as_json else Path(f"{file.stem}-inspection"))
        _inspect_mesh(file, keys, None if no_plots else folder, display, as_json)
        return
    with in_units(display):
        if not keys.keys() & set(_RECORD_KEYS):
            found = survey(file, TrajectoryOptions.from_document(keys))
        elif others := sorted(keys.keys() - {*_RECORD_KEYS, "sheet"}):
            option = "--" + others[0].replace("_", "-")
            raise InputError(f"{option} is for a trajectory, but other options are for a record.")
        else:
            found = survey_record(file, **keys)
    if isinstance(found, RecordSurvey):
        facts = {"kind": found.kind, "channels": list(map(asdict, found.channels))}
        findings = record_findings(found, file.name, display)
    else:
        facts = {f.name: getattr(found, f.name) for f in fields(found) if f.name != "trajectory"}
        findings = inspection_findings(found, display)
    if as_json:
        print(json.dumps({**facts, "warnings": found.warnings}, indent=2))
    else:
        terminal.show(findings, display)


def _inspect_mesh(
    file: Path, keys: dict[str, Any], folder: Path | None, display: "Display", as_json: bool
) -> None:
    from flightheat.cautions.wording.surfaces import ODD_SIZE, OTHER_NOSE
    from flightheat.inputs.inline_toml import inline
    from flightheat.reading.surfaces.formats import IN_METRES
    from flightheat.reading.surfaces.surface_file import read_surface
    from flightheat.report import terminal
    from flightheat.report.drawing import render
    from flightheat.report.inspection.surface import surface_findings
    from flightheat.writing.output_folder import write_files

    has_unit = "unit" in keys or file.suffix.lower() in IN_METRES
    surface, warnings = read_surface(file, **{"unit": "m", **keys})
    warnings = [warning for warning in warnings if has_unit or not warning.is_a(ODD_SIZE)]
    findings = surface_findings(surface, warnings, file.name, display, has_unit=has_unit)
    if folder:
        write_files(folder, {f"{plot.name}.png": render(plot) for plot in findings.plots})
    if as_json:
        size = {"extent_m" if has_unit else "extent_in_file_units": surface.extent.tolist()}
        facts = {"faces": len(surface.faces), **size, "groups": surface.group_names}
        print(json.dumps({"kind": "mesh", **facts, "warnings": findings.warnings}, indent=2))
        return
    terminal.show(findings, display)
    terminal.say("")
    if folder:
        terminal.say(f"Check the nose and the top in the drawing: {folder / 'body.png'}")
    if turned := next((w.values["axis"] for w in warnings if w.is_a(OTHER_NOSE)), None):
        terminal.say(f"To turn it, add: --nose {turned}")
    elif has_unit:
        part = {"name": "body", "shape": "mesh", "file": file.as_posix(), **keys}
        terminal.say("To fly it, put this in a case, and add its layers:\n\n[[part]]")
        terminal.say("\n".join(f"{key} = {inline(value)}" for key, value in part.items()))


def _choice(text: str | None) -> str | int | None:
    return int(text) if text and text.isdecimal() and len(text) < 10 else text


def _pairs(option: str, texts: list[str]) -> dict[str, str | int | None]:
    """From `time=t,altitude=2`, or the same as a case writes it: `{ time = "t", altitude = 2 }`."""
    pairs = {}
    for text in texts:
        inside = text.strip().removeprefix("{").removesuffix("}")[:2_000]
        if _PAIR.sub("", inside).strip():
            raise InputError(f"{option}: write pairs with commas between, as in time=A,altitude=B.")
        for key, value in _PAIR.findall(inside):
            pairs[key] = value[1:-1] if value[:1] in "\"'" else _choice(value)
    return pairs

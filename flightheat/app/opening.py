"""Makes a case of whatever was dropped on the page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from flightheat.app.folder import Folder, plain_name
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, unknown
from flightheat.reading.case_file import CaseFile
from flightheat.reading.designs import is_design
from flightheat.reading.designs.case_text import case_text
from flightheat.reading.suggested_fixes import suggested_lines
from flightheat.reading.surfaces.formats import SUFFIXES as MESH_SUFFIXES
from flightheat.reading.survey import RecordSurvey, survey
from flightheat.reading.text import read_text
from flightheat.storage.bundled import bundled_files
from flightheat.writing.editing import Edit, edited, with_files_renamed

_CASE_HEADING = re.compile(r"^\s*(\[+\s*)?(part|trajectory)\b", re.M)
_MESH_CASE = """placeholder = true

[trajectory]
file = "high-power-rocket"

[[part]]
name = "body"
shape = "mesh"
file = "{file}"
layers = [{{ material = "aluminium-6061", thickness = "2 mm" }}]
assumed.wall = "A mesh does not say what it is made of."
"""


@dataclass
class Opened:
    """The case that the page then holds, and the channels of any logs that came with it."""

    name: str
    text: str
    is_new: bool = False
    channels: list[dict[str, str | int]] = field(default_factory=list)


def open_path(folder: Folder, path: Path) -> Opened:
    """A case, design, trajectory or example that was named on the command line."""
    if path.suffix.lower() not in (".toml", ""):
        return open_files(folder, [folder.copy_in(path)], Opened("case", ""))
    source = CaseFile(path)
    names = {given: folder.copy_in(file) for given, file in source.files.items()}
    text = with_files_renamed(source.text, lambda given: names.get(given, given))
    return Opened(plain_name(source.path.stem), text, True)


def open_example(folder: Folder, name: str) -> Opened:
    """A bundled case."""
    examples = bundled_files("examples", ".toml")
    if name not in examples:
        raise unknown("example", name, examples)
    return open_path(folder, examples[name])


def open_files(folder: Folder, names: Sequence[str], held: Opened) -> Opened:
    """A case or a design replaces the one `held`. A flight or a log joins it."""
    paths, opened = [folder.file(name) for name in names], Opened(held.name, held.text)
    for path in (path for path in paths if path.suffix.lower() == ".toml"):
        if _CASE_HEADING.search(text := read_text(path, limits.CASE_FILE_BYTES)):
            opened = Opened(path.stem, text, True)
    opened.text, named = _found_here(folder, opened.text)
    designs, flights = [], []
    for path in (path for path in paths if path.suffix.lower() != ".toml"):
        # The files that a case names are left to it, but a design dropped again has changed.
        is_again = path.name in folder.replaced and not opened.is_new
        if is_design(path) and (is_again or path.name not in named):
            designs.append(path)
        elif path.suffix.lower() in MESH_SUFFIXES and path.name not in named:
            opened = Opened(path.stem, _MESH_CASE.format(file=path.name), True)
        elif path.name not in named:
            channels = _channels(path)
            opened.channels += channels
            flights += [] if channels else [path]
    if len(designs) > 1 or len(flights) > 1:
        raise InputError("drop one design and one trajectory at a time.")
    design, flight = next(iter(designs), None), next(iter(flights), None)
    if source := design or (None if opened.text else flight):
        text = case_text(folder.path, design=design, trajectory=flight)
        return Opened(source.stem, text, True, opened.channels)
    if flight:
        opened.text = edited(opened.text, [Edit(["trajectory"], {"file": flight.name})])
    if not opened.text:
        raise InputError("that is not a case, a design or a trajectory. Drop one of those first.")
    return opened


def _channels(path: Path) -> list[dict[str, str | int]]:
    """The keys of a record for each channel of a log. A flight has none."""
    try:
        found = survey(path)
    except InputError as error:
        if suggested_lines(error):
            return []  # A flight that needs more keys. Its run will say which.
        raise
    return [
        {"file": path.name, "column": one.name}
        | ({} if one.is_temperature else {"quantity": "heat-flux"})
        for one in (found.channels if isinstance(found, RecordSurvey) else ())
        if not one.is_cold_junction
    ]


def _found_here(folder: Folder, text: str) -> tuple[str, set[str]]:
    """The text with paths cut to the names of the files that were dropped, and those names."""
    present, named = folder.names, set()

    def rename(given: str) -> str:
        name = re.split(r"[/\\]", given)[-1]
        if name not in present:
            return given
        named.add(name)
        return name

    try:
        return with_files_renamed(text, rename), named
    except InputError:
        return text, {name for name in present if name in text}  # Its run will say what is wrong.

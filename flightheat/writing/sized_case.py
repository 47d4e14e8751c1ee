"""Writes a sized design as a case file."""

from pathlib import Path

from flightheat.analysis.sizing.designs import Design
from flightheat.inputs.display import Display
from flightheat.reading.case_file import CaseFile
from flightheat.writing.changed_case import changed_document, moved_case

_HEADER = "# The design that `flightheat size` chose. Check it with `flightheat run`.\n"


def sized_case(source: CaseFile, design: Design, folder: Path, display: Display) -> bytes:
    """The source's own document with the design in it, to be saved in `folder`.

    It keeps `[size]`, whose limit `run` and `study` hold it to.
    """
    document = changed_document(source, design.case, display)
    return moved_case(_HEADER, document, source, folder)

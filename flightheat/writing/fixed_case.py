"""Writes a mended vehicle as a case file, and its remedies for summary.json."""

from pathlib import Path
from typing import Any

from flightheat.analysis.fixing.answer import Fix, Remedy
from flightheat.inputs.display import Display
from flightheat.inputs.phrase import one_line
from flightheat.reading.case_file import CaseFile
from flightheat.writing.changed_case import changed_document, moved_case

_HEADER = "# The changes that `flightheat fix` chose. Check them with `flightheat run`.\n"


def fixed_case(source: CaseFile, found: Fix, folder: Path, display: Display) -> bytes:
    """The source's own document with the changes in it, to be saved in `folder`."""
    changes = (f"{name}: {own.text.worded(display)}" for name, own in found.chosen.items())
    header = _HEADER + "".join(f"#   {one_line(change)}\n" for change in changes)
    return moved_case(header, changed_document(source, found.case, display), source, folder)


def fix_summary(found: Fix) -> dict[str, Any]:
    """The vehicle as drawn, and the remedies. The rest of summary.json is of the changed one."""
    before = found.before.verdict
    return {
        "as_drawn": {
            "verdict": before.status,
            "answer": before.text,
            "damage": {name: part.damage for name, part in before.parts.items()},
        },
        "remedies": remedy_rows(found),
    }


def remedy_rows(found: Fix) -> list[dict[str, Any]]:
    """Each part's, the lightest first, and then any other that the whole vehicle needs."""
    listed = [remedy for own in found.remedies.values() for remedy in own]
    return [_row(own, found) for own in dict.fromkeys([*listed, *found.chosen.values()])]


def _row(remedy: Remedy, found: Fix) -> dict[str, Any]:
    return {
        "part": remedy.part,
        "kind": remedy.kind,
        "remedy": remedy.text,
        "works": remedy.works,
        "zones_left": list(remedy.zones_left),
        "chosen": found.chosen.get(remedy.part) is remedy,
        "mass": remedy.mass,
        "mass_unit": remedy.mass_unit,
        "for_one_fin": remedy.is_for_one_fin,
        "damage": remedy.damage,
        "margin_K": remedy.margin,
        "worst_damage": remedy.worst_damage,
        "worst_margin_K": remedy.worst_margin,
    }

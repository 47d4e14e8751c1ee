"""Writes the changes that an analysis made to a case's parts into the user's own document."""

import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

import tomli_w

from flightheat.case.case import Case
from flightheat.case.geometry import Position
from flightheat.inputs.display import Display
from flightheat.inputs.errors import InputError
from flightheat.inputs.model import Model, field_mark
from flightheat.inputs.quantities import SIZE, Unit
from flightheat.reading.case_file import CaseFile, Document
from flightheat.reading.designs.case_text import relative_path
from flightheat.wall.materials import Material
from flightheat.writing.documents import with_files_renamed
from flightheat.writing.editing import differences, edited

_FINEST_LENGTH = 1e-4
"""m. Less, such as a roughness, is written in micrometres."""


def changed_document(source: CaseFile, case: Case, display: Display) -> Document:
    """The source's, with each value of a part that differs in `case` written anew."""
    document, writer = dict(source.document), _Writer(display)
    for table, part in zip(document["part"], source.case.parts, strict=True):
        given = [*table.get("layers", ()), *[table.get("tip")] * bool(part.tip)]
        zones = [*table.get("hot_spot", ()), *table.get("region", ())]
        given += [layer for zone in zones for layer in zone.get("layers", ())]
        solids = [*part.solids, *(layer for zone in part.zones for layer in zone.layers)]
        for own, solid in zip(given, solids, strict=False):
            writer.names[solid.material.name] = own["material"]
    if sizing := source.case.size:
        offered = zip(sizing.materials, document["size"].get("materials", ()), strict=True)
        writer.names |= {material.name: name for material, name in offered}
    used = set(writer.names)
    document["part"] = [
        writer.changed(*each)
        for each in zip(document["part"], source.case.parts, case.parts, strict=True)
    ]
    # A material that no part used would take the place of the bundled one that was checked.
    if hiding := (writer.names.keys() - used) & document.get("material", {}).keys():
        document["material"] = {k: v for k, v in document["material"].items() if k not in hiding}
    return document


def moved_case(header: str, document: Document, source: CaseFile, folder: Path) -> bytes:
    """A changed copy of a source's document, which finds its files from `folder`.

    It keeps the source's comments and layout, where those can take the changes. It has no records,
    since those were measured on another vehicle.
    """
    paths = {name: relative_path(path, folder) for name, path in source.files.items()}
    document = with_files_renamed(document, lambda name: paths.get(name, name))
    document.pop("record", None)
    text = tomli_w.dumps(document)
    with suppress(InputError, tomllib.TOMLDecodeError):
        own = edited(source.text, differences(source.document, document), settles=False)
        text = own if tomllib.loads(own) == tomllib.loads(text) else text
    return (header + text).encode(errors="replace")


class _Writer:
    def __init__(self, display: Display) -> None:
        self._display = display
        self.names: dict[str, Any] = {}
        """How the document names each material."""

    def changed(self, given: Any, old: Any, new: Any, unit: Unit = SIZE) -> Any:
        """What stands for `new`, where `given` stood for `old`."""
        if new is old or (type(new) is type(old) and not isinstance(new, Model) and new == old):
            return given
        if isinstance(new, Material):
            return self.names.setdefault(new.name, new.name)
        if isinstance(new, Model):
            return self._table(given if isinstance(given, dict) else {}, old, new)
        if isinstance(new, Position):
            return self.changed(None, None, new.value)
        if isinstance(new, tuple):  # They are paired from the back, as a coat is added in front.
            pairs = [*[(None, None)] * len(new), *zip(given or (), old or (), strict=True)]
            return [self.changed(*a, b) for a, b in zip(pairs[-len(new) :], new, strict=True)]
        if isinstance(new, dict):
            given, old = given or {}, old or {}
            return {k: self.changed(given.get(k), old.get(k), v) for k, v in new.items()}
        if not isinstance(new, float) or not unit.si:
            return new
        if unit.si == "m" and 0.0 < new < _FINEST_LENGTH:
            return f"{new * 1e6:.12g} um"
        if (kind := {"m": "length", "rad": "angle"}.get(unit.si)) is None:
            return f"{new:.12g} {unit.si}"
        return f"{float(self._display.convert(new, kind)):.12g} {self._display.unit(kind)}"

    def _table(self, given: Document, old: Model | None, new: Model) -> Document:
        table = dict(given)
        for name, field in type(new).model_fields.items():
            key = name if name in given else field.alias or name
            default = field.get_default(call_default_factory=True)
            was, value = getattr(old, name, default), getattr(new, name)
            if value is was or (given and value == was):
                continue
            if value == default and name != "wall":  # To name the default wall has a meaning.
                table.pop(key, None)
            else:
                mark = field_mark(type(new), name)
                unit = mark if isinstance(mark, Unit) else SIZE
                table[key] = self.changed(given.get(key), was if given else None, value, unit)
        return table

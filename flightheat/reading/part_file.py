"""A part whose shape is read from a mesh file, in a case file or in Python."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pydantic import StrictBool

from flightheat.case import part
from flightheat.cautions.wording.surfaces import LOPSIDED, OTHER_NOSE
from flightheat.inputs.errors import InputError, refuse_unknown_keys
from flightheat.inputs.model import Model, file_keys
from flightheat.reading.saved_table import SavedWarning


class SurfaceFile(Model):
    """A mesh file, and how the body lies in it."""

    file: str
    unit: str | float | None = None
    nose: str = "-x"
    up: str | None = None
    mirror: StrictBool | None = None
    warnings: tuple[SavedWarning, ...] | None = None
    """Those of the file that a saved mesh was made from."""

    def read(self, path: Path) -> dict[str, Any]:
        """The keys of a part that stand for these."""
        from flightheat.reading.surfaces.surface_file import read_surface  # It is slow to import.

        surface, warnings = read_surface(path, self.unit, self.nose, self.up, self.mirror)
        if self.warnings is not None:
            warnings = [warning.caution() for warning in self.warnings]
        return {"surface": surface, "warnings": tuple(warnings)}


def part_keys(
    table: Mapping[str, Any], read: Callable[[SurfaceFile], dict[str, Any]]
) -> dict[str, Any]:
    """A `[[part]]` table, with a surface in place of the keys that say where it is."""
    own = dict(table)
    source = {key: own.pop(key) for key in SurfaceFile.model_fields if key in own}
    if own.get("shape") != "mesh":
        if given := [key for key, value in source.items() if value != ()]:
            raise InputError(f'{given[0]} goes with shape = "mesh". Remove it.')
        return own
    known = [*file_keys(part.Part), *SurfaceFile.model_fields]
    refuse_unknown_keys((key for key in own if key not in part.Part.model_fields), known)
    if not source or "surface" in own:
        return dict(table)
    found = read(SurfaceFile(**source))
    # A body that tumbles has no right way up.
    moot = (OTHER_NOSE, LOPSIDED) if own.get("tumbling") else ()
    return own | found | {"warnings": tuple(w for w in found["warnings"] if not w.is_a(*moot))}


class _ReadsMesh(type(Model)):  # type: ignore[misc]
    """Makes the same plain parts that a case does, and counts those as `Part` too."""

    def __call__(cls, /, *arguments: Any, **keys: Any) -> Any:
        if isinstance(keys.get("file"), os.PathLike):
            keys["file"] = os.fspath(keys["file"])
        keys = part_keys(keys, lambda source: source.read(Path(source.file).expanduser()))
        return (part.Part if cls is Part else super().__call__)(*arguments, **keys)

    def __instancecheck__(cls, value: object) -> bool:
        return type.__instancecheck__(part.Part if cls is Part else cls, value)


class Part(part.Part, metaclass=_ReadsMesh):
    """One piece of the vehicle: its shape, its heating and its wall.

    Other Parameters
    ----------------
    file : str or path
        With `shape="mesh"`: an STL, OBJ, PLY, OFF or GLB file.
    unit : str or float, optional
        The file's unit, such as "mm", or the length of one of its units in metres.
    nose, up : str, optional
        The file's axes toward which the nose and the top point: by default "-x" and "+z".
    mirror : bool, optional
        Whether the file holds half a body. By default, one that is open along its cut is found.

    Examples
    --------
    >>> wall = [{"material": "aluminium-6061", "thickness": "2 mm"}]
    >>> Part(name="tip", shape="sphere", radius="20 mm", layers=wall).radius
    0.02
    >>> Part(name="body", shape="mesh", file="glider.stl", unit="mm", layers=wall)  # doctest: +SKIP
    """

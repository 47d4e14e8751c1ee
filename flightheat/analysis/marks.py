"""Which of a part's `assumed` marks lapse when one of its values is chosen."""

from collections.abc import MutableMapping
from typing import Any

from flightheat.case.part import Part


def settled(part: Part, key: str, layer: int | None = None) -> dict[str, Any]:
    """The keys of a part that change once `key` is chosen: its own, or that of one `layer`."""
    if layer not in (None, part.structure):
        return {}
    settle_marks(marks := dict(part.assumed), key, of_layer=layer is not None)
    return {"assumed": marks} | ({"likely_material": None} if key == "material" else {})


def settle_marks(marks: MutableMapping[str, str], key: str, *, of_layer: bool) -> None:
    """Drop those that say `key` was assumed. It is the part's own, or its structure's."""
    # A wall is a material and a thickness: setting one leaves the other assumed.
    if of_layer and key in ("material", "thickness") and "wall" in marks:
        marks["thickness" if key == "material" else "material"] = str(marks.pop("wall"))
    for mark in (key, "resin", "grade") if key == "material" else (key,):
        marks.pop(mark, None)

"""Changes to a case's document that the command and the app both make."""

from collections.abc import Callable, MutableMapping, Sequence
from typing import Any

from flightheat.analysis.marks import settle_marks

_FREE_TEXT = ("title", "name", "label", "description", "column", "time_column", "assumed")


def with_files_renamed(value: Any, rename: Callable[[str], str]) -> Any:
    """A copy in which each string that may name a file has been through `rename`."""
    if isinstance(value, dict):
        return {
            k: v if k in _FREE_TEXT else with_files_renamed(v, rename) for k, v in value.items()
        }
    if isinstance(value, list):
        return [with_files_renamed(item, rename) for item in value]
    return rename(value) if isinstance(value, str) else value


def settle(owner: MutableMapping[str, Any], steps: Sequence[str | int]) -> None:
    """Drop the marks that say a key of a part or case was assumed, now that it has been set."""
    layers = owner.get("layers", ())
    # Marks on a wall are about its one layer, or the one beneath a coat of paint or cork.
    coats = int(len(layers) == 2 and layers[0].get("material") in ("paint", "cork"))
    if len(steps) > 1 and (tuple(steps[:2]) != ("layers", coats) or len(layers) > 1 + coats):
        return
    marks, key = owner.get("assumed", {}), str(steps[-1])
    settle_marks(marks, key, of_layer=len(steps) > 1)
    if key == "material":
        owner.pop("likely_material", None)
    if "assumed" in owner and not marks:
        del owner["assumed"]

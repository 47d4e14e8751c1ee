"""The one error that users see, and help in wording it."""

import difflib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

_MOST_CHOICES_LISTED = 30
_OTHER_NAMES = {"ogive": "tangent-ogive", "diameter": "radius"}
_HOME_TABLES = {
    **dict.fromkeys(("wait", "sunlight", "wind"), "[pad]"),
    **dict.fromkeys(("temperature_offset", "sounding"), "[atmosphere]"),
    **dict.fromkeys(("vary", "between", "basis"), "[size]"),
    **dict.fromkeys(("reactions", "heat_of_pyrolysis", "oxidation"), "a material's [char]"),
    **dict.fromkeys(("effective_heat", "blowing"), "a material's [ablation]"),
}
"""Keys that land in the table above when their own heading is left out, or left as a comment."""


class InputError(ValueError):
    """Bad input. It is a `ValueError`, whose message names the file, the key or line, and the fix.

    Parameters
    ----------
    problem : str
        What is wrong, and how to mend it. A `Phrase` is shown in the reader's own units.
    where : str
        The file or key, which stands in front of that.

    Examples
    --------
    >>> print(InputError("must be positive.").within("thickness"))
    thickness: must be positive.
    """

    def __init__(self, problem: str = "", *, where: str = "") -> None:
        super().__init__(f"{where}{problem}")
        self.problem, self.where = problem, where

    def within(self, where: object) -> "InputError":
        """The same error, with a file or a key in front."""
        return InputError(self.problem, where=f"{where}: {self.where}")


@contextmanager
def located(where: object) -> Iterator[None]:
    """Put `where` (a file, a key) in front of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise error.within(where) from None


def unknown(kind: str, word: object, choices: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest choice or else the list of them.

    >>> print(unknown("shape", "cnoe", ["cone", "wedge"]))
    unknown shape 'cnoe'. Did you mean 'cone'?
    """
    names = list(choices)
    text = str(word)[:80]
    by_lower = {name.lower(): name for name in names}
    close = (
        [name for name in by_lower if name == _OTHER_NAMES.get(text.lower().replace(" ", "-"))]
        or [name for name in by_lower if sorted(name) == sorted(text.lower())]
        or difflib.get_close_matches(text.lower(), by_lower, n=1)
        or [name for name in by_lower if len(text) > 2 and text.lower() in name]
    )
    if kind == "key" and text in _HOME_TABLES:
        hint = f"It belongs under {_HOME_TABLES[text]}: put that heading above it."
    elif close:
        hint = "Did you mean " + " or ".join(repr(by_lower[name]) for name in close[:4]) + "?"
        hint += " It is half the diameter." * (close == ["radius"] and text == "diameter")
    elif names:
        more = ", ..." if len(names) > _MOST_CHOICES_LISTED else "."
        hint = "Choose from: " + ", ".join(names[:_MOST_CHOICES_LISTED]) + more
    else:
        hint = "There is none to choose from."
    return InputError(f"unknown {kind} {text!r}. {hint}")


def refuse_unknown_keys(table: Iterable[str], known: Collection[str]) -> None:
    """Refuse the first of a table's keys that is not known."""
    for key in table:
        if key not in known:
            raise unknown("key", key, known)

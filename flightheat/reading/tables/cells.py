"""One cell of a table as a number, however it is spelt."""

import math
import re
from collections.abc import Iterable

from flightheat.inputs.errors import InputError
from flightheat.reading.tables.clocks import clock_seconds

_SPACES = " '’\xa0\u202f\u2009"
_TIDY = str.maketrans("−–－＋．dD", "---+.ee", "\u200b")
_EXPONENT = r"(?:[eE][-+]?\d+)?"


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group}{_SPACES}]\d{{3}})+(?:[{decimal}]\d*)?"
    return re.compile(rf"[-+]?(?:(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}|{grouped})")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_WITHOUT_GROUPS = {
    ".": str.maketrans("", "", "," + _SPACES),
    ",": str.maketrans(",", ".", "." + _SPACES),
}
_PLAIN = re.compile(rf"-?\d+(?:\.\d*)?{_EXPONENT}")
"""How nearly every number is written. It is the quickest to try."""
_LONGEST_NUMBER = 400
_MISSING = re.compile(
    r"|[-+]?(?:nan|inf|infinity|∞)|-?nan\(\w*\)|n/?a|n\.a\.|null|none|missing|[-–—?*.]+"
    r"|-?1[.,]#\w+|#[\w/]+[!?]?|open|otc|over|ovr|overload|err|error|fault",
    re.I,
)


def possible_marks(cell: str) -> str:
    """The decimal marks under which a cell is a number: "", ".", "," or both.

    >>> [possible_marks(cell) for cell in ("1.5", "1,5", "1,234", "1.234,5", "12", "x")]
    ['.', ',', '.,', ',', '.,', '']
    """
    if len(cell) > _LONGEST_NUMBER or cell.endswith(","):
        return ""
    text = cell.translate(_TIDY)
    return "".join([mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(text)])


def proven_marks(cells: Iterable[str]) -> str:
    """The decimal marks that at least one of the cells cannot be read without."""
    distinct = set(cells)
    # A spreadsheet that swaps the marks can leave exponent forms as they were, so they come last.
    for group in ({cell for cell in distinct if "e" not in cell}, distinct):
        if found := {possible_marks(cell) for cell in group} & {".", ","}:
            return "".join(sorted(found))
    return ""


def is_missing(cell: str) -> bool:
    """Whether a cell is blank or is a word for "no value"."""
    return _MISSING.fullmatch(cell) is not None


def is_value(cell: str) -> bool:
    """Whether a cell is a number or a clock time."""
    return bool(_PLAIN.fullmatch(cell) or possible_marks(cell)) or clock_seconds(cell) is not None


def number(cell: str, mark: str) -> float | None:
    """A cell's value: NaN if it is missing, None if it is text.

    `mark` is the column's decimal mark, or "" where that is not known.
    """
    if mark == "." and "_" not in cell:
        try:
            return float(cell)
        except ValueError:
            pass
    marks = possible_marks(cell)
    if not marks:
        return math.nan if is_missing(cell) else None
    if len(marks) == 2 and not mark and ("," in cell or "." in cell):
        raise InputError(
            f"{cell!r} is ambiguous: it may be {cell.replace(',', '.')} or "
            f"{re.sub('[.,]', '', cell)}. Save the file with decimal points and no "
            "thousands separators."
        )
    chosen = mark if mark and mark in marks else marks[0]
    return float(cell.translate(_TIDY).translate(_WITHOUT_GROUPS[chosen]))

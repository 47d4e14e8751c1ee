"""Work out how a table is laid out: its separator, its header and where its rows begin."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise, zip_longest

from flightheat.inputs.errors import InputError
from flightheat.reading.tables.cells import is_missing, is_value
from flightheat.reading.tables.headings import TIME_NAMES, Heading, is_unit, parse_heading, simplify

_MOST_LINES_ABOVE = 2_000
_SAMPLED_LINES = 24
_LONGEST_LINE = 100_000
_MOST_COLUMNS = 2_000
# A spreadsheet's error values start with "#" too.
_COMMENT = re.compile(r'\s*("?)(?!#N/A|#(?:DIV/0|REF|VALUE|NAME|NUM|NULL)[!?])(?:[#%;!]+|//)\s*')
_TRAILING_COMMENT = re.compile(r"(?<=\d)\s+#\s.*")
_SPACED_CELL = re.compile(r'"[^"]*"|[^ \t]+')
# Names hold spaces too, so a header with spaces between columns is tried each of these ways.
_SPACED_HEADINGS = [
    re.compile(pattern)
    for pattern in (
        r"[^\t]+",
        r"\S+(?: \S+)*",
        r'"[^"]*"|[^\s(\[]+(?:\s?(?:\([^()]*\)|\[[^\[\]]*\]))*',
        r"\([^()]*\)|\[[^\[\]]*\]|\S+",
        r"[^\s(\[][^(\[]{0,200}(?:\s?(?:\([^()]*\)|\[[^\[\]]*\]))+|\S.*",
    )
]
_TIME_NAMES = {simplify(name) for name in TIME_NAMES}


@dataclass(frozen=True)
class Layout:
    """The shape of a table."""

    separator: str | None
    """None for runs of spaces."""
    headings: tuple[Heading, ...]
    """One for each column, blank where the header has none."""
    named: int
    """How many columns the header covers: 0 if there is no header."""
    width: int
    """How many cells most rows have."""
    filled: int
    """How many cells a row needs, to reach the last column of numbers."""
    used: int
    """How many cells those rows have, leaving out any at the end that are always blank."""
    header: str
    above: tuple[str, ...]
    """The lines before the header."""
    first_line: int
    """The index of the first row's line."""
    start: int
    """Where that line begins in the text."""
    sample: tuple[list[str], ...]
    """The cells of rows from all through the table."""

    def sampled(self, column: int) -> list[str]:
        """One column's cells in those rows."""
        return [row[column] for row in self.sample if column < len(row)]


def split(line: str, separator: str | None) -> list[str]:
    """A line's cells, without quotes or padding."""
    line = line[:_LONGEST_LINE]
    if "#" in line:
        line = _TRAILING_COMMENT.sub("", line)
    if separator is None:
        return [cell.strip('"') for cell in _SPACED_CELL.findall(line)]
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def used_width(cells: list[str]) -> int:
    """The number of cells, leaving out blank ones at the end."""
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return width


def is_comment(line: str, separator: str | None = None) -> bool:
    """Whether a line starts with a comment mark. A semicolon may be a blank first cell instead."""
    if separator == ";" and line.lstrip().startswith(";"):
        return not any(is_value(cell) for cell in split(line, separator))
    return _COMMENT.match(line) is not None


def find_layout(text: str) -> Layout:
    """Study the top of a table, and lines from all through it."""
    top = text[: 20 * _LONGEST_LINE].split("\n", _MOST_LINES_ABOVE)[:_MOST_LINES_ABOVE]
    lines = _sample_lines(text, top)
    separator = _find_separator(lines)
    sample = [
        cells
        for line in lines
        if not is_comment(line, separator) and is_row(cells := split(line, separator))
    ]
    if not sample:
        raise InputError(
            "holds no table of numbers. It needs a header, then rows of two or more bare numbers "
            "separated by commas, semicolons, tabs or spaces."
        )
    width = Counter(map(len, sample)).most_common(1)[0][0]
    if width > _MOST_COLUMNS:
        raise InputError(f"has over {_MOST_COLUMNS} columns. Give one row for each time.")
    columns = list(zip_longest(*sample, fillvalue=""))[:width]
    numeric = [i for i, cells in enumerate(columns) if 2 * sum(map(is_value, cells)) > len(cells)]
    filled = max(numeric, default=0) + 1

    first = _first_row(top, separator, numeric)
    header_index, names, units = _find_header(top[:first], separator, width, numeric)
    while first > header_index + 1 > 0 and _is_faulty_row(top[first - 1], separator, numeric):
        first -= 1
    count = max(width, used_width(names))
    names, units = (cells + [""] * count for cells in (names, units))
    return Layout(
        separator=separator,
        headings=tuple(parse_heading(i, names[i], units[i]) for i in range(count)),
        named=used_width(names),
        width=width,
        filled=filled,
        used=min(width, max(map(used_width, sample))),
        header=top[header_index] if header_index >= 0 else "",
        above=tuple(top[: header_index if header_index >= 0 else first]),
        first_line=first,
        start=sum(len(line) + 1 for line in top[:first]),
        sample=tuple(sample),
    )


def _sample_lines(text: str, top: list[str]) -> list[str]:
    if len(top) <= 3 * _SAMPLED_LINES and sum(map(len, top)) + len(top) > len(text):
        return top
    starts = {text.find("\n", len(text) * i // _SAMPLED_LINES) + 1 for i in range(_SAMPLED_LINES)}
    spread = [text[at : at + _LONGEST_LINE].split("\n", 2)[:2] for at in sorted(starts)]
    return [line for lines in spread for line in lines]


def is_row(cells: list[str]) -> bool:
    """Whether it has two numbers or times."""
    values = filter(is_value, cells[:_MOST_COLUMNS])
    return next(values, None) is not None and next(values, None) is not None


def _find_separator(lines: list[str]) -> str | None:
    lines = [line for line in lines if not is_comment(line, ";")]
    rows = {
        separator: [cells for line in lines if is_row(cells := split(line, separator))]
        for separator in ("\t", ";", "|", ",", None)
        if any((separator or " ") in line for line in lines)
    }
    most = max(map(len, rows.values()), default=0)
    likely = [separator for separator, found in rows.items() if 2 * len(found) > most]
    if likely[:1] == ["\t"] and _is_aligned_by_tabs(rows["\t"]):
        return None
    if likely[:2] != [",", None]:
        return likely[0] if likely else None

    # Commas may be decimal marks between spaces: see which reading leaves less unparted text.
    def odd_cells(separator: str | None) -> int:
        cells = (
            cell for row in rows[separator] for cell in row if " " in cell or not is_value(cell)
        )
        return sum(1 + cell.count(" ") + cell.count(",") for cell in cells)

    return min(likely, key=odd_cells)


def _is_aligned_by_tabs(rows: list[list[str]]) -> bool:
    """Whether each row has the same values, with as many tabs between as it took to align them."""
    written = {sum(map(bool, row)) for row in rows}
    spaced = any(" " in cell for row in rows for cell in row)
    return len(written) == 1 and len(set(map(used_width, rows))) > 1 and not spaced


def _first_row(lines: list[str], separator: str | None, numeric: list[int]) -> int:
    """The first row of numbers, passing over any that stand above the header."""

    def is_numbers(line: str) -> bool:
        cells = split(line, separator)
        found = [cells[i] for i in numeric if i < len(cells)]
        is_whole = all(is_value(cell) or is_missing(cell) for cell in found)
        return is_whole and any(map(is_value, found)) and not is_comment(line, separator)

    first, start = None, 0
    for index, line in enumerate(lines):
        if first is None:
            is_header = _names_time(_header_cells(line, separator, 0))
            first = index if is_numbers(line) else None
        else:
            cells = split(line, separator)
            is_wide = len(cells) > max(numeric, default=-1)
            is_header = is_wide and not is_numbers(line) and _names_time(cells)
        if is_header:
            start = index + 1
        if is_header or (first is not None and index > first + _SAMPLED_LINES):
            break
    for index in range(start, len(lines)):
        if is_numbers(lines[index]):
            return index
    raise InputError(
        f"has no row of numbers in the {len(lines) - start} lines after line {start}. "
        "Put the rows directly below the header."
    )


def _is_faulty_row(line: str, separator: str | None, numeric: list[int]) -> bool:
    """A first row with a slip in it must be reported, not passed over as a title."""
    cells = split(line, separator)
    values = sum(is_value(cells[i]) for i in numeric if i < len(cells))
    return not is_comment(line, separator) and values >= max(1, len(numeric) // 2)


def _names_time(cells: list[str]) -> bool:
    return used_width(cells) > 1 and any(
        not is_value(cell) and parse_heading(0, cell).name in _TIME_NAMES for cell in cells[:20]
    )


def _header_cells(line: str, separator: str | None, width: int) -> list[str]:
    line = line[:_LONGEST_LINE]
    # A leading semicolon is a blank heading if the count of cells says so.
    blank_first = separator == ";" and line.startswith(";") and line.count(";") < width
    if not blank_first and (mark := _COMMENT.match(line)):
        taken = mark[0].rstrip("\t") if separator == "\t" and line.count("\t") < width else mark[0]
        line = mark[1] + line[len(taken) :]
    if separator is None:
        for pattern in _SPACED_HEADINGS:
            if len(cells := pattern.findall(line.strip())) == width:
                return [cell.strip('" ') for cell in cells]
    return split(line, separator)


def _find_header(
    lines: list[str], separator: str | None, width: int, numeric: list[int]
) -> tuple[int, list[str], list[str]]:
    """The header's index (-1 if there is none), its cells, and those of a row of units."""
    rows = {
        index: cells
        for index, line in enumerate(lines)
        if any(c.isalpha() for c in line) and " occurred at t=" not in line
        for cells in [_header_cells(line, separator, width)[:_MOST_COLUMNS]]
    }
    unit_rows = {
        index: rows[below]
        for index, below in pairwise(rows)
        if _is_unit_row(rows[below]) and (separator or len(rows[below]) == width)
    }

    def rank(index: int) -> tuple[bool, bool, bool, bool, int]:
        cells = rows[index]
        named = sum(bool(cells[i]) for i in numeric if i < len(cells))
        fits = named >= len(numeric) - 1 and (separator is not None or len(cells) == width)
        plain = not is_comment(lines[index], separator)
        return fits, _names_time(cells), index in unit_rows, plain, index

    candidates = [
        index
        for index, cells in rows.items()
        if ((written := sum(map(bool, cells))) >= 2 or _names_one_channel(cells, width))
        and (2 * sum(map(is_value, cells)) < written or _names_time(cells))
    ]
    if not candidates:
        return -1, [], []
    best = max(candidates, key=rank)
    return best, rows[best], unit_rows.get(best, [])


def _names_one_channel(cells: list[str], width: int) -> bool:
    """A logger of one channel may leave the time's column without a name."""
    name = "".join(cells)
    unit = parse_heading(0, name).unit
    return len(cells) == width > 1 and name in cells and unit is not None and is_unit(unit)


def _is_unit_row(cells: list[str]) -> bool:
    written = [cell for cell in cells if cell]
    return 2 * sum(map(is_unit, written)) >= max(len(written), 1) and not _names_time(cells)

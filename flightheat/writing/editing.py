"""Changes a case's text, and keeps the rest of it as it was typed, comments included."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import tomlkit
from tomlkit.exceptions import TOMLKitError

from flightheat.inputs.errors import InputError
from flightheat.inputs.inline_toml import inline
from flightheat.reading.toml import parse_toml
from flightheat.writing import documents

Key = Sequence[str | int]

_MARKS_OF_A_FLIGHT = ("flight", "fastest", "reading")
"""What a new case may have assumed of the file under [trajectory]."""
_HEADING = re.compile(r"\s*\[[^#=]*\]\s*(?:#.*)?")
_TAG = " #\ue000{}\ue000"
"""Stands at the end of a heading while the lines above it are away. The characters are private."""


class Edit(NamedTuple):
    """A key's new value. None removes it, and an index past a list's end adds to it."""

    key: Key
    value: Any


def edited(text: str, edits: Sequence[Edit], *, settles: bool = True) -> str:
    """The text with these changes. If it `settles`, a value that is set is no longer assumed."""
    parse_toml(text)  # For its limits and its messages.
    text, lifted = _without_preambles(text)
    try:
        document = tomlkit.parse(text)
        for key, value in edits:
            _set(document, key, value)
            if settles and key[0] == "part" and len(key) > 2:
                documents.settle(_owner(document, key[:3]), key[2:])
            elif settles and list(key) == ["trajectory"]:
                for mark in _MARKS_OF_A_FLIGHT:
                    documents.settle(document, [mark])
        return _with_preambles(tomlkit.dumps(document), lifted)
    except (TOMLKitError, LookupError, TypeError, ValueError, AttributeError):
        raise InputError("the case has no place for that value. Edit it under Case file.") from None


def differences(old: Any, new: Any, key: Key = ()) -> list[Edit]:
    """The edits that turn one document into another."""
    if isinstance(old, dict) and isinstance(new, dict):
        pairs = [(name, old.get(name), new.get(name)) for name in {**old, **new}]
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        pairs = list(zip(range(len(old)), old, new, strict=True))
    else:
        return [Edit(key, new)] * (old != new)
    return [edit for step, *both in pairs for edit in differences(both[0], both[1], (*key, step))]


def with_files_renamed(text: str, rename: Callable[[str], str]) -> str:
    """The text with each string that may name a file passed through `rename`."""
    document = parse_toml(text)
    edits = differences(document, documents.with_files_renamed(document, rename))
    return edited(text, edits) if edits else text


def _without_preambles(text: str) -> tuple[str, list[str]]:
    """Lift out the comments and blank lines above each heading, and tag the heading.

    To tomlkit they end the table before, so they would go if that were removed or replaced.
    """
    kept, lifted, pending = list[str](), list[str](), list[str]()
    for line in text.replace("\r\n", "\n").split("\n"):
        if line.strip()[:1] in ("", "#"):
            pending.append(line)
            continue
        if _HEADING.fullmatch(line):
            kept.append(line + _TAG.format(len(lifted)))
            lifted.append("".join(f"{above}\n" for above in pending))
        else:
            kept += [*pending, line]
        pending = []
    return "\n".join(kept + pending), lifted


def _with_preambles(text: str, lifted: list[str]) -> str:
    """Put them back. Those of a heading that has gone stand above the next, or at the end."""
    tag, done, whole = re.compile(_TAG.format(r"(\d+)")), 0, ""
    for line in text.split("\n"):
        if (found := tag.search(line)) and (own := int(found[1])) >= done:
            gone = "".join(above for above in lifted[done:own] if above.strip())
            if lifted[own] and whole.endswith("\n\n"):
                whole = whole[:-1]  # tomlkit's own blank line.
            whole, done = whole + gone + lifted[own], own + 1
        whole += tag.sub("", line) + "\n"
    return whole[:-1] + "".join(above for above in lifted[done:] if above.strip())


def _owner(document: Any, key: Key) -> Any:
    for step in key[:-1]:
        document = document[step]
    return document


def _set(document: Any, key: Key, value: Any) -> None:
    if len(key) == 2 and isinstance(key[1], int) and key[0] not in document:
        document[key[0]] = tomlkit.aot()
    owner, last = _owner(document, key), key[-1]
    is_there = last < len(owner) if isinstance(last, int) else last in owner
    if key[0] == "part" and len(key) > 2 and isinstance(value, dict | list):
        value = tomlkit.value(inline(value))  # A table of its own would split the part's keys.
    if value is None:
        if is_there:
            del owner[last]
    elif isinstance(last, int) and not is_there:
        owner.append(value)
    else:
        owner[last] = value

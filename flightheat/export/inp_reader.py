"""Reads the nodes and elements of a CalculiX or Abaqus input file.

meshio's reader drops the element numbers, by which loads are applied, and refuses the heat-transfer
and axisymmetric element types.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from flightheat.export.elements import Shape, shape_of, unusable
from flightheat.export.mesh import Block, UserMesh, check_count, numbers_in, rows_of
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, located
from flightheat.numerics.arrays import Array, Indices
from flightheat.reading.text import blocks, check_size, read_text

_MOST_INCLUDED = 100
_STARRED = re.compile(r"\*.*")
_TYPE = re.compile(r"(?:(D?C3D)|D?CAX|CPE|CPS|DC2D|D?S|R3D|M3D)(\d+)[A-Z]*5?")
_FACELESS = re.compile(
    r"[BT][23]\w+|D|D?GAP\w*|(SPRING|DASHPOT|MASS|ROTARYI|HEATCAP|DCOUP|CONN|JOINT|PIPE|DCC?1D)\w*"
)
"""Beams, springs and the like."""
_MOVING = ("SYSTEM", "NMAP", "NGEN", "NFILL", "NCOPY", "ELGEN", "ELCOPY")
_FLAT_FILE = "Write the model without parts and assemblies, with every node and element listed."


@dataclass
class _Card:
    keyword: str
    options: dict[str, str]
    where: str
    text: str = ""
    """Its data lines."""


def read_inp(path: Path) -> UserMesh:
    """The mesh, with its own numbers and its sets of elements."""
    cards = _cards(path)
    instance = _instance(cards)
    listed = [card for card in cards if card.keyword == "ELEMENT" and card.text]
    typed = [(card, *own) for card in listed if (own := _kind(card))]
    dimension = max((shape.dimension for _, shape, _ in typed), default=0)
    with located(path):
        check_count(sum(_count(c, n) for c, shape, n in typed if shape.dimension == dimension))
    read = [(card, _block(card, shape, nodes)) for card, shape, nodes in typed]
    kept = [(card, block) for card, block in read if block.shape.dimension == dimension]
    node_numbers, points = _nodes([card for card in cards if card.keyword == "NODE"])
    find_rows = rows_of(node_numbers)
    for card, block in read:
        if ((rows := find_rows(block.nodes)) < 0).any():
            raise InputError(
                f"{card.where}: node {block.nodes[rows < 0][0]} is not defined. Give --mesh the "
                "file that holds or includes both nodes and elements."
            )
        block.nodes[:] = rows
    with located(path):
        mesh = UserMesh(points, tuple(block for _, block in kept), unread=_unread(listed))
        for kind, numbers in (
            ("node", node_numbers),
            ("element", np.concatenate([block.numbers for _, block in read])),
        ):
            values, counts = np.unique(numbers, return_counts=True)
            if counts.max() > 1:
                raise InputError(f"{kind} {values[counts.argmax()]} is defined twice. {_FLAT_FILE}")
    return replace(mesh, instance=instance, node_numbers=node_numbers, sets=_sets(cards, kept))


def _cards(path: Path) -> list[_Card]:
    """The model's cards, up to its first step."""
    cards, texts = [_Card("", {}, str(path))], [list[str]()]
    for where, line in _pieces(path, path.parent, []):
        if not where:
            texts[-1].append(line)
            continue
        card = _card(line, where)
        if card.keyword == "STEP":
            break
        if card.keyword in _MOVING or card.options.get("SYSTEM", "R").upper() != "R":
            raise InputError(f"{card.where}: {line[:40]} is not followed. {_FLAT_FILE}")
        if card.keyword in ("NODE", "ELEMENT") and "INPUT" in card.options:
            raise InputError(f"{card.where}: put *INCLUDE on the next line, in place of INPUT=.")
        cards.append(card)
        texts.append([])
    return [replace(c, text="\n".join(filter(None, t))) for c, t in zip(cards, texts, strict=True)]


def _card(line: str, where: str) -> _Card:
    keyword, *options = line[1:].split(",")
    pairs = (option.partition("=") for option in options)
    named = {key.strip().upper(): value.strip() for key, _, value in pairs}
    return _Card(keyword.replace(" ", "").upper(), named, where)


def _pieces(path: Path, folder: Path, sizes: list[int]) -> Iterator[tuple[str, str]]:
    """Each keyword's place and line, and "" with the data between. Included files are followed."""
    text = read_text(path, limits.DATA_FILE_BYTES)
    sizes.append(len(text))
    with located(path):
        check_size(sum(sizes), limits.DATA_FILE_BYTES)
        if len(sizes) > _MOST_INCLUDED:
            raise InputError(f"over {_MOST_INCLUDED} files are included. Does one include itself?")
    done, number = 0, 1
    for found in _STARRED.finditer(text):
        start, line = found.start(), found[0].strip()
        if text[text.rfind("\n", 0, start) + 1 : start].strip():
            continue
        yield "", text[done:start].strip()
        done, number = found.end(), number + text.count("\n", done, start)
        if line[:8].upper() == "*INCLUDE":
            name = _card(line, "").options.get("INPUT", "").strip('"')
            yield from _pieces(folder / name, folder, sizes)
        elif not line.startswith("**"):
            yield f"{path}, line {number}", line
    yield "", text[done:].strip()


def _instance(cards: list[_Card]) -> str:
    instances = [card for card in cards if card.keyword == "INSTANCE"]
    for index, card in enumerate(instances):
        if index or "\n" in card.text or _numbers(card, card.text).any():
            raise InputError(
                f"{card.where}: only one instance, which is not moved, can be read. {_FLAT_FILE}"
            )
    return instances[0].options.get("NAME", "") if instances else ""


def _numbers(card: _Card, text: str) -> Array:
    try:
        return numbers_in(text.replace("D", "E").replace("d", "e"))
    except ValueError as error:
        raise InputError(f"{card.where}: under *{card.keyword}, {str(error)[:80]}.") from None


def _whole(card: _Card, values: Array) -> Indices:
    if not ((values > 0) & (values < 2**31) & (values == np.floor(values))).all():
        raise InputError(
            f"{card.where}: under *{card.keyword}, a number is not a positive integer."
        )
    return values.astype(np.int64)


def _nodes(cards: list[_Card]) -> tuple[Indices, Array]:
    numbers, points = [np.zeros(0, dtype=np.int64)], [np.zeros((0, 3))]
    for card, text in ((c, text) for c in cards for text in blocks(c.text, 0, len(c.text))):
        # A coordinate that is left out is 0.
        rows = [[*line.split(","), "", "", ""][:4] for line in text.split("\n") if line.strip()]
        values = _numbers(card, ",".join([word.strip() or "0" for row in rows for word in row]))
        if values.size != 4 * len(rows):
            raise InputError(f"{card.where}: under *NODE, separate the numbers with commas.")
        numbers.append(_whole(card, values[::4]))
        points.append(values.reshape(-1, 4)[:, 1:])
    return np.concatenate(numbers), np.concatenate(points)


def _unread(cards: list[_Card]) -> tuple[str, ...]:
    names = dict.fromkeys(card.options.get("TYPE", "").upper() for card in cards)
    unread = (name for name in names if not (_TYPE.fullmatch(name) or _FACELESS.fullmatch(name)))
    return tuple(name[:20] or "untyped" for name in unread)


def _kind(card: _Card) -> tuple[Shape, int] | None:
    """The elements' shape, and the nodes of each. None for a type that is not read."""
    name = card.options.get("TYPE", "").upper()
    match = _TYPE.fullmatch(name)
    if match is None:
        return None
    count = int(match[2][:3])
    shape = shape_of(3 if match[1] else 2, count)
    if shape is None:
        with located(card.where):
            raise unusable(name[:20])
    return shape, count


def _count(card: _Card, nodes: int) -> int:
    """How many elements it lists, from its runs of digits. Reading them takes far longer."""
    numbers = 0
    for text in blocks(card.text, 0, len(card.text)):
        is_digit = np.frombuffer(f" {text}".encode(), np.uint8) >= ord("0")
        numbers += int(np.count_nonzero(is_digit[1:] > is_digit[:-1]))
    return numbers // (nodes + 1)


def _block(card: _Card, shape: Shape, count: int) -> Block:
    """With its nodes' numbers in place of their rows."""
    name, values = card.options["TYPE"].upper(), _whole(card, _numbers(card, card.text))
    if not values.size or values.size % (count + 1):
        raise InputError(f"{card.where}: each {name} element needs a number and {count} nodes.")
    table = values.reshape(-1, count + 1)
    return Block(shape, table[:, 1:], table[:, 0], name)


def _sets(cards: list[_Card], kept: list[tuple[_Card, Block]]) -> dict[str, Indices]:
    """The members of each set that are among the elements kept."""
    known = np.concatenate([block.numbers for _, block in kept])
    sets: dict[str, list[Indices]] = {}
    for card, block in kept:
        sets.setdefault(card.options.get("ELSET", "").upper(), []).append(block.numbers)
    for card in (card for card in cards if card.keyword == "ELSET"):
        words = card.text.upper().replace(",", " ").split()
        listed = np.array([word for word in words if word.isdecimal() and len(word) < 11], np.int64)
        if "GENERATE" in card.options:
            rows = (re.findall(r"[1-9]\d{0,9}", line) for line in card.text.split("\n"))
            spans = [list(map(int, [*row, "1"][:3])) for row in rows if len(row) > 1]
            own = [known[(known >= a) & (known <= b) & ((known - a) % c == 0)] for a, b, c in spans]
        else:
            own = [listed[np.isin(listed, known)]]
            own += [np.unique(np.concatenate(sets[word])) for word in sets.keys() & set(words)]
        if own:
            sets.setdefault(card.options.get("ELSET", "").upper(), []).extend(own)
    members = {name: np.unique(np.concatenate(own)) for name, own in sets.items() if name}
    return {name: numbers for name, numbers in members.items() if numbers.size}

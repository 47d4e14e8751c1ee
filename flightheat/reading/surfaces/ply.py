"""Reads the vertices and polygons of a PLY file. A damaged one raises whatever it meets."""

import re
import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from flightheat.numerics.arrays import Array
from flightheat.reading.text import decode

_TYPES = "char uchar short ushort int uint float double"
_SIZED_TYPES = "int8 uint8 int16 uint16 int32 uint32 float32 float64 int64 uint64"
_CODES = dict(zip(f"{_TYPES} {_SIZED_TYPES}".split(), "bBhHiIfd" * 2 + "qQ", strict=True))
"""`struct`'s letter for each type."""


def read_ply(data: bytes, check_count: Callable[[int], None]) -> tuple[Array, list[list[int]]]:
    """`check_count` is told how many faces there are, before any is read."""
    if not re.match(rb"ply\s+format binary", data):
        data = decode(data).encode()
    head, body = re.split(rb"end_header[ \r]*\n", data, maxsplit=1)
    order, codes = ">" if b"format binary_big" in head else "<", _CODES
    elements: dict[str, tuple[int, dict[str, list[str]]]] = {}
    for key, *words in filter(None, map(str.split, head.decode("latin-1").splitlines())):
        if key == "element":
            elements[words[0]] = int(words[1]), (properties := {})
        elif key == "property":  # One type, or a list's two: that of its length, and of its items.
            properties[words[-1]] = words[:-1][-2:]
    check_count(elements.get("face", [0])[0])
    if b"format ascii" in head:  # Its numbers are then read as if it were binary.
        body, codes = np.fromstring(body, "<f8", sep=" ").tobytes(), dict.fromkeys(codes, "d")
    columns, at = dict[tuple[str, str], Any](), 0
    for element, (count, properties) in elements.items():
        if all(len(types) == 1 for types in properties.values()):
            layout = [(name, order + codes[kind]) for name, (kind,) in properties.items()]
            table = np.frombuffer(body, layout, count, at)
            columns |= {(element, name): table[name] for name in properties}
            at += table.nbytes
            continue
        polygons = columns.setdefault((element, "polygons"), [])
        for _ in range(count):
            for name, (*counter, kind) in properties.items():
                length = 1
                if counter:
                    (length,) = struct.unpack_from(form := order + codes[counter[0]], body, at)
                    at += struct.calcsize(form)
                values = struct.unpack_from(form := f"{order}{int(length)}{codes[kind]}", body, at)
                at += struct.calcsize(form)
                if name in ("vertex_indices", "vertex_index"):
                    polygons.append([*map(int, values)])
    if at != len(body):
        raise ValueError("a count is wrong")
    vertices = np.column_stack([columns["vertex", axis] for axis in "xyz"]).astype(float)
    return vertices, columns.get(("face", "polygons"), [])

"""Gives a changed case file the comments and layout of the user's own."""

import tomllib
from contextlib import suppress
from itertools import takewhile

from flightheat.inputs.errors import InputError
from flightheat.reading.case_file import CaseFile


def with_comments(written: bytes, source: CaseFile) -> bytes:
    """The same case, as an edit of the source's text. That takes tomlkit, which the app brings."""
    with suppress(ImportError, InputError):
        from flightheat.app.editing import differences, edited

        document, lines = tomllib.loads(written.decode()), written.splitlines(keepends=True)
        text = edited(source.text, differences(source.document, document), settles=False)
        if tomllib.loads(text) == document:
            header = takewhile(lambda line: line.startswith(b"#"), lines)
            return b"".join([*header, text.encode(errors="replace")])
    return written

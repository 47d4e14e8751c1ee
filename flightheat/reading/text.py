"""The one place where users' files are opened and decoded."""

import codecs
import difflib
import io
import re
import stat
from collections.abc import Iterator
from pathlib import Path

from flightheat.inputs.errors import InputError, located
from flightheat.inputs.limits import MEBIBYTE
from flightheat.reading.tables.headings import TIME_NAMES

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1251", "cp932", "gb18030", "cp1256", "cp949", "big5", "cp1253"]
_KNOWN_WORD = re.compile("|".join(["° ?[CFKR]|[℃℉]", *(n for n in TIME_NAMES if not n.isascii())]))
# Western dashes, quotes and bullets alone make no word. Half of Shift JIS's bytes may be ASCII.
_FOREIGN_WORD = re.compile(
    rb"(?![\x85\x91-\x97\xa0\xab\xb7\xbb]{4})[\x80-\xff]{4}|[\x82\x83\x88-\x90][@-\xfc][\x82-\x98]"
)
_XML_ENCODING = re.compile(rb"""<\?xml[^>]{1,40}encoding=["']([\w-]{1,20})["']""")
_SAMPLE_BYTES = 65_536
BLOCK_CHARACTERS = 2**17


def read_bytes(path: Path, limit: int) -> bytes:
    """The contents of an ordinary file of at most `limit` bytes."""
    with located(path):
        try:
            status = path.stat()
            if stat.S_ISDIR(status.st_mode):
                raise InputError("is a folder. Name a file inside it.")
            if not stat.S_ISREG(status.st_mode):
                raise InputError("is a device or a pipe. Save the data to a file and name that.")
            check_size(status.st_size, limit)
            with path.open("rb") as file:
                return file.read(status.st_size)
        except (FileNotFoundError, NotADirectoryError):
            raise InputError(f"no such file. {_near_name(path)}") from None
        except PermissionError:
            raise InputError(
                "no permission to read it. Check its permissions, and close any program "
                "that has it open."
            ) from None
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}. Check the path.") from None
        except InputError:
            raise
        except ValueError:
            raise InputError("the path holds a character that no file name can have.") from None


def read_text(path: Path, limit: int) -> str:
    """A file's text, whatever its encoding, with every line ending as "\\n"."""
    data = read_bytes(path, limit)
    with located(path):
        return decode(data)


def check_size(size: int, limit: int, state: str = "") -> None:
    """Refuse more than `limit` bytes."""
    if size > limit:
        raise InputError(
            f"is too large{state}: the limit is {limit / MEBIBYTE:.4g} MiB. "
            "Check that it is the right file, or save less in it."
        )


def decode(data: bytes) -> str:
    """Text from bytes in UTF-8, -16 or -32, with or without a mark, or in a legacy code page."""
    text = data.removeprefix(codecs.BOM_UTF8).decode(encodings(data)[0], errors="replace")
    # Loggers pad their last block with zeros, and DOS programs end with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError("is not a text file, or is damaged. Save or export it again as text.")
    return io.IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)


def blocks(text: str, start: int, end: int) -> Iterator[str]:
    """Whole lines, a block at a time, without the last one's ending."""
    end -= text.endswith("\n", 0, end)
    while start < end:
        stop = text.find("\n", start + BLOCK_CHARACTERS, end)
        stop = end if stop < 0 else stop
        yield text[start:stop]
        start = stop + 1


def encodings(data: bytes) -> list[str]:
    """The likeliest encoding, and after it any others that are as likely."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return [encoding]
    # Without a mark, UTF-16 shows by the zero in every other byte of digits and Latin letters.
    even, odd = (data[start:4096:2].count(0) for start in (0, 1))
    if max(even, odd) > max(min(len(data), 4096) // 4, 10 * min(even, odd)):
        return ["utf-16-le" if odd > even else "utf-16-be"]
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        if (declared := _XML_ENCODING.match(data)) and _is_code_page(name := declared[1].decode()):
            return [name]
        return _code_pages(data.removeprefix(codecs.BOM_UTF8)[:_SAMPLE_BYTES])
    return ["utf-8"]


def _is_code_page(name: str) -> bool:
    try:
        return codecs.lookup(name).name.startswith(("cp", "iso8859", "gb", "shift", "euc", "big5"))
    except LookupError:
        return False


def _code_pages(data: bytes) -> list[str]:
    """Of those that give the most known units and names, Western unless whole words are not."""
    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())
    as_utf8 = lines.decode(errors="replace")  # It may be UTF-8 with a stray byte.
    if len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd") > 0:
        return ["utf-8", "cp1252"]
    known = {page: len(_KNOWN_WORD.findall(lines.decode(page, "replace"))) for page in _CODE_PAGES}
    pages = [page for page in known if known[page] == max(known.values())]
    lines = re.sub(rb"(.)\1{3,}", b" ", lines)  # Ruled lines.
    if not _FOREIGN_WORD.search(lines) or len(pages) == 1:
        return pages[:1]
    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    # It counts letters only in a long text, so it is also shown the foreign words many times.
    words = b" ".join(re.findall(rb"(?:[\x80-\xff][@-~]?)+", lines)[:100] * 20)
    others = [page for page in pages if page != "cp1252"]
    guesses = list(from_bytes(words, cp_isolation=others) or from_bytes(lines, cp_isolation=others))
    return [g.encoding for g in guesses if g.coherence >= guesses[0].coherence] or pages[:1]


def _near_name(path: Path) -> str:
    if "\\" in path.name or not str(path).isprintable():
        return "Write the path with forward slashes: data/flight.csv."
    try:
        names = {entry.name.lower(): entry.name for entry in path.parent.iterdir()}
    except OSError:
        return f"There is no folder {str(path.parent)!r} either. Check the path."
    close = difflib.get_close_matches(path.name.lower(), names, n=1, cutoff=0.7)
    if close and names[close[0]] != path.name:
        return f"Did you mean {names[close[0]]!r}?"
    return "Check the path."

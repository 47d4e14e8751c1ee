"""The folder of tables and compiled kernels. No fault in it is fatal.

Each entry is one zip file, whose checksums show damage. It is written whole and read whole, so any
process may replace or remove it at any time.
"""

import contextlib
import hashlib
import logging
import os
import re
import shutil
import threading
import time
from collections.abc import Callable, Iterable
from importlib import metadata
from pathlib import Path

import numpy as np
import platformdirs

from flightheat.numerics import constants
from flightheat.numerics.arrays import Array
from flightheat.storage.atomic_write import draft_folder

_DAY = 86_400.0
_LIFETIMES = {
    re.compile(r".+-[0-9a-f]{16}\.(npz|zip)"): 30 * _DAY,
    re.compile(r".+-[0-9a-f]{16}-[0-9a-f]{16}"): 30 * _DAY,  # The kernels of earlier releases.
    re.compile(r"\.flightheat-draft-[0-9a-f]{12}"): _DAY / 24,  # Left by a process that was killed.
}
"""Seconds since last use, by name. Nothing else in the folder is ours to remove."""

log = logging.getLogger("flightheat")
_building = threading.RLock()


def cache_folder() -> Path:
    """FLIGHTHEAT_CACHE if set, or else the system's usual place."""
    chosen = os.environ.get("FLIGHTHEAT_CACHE")
    return Path(chosen) if chosen else platformdirs.user_cache_path("flightheat", appauthor=False)


def cached_array(
    name: str, build: Callable[[], Array], recipe: Iterable[Path], libraries: Iterable[str] = ()
) -> Array:
    """Load the table `name`, or build and keep it.

    It is rebuilt when a `recipe` file, our constants or the version of one of `libraries` changes.
    """
    sources = [file.read_bytes() for file in (*recipe, Path(constants.__file__))]
    versions = [metadata.version(library).encode() for library in libraries]
    path = cache_folder() / f"{name}-{digest(*sources, *versions)}.npz"
    with _building:  # A second thread waits, and then loads what the first has built.
        return _loaded_or_built(name, path, build)


def _loaded_or_built(name: str, path: Path, build: Callable[[], Array]) -> Array:
    # Whatever goes wrong, the cure is to rebuild.
    with contextlib.suppress(Exception), path.open("rb") as file:
        table: Array = np.load(file, allow_pickle=False)["table"]
        mark_used(path)
        return table
    log.info("First use: building the %s table. Later runs will be quicker.", name)
    table = build()
    try:
        keep(path, lambda draft: np.savez(draft, table=table))
    except OSError as error:
        log.warning(
            "Cannot keep the %s table in %s (%s). Set FLIGHTHEAT_CACHE to a writable folder.",
            *(name, path.parent, error.strerror),
        )
    return table


def digest(*identity: bytes) -> str:
    """What stands for `identity` in the name of an entry."""
    return hashlib.sha256(b"".join(identity)).hexdigest()[:16]


def mark_used(entry: Path) -> None:
    """Put off the day on which an entry is removed as stale."""
    with contextlib.suppress(OSError):
        os.utime(entry)


def keep(entry: Path, write: Callable[[Path], object]) -> None:
    """Add an entry, which `write` makes at the path that it is given, and remove stale ones."""
    entry.parent.mkdir(parents=True, exist_ok=True)
    with draft_folder(entry.parent) as draft:
        write(draft / entry.name)
        (draft / entry.name).replace(entry)
    for other in entry.parent.iterdir():
        with contextlib.suppress(OSError):  # Another process may be removing it too.
            idle = time.time() - other.stat().st_mtime
            if any(idle > life and name.fullmatch(other.name) for name, life in _LIFETIMES.items()):
                (shutil.rmtree if other.is_dir() else os.remove)(other)

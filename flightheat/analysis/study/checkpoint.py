"""Keeps a study's finished samples in a hidden file, so that it can be resumed.

The file is a fingerprint of the study, and then records that are only ever appended. Each has its
length and checksum, so whatever follows a tear or other damage is simply flown again.
"""

import contextlib
import hashlib
import io
import json
import logging
import os
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, Self

import numpy as np

from flightheat.analysis.study.sample_runner import Batch
from flightheat.inputs.fingerprint import fingerprint
from flightheat.version import __version__

NAME = ".flightheat-study-checkpoint"
_LENGTH_BYTES, _DIGEST_BYTES = 8, 32

log = logging.getLogger("flightheat")


class Checkpoint:
    """A study's progress, kept in a folder. Leaving its `with` block without error removes it."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self._path = Path(folder) / NAME
        self._fingerprint = b""
        self._begun = self._made_folder = self._unwritable = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None:
            self.clear()
        elif self._begun:
            log.info(f"Progress is kept in {self._path.parent}. Run the study again to resume.")

    def resume(self, identity: object) -> Iterator[Batch]:
        """The batches kept for the study that `identity` describes in full."""
        self._fingerprint, self._begun = fingerprint((__version__, identity)), False
        if self._path.is_symlink() or not self._path.is_file():
            return
        with contextlib.suppress(OSError), self._path.open("r+b") as file:
            if file.read(_DIGEST_BYTES) != self._fingerprint:
                log.info(
                    "The checkpoint is of another study or release, or is damaged. Starting afresh."
                )
                return
            size, sound = os.fstat(file.fileno()).st_size, file.tell()
            while batch := self._read(file, size):
                sound = file.tell()
                yield batch
            if sound < size:
                log.info("The checkpoint is cut short or damaged. That part will be flown again.")
                file.truncate(sound)
            self._begun = True

    def keep(self, batch: Batch) -> None:
        """Add a batch. A disk that is full costs the checkpoint, and not the study."""
        if self._unwritable:
            return
        record = io.BytesIO()
        failures = np.frombuffer(json.dumps(batch.failures).encode(), dtype=np.uint8)
        for array in (batch.indices, batch.peaks, batch.histories, failures):
            np.save(record, array, allow_pickle=False)
        content = record.getvalue()
        try:
            if not self._begun:
                self._begin()
            with self._path.open("ab") as file:
                file.write(len(content).to_bytes(_LENGTH_BYTES) + self._digest(content) + content)
        except OSError as error:
            self._unwritable = True
            log.warning(f"Cannot keep a checkpoint in {self._path.parent} ({error.strerror}).")

    def clear(self) -> None:
        """Remove the file, and the folder if it was made only for that."""
        self._begun = False
        with contextlib.suppress(OSError):
            self._path.unlink(missing_ok=True)
            if self._made_folder:
                self._path.parent.rmdir()

    def _begin(self) -> None:
        self._made_folder = not self._path.parent.exists()
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.unlink(missing_ok=True)
        self._path.write_bytes(self._fingerprint)
        self._begun = True

    def _read(self, file: BinaryIO, size: int) -> Batch | None:
        length, digest = int.from_bytes(file.read(_LENGTH_BYTES)), file.read(_DIGEST_BYTES)
        content = file.read(min(length, size))
        if digest != self._digest(content):
            return None
        record = io.BytesIO(content)
        indices, peaks, histories, failures = (
            np.load(record, allow_pickle=False) for _ in Batch._fields
        )
        reasons = json.loads(failures.tobytes())
        return Batch(indices, peaks, histories, {int(n): why for n, why in reasons.items()})

    def _digest(self, content: bytes) -> bytes:
        """With the fingerprint, so that two studies in one folder never take each other's work."""
        return hashlib.sha256(self._fingerprint + content).digest()

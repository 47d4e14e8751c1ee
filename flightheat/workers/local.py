"""Shares tasks between this process and others on this machine.

Threads gain nothing, as most of a flight holds the GIL.
"""

import logging
import pickle
import threading
import time
from collections import deque
from collections.abc import Generator, Sequence
from queue import Empty, SimpleQueue
from typing import Any

from flightheat.workers.jobs import Job, attempt
from flightheat.workers.process import WorkerProcess, cause_of, is_worker

_SECONDS_TO_START, _SECONDS_TO_DOUBLE = 2.5, 0.75
"""A helper takes about the first to get ready, so it starts only once work has lasted that long.
After that, the processes double in number this often while tasks wait."""
_TIMEOUT_FACTOR = 3.0
"""Times the longest task so far. After that, this process does a stuck or lost helper's task."""
_SHORTEST_WAIT = 0.2

log = logging.getLogger("flightheat")


def usable_cores() -> int:
    """Those that its affinity and its container's quota allow. A helper has only its own."""
    from loky import cpu_count

    return 1 if is_worker.is_set() else int(cpu_count())


class _Batch:
    """Some tasks of one job."""

    def __init__(self, job: Job, tasks: Sequence[Any]) -> None:
        self.job, self.waiting = job, deque(enumerate(tasks))
        self.pickled_job = b""
        self.finished: SimpleQueue[tuple[int, Any]] = SimpleQueue()

    def take(self) -> tuple[int, Any] | None:
        try:
            return self.waiting.popleft()
        except IndexError:
            return None


class LocalWorkers:
    """This process, and helpers that start once the work has proved long enough."""

    def __init__(self, count: int) -> None:
        self._count, self._seconds_worked = count, 0.0
        self._helpers: list[_Helper] = []
        self._longest = _SHORTEST_WAIT
        self._pickled: tuple[Job | None, bytes] = None, b""

    @property
    def is_helped(self) -> bool:
        return any(helper.is_running for helper in self._helpers)

    def expect(self, job: Job) -> None:
        """Start one helper now."""
        self._seconds_worked = max(self._seconds_worked, _SECONDS_TO_START)
        self._share(_Batch(job, [None] * 2), only_warm_up=True)

    def unordered(self, job: Job, tasks: Sequence[Any]) -> Generator[tuple[int, Any], None, None]:
        """Each task's number and outcome, once."""
        batch = _Batch(job, tasks)
        self._share(batch)
        return self._outcomes(batch, dict(enumerate(tasks)))

    def _outcomes(
        self, batch: _Batch, unfinished: dict[int, Any]
    ) -> Generator[tuple[int, Any], None, None]:
        try:
            while unfinished:
                if numbered := batch.take():
                    self._do(batch, *numbered)
                while unfinished and not (batch.waiting and batch.finished.empty()):
                    try:
                        number, outcome = batch.finished.get(
                            timeout=_TIMEOUT_FACTOR * self._longest
                        )
                    except Empty:
                        self._do(batch, *next(iter(unfinished.items())))
                        continue
                    if number in unfinished:
                        del unfinished[number]
                        yield number, outcome
        finally:
            batch.waiting.clear()

    def close(self) -> None:
        for helper in self._helpers:
            helper.stop()
        for helper in self._helpers:
            helper.join()

    def _do(self, batch: _Batch, number: int, task: object) -> None:
        start = time.monotonic()
        batch.finished.put((number, attempt(batch.job, task)))
        seconds = time.monotonic() - start
        self._longest = max(self._longest, seconds)
        self._seconds_worked += seconds

    def _share(self, batch: _Batch, *, only_warm_up: bool = False) -> None:
        if min(self._count, len(batch.waiting)) < 2:
            return
        if self._pickled[0] is not batch.job:  # Later, it may be changing what it remembers.
            self._pickled = batch.job, pickle.dumps(batch.job)
        batch.pickled_job = self._pickled[1]
        while len(self._helpers) < min(self._count, len(batch.waiting)) - 1:
            doublings = (len(self._helpers) + 1).bit_length() - 1
            due = _SECONDS_TO_START + doublings * _SECONDS_TO_DOUBLE
            self._helpers.append(_Helper(due - self._seconds_worked))
            self._helpers[-1].start()
        for helper in self._helpers:
            helper.batches.put((batch, only_warm_up))


class _Helper(threading.Thread):
    """Feeds tasks to one process, which it starts only after a `delay`."""

    def __init__(self, delay: float) -> None:
        super().__init__(daemon=True)
        self.batches: SimpleQueue[tuple[_Batch, bool] | None] = SimpleQueue()
        self.is_running = False
        self._delay, self._stopping = delay, threading.Event()

    def run(self) -> None:
        if self._stopping.wait(self._delay):
            return
        try:
            with WorkerProcess(self._stopping) as process:
                self.is_running = True
                self._feed(process)
        except Exception as loss:  # A fault in the job shows itself when this process takes over.
            if not self._stopping.is_set():
                log.warning("A worker was lost: %s. The others will do its work.", cause_of(loss))
        self.is_running = False

    def stop(self) -> None:
        self._stopping.set()
        self.batches.put(None)

    def _feed(self, process: WorkerProcess) -> None:
        known = None
        while shared := self.batches.get():
            batch, only_warm_up = shared
            if batch.waiting and batch.job is not known:
                process.learn(batch.pickled_job)
                known = batch.job
            while not (only_warm_up or self._stopping.is_set()) and (numbered := batch.take()):
                batch.finished.put((numbered[0], process.do(numbered[1])))

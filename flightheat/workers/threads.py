"""Shares compiled work between cores. Kernels let go of the GIL, so threads are enough."""

import importlib
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from typing import TypeVar

from flightheat.workers.local import usable_cores

_Outcome = TypeVar("_Outcome")


def side_by_side(works: Iterable[Callable[[], _Outcome]]) -> list[_Outcome]:
    """The outcomes, in order. Each work starts at once, while this thread prepares the next."""
    threads = ThreadPoolExecutor(usable_cores())
    try:
        return [begun.result() for begun in list(map(threads.submit, works))]
    finally:
        threads.shutdown(cancel_futures=True)


def one_thread() -> AbstractContextManager[object]:
    """Keep linear algebra on one core. On small matrices more gain nothing, and on a busy machine
    they cost twenty times the work.
    """
    from threadpoolctl import threadpool_limits

    importlib.import_module("scipy.linalg")  # It has its own BLAS, which must be loaded to be held.
    limits: AbstractContextManager[object] = threadpool_limits(1, "blas")
    return limits

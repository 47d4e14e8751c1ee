"""Shares compiled work between cores. Kernels let go of the GIL, so threads are enough."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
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

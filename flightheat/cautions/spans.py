"""The times during which something is so."""

from dataclasses import dataclass

import numpy as np

from flightheat.inputs.display import significant
from flightheat.inputs.phrase import listed
from flightheat.numerics.arrays import Array, Mask

_MOST_SPANS = 4


@dataclass(frozen=True)
class Spans:
    """Separate intervals of time, in order. It is false if there are none.

    >>> time = np.arange(8.0)
    >>> print(Spans.of(time, (time < 3) | (time > 4)))
    from 0 to 2 s and from 5 to 7 s
    """

    intervals: tuple[tuple[float, float], ...] = ()

    @classmethod
    def of(cls, time: Array, during: Mask) -> "Spans":
        """From the first to the last time of each unbroken run of `during`."""
        edges = np.flatnonzero(np.diff(during, prepend=False, append=False))
        starts, ends = time[edges[::2]].tolist(), time[edges[1::2] - 1].tolist()
        return cls(tuple(zip(starts, ends, strict=True)))

    def __bool__(self) -> bool:
        return bool(self.intervals)

    def __or__(self, other: "Spans") -> "Spans":
        joined: list[tuple[float, float]] = []
        for start, end in sorted(self.intervals + other.intervals):
            if joined and start <= joined[-1][1]:
                joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
            else:
                joined.append((start, end))
        return Spans(tuple(joined))

    def __str__(self) -> str:
        if len(self.intervals) > _MOST_SPANS:
            whole = _interval(self.intervals[0][0], self.intervals[-1][1])
            return f"in {len(self.intervals)} separate spans {whole}"
        return listed([_interval(*interval) for interval in self.intervals])


def _interval(start: float, end: float) -> str:
    digits = 3 if end - start > 0.02 * abs(end) else 4
    first, last = significant(start, digits), significant(end, digits)
    return f"at {first} s" if first == last else f"from {first} to {last} s"

"""Work on threads."""

import threading

import pytest

from flightheat.inputs.errors import InputError
from flightheat.workers import threads


def test_works_overlap_and_their_outcomes_keep_their_order(monkeypatch):
    monkeypatch.setattr(threads, "usable_cores", lambda: 2)
    second_is_done = threading.Event()
    works = [lambda: second_is_done.wait(30.0), second_is_done.set]
    assert threads.side_by_side(works) == [True, None]


def test_an_error_is_raised_in_the_caller_and_leaves_no_thread():
    def refuse():
        raise InputError("no room")

    before = set(threading.enumerate())
    with pytest.raises(InputError, match="no room"):
        threads.side_by_side([int, refuse, int])
    assert set(threading.enumerate()) <= before

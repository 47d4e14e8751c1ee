"""Helpers start only when they pay, say why they die, and leave nothing behind."""

import operator
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psutil
import pytest

from flightheat.inputs.errors import InputError
from flightheat.workers import local
from flightheat.workers.pool import Workers
from flightheat.workers.process import WorkerProcess, cause_of

PATIENCE = 60.0
posix_only = pytest.mark.skipif(os.name != "posix", reason="it needs signals")


def test_short_work_starts_no_process(monkeypatch):
    started = []
    monkeypatch.setattr(local, "_SECONDS_TO_START", PATIENCE)
    monkeypatch.setattr(local, "WorkerProcess", started.append)
    assert Workers(8).map(abs, range(-50, 0)) == list(range(50, 0, -1))
    assert not started


def test_a_helper_serves_many_calls_and_the_earliest_error_is_raised():
    with Workers(2) as pool:
        pool.expect(operator.call)
        deadline, seen = time.monotonic() + PATIENCE, {None, os.getpid()}
        while len(seen) < 3 and time.monotonic() < deadline:
            seen |= set(pool.map(operator.call, [partial(time.sleep, 0.01), os.getpid] * 4))
        (helper,) = seen - {None, os.getpid()}
        tasks = [partial(time.sleep, 0.05), *(partial(Workers, -n) for n in range(1, 9))]
        with pytest.raises(InputError, match="not -1"):
            pool.map(operator.call, tasks)
    assert not psutil.pid_exists(helper)


@posix_only
@pytest.mark.parametrize(
    ("task", "cause"),
    [
        (partial(os._exit, 7), "it exited with code 7"),
        (partial(signal.raise_signal, signal.SIGTERM), "it was killed by SIGTERM"),
        (partial(bytearray, 2**60), "it ran out of memory"),
    ],
)
def test_a_lost_worker_says_why(task, cause):
    with WorkerProcess(threading.Event()) as process, ThreadPoolExecutor(1) as feeder:
        feeder.submit(process.learn, pickle.dumps(operator.call))
        assert cause_of(feeder.submit(process.do, task).exception()) == cause


UNGUARDED = """
import functools, operator, os, time
from flightheat.workers.pool import Workers

try:
    with Workers(2) as pool:
        pool.expect(operator.call)
        tasks = [functools.partial(time.sleep, 0.01), os.getpid] * 4
        while not (helpers := set(pool.map(operator.call, tasks)) - {None, os.getpid()}):
            pass
        print(*helpers, flush=True)
        pool.map(time.sleep, [0.05] * 9_999)
except KeyboardInterrupt:
    print("stopped")
"""


@posix_only
@pytest.mark.parametrize("is_killed", [False, True], ids=["Ctrl-C", "killed"])
def test_a_script_needs_no_guard_and_its_helper_ends_with_it(tmp_path, is_killed):
    (tmp_path / "script.py").write_text(UNGUARDED)
    (tmp_path / "temporary").mkdir()
    script = subprocess.Popen(
        [sys.executable, tmp_path / "script.py"],
        env={**os.environ, "TMPDIR": str(tmp_path / "temporary")},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    )
    assert int(script.stdout.readline()) != script.pid
    if is_killed:
        script.kill()
        script.wait()
    else:
        os.killpg(script.pid, signal.SIGINT)  # As a terminal does.
    said = script.communicate(timeout=PATIENCE)  # The helper holds these pipes while it lives.
    if not is_killed:
        assert said == ("stopped\n", "")
    assert not list((tmp_path / "temporary").iterdir())


def test_a_helper_that_grows_is_not_restarted(monkeypatch):
    monkeypatch.setenv("LOKY_MAX_MEMORY_LEAK_SIZE", "-1e9")  # Any growth is too much.
    # A helper is driven from a thread of its own, in which it blocks Ctrl-C.
    with WorkerProcess(threading.Event()) as process, ThreadPoolExecutor(1) as thread:
        thread.submit(process.learn, pickle.dumps(operator.call)).result()
        nap = partial(time.sleep, 1.05)  # loky looks once a second.
        before, _, after = thread.map(process.do, [os.getpid, nap, os.getpid])
        assert after == before

"""Other processes, here or on Dask, change nothing: not even when one is killed."""

import os
import socket
import subprocess
import sys
import threading
import time

import psutil
import pytest
from cases import steady
from commands import flightheat
from mesh_parts import as_part, blunt_cone
from study_cases import CONE, SOME_FAIL, bits, study_case, write_case

import flightheat as fh
from flightheat.analysis.study.run import study
from flightheat.workers import cluster, local
from flightheat.workers.process import WorkerProcess

PATIENCE = 120.0


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    folder = tmp_path_factory.mktemp("case")
    loaded = study_case(folder, SOME_FAIL, "samples = 96", CONE)
    for file in list(folder.iterdir()):
        file.unlink()  # No worker can be reading them.
    return loaded


@pytest.fixture(scope="module")
def alone(case):
    return bits(study(case, workers=1))


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="this system has no affinity")
def test_cores_follow_the_affinity_and_a_containers_quota(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr("loky.backend.context._cpu_count_cgroup", lambda _: 8)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)))
    assert local.usable_cores() == 8
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {1, 5, 7})
    assert local.usable_cores() == 3


def test_a_local_worker_killed_in_mid_task_loses_nothing(case, alone, monkeypatch, caplog):
    do, killed = WorkerProcess.do, threading.Event()

    def kill_and_do(process, task):
        for child in psutil.Process().children():
            if "LokyProcess" in " ".join(child.cmdline()):
                child.kill()
        try:
            return do(process, task)
        finally:
            killed.set()

    monkeypatch.setattr(local, "_SECONDS_TO_START", 0.0)
    monkeypatch.setattr(WorkerProcess, "do", kill_and_do)
    result = study(case, workers=2, progress=lambda done, _: done and killed.wait(PATIENCE))
    assert bits(result) == alone
    assert caplog.text.count("A worker was lost: it was killed by SIGKILL") == 1


def sized(case, **options):
    """To a percentile, on both bases."""
    spread = fh.Study(samples=6, vary={"p.heating_factor": {"uniform": [0.9, 1.1]}})
    question = fh.Sizing(part="p", vary="thickness", between=(1e-3, 0.01), percentile=80.0)
    (design,) = fh.size(case.replace(study=spread, size=question), **options)
    return [(each.value, each.peak, each.works_between) for each in (design, design.worst)]


def test_a_sizing_is_the_same_with_a_helper(case, monkeypatch):
    learn, helped = WorkerProcess.learn, threading.Event()
    monkeypatch.setattr(WorkerProcess, "learn", lambda *given: (learn(*given), helped.set()))
    shared = sized(case, workers=2, progress=lambda _: helped.wait(PATIENCE))
    assert helped.is_set()
    assert shared == sized(case, workers=1)


def test_a_study_goes_on_where_no_process_can_start(case, alone, monkeypatch, tmp_path):
    monkeypatch.setattr(local, "_SECONDS_TO_START", 0.0)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert bits(study(case, workers=2)) == alone


@pytest.fixture
def scheduler():
    distributed = pytest.importorskip("distributed")
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=quiet
    ) as empty:
        yield empty


@pytest.fixture
def dask_workers(scheduler, tmp_path_factory):
    start = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
    start += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    start += ["--no-nanny", "--nthreads", "1", "--local-directory", "."]
    workers = {
        name: subprocess.Popen(
            [*start, "--name", name], cwd=tmp_path_factory.mktemp(name), stderr=subprocess.DEVNULL
        )
        for name in ("first", "second")
    }
    try:
        deadline = time.monotonic() + PATIENCE
        while len(scheduler.scheduler.workers) < 2:
            assert time.monotonic() < deadline
            time.sleep(0.05)
        yield workers
    finally:
        for worker in workers.values():
            worker.kill()
            worker.wait()


def test_dask_gives_the_same_bits_and_survives_a_lost_worker(
    case, alone, scheduler, dask_workers, monkeypatch
):
    address = scheduler.scheduler_address
    assert bits(study(case, scheduler=address)) == alone
    assert sized(case, scheduler=address) == sized(case, workers=1)
    part = fh.Part(
        name="p", **as_part(blunt_cone(rings=6, sectors=16)), layers=case.parts[0].layers
    )
    mesh = fh.Case(trajectory=steady(5.0), parts=[part], study={"samples": 4}, resolution=0.5)
    assert bits(study(mesh, scheduler=address)) == bits(study(mesh, workers=1))

    def kill_the_busier(done, _):
        if done and all(worker.poll() is None for worker in dask_workers.values()):
            busier = max(scheduler.scheduler.workers.values(), key=lambda w: len(w.processing))
            dask_workers[busier.name].kill()
            dask_workers[busier.name].wait()

    assert bits(study(case, scheduler=address, progress=kill_the_busier)) == alone
    assert len(scheduler.scheduler.workers) == 1

    with monkeypatch.context() as patch:
        patch.setattr(cluster, "__version__", "0")
        with pytest.raises(fh.InputError, match=f"it has flightheat {fh.__version__}, not 0"):
            study(case, scheduler=address)

    counts = []

    def kill_all(done, _):
        """Once several results are ready and only the first has been fetched."""
        counts.append(done)
        while len(counts) == 2 and any(w.processing for w in scheduler.scheduler.workers.values()):
            time.sleep(0.05)
        for worker in dask_workers.values() if len(counts) == 3 else ():
            worker.kill()

    monkeypatch.setattr(cluster, "_SECONDS_FOR_A_NEW_WORKER", 0.1)
    with pytest.raises(fh.InputError, match="has no workers"):
        study(case, scheduler=address, progress=kill_all)


def test_a_scheduler_with_no_workers(case, scheduler, monkeypatch):
    monkeypatch.setattr(cluster, "_SECONDS_FOR_A_FIRST_WORKER", 0.0)
    with pytest.raises(fh.InputError, match="has no workers"):
        study(case, scheduler=scheduler.scheduler_address)


def test_a_scheduler_that_does_not_answer(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "_SECONDS_TO_ANSWER", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as opened:
        address = f"tcp://127.0.0.1:{opened.getsockname()[1]}"
    said = flightheat(
        "study", write_case(tmp_path), "--scheduler", address, "--out", tmp_path / "out"
    )
    assert said.status == 2
    assert f"cannot reach a Dask scheduler at {address}" in said.error


def test_without_dask(case, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(fh.InputError, match=r"install .*\[cluster\]"):
        study(case, scheduler="")


@pytest.mark.parametrize("options", [{"workers": 0}, {"workers": 2, "scheduler": ""}])
def test_bad_workers(case, options):
    with pytest.raises(fh.InputError, match="workers"):
        study(case, **options)

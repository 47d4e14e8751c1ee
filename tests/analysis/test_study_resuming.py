"""An interrupted study goes on from where it stopped."""

import numpy as np
import pytest
from commands import flightheat
from study_cases import CONE, FLIGHT, HEATING, SOME_FAIL, bits, study_case, write_case

from flightheat.analysis.study import checkpoint
from flightheat.analysis.study.checkpoint import NAME, Checkpoint
from flightheat.analysis.study.run import study
from flightheat.inputs.fingerprint import fingerprint
from flightheat.reading.case_file import load_case


@pytest.fixture
def case(tmp_path):
    return study_case(tmp_path, SOME_FAIL, "samples = 48")


def interrupt(case, folder):
    """Stop half-way, and say how many samples were done."""
    counts = []

    def progress(done, total):
        counts.append(done)
        if 2 * done >= total:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), Checkpoint(folder) as kept:
        study(case, checkpoint=kept, progress=progress)
    return counts[-1]


def finish(case, folder):
    """The result, and how many samples were done already."""
    counts = []
    with Checkpoint(folder) as kept:
        result = study(case, checkpoint=kept, progress=lambda done, _: counts.append(done))
    assert not (folder / NAME).exists()
    return result, counts[0]


def test_a_resumed_study_has_the_same_bits(case, tmp_path):
    done = interrupt(case, tmp_path / "out")
    result, resumed = finish(case, tmp_path / "out")
    assert resumed == done
    assert bits(result) == bits(study(case))


@pytest.mark.parametrize("damage", ["torn", "flipped", "empty", "noise", "huge length"])
def test_damage_costs_only_what_follows_it(case, tmp_path, damage):
    done, path = interrupt(case, tmp_path), tmp_path / NAME
    whole, middle = path.read_bytes(), path.stat().st_size // 2
    damaged = {
        "torn": whole[:-7],
        "flipped": whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :],
        "empty": b"",
        "noise": np.random.default_rng(0).bytes(999),
        "huge length": whole[:32] + b"\xff" * 8 + whole[40:],
    }
    path.write_bytes(damaged[damage])
    done_again = interrupt(case, tmp_path)
    result, resumed = finish(case, tmp_path)
    assert resumed == done_again >= done // 2
    assert bits(result) == bits(study(case))


def test_a_changed_case_or_version_starts_afresh(case, tmp_path, monkeypatch):
    interrupt(case, tmp_path)
    assert finish(case.replace(study=case.study.replace(limit=500.0)), tmp_path)[1] == 0
    interrupt(case, tmp_path)
    monkeypatch.setattr(checkpoint, "__version__", "0.0")
    assert finish(case, tmp_path)[1] == 0


def test_the_fingerprint_covers_the_trajectorys_data(tmp_path):
    path = write_case(tmp_path, base=CONE)
    before = fingerprint(load_case(path))
    assert fingerprint(load_case(path)) == before
    (tmp_path / "flight.csv").write_text(FLIGHT.replace("1200", "1201"))
    assert fingerprint(load_case(path)) != before


def test_a_checkpoint_that_cannot_be_written_does_not_stop_the_study(case, tmp_path, caplog):
    result, _ = finish(case, tmp_path / "case.toml" / "under a file")
    assert len(result) == 48
    assert caplog.text.count("Cannot keep a checkpoint") == 1


def test_the_command_keeps_earlier_results_and_says_that_it_resumes(tmp_path, monkeypatch):
    out = tmp_path / "out"
    said = flightheat(
        "study", write_case(tmp_path, HEATING, "samples = 8"), "--out", out, "--no-plots"
    )
    assert said.status == 0
    earlier = {path.name: path.read_bytes() for path in out.iterdir()}
    arguments, keep = (write_case(tmp_path, HEATING, "samples = 9"), "--out", out), Checkpoint.keep

    def keep_and_stop(self, batch):
        keep(self, batch)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Checkpoint, "keep", keep_and_stop)
        said = flightheat("study", *arguments)
        assert said.status == 130
    assert "Run the study again to resume" in said.error
    assert {p.name: p.read_bytes() for p in out.iterdir() if p.name != NAME} == earlier
    said = flightheat("study", *arguments, "--no-plots")
    assert said.status == 0
    assert "Resuming from a checkpoint: 1 of 9" in said.error
    assert {path.name for path in out.iterdir()} == set(earlier)

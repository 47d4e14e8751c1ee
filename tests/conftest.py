import gc

import pytest

from flightheat.workers import local, pool


@pytest.fixture(scope="session", autouse=True)
def _no_helpers_unless_asked():
    """A helper takes seconds to start, and pytest's own processes fill the cores already."""
    gc.freeze()  # So that the collector does not go through every module and test again and again.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pool, "usable_cores", lambda: 1)
        yield


@pytest.fixture
def every_core(monkeypatch):
    """Work is shared out as it is for a user who names no number of workers."""
    monkeypatch.setattr(pool, "usable_cores", local.usable_cores)


@pytest.fixture
def write(tmp_path):
    """Save text or bytes as a file, and return its path."""

    def save(content, name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save

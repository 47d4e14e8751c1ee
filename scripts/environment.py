"""Makes the project's virtual environment, with the standard library alone."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / ".venv"
COMMANDS = FOLDER / ("Scripts" if os.name == "nt" else "bin")
OLDEST_PYTHON = (3, 11)


def prepare(extra: str = "", *, with_uv: bool = False) -> None:
    """Install flightheat, with an optional extra, unless that was done for this pyproject.toml.

    uv is several times quicker than pip, but ignores pip's settings. If it fails, pip is used.
    """
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"flightheat needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = FOLDER / f"installed-{extra or 'base'}"
    if stamp.is_file() and stamp.read_text() == wanted:
        return
    print(f"Setting up {FOLDER}. This takes a minute or two, once.", flush=True)
    try:
        venv.create(FOLDER, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError, SystemExit) as error:
        sys.exit(f"Cannot make {FOLDER}: {error}\nOn Debian or Ubuntu: apt install python3-venv")
    project = "--editable", f".[{extra}]" if extra else "."
    pip = "python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"
    uv = "uv", "pip", "install", "--quiet", "--python", str(FOLDER)
    is_installed = with_uv and run(*pip, "uv") == 0 and run(*uv, *project) == 0
    if not is_installed and run(*pip, *project):
        sys.exit("The installation failed; pip's message is above. Check the network, and retry.")
    stamp.write_text(wanted)


def run(command: str, *arguments: str) -> int:
    """Run one of the environment's commands in the project's folder, and return its status."""
    return subprocess.run([str(COMMANDS / command), *arguments], cwd=ROOT, check=False).returncode

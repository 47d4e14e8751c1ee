"""Set up flightheat and run every check: python scripts/check.py [pytest's arguments]"""

import sys
from concurrent.futures import ThreadPoolExecutor

from environment import prepare, run

STATIC = (
    ("ruff", "check", "."),
    ("ruff", "format", "--check", "."),
    ("lint-imports",),
    ("mypy",),
    ("sphinx-build", "-W", "--quiet", "--fresh-env", "docs", "build/site"),
)
# These fill the cache, which each of pytest's processes would otherwise do for itself.
EXAMPLES = tuple(
    ("flightheat", "run", name, "--no-plots", "--out", f"build/{name}")
    for name in ("sounding-rocket", "sample-return")
)
# xdist would put files of few tests last. Ours are the slow ones, and would leave a core idle.
IN_PARALLEL = "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"


def failures(*checks: tuple[str, ...]) -> list[str]:
    """Run each check in turn, and name those that fail."""
    failed = []
    for check in checks:
        print(f"\n== {' '.join(check)}", flush=True)
        if run(*check):
            failed.append(" ".join(check[:2]))
    return failed


if __name__ == "__main__":
    prepare("dev")
    with ThreadPoolExecutor(1) as thread:
        static = thread.submit(failures, *STATIC)
        failed = failures(*EXAMPLES, ("pytest", "-q", *IN_PARALLEL, *sys.argv[1:]))
        failed += static.result()
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)

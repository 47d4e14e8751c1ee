"""What needs an optional extra says which."""

from importlib.util import find_spec

from flightheat.inputs.errors import InputError

_MODULES = {"mesh": ("meshio",), "app": ("starlette", "uvicorn")}


def how_to_install(extra: str) -> str:
    """The end of a message that names a missing library."""
    return f"from the extra '{extra}'. In a clone of flightheat, run: pip install \".[{extra}]\""


def require_extra(extra: str) -> None:
    """Refuse a command if any of its extra's libraries is missing."""
    if missing := [name for name in _MODULES[extra] if find_spec(name) is None]:
        raise InputError(f"this command needs {', '.join(missing)}, {how_to_install(extra)}")

"""The choice among the simulations of the design that a case flies."""

from functools import lru_cache
from pathlib import Path
from typing import Any

from flightheat.app.folder import Folder
from flightheat.app.question import Json
from flightheat.inputs.errors import InputError
from flightheat.reading.designs import is_design
from flightheat.reading.designs.case_text import case_text
from flightheat.reading.designs.flight import StoredFlight, list_simulations
from flightheat.reading.toml import parse_toml
from flightheat.writing.editing import Edit, differences, edited

KEY = "trajectory", "simulation"


def picker(folder: Folder, text: str) -> list[Json]:
    """Its field, if there is a choice to make."""
    try:
        _, flights, flown = _flights(folder, parse_toml(text))
    except InputError:
        return []
    choices = [(str(own.simulation.number), _label(own)) for own in flights]
    value = str(flown.simulation.number) if flown else ""
    field = {"label": "Simulation", "kind": "choice", "key": KEY, "where": ".".join(KEY)}
    unnamed = [("", "Not chosen")] * (flown is None)
    return [field | {"value": value, "choices": unnamed + choices}] * (len(flights) > 1)


def with_simulation(folder: Folder, text: str, number: object) -> str:
    """The case with all that differs between two simulations changed, and the user's edits kept."""
    document = parse_toml(text)
    path, flights, flown = _flights(folder, document)
    chosen = next((own for own in flights if str(own.simulation.number) == number), None)
    if chosen is None:
        raise InputError("the design has no such simulation. Choose another.")
    old, new = (
        parse_toml(case_text(folder.path, path, simulation=own.choice if own else None))
        for own in (flown, chosen)
    )
    # Another motor may fly other stages. Parts that are the user's own are left alone.
    is_of_design = _names(document) == _names(old)
    edits = [
        edit
        for edit in differences(old, new)
        if (is_of_design or edit.key[0] in ("trajectory", "assumed")) and _has_place(document, edit)
    ]
    return edited(text, [*edits, Edit(KEY, chosen.choice)], settles=False)


def _label(flight: StoredFlight) -> str:
    speed = f", Mach {flight.peak_mach:.2f}" if flight.peak_mach else ""
    return (
        "Hottest: " * flight.is_hottest
        + flight.name
        + speed
        + ", unreadable" * bool(flight.problem)
    )


def _flights(
    folder: Folder, document: Json
) -> tuple[Path, list[StoredFlight], StoredFlight | None]:
    """The design, its simulations, and the one that the case names."""
    table = document.get("trajectory")
    name = table.get("file") if isinstance(table, dict) else None
    if not (isinstance(table, dict) and isinstance(name, str) and name in folder.names):
        raise InputError("the case flies no design. Drop one first.")
    path, named = folder.file(name), table.get("simulation")
    flights = _listed(path, folder.version) if is_design(path) else []
    flown = (own for own in flights if named in (own.choice, own.simulation.number))
    return path, flights, next(flown, None)


@lru_cache(maxsize=1)
def _listed(path: Path, version: int) -> list[StoredFlight]:
    """Each edit asks again, and ranking them means flying them."""
    return list_simulations(path)


def _names(document: Json) -> list[object]:
    parts = document.get("part")
    return [isinstance(p, dict) and p.get("name") for p in parts] if isinstance(parts, list) else []


def _has_place(document: Json, edit: Edit) -> bool:
    """The user may have deleted the table that it is in."""
    owner: Any = document
    try:
        for step in edit.key[:-1]:
            owner = owner[step]
    except (LookupError, TypeError):
        return False
    return True

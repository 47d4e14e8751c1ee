"""Reads a case file, and the files that it names."""

import os
import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from flightheat.air.atmosphere import Atmosphere
from flightheat.case.case import FORMAT, Case
from flightheat.case.part import Part
from flightheat.cautions.caution import Caution
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, located, refuse_unknown_keys, unknown
from flightheat.inputs.model import Model, field_mark, file_keys, item_label
from flightheat.inputs.quantities import TIME, Curve, CurveOf
from flightheat.inputs.units import parse_quantity
from flightheat.reading.column_file import read_columns
from flightheat.reading.curve_files import read_drag, read_thrust
from flightheat.reading.designs import is_design
from flightheat.reading.material_file import material_from, read_material
from flightheat.reading.motor_file import read_motor
from flightheat.reading.part_file import SurfaceFile, part_keys
from flightheat.reading.record_file import Record, record_keys
from flightheat.reading.saved_table import read_saved_table
from flightheat.reading.series_file import Series, SeriesFile, read_series
from flightheat.reading.sounding_file import read_sounding
from flightheat.reading.toml import parse_toml, read_toml
from flightheat.reading.trajectory_file import (
    TrajectoryOptions,
    bundled_trajectory,
    is_bare_name,
    read_trajectory_file,
)
from flightheat.storage.bundled import bundled_files, bundled_folder
from flightheat.trajectory.flight import Flight
from flightheat.wall.materials import Material, bundled_material, bundled_name, unknown_material

Document = dict[str, Any]
_Loader = Callable[[Any], object]

FLIGHT_SUFFIXES = (".ork", ".csv", ".tsv", ".txt", ".xlsx", ".pf2", ".cdx1")
_FILE_NAME = re.compile(r".*\.[A-Za-z]{2,5}", re.S)
_PROFILE_COLUMNS = {"x": (("x",), "m"), "r": (("r", "radius", "y"), "m")}
_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".lvm")
_STAGE_CURVES: dict[str, Callable[[Path], tuple[Curve, list[Caution]]]] = {
    "thrust": read_thrust,
    "drag_coefficient": partial(read_drag, powered=False),
    "powered_drag_coefficient": partial(read_drag, powered=True),
}
_MATERIAL_KEYS = (
    *("layers.material", "hot_spot.layers.material", "region.layers.material"),
    *("tip.material", "likely_material"),
)
_IN_PYTHON = {"stage": "stages", "hot_spot": "hot_spots", "region": "regions"}
"""The names that lists have in code, which a file may use too."""
_HISTORY_UNITS = {"back.temperature": "K"} | {
    key: mark.y.si
    for key in Part.model_fields
    if isinstance(mark := field_mark(Part, key), CurveOf) and mark.x is TIME
}
"""The keys of a part that are curves in time, each of which may name a file."""


def load_case(
    path: str | os.PathLike[str],
    *,
    simulation: str | int | None = None,
    trajectory: str | os.PathLike[str] | None = None,
) -> Case:
    """Read a case file, a bundled example by name, or a rocket's design.

    Parameters
    ----------
    path : str or path
        A case, whose own paths are relative to it; or a design, as `.ork` or `.CDX1`.
    simulation : str or int, optional
        Which of a design's simulations to fly, by name or by number from 1. By default, the
        hottest. One that was saved without its data is rebuilt from its summary.
    trajectory : str or path, optional
        A flight's file, or a bundled flight's name, for a design to fly instead. It starts from
        the design's launch site, unless it has its own.

    Returns
    -------
    Case

    Examples
    --------
    >>> load_case("uncertainty").part("skin").layers[0].thickness
    0.007
    >>> case = load_case("rocket.ork", simulation="Desert")  # doctest: +SKIP
    """
    flown = None if trajectory is None else Path(trajectory)
    return open_case(Path(path), simulation=simulation, trajectory=flown).case


def open_case(
    path: Path, *, simulation: str | int | None = None, trajectory: Path | None = None
) -> "CaseFile":
    """The same, with the document that the case came from."""
    if is_design(path):
        from flightheat.reading.designs.case_text import design_case_text  # Slow to import.

        text = design_case_text(path, simulation=simulation, trajectory=trajectory)
        return CaseFile(path, text=text)
    if simulation is not None or trajectory is not None:
        raise InputError(
            f"{path}: {'trajectory' if trajectory else 'simulation'} goes with a design. A case "
            "names its own, in [trajectory]."
        )
    return CaseFile(path)


def load_material(path: str | os.PathLike[str]) -> Material:
    """Read a `Material`, whose properties are then in SI.

    Parameters
    ----------
    path : str or path
        A material file, or a bundled material's name.

    Examples
    --------
    >>> round(load_material("copper").density, -2)
    8900.0
    """
    path = Path(path)
    if is_bare_name(path):
        return bundled_material(path.name)
    return read_material(path, path.parent.joinpath)


def start_from_mesh(path: Path) -> str:
    """How to make a case of a mesh."""
    return (
        'Name it in a part with shape = "mesh", as the example glider does. To see it, and get '
        f"that part's lines: flightheat inspect {path}"
    )


def start_from(flight: Path) -> str:
    """What to do with a flight's file, for someone who gave it in place of a case."""
    if is_design(flight):
        return f"To start a case from a design: flightheat new case.toml --design {flight}"
    return f"To start a case from a flight: flightheat new case.toml --trajectory {flight}"


class CaseFile:
    """A case, with the document that it came from and the files that it names.

    Given `text`, the case is that, and `path` only names it and its folder. A `confined` case can
    read only files directly in that folder, and bundled ones. What an `earlier` case loaded from
    the same lines is used again, as the same objects, so its files must not have changed.
    """

    def __init__(
        self,
        path: Path,
        *,
        text: str | None = None,
        confined: bool = False,
        earlier: "CaseFile | None" = None,
    ) -> None:
        if text is None and is_bare_name(path):
            examples = bundled_files("examples", ".toml")
            if path.name not in examples and not os.path.lexists(path):
                hint = unknown("example", path.name, examples)
                if not os.path.isfile(f"{path}.toml"):  # noqa: PTH113 (never raises)
                    raise InputError(f"{path}: no such file, and an {hint}")
            path = examples.get(path.name, path)
        self.path, self._confined = path, confined
        self.text, self.document = self._read() if text is None else self._parse(text)
        self.files: dict[str, Path] = {}
        """By the name that the case gives each."""
        self._warnings: list[Caution] = []
        self._loads: dict[str, tuple[Any, dict[str, Path], list[Caution]]] = {}
        same_place = earlier and (earlier.path.parent, earlier._confined) == (path.parent, confined)
        self._earlier_loads = earlier._loads if earlier and same_place else {}
        self._materials: dict[str, Material] = {}
        with located(path):
            self.case = Case.from_document(self._loaded(dict(self.document)))

    def _read(self) -> tuple[str, Document]:
        try:
            return read_toml(self.path)
        except InputError:
            if self.path.suffix.lower() in (".stl", ".obj", ".ply") and self.path.is_file():
                problem = f"is a mesh, not a case. {start_from_mesh(self.path)}"
                raise InputError(f"{self.path}: {problem}") from None
            if self.path.suffix.lower() not in FLIGHT_SUFFIXES or not self.path.is_file():
                raise
            raise InputError(f"{self.path}: is not a case file. {start_from(self.path)}") from None

    def _parse(self, text: str) -> tuple[str, Document]:
        text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        with located(self.path):
            return text, parse_toml(text)

    def _loaded(self, document: Document) -> Document:
        """The document with file names and material names replaced by what they stand for.

        Anything malformed is left for the models, which say what is wrong with it.
        """
        if document.get("format", FORMAT) not in (FORMAT, str(FORMAT)):
            return {"format": document["format"]}
        refuse_unknown_keys(document, sorted({*file_keys(Case), "material"} - {"warnings"}))
        self._define_materials(document.pop("material", {}))
        for key in ("part", "record"):
            if isinstance(document.get(key), dict):
                raise InputError(f"{key}: write [[{key}]], with double brackets, above each one.")
        most = {"stage": limits.STAGES, "part": limits.PARTS, "record": limits.RECORDS}
        document = _replaced(document, {key: partial(_at_most, most[key]) for key in most})
        if "trajectory" in document:
            document["trajectory"] = self._once(self._flight, document["trajectory"], "trajectory")
        if isinstance(stages := document.get("stage"), dict):
            document["stage"] = {
                name: self._once(self._flight, table, f"stage.{name[:80]}")
                for name, table in stages.items()
            }
        if "atmosphere" in document:
            document["atmosphere"] = self._once(self._atmosphere, document["atmosphere"])
        loaders: dict[str, _Loader] = {
            **{f"part.{key}": self._material for key in _MATERIAL_KEYS},
            **{f"part.{key}": partial(self._history, si) for key, si in _HISTORY_UNITS.items()},
            "part.profile": self._profile,
            "part.*": self._part,
            "record.*": self._record,
            "size.materials.*": self._material,
        }
        document = _replaced(document, loaders)
        return {**document, "warnings": tuple(self._warnings)}

    def _once(self, load: Callable[..., Any], *given: object) -> Any:
        """What `load` gives, with the files and warnings that came of it, loaded only once."""
        # A model's own repr is abridged.
        key = repr((load.__name__, [dict(g) if isinstance(g, Model) else g for g in given]))
        files, warnings = self.files, self._warnings
        if not (known := self._loads.get(key) or self._earlier_loads.get(key)):
            self.files, self._warnings = {}, []
            known = load(*given), self.files, self._warnings
        self._loads[key] = known
        self.files, self._warnings = files | known[1], warnings + known[2]
        return known[0]

    def _find(self, name: str) -> Path:
        if re.search(r"[\x00-\x1f]", name):
            raise InputError(
                f"the path {name[:200]!r} holds a backslash that was read as an escape. "
                "Use forward slashes, or 'single quotes'."
            )
        if not self._confined:
            self.files[name] = self.path.parent / os.path.expanduser(name.replace("\\", "/"))  # noqa: PTH111
        elif re.search(r"[/\\:]|^~|^\.*$", name):
            raise InputError(
                f"{name[:200]!r} is not among the files given with the case. "
                "Give that file too, and write its name alone, with no folder."
            )
        else:
            own, example = self.path.parent / name, bundled_folder("examples") / name
            is_bundled = os.path.isfile(example) and not os.path.exists(own)  # noqa: PTH110, PTH113
            self.files[name] = example if is_bundled else own
        return self.files[name]

    def _flight(self, table: object, where: str) -> object:
        if not isinstance(table, dict):
            return table
        options = {key: table[key] for key in TrajectoryOptions.model_fields if key in table}
        with located(where):
            known = ["file", *Flight.model_fields, *TrajectoryOptions.model_fields]
            refuse_unknown_keys(table, known)
            if options and "file" not in table:
                raise InputError(
                    f'{next(iter(options))} goes with file = "...". Move or remove it.'
                )
            settings = TrajectoryOptions.from_document(options)
        loaders: dict[str, _Loader] = {
            "table": partial(read_saved_table, find=self._find),
            "file": lambda name: read_trajectory_file(self._trajectory_path(name), settings),
            "launch.stage": partial(_at_most, limits.STAGES),
            "launch.stage.motor": self._motor,
            **{f"launch.stage.{key}": partial(self._stage_curve, key) for key in _STAGE_CURVES},
        }
        own = _replaced({key: table[key] for key in table if key not in options}, loaders, where)
        if "file" in own:
            own["table"] = own.pop("file").trajectory
        return _built(Flight, own)

    def _trajectory_path(self, name: object) -> Path:
        if not isinstance(name, str):
            raise InputError("must be a file's name in quotes.")
        is_bare = not re.search(r"[./\\:\x00-\x1f]", name)
        if not is_bare or os.path.exists(self.path.parent / name):  # noqa: PTH110 (never raises)
            return self._find(name)
        return bundled_trajectory(name)

    def _motor(self, value: object) -> object:
        given = {"file": value} if isinstance(value, str) else value
        if (
            isinstance(given, dict)
            and {"file"} <= given.keys() <= {"file", "name", "maker"}
            and all(isinstance(text, str) for text in given.values())
        ):
            return read_motor(self._find(given["file"]), given.get("name"), given.get("maker"))
        return value

    def _stage_curve(self, key: str, value: object) -> object:
        if isinstance(value, str) and value.lower().endswith((".eng", ".rse")):
            raise InputError(f'this is a motor file. Write motor = "{value}" instead.')
        if not (isinstance(value, str) and value.lower().endswith(_TABLE_SUFFIXES)):
            return value
        curve, notes = _STAGE_CURVES[key](path := self._find(value))
        self._warnings += [note.at(path.name) for note in notes]
        return curve

    def _atmosphere(self, table: object) -> object:
        def sounding(name: object) -> object:
            return read_sounding(self._find(name)) if isinstance(name, str) else name

        return _built(Atmosphere, _replaced(table, {"sounding": sounding}, "atmosphere"))

    def _define_materials(self, tables: object) -> None:
        if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
            raise InputError("material: define each one under its own heading, [material.NAME].")
        for name, table in tables.items():
            with located(f"material.{name}"):
                self._materials[name] = material_from({"name": name, **table}, self._find)

    def _material(self, name: object) -> object:
        if not isinstance(name, str):
            return name
        if name not in self._materials:
            if name.lower().endswith(".toml"):
                folder = name[: max(name.rfind("/"), name.rfind("\\")) + 1]
                self._materials[name] = read_material(
                    self._find(name),
                    lambda inner: self._find(os.path.join(folder, inner)),  # noqa: PTH118
                )
            elif bundled_name(name):
                return bundled_material(name)
            else:
                error = unknown_material(name, self._materials)
                raise InputError(f"{error} Or define your own, under [material.NAME].")
        return self._materials[name]

    def _history(self, si_unit: str, value: Any) -> object:
        given = {"file": value} if _names_a_file(value, si_unit) else value
        if not (isinstance(given, dict) and "file" in given):
            return value
        return self._once(self._series, SeriesFile.from_document(given), si_unit, True).curve

    def _profile(self, value: Any) -> object:
        if not _names_a_file(value, "m"):
            return value
        columns = read_columns(self._find(value), _PROFILE_COLUMNS)
        return Curve(columns["x"], columns["r"])

    def _part(self, table: object) -> object:
        if not isinstance(table, dict):
            return table
        return part_keys(table, partial(self._once, self._surface))

    def _surface(self, source: SurfaceFile) -> dict[str, Any]:
        return source.read(self._find(source.file))

    def _record(self, table: object) -> object:
        if not isinstance(table, dict):
            return table
        return _built(Record, record_keys(table, partial(self._once, self._series)))

    def _series(self, source: SeriesFile, si_unit: str, steps: bool = False) -> Series:
        options = source.model_dump(exclude={"file"})
        series = read_series(self._find(source.file), si_unit, steps=steps, **options)
        self._warnings += series.warnings
        return series


def _replaced(table: Any, loaders: Mapping[str, _Loader], where: str = "") -> Any:
    """A copy in which each loader, in turn, has replaced the values at its dotted key.

    A list on the way stands for each of its items, and so does a last step of "*".
    """

    def at(value: Any, steps: list[str], load: _Loader, where: str) -> Any:
        if not steps:
            with located(where.lstrip(".")):
                return load(value)
        if isinstance(value, list):
            rest = [] if steps == ["*"] else steps
            return [at(one, rest, load, where + item_label(one, i)) for i, one in enumerate(value)]
        if not isinstance(value, dict):
            return value
        keys = [key for key in (steps[0], _IN_PYTHON.get(steps[0])) if key in value]
        return value | {key: at(value[key], steps[1:], load, f"{where}.{key}") for key in keys}

    for key, load in loaders.items():
        table = at(table, key.split("."), load, where)
    return table


def _at_most(limit: int, items: object) -> object:
    """Refuse too many before any of their files is read."""
    if isinstance(items, list | dict) and len(items) > limit:
        raise InputError(f"there are {len(items)}; the limit is {limit}.")
    return items


def _built(model: type[Model], table: object) -> object:
    """The model, or else the table, so that the case says what is wrong and where."""
    try:
        return model.from_document(table)
    except InputError:
        return table


def _names_a_file(value: object, si_unit: str) -> bool:
    """Whether it ends as a file's name does, and is no quantity such as "3 Btu/ft2.sec"."""
    if not (isinstance(value, str) and _FILE_NAME.fullmatch(value)):
        return False
    try:
        parse_quantity(value, si_unit)
    except InputError:
        return True
    return False

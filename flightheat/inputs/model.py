"""The base of every input: frozen, strict about keys, and failing with one plain message."""

import inspect
import re
from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Self, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, model_validator

from flightheat.inputs import describing, limits
from flightheat.inputs.errors import InputError, unknown
from flightheat.inputs.quantities import FROM_FILE, CurveOf, Unit

_KEYS_HEADING = 'Keys. A quantity is text with any fitting unit, such as "2 mm", or a number in SI:'
_NAME = re.compile(r"\w(?:[\w -]*\w)?")
_EXPECTED = {
    "string_type": "must be text in quotes",
    "int_type": "must be a whole number",
    "int_parsing": "must be a whole number",
    "int_from_float": "must be a whole number",
    "bool_type": "must be true or false",
    "bool_parsing": "must be true or false",
    "tuple_type": "must be a list: [a, b], or one [[double-bracket]] table for each item",
    "dict_type": "must be a table: { key = value }",
    "model_type": "must be a table: { key = value }",
    "missing": "is missing. Add it",
}


if TYPE_CHECKING:  # Type checkers cannot follow `type()`, and the class has no public name.
    from pydantic._internal._model_construction import ModelMetaclass
else:
    ModelMetaclass = type(BaseModel)


class _ModelType(ModelMetaclass):
    """Makes a model's errors plain, and gives `help` and editors its keys when they ask."""

    def __call__(cls, /, *arguments: Any, **values: Any) -> Any:
        # Not in `__init__`: pydantic would call that for nested models too, without their context.
        try:
            return super().__call__(*arguments, **values)
        except ValidationError as error:
            raise _plain_error(error, values) from None

    @property
    def __signature__(cls: Any) -> inspect.Signature:
        return describing.signature(cls)

    @__signature__.setter
    def __signature__(cls, _: object) -> None:
        """Pydantic's own is there only once the model has been used, and is full of validators."""


class _Help:
    """A model's docstring, followed by its keys."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __get__(self, _: object, model: type["Model"]) -> str:
        lines = [inspect.cleandoc(self._text), "", _KEYS_HEADING]
        for key, meaning in describing.meanings(model).items():
            mark = field_mark(model, key)
            unit = (mark.y if isinstance(mark, CurveOf) else mark).si if mark else ""
            lines.append(f"    {key}{f' [{unit}]' if unit else ''}{': ' * bool(meaning)}{meaning}")
        return "\n".join(lines)


class Model(BaseModel, metaclass=_ModelType):
    """An input. Quantities are given with units, or in code as SI floats, and are held in SI."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        arbitrary_types_allowed=True,
        populate_by_name=True,
        defer_build=True,
    )

    if TYPE_CHECKING:

        def __init__(self, /, **values: Any) -> None: ...

    def __init_subclass__(cls, **keys: Any) -> None:
        super().__init_subclass__(**keys)
        cls.__doc__ = _Help(cls.__dict__["__doc__"] or "")  # type: ignore[assignment]

    def __repr__(self) -> str:
        return describing.short_repr(self)

    __str__ = __repr__

    @classmethod
    def from_document(cls, document: object) -> Self:
        """Build from the contents of a file, where every dimensional quantity needs its unit."""
        try:
            return cls.model_validate(document, context=FROM_FILE)
        except ValidationError as error:
            raise _plain_error(error, document) from None

    def replace(self, **changes: Any) -> Self:
        """A copy with some values changed, checked like a new one."""
        given = {name: getattr(self, name) for name in self.model_fields_set}
        return type(self)(**{**given, **changes})

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, values: Any) -> Any:
        if isinstance(values, Mapping) and not values.keys() <= _known_keys(cls):
            key = next(key for key in values if key not in _known_keys(cls))
            raise unknown("key", key, file_keys(cls))
        return values


def file_keys(model: type[Model]) -> list[str]:
    """Its keys as a file spells them, such as `hot_spot` for the field `hot_spots`."""
    return [field.alias or name for name, field in model.model_fields.items()]


@cache
def _known_keys(model: type[Model]) -> frozenset[str]:
    return frozenset([*model.model_fields, *file_keys(model)])


@cache
def field_mark(model: type[Model], name: str) -> Unit | CurveOf | None:
    """What gives the unit of a field, or of the items in it."""
    field = model.model_fields[name]
    pending = [field.annotation, *field.metadata]
    while pending:
        mark = pending.pop()
        if isinstance(mark, Unit | CurveOf):
            return mark
        pending += get_args(mark)
    return None


def _plain_error(error: ValidationError, document: object) -> InputError:
    first = error.errors(include_url=False)[0]
    context = first.get("ctx", {})
    where = _key_path(first["loc"], document)
    if isinstance(own := context.get("error"), InputError):
        return own.within(where) if where else own
    if first["type"] == "value_error":
        problem = str(context["error"])
    elif first["type"] == "literal_error" and "'" in context["expected"]:
        problem = str(unknown("value", first["input"], re.findall("'(.*?)'", context["expected"])))
    elif first["type"] == "too_long":
        problem = f"has {context['actual_length']} items; the limit is {context['max_length']}."
    elif first["type"] == "too_short":
        problem = f"needs at least {context['min_length']} item(s)."
    else:
        problem = _EXPECTED.get(first["type"], first["msg"].replace("Input should", "must")) + "."
    return InputError(f"{where}: {problem}" if where else problem)


def _key_path(location: tuple[int | str, ...], document: object) -> str:
    """Spell a location as `part[nose].layers[1].thickness`: by name, or else counting from 1."""
    path = ""
    for step in location:
        if isinstance(step, int):
            inside = isinstance(document, list | tuple) and step < len(document)
            document = document[step] if inside else None  # type: ignore[index]
            path += item_label(document, step)
        elif step != "[key]":
            document = document.get(step) if isinstance(document, Mapping) else None
            path += f".{step[:80]}"
    return path.lstrip(".")


def item_label(item: object, index: int) -> str:
    """How messages point at one item of a list."""
    name = item.get("name") if isinstance(item, Mapping) else None
    return f"[{name[: limits.NAME_LENGTH] if isinstance(name, str) and name else index + 1}]"


def _check_name(name: str) -> str:
    # Names become file names, and a dot separates a part from its station.
    if not _NAME.fullmatch(name) or len(name) > limits.NAME_LENGTH:
        raise InputError(
            f"{name[:80]!r} cannot be a name. Use up to {limits.NAME_LENGTH} letters, digits, "
            "'_', '-' and spaces, starting and ending with a letter or digit."
        )
    return name


Name = Annotated[str, AfterValidator(_check_name)]

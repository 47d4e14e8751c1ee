"""Text with units to SI floats, by Pint."""

import math
import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from flightheat.inputs.errors import InputError
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import FOOT, INCH

if TYPE_CHECKING:
    import pint

_NUMBER_THEN_UNIT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.S)
_US_UNITS = {"mm": "in", "m": "ft", "km": "ft", "m/s": "ft/s", "kg": "lb", "N": "lbf"}
_LONGEST_QUANTITY = 100
# Pint evaluates arithmetic, so only names, brackets and one-digit powers are let through to it.
_UNIT_GRAMMAR = re.compile(r"(?:1\s*/)?(?:[^\W\d]|[°%/*() ]|\^-?\d(?!\s*[\^\d]))+")
_SUPERSCRIPTS = str.maketrans({"²": "^2", "³": "^3", "·": " ", "⋅": " ", "º": "°", "\xa0": " "})

# Spellings that Pint lacks or reads as something else, by the SI unit that is wanted.
_SPELLINGS = {
    "K": {
        **dict.fromkeys(["c", "degc", "deg c", "°c", "° c", "℃", "celsius"], "degC"),
        **dict.fromkeys(["f", "degf", "deg f", "°f", "° f", "℉", "fahrenheit"], "degF"),
        **dict.fromkeys(["r", "degr", "deg r", "°r", "° r", "rankine"], "degR"),
        **dict.fromkeys(["k", "degk", "deg k", "°k", "kelvin"], "K"),
    },
    "m/s": {
        **dict.fromkeys(["mps", "ms", "ms-1", "ms^-1"], "m/s"),
        **dict.fromkeys(["kt", "kts", "kn"], "knot"),
        "fps": "ft/s",
        "kph": "km/h",
    },
    "kg": {"lbm": "lb"},
    "Pa": {"psia": "psi", "psf": "lbf/ft^2", "mb": "mbar"},
    "rad": {"°": "deg"},
}
# The same for the names within a unit. To Pint a mil is an angle, and C, F and R are no degrees.
_NAMES = {"mil": "thou", "mils": "thou"}
_NAMES_IN_A_FORCE = {"lb": "lbf", "lbs": "lbf"}
_NAMES_PER_DEGREE = {"C": "degC", "F": "degF", "R": "degR", "mK": "m K", "kgK": "kg K"}
_NAME = re.compile(r"°?[^\W\d]+")

# Pint would read each of these without complaint, and often not as its writer meant.
_AMBIGUOUS = {
    "nm": "nmi for nautical miles, or nanometer",
    "gr": "g for grams, or grain",
    "grad": "deg for degrees",
    "MBtu": "kBtu for a thousand Btu, or megaBtu for a million",
    **dict.fromkeys(["ton", "tons", "mt"], "tonne, short_ton or long_ton"),
}

# Pint takes half a second to start, so its answers for the commonest units are kept here.
COMMON_UNITS = {
    **{si_unit: (si_unit, 1.0, 0.0) for si_unit in ("s", "m", "m/s", "rad", "K", "Pa", "W/m^2")},
    "1/s": ("1/s", 1.0, 0.0),
    "s^-1": ("1/s", 1.0, 0.0),
    "sec": ("s", 1.0, 0.0),
    "mm": ("m", 1e-3, 0.0),
    "cm": ("m", 1e-2, 0.0),
    "km": ("m", 1e3, 0.0),
    "in": ("m", INCH, 0.0),
    "ft": ("m", FOOT, 0.0),
    "ft/s": ("m/s", FOOT, 0.0),
    "km/s": ("m/s", 1e3, 0.0),
    "deg": ("rad", math.pi / 180, 0.0),
    "degC": ("K", 1.0, 273.15),
    "degF": ("K", 5 / 9, 459.67 * 5 / 9),
    "um": ("m", 1e-6, 0.0),
    "min": ("s", 60.0, 0.0),
    "h": ("s", 3_600.0, 0.0),
}
_PREFIXES, _TAKES_A_PREFIX = {"k": 1e3, "M": 1e6}, re.compile(r"(?:W|J|N|Pa)(?:/|$)")


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    registry: pint.UnitRegistry[Any] = pint.UnitRegistry()
    registry.define("@alias pound = lbm")
    return registry


@lru_cache(maxsize=512)
def scale_and_offset(unit: str, si_unit: str) -> tuple[float, float]:
    """The scale and offset that take a value in `unit` to `si_unit`.

    >>> scale_and_offset("km", "m")
    (1000.0, 0.0)
    >>> scale_and_offset("MJ/kg", "J/kg")
    (1000000.0, 0.0)
    """
    text = _SPELLINGS.get(si_unit, {}).get(unit.strip().lower(), unit.strip())
    text = re.sub(r"(?<=[A-Za-z])(-?\d)", r"^\1", text.translate(_SUPERSCRIPTS).replace("**", "^"))
    if text == si_unit:
        return 1.0, 0.0
    if text[1:] == si_unit and text[0] in _PREFIXES and _TAKES_A_PREFIX.match(si_unit):
        return _PREFIXES[text[0]], 0.0
    if text in COMMON_UNITS and si_unit in COMMON_UNITS:
        kind, scale, offset = COMMON_UNITS[text]
        conversion = (scale, offset) if kind == si_unit else None
    else:
        conversion = _ask_pint(text, unit, si_unit)
    if conversion is None:
        raise InputError(f"{unit!r} is the wrong kind of unit here. Use one such as {si_unit!r}.")
    return conversion


def _ask_pint(text: str, unit: str, si_unit: str) -> tuple[float, float] | None:
    not_a_unit = InputError(f"{unit[:40]!r} is not a known unit. Use one such as {si_unit!r}.")
    text = re.sub(r"(?<=\w)[-.](?=[^\W\d]|°)", " ", text)  # Products, as in Btu/hr-ft-F.
    if len(text) > _LONGEST_QUANTITY or not _UNIT_GRAMMAR.fullmatch(text):
        raise not_a_unit
    text, registry = _as_engineers_mean(text, si_unit), _registry()
    try:
        given, wanted = registry.parse_units(text), registry.parse_units(si_unit)
        # Root units, unlike dimensions, tell an angle from a plain ratio.
        fits = registry.get_root_units(given)[1] == registry.get_root_units(wanted)[1]
        if fits:
            zero = registry.Quantity(0.0, given)
            step = registry.Quantity(1.0, given) - zero
            return float(step.to(wanted).magnitude), float(zero.to(wanted).magnitude)
    except Exception:  # Pint's parser raises many kinds, Python's own among them.
        raise not_a_unit from None
    return None


def _as_engineers_mean(text: str, si_unit: str) -> str:
    """A unit as data sheets write it, in Pint's terms."""
    names = dict(_NAMES)
    if si_unit in ("N", "Pa"):
        names |= _NAMES_IN_A_FORCE
    elif "K" in si_unit and si_unit != "K":
        names |= _NAMES_PER_DEGREE
    for name in _NAME.findall(text):
        if name in _AMBIGUOUS:
            raise InputError(f"the unit {name!r} is ambiguous. Write {_AMBIGUOUS[name]}.")
    text = _NAME.sub(lambda name: names.get(name[0], name[0]), text)
    # All that follows a lone stroke is below the line, as in W/m K.
    return re.sub(r"^([^/()]+)/([^/()]+)$", r"\1/(\2)", text)


def to_si(values: object, unit: str, si_unit: str) -> Array:
    """Convert an array from `unit` to `si_unit`."""
    scale, offset = scale_and_offset(unit, si_unit)
    return floats(values) * scale + offset


def from_si(values: object, unit: str, si_unit: str, *, difference: bool = False) -> Array:
    """Convert an array from `si_unit` to `unit`. A `difference` takes no temperature offset."""
    scale, offset = scale_and_offset(unit, si_unit)
    return (floats(values) - (0.0 if difference else offset)) / scale


def parse_quantity(
    text: str, si_unit: str, *, difference: bool = False, usual_unit: str | None = None
) -> float:
    """Read text such as "20 mm" as a float in `si_unit`.

    >>> round(parse_quantity("15 degC", "K"), 2), parse_quantity("15 degC", "K", difference=True)
    (288.15, 15.0)
    >>> parse_quantity("1.2e4 1/s", "1/s"), parse_quantity("60 /min", "1/s")
    (12000.0, 1.0)
    """
    usual_unit = usual_unit or si_unit
    match = _NUMBER_THEN_UNIT.fullmatch(text) if len(text) <= _LONGEST_QUANTITY else None
    if match is None:
        raise InputError(f'{text[:40]!r} is not a number with a unit, such as "1.5 {usual_unit}".')
    number, unit = match.groups()
    if not unit and si_unit == "K":
        raise InputError(
            f'{number} needs a unit. Write "{number} K", "{number} degC" or "{number} degF".'
        )
    if not unit:
        other = f' or "{number} {_US_UNITS[usual_unit]}"' if usual_unit in _US_UNITS else ""
        raise InputError(f'{number} needs a unit. Write it as "{number} {usual_unit}"{other}, say.')
    if per := re.fullmatch(r"(?:1\s*)?/\s*([^\W\d].*|\(.*)", unit):
        return _finite(float(number) * scale_and_offset(f"1/{per[1]}", si_unit)[0], text)
    if re.match(r"(\d+\s*)?/\s*\d", unit):
        raise InputError(f'{text!r} is a fraction. Write it as a decimal, such as "0.125 in".')
    if unit[0] == "," or unit[0].isdigit():
        raise InputError(
            f"{text!r} is ambiguous. Write the number with a decimal point and no separators."
        )
    scale, offset = scale_and_offset(unit, si_unit)
    return _finite(float(number) * scale + (0.0 if difference else offset), text)


def _finite(value: float, text: str) -> float:
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large. Check the number.")
    return value

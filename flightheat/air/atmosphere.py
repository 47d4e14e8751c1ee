"""The air that a vehicle flies through: a standard day, a hot or cold one, or a measured one."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Annotated, Self

import numpy as np
from pydantic import PlainValidator, model_validator

from flightheat.air.standard_atmosphere import (
    AirProfile,
    AmbientAir,
    geopotential,
    standard_profile,
)
from flightheat.cautions.caution import Caution
from flightheat.cautions.wording import flight as wording
from flightheat.inputs.errors import InputError
from flightheat.inputs.model import Model
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import ALTITUDE, Unit
from flightheat.numerics.arrays import Array, Values, floats, running_integral
from flightheat.numerics.constants import STANDARD_GRAVITY

__all__ = ["AmbientAir", "Atmosphere", "Sounding"]

_OFFSET_FADES_BETWEEN = (11_000.0, 20_000.0)
"""Weather belongs to the troposphere: the stratosphere is no warmer on a hot day."""
_SOUNDING_FADES_OVER = 10_000.0
_SOUNDING_REACH = 200.0
"""How far outside a sounding a flight may go, in metres, without a warning."""
_LOWEST_USUAL_PRESSURE = 0.96
"""At sea level, over the standard's. Nobody launches in a deeper low."""
_FARTHEST_FROM_STANDARD = {"temperature": 2.0, "pressure": 3.0, "density": 3.0}
"""Factors that no weather reaches, but a wrong unit does. The thermosphere varies far more."""
_WEATHER_CHECKED_BELOW = 86_000.0
_GAS_LAW_TOLERANCE = 0.05


@dataclass(frozen=True, eq=False)
class Sounding:
    """Measured air in SI: `temperature`, with `pressure` or `density` or both, against altitude."""

    altitude: Array
    """Geometric, above sea level, increasing."""
    temperature: Array
    pressure: Array | None = None
    density: Array | None = None
    warnings: tuple[Caution, ...] = field(default=(), repr=False)
    """About its file."""

    def __post_init__(self) -> None:
        if self.pressure is None and self.density is None:
            raise InputError("a sounding needs pressure or density beside its temperature.")
        measured = [name for name in AmbientAir._fields if getattr(self, name) is not None]
        for name in ("altitude", *measured):
            object.__setattr__(self, name, floats(getattr(self, name)))
        self._check_altitude()
        for name in measured:
            self._check_column(name)
        if self.pressure is not None and self.density is not None:
            self._check_gas_law(self.pressure, self.density)

    def _check_altitude(self) -> None:
        if self.altitude.ndim != 1 or not self.altitude.size:
            raise InputError("a sounding needs at least one row.")
        if not ALTITUDE.low <= self.altitude.min() <= self.altitude.max() <= ALTITUDE.high:
            raise InputError("a sounding's altitudes must lie from -5 to 1,000 km. Check the unit.")
        backwards = np.flatnonzero(np.diff(self.altitude) <= 0.0)
        if backwards.size:
            before, after = self.altitude[backwards[0] : backwards[0] + 2]
            problem = (
                "a sounding's altitude must increase, but {after:height} follows {before:height}. "
                "Sort the rows or remove that one."
            )
            raise InputError(Phrase(problem, before=before, after=after))

    def _check_column(self, name: str) -> None:
        values = getattr(self, name)
        if values.shape != self.altitude.shape:
            raise InputError(
                f"{name} has {values.size} rows, but altitude has {self.altitude.size}."
            )
        standard = getattr(standard_profile().at(self.altitude), name)
        factor = _FARTHEST_FROM_STANDARD[name] ** np.where(
            self.altitude < _WEATHER_CHECKED_BELOW, 1, 4
        )
        wrong = np.flatnonzero(~((values > standard / factor) & (values < standard * factor)))
        if wrong.size:
            row = wrong[0]
            problem = (
                f"{name} is {{found:{name}}} at {{altitude:height}}, where a standard day has "
                f"{{usual:{name}}}. Check that row and the columns' units."
            )
            raise InputError(
                Phrase(problem, found=values[row], altitude=self.altitude[row], usual=standard[row])
            )

    def _check_gas_law(self, pressure: Array, density: Array) -> None:
        expected = pressure / (_gas_constant(self.altitude) * self.temperature)
        wrong = np.abs(density / expected - 1.0) > _GAS_LAW_TOLERANCE
        for row in np.flatnonzero(wrong & (self.altitude < _WEATHER_CHECKED_BELOW))[:1]:
            problem = (
                "density is {found:density} at {altitude:height}, but the pressure and "
                "temperature there give {usual:density}. Check the units, or leave out the "
                "pressure or the density."
            )
            raise InputError(
                Phrase(
                    problem, found=density[row], altitude=self.altitude[row], usual=expected[row]
                )
            )


def _check_sounding(value: object) -> Sounding | None:
    if value is None or isinstance(value, Sounding):
        return value
    raise InputError('must name a file, such as "sounding.csv" (in code, give a Sounding).')


class Atmosphere(Model):
    """The air that a case flies through. With no keys it is the 1976 standard atmosphere.

    Methods
    -------
    at(altitude)
        The `temperature` (K), `pressure` (Pa) and `density` (kg/m^3) at altitudes in m.

    Examples
    --------
    >>> round(float(Atmosphere(temperature_offset="20 K").at(0.0).density), 3)
    1.145
    """

    temperature_offset: Annotated[float, Unit("K", low=-100.0, high=100.0, difference=True)] = 0.0
    """Added up to 11 km, and gone by 20 km. Pressure is standard at sea level, and hydrostatic."""
    sounding: Annotated[Sounding | None, PlainValidator(_check_sounding)] = None
    """Measured air, from `read_sounding`. Beyond it, the standard's returns over 10 km."""

    @model_validator(mode="after")
    def _check_one_kind_of_day(self) -> Self:
        if self.sounding is not None and self.temperature_offset:
            raise InputError("a sounding has its own temperatures. Remove temperature_offset.")
        return self

    def at(self, altitude: Values) -> AmbientAir:
        """The air at geometric altitudes above sea level, from -5 to 1,000 km."""
        return _profile(self.temperature_offset, self.sounding).at(altitude)

    def warnings_for(self, altitude: Array) -> list[Caution]:
        """What to know about the air of a flight through these altitudes."""
        lowest, highest = float(np.min(altitude)), float(np.max(altitude))
        warnings = []
        if lowest < ALTITUDE.low or highest > ALTITUDE.high:
            warnings.append(wording.BEYOND_ATMOSPHERE(span=(ALTITUDE.low, ALTITUDE.high)))
        start, end = _OFFSET_FADES_BETWEEN
        if self.temperature_offset and lowest > start:
            warnings.append(wording.OFFSET_FADES(start=start, end=end))
        if self.sounding is not None:
            warnings += self._sounding_warnings(self.sounding, lowest, highest)
        return warnings

    def _sounding_warnings(
        self, sounding: Sounding, lowest: float, highest: float
    ) -> Iterator[Caution]:
        yield from sounding.warnings
        bottom, top = sounding.altitude[[0, -1]]
        if lowest < bottom - _SOUNDING_REACH or highest > top + _SOUNDING_REACH:
            yield wording.BEYOND_SOUNDING(sounding=(bottom, top), flight=(lowest, highest))
        ratio = float(self.at(bottom).pressure / standard_profile().at(bottom).pressure)
        if abs(bottom) < _SOUNDING_REACH and ratio < _LOWEST_USUAL_PRESSURE:
            yield wording.SOUNDING_ABOVE_GROUND(altitude=bottom, share=1.0 - ratio)


@lru_cache(maxsize=16)
def _profile(temperature_offset: float, sounding: Sounding | None) -> AirProfile:
    if sounding is not None:
        return _measured_day(sounding)
    standard = standard_profile()
    if not temperature_offset:
        return standard
    warming = np.interp(standard.altitude, _OFFSET_FADES_BETWEEN, [temperature_offset, 0.0])
    temperature, pressure, density = standard.at(0.0)
    warmer = temperature + temperature_offset
    sea_level = AmbientAir(warmer, pressure, density * temperature / warmer)
    return _warmed(standard.altitude, warming, 0.0, sea_level)


def _measured_day(sounding: Sounding) -> AirProfile:
    altitude, temperature = sounding.altitude, sounding.temperature
    pressure_over_density = _gas_constant(altitude) * temperature
    pressure, density = sounding.pressure, sounding.density
    if pressure is None:
        pressure = floats(density) * pressure_over_density
    if density is None:
        density = pressure / pressure_over_density
    measured = AirProfile.of(altitude, AmbientAir(temperature, pressure, density))

    standard = standard_profile()
    outside = []
    for end, beyond in ((altitude[0], np.less), (altitude[-1], np.greater)):
        grid, air = np.union1d(standard.altitude, end), measured.at(end)
        fading = np.maximum(1.0 - np.abs(grid - end) / _SOUNDING_FADES_OVER, 0.0)
        excess = air.temperature / standard.at(end).temperature - 1.0
        joined = _warmed(grid, excess * fading * standard.at(grid).temperature, end, air)
        outside.append([column[beyond(grid, end)] for column in joined])
    return AirProfile(*map(np.concatenate, zip(outside[0], measured, outside[1], strict=True)))


def _warmed(altitude: Array, warming: Array, anchor: float, anchor_air: AmbientAir) -> AirProfile:
    """The standard day plus `warming`, in hydrostatic balance through the air at one altitude."""
    standard = AirProfile.of(altitude, standard_profile().at(altitude))
    temperature = standard.temperature + warming
    # d(ln p)/dH = -g/(R T). Only its change is integrated, so no warming gives the standard day.
    change = (1.0 / standard.temperature - 1.0 / temperature) / _gas_constant(altitude)
    lift = STANDARD_GRAVITY * running_integral(geopotential(altitude), change)

    def through_anchor(logarithm: Array, value: Array) -> Array:
        return floats(logarithm + np.log(value) - np.interp(anchor, altitude, logarithm))

    expansion = np.log(temperature / standard.temperature)
    return AirProfile(
        altitude,
        temperature,
        through_anchor(standard.log_pressure + lift, anchor_air.pressure),
        through_anchor(standard.log_density + lift - expansion, anchor_air.density),
    )


def _gas_constant(altitude: Array) -> Array:
    """The standard day's p/(ρ T), which rises above 86 km as the heavier gases settle out."""
    air = standard_profile().at(altitude)
    return air.pressure / (air.density * air.temperature)

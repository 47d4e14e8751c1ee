"""A launch site, and the air above it as rocketry programs model it."""

from dataclasses import dataclass

import numpy as np

from flightheat.air.standard_atmosphere import AmbientAir, standard_profile
from flightheat.numerics.arrays import Array, running_integral
from flightheat.numerics.constants import GAS_CONSTANT, STANDARD_GRAVITY

_TROPOPAUSE = 11_000.0


@dataclass(frozen=True)
class LaunchSite:
    """The pad's height above sea level, and its air where that is not a standard day's."""

    altitude: float = 0.0
    temperature: float | None = None
    pressure: float | None = None

    def air(self, altitude: Array) -> AmbientAir:
        """The temperature fades to the standard one at the tropopause. Pressure is hydrostatic.

        >>> air = LaunchSite(1400.0, 313.15).air(np.array([1400.0, 15_000.0]))
        >>> air.temperature.round(2).tolist()
        [313.15, 216.65]
        """
        standard = standard_profile().at(altitude)
        if self.temperature is None:
            return standard
        levels = np.linspace(self.altitude, _TROPOPAUSE, 100)
        usual, usual_pressure, _ = standard_profile().at(levels)
        excess = (self.temperature - usual[0]) * np.linspace(1.0, 0.0, levels.size)
        lightening = STANDARD_GRAVITY / GAS_CONSTANT * (1.0 / usual - 1.0 / (usual + excess))
        ratio = np.exp(running_integral(levels, lightening)) * (self.pressure or usual_pressure[0])
        temperature = standard.temperature + np.interp(altitude, levels, excess)
        pressure = standard.pressure * np.interp(altitude, levels, ratio / usual_pressure[0])
        return AmbientAir(temperature, pressure, pressure / (GAS_CONSTANT * temperature))

"""A quick measure of how hot a flight is, by which to rank a design's simulations."""

import math

import numpy as np

from flightheat.air.atmosphere import Atmosphere
from flightheat.numerics.arrays import Array, running_integral
from flightheat.numerics.constants import GAMMA, GAS_CONSTANT
from flightheat.trajectory.table import Trajectory

_HEAT_CAPACITY = 1_500.0
"""In J/(m² K): the outer millimetre of a laminate, which is what a few seconds of heating reach."""
_RECOVERY_FACTOR = 0.89
_FILM = 4.0
"""The turbulent flat plate's h / (ρV)^0.8, in SI, half a metre from the tip in air near 350 K."""


def peak_mach(trajectory: Trajectory) -> float:
    """In its own air, or else on a standard day."""
    return float(_conditions(trajectory)[2].max())


def thin_skin_peak(trajectory: Trajectory) -> float:
    """The peak temperature of one reference skin, with turbulent heating and no conduction."""
    temperature, density, mach = _conditions(trajectory)
    recovery = temperature * (1.0 + _RECOVERY_FACTOR * (GAMMA - 1.0) / 2 * mach**2)
    film = _FILM * (density * mach * np.sqrt(GAMMA * GAS_CONSTANT * temperature)) ** 0.8
    lags = np.diff(running_integral(trajectory.time, film)) / _HEAT_CAPACITY
    skin = peak = float(temperature[0])
    for lag, target in zip(lags.tolist(), (recovery[1:] + recovery[:-1]) / 2, strict=True):
        skin = target + (skin - target) * math.exp(-lag)
        peak = max(peak, skin)
    return float(peak)


def _conditions(flown: Trajectory) -> tuple[Array, Array, Array]:
    """The air's temperature and density, and the Mach number."""
    temperature, _, density = Atmosphere().at(flown.altitude)
    if flown.temperature is not None:
        temperature = flown.temperature
    if flown.density is not None:
        density = flown.density
    elif flown.pressure is not None:
        density = flown.pressure / (GAS_CONSTANT * temperature)
    if flown.mach is not None:
        return temperature, density, flown.mach
    assert flown.velocity is not None
    return temperature, density, flown.velocity / np.sqrt(GAMMA * GAS_CONSTANT * temperature)

"""A rocket motor, and its thrust and propellant through a burn."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from flightheat.cautions.caution import Caution
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import Curve, CurveOf, Unit
from flightheat.numerics.arrays import Array, running_integral

MASS = Unit("kg", positive=True, low=1e-5, high=1e8)
THRUST_CURVE = CurveOf(Unit("s", low=0.0, high=1e4), Unit("N", low=0.0, high=1e9))
_MOST_POINTS = 200
"""Each point starts a new leg of the integration, so a test stand's log is averaged down."""


@dataclass(frozen=True)
class Motor:
    """A motor as a motor file describes it, in SI."""

    name: str
    thrust: Curve
    """Against the time since ignition."""
    propellant_mass: float
    mass: float
    """Loaded, with its case and propellant."""
    warnings: tuple[Caution, ...] = field(default=(), repr=False, compare=False)
    """About its file."""

    def __post_init__(self) -> None:
        if not MASS.low <= self.propellant_mass <= self.mass <= MASS.high:
            raise InputError(
                Phrase(
                    "the propellant mass ({propellant:kg}) must be positive, and no more "
                    "than the loaded motor's mass ({mass:kg}).",
                    propellant=self.propellant_mass,
                    mass=self.mass,
                )
            )
        object.__setattr__(self, "thrust", THRUST_CURVE.read(self.thrust))


@dataclass(frozen=True, eq=False)
class Burn:
    """Thrust from ignition to burnout. Propellant is used in proportion to impulse."""

    thrust: Curve
    impulse: Array
    """Delivered by each point of the thrust curve."""
    propellant_mass: float

    @classmethod
    def of(cls, thrust: Curve, propellant_mass: float) -> Self:
        """From a curve, which rises from nothing at time 0 if it has no point there."""
        time, force = thrust.x, thrust.y
        if time[0] > 0.0:
            time, force = np.r_[0.0, time], np.r_[0.0, force]
        if not running_integral(time, force)[-1] > 1e-9:
            raise InputError("the thrust is zero throughout. Give a positive thrust.")
        burning = slice(np.flatnonzero(force)[-1] + 2)
        time, force = time[burning], force[burning]
        if time.size > _MOST_POINTS:
            time, force = _averaged(time, force)
        return cls(Curve(time, force), running_integral(time, force), propellant_mass)

    @property
    def duration(self) -> float:
        """From ignition to burnout."""
        return float(self.thrust.x[-1])

    @property
    def exhaust_speed(self) -> float:
        """Total impulse over propellant mass."""
        return float(self.impulse[-1]) / self.propellant_mass

    def at(self, time: float) -> tuple[float, float]:
        """The thrust, and the mass of propellant used so far."""
        times = self.thrust.x
        point = max(int(times.searchsorted(time)) - 1, 0)
        force = float(self.thrust(time))
        impulse = self.impulse[point] + (time - times[point]) * (self.thrust.y[point] + force) / 2
        return force, float(impulse) / self.exhaust_speed


def _averaged(time: Array, force: Array) -> tuple[Array, Array]:
    """Fewer points, each the mean thrust round it, with the same total impulse."""
    kept = time[np.linspace(0, time.size - 1, _MOST_POINTS).round().astype(int)]
    edges = np.r_[kept[0], (kept[1:] + kept[:-1]) / 2.0, kept[-1]]
    fine = np.union1d(time, edges)
    impulse = np.interp(edges, fine, running_integral(fine, np.interp(fine, time, force)))
    return kept, np.diff(impulse) / np.maximum(np.diff(edges), np.finfo(float).tiny)

"""An unpowered entry into the atmosphere, flown over a round Earth."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from flightheat.air.atmosphere import Atmosphere
from flightheat.cautions.wording import flight as wording
from flightheat.inputs.errors import InputError
from flightheat.inputs.model import Model
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import Altitude, Speed, Unit, angle
from flightheat.trajectory.motion import FlightState, Integrator, Stop, free_flight
from flightheat.trajectory.table import Event, Trajectory

_EDGE_OF_SPACE = 100_000.0


class Entry(Model):
    """An unpowered entry into the atmosphere: the `[trajectory.entry]` table.

    Methods
    -------
    fly(atmosphere)
        The `Trajectory` that it follows in an `Atmosphere`.

    Examples
    --------
    >>> entry = Entry(velocity="7.7 km/s", path_angle="-3 deg", ballistic_coefficient=120)
    >>> print(entry.replace(end_altitude="60 km").fly(Atmosphere()).altitude[-1].round())
    60000.0
    """

    altitude: Altitude = 120_000.0
    """At the start, above sea level."""
    velocity: Annotated[float, Unit("m/s", positive=True, high=19_000.0)]
    """At the start, through the air."""
    path_angle: Annotated[float, angle(-90.0, 90.0)]
    """From the local horizontal. It is negative on the way down."""
    ballistic_coefficient: Annotated[float, Unit("kg/m^2", positive=True, low=0.01, high=1e7)]
    """Mass over drag coefficient and reference area."""
    lift_to_drag: Annotated[float, Unit("", low=-10.0, high=10.0)] = 0.0
    """Positive lifts upward."""
    end_altitude: Altitude = 0.0
    """The flight ends on falling to this."""
    end_velocity: Speed = 0.0
    """It also ends on slowing to this."""

    @model_validator(mode="after")
    def _check_direction(self) -> Self:
        if self.path_angle > 0.0:
            raise InputError(
                "path_angle is negative on the way down. "
                f'Write it as "{-math.degrees(self.path_angle):g} deg".'
            )
        if self.end_altitude >= self.altitude:
            raise InputError(
                Phrase(
                    "altitude ({start:height}) must be above end_altitude ({end:height}).",
                    start=self.altitude,
                    end=self.end_altitude,
                )
            )
        if self.end_velocity >= self.velocity:
            raise InputError("end_velocity must be less than velocity.")
        return self

    def fly(self, atmosphere: Atmosphere) -> Trajectory:
        """Integrate the entry, through any skips, to its end."""

        def rates(_: float, state: FlightState) -> Sequence[float]:
            density = float(atmosphere.at(state.altitude).density)
            drag = 0.5 * density * state.speed * state.speed / self.ballistic_coefficient
            return free_flight(state, -drag, self.lift_to_drag * drag)

        stops: dict[str, Stop] = {
            "down": lambda _, state: self.end_altitude - state.altitude,
            "slow": lambda _, state: self.end_velocity - state.speed,
        }
        sine, cosine = math.sin(self.path_angle), math.cos(self.path_angle)
        flight = Integrator(
            FlightState(self.altitude, self.velocity * sine, self.velocity * cosine)
        )
        flight.mark("entry")
        if flight.advance(rates, stops) == "down" and self.end_altitude <= 0.0:
            flight.mark("landing")
        source = (
            f"entry flown from {self.altitude / 1000:g} km at {self.velocity:g} m/s "
            f"and {math.degrees(self.path_angle):g} deg"
        )
        return _with_skips(flight.trajectory(source))


def _with_skips(trajectory: Trajectory) -> Trajectory:
    """Add an event each time the vehicle leaves the atmosphere or comes back, and a warning."""
    time, height = trajectory.time, trajectory.altitude - _EDGE_OF_SPACE
    skips: list[Event] = []
    for row in np.flatnonzero(np.diff(height > 0.0)):
        leaving = height[row + 1] > 0.0
        if leaving or skips:
            fraction = height[row] / (height[row] - height[row + 1])
            when = float(time[row] + fraction * (time[row + 1] - time[row]))
            skips.append(Event(when, "skip-out" if leaving else "re-entry"))
    if not skips:
        return trajectory
    if skips[1:]:
        warning = wording.SKIPS(edge=_EDGE_OF_SPACE, time=skips[0].time, back=skips[1].time)
    else:
        warning = wording.SKIPS_AWAY(edge=_EDGE_OF_SPACE, time=skips[0].time)
    return replace(
        trajectory,
        events=tuple(sorted([*trajectory.events, *skips])),
        warnings=(warning, *trajectory.warnings),
    )

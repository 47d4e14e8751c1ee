"""A point mass in a vertical plane over a round, still Earth, integrated leg by leg."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from flightheat.cautions.caution import Caution
from flightheat.cautions.wording import flight as wording
from flightheat.inputs.errors import InputError
from flightheat.inputs.quantities import ALTITUDE
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import EARTH_RADIUS, STANDARD_GRAVITY
from flightheat.trajectory.table import Event, Trajectory

LONGEST_FLIGHT = 6 * 3600.0
_FASTEST = 20_000.0
_MOST_EVALUATIONS = 300_000
_RELATIVE_ERROR = 1e-7
_ABSOLUTE_ERROR = 1e-5
_ROW_SPEED_ERROR = 2e-4
"""Of the peak speed, on a straight line between rows."""
_ROW_ALTITUDE_ERROR = 5.0
"""Metres, which is under 0.1% in density."""
_SHORTEST_ROW = 1e-6
_ADVICE = "Check the sizes and units of its values."


class FlightState(NamedTuple):
    """Where the vehicle is and how it moves. Neither rate is singular at rest, as an angle is."""

    altitude: float
    climb_rate: float
    level_speed: float

    @property
    def speed(self) -> float:
        """Through the still air."""
        return math.hypot(self.climb_rate, self.level_speed)


Rates = Callable[[float, FlightState], Sequence[float]]
"""The time derivative of the state."""
Stop = Callable[[float, FlightState], float]
"""Ends a leg when it rises through zero."""


def gravity(altitude: float) -> float:
    """By the inverse square."""
    return STANDARD_GRAVITY * (EARTH_RADIUS / (EARTH_RADIUS + altitude)) ** 2


def free_flight(state: FlightState, along: float, lift: float = 0.0) -> Sequence[float]:
    """The rates under gravity and two accelerations: along the path, and square to it, upward."""
    altitude, climb_rate, level_speed = state
    speed = state.speed
    sine, cosine = (climb_rate / speed, level_speed / speed) if speed else (1.0, 0.0)
    turning = level_speed / (EARTH_RADIUS + altitude)  # Of the local horizon.
    return (
        climb_rate,
        along * sine + lift * cosine + turning * level_speed - gravity(altitude),
        along * cosine - lift * sine - turning * climb_rate,
    )


class Integrator:
    """A flight being flown: `advance` it through each smooth leg, then take its `trajectory`."""

    def __init__(self, start: FlightState) -> None:
        self.time = 0.0
        self.state = start
        self.events: list[Event] = []
        self.warnings: list[Caution] = []
        self.is_over = False
        self._legs: list[Any] = []
        self._evaluations = 0

    def mark(self, name: str) -> None:
        """Record an event at the present time."""
        self.events.append(Event(self.time, name))

    def advance(
        self, rates: Rates, stops: Mapping[str, Stop], until: float = LONGEST_FLIGHT
    ) -> str | None:
        """Fly to the time `until`, or to the first of the `stops`, whose name is then returned."""
        from scipy.integrate import solve_ivp

        stops = {
            **stops,
            "ceiling": lambda _, state: state.altitude - ALTITUDE.high,
            "too fast": lambda _, state: state.speed - _FASTEST,
        }

        def counted_rates(time: float, values: Array) -> Array:
            self._evaluations += 1
            if self._evaluations > _MOST_EVALUATIONS:
                raise InputError(f"the flight cannot be followed past {time:.4g} s. {_ADVICE}")
            return floats(rates(time, FlightState(*values.tolist())))

        # Implicit, because falling at terminal speed is stiff. Rejected trial steps may overflow.
        with np.errstate(all="ignore"):
            leg = solve_ivp(
                counted_rates,
                (self.time, min(until, LONGEST_FLIGHT)),
                floats(self.state),
                method="Radau",
                events=[_terminal_event(stop) for stop in stops.values()],
                dense_output=True,
                rtol=_RELATIVE_ERROR,
                atol=_ABSOLUTE_ERROR,
            )
        self.time, self.state = float(leg.t[-1]), FlightState(*leg.y[:, -1].tolist())
        if not leg.success:
            raise InputError(f"the flight cannot be followed past {self.time:.4g} s. {_ADVICE}")
        self._legs.append(leg)
        reached = [name for name, at in zip(stops, leg.t_events or (), strict=True) if at.size]
        self._check_limits(reached)
        return reached[0] if reached else None

    def _check_limits(self, reached: list[str]) -> None:
        if "too fast" in reached:
            raise InputError(f"the speed exceeds 20 km/s at {self.time:.4g} s. {_ADVICE}")
        if "ceiling" in reached or self.state.altitude > ALTITUDE.high:
            self.is_over = True
            self.warnings.append(wording.LEAVES_ATMOSPHERE(ceiling=ALTITUDE.high, time=self.time))
        elif self.time >= LONGEST_FLIGHT:
            self.is_over = True
            hours = LONGEST_FLIGHT / 3600
            self.warnings.append(wording.STILL_FLYING(altitude=self.state.altitude, hours=hours))

    @property
    def last_leg(self) -> tuple[Array, Array]:
        """Altitude and speed at each of the integrator's steps in the leg just flown."""
        return _altitude_and_speed(self._legs[-1].y)

    def trajectory(self, source: str) -> Trajectory:
        """The flight so far, in rows close enough to join by straight lines."""
        peak_speed = max(_altitude_and_speed(leg.y)[1].max() for leg in self._legs)
        rows = [_rows(leg.sol, _ROW_SPEED_ERROR * peak_speed) for leg in self._legs]
        time, altitude, speed = np.concatenate(rows, axis=1)
        distinct = np.diff(time, prepend=-np.inf) > _SHORTEST_ROW / 4  # Legs share their ends.
        if distinct.sum() < 2:
            raise InputError(f"the flight ends as soon as it starts. {_ADVICE}")
        return Trajectory(
            time[distinct],
            np.clip(altitude[distinct], ALTITUDE.low, ALTITUDE.high),  # A stop's rounding error.
            speed[distinct],
            events=tuple(self.events),
            source=source,
            warnings=tuple(self.warnings),
        )


def _terminal_event(stop: Stop) -> Callable[[float, Array], float]:
    def event(time: float, values: Array) -> float:
        return stop(time, FlightState(*values.tolist()))

    vars(event).update(terminal=True, direction=1.0)
    return event


def _altitude_and_speed(states: Array) -> tuple[Array, Array]:
    return states[0], np.hypot(states[1], states[2])


def _rows(solution: Any, speed_error: float) -> Array:
    """Time, altitude and speed through one leg, halving each interval until it is straight."""
    time = floats([solution.t_min, solution.t_max])
    fractions = np.linspace(0.0, 1.0, 9)
    start, length = time[:1], np.diff(time)
    while start.size:
        probes = start[:, None] + length[:, None] * fractions
        columns = _altitude_and_speed(solution(probes.ravel()))
        bent = np.zeros(start.size, dtype=bool)
        for column, allowed in zip(columns, (_ROW_ALTITUDE_ERROR, speed_error), strict=True):
            values = column.reshape(probes.shape)
            chord = values[:, :1] + (values[:, -1:] - values[:, :1]) * fractions
            bent |= np.abs(values - chord).max(axis=1) > allowed
        bent &= length > _SHORTEST_ROW
        start, half = start[bent], length[bent] / 2.0
        time = np.append(time, start + half)
        start, length = np.append(start, start + half), np.tile(half, 2)
    time.sort()
    return np.array([time, *_altitude_and_speed(solution(time))])

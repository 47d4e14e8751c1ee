"""A rocket's flight, rebuilt from the few figures that a design keeps of a simulation.

A burn is a net acceleration that tapers as 1 - (t / t_peak)^n, so that it reaches its speed
exactly, and it ends where that needs no thrust. A coast is flown under gravity and drag. The
burn's length, its taper and the drag are fitted to the other figures by least squares.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import ALTITUDE
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import STANDARD_GRAVITY
from flightheat.trajectory.motion import FlightState, free_flight, gravity
from flightheat.trajectory.site import LaunchSite
from flightheat.trajectory.table import EstimatedTrajectory, Event

SPEED_MARGIN, UNSURE_SPEED_MARGIN = 1.05, 1.12
"""They cover the errors that scripts/rebuilt_flights.py measures."""

# A slender finned rocket's drag coefficient: friction, base drag and wave drag, roughly. Only its
# shape matters, since its size is fitted.
_MACH = floats([0.0, 0.8, 1.0, 1.2, 2.0, 3.0, 5.0, 10.0])
_DRAG = floats([0.42, 0.49, 0.58, 0.60, 0.45, 0.37, 0.27, 0.2])
# What is usual for each unknown, and the standard deviation of its logarithm.
_USUAL = {
    "burn": (3.0, 1.0),  # Seconds to the peak of speed.
    "taper": (4.0, 1.0),  # The exponent n. With 4, the mean acceleration is 0.8 of the peak.
    "drag": (5e-4, 3.0),  # Frontal area over mass, in m²/kg.
}
_USUAL_IF_STAGED = {
    "first burn": (1.0, 0.7),  # Of the last one's length.
    "first speed": (1.0, 0.7),  # What the booster reaches, over what the peak then adds.
    "wait": (1.0, 0.7),  # Of the design's delay, with the time that a motor takes to light.
}
_LIGHTING = 0.2
_WIDEST = 4.0
"""Standard deviations from the usual."""
# How closely so simple a flight can be expected to match each figure, as a share of it.
_SCATTER = {
    "apogee": 0.01,
    "apogee_time": 0.02,
    "mach": 0.02,
    "acceleration": 0.15,
    "burnout": 0.1,
}
_WORST_MISS = 1.3
"""A factor on apogee or its time, beyond which the figures are not those of one flight."""
_STEP = 0.06
"""The share by which a step of a coast may change the speed, or the density of low air."""
_SCALE_HEIGHT = 7_000.0
_BURN_ROWS = np.linspace(0.0, 1.0, 25)[1:]
_FASTEST_LANDING = 50.0
"""In m/s. Anything faster had no parachute."""
_HIGHEST_PARACHUTE = 30_000.0
"""In metres. Where the descent is not known, a fall from above this is taken to be free."""


@dataclass(frozen=True)
class Summary:
    """What is known of a flight, in SI. Its apogee is above the pad."""

    speed: float
    apogee: float
    apogee_time: float | None = None
    mach: float | None = None
    acceleration: float | None = None
    burnout: float | None = None
    """When the last motor burns out."""
    landing_speed: float | None = None
    tilt: float = 0.0
    """Of the rail, from the vertical."""
    staging_delay: float | None = None
    """From the booster's burnout to the next ignition. None if there is only one burn."""
    site: LaunchSite = LaunchSite()  # noqa: RUF009 (it is frozen)

    @property
    def is_unsure(self) -> bool:
        """Whether it leaves the time and height of the peak speed largely open."""
        return self.staging_delay is not None or not (self.apogee_time and self.acceleration)


@lru_cache(maxsize=64)
def rebuild(summary: Summary) -> EstimatedTrajectory:
    """The flight that best fits a summary: to apogee, or to the ground if it falls freely.

    >>> flight = rebuild(Summary(speed=495.0, apogee=5800.0, apogee_time=31.0))
    >>> round(flight.velocity.max()), round(flight.altitude.max(), -2).item()
    (495, 5800.0)
    """
    from scipy.optimize import least_squares

    _check(summary)
    usual = _USUAL | (_USUAL_IF_STAGED if summary.staging_delay is not None else {})
    centres, spreads = floats(list(usual.values())).T
    known = {key: value for key in _SCATTER if (value := getattr(summary, key))}
    air = _Air(summary)

    def flown(deviations: Array) -> _Ascent:
        values = (centres * np.exp(spreads * deviations)).tolist()
        return _Ascent(summary, air, dict(zip(usual, values, strict=True)))

    def misfit(deviations: Array) -> Array:
        figures = flown(deviations).figures
        misses = [math.log(figures[key] / value) / _SCATTER[key] for key, value in known.items()]
        return np.append(misses, deviations)

    # The loss is robust because one figure may be far out, as after an igniter's spike.
    best = least_squares(
        misfit,
        np.zeros(len(usual)),
        bounds=(-_WIDEST, _WIDEST),
        loss="soft_l1",
        f_scale=2.0,
        ftol=1e-3,
        max_nfev=60,
    )
    ascent = flown(best.x)
    for key in known.keys() & {"apogee", "apogee_time"}:
        if not 1 / _WORST_MISS < ascent.figures[key] / known[key] < _WORST_MISS:
            raise _impossible(summary)
    if (summary.landing_speed or 0.0) > _FASTEST_LANDING or (
        summary.landing_speed is None and summary.apogee > _HIGHEST_PARACHUTE
    ):
        ascent.fall()
    time, altitude, speed = floats(ascent.rows).T
    return EstimatedTrajectory(
        time,
        altitude,
        speed,
        events=tuple(ascent.events),
        source="rebuilt from a summary",
        speed_margin=UNSURE_SPEED_MARGIN if summary.is_unsure else SPEED_MARGIN,
    )


def _check(summary: Summary) -> None:
    """Refuse what no flight could do, whatever its thrust and drag."""
    speed, apogee, time = summary.speed, summary.apogee, summary.apogee_time
    is_possible = 1.0 < speed < 5_000.0 and 0.1 < apogee < ALTITUDE.high / 2
    if not is_possible or (time and not apogee < speed * time):
        raise _impossible(summary)
    # Sound travels at 270 to 370 m/s, and the wind may add 40 m/s.
    if summary.mach and not (speed - 40.0) / 370.0 < summary.mach < (speed + 40.0) / 270.0:
        problem = "its summary is impossible: {speed:speed} is not Mach {mach:.3g}."
        raise InputError(Phrase(problem, speed=speed, mach=summary.mach))


def _impossible(summary: Summary) -> InputError:
    problem = (
        "its summary is impossible: no boost and coast give a peak of {speed:speed} and an apogee "
        "of {apogee:height}" + " at {apogee_time:time}" * bool(summary.apogee_time) + "."
    )
    return InputError(Phrase(problem, **vars(summary)))


class _Air:
    """The site's air, as a table that is quick to look up."""

    def __init__(self, summary: Summary) -> None:
        self.levels = summary.site.altitude + np.linspace(0.0, min(2 * summary.apogee, 15e4), 300)
        air = summary.site.air(self.levels)
        self.density, self.sound = air.density, air.speed_of_sound

    def drag(self, state: FlightState) -> float:
        """On a square metre of frontal area."""
        speed, density = state.speed, np.interp(state.altitude, self.levels, self.density)
        mach = speed / np.interp(state.altitude, self.levels, self.sound)
        return float(0.5 * density * speed * speed * np.interp(mach, _MACH, _DRAG))


class _Ascent:
    """One trial of the unknowns, flown to apogee."""

    def __init__(self, summary: Summary, air: _Air, trial: dict[str, float]) -> None:
        self.summary, self.air, self.trial = summary, air, trial
        self.time, self.state = 0.0, FlightState(summary.site.altitude, 0.0, 0.0)
        self.rows = [(0.0, self.state.altitude, 0.0)]
        self.events: list[Event] = []
        self.acceleration = 0.0
        if summary.staging_delay is not None:
            share = trial["first speed"] / (1.0 + trial["first speed"])
            self._burn(share * summary.speed, trial["first burn"] * trial["burn"])
            self._coast(self.time + trial["wait"] * (summary.staging_delay + _LIGHTING))
        self._burn(summary.speed, trial["burn"])
        burnout = self.time
        self._coast(math.inf)
        self.events.append(Event(self.time, "apogee"))
        _, altitude, speed = floats(self.rows).T
        self.figures = {
            "apogee": self.state.altitude - summary.site.altitude,
            "apogee_time": self.time,
            "mach": float((speed / np.interp(altitude, air.levels, air.sound)).max()),
            "acceleration": self.acceleration,
            "burnout": burnout,
        }

    def _burn(self, peak: float, duration: float) -> None:
        """Along a straight line, through a `peak` of speed that comes after `duration`."""
        n, tilt, start = self.trial["taper"], self.summary.tilt, self.state
        initial = (peak - start.speed) / duration * (n + 1) / n
        self.acceleration = max(self.acceleration, initial)

        def after(share: float) -> FlightState:
            gain = initial * duration * (share - share ** (n + 1) / (n + 1))
            lead = initial * duration**2 * (share**2 / 2 - share ** (n + 2) / (n + 1) / (n + 2))
            speed, distance = start.speed + gain, start.speed * duration * share + lead
            up, along = math.cos(tilt), math.sin(tilt)
            return FlightState(start.altitude + distance * up, speed * up, speed * along)

        slowing = self._drag(after(1.0)) + STANDARD_GRAVITY
        # The thrust tails off until it is gone. A tail never outlasts a quarter of the burn.
        end = min((1.0 + slowing / initial) ** (1 / n), 1.25, 3.0 ** (1 / n))
        ignition = self.time
        for share in (*_BURN_ROWS.tolist(), (1.0 + end) / 2, end):
            self._arrive(ignition + share * duration, after(share))
        self.events.append(Event(self.time, "burnout"))

    def _coast(self, until: float) -> None:
        """To a time, or to apogee if that is sooner."""
        while self.state.climb_rate > 1e-4 * self.summary.speed and self.time < until - 1e-9:
            self._step(until - self.time)

    def fall(self) -> None:
        """From apogee to the last step above the pad, nose first."""
        self.state = self.state._replace(climb_rate=min(self.state.climb_rate, 0.0))
        while self.state.altitude > self.summary.site.altitude:
            self._step(math.inf)
        self.rows.pop()

    def _step(self, longest: float) -> None:
        """By the midpoint rule."""
        state, drag = self.state, self._drag(self.state)
        rates = free_flight(state, -drag)
        pace = state.speed + 0.1 * self.summary.speed
        reach = _SCALE_HEIGHT + state.altitude / 3  # Thin air needs following less closely.
        step = _STEP * min(pace / (drag + gravity(state.altitude)), reach / pace)
        if state.climb_rate > 0.0 > rates[1]:
            longest = min(longest, state.climb_rate / -rates[1])
        step = min(step, longest, 0.5 * state.speed / drag if drag else math.inf)
        middle = FlightState(*(x + step / 2 * rate for x, rate in zip(state, rates, strict=True)))
        rates = free_flight(middle, -self._drag(middle))
        end = FlightState(*(x + step * rate for x, rate in zip(state, rates, strict=True)))
        self._arrive(self.time + step, end)

    def _drag(self, state: FlightState) -> float:
        return self.trial["drag"] * self.air.drag(state)

    def _arrive(self, time: float, state: FlightState) -> None:
        self.time, self.state = time, state
        self.rows.append((time, state.altitude, state.speed))

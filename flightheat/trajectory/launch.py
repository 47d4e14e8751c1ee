"""A rocket's flight from rest on a rail, through its stages, to the ground."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from flightheat.air.atmosphere import Atmosphere
from flightheat.cautions.caution import Caution
from flightheat.cautions.wording import flight as wording
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError
from flightheat.inputs.model import Model
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import Altitude, Curve, Unit, angle
from flightheat.numerics.constants import ATMOSPHERE, STANDARD_GRAVITY
from flightheat.trajectory.burn import Burn
from flightheat.trajectory.motion import FlightState, Integrator, Stop, free_flight, gravity
from flightheat.trajectory.stage import Stage
from flightheat.trajectory.table import Trajectory

_SEA_LEVEL_DENSITY = 1.225
_LOWEST_RAIL_DEGREES = 30.0
"""Anything lower is far more likely to have been measured from the vertical."""
_UPRIGHT_RAIL_LENGTH = 1.0
_USUAL_EXHAUST_SPEEDS = (300.0, 4_700.0)
"""From below black powder's to above that of hydrogen and oxygen."""


class Launch(Model):
    """A rocket's flight from rest on a rail: the `[trajectory.launch]` table.

    Methods
    -------
    fly(atmosphere)
        The `Trajectory` that it follows in an `Atmosphere`.

    Examples
    --------
    >>> motor = {"thrust": "2 kN", "burn_time": "3 s", "propellant_mass": "3 kg"}
    >>> stage = Stage(mass="12 kg", diameter="80 mm", drag_coefficient=0.5, **motor)
    >>> flight = Launch(stages=[stage], until="apogee").fly(Atmosphere())
    >>> flight.events[-1].name
    'apogee'
    """

    stages: Annotated[
        tuple[Stage, ...], Field(alias="stage", min_length=1, max_length=limits.STAGES)
    ]
    """In the order in which they burn."""
    launch_altitude: Annotated[float, Unit("m", low=-4_000.0, high=900_000.0)] = 0.0
    """Of the pad, above sea level."""
    rail_angle: Annotated[float, angle(0.0, 90.0)] = math.pi / 2
    """From the horizontal."""
    rail_length: Annotated[float, Unit("m", positive=True, low=0.01, high=1_000.0)] | None = None
    """A tilted rail needs it. An upright one is 1 m long by default."""
    parachute_speed: Annotated[float, Unit("m/s", positive=True, low=0.1, high=1e3)] | None = None
    """The steady rate of descent at sea level. Without it, the descent is ballistic."""
    parachute_height: Annotated[float, Unit("m", positive=True, high=1e6)] | None = None
    """Above the pad. Without it, the parachute opens at apogee."""
    until: Literal["landing", "apogee"] = "landing"
    """Where the flight ends."""
    end_altitude: Altitude | None = None
    """Above sea level, on the way down. Without it, the flight ends level with the pad."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_stage_keys(cls, values: Any) -> Any:
        for key in values if isinstance(values, Mapping) else ():
            if key in Stage.model_fields:
                raise InputError(
                    f"{key} belongs to a stage. Put it under [[trajectory.launch.stage]]."
                )
        return values

    @model_validator(mode="after")
    def _check(self) -> Self:
        degrees = math.degrees(self.rail_angle)
        if degrees < _LOWEST_RAIL_DEGREES - 1e-9:
            raise InputError(
                f"rail_angle is measured from the horizontal, and must be at least "
                f"{_LOWEST_RAIL_DEGREES:g} deg. For {degrees:g} deg from the vertical, "
                f'write "{90 - degrees:g} deg".'
            )
        if self.rail_length is None and not math.isclose(degrees, 90.0):
            raise InputError("a tilted rail needs its rail_length, which sets how the path bends.")
        if self.parachute_height is not None and self.parachute_speed is None:
            raise InputError("parachute_height needs a parachute_speed. Add it.")
        if self.until == "apogee" and self.end_altitude is not None:
            raise InputError('end_altitude has no meaning with until = "apogee". Remove one.')
        if self.stages[0].burn is None:
            raise InputError("the first stage needs a thrust or a motor. Add one.")
        if self.stages[0].ignition_delay:
            raise InputError("the first stage ignites at time 0. Remove its ignition_delay.")
        if self.stages[-1].separation_delay:
            raise InputError("the last stage does not separate. Remove its separation_delay.")
        return self

    def fly(self, atmosphere: Atmosphere) -> Trajectory:
        """Integrate the flight. Time counts from the first stage's ignition."""
        return _Rocket(self, atmosphere).fly()


@dataclass(frozen=True)
class _Phase:
    """A span of time in which the same stages are attached and the thrust is smooth."""

    end: float
    event: str | None
    """What happens at its end."""
    number: int
    stage: Stage
    mass: float
    """Before the burn, if there is one."""
    burn: Burn | None = None
    ignition: float = 0.0

    @property
    def drag_coefficient(self) -> Curve:
        powered = self.stage.powered_drag_coefficient if self.burn else None
        return powered or self.stage.drag_coefficient


def _phases(stages: Sequence[Stage]) -> Iterator[_Phase]:
    time = 0.0
    for number, stage in enumerate(stages, start=1):
        label = f"stage {number} " if len(stages) > 1 else ""
        mass, burn = sum(above.loaded_mass for above in stages[number - 1 :]), stage.burn
        if burn is not None:
            time += stage.ignition_delay
            if number > 1:
                yield _Phase(time, f"{label}ignition", number, stage, mass)
            for point in burn.thrust.x[1:].tolist():
                event = f"{label}burnout" if point == burn.duration else None
                yield _Phase(time + point, event, number, stage, mass, burn, time)
            time, mass = time + burn.duration, mass - burn.propellant_mass
        time += stage.separation_delay if number < len(stages) else math.inf
        yield _Phase(time, f"{label}separation", number, stage, mass)


_Mode = Literal["held", "on rail", "climbing", "falling", "under parachute"]


class _Rocket:
    """A launch in progress. The clock sets its phase, and its own motion sets its mode."""

    def __init__(self, launch: Launch, atmosphere: Atmosphere) -> None:
        self.launch, self.atmosphere = launch, atmosphere
        self.pad = FlightState(launch.launch_altitude, 0.0, 0.0)
        self.end_altitude = (
            self.pad.altitude if launch.end_altitude is None else launch.end_altitude
        )
        self.flight = Integrator(self.pad)
        self.mode: _Mode = "held"
        self.mach_past_drag_table: dict[int, float] = {}

    def fly(self) -> Trajectory:
        flight = self.flight
        for phase in _phases(self.launch.stages):
            while flight.time < phase.end and not flight.is_over:
                self._fly_leg(phase)
            if flight.is_over:
                break
            if phase.event:
                flight.mark(phase.event)
        flight.warnings += self._doubts()
        count = len(self.launch.stages)
        return flight.trajectory(f"launch flown with {count} stage{'s' * (count > 1)}")

    def _fly_leg(self, phase: _Phase) -> None:
        flight = self.flight
        if self.mode == "held":
            if phase.burn is None:
                raise self._never_lifts_off()
            if self._along_rail(phase, flight.time, self.pad) > 0.0:
                self._react("liftoff", phase)
        stop = flight.advance(partial(self._rates, phase), self._stops(phase), phase.end)
        self._note_mach(phase)
        if not flight.is_over:
            self._react(stop, phase)

    def _stops(self, phase: _Phase) -> dict[str, Stop]:
        launch, pad = self.launch, self.pad.altitude
        if self.mode == "held":
            return {"liftoff": partial(self._along_rail, phase)}
        if self.mode == "on rail":
            top = pad + (launch.rail_length or _UPRIGHT_RAIL_LENGTH) * math.sin(launch.rail_angle)
            return {
                "rail exit": lambda _, state: state.altitude - top,
                "slid back": lambda _, state: pad - 1e-4 - state.altitude,
            }
        if self.mode == "climbing":
            return {"apogee": lambda _, state: -state.climb_rate}
        stops: dict[str, Stop] = {"down": lambda _, state: self.end_altitude - state.altitude}
        if self.mode == "falling" and launch.parachute_height is not None:
            opening = pad + launch.parachute_height
            stops["parachute"] = lambda _, state: opening - state.altitude
        return stops

    def _react(self, stop: str | None, phase: _Phase) -> None:
        flight = self.flight
        if stop == "liftoff":
            self.mode = "on rail"
            flight.mark(stop)
        elif stop == "slid back":  # An igniter's spike can lift the rocket for a moment.
            self.mode, flight.state = "held", self.pad
            flight.events.clear()
        elif stop == "rail exit":
            self.mode = "climbing"
        elif stop == "apogee":
            self.mode = "falling"
            flight.mark(stop)
            self._pass_apogee(phase)
        elif stop == "parachute":
            self.mode = "under parachute"
            flight.mark(stop)
        elif stop == "down":
            flight.is_over = True
            if self.end_altitude <= self.pad.altitude:
                flight.mark("landing")

    def _pass_apogee(self, phase: _Phase) -> None:
        flight, launch = self.flight, self.launch
        apogee = flight.state.altitude
        if any(later.burn and later.end > flight.time for later in _phases(launch.stages)):
            flight.warnings.append(wording.BURNS_AFTER_APOGEE(time=flight.time))
        if launch.until == "apogee":
            flight.is_over = True
        elif apogee <= self.end_altitude:
            flight.is_over = True
            flight.warnings.append(wording.LOW_APOGEE(apogee=apogee))
        elif launch.parachute_speed is not None and (
            apogee - self.pad.altitude <= (launch.parachute_height or math.inf)
        ):
            self._react("parachute", phase)

    def _rates(self, phase: _Phase, time: float, state: FlightState) -> Sequence[float]:
        if self.mode == "held":
            return (0.0, 0.0, 0.0)
        if self.mode == "on rail":
            along, slope = self._along_rail(phase, time, state), self.launch.rail_angle
            return (state.climb_rate, along * math.sin(slope), along * math.cos(slope))
        thrust, drag = self._accelerations(phase, time, state)
        return free_flight(state, thrust - drag)

    def _along_rail(self, phase: _Phase, time: float, state: FlightState) -> float:
        thrust, drag = self._accelerations(phase, time, state)
        weight = gravity(state.altitude) * math.sin(self.launch.rail_angle)
        return thrust - math.copysign(drag, state.climb_rate) - weight

    def _accelerations(self, phase: _Phase, time: float, state: FlightState) -> tuple[float, float]:
        """Those due to thrust and to drag."""
        air, stage, speed = self.atmosphere.at(state.altitude), phase.stage, state.speed
        thrust, burnt = phase.burn.at(time - phase.ignition) if phase.burn else (0.0, 0.0)
        if thrust and stage.nozzle_exit_diameter is not None:
            relief = ATMOSPHERE - float(air.pressure)
            thrust = max(thrust + relief * _circle(stage.nozzle_exit_diameter), 0.0)
        mass = phase.mass - burnt
        if self.mode == "under parachute" and self.launch.parachute_speed is not None:
            area_per_mass = (
                2.0 * STANDARD_GRAVITY / _SEA_LEVEL_DENSITY / self.launch.parachute_speed**2
            )
        else:
            coefficient = float(phase.drag_coefficient(speed / air.speed_of_sound))
            area_per_mass = coefficient * _circle(stage.diameter) / mass
        return thrust / mass, 0.5 * float(air.density) * speed * speed * area_per_mass

    def _note_mach(self, phase: _Phase) -> None:
        table = phase.drag_coefficient
        altitude, speed = self.flight.last_leg
        mach = float((speed / self.atmosphere.at(altitude).speed_of_sound).max())
        if not table.is_constant and self.mode != "under parachute" and mach > table.x[-1]:
            highest = self.mach_past_drag_table
            highest[phase.number] = max(mach, highest.get(phase.number, 0.0))

    def _doubts(self) -> Iterator[Caution]:
        for number, mach in self.mach_past_drag_table.items():
            yield wording.BEYOND_DRAG_CURVE(stage=number, mach=mach)
        low, high = _USUAL_EXHAUST_SPEEDS
        for number, stage in enumerate(self.launch.stages, start=1):
            yield from stage.motor.warnings if stage.motor else ()
            if (burn := stage.burn) and not low <= burn.exhaust_speed <= high:
                yield wording.ODD_IMPULSE(
                    stage=number, impulse=burn.exhaust_speed / STANDARD_GRAVITY
                )

    def _never_lifts_off(self) -> InputError:
        first = next(_phases(self.launch.stages))
        assert first.burn is not None
        return InputError(
            Phrase(
                "the rocket never leaves the rail: its thrust peaks at {thrust:N} and lasts "
                "{duration:time}, against a weight of {weight:N}. Check the thrust and the masses.",
                thrust=first.burn.thrust.y.max(),
                duration=first.burn.duration,
                weight=first.mass * gravity(self.pad.altitude),
            )
        )


def _circle(diameter: float) -> float:
    return math.pi * diameter**2 / 4.0

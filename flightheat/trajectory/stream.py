"""The free stream along a flight, at times close enough for heating to be linear between them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from flightheat.air.atmosphere import AmbientAir, Atmosphere
from flightheat.air.equilibrium import Air
from flightheat.cautions.caution import Caution, as_caution
from flightheat.cautions.wording import flight as wording
from flightheat.inputs.errors import InputError
from flightheat.inputs.quantities import Curve
from flightheat.numerics.arrays import Array, distinct
from flightheat.numerics.constants import GAMMA, GAS_CONSTANT
from flightheat.trajectory.flight import Flight
from flightheat.trajectory.table import Event, Trajectory
from flightheat.trajectory.thinning import jitter, thin

THERMOSPHERE = 86_000.0
"""Above this the air is hot but far too thin to radiate, so the surroundings stop following it."""

# How closely the kept rows follow the table. Each is worth about 0.05% in heating.
_ALTITUDE_TOLERANCE = 4.0
_SPEED_TOLERANCE = 2e-4  # of the peak
_LOG_TOLERANCE = 5e-4
_ANGLE_TOLERANCE = 1e-3
_ROUGHNESS_WORTH_A_WARNING = 25.0
_ROUNDING = {"velocity": 0.35, "mach": 0.001}
"""Programs round their Mach numbers by this much. To follow that would triple the rows."""

_LARGEST_LOG_STEP = 0.05
"""Of heating between two times; a straight line then errs by its square over 8, or 0.03%."""
_FEWEST_STEPS, _FEWEST_SLIGHT_STEPS = 200, 25
"""In the whole flight, at the pace of its heated part; and at that of a coast or slow descent."""
_SLIGHT_HEATING = 2e-3
_MOST_STEPS = 20_000
_MOST_CURVE_ROWS = 50_000
_NEAR_REST = np.array([0.02, 0.1, 0.25, 0.55])
_THINNEST_AIR_FOLLOWED = 1e-9


@dataclass(frozen=True, eq=False)
class FreeStream:
    """The undisturbed air that the vehicle meets, in SI."""

    time: Array
    altitude: Array
    velocity: Array
    temperature: Array
    pressure: Array
    density: Array
    angle_of_attack: Array | None
    surroundings: Array
    """The temperature to which surfaces radiate."""
    launch_temperature: float
    events: tuple[Event, ...]
    source: str
    warnings: tuple[Caution, ...]

    @cached_property
    def mach(self) -> Array:
        return self.velocity / np.sqrt(GAMMA * GAS_CONSTANT * self.temperature)

    @cached_property
    def air(self) -> Air:
        """The stream as equilibrium air of the same temperature and density."""
        return Air.at(self.temperature, self.density * GAS_CONSTANT * self.temperature)

    @cached_property
    def total_temperature(self) -> float:
        """The highest that the air could reach at any time, so a bound on recovery temperatures."""
        ram = self.density * self.velocity**2
        stopped = Air(self.air.pressure + ram, self.air.enthalpy + 0.5 * self.velocity**2)
        return float(stopped.temperature.max())


def free_stream(
    trajectory: Trajectory,
    flight: Flight,
    atmosphere: Atmosphere,
    *,
    follow: Sequence[Curve] = (),
    with_incidence: bool = False,
    resolution: float = 1.0,
) -> FreeStream:
    """Sample a trajectory. The times also resolve each curve in `follow`."""
    start, end = _window(trajectory.time, flight)
    times, warnings = _table_times(trajectory, with_incidence, resolution)
    for curve in follow:
        times = distinct(times, _curve_times(curve, resolution))
    times = np.concatenate([[start], times[(times > start) & (times < end)], [end]])
    _, speed, air = _sample(trajectory, atmosphere, times)
    times = _subdivide(times, speed, air.density, follow, resolution)
    altitude, speed, air = _sample(trajectory, atmosphere, times)

    ceiling = atmosphere.at(THERMOSPHERE).temperature if altitude.max() > THERMOSPHERE else 0.0
    launch_altitude, launch_air = altitude, air
    if start > trajectory.time[0]:
        launch_altitude, _, launch_air = _sample(trajectory, atmosphere, trajectory.time[:1])
    if launch_altitude[0] > THERMOSPHERE:
        launch_air = atmosphere.at(np.array([THERMOSPHERE]))
    if trajectory.temperature is None:
        warnings += atmosphere.warnings_for(altitude)
    elif atmosphere.model_fields_set:
        warnings.append(wording.ATMOSPHERE_UNUSED())
    incidence = trajectory.angle_of_attack
    return FreeStream(
        time=times,
        altitude=altitude,
        velocity=speed * flight.speed_factor,
        temperature=air.temperature,
        pressure=air.pressure * flight.density_factor,
        density=air.density * flight.density_factor,
        angle_of_attack=None if incidence is None else np.interp(times, trajectory.time, incidence),
        surroundings=np.where(altitude > THERMOSPHERE, ceiling, air.temperature),
        launch_temperature=float(launch_air.temperature[0]),
        events=tuple(event for event in trajectory.events if start <= event.time <= end),
        source=trajectory.source,
        warnings=(*map(as_caution, trajectory.warnings), *warnings),
    )


def _window(time: Array, flight: Flight) -> tuple[float, float]:
    first, last = float(time[0]), float(time[-1])
    start = first if flight.start is None else flight.start
    end = last if flight.end is None else flight.end
    if not first <= start < end <= last:
        raise InputError(
            f"trajectory: start ({start:g} s) and end ({end:g} s) must lie in that order within "
            f"the flight, which runs from {first:g} to {last:g} s."
        )
    return start, end


def _table_times(
    trajectory: Trajectory, with_incidence: bool, resolution: float
) -> tuple[Array, list[Caution]]:
    columns = []
    for name, values in trajectory.columns.items():
        if name == "altitude":
            columns.append((values, _ALTITUDE_TOLERANCE))
        elif name in ("velocity", "mach"):
            tolerance = _SPEED_TOLERANCE * (values.max() or 1.0)
            if tolerance < _ROUNDING[name]:
                rounding = min(jitter(trajectory.time, values), _ROUNDING[name])
                tolerance = max(tolerance, rounding * min(resolution, 1.0) ** 2)
            columns.append((values, tolerance))
        elif name in ("temperature", "pressure", "density"):
            columns.append((np.log(values), _LOG_TOLERANCE))
        elif name == "angle_of_attack" and with_incidence:
            columns.append((values, _ANGLE_TOLERANCE))
    finer = [(values, tolerance / resolution**2) for values, tolerance in columns]
    rows, roughness = thin(trajectory.time, finer)
    roughness /= resolution**2
    warnings = []
    if roughness > _ROUGHNESS_WORTH_A_WARNING:
        height, share = roughness * _ALTITUDE_TOLERANCE, roughness * _SPEED_TOLERANCE
        warnings.append(wording.ROUGH_TRAJECTORY(height=height, share=share))
    return trajectory.time[rows], warnings


def _curve_times(curve: Curve, resolution: float) -> Array:
    tolerance = _SPEED_TOLERANCE * (np.abs(curve.y).max() or 1.0) / resolution**2
    rows, roughness = thin(curve.x, [(curve.y, tolerance)], _MOST_CURVE_ROWS)
    if roughness > 1.0:  # Dropping rows of a rough flux would change the heat that it delivers.
        raise InputError(
            f"the prescribed heating has over {_MOST_CURVE_ROWS:,} sharp changes. Average it over "
            "longer intervals, which keeps its heat."
        )
    return curve.x[rows]


def _sample(
    trajectory: Trajectory, atmosphere: Atmosphere, times: Array
) -> tuple[Array, Array, AmbientAir]:
    """Altitude, speed and air at some times."""
    at = {}
    for name, values in trajectory.columns.items():
        if name in ("pressure", "density"):
            after = np.minimum(trajectory.time.searchsorted(times, "right"), values.size - 1)
            earlier, low = trajectory.time[after - 1], values[after - 1]
            share = (times - earlier) / (trajectory.time[after] - earlier)
            at[name] = low * (values[after] / low) ** share
        elif name not in ("time", "angle_of_attack"):
            at[name] = np.interp(times, trajectory.time, values)
    if "temperature" in at:
        flow_work = GAS_CONSTANT * at["temperature"]
        density = at["density"] if "density" in at else at["pressure"] / flow_work
        air = AmbientAir(at["temperature"], at.get("pressure", density * flow_work), density)
    else:
        air = atmosphere.at(at["altitude"])
    speed = at["velocity"] if "velocity" in at else at["mach"] * air.speed_of_sound
    return at["altitude"], speed, air


def _subdivide(
    times: Array, speed: Array, density: Array, follow: Sequence[Curve], resolution: float
) -> Array:
    """Split the steps across which heating, as density^0.8 speed^2.8, changes too much."""
    change = 0.8 * np.abs(np.diff(np.log(density + _THINNEST_AIR_FOLLOWED)))
    change += 2.8 * np.abs(np.diff(np.log(speed + 0.2 * speed.max() + 1e-9)))
    for curve in follow:  # A film coefficient multiplies a recovery temperature.
        change += np.abs(np.diff(curve(times))) / (np.ptp(curve.y) or 1.0)
    steps = np.diff(times)
    heating = density**0.8 * speed**2.8
    is_slight = np.maximum(heating[:-1], heating[1:]) < _SLIGHT_HEATING * heating.max()
    fewest = np.where(is_slight, _FEWEST_SLIGHT_STEPS, _FEWEST_STEPS) * steps / steps.sum()
    wanted = resolution * np.maximum(change / _LARGEST_LOG_STEP, fewest)
    wanted *= min(1.0, resolution * _MOST_STEPS / wanted.sum())
    pieces = np.maximum(np.ceil(wanted - 1e-9), 1.0).astype(np.int64)
    edges = np.concatenate([[0], np.cumsum(pieces)])
    # A film coefficient leaves zero as the root of speed, so steps shorten toward rest.
    slowest = 0.1 * np.maximum(speed[:-1], speed[1:]) / pieces
    leaving, reaching = edges[:-1][speed[:-1] < slowest], edges[1:][speed[1:] < slowest]
    near_rest = np.append(leaving[:, None] + _NEAR_REST, reaching[:, None] - _NEAR_REST)
    return distinct(np.interp(np.append(np.arange(edges[-1] + 1), near_rest), edges, times))

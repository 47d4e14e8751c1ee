"""Turn a flight log into a trajectory, and say how that was done."""

from dataclasses import dataclass

import numpy as np

from flightheat.air.atmosphere import Atmosphere
from flightheat.cautions.caution import Caution
from flightheat.cautions.wording.reading import ABORTED, AIR_OF_ANOTHER_PAD, UNDERGROUND
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import ALTITUDE, TIME
from flightheat.numerics.arrays import Array, floats
from flightheat.numerics.constants import GAMMA, GAS_CONSTANT
from flightheat.reading.flights import altimeter
from flightheat.reading.flights.air_data import trusted_air
from flightheat.reading.flights.derived_speed import derive_speed, finish_inertial_speed
from flightheat.reading.flights.log import SI_UNITS, FlightLog
from flightheat.reading.flights.options import TrajectoryOptions
from flightheat.reading.flights.pad import find_datum
from flightheat.reading.flights.plausibility import check_plausibility
from flightheat.reading.flights.speed import choose_speed, describe, gather_velocity
from flightheat.reading.flights.spikes import leave_out_spikes
from flightheat.reading.tables import rows
from flightheat.trajectory.table import Trajectory

# Beyond these a value is a wrong unit or a mark for "missing". Speeds may be signed.
_LIMITS = {
    "time": (TIME.low, TIME.high),
    "altitude": (ALTITUDE.low, ALTITUDE.high),
    "velocity": (-20_000.0, 20_000.0),
    "mach": (-80.0, 80.0),
}
_ROWS_AT_ONCE = 100_000
_BELOW_ALL_LAND = -500.0


@dataclass(frozen=True)
class Inspection:
    """A trajectory, with what was recognised in its file."""

    trajectory: Trajectory
    kind: str
    """The program or device that wrote the file, or "plain table"."""
    columns: dict[str, str]
    """The heading of each column that was taken, by what it was taken as."""
    units: dict[str, str]
    """The unit in which each of those was read: "" for a pure number."""
    altitude_above: str
    """What the file's altitude is measured from: "pad" or "sea-level"."""
    launch_altitude_m: float
    """What was added to the file's altitude to put it above sea level."""
    speed_relative_to: str
    """"the air", "the ground", or "the air (assumed)" where the file does not say."""
    rows: int
    end_time_s: float
    peak_altitude_m: float
    """As the file gives it: see `altitude_above`."""
    peak_speed_m_s: float
    """From the file's speed column if it has one. For an altimeter, the ascent's."""
    peak_mach: float
    warnings: tuple[Caution, ...]


def inspect_log(log: FlightLog, options: TrajectoryOptions, name: str) -> Inspection:
    """Check the log's rows, settle its altitude, speed and air, and build the trajectory."""
    named = next((key for key in ("velocity", "mach") if key in options.columns), None)
    gather_velocity(log, named)
    _keep_whole_rows(log)
    if log.is_inertial and log.speed_columns:
        finish_inertial_speed(log)
    ratios = check_plausibility(log, options)
    if not log.values.keys() & {"velocity", "mach"}:
        derive_speed(
            log, is_asked_for=options.speed_from_altitude, coasts=ratios.coast_g is not None
        )
    if options.check_physics:
        leave_out_spikes(log)
    _check_limits(log)
    values = log.values
    above, pad = find_datum(log, options)

    altitude = _above_sea(log, pad)
    if options.check_physics and (middle := np.median(altitude)) < _BELOW_ALL_LAND:
        log.warnings.append(UNDERGROUND(column=log.labels["altitude"], depth=-middle))
    is_vouched_for = "use_air_data" in options.model_fields_set or not options.check_physics
    air = trusted_air(log, altitude, is_vouched_for=is_vouched_for)
    _check_pad_against_air(log, options, air, altitude)
    sound = _speed_of_sound(altitude, air)
    speed = choose_speed(log, named, sound, altitude)
    scale = sound if speed.key == "mach" else np.ones(1)
    airspeed = speed.values * scale

    log.warnings += [ABORTED(time=time) for time, event in log.events if event == "sim abort"][:1]
    altimeter.check_peak(log, airspeed)
    altimeter.check_dip(log, airspeed, repair=options.repair_dip)
    repaired = altimeter.check_drift(log, airspeed, repair=options.repair_drift)
    source = (
        f"{name} ({', '.join(filter(None, [log.kind, log.detail]))}); speed from "
        f"{describe(log, speed.columns)}, relative to {speed.relative_to}"
    )
    trajectory = Trajectory(
        values["time"],
        _above_sea(log, pad),
        **{speed.key: speed.values if repaired is None else repaired / scale},
        **air,
        angle_of_attack=_angle_of_attack(log),
        events=tuple(sorted(dict.fromkeys(log.events), key=lambda event: event.time)),
        source=source,
        warnings=tuple(warning.at(name) for warning in log.warnings),
    )

    flown = slice(altimeter.apogee_row(log) + 1 if log.from_altimeter else None)
    taken = ["time", "altitude", *speed.columns, *air]
    taken += ["angle_of_attack"] if trajectory.angle_of_attack is not None else []
    return Inspection(
        trajectory=trajectory,
        kind=log.kind,
        columns={key: log.labels[key].strip("'\"") for key in taken if key in log.labels},
        units={key: log.units[key] for key in taken if key in log.units},
        altitude_above=above,
        launch_altitude_m=pad,
        speed_relative_to=speed.relative_to,
        rows=trajectory.time.size,
        end_time_s=float(trajectory.time[-1]),
        peak_altitude_m=float(values["altitude"].max()),
        peak_speed_m_s=float(np.abs(values.get("velocity", airspeed))[flown].max()),
        peak_mach=float(np.abs(values.get("mach", airspeed / sound))[flown].max()),
        warnings=tuple(log.warnings),
    )


def _keep_whole_rows(log: FlightLog) -> None:
    """Leave one row for each time, with an altitude and any speed that the log has."""
    needed = [key for key in _LIMITS if key in log.values]
    if log.is_inertial and "velocity" in needed:
        needed.remove("velocity")
    complete = np.logical_and.reduce([np.isfinite(log.values[key]) for key in needed])
    log.warnings += rows.check_gaps(complete, log.lines, "time, altitude or speed", log.row_word)
    log.keep(complete)
    time = log.values["time"]
    log.keep(rows.in_time_order(time, log.lines, log.row_word, is_clock=log.has_clock_times))
    time = log.values.pop("time")
    firsts, means, notes = rows.merge_repeats(time, *log.values.values())
    log.values = dict(zip(log.values, means, strict=True), time=time[firsts])
    log.lines = log.lines[firsts]
    log.warnings += notes


def _check_limits(log: FlightLog) -> None:
    for key, (low, high) in _LIMITS.items():
        values = log.values.get(key, np.zeros(0))
        for row in np.flatnonzero((values < low) | (values > high))[:1]:
            found = f"{values[row]:g} {SI_UNITS[key]}".strip()
            raise InputError(
                f"{log.row_word} {log.lines[row]}: {key} is {found}, outside {low:g} to "
                f"{high:g}. Check that row and the column's unit."
            )


def _above_sea(log: FlightLog, pad: float) -> Array:
    altitude = log.values["altitude"] + pad
    if altitude.min() < ALTITUDE.low or altitude.max() > ALTITUDE.high:
        problem = (
            "with the pad at {pad:height}, the flight leaves the range {span:height}. "
            "Check launch_altitude."
        )
        raise InputError(Phrase(problem, pad=pad, span=(ALTITUDE.low, ALTITUDE.high)))
    return altitude


def _speed_of_sound(altitude: Array, air: dict[str, Array]) -> Array:
    if air:
        return floats(np.sqrt(GAMMA * GAS_CONSTANT * air["temperature"]))
    parts = np.array_split(altitude, 1 + altitude.size // _ROWS_AT_ONCE)
    return np.concatenate([Atmosphere().at(part).speed_of_sound for part in parts])


def _check_pad_against_air(
    log: FlightLog, options: TrajectoryOptions, air: dict[str, Array], altitude: Array
) -> None:
    if options.launch_altitude is not None and "pressure" in air:
        # Weather moves the pressure at the ground by up to about 4%.
        ratio = air["pressure"][0] / Atmosphere().at(altitude[:1]).pressure[0]
        if abs(ratio - 1.0) > 0.05:
            log.warnings.append(AIR_OF_ANOTHER_PAD())


def _angle_of_attack(log: FlightLog) -> Array | None:
    angle = log.values.get("angle_of_attack")
    if angle is None or np.isnan(angle).all():
        return None
    time, known = log.values["time"], np.isfinite(angle)
    return floats(np.interp(time, time[known], angle[known]))

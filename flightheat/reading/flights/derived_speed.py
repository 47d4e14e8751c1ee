"""Give a speed to a log that has none, or whose own ends at apogee, and say how far to trust it."""

import numpy as np

from flightheat.cautions.caution import Severity
from flightheat.cautions.wording import reading as wording
from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import Phrase
from flightheat.numerics.arrays import Array, running_integral
from flightheat.reading.flights.kinematics import clipped, integrated, rate_of_climb
from flightheat.reading.flights.log import FlightLog

_FEWEST_ROWS = 10
_SLOWEST_ROCKET = 15.0
_SHOCKS_FROM = 250.0
_DEEPEST_DIP, _LONGEST_DIP = 100.0, 0.5
"""Metres and seconds. The smoothing passes over a dip that is within either."""
_BEFORE_LIFT_OFF = 1.0
"""Seconds of the pad with which the integral of acceleration begins."""
_EXPORT_SPEED = "Give a file with the velocity or the Mach number, such as a simulation's."


def derive_speed(log: FlightLog, *, is_asked_for: bool, coasts: bool) -> None:
    """Put the rate of climb under "velocity". A coast to apogee shows a steep flight."""
    time, altitude = log.values["time"], log.values["altitude"]
    label, lacking = log.labels["altitude"], "no column was recognised as velocity (or Mach number)"
    if time.size < _FEWEST_ROWS:
        raise InputError(f"{lacking}, and it has too few rows to find one from. {_EXPORT_SPEED}")
    climb = rate_of_climb(time, altitude)
    height = running_integral(time, climb)
    apogee = int(height.argmax())
    if not is_asked_for and (
        height[apogee] < 0.5 * np.ptp(height) or climb.max() < _SLOWEST_ROCKET
    ):
        raise InputError(
            f"{lacking}, and {label} does not climb as a rocket's does, so it does not give the "
            f"speed. Check the units. {_EXPORT_SPEED} For a flight that was truly vertical, see "
            "the key speed_from_altitude."
        )
    log.speed_columns, log.from_altimeter, log.velocity_through = ("altitude",), True, "ground"
    log.values["velocity"] = climb
    if _use_accelerometer(log, height, apogee):
        return
    _refuse_a_dip(log, apogee)
    smoother = np.abs(rate_of_climb(time, altitude, smoothing=2.0)).max()
    log.is_barometric = True
    note = wording.SPEED_FROM_ALTITUDE(column=label, peak=np.abs(climb).max(), smoother=smoother)
    log.warnings.append(note if coasts or is_asked_for else note.weighed(Severity.DECISIVE))


def finish_inertial_speed(log: FlightLog) -> None:
    """Take the speed from the altitude after apogee, and wherever the accelerometer's has ended."""
    time, speed = log.values["time"], log.values["velocity"]
    climb = rate_of_climb(time, log.values["altitude"])
    apogee = int(running_integral(time, climb).argmax())
    taken = np.isnan(speed) | (np.arange(time.size) > apogee)
    log.values["velocity"] = np.where(taken, climb, speed)
    if taken.any():
        since = time[taken.argmax()]
        log.warnings.append(
            wording.DESCENT_FROM_ALTITUDE(time=since, column=log.labels["altitude"])
        )


def _use_accelerometer(log: FlightLog, height: Array, apogee: int) -> bool:
    time, climb = log.values["time"], log.values["velocity"]
    acceleration = log.values.get("acceleration", np.zeros(0))
    known = np.isfinite(acceleration)
    if known.sum() < _FEWEST_ROWS:
        return False
    acceleration = np.interp(time, time[known], acceleration[known])
    moving = int((np.abs(height) > 0.002 * height[apogee]).argmax())
    first = max(int(np.searchsorted(time, time[moving] - _BEFORE_LIFT_OFF, "right")) - 1, 0)
    if apogee < first + 3:
        return False
    ascent = slice(first, apogee + 1)
    found = integrated(time[ascent], height[ascent], acceleration[ascent], climb[ascent])
    labels = {"column": log.labels["altitude"], "acceleration": log.labels["acceleration"]}
    if found is None:
        log.warnings.append(wording.ACCELERATION_UNFIT(**labels))
        return False
    climb[ascent], log.units["acceleration"], share = found
    log.speed_columns = ("altitude", "acceleration")
    log.warnings.append(
        wording.SPEED_FROM_ACCELERATION(peak=climb[ascent].max(), share=share, **labels)
    )
    # Its own readings, and not those drawn between them.
    read = ascent.start + np.flatnonzero(known[ascent])
    if read.size >= _FEWEST_ROWS and (flat := read[clipped(acceleration[read])]).size:
        log.warnings.append(
            wording.CLIPPED(
                acceleration=labels["acceleration"],
                level=acceleration[flat[0]],
                times=(time[flat[0]], time[flat[-1]]),
                peak=climb[ascent].max(),
            )
        )
    return True


def _refuse_a_dip(log: FlightLog, apogee: int) -> None:
    """A fall amid a fast climb is a barometer's, and its recovery reads as great speed."""
    time, altitude, climb = (log.values[key][:apogee] for key in ("time", "altitude", "velocity"))
    if time.size < 2 or climb.max() < _SHOCKS_FROM:
        return
    # Against the smoothed curve too, so that one high row does not put all after it in a dip.
    highest = np.minimum(
        np.maximum.accumulate(altitude),
        altitude[0] + np.maximum.accumulate(running_integral(time, climb)),
    )
    fall = highest - altitude
    if np.diff(time)[fall[1:] > _DEEPEST_DIP].sum() > _LONGEST_DIP:
        problem = (
            "has no speed, and {column} falls by {fall:height} at {time:time}, in the midst of a "
            "fast climb. Shocks have upset the barometer, so it cannot give the speed. {fix}"
        )
        said = {"column": log.labels["altitude"], "fall": fall.max(), "time": time[fall.argmax()]}
        raise InputError(Phrase(problem, fix=_EXPORT_SPEED, **said))

"""Faults of altimeters, and their repair.

Near and above Mach 1, shocks over the vent holes make a barometer read far too low. After apogee
the vehicle tumbles, and speed integrated from its accelerometers drifts without bound.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from flightheat.cautions.caution import Severity
from flightheat.cautions.wording import reading as wording
from flightheat.numerics.arrays import Array, floats, running_integral
from flightheat.reading.flights.log import FlightLog

_BAROMETER_LIMIT = 250.0
"""m/s, about Mach 0.75: below it the flow over the vents is subsonic."""
_TRANSONIC = 300.0
"""m/s, about Mach 0.9."""
_FASTEST_AT_LAUNCH = 100.0
"""m/s. An altimeter has detected the launch before this."""
_DIP = 30.0
"""Metres: well above a barometer's noise."""
_BOOST = 30.0
"""Seconds from rest. A fast loss of height so soon is not a dive."""
_DRIFT = 30.0
"""m/s: more than wind adds to a descent under a parachute."""
_WINDOW = 2.0
"""Seconds either side, over which a rate of descent is taken, so that steps cause no spikes."""
_FEWEST_ROWS, _LONGEST_LAG = 30, 100
_LEAST_JITTER = 0.05
"""m/s. A simulator's speed is smoother than this."""
_LEAST_GAIN = 0.4
"""Jitter in speed over that in altitude, per second. A slope taken over 3 s still has this."""


def apogee_row(log: FlightLog) -> int:
    """The highest row."""
    return int(log.values["altitude"].argmax())


def check_dip(log: FlightLog, speed: Array, *, repair: bool) -> None:
    """Warn of altitude that falls during a fast climb, or replace it by the integral of speed."""
    time, altitude = log.values["time"], log.values["altitude"]
    apogee = apogee_row(log)
    fast = np.flatnonzero(speed[:apogee] > _BAROMETER_LIMIT)
    if not fast.size:
        return
    end = fast[-1] + 1
    if repair:
        # Errors build from well below the limit, so the climb is redrawn from its start.
        path = running_integral(time[: end + 1], speed[: end + 1])
        climb = altitude[0] + (altitude[end] - altitude[0]) * path / path[-1]
        log.values["altitude"] = np.r_[climb, altitude[end + 1 :]]
        log.warnings.append(wording.DIP_REPAIRED(time=time[end]))
        return
    fall = (np.maximum.accumulate(altitude[:end]) - altitude[:end])[fast]
    worst = fast[fall.argmax()]
    boosting = speed[0] < _DRIFT and time[worst] - time[0] < _BOOST
    if fall.max() > _DIP and (log.from_altimeter or boosting):
        log.warnings.append(wording.DIP(depth=fall.max(), time=time[worst], speed=speed[worst]))


def check_drift(log: FlightLog, speed: Array, *, repair: bool) -> Array | None:
    """Warn of speed that outruns the descent, or return speeds with the descent's in its place."""
    if not (repair or log.from_altimeter):
        return None
    apogee = apogee_row(log)
    time, altitude = log.values["time"][apogee:], log.values["altitude"][apogee:]
    if time.size < 3:
        return None
    early, late = np.maximum(time - _WINDOW, time[0]), np.minimum(time + _WINDOW, time[-1])
    fall = np.interp(early, time, altitude) - np.interp(late, time, altitude)
    descent = np.abs(fall) / (late - early)
    if repair:
        log.warnings.append(wording.DRIFT_REPAIRED(time=time[0]))
        return floats(np.r_[speed[: apogee + 1], descent[1:]])
    drifting = speed[apogee:] > 2.0 * descent + _DRIFT
    # Early in a leaning flight's descent the speed is truly sideways; drift lasts to the end.
    if drifting[-max(1, time.size // 4) :].mean() > 0.5:
        worst = int((speed[apogee:] - descent).argmax())
        peak = speed[apogee + worst]
        note = wording.DRIFT(speed=peak, time=time[worst], descent=descent[worst], apogee=time[0])
        is_the_fastest = peak > speed[: apogee + 1].max()
        log.warnings.append(note.weighed(Severity.DECISIVE) if is_the_fastest else note)
    return None


def check_peak(log: FlightLog, speed: Array) -> None:
    """Warn if the peak speed came from a barometer near Mach 1, or may be missing from the log."""
    time, row = log.values["time"], int(speed[: apogee_row(log) + 1].argmax())
    if speed[row] > _TRANSONIC and (log.is_barometric or _is_slope_of_altitude(log, speed)):
        log.warnings.append(wording.BAROMETRIC_SPEED(peak=speed[row]))
    if log.from_altimeter and row in (0, time.size - 1) and speed[row] > _FASTEST_AT_LAUNCH:
        edge = "ends" if row else "begins"  # A GPS receiver may find its first fix after burnout.
        log.warnings.append(wording.PEAK_OUTSIDE(edge=edge, time=time[row], peak=speed[row]))
    beside = time[max(row - 1, 0) : row + 2]
    widest = int(np.diff(beside).argmax())
    gap = beside[widest], beside[widest + 1]
    if log.from_altimeter and gap[1] - gap[0] > max(_WINDOW, 2.5 * np.median(np.diff(time))):
        log.warnings.append(wording.PEAK_UNSEEN(gap=gap, peak=speed[row]))


def _is_slope_of_altitude(log: FlightLog, speed: Array) -> bool:
    """Whether, in the fast part of the climb, the speed repeats the noise of the altitude.

    A slope does so through almost any filter, within a second either way. A speed that was
    simulated or sensed is smooth, or has noise and rounding of its own.
    """
    if not (log.is_plain or log.from_altimeter):
        return False
    climb = speed[: apogee_row(log) + 1]
    fast = np.flatnonzero(climb > climb.max() / 3.0)
    rows = slice(fast[0], fast[-1] + 1)
    time, altitude = log.values["time"][rows], log.values["altitude"][rows]
    if time.size < _FEWEST_ROWS:
        return False
    signed = log.values.get("velocity", speed)[rows]
    jitters = _jitter(time, signed), _jitter(time, altitude)
    sizes = [float(np.median(np.abs(jitter))) for jitter in jitters]
    # Rows drawn straight between a simulator's steps have kinks in both, more so in a brief flight.
    gain = max(_LEAST_GAIN, 4.0 / np.ptp(time))
    if not (sizes[0] > _LEAST_JITTER and sizes[0] > gain * sizes[1] > 0.0):
        return False
    # Large values are levelled, so that the corner at burnout counts as no more than noise.
    one, other = (np.tanh(0.5 * jitter / size) for jitter, size in zip(jitters, sizes, strict=True))
    lag = int(min(1.0 / np.median(np.diff(time)) + 1.0, _LONGEST_LAG))
    shared = max(
        np.abs(np.correlate(np.pad(one, lag), form)).max() / np.linalg.norm(form)
        for form in (other, np.gradient(other))  # The first fits a slope taken over many rows.
    )
    # Unrelated jitters correlate by 1.6 over the root of their number, as a standard deviation.
    chance = 4.0 * 1.6 / np.sqrt(one.size)
    return bool(shared > max(0.4, chance) * np.linalg.norm(one))


def _jitter(time: Array, values: Array) -> Array:
    """How far each row lies from the cubic through the two on either side of it."""
    spans = sliding_window_view(time, 5)
    for order in range(1, 5):  # Divided differences, since the rows may be uneven.
        values = np.diff(values) / (time[order:] - time[:-order])
    return floats(values * np.prod(spans[:, 2:3] - spans[:, [0, 1, 3, 4]], axis=1))

"""Warnings about what was found in a file, and what was done about it."""

from flightheat.cautions.caution import Kind, Severity

NOTE, DOUBT, DECISIVE = Severity.NOTE, Severity.DOUBT, Severity.DECISIVE

# Any table.
CUT_OFF = Kind("cut-off", NOTE, "The last row ({row_word} {line}) is cut off, and is left out.")
TEXT_LINES = Kind(
    "text-lines",
    NOTE,
    "{count} line(s) of text among or below the rows were passed over, the first at {row_word} "
    "{line}.",
)
GAPS = Kind(
    "gaps",
    DOUBT,
    "{count} of {rows} rows have no usable {what} and are left out, the first at "
    "{row_word} {line}.",
)
CLOCK_TIMES = Kind(
    "clock-times", NOTE, "The times are clock times, and are counted in seconds from the first."
)
ROLLOVER = Kind(
    "rollover",
    NOTE,
    "The clock rolls over at {row_word} {line} ({cause}), and is carried on from there.",
)
COARSE_CLOCK = Kind(
    "coarse-clock",
    DOUBT,
    "{rows} rows share only {times} times, and rows of one time are averaged. Save the time with "
    "more digits.",
)
SEVERAL_SHEETS = Kind(
    "several-sheets",
    DOUBT,
    "The workbook has several sheets of numbers, and {first!r} was read. For another, add "
    'sheet = "{other}".',
)
UNIT_OVERRULED = Kind(
    "unit-overruled",
    DOUBT,
    "{column} is read in {given}, as the case says, and not in {stated}.",
    brief="{column} is read in {given} although its file means {stated}",
)
SECONDS_ASSUMED = Kind(
    "seconds-assumed",
    DOUBT,
    "The time has no unit, and is taken as seconds, which puts the rows {step:time} apart. Add the "
    "true time_unit.",
    brief="its rows are {step:time} apart only if the time is in seconds",
)
SIGN_FAULT = Kind(
    "sign-fault",
    DOUBT,
    "The temperature jumps by {span:g} K as it crosses 0 °C at {time:time}, as it does when a "
    "logger loses the sign. That much is taken off the {count} readings below zero.",
)
WRAPS = Kind(
    "reading-wraps",
    DECISIVE,
    "The temperature jumps by {span:g} K at {time:time}, which is the range of a converter's "
    "register. The readings on one side of the jump are probably false. Correct or remove them.",
    brief="its temperature jumps by {span:g} K, as a faulty logger's does",
)

# Columns of a flight.
NO_UNIT = Kind("no-unit", DOUBT, "{column} has no unit, so it is not used.")
UNITS_FOUND = Kind(
    "units-found",
    NOTE,
    "The file states no unit for {columns}. The flight makes sense only in {units}.",
)
PATCHY = Kind("patchy-column", NOTE, "{column} has no value in {count} rows, so it is not used.")
UNFILLED = Kind("unfilled-column", NOTE, "{column} is zero or blank throughout, so it is not used.")
COARSE_MACH = Kind(
    "coarse-mach", NOTE, "{column} is rounded to {step:g}, so the velocity is used instead."
)
SPEEDS_DISAGREE = Kind(
    "speeds-disagree",
    DOUBT,
    "{velocity} and {mach} disagree by {gap:speed} at {time:time}: wind, another atmosphere or a "
    "wrong unit. {used} is used. For the other, name it under [trajectory]: "
    "columns = {{ {other} = ... }}.",
)
VERTICAL_ONLY = Kind(
    "vertical-only",
    DOUBT,
    "The only speed is the vertical one, {column}. If the flight leaned over, the true speed and "
    "the heating were higher.",
)
NEGATIVE_SPEED = Kind(
    "negative-speed",
    DOUBT,
    "{column} is negative in {count} rows, and its size is used. If it is only the vertical part "
    "of the speed, the true heating was higher.",
)

PRESSURE_ALTITUDE = Kind(
    "pressure-altitude",
    NOTE,
    "There is no altitude, so it is taken as that at which a standard day has {column}.",
)

# The pad.
DATUM_OVERRULED = Kind(
    "datum-overruled",
    DOUBT,
    '{column} is taken as altitude_above = "{given}", as the case says, although {program} files '
    'mean "{stated}".',
)
PAD_NOT_ADDED = Kind(
    "pad-not-added",
    NOTE,
    "{column} is already above sea level, so launch_altitude is not added to it. If it is not, add "
    'altitude_above = "pad".',
)
_PAD_UNKNOWN = (
    "{{column}} is above the pad, whose height the file does not give, so the pad is put at sea "
    "level. {}. To set it, add launch_altitude under [trajectory]."
)
PAD_UNKNOWN = Kind("pad-unknown", DOUBT, _PAD_UNKNOWN.format("A higher pad means thinner air"))
PAD_UNNEEDED = Kind(
    "pad-unneeded",
    NOTE,
    _PAD_UNKNOWN.format("The file's own air data are used, so heating is not affected"),
)
PAD_REPLACED = Kind(
    "pad-replaced",
    NOTE,
    "The file puts the pad at {stated:height}. launch_altitude replaces that with {given:height}.",
)
AIR_OF_ANOTHER_PAD = Kind(
    "air-of-another-pad",
    DOUBT,
    "The file's own air data are used, and they are for a pad at another height than "
    "launch_altitude. To use the air at that height, add use_air_data = false.",
)

# Air data.
AIR_INCOMPLETE = Kind(
    "air-incomplete",
    NOTE,
    "{column} is not used: to replace the atmosphere, a file needs temperature with pressure or "
    "density.",
)
AIR_BRIDGED = Kind(
    "air-bridged",
    NOTE,
    "{column} is missing, frozen or too coarsely rounded in {count} rows, from {time:time}. There "
    "the standard atmosphere is scaled to meet the rest.",
)
DENSITY_UNFIT = Kind(
    "density-unfit",
    DOUBT,
    "{column} does not fit the temperature and pressure, so it is not used. Check the three units.",
)
AIR_UNUSUAL = Kind(
    "air-unusual",
    DOUBT,
    "{column} is used as the air's {quantity}, but reaches {ratio:.3g} times the standard value "
    "for its altitude. If it is not the outside air's, or its unit is wrong, add "
    "use_air_data = false.",
)
_STANDARD_INSTEAD = (
    " The standard atmosphere is used instead. (The key use_air_data overrules this.)"
)
BOARD_TEMPERATURE = Kind(
    "board-temperature",
    DOUBT,
    "{column} is still {found:temperature} at {altitude:height}, where the air is about "
    "{usual:temperature}, so it is the circuit board's temperature." + _STANDARD_INSTEAD,
)
AIR_CONSTANT = Kind(
    "air-constant",
    DOUBT,
    "{column} is the same at every altitude, so it is not the outside air's." + _STANDARD_INSTEAD,
)
AIR_IMPOSSIBLE = Kind(
    "air-impossible",
    DOUBT,
    "{column} is typically {ratio:.3g} times the standard value for its altitude, so it is not "
    "the outside air's, or its unit is wrong." + _STANDARD_INSTEAD,
)

# Plausibility.
IMPLAUSIBLE = Kind(
    "senseless-flight",
    DECISIVE,
    "{fault} Check the columns and their units.",
    brief="the trajectory is not physically possible as it was read",
)
UNDERGROUND = Kind(
    "underground",
    DECISIVE,
    "By {column}, half of the flight is over {depth:height} below sea level. If that column counts "
    "downward, as a navigator's z does, change its sign.",
    brief="the flight is below the ground as it was read",
)
SPIKES = Kind(
    "spikes",
    DOUBT,
    "{count} row(s) hold an impossible jump in speed or altitude, as a barometer gives at "
    "ejection, and are left out. The first is at {time:time} ({row_word} {line}): {speed:speed} at "
    "{altitude:height}.",
)
SPEED_FROM_ALTITUDE = Kind(
    "speed-from-altitude",
    DOUBT,
    "Speed is the rate of climb of {column}, smoothed. It peaks at {peak:speed}, or "
    "{smoother:speed} with twice the smoothing. Allow 10% in speed, which is 30% in heating, and "
    "more if the flight leaned over or a barometer was near Mach 1.",
    brief="the speed is only the rate of climb, and the flight may not have been steep",
)
SPEED_FROM_ACCELERATION = Kind(
    "speed-from-acceleration",
    DOUBT,
    "Speed is the integral of {acceleration} up to apogee, and then the rate of descent of "
    "{column}. It peaks at {peak:speed}, and accounts for {share:.0%} of the climb. Allow 5% in "
    "speed, which is 15% in heating, and more if the flight leaned over.",
)
ACCELERATION_UNFIT = Kind(
    "acceleration-unfit",
    NOTE,
    "{acceleration} does not account for the climb in any usual unit, so it is not used. It may be "
    "clipped, or along another axis.",
)
CLIPPED = Kind(
    "clipped-accelerometer",
    DECISIVE,
    "{acceleration} is flat at {level:.5g} from {times:time}, as a sensor is at its full scale. "
    "The true peak speed was then higher than {peak:speed}, and the heating higher too. Check it "
    "against a sensor of greater range, or a simulation.",
    brief="the accelerometer was at its full scale, so the speed is too low",
)
BAROMETRIC_SPEED = Kind(
    "barometric-speed",
    DECISIVE,
    "The speed comes from altitude alone, and reaches {peak:speed}. Near and above Mach 1, shocks "
    "make a barometer read falsely, so the peak may be far too high or too low. Check it against "
    "an accelerometer or a simulation.",
    brief="the speed comes from a barometer, which is unreliable near Mach 1",
)
DESCENT_FROM_ALTITUDE = Kind(
    "descent-from-altitude",
    NOTE,
    "After {time:time}, speed is the rate of change of {column}, since an accelerometer's drifts.",
)
PEAK_UNSEEN = Kind(
    "peak-unseen",
    DECISIVE,
    "The log has no rows from {gap:time}, beside its fastest one, so the true peak speed may be "
    "higher than {peak:speed}.",
    brief="the log has a gap where the flight was fastest",
)
PEAK_OUTSIDE = Kind(
    "peak-outside",
    DECISIVE,
    "The log {edge} at its fastest row, at {time:time}, so the true peak speed may be higher than "
    "{peak:speed}. Give a log of the whole boost, or a simulation.",
    brief="the log {edge} where the flight was fastest",
)
DIP = Kind(
    "barometric-dip",
    DOUBT,
    "The altitude dips by {depth:height} at {time:time}, during a climb at {speed:speed}. That is "
    "a false barometric reading, caused by shocks near supersonic speed, and it makes the air too "
    "dense. To take the climb from the speed instead, add repair_dip = true under [trajectory].",
)
DIP_REPAIRED = Kind(
    "dip-repaired",
    NOTE,
    "Up to {time:time}, altitude is the integral of speed, scaled to meet the barometer there "
    "(repair_dip).",
)
DRIFT = Kind(
    "drift",
    DOUBT,
    "The speed drifts after apogee: it reads {speed:speed} at {time:time}, when the altitude is "
    "changing by {descent:speed}. Heating in the descent is overstated. Under [trajectory], add "
    'repair_drift = true to use the rate of descent, or end = "{apogee:.10g} s" to stop at apogee.',
    brief="the logged speed drifts to a false {speed:speed} after apogee",
)
DRIFT_REPAIRED = Kind(
    "drift-repaired",
    NOTE,
    "After apogee at {time:time}, speed is the rate of descent (repair_drift).",
)

# OpenRocket designs.
SEVERAL_STAGES = Kind(
    "several-stages",
    NOTE,
    "The simulation has {count} stages, and {first!r} was read. For another, add "
    'stage = "{other}".',
)
SEVERAL_SIMULATIONS = Kind(
    "several-simulations",
    DOUBT,
    "The design has {count} simulations with data, and the first was read: {names}. For another, "
    'add simulation = "{other}".',
)
ABORTED = Kind(
    "aborted-simulation",
    DECISIVE,
    "OpenRocket aborted this simulation at {time:time}, so the rest of the flight is missing. Mend "
    "what it reports, and run it again.",
    brief="the simulation was aborted at {time:time}",
)
OUTDATED = Kind(
    "outdated-simulation",
    DECISIVE,
    "The design has changed since this simulation was run. Run it again.",
    brief="the design has changed since its flight was simulated",
)

# Motors, curves and soundings.
THRUST_UNITS_ASSUMED = Kind(
    "thrust-units-assumed",
    DOUBT,
    "The columns have no units, and are taken as seconds and newtons: a peak of {peak:N}, and a "
    "burn of {duration:time}. If that is wrong, head them 'time (s),thrust (N)' with the true "
    "units.",
)
DRAG_COLUMNS_ASSUMED = Kind(
    "drag-columns-assumed",
    NOTE,
    "The table has no header, and is taken as Mach number ({mach[0]:.3g} to {mach[1]:.3g}) and "
    "drag coefficient.",
)
DRAG_SORTED = Kind(
    "drag-sorted",
    NOTE,
    "The Mach number repeats or turns back, as along a flight, so {which} are sorted and averaged "
    "in steps of {step:g}.",
)
THRUST_NOISE = Kind(
    "thrust-noise",
    NOTE,
    "The thrust falls below zero, to {least:N}, as a load cell's noise does. Only the burn is "
    "kept, from {burn:time} on the file's clock, with nothing below zero.",
)
THRUST_CLOSED = Kind(
    "thrust-closed",
    DOUBT,
    "The thrust curve ends at {thrust:N}, and is closed at zero there ({time:time}).",
)
SAME_MOTORS = Kind(
    "same-motors",
    NOTE,
    "{name} is listed alike for the makers {makers}, and the first is used. To choose, add maker "
    "beside name.",
)
LEVELS_OUT_OF_ORDER = Kind(
    "levels-out-of-order",
    NOTE,
    "{count} level(s) are no higher than one before them, and are left out.",
)
SEVERAL_SOUNDINGS = Kind(
    "several-soundings", DOUBT, "The file holds {count} soundings, and the first was read."
)

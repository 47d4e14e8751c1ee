"""Warnings about a verdict or a sizing."""

from functools import partial

from flightheat.cautions.caution import Kind, Severity

_Finding = partial(Kind, is_finding=True)
_REACHES = "{what} reaches {peak:temperature}{where} at {time:moment}"
_PAST_MELTING = (
    _REACHES + ", which exceeds its melting point (or decomposition) of "
    "{melting_point:temperature}. Its loss is not followed, so temperatures from then on are not "
    "real.{advice}"
)
AT_STATION = " at station {station}"
AT_POINT = " at {point}"
AT_DISTANCE = " at {distance:depth} along the surface"
CAN_ABLATE = ' Set wall = "ablating" to follow what becomes of it.'

MELTS = _Finding("melts", Severity.FAILURE, _PAST_MELTING, brief="{what} melts or decomposes")
COAT_DECOMPOSES = Kind(
    "coat-decomposes",
    Severity.DECISIVE,
    _PAST_MELTING,
    brief="{what} decomposes, and its loss is not followed",
)
OVER_LIMIT = _Finding(
    "over-limit",
    Severity.FAILURE,
    _REACHES + ". It exceeds its service limit of {limit:temperature} for {duration:moment}, "
    "through {depth:depth} of its thickness.{advice}",
)
OVER_STATED_LIMIT = _Finding(
    "over-stated-limit",
    Severity.FAILURE,
    _REACHES + ", which exceeds the limit of {limit:temperature} that [size] holds it to.",
)
WORSE_AT_WORST = _Finding("worse-at-worst", Severity.DECISIVE, "at worst, {scenario}, {what}.")
CLIFF = Kind(
    "cliff",
    Severity.DECISIVE,
    "a cliff lies within the worst case: {material} {event} {scenario}, and recedes "
    "{recession:depth}. Leave a wide margin.",
    brief="{material} {event} at worst",
)
IGNITES, STARTS_TO_RECEDE = "ignites", "starts to recede"
HOT_SPOTS_ESTIMATED = Kind(
    "hot-spots-estimated",
    Severity.NOTE,
    "the heating at {names} is an estimate. Its rule was compared with measurement only on ramps "
    "and under shocks, from Mach 5 to 11.",
    brief="the heating at {names} is an estimate",
    is_assumption=True,
)
SHORT_OF_MARGIN = Kind(
    "short-of-margin",
    Severity.DECISIVE,
    "it is only {has:temperature difference} under its limit {scenario}, and [size] asks for a "
    "margin of {asked:temperature difference}.",
    brief="the margin {scenario} is under the {asked:temperature difference} that [size] asks",
)
SOAKS_AFTER_THE_RUN = Kind(
    "soaks-after-the-run",
    Severity.DECISIVE,
    "{what} is still warming when the run ends, and may exceed its limit as heat goes on soaking "
    "in. Lengthen the run.",
    brief="{what} is still warming when the run ends",
)

LOW_END_WORKS = Kind(
    "low-end-works",
    Severity.NOTE,
    "The low end of the range works in {materials}, so less may do. Lower it.",
)
SIZED_WHILE_SOAKING = Kind(
    "sized-while-soaking",
    Severity.DOUBT,
    "In {materials}, heat is still soaking in when the run ends, so the size may be too small. "
    "Lengthen the run.",
    brief="heat is still soaking in when the run ends",
)
NOT_ALWAYS_SAFER = Kind(
    "not-always-safer",
    Severity.DOUBT,
    "More {vary} is not always safer: {material} works only {ranges}.",
)
LAYER_GOVERNS = Kind(
    "layer-governs",
    Severity.NOTE,
    "what governs is not the limit at the {where} but that of {layer}, "
    "{limit:temperature}. No layer may exceed its own service_limit.",
)
NOT_RUN = Kind(
    "size-not-run",
    Severity.DOUBT,
    "In {material}, some sizes could not be run, and count as failing. {reason}",
)

"""What is said of the flow and of the heating methods."""

from flightheat.cautions.caution import Kind, Severity

GIVEN_SPAN = Kind(
    "given-span",
    Severity.DOUBT,
    "{key} is given from {start:g} to {end:g} s, but the run is from {first:g} to {last:g} s. "
    "Its end values are held beyond that.",
)
OUT_OF_RANGE = Kind(
    "method-range",
    Severity.DOUBT,
    "{method} is outside its valid range at {stations} {when}: {quantity} reaches {reaches:.3g}, "
    "and the range is {low:g} to {high:g}.",
)
AIR_RANGE = Kind(
    "air-range",
    Severity.DECISIVE,
    "the air exceeds its table's {temperature:temperature} or {pressure:pressure} {when}.",
    brief="the air is hotter or denser than its table",
)
MEAN_ONLY = Kind(
    "feller-mean",
    Severity.DOUBT,
    "feller gives the front half's mean; the stagnation line gets about 40% more, as "
    "feller-local gives it.",
)
DISPUTED_SWEEP = Kind(
    "disputed-sweep",
    Severity.DOUBT,
    "the edge is laminar {when}, and at 60 deg of sweep or more tunnels disagree: Feller measured "
    "1.3 to 1.7 times the default method's mean heating. The worst case allows for that, and "
    'laminar_method = "feller-local" shows it.',
)
BEHIND_SPHERE = Kind(
    "behind-sphere",
    Severity.DOUBT,
    "past 90 deg a sphere's flow separates; the heating shown is a cylinder's behind it.",
)
LARGE_INCIDENCE = Kind(
    "large-incidence",
    Severity.DOUBT,
    "the angle of attack reaches {angle:.0f} deg {when}. The method is for angles up to "
    '{valid:.0f} deg, and follows none past {largest:.0f}. shape = "mesh" takes any angle.',
    worst="angle",
)
LEFT_LEVEL = Kind(
    "left-level",
    Severity.DECISIVE,
    "{other} has an angle of attack, but this part of the same body has none, and so may be shown "
    "too cold. Give every part of the body the same angle_of_attack, sideslip and ray.",
    brief="only {other} has the angle of attack, and not all of its body",
)
IGNORED_INCIDENCE = Kind(
    "ignored-incidence",
    Severity.DOUBT,
    'the angle of attack reaches {angle:.0f} deg {when}, and is ignored. Set ray = "windward" to '
    "use it.",
    worst="angle",
)
BLUFF_INCIDENCE = Kind(
    "bluff-incidence",
    Severity.DECISIVE,
    "on a face this blunt the angle of attack ({angle:.0f} deg {when}) is not modelled. It moves "
    "the stagnation point toward the windward corner, which then gets more heating than shown. "
    "{remedy}.",
    brief="a blunt face's windward corner is hotter than shown",
    worst="angle",
)
NO_SHOULDER = Kind(
    "no-shoulder",
    Severity.DOUBT,
    "the flow on a {shape} this blunt depends on where it ends, and this one does not end. Its "
    "pressure is an estimate, and its shoulder is not checked. {remedy}.",
)
UNSTEADY = Kind(
    "unsteady-flow",
    Severity.DECISIVE,
    "the flow round this outline did not settle {when}, as happens in a hollow face or behind a "
    "spike. The heating then is an estimate.",
    brief="the flow round the outline could not be solved well",
)
FLARE_SEPARATES = Kind(
    "flare-separates",
    Severity.DOUBT,
    "the {regime} layer separates at the {turn:angle} corner at {distance:length} {when}. The "
    "stations show attached flow. {then}.",
)
AFT_SEPARATES = Kind(
    "aft-separates",
    Severity.DOUBT,
    "at {stations} the surface turns {angle:angle} from the stream, and the flow separates. The "
    "heating shown is an estimate from attached flow.",
    worst="angle",
)
STRONG_INTERACTION = Kind(
    "strong-interaction",
    Severity.DOUBT,
    "viscous interaction is strong at {stations} {when}. Only weak interaction is modelled, so "
    "the heating may be higher than shown.",
)
MERGED_LAYER = Kind(
    "merged-layer",
    Severity.DOUBT,
    "the air is so thin {when} that the boundary layer fills the shock layer on the blunt face. "
    "The heating shown at {stations} may be up to 1.5 times too high.",
)
SHOCK_ON_EDGE = Kind(
    "shock-on-edge",
    Severity.DECISIVE,
    "a shock that lands on the round tip or edge at {stations} meets its bow shock, which is not "
    "modelled. A narrow band there can get ten or more times the stagnation heating. Move the edge "
    "clear of the shock, or find the heating by a test or by CFD.",
    brief="a shock on a leading edge heats it more than shown",
)

"""Warnings about a study: what it is asked to vary, and what became of its samples."""

from flightheat.cautions.caution import Kind, Severity

NOT_THE_CASES_VALUE = Kind(
    "not-the-cases-value",
    Severity.DOUBT,
    "The case has {key} = {value}, which is outside its spread, so the samples are not of the "
    "nominal design. Centre the spread on that value, or give it as factors with relative = true.",
)
OVER_THE_STUDY_LIMIT = Kind(
    "over-the-study-limit",
    Severity.DECISIVE,
    "at worst, {scenario}, its surface reaches {peak:temperature}, which exceeds the study's limit "
    "of {limit:temperature}.",
    brief="the study's limit is exceeded {scenario}",
)
SAMPLES_FAILED = Kind(
    "samples-failed",
    Severity.DOUBT,
    "{failed:,} of {total:,} samples failed. The percentiles leave them out, and so {bias}: the "
    "true 95th could lie anywhere from percentile {lowest:.1f} of the rest to {reach}. The first "
    "to fail was sample {first}: {reason}",
    brief="{failed:,} samples failed, and may have been the hottest",
)
MAY_BE_BIASED = "are biased if those would have run hotter or colder than the rest"
BIASED = "are biased against {end} {key}, where most of them lie"
BEYOND_THE_HOTTEST = "beyond the hottest"
SAMPLES_MELT = Kind(
    "samples-melt",
    Severity.DOUBT,
    "{count:,} of {total:,} samples exceed a melting point (or decomposition), most often at "
    "{station}. That wall neither melts nor ablates, so their temperatures from then on are not "
    "real.",
)
SAMPLES_BURN_THROUGH = Kind(
    "samples-burn-through",
    Severity.DOUBT,
    "In {count:,} of {total:,} samples a layer burns through, most often at {station}. Each counts "
    "as exceeding a limit.",
)
SPANS_DIFFER = Kind(
    "spans-differ",
    Severity.NOTE,
    "The flights differ in span. The bands cover the nominal flight's, and {when} rest only on the "
    "samples then in flight. Peaks cover each whole flight.",
)
FEW_SAMPLES = Kind(
    "few-samples",
    Severity.DOUBT,
    "With {count} samples the 5th and 95th percentiles are rough. Use some hundreds.",
)
SAMPLES_UNUSED = Kind(
    "samples-unused",
    Severity.NOTE,
    "study.samples is not used, because a grid is flown once at each of its points.",
)
WITHOUT_EFFECT = Kind(
    "without-effect",
    Severity.DOUBT,
    "On its own, {key} changes no temperature in this case. Another key may override it, as a "
    "part's emissivity does its material's.",
)

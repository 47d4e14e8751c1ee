"""Warnings about what a study is asked to vary."""

from flightheat.cautions.caution import Kind, Severity

NOT_THE_CASES_VALUE = Kind(
    "not-the-cases-value",
    Severity.DOUBT,
    "The case has {key} = {value}, which is outside its spread, so the samples are not of the "
    "nominal design. Centre the spread on that value, or give it as factors with relative = true.",
)

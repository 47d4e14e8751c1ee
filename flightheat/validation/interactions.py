"""Peak heating on ramps and flares and under impinging shocks, against tunnels."""

import math
from typing import Any

from flightheat.heating.interaction import peak_factor, ramp_rise, shock_rise
from flightheat.numerics.arrays import floats
from flightheat.validation.evidence import Scores, Topic, at_most, published_table, rms_percent
from flightheat.validation.rig import Rig


def peaks() -> Topic:
    """The pressure-interaction rule, on each run's inviscid pressure rise."""
    runs = published_table("interaction_peaks")
    rises, measured = floats([_rise(run) for run in runs]), runs["peak"] / runs["upstream"]
    ours, worst = peak_factor(rises), peak_factor(rises, worst=True)
    rows = {
        f"{run['name']}, {run['angle']}° {run['kind']}, Mach {run['mach']:g}": figures
        for run, *figures in zip(runs, measured, ours, worst, strict=True)
    }
    return Topic(
        "measurement",
        "Hot spots behind shocks, Mach 5 to 11",
        f"{runs.size} turbulent runs from five tunnels, as tabulated by Marvin, Brown and Gnoffo, "
        "NASA/TM-2013-216604; model-transcribed, and accurate to 5 to 10%. Each peak is over the "
        "measured heating upstream. Nitrogen is run as air. Some of these runs probably suggested "
        "the rule's exponent, and they set the worst case's scatter, so the test is not blind.",
        [
            at_most("Peak heating", rms_percent(ours / measured), 23.0, "% rms"),
            at_most("Highest measured peak over the worst case", (measured / worst).max(), 1.0),
        ],
        [Scores("Peak over undisturbed heating", ("Run", "Measured", "Ours", "At worst"), rows)],
    )


def _rise(run: Any) -> float:
    rig = Rig(**{key: float(run[key]) for key in ("mach", "temperature", "density")})
    cone = {"shape": "cone", "half_angle": math.radians(run["cone"])}
    shape = cone if run["cone"] else {"shape": "plate"}
    edge = rig.read(300.0, stations={"upstream": 1.0}, **shape).flows[0].turbulent
    rise = shock_rise if run["kind"] == "shock" else ramp_rise
    return float(rise(edge, math.radians(run["angle"]))[0])

"""What a design keeps of each of its simulations: its conditions, its summary, perhaps its rows."""

import math
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element

from flightheat.inputs.errors import InputError
from flightheat.inputs.phrase import one_line
from flightheat.inputs.quantities import ALTITUDE
from flightheat.inputs.units import to_si
from flightheat.numerics.constants import FOOT
from flightheat.reading.designs.design import number
from flightheat.reading.designs.openrocket import idle_stages
from flightheat.reading.xml import finite, text_of
from flightheat.trajectory.rebuilt import Summary
from flightheat.trajectory.site import LaunchSite

# Each of a summary's figures: its name in the file, and the size of its unit.
_ORK_FIGURES = {
    "speed": ("maxvelocity", 1.0),
    "apogee": ("maxaltitude", 1.0),
    "apogee_time": ("timetoapogee", 1.0),
    "mach": ("maxmach", 1.0),
    "acceleration": ("maxacceleration", 1.0),
}
_RASAERO_FIGURES = {
    "speed": ("MaxVelocity", FOOT),
    "apogee": ("MaxAltitude", FOOT),
    "apogee_time": ("TimetoApogee", 1.0),
}
_HIGHEST_WEATHER = 9_000.0
_MOST_TILT = 60.0


@dataclass
class Simulation:
    """One simulation, which may never have been run."""

    name: str
    number: int
    figures: dict[str, tuple[str, str, float]]
    """By the keys of `Summary`: the file's name for each, its text and the size of its unit."""
    conditions: Element
    """What describes its launch site."""
    launch: dict[str, Any]
    """The rest of the `Summary`."""
    configuration: str = ""
    branches: list[Element] = field(default_factory=list)
    """The rows of each stage's flight, if they were saved. The sustainer's come first."""
    is_outdated: bool = False

    def figure(self, key: str) -> float | None:
        """In SI, if the file has it and it is a number."""
        _, text, unit = self.figures.get(key, ("", "", 0.0))
        return None if (value := finite(text)) is None else value * unit

    @property
    def has_results(self) -> bool:
        """Both programs write zeros, or nothing, for one that was not run."""
        return bool(self.branches) or any(self.figure(key) != 0.0 for key in self.figures)

    @property
    def title(self) -> str:
        """For a message."""
        return repr(one_line(self.name[:400])[:80]) if self.name else f"number {self.number}"

    def summary(self) -> Summary:
        """Refused if it lacks a figure that is needed, or holds one that is no positive number."""
        figures: dict[str, Any] = {key: self.figure(key) for key in self.figures}
        for key, (name, text, _) in self.figures.items():
            if not (figures[key] or 0.0) > 0.0:
                raise InputError(f"its summary's {name} is {text[:40]!r}, not a positive number.")
        if not figures.keys() >= {"speed", "apogee"}:
            raise InputError("its summary lacks the peak speed or the apogee.")
        return Summary(**figures, **self.launch, site=launch_site(self.conditions))


def simulations_of(root: Element) -> list[Simulation]:
    """Those of an OpenRocket or a RASAero II design, in the file's order."""
    read, path = _openrocket, "simulations/simulation"
    if root.tag == "RASAeroDocument":
        read, path = _rasaero, "SimulationList/Simulation"
    return [read(root, element, count) for count, element in enumerate(root.iterfind(path), 1)]


def site_element(parent: Element) -> Element:
    """An OpenRocket simulation's conditions, or a RASAero design's site. It may be empty."""
    return next((one for one in parent if one.tag in ("conditions", "LaunchSite")), Element(""))


def pad_height(conditions: Element) -> float | None:
    """Above sea level, if it is given and is a number."""
    feet = finite(conditions.findtext("Altitude"))
    return finite(conditions.findtext("launchaltitude")) if feet is None else feet * FOOT


def launch_site(conditions: Element) -> LaunchSite:
    """Refused if its height or temperature cannot be: a standard day instead may err cold.

    RASAero's pressure is left aside: users give it for sea level as often as for the pad.
    """

    def given(path: str, low: float, high: float) -> float | None:
        text, what = text_of(conditions, path), f"the launch site's {path.rpartition('/')[2]}"
        return number(text, what, low=low, high=high) if text else None

    for tag in ("launchaltitude", "Altitude"):
        given(tag, ALTITUDE.low, ALTITUDE.high / 2)
    if (pad := pad_height(conditions) or 0.0) > _HIGHEST_WEATHER:
        return LaunchSite(pad)
    if (fahrenheit := given("Temperature", -190.0, 260.0)) is not None:
        return LaunchSite(pad, float(to_si(fahrenheit, "degF", "K")))
    day = "atmosphere[@model='extendedisa']/base"
    # Real designs hold a pressure of 0. The standard one is never far from the truth.
    pascals = finite(conditions.findtext(f"{day}pressure")) or 0.0
    pressure = pascals if 2e4 < pascals < 2e5 else None
    return LaunchSite(pad, given(f"{day}temperature", 150.0, 400.0), pressure)


def _tilt(degrees: str | None) -> float:
    return math.radians(min(abs(finite(degrees) or 0.0), _MOST_TILT))


def _delay(text: str | None) -> float:
    return min(max(finite(text) or 0.0, 0.0), 600.0)


def _openrocket(root: Element, element: Element, count: int) -> Simulation:
    results = next((found.attrib for found in element.iterfind("flightdata")), {})
    configuration = text_of(element, "conditions/configid")
    # The best ejection delay runs from the last burnout to apogee.
    apogee, delay = finite(results.get("timetoapogee")), finite(results.get("optimumdelay"))
    has_rows = element.find("flightdata/databranch/datapoint") is not None
    return Simulation(
        (element.findtext("name") or "").strip(),
        count,
        {key: (x, results[x], unit) for key, (x, unit) in _ORK_FIGURES.items() if x in results},
        site_element(element),
        {
            "burnout": apogee - delay if apogee and delay and 0.0 < delay < apogee else None,
            "landing_speed": finite(results.get("groundhitvelocity")),
            "tilt": _tilt(element.findtext("conditions/launchrodangle")),
            "staging_delay": _staging_delay(root, configuration),
        },
        configuration,
        element.findall("flightdata/databranch") if has_rows else [],
        is_outdated=element.get("status") == "outdated",
    )


def _staging_delay(root: Element, configuration: str) -> float | None:
    """The longest ignition delay, or None if the motors all light together."""

    def of_flight(parent: Element, tag: str) -> list[Element]:
        return [found for found in parent.iter(tag) if found.get("configid") == configuration]

    idle = idle_stages(root, configuration)
    stages = root.findall("rocket/subcomponents/stage")
    stages = [stage for index, stage in enumerate(stages) if str(index) not in idle]
    powered = [stage for stage in stages if of_flight(stage, "motor")]
    delays = [
        _delay([mount, *of_flight(mount, "ignitionconfiguration")][-1].findtext("ignitiondelay"))
        for stage in powered
        for mount in stage.iter("motormount")
        if of_flight(mount, "motor")
    ]
    is_staged = len(powered or stages) > 1 or len(set(delays)) > 1
    return max(delays, default=0.0) if is_staged else None


def _rasaero(root: Element, element: Element, count: int) -> Simulation:
    """It has no name, so its motors serve as one."""
    boosters = [n for n in (2, 1) if text_of(element, f"IncludeBooster{n}").lower() == "true"]
    motors = [text_of(element, f"Booster{n}Engine") for n in boosters]
    motors.append(text_of(element, "SustainerEngine"))
    waits = ("Booster1SeparationDelay", "SustainerIgnitionDelay")
    return Simulation(
        " + ".join(motor.partition("(")[0].strip() for motor in motors if motor),
        count,
        {
            key: (tag, text, unit)
            for key, (tag, unit) in _RASAERO_FIGURES.items()
            if (text := text_of(element, tag))
        },
        site_element(root),
        {
            "tilt": _tilt(root.findtext("LaunchSite/RodAngle")),
            "staging_delay": sum(_delay(element.findtext(x)) for x in waits) if boosters else None,
        },
    )

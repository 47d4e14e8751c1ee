"""What every design reader gives: the outside of a vehicle, in SI, as its file has it."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

from flightheat.inputs import limits
from flightheat.inputs.errors import InputError
from flightheat.reading.xml import finite

SOLID = math.inf
"""The thickness of a filled component."""
LARGEST = 200.0
"""In metres. No dimension of a rocket is greater."""
USUAL_ROUGHNESS = 60e-6
"""In metres: OpenRocket's default, for ordinary paint."""
CLIPPABLE = ("elliptical", "power-law", "haack")
"""The profiles of which a transition may be the back alone."""

FinSection = Literal["square", "rounded", "airfoil", "bevelled"]


@dataclass(frozen=True)
class Skin:
    """A component's wall and finish. What the file does not give is empty."""

    material: str = ""
    """As the file names it."""
    density: float = 0.0
    thickness: float = 0.0
    roughness: float = 0.0
    assumed_finish: str = ""
    """Why its roughness is an assumption, if it is."""


@dataclass(frozen=True)
class Fins:
    """A set of like fins."""

    name: str
    points: tuple[tuple[float, float], ...]
    """Round one fin: aft of, and out from, the front of its root."""
    from_end: float
    """How far the front of the root is ahead of the end of the segment that carries it."""
    skin: Skin
    section: FinSection
    edge_radius: float = 0.0
    bevel: float = 0.0
    """Its length, along the flow."""


@dataclass(frozen=True)
class Fitting:
    """A launch lug or a rail button, as an obstacle to the flow."""

    name: str
    from_end: float
    height: float
    width: float


@dataclass(frozen=True)
class Segment:
    """A nose, a tube or a transition."""

    name: str
    length: float
    fore_radius: float
    aft_radius: float
    skin: Skin
    profile: str = "conical"
    """As a case names it."""
    parameter: float = 0.0
    """Of the profile. A secant ogive's is the share of a longer tangent ogive that it uses."""
    is_clipped: bool = False
    """Whether a transition is the back of a nose, and not a whole nose set out from the axis."""
    tip_radius: float = 0.0
    attachments: tuple[Fins | Fitting, ...] = ()
    stage: int = 0
    """Counting from the nose."""
    altered: str = ""
    """How its outline differs from the file's, if it has had to."""

    @property
    def widest(self) -> float:
        return max(self.fore_radius, self.aft_radius)

    def attachments_from(self, aft: float) -> tuple[Fins | Fitting, ...]:
        """In the same places, but measured from a point this far aft of the segment's end."""
        return tuple(replace(one, from_end=one.from_end + aft) for one in self.attachments)


@dataclass
class Design:
    """A vehicle, from its tip to its tail."""

    name: str
    unit: Literal["mm", "in"]
    """In which its designer is likely to work."""
    segments: list[Segment] = field(default_factory=list)
    stages: list[str] = field(default_factory=list)
    not_modelled: list[str] = field(default_factory=list)
    is_turbulent: bool = False
    has_whole_airframe: bool = True
    """False if pods, side boosters or tube fins are left out."""

    def add(self, segment: Segment) -> None:
        self.segments.append(segment)
        fins = sum(isinstance(one, Fins) for own in self.segments for one in own.attachments)
        if len(self.segments) + fins > limits.PARTS:
            raise InputError(
                f"has over {limits.PARTS} outer components, the limit. Merge some tubes."
            )


def number(
    text: str | None, what: str, *, default: float | None = None, low: float = 0.0, high: float
) -> float:
    """A number from the file, which is damaged if it is absent with no default, or absurd."""
    if not (text := (text or "").strip()):
        if default is None:
            raise InputError(f"{what} is missing. Give it in the design, and save that again.")
        return default
    if (value := finite(text)) is None or not low <= value <= high:
        raise InputError(
            f"{what} is {text[:40]!r}, not a number from {low:g} to {high:g}. "
            "Mend it in the design, and save that again."
        )
    return value


def unknown_finish(name: str) -> Skin:
    """The surface that stands for a finish that is not listed. A smooth one would err cold."""
    reason = f"The design's finish {name!r} is not known here, so it is taken as ordinary paint."
    return Skin(roughness=USUAL_ROUGHNESS, assumed_finish=reason)


def trapezoid(
    root: float, tip: float, sweep: float, span: float
) -> tuple[tuple[float, float], ...]:
    """A fin's corners. `sweep` is how far the front of the tip is behind that of the root."""
    return (0.0, 0.0), (sweep, span), (sweep + tip, span), (root, 0.0)


def too_new(program: str, version: str, known: str) -> InputError:
    return InputError(
        f"is in {program}'s file format {version[:20]}, and this version of flightheat reads "
        f"designs up to {known}. Upgrade flightheat, or export the flight as CSV and start from "
        "that: flightheat new case.toml --trajectory FILE"
    )

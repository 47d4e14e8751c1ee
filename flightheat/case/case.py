"""A whole case."""

import warnings
from collections import Counter
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from flightheat.air.atmosphere import Atmosphere
from flightheat.case.assumptions import Noted
from flightheat.case.geometry import joined
from flightheat.case.hot_spot import HotSpot
from flightheat.case.pad import Pad
from flightheat.case.part import Part
from flightheat.case.record import Record
from flightheat.case.sizing import Sizing
from flightheat.case.study import Study
from flightheat.cautions.caution import Caution
from flightheat.inputs import limits
from flightheat.inputs.errors import InputError, located, unknown
from flightheat.inputs.model import Name
from flightheat.inputs.phrase import Phrase
from flightheat.inputs.quantities import Unit
from flightheat.trajectory.flight import Flight

FORMAT = 1
_FINS = ("leading-edge", "wedge")
# Windows refuses these as the start of a file name.
DEVICE_NAMES = {
    "con",
    "prn",
    "aux",
    "nul",
    *(f"{d}{n}" for d in ("com", "lpt") for n in range(10)),
}


class Case(Noted):
    """A flight, and the parts that fly it.

    Methods
    -------
    part(name)
        The `Part` of that name.
    with_part(part)
        A copy of the case, with this part in place of the one that has its name.

    Examples
    --------
    >>> import flightheat as fh
    >>> wall = [fh.Layer(material="copper", thickness="2 mm")]
    >>> ball = fh.Part(name="ball", shape="sphere", radius="20 mm", layers=wall)
    >>> case = fh.Case(trajectory=fh.Steady(duration=10, mach=3, altitude="20 km"), parts=[ball])
    >>> case.with_part(ball.replace(radius="30 mm")).part("ball").radius
    0.03
    """

    format: int = FORMAT
    """The version of the file format."""
    title: Annotated[str, Field(max_length=500)] = ""
    """The heading of its report."""
    trajectory: Flight
    """A `Trajectory`, `Steady`, `Launch` or `Entry` will do."""
    stages: dict[Name, Flight] = Field(
        default_factory=dict, alias="stage", max_length=limits.STAGES
    )
    """The flights of parts that leave the vehicle."""
    atmosphere: Atmosphere = Atmosphere()
    """For a flight that has no air data of its own. By default it is a standard day."""
    pad: Pad | None = None
    """The wait before launch, which sets the temperatures at which the flight starts."""
    parts: Annotated[tuple[Part, ...], Field(alias="part", min_length=1, max_length=limits.PARTS)]
    """The pieces of the vehicle."""
    records: Annotated[tuple[Record, ...], Field(alias="record", max_length=limits.RECORDS)] = ()
    """Measurements, for `compare`, `fit` and `reduce`."""
    size: Sizing | None = None
    """The question that `size` answers."""
    study: Study | None = None
    """What `study` varies."""
    heating_margin: Annotated[float, Unit("", low=1.0, high=10.0)] = 1.15
    """Multiplies the heating in the worst case. The default is about one rms error."""
    resolution: Annotated[float, Unit("", low=0.5, high=8.0)] = 1.0
    """Divides every step and cell. It is for checking convergence; the default needs no change."""
    warnings: tuple[Caution, ...] = Field((), validate_default=True)
    """From reading the files that the case names."""

    @field_validator("format")
    @classmethod
    def _check_format(cls, value: Any) -> Any:
        if value != FORMAT:
            raise InputError(f"this version reads format {FORMAT} only. Upgrade flightheat.")
        return value

    @field_validator("warnings")
    @classmethod
    def _add_records(cls, own: tuple[Caution, ...], info: Any) -> tuple[Caution, ...]:
        theirs = (w for record in info.data.get("records", ()) for w in record.warnings)
        return tuple(dict.fromkeys([*own, *theirs]))

    @field_validator("parts")
    @classmethod
    def _join(cls, parts: tuple[Part, ...]) -> tuple[Part, ...]:
        return joined(parts)

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        stations = self.station_names
        if len(stations) > limits.STATIONS:
            raise InputError(f"there are {len(stations)} stations; the limit is {limits.STATIONS}.")
        # Results are files, and some systems do not tell upper from lower case.
        for kind, names in (("part", [part.name for part in self.parts]), ("station", stations)):
            name, count = Counter(name.casefold() for name in names).most_common(1)[0]
            if count > 1:
                raise InputError(f"more than one {kind} is named {name!r}. Rename one.")
        for part in self.parts:
            if part.name.lower() in DEVICE_NAMES:
                raise InputError(f"part[{part.name}]: Windows reserves that name. Rename the part.")
            if part.stage and part.stage not in self.stages:
                error = unknown("stage", part.stage, self.stages)
                raise InputError(f"part[{part.name}].stage: {error} Each needs a [stage.NAME].")
            for spot in part.hot_spots:
                with located(f"part[{part.name}].hot_spot[{spot.name}]"):
                    self._check_hot_spot(part, spot)
        for number, record in enumerate(self.records, 1):
            if record.station not in stations:
                raise InputError(
                    f"record[{number}]: {unknown('station', record.station, stations)}"
                )
        if self.size:
            with located("size.part"):
                zones = self.part(self.size.part).zone_names
                if self.size.zone and self.size.zone not in zones:
                    raise unknown("hot spot or region", self.size.zone, zones)
        return self

    def _check_hot_spot(self, part: Part, spot: HotSpot) -> None:
        if part.behind and spot.at.value > 1.003 * (room := part.span[1] - part.span[0]):
            problem = "at: is beyond the part, which is {length:length} long. Move it forward."
            raise InputError(Phrase(problem, length=part.length or room))
        if spot.fin and self.part(spot.fin).shape not in _FINS:
            raise InputError(f"fin: {spot.fin} is not a leading edge or a wedge. Name one that is.")

    def fin_of(self, part: Part, spot: HotSpot) -> Part | None:
        """The fin whose root a hot spot is, if the case has one."""
        if spot.fin:
            return self.part(spot.fin)
        fins = [own for own in (part, *self.parts) if own.shape in _FINS]
        carried = [fin for fin in fins if fin.planform and fin.planform.on == part.name]
        return next(iter(carried + fins), None)

    @property
    def station_names(self) -> list[str]:
        """Every station, as PART.STATION."""
        return [f"{part.name}.{station}" for part in self.parts for station in part.distances]

    def part(self, name: str) -> Part:
        """A part, by name."""
        for part in self.parts:
            if part.name == name:
                return part
        raise unknown("part", name, (part.name for part in self.parts))

    def wall_under(self, station: str) -> Part:
        """The part, or the zone of it, whose wall lies under PART.STATION."""
        name, _, own = station.partition(".")
        return self.part(name).wall_under(own)

    def flight_of(self, part: Part) -> Flight:
        """The flight that a part flies."""
        return self.stages[part.stage] if part.stage else self.trajectory

    def with_part(self, part: Part) -> Self:
        """A copy with `part` in place of the one of the same name."""
        if all(own.name != part.name for own in self.parts):
            warnings.warn(f"The case has no part {part.name!r}, so it is unchanged.", stacklevel=2)
        return self.replace(parts=tuple(part if p.name == part.name else p for p in self.parts))

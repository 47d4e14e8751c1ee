"""What a fix gives back, in SI."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from flightheat.analysis.fixing.grades import GRAVE, Grades
from flightheat.analysis.fixing.measures import REMEDIES
from flightheat.analysis.fixing.targets import zone_of
from flightheat.assessment.damage import Damage
from flightheat.assessment.headline import first_line, short
from flightheat.assessment.verdict import Verdict
from flightheat.case.case import Case
from flightheat.inputs.phrase import Phrase, listed
from flightheat.inputs.shown import Shown
from flightheat.prediction.result import Result

_NO_MASS = 5e-5
"""In any unit of mass. Less is the error of finding it."""


@dataclass(frozen=True, eq=False)
class Remedy:
    """One change to one part, checked with nothing else changed.

    Attributes
    ----------
    part : str
        Its name; or PART.NAME, for the wall of a hot spot or region.
    kind : str
        Such as "resin", "tip", "cork" or "tip and cork".
    text : str
        The change, with its material and size.
    works : bool
        Whether it mends its part, apart from any `zones_left`. If not, it is only the nearest.
    mass : float
        What it adds, in `mass_unit`.
    mass_unit : {"kg", "kg/m", "kg/m^2"}
        It is per length of edge, or per area, only for a part that has no size.
    is_for_one_fin : bool
        Whether the mass is that of one fin of a set.
    zones_left : tuple of str
        The part's hot spots and regions that still need remedies of their own.
    damage, worst_damage : {"none", "surface", "weakened", "fails"}
        With this change, as predicted and at worst. A part's leave out its zones.
    margin, worst_margin : float or None
        The least to any limit, in K.
    case : Case
        With this change alone. A zone's also has the changes chosen for the parts.

    Examples
    --------
    >>> import flightheat as fh
    >>> wall = [fh.Layer(material="cardboard", thickness="2 mm")]
    >>> tube = fh.Part(name="tube", shape="plate", stations={"middle": "1 m"}, layers=wall)
    >>> case = fh.Case(trajectory=fh.Steady(duration=3, mach=2, altitude="2 km"), parts=[tube])
    >>> remedy = fh.fix(case).chosen["tube"]
    >>> remedy.works, remedy.mass_unit
    (True, 'kg/m^2')
    """

    part: str
    kind: str
    text: Phrase
    works: bool
    mass: float
    mass_unit: str
    is_for_one_fin: bool = field(repr=False)
    zones_left: tuple[str, ...]
    grades: Grades = field(repr=False)
    case: Case = field(repr=False)

    @property
    def damage(self) -> Damage:
        return self.grades.predicted.damage

    @property
    def worst_damage(self) -> Damage:
        return self.grades.worst.damage

    @property
    def margin(self) -> float | None:
        return self.grades.predicted.margin

    @property
    def worst_margin(self) -> float | None:
        return self.grades.worst.margin

    @property
    def rank(self) -> tuple[float, bool, int]:
        """The lightest is least, then one that leaves no doubt, and then the simplest."""
        return (
            round(self.mass / _NO_MASS),
            bool(self.grades.doubts),
            list(REMEDIES).index(self.kind),
        )


@dataclass(frozen=True, eq=False, repr=False)
class Fix(Shown):
    """What `fix` gives: the changes that would mend a vehicle.

    Attributes
    ----------
    verdict : Verdict
        On the changed vehicle. Its text starts with how the vehicle fares as drawn.
    case : Case
        The lightest whole vehicle. A part for which nothing works is left as drawn.
    before, result : Result
        The case as it was drawn, and as it is changed.
    remedies : dict of str to tuple of Remedy
        For each damaged part or zone, the lightest first.
        If none works, it has the nearest alone.
    chosen : dict of str to Remedy
        Those that are in `case`. One may differ from any listed, if a change ahead heats its part.

    Examples
    --------
    >>> import flightheat as fh
    >>> wall = [fh.Layer(material="cardboard", thickness="2 mm")]
    >>> tube = fh.Part(name="tube", shape="plate", stations={"middle": "1 m"}, layers=wall)
    >>> case = fh.Case(trajectory=fh.Steady(duration=3, mach=2, altitude="2 km"), parts=[tube])
    >>> [layer.material.name for layer in fh.fix(case).case.part("tube").layers]
    ['cork', 'cardboard']
    """

    before: Result
    result: Result
    remedies: Mapping[str, tuple[Remedy, ...]]
    chosen: Mapping[str, Remedy]

    @property
    def case(self) -> Case:
        return self.result.case

    @cached_property
    def verdict(self) -> Verdict:
        after = self.result.verdict
        if not self.remedies:
            return after
        prefix = "As changed. " * bool(self.chosen)
        return _Changed(after.parts, after.general, opening=self._opening(), prefix=prefix)

    def _opening(self) -> Phrase:
        parts = self.before.verdict.parts.values()
        drawn = {"fails": "Fails", "weakened": "Weakened"}.get(self.before.verdict.damage)
        is_at_risk = any(part.worst_damage in GRAVE for part in parts)
        drawn = drawn or ("At risk" if is_at_risk else "Surface damage")
        left = listed([short(name) for name in self.remedies if name not in self.chosen], 2)
        if not (count := len(self.chosen)):
            return Phrase("{drawn} as drawn, and no remedy mends {left}.", drawn=drawn, left=left)
        # A hot spot is small, and its size is not known.
        sized = [r for name, r in self.chosen.items() if not zone_of(name) or r.mass_unit == "kg"]
        outcome = self.result.verdict.text.partition(":")[0].lower()
        outcome = {"weakened": "is still weakened", "fails": "still fails"}.get(
            outcome, outcome if outcome.startswith("survives") else f"is {outcome}"
        )
        return Phrase(
            "{drawn} as drawn. With {changes} ({mass}) it {outcome}.",
            drawn=drawn,
            changes=f"{count} change{'s' * (count > 1)}",
            mass=mass_words(sized or self.chosen.values()),
            outcome=outcome,
        )

    def __repr__(self) -> str:
        return f"<Fix: {self.verdict.text}>"


@dataclass(frozen=True, eq=False, repr=False)
class _Changed(Verdict):
    """A changed vehicle's own first line could be taken for that of the vehicle as drawn."""

    opening: Phrase = field(kw_only=True)
    prefix: str = field(kw_only=True)

    @cached_property
    def lines(self) -> list[Phrase]:
        own = Verdict(self.parts, self.general)
        reason = [Phrase("{start}{line}", start=self.prefix, line=own.text)] * (
            own.status != "good"
        )
        return [first_line(self.opening, [])[0], *reason]


def mass_words(remedies: Iterable[Remedy]) -> Phrase:
    """What they add together. A case does not say how many fins there are."""
    sums: dict[tuple[bool, str], float] = {}
    for remedy in remedies:
        key = remedy.is_for_one_fin, remedy.mass_unit
        sums[key] = sums.get(key, 0.0) + remedy.mass
    terms = [
        Phrase(
            f"{'+' if mass > 0.0 else '-'}{{mass:{unit}}}{' a fin' * is_fin}",
            mass=float(f"{abs(mass):.2g}"),
        )
        for (is_fin, unit), mass in sorted(sums.items())
        if abs(mass) > _NO_MASS
    ]
    return Phrase("{terms}", terms=terms) if terms else Phrase("no added mass")

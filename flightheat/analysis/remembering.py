"""A simulator for a case that is being changed, a part at a time."""

from collections.abc import Callable
from typing import Generic, TypeVar

from flightheat.case.case import Case
from flightheat.case.part import PAINT, Part
from flightheat.numerics.constants import ROOM_TEMPERATURE
from flightheat.prediction.part_result import PartResult
from flightheat.prediction.result import Result
from flightheat.prediction.simulate import gathered
from flightheat.simulation.part_run import PartRun
from flightheat.simulation.simulator import Simulator
from flightheat.simulation.surface import judged_stretch

_UNFELT = ("assumed", "likely_material", "hot_spots", "stations", "probes")
"""The keys of a part that have no effect on the other parts of its body."""
_INSULATOR = 2.0
"""W/(m K). Well under that of any outer layer which exchanges heat with the part behind it."""
_MOST_KEPT = 60
_Kept = TypeVar("_Kept")


class _Memory(Generic[_Kept]):
    """Things by their inputs, which can be compared but not hashed."""

    def __init__(self) -> None:
        self._earlier: list[tuple[object, _Kept]] = []
        self._latest: list[tuple[object, _Kept]] = []

    def age(self) -> None:
        """Forget what has not been kept again since the last time."""
        self._earlier, self._latest = self._latest or self._earlier, []

    def recall(self, inputs: object) -> _Kept | None:
        known = reversed(self._earlier + self._latest)
        return next((thing for others, thing in known if others == inputs), None)

    def keep(self, inputs: object, thing: _Kept) -> _Kept:
        self._latest = [*self._latest[-_MOST_KEPT:], (inputs, thing)]
        return thing


class RememberingSimulator(Simulator):
    """Solves and assesses only the parts that changed, and says which."""

    def __init__(self) -> None:
        super().__init__()
        self._runs, self._results = _Memory[PartRun](), _Memory[PartResult]()

    def begin(self, progress: Callable[[str], object]) -> None:
        """Start on a new question, and forget what the last one did not want."""
        self.tell = progress
        self._runs.age()
        self._results.age()

    def run(self, case: Case, part: Part) -> PartRun:
        inputs = self._inputs(case, part)
        if known := self._runs.recall(inputs):
            return self._runs.keep(inputs, known.carried_to(case, part))
        self.tell(f"Solving {part.name}")
        return self._runs.keep(inputs, super().run(case, part))

    def predict(self, case: Case) -> Result:
        """The same as `simulate` gives."""
        parts = []
        for part in case.parts:
            own = self.recall(case, part.name) or PartResult(self, self.run(case, part))
            _ = own.verdict  # First, so that the prediction is marched beside the other scenarios.
            parts.append(self.keep(case, own))
        return gathered(self, case, parts)

    def recall(self, case: Case, name: str) -> PartResult | None:
        """A part's result, if it is known from this case or from another."""
        return self._results.recall(self._inputs_to_verdict(case, case.part(name)))

    def keep(self, case: Case, result: PartResult) -> PartResult:
        """Remember a part of a case, which may have been solved in another process."""
        part = case.part(result.part.name)
        self._runs.keep(self._inputs(case, part), result.rerun())
        return self._results.keep(self._inputs_to_verdict(case, part), result)

    def _inputs(self, case: Case, part: Part) -> object:
        felt = [case.part(other.name) for other in part.ahead]
        outer = next((own for own in part.layers if own.material.name != PAINT), None)
        if part.is_joined and outer and outer.conductivity(ROOM_TEMPERATURE) > _INSULATOR:
            felt = [own for own in case.parts if own.is_joined and own.name != part.name]
        others = [(own.names_its_wall, [v for k, v in own if k not in _UNFELT]) for own in felt]
        fins = [fin.body for spot in part.hot_spots if (fin := case.fin_of(part, spot))]
        sizing = case.size if case.size and case.size.part == part.name else None
        flight = self.stream(case, part), case.pad, case.resolution, sizing
        shape = part.body, part.span, judged_stretch(case, part)
        return flight, shape, others, fins, dict(part), part.model_fields_set

    def _inputs_to_verdict(self, case: Case, part: Part) -> object:
        return self._inputs(case, part), case.heating_margin, case.study

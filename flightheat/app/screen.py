"""Sends answers to the page, and keeps the run that it shows."""

import base64

from flightheat.app.question import Json, Question, Tell
from flightheat.app.session import Session
from flightheat.app.view import findings_view, margins_view, result_view, tables_view, vehicle_view
from flightheat.inputs.display import Display
from flightheat.prediction.result import Result
from flightheat.report.drawing import render
from flightheat.report.prediction.findings import prediction_tables
from flightheat.report.vehicle.mesh_plots import mesh_plots
from flightheat.report.vehicle.pieces import drawings


class Screen:
    """Runs are numbered, so that a tab is never sent the margins of another's."""

    def __init__(self, session: Session) -> None:
        self._session, self._runs = session, 0
        self._shown: tuple[int, Result, Display] | None = None

    def show(self, question: Question, tell: Tell) -> None:
        """Tell the answer as soon as it is known, and then any tables or plots that go with it."""
        display, answer = Display(question.units), self._session.answer(question, tell)
        findings = answer.findings
        view = findings_view(findings, display) | {"offers": answer.offers}
        if question.kind == "run":
            self._runs += 1
            view |= result_view(answer.result, display) | {"run": self._runs}
            self._shown = self._runs, answer.result, display
        if answer.before:
            both = {"As drawn": answer.before, "As changed": answer.result}
            view["vehicles"] = [{"title": k} | vehicle_view(v, display) for k, v in both.items()]
        tell({"view": view})
        if question.kind == "run":
            tell({"tables": tables_view(prediction_tables(answer.result, display))})
        plots = mesh_plots(answer.result, display) if question.kind == "run" else findings.plots
        for plot in plots:
            tell({"progress": "Drawing"})
            picture = base64.b64encode(render(plot)).decode()
            is_view = plot.name.endswith(("-temperature", "-margin"))
            tell({"picture": {"png": picture, "caption": plot.caption, "isView": is_view}})

    def margins(self, run: int, time: float | None) -> list[Json] | None:
        """At a moment of the last run. It solves nothing, and so need not wait for other work."""
        shown = self._shown
        if shown is None or shown[0] != run:
            return None
        return margins_view(drawings(shown[1], time), shown[2])

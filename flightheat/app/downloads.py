"""Makes ready the files that the page offers to save."""

import io
import zipfile
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from flightheat.app.question import Question, Tell
from flightheat.app.session import Session
from flightheat.inputs.display import Display
from flightheat.inputs.errors import InputError
from flightheat.report.prediction.findings import prediction_findings
from flightheat.report.publish import publish


class Download(NamedTuple):
    name: str
    content: bytes


class Downloads:
    """Each job leaves its file in `ready`, for the page to fetch."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.ready: Download | None = None

    def report(self, question: Question, tell: Tell) -> None:
        """The page that the command would write."""
        answer, display = self._session.answer(question, tell), Display(question.units)
        tell({"progress": "Writing the report"})
        is_run = question.kind == "run"
        findings = prediction_findings(answer.result, display) if is_run else answer.findings
        with TemporaryDirectory() as out:
            title, text = question.name, question.text
            publish(Path(out), answer.result, findings, display, title=title, case_text=text)
            page = Path(out, "report.html").read_bytes()
        self.ready = Download(f"{question.name}-report.html", page)

    def case(self, question: Question, tell: Tell) -> None:
        """The case, zipped with its files if it names any. It need not be valid."""
        name, text = f"{question.name}.toml", question.text.encode(errors="replace")
        try:
            files = {path.name: path for path in self._session.load(question).files.values()}
        except InputError:
            folder = self._session.folder
            files = {n: folder.file(n) for n in folder.names if n in question.text}
        files.pop(name, None)
        self.ready = Download(name, text)
        if files:
            contents = chain([(name, text)], ((n, path.read_bytes()) for n, path in files.items()))
            self.ready = Download(f"{question.name}.zip", _zipped(contents, tell))

    def fitted(self, question: Question, tell: Tell) -> None:
        """The case that a fit writes, with its tables."""
        files = self._session.answer(question, tell).findings.files
        self.ready = Download(f"{question.name}-fitted.zip", _zipped(files.items(), tell))


def _zipped(files: Iterable[tuple[str, bytes]], tell: Tell) -> bytes:
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            tell({"progress": f"Packing {name}"})
            archive.writestr(name, content)
    return packed.getvalue()

"""What the page can ask of the server."""

import asyncio
import json
import logging
import mimetypes
import threading
import tomllib
from collections.abc import AsyncIterator, Callable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, TypeVar
from urllib.parse import quote

from pydantic import BaseModel, Field, FiniteFloat, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from flightheat.app import simulations
from flightheat.app.completing import completed
from flightheat.app.downloads import Downloads
from flightheat.app.form import form
from flightheat.app.opening import Opened, open_example, open_files
from flightheat.app.question import Json, Question, Tell
from flightheat.app.screen import Screen
from flightheat.app.session import Session
from flightheat.inputs import limits
from flightheat.inputs.display import Display
from flightheat.inputs.errors import InputError, located
from flightheat.inputs.phrase import worded
from flightheat.reading.text import check_size
from flightheat.storage.bundled import bundled_files
from flightheat.writing.editing import Edit, edited

_LARGEST_REQUEST = 2 * limits.CASE_FILE_BYTES
_WATCH_INTERVAL = 0.2
_log = logging.getLogger("flightheat")
_Body = TypeVar("_Body", bound=BaseModel)
_Key = Annotated[list[str | Annotated[int, Field(ge=0)]], Field(min_length=1, max_length=8)]


class _Opening(BaseModel):
    name: str = "case"
    text: str = ""
    example: str | None = None
    files: list[str] = []


class _Editing(BaseModel):
    text: str
    edits: Annotated[list[tuple[_Key, Any]], Field(max_length=limits.RECORDS)] = []


class _Moment(BaseModel):
    run: int
    time: FiniteFloat | None


class _Cancelled(BaseException):
    """Not an `Exception`, so that no analysis takes it for a trial that failed."""


class _Notices(logging.Handler):
    """Shows the page what the terminal is told, such as that a first run has to compile."""

    def __init__(self, tell: Tell) -> None:
        super().__init__()
        self._tell = tell
        self.addFilter(lambda record: record.levelno == logging.INFO)

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(_Cancelled):
            self._tell({"progress": record.getMessage()})


class Routes:
    """The endpoints, over one session."""

    def __init__(self, session: Session, first: Opened | None) -> None:
        self._folder, self._first = session.folder, first
        self._screen, self._downloads = Screen(session), Downloads(session)
        self._busy = threading.Lock()

    def application(self, token: str) -> Starlette:
        # Windows' registry may call these plain text, which a browser will not run or apply.
        mimetypes.add_type("text/javascript", ".js")
        mimetypes.add_type("text/css", ".css")
        routes = [
            Route("/start", self._start),
            Route("/download", self._download),
            Route("/file", self._file, methods=["POST"]),
            Route("/open", self._open, methods=["POST"]),
            Route("/edit", self._edit, methods=["POST"]),
            Route("/margins", self._margins, methods=["POST"]),
            Route("/work/{job}", self._work, methods=["POST"]),
            Mount("/", StaticFiles(directory=Path(__file__).with_name("page"), html=True)),
        ]
        handlers: dict[Any, Any] = dict.fromkeys((InputError, ClientDisconnect), self._refused)
        return Starlette(routes=[Mount(f"/{token}", routes=routes)], exception_handlers=handlers)

    def _refused(self, _: Request, error: Exception) -> Response:
        return self._json({"error": str(error)}, 400)

    def _json(self, value: object, status: int = 200) -> Response:
        return Response(self._text(value), status, media_type=JSONResponse.media_type)

    def _text(self, value: object) -> str:
        if isinstance(value, dict) and "error" in value:
            value = {"error": self._folder.hidden(value["error"])}
        return json.dumps(value, allow_nan=False, separators=(",", ":"))

    def _start(self, _: Request) -> Response:
        examples = [
            {"name": name, "title": tomllib.loads(path.read_text("utf-8")).get("title", name)}
            for name, path in bundled_files("examples", ".toml").items()
        ]
        return self._json({"examples": examples, "opened": self._first and asdict(self._first)})

    def _download(self, _: Request) -> Response:
        if (download := self._downloads.ready) is None:
            raise InputError("there is nothing to download yet.")
        headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(download.name)}"}
        return Response(download.content, headers=headers, media_type="application/octet-stream")

    async def _file(self, request: Request) -> Response:
        name = request.query_params.get("name", "")
        with self._folder.receiving(name, _declared(request)) as write:
            async for piece in request.stream():
                write(piece)
        return self._json({})

    async def _open(self, request: Request) -> Response:
        asked, folder = await _read(request, _Opening), self._folder
        if asked.example is not None:
            opened = await run_in_threadpool(open_example, folder, asked.example)
        else:
            held = Opened(asked.name, asked.text)
            opened = await run_in_threadpool(open_files, folder, asked.files, held)
        return self._json(asdict(opened))

    async def _edit(self, request: Request) -> Response:
        asked = await _read(request, _Editing)

        def changed() -> Json:
            text = asked.text
            for key, value in asked.edits:
                if tuple(key) == simulations.KEY:
                    text = simulations.with_simulation(self._folder, text, value)
                else:
                    text = edited(text, completed(text, Edit(key, value)))
            if fields := form(text):
                fields["flight"] = simulations.picker(self._folder, text)
            return {"text": text, "form": fields}

        return self._json(await run_in_threadpool(changed))

    async def _margins(self, request: Request) -> Response:
        asked = await _read(request, _Moment)
        return self._json(await run_in_threadpool(self._screen.margins, asked.run, asked.time))

    async def _work(self, request: Request) -> Response:
        """A line of JSON for each message. To cancel the work, hang up."""
        question = await _read(request, Question)
        jobs = {
            "answer": self._screen.show,
            "report": self._downloads.report,
            "case": self._downloads.case,
            "fitted": self._downloads.fitted,
        }
        if (job := jobs.get(request.path_params["job"])) is None:
            return Response(status_code=404)
        display = Display(question.units)
        lines = self._lines(request, lambda tell: job(question, tell), display)
        return StreamingResponse(lines, media_type="application/x-ndjson")

    async def _lines(
        self, request: Request, job: Callable[[Tell], None], display: Display
    ) -> AsyncIterator[str]:
        loop, cancelled = asyncio.get_running_loop(), threading.Event()
        lines: asyncio.Queue[str] = asyncio.Queue()

        def tell(message: Json) -> None:
            if cancelled.is_set():
                raise _Cancelled
            loop.call_soon_threadsafe(lines.put_nowait, self._text(message) + "\n")

        # A daemon, so that Ctrl-C does not wait for it.
        worker = threading.Thread(target=self._do, args=(job, tell, display), daemon=True)
        worker.start()
        try:
            while not await request.is_disconnected():
                try:
                    line = await asyncio.wait_for(lines.get(), _WATCH_INTERVAL)
                except TimeoutError:
                    if not (worker.is_alive() or lines.qsize()):
                        return
                    continue
                yield line
                if line.startswith(('{"done"', '{"error"')):
                    return
        finally:
            cancelled.set()

    def _do(self, job: Callable[[Tell], None], tell: Tell, display: Display) -> None:
        with self._busy, suppress(_Cancelled):
            _log.addHandler(notices := _Notices(tell))
            try:
                tell({"progress": "Working"})
                job(tell)
                tell({"done": True})
            except InputError as error:
                tell({"error": worded(error, display)})
            except MemoryError:
                tell({"error": "out of memory. Use fewer stations, or a shorter flight."})
            except Exception:
                tell({"error": "flightheat failed, by a fault of its own. See its terminal."})
                _log.exception("The page's request failed.")
            finally:
                _log.removeHandler(notices)


def _declared(request: Request) -> int:
    return int(request.headers.get("content-length", 0))


async def _read(request: Request, model: type[_Body]) -> _Body:
    body = bytearray()
    with located("the request"):
        check_size(_declared(request), _LARGEST_REQUEST)
        async for piece in request.stream():
            body += piece
            check_size(len(body), _LARGEST_REQUEST)
    try:
        return model.model_validate_json(body)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, ("request", *first["loc"])))
        raise InputError(f"{where}: {first['msg']}.") from None

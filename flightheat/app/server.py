"""Serves the page on this machine's loopback address, and no other."""

import logging
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import uvicorn

from flightheat.app.folder import Folder
from flightheat.app.guard import Guard
from flightheat.app.opening import open_path
from flightheat.app.routes import Routes
from flightheat.app.session import Session
from flightheat.inputs.errors import InputError

_LOOPBACK = "127.0.0.1"
_GRACE = 1
"""Seconds for which requests may go on once the server is told to stop."""


class Serving(NamedTuple):
    link: str
    thread: threading.Thread


@contextmanager
def serving(case: Path | None = None, port: int = 0) -> Iterator[Serving]:
    """Serve until the block ends, and then remove the dropped files. Port 0 is any free one."""
    with (
        TemporaryDirectory(prefix="flightheat-", ignore_cleanup_errors=True) as path,
        _listening(port) as listener,
    ):
        folder = Folder(Path(path).resolve())
        try:
            routes = Routes(Session(folder), open_path(folder, case) if case else None)
        except InputError as error:
            raise InputError(folder.hidden(str(error))) from None
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        settings = uvicorn.Config(
            Guard(routes.application(token), port, token),
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_GRACE,
        )
        server, errors = uvicorn.Server(settings), logging.getLogger("uvicorn.error")
        errors.disabled = False
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            yield Serving(f"http://{_LOOPBACK}:{port}/{token}/", thread)
        finally:
            errors.disabled = True  # It would give a traceback for each request that is cut short.
            server.should_exit = True
            thread.join(2 * _GRACE)


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"--port {port}: cannot be used ({error.strerror}). Choose another, or leave it out."
        ) from None
    # asyncio sets this only on sockets of its own making. Without it, each answer waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener

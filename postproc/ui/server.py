"""Serves the page on loopback until the user quits, and leaves no file behind."""

import logging
import shutil
import signal
import socket
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from postproc.core.errors import InputError
from postproc.core.frozen import frozen
from postproc.core.messages import Message
from postproc.ui.app import create_app
from postproc.ui.desk import Desk
from postproc.ui.uploads import UPLOAD_BYTES

_LOOPBACK = "127.0.0.1"
_PREFIX = "postproc-ui-"
_ABANDONED_SECONDS = 24 * 3600


@frozen
class Page:
    address: str
    desk: Desk

    def wait(self, idle_seconds: float | None = None) -> None:
        """Returns when the user quits, or when no open page has called for so long."""
        for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), lambda *_: self.desk.closing.set())
        with suppress(KeyboardInterrupt):
            # Short waits let Ctrl+C through on Windows.
            while not self.desk.closing.wait(0.5):
                if idle_seconds is not None and time.monotonic() - self.desk.last_call > idle_seconds:
                    return


@contextmanager
def serving(port: int = 0) -> Iterator[Page]:
    """Port 0 is any free one."""
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except (OSError, OverflowError):
        raise InputError(Message("error.port_taken", port=port)) from None
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    _remove_abandoned()
    with listener, tempfile.TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True) as folder:
        desk, channels = Desk(Path(folder)), dict[int, Any]()
        server: Any = create_server(
            create_app(desk), map=channels, sockets=[listener], max_request_body_size=UPLOAD_BYTES + 2**20
        )
        loop = threading.Thread(target=server.run, daemon=True)
        loop.start()
        try:
            yield Page(f"http://{_LOOPBACK}:{listener.getsockname()[1]}/", desk)
        finally:
            server.task_dispatcher.shutdown()
            # Sockets are closed by the thread that polls them.
            server.trigger.pull_trigger(lambda: wasyncore.close_all(channels))
            loop.join(5)


def _remove_abandoned() -> None:
    """A run that was killed, or lost its power, could not remove its own folder."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(folder)

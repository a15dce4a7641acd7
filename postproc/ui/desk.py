"""All the work of one run of the page."""

import os
import threading
import time
from contextlib import suppress
from pathlib import Path

from postproc.ui.recent import usual_folder
from postproc.ui.tabs import Job
from postproc.ui.workspace import Workspace


class Desk:
    def __init__(self, root: Path) -> None:
        self.root, self.recent_root = root, usual_folder()
        self.spaces: dict[str, Workspace] = {}
        self.closing = threading.Event()
        self.last_call = time.monotonic()

    def open(self, job: Job) -> Workspace:
        space = Workspace(job, self.root)
        self.spaces[space.key] = space
        return space

    def note_call(self) -> None:
        self.last_call = time.monotonic()
        with suppress(OSError):
            os.utime(self.root)  # shows another run that this folder is not abandoned

"""Runs a piece of work's tasks in the background, one at a time."""

import logging
import threading
from collections.abc import Callable

from postproc.core.errors import InputError, complaint
from postproc.core.messages import Message


class Worker:
    def __init__(self) -> None:
        self.activity = Message("page.starting")
        # What stopped the work, by the step that shows it.
        self.problems: dict[str, Message] = {}
        self._turn = threading.Lock()

    @property
    def busy(self) -> bool:
        return self._turn.locked()

    def report(self, activity: Message) -> None:
        self.activity = activity

    def start(self, step: str, now: Callable[[], None], later: Callable[[], None]) -> bool:
        """`now` runs while the request and its uploads are still there. False if an earlier task is running."""
        if not self._turn.acquire(blocking=False):
            return False
        try:
            self.activity = Message("page.starting")
            self.problems.pop(step, None)
            now()
        except BaseException:
            self._turn.release()
            raise
        threading.Thread(target=self._finish, args=(step, later), daemon=True).start()
        return True

    def attempt(self, step: str, task: Callable[[], None]) -> None:
        try:
            task()
        except InputError as error:
            self.problems[step] = error.message
        except Exception as error:
            logging.getLogger(__name__).exception("unexpected fault")
            self.problems[step] = complaint(error)

    def _finish(self, step: str, task: Callable[[], None]) -> None:
        try:
            self.attempt(step, task)
        finally:
            self._turn.release()

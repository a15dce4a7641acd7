"""Runs tasks in other processes, so that one that dies costs only its own task."""

import multiprocessing
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any, TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")
MOST_WORKERS = 61  # what Windows can wait for


def in_processes(
    work: Callable[[Task], Result], tasks: Iterable[Task], workers: int
) -> Iterator[tuple[Task, Result | None]]:
    """Each task as it ends, with its result, or None if its process died."""
    context, waiting = multiprocessing.get_context("spawn"), deque(tasks)
    processes = []
    busy: dict[Any, Task] = {}

    def assign(line: Any) -> None:
        busy[line] = waiting.popleft()
        with suppress(OSError):  # a process that has died shows as the end of its line
            line.send(busy[line])

    try:
        while waiting or busy:
            while waiting and len(busy) < workers:
                line, far_end = context.Pipe()
                processes.append(context.Process(target=_serve, args=(work, far_end), daemon=True))
                processes[-1].start()
                far_end.close()
                assign(line)
            ready: Any = wait(list(busy))[0]
            task, result = busy.pop(ready), None
            with suppress(EOFError, OSError):
                result = ready.recv()
            if waiting and result is not None:
                assign(ready)
            else:
                ready.close()
            yield task, result
    finally:
        # A process ends when its line is closed, but first finishes its task and so leaves no half-written file.
        for line in busy:
            line.close()
        for process in processes:
            process.join()


def _serve(work: Callable[[Task], Result], line: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the first process to answer
    with suppress(EOFError, OSError):
        while True:
            line.send(work(line.recv()))

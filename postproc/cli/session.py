"""One run of a command: its language, its console, its progress, and how it ends."""

from __future__ import annotations

import json as json_module
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer
from rich.console import Console
from rich.text import Text

from postproc.core.errors import InputError, complaint
from postproc.core.messages import DEFAULT_LANGUAGE, Message, render

if TYPE_CHECKING:
    from postproc.importers.files import InputFiles
    from postproc.jobs.outcome import Outcome
    from postproc.project.schema import Project

STANDARD_OUTPUT = "-"
UNUSABLE_INPUT = 2
# By the value of a status or a verdict.
COLOURS = {"pass": "green", "regular": "green", "fail": "bold red", "irregular": "yellow", "amplify": "yellow"}
COLOURS |= {"conditional": "yellow"}
COLOURS |= dict.fromkeys(("inconclusive", "incomplete", "not_checked"), "magenta")


class Session:
    def __init__(self, language: str | None, json: str | None) -> None:
        self._chosen = str(language) if language else None
        self.json = json
        self.language = self._chosen or DEFAULT_LANGUAGE
        # With `--json -`, standard output carries the JSON alone.
        self.console = Console(stderr=json == STANDARD_OUTPUT, markup=False, highlight=False, emoji=False)

    def text(self, content: Any) -> str:
        # A name from a file must not steer the terminal.
        return "".join(c if c.isprintable() or c == "\n" else " " for c in render(content, self.language))

    def say(self, content: Any, style: str = "") -> None:
        self.console.print(Text(self.text(content), style))

    def status(self, status: Any) -> Text:
        return Text(self.text(status), COLOURS.get(status.value, ""))

    def open(self, inputs: Sequence[Path], path: Path | None) -> tuple[InputFiles, Project | None]:
        """The inputs and their project. That is read first, so that later errors are in its language."""
        from postproc.importers.files import InputFiles
        from postproc.jobs.loading import resolve_project

        files = InputFiles(inputs)
        project = resolve_project(files, path)
        self.language = self._chosen or (project and project.project.language) or DEFAULT_LANGUAGE
        return files, project

    @contextmanager
    def progress(self) -> Iterator[Callable[[Message], None]]:
        if not sys.stderr.isatty():
            yield lambda message: None
            return
        with Console(stderr=True).status("", spinner="line") as spinner:
            yield lambda message: spinner.update(Text(self.text(message)))

    @property
    def json_file(self) -> Path | None:
        return Path(self.json) if self.json and self.json != STANDARD_OUTPUT else None

    def print_json(self, data: dict[str, Any]) -> None:
        if self.json == STANDARD_OUTPUT:
            # Escaped, so that it survives a pipe in any code page.
            sys.stdout.write(json_module.dumps(data, indent=1, allow_nan=False) + "\n")

    def write(self, outcome: Outcome, workbook: Path | None, default: str) -> list[Path]:
        """Writes what was asked for; if that is nothing, the workbook under the name of the message `default`."""
        if workbook is None and self.json is None:
            workbook = Path(self.text(Message(default)))
        with self.progress() as progress:
            progress(Message("progress.writing"))
            outcome.write(workbook, self.json_file, self.language)
        if self.json == STANDARD_OUTPUT:
            self.print_json(outcome.to_dict(self.language))
        return [path for path in (workbook, self.json_file) if path]

    def say_written(self, paths: Sequence[Path]) -> None:
        for path in paths:
            self.console.print(Text(self.text(Message("terminal.written", path=str(path))), "bold"), soft_wrap=True)


@contextmanager
def session(language: str | None, json: str | None = None) -> Iterator[Session]:
    """Turns any failure into one message and exit code 2. An uncaught one would exit with 1, which means "fails"."""
    current = Session(language, json)
    try:
        yield current
    except (typer.Exit, typer.Abort, BrokenPipeError):
        raise
    except Exception as error:
        if os.environ.get("POSTPROC_DEBUG") and not isinstance(error, InputError):
            raise
        print(current.text(Message("terminal.error", text=complaint(error))), file=sys.stderr)
        raise typer.Exit(UNUSABLE_INPUT) from None

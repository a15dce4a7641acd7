"""postproc audit"""

from pathlib import Path
from typing import Annotated, Any

import typer

import postproc
from postproc.cli.options import JsonOption, LanguageOption, OutputOption, ProjectOption, helped
from postproc.cli.session import Session, session
from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.tracing import Origin

_STYLES = {"pass": "bold", "fail": "bold red", "incomplete": "bold magenta"}
_MOST_LINES = 8


def run(
    submission: Annotated[Path, typer.Argument(metavar="SUBMISSION", help=helped("submission"), show_default=False)],
    inputs: Annotated[
        list[Path] | None, typer.Argument(metavar="[INPUT...]", help=helped("inputs"), show_default=False)
    ] = None,
    project: ProjectOption = None,
    output: OutputOption = None,
    marked: Annotated[Path | None, typer.Option("--marked", metavar="FILE", help=helped("marked"))] = None,
    json: JsonOption = None,
    lang: LanguageOption = None,
) -> None:
    with session(lang, json) as current:
        from postproc.jobs.outcome import check_targets

        files, found = current.open(inputs or [], project)
        check_targets(output, current.json_file)
        if marked and output and marked.resolve() == output.resolve():
            raise InputError(Message("error.marked_is_output"), Origin(marked.name))
        with current.progress() as progress:
            result = postproc.audit(submission, files, found, progress=progress)
        if marked:
            result.write_marked(marked, current.language)
        written = current.write(result, output, "file.review")
        _show(current, result.to_dict(current.language))
        current.say_written([*written, *([marked] if marked else [])])
        raise typer.Exit(result.exit_code)


def _show(current: Session, data: dict[str, Any]) -> None:
    from postproc.cli.result_view import bullets

    tally, building, *levels = data["summary"]
    current.say(data["submission"]["name"], "bold")
    for severity in ("error", "omission", "note"):
        lines = [finding["message"] for finding in data["findings"] if finding["severity"] == severity]
        bullets(current, f"review.{severity}s", lines, _MOST_LINES if severity == "error" else 3)
    bullets(current, "review.unread", [one["message"] for one in data["not_understood"]], _MOST_LINES)
    if any(one["sheet"] and one["range"] for one in data["not_understood"]):
        current.say(Message("review.unread_cure"))
    bullets(current, "review.levels", levels)
    current.say("")
    current.say(building, "bold red" if data["verdict"] == "fail" else "")
    current.say(tally)
    current.say(data["headline"], _STYLES[data["tone"]])

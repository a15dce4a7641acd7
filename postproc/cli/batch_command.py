"""postproc batch"""

from pathlib import Path
from typing import Annotated

import typer

import postproc
from postproc.cli.options import JsonOption, LanguageOption, helped
from postproc.cli.session import COLOURS, session
from postproc.core.messages import Message


def run(
    folder: Annotated[Path, typer.Argument(help=helped("batch_folder"))],
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FOLDER", help=helped("batch_output"))
    ] = None,
    workers: Annotated[int | None, typer.Option("--workers", min=1, metavar="N", help=helped("workers"))] = None,
    json: JsonOption = None,
    lang: LanguageOption = None,
) -> None:
    with session(lang, json) as current:
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn
        from rich.text import Text

        from postproc.cli.result_view import bullets, plain_table
        from postproc.jobs.outcome import check_targets

        check_targets(None, current.json_file)
        columns, console = (BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()), Console(stderr=True)
        with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("", total=None)
            register = postproc.batch(
                folder,
                output,
                language=lang and current.language,
                workers=workers,
                progress=lambda done, total: bar.update(task, completed=done, total=total),
            )
        register.write(json=current.json_file)
        current.print_json(register.to_dict())
        table = plain_table(current, Message("register.project"), Message("register.verdict"))
        for entry in register.entries:
            verdict = Text(current.text(entry.standing), COLOURS[entry.standing.like])
            table.add_row(Text(current.text(entry.folder)), verdict)
        current.console.print(table)
        errors = [f"{entry.folder}: {current.text(entry.error)}" for entry in register.entries if entry.error]
        bullets(current, "register.errors", errors)
        warnings = [
            f"{entry.folder}: {current.text(remark)}"
            for entry in register.entries
            for remark in entry.remarks
            if remark.code in ("not_audited", "report_open")
        ]
        bullets(current, "heading.warnings", [*warnings, *map(current.text, register.remarks)])
        current.say_written([register.path])
        raise typer.Exit(register.exit_code)

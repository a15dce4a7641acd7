"""postproc init"""

from pathlib import Path
from typing import Annotated

import typer

import postproc
from postproc.cli.options import Inputs, LanguageOption, helped
from postproc.cli.session import session
from postproc.core.messages import Message


def run(
    inputs: Inputs,
    output: Annotated[Path | None, typer.Option("-o", "--output", help=helped("init_output"))] = None,
    lang: LanguageOption = None,
) -> None:
    with session(lang) as current:
        from postproc.cli.result_view import bullets, key_bullets
        from postproc.jobs.initialising import check_target
        from postproc.project.loading import projects_in

        # Inside the input folder, the next command finds it without -p.
        target = output or (inputs[0] if inputs[0].is_dir() else Path()) / "project.toml"
        check_target(target)
        files, _ = current.open(inputs, None)
        with current.progress() as progress:
            draft = postproc.init(files, progress=progress)
        draft.write(target, current.language)
        by_note: dict[Message, list[str]] = {}
        for key, note in draft.filling.notes.items():
            by_note.setdefault(note, []).append(key)
        bullets(current, "init.found", [f"{', '.join(keys)}: {current.text(note)}" for note, keys in by_note.items()])
        key_bullets(current, "init.blanks", draft.blanks())
        current.say_written([target])
        if others := [path.name for path in projects_in(target.parent) if path.name != target.name]:
            current.say(Message("init.two_projects", files=", ".join(others)), "yellow")
        current.say(Message("init.next", inputs=" ".join(f'"{path}"' for path in inputs), project=str(target)))

"""postproc check"""

import typer

import postproc
from postproc.cli.options import Inputs, JsonOption, LanguageOption, OutputOption, ProjectOption
from postproc.cli.session import session


def run(
    inputs: Inputs,
    project: ProjectOption = None,
    output: OutputOption = None,
    json: JsonOption = None,
    lang: LanguageOption = None,
) -> None:
    with session(lang, json) as current:
        from postproc.cli.result_view import show_blanks, show_result

        files, found = current.open(inputs, project)
        with current.progress() as progress:
            result = postproc.check(files, found, progress=progress)
        written = current.write(result, output, "file.report")
        data = result.to_dict(current.language)
        show_result(current, data)
        if found and result.verdict == "incomplete":
            show_blanks(current, found, data["parameters"])
        current.say_written(written)
        raise typer.Exit(result.exit_code)

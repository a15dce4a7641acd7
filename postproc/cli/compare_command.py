"""postproc compare"""

from pathlib import Path
from typing import Annotated, Any

import typer
from rich.text import Text

import postproc
from postproc.cli.options import JsonOption, LanguageOption, OutputOption, helped
from postproc.cli.session import Session, session
from postproc.core.messages import Message, Numeral
from postproc.core.text import listing


def run(
    a: Annotated[Path, typer.Argument(metavar="A", help=helped("run"))],
    b: Annotated[Path, typer.Argument(metavar="B", help=helped("run"))],
    output: OutputOption = None,
    json: JsonOption = None,
    lang: LanguageOption = None,
) -> None:
    with session(lang, json) as current:
        comparison = postproc.compare(a, b)
        written = current.write(comparison, output, "file.comparison")
        _show(current, comparison.to_dict())
        current.say_written(written)


def _show(current: Session, data: dict[str, Any]) -> None:
    from postproc.report.comparison.wording import worded
    from postproc.verdicts.result import Verdict

    for side in "ab":
        run = data[side]
        edition = current.text(worded(f"edition.{run['code']}", run["code"]))
        heading = Text(current.text(f"{side.upper()}: {run['name']}, {edition}: "), "bold")
        current.console.print(heading + current.status(Verdict(run["headline"])))
    _show_inputs(current, data)
    _show_checks(current, data["checks"])
    if data["a"]["code"] != data["b"]["code"]:
        current.say(Message("compare.editions"), "dim")


def _show_inputs(current: Session, data: dict[str, Any]) -> None:
    from postproc.cli.result_view import bullets
    from postproc.report.comparison.wording import parameter_label, parameter_value

    changes = []
    for one in data["parameters"]:
        if one["changed"] and None not in (one["a"], one["b"]):
            before, after = (current.text(parameter_value(one["key"], one[side]) or "—") for side in "ab")
            changes.append(f"{current.text(parameter_label(one['key']))}: {before} → {after}")
    bullets(current, "compare.parameters", changes)
    files = [current.text(Message(f"compare.file_{one['change']}", name=one["name"])) for one in data["inputs"]]
    bullets(current, "compare.files", files)


def _show_checks(current: Session, checks: list[dict[str, Any]]) -> None:
    from postproc.cli.result_view import bullets, figures, plain_table
    from postproc.report.comparison.wording import worded

    table, moved = plain_table(current, "", "A", "B", "%"), []
    for check in checks:
        if not any(check[side] and check[side]["status"] != "not_checked" for side in "ab"):
            continue
        title = current.text(worded(f"short.{check['id']}", check["id"])) + f" {check['direction'] or ''}"
        change = "" if check["change"] is None else current.text(Numeral(f"{100 * check['change']:+.1f}"))
        sides = (figures(current, check["id"], check[side]) for side in "ab")
        table.add_row(title + ("*" if check["status_changed"] else ""), *sides, change)
        in_both = (row for row in check["rows"] if row["a"] and row["b"])
        if stories := [row["b"]["story"] for row in in_both if row["a"]["status"] != row["b"]["status"]]:
            moved.append(f"{title}: {listing(stories)}")
    current.console.print(table)
    current.say(Message("compare.star" if any(one["status_changed"] for one in checks) else "compare.same"), "dim")
    bullets(current, "compare.stories", moved)

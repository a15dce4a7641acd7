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
    from postproc.cli.result_view import bullets, figures, plain_table
    from postproc.report.comparison.wording import parameter_label, parameter_value, worded
    from postproc.verdicts.result import Verdict

    for side in "ab":
        run = data[side]
        heading = Text(
            current.text(
                f"{side.upper()}: {run['name']}, {current.text(worded('edition.' + run['code'], run['code']))}: "
            ),
            "bold",
        )
        current.console.print(heading + current.status(Verdict(run["headline"])))
    changes = [
        f"{current.text(parameter_label(one['key']))}: "
        + " → ".join(current.text(parameter_value(one["key"], one[side]) or "—") for side in "ab")
        for one in data["parameters"]
        if one["changed"] and None not in (one["a"], one["b"])
    ]
    bullets(current, "compare.parameters", changes)
    files = [current.text(Message(f"compare.file_{one['change']}", name=one["name"])) for one in data["inputs"]]
    bullets(current, "compare.files", files)
    table, moved = plain_table(current, "", "A", "B", "%"), []
    for check in data["checks"]:
        if any(check[side] and check[side]["status"] != "not_checked" for side in "ab"):
            title = current.text(worded(f"short.{check['id']}", check["id"])) + f" {check['direction'] or ''}"
            change = "" if check["change"] is None else current.text(Numeral(f"{100 * check['change']:+.1f}"))
            table.add_row(
                title + "*" * check["status_changed"],
                *(figures(current, check["id"], check[side]) for side in "ab"),
                change,
            )
            stories = [
                row["b"]["story"]
                for row in check["rows"]
                if row["a"] and row["b"] and row["a"]["status"] != row["b"]["status"]
            ]
            moved += [f"{title}: {listing(stories)}"] if stories else []
    current.console.print(table)
    current.say(
        Message("compare.star" if any(one["status_changed"] for one in data["checks"]) else "compare.same"), "dim"
    )
    bullets(current, "compare.stories", moved)
    if data["a"]["code"] != data["b"]["code"]:
        current.say(Message("compare.editions"), "dim")

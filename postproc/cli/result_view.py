"""A check's result in the terminal: one line a check, the verdict, and what to do next."""

import re
from typing import Any

from rich import box
from rich.table import Table
from rich.text import Text

from postproc.assessment import ESSENTIAL
from postproc.cli.session import COLOURS, Session
from postproc.core.messages import Message, Numeral
from postproc.core.text import listing
from postproc.project.schema import Project
from postproc.report import quantities
from postproc.verdicts.result import Status, Verdict

_MOST_TO_DO, _MOST_WARNINGS = 5, 3  # so that a result fits one screen; the workbook has them all


def plain_table(current: Session, *headers: Any) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for header in headers:
        table.add_column(Text(current.text(header)), overflow="fold")
    return table


def figures(current: Session, check_id: str, check: dict[str, Any] | None) -> Text:
    """A status in words, then the value against its limit."""
    if check is None:
        return Text("—")
    status, key = Status(check["status"]).worded_for(check_id), quantities.VALUE_KEYS.get(check_id, "")
    text = Text() if status is Status.INFO else current.status(status) + Text(" ")
    if check["value"] is not None:
        text += Text(current.text(quantities.value_text(check_id, check)))
        if check["utilisation"]:
            text += Text(current.text(Numeral(f"/{float(quantities.as_text(key, check['limit'])):g}")), "dim")
        text += Text(f" {quantities.shown(key).unit}".rstrip(), "dim")
        if (factor := check.get("factors", {}).get("modal_factor", 0)) > check["value"]:
            text += Text(current.text(Numeral(f" (×{factor:.3f})")))
        if check.get("block"):
            text += Text(f" [{current.text(check['block'])}]", "dim")
    return text


def bullets(current: Session, heading: str | None, lines: list[str], most: int | None = None) -> None:
    if lines := list(dict.fromkeys(lines)):
        if heading:
            current.say(Message(heading), "bold")
        grid = Table.grid(padding=(0, 1))
        for line in lines[:most]:
            grid.add_row(" -", Text(current.text(line)))
        current.console.print(grid)
        if most and len(lines) > most:
            current.say(Message("terminal.more", count=len(lines) - most), "dim")


def case_lines(current: Session, cases: dict[str, dict[str, list[str]]]) -> list[str]:
    return [
        f"{way.upper()}, {current.text(Message(f'role.{role}'))}: {listing(names, 6)}"
        for way, roles in cases.items()
        for role, names in roles.items()
        if names
    ]


def show_result(current: Session, data: dict[str, Any]) -> None:
    parts = [data["project"].get("name"), Message(f"program.{data['program']}"), Message(f"edition.{data['code']}")]
    parts.append(Message("terminal.stories", count=len(data["stories"])))
    current.say(", ".join(current.text(part) for part in parts if part), "bold")
    if data["blocks"]:
        current.say(Message("terminal.blocks", names=", ".join(block["name"] for block in data["blocks"])))
    if left_out := [one["name"] for one in data["lateral_cases"] if one["uses"] in (["unnamed"], ["unclear"])]:
        current.say(Message("terminal.left_out", names=listing(left_out, 8)))
    if data["cases_recognised"]:
        bullets(current, "terminal.recognised", case_lines(current, data["cases"]))
    _show_checks(current, data["checks"])
    current.say("")
    bullets(current, "heading.to_do", _to_do(data), _MOST_TO_DO)
    warnings = [one["message"] for one in data["warnings"] if one["kind"] == "warning"]
    bullets(current, "heading.warnings", warnings, _MOST_WARNINGS)
    headline = Verdict(data["headline"])
    current.say(Message("terminal.verdict", verdict=headline.message), f"bold {COLOURS[headline.value]}")
    bullets(current, None, data["condition_lines"])


def _show_checks(current: Session, every_check: list[dict[str, Any]]) -> None:
    table, unchecked = plain_table(current, "", "X", "Y"), []
    for check_id in dict.fromkeys(check["id"] for check in every_check):
        checks, title = [check for check in every_check if check["id"] == check_id], Message(f"short.{check_id}")
        if check_id in ESSENTIAL or any(check["status"] != "not_checked" for check in checks):
            table.add_row(current.text(title), *(figures(current, check_id, check) for check in checks))
        else:
            unchecked.append(current.text(title))
    current.console.print(table)
    if unchecked:
        current.say(Message("terminal.unchecked", names=", ".join(unchecked)), "dim")


def _to_do(data: dict[str, Any]) -> list[str]:
    """The most urgent advice, what the essential checks lack, then the other advice."""
    checks = sorted(data["checks"], key=lambda check: check["status"] != "fail")
    lacking = [check["message"] for check in checks if check["status"] == "not_checked" and check["id"] in ESSENTIAL]
    directions: dict[str, list[str]] = {}
    for check in (*checks, *(one for block in data["blocks"] for one in block["checks"])):
        for line in check["advice"]:
            directions.setdefault(line, []).append(check["direction"] or "")
    advice = [_directed(line, own) for line, own in directions.items()]
    # What is a condition stands beneath the verdict instead.
    advice = [line for line in advice if not any(line in condition for condition in data["condition_lines"])]
    return [*advice[:1], *lacking, *advice[1:]]


def _directed(line: str, directions: list[str]) -> str:
    names_direction = re.search(r"\b[XY]\b", line)
    return line if names_direction or not any(directions) else f"{', '.join(dict.fromkeys(directions))}: {line}"


def show_blanks(current: Session, project: Project, parameters: dict[str, Any]) -> None:
    """A check names only the first value that it lacks; this lists all the usual ones."""
    from postproc.jobs.initialising import Draft

    site_known = "sds" in parameters and "sds_dd3" in parameters  # from AFAD's reports, perhaps
    keys = [key for key in Draft.of(project).blanks() if not (site_known and key.startswith("site."))]
    key_bullets(current, "terminal.blanks", keys)


def key_bullets(current: Session, heading: str, keys: list[str]) -> None:
    """Project keys, each with its label."""
    from postproc.project.fields import field_at

    bullets(current, heading, [f"{key}: {current.text(field.label)}" for key in keys if (field := field_at(key))])

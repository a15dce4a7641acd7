"""postproc inspect"""

from typing import Any

from rich.text import Text

import postproc
from postproc.cli.options import Inputs, JsonOption, LanguageOption, ProjectOption
from postproc.cli.session import Session, session
from postproc.core.messages import Message, numerals
from postproc.core.text import listing


def run(inputs: Inputs, project: ProjectOption = None, json: JsonOption = None, lang: LanguageOption = None) -> None:
    with session(lang, json) as current:
        files, found = current.open(inputs, project)
        with current.progress() as progress:
            inspection = postproc.inspect(files, found, progress=progress)
        if current.json_file:
            inspection.write(current.json_file, current.language)
        data = inspection.to_dict(current.language)
        current.print_json(data)
        _show(current, data)


def _show(current: Session, data: dict[str, Any]) -> None:
    from postproc.cli.result_view import bullets, case_lines

    if data["tables"]:
        current.say(Message(f"program.{data['program']}"), "bold")
    bullets(current, "heading.tables", [f"{one['title']} ({one['file']}, {one['rows']})" for one in data["tables"]])
    hazards = [
        f"{one['file']}: {one['level']}, {one['soil']}, SS = {current.text(one['ss'])}; S1 = {current.text(one['s1'])}"
        for one in data["hazard_reports"]
    ]
    bullets(current, "terminal.hazards", hazards)
    for block in data["blocks"]:
        current.say(Message("term.block", name=block["name"]), "bold")
        _show_stories(current, block["stories"], data["governing_joints"] if block is data["blocks"][0] else [])
    if data["stories"] and not data["blocks"]:
        _show_stories(current, data["stories"], data["governing_joints"])
    if data["story_source"]:
        current.say(data["story_source"])
    bullets(
        current,
        "terminal.proposals",
        [f"{one['key']} = {one['value']}: {one['evidence']}" for one in data["proposals"]],
    )
    if data["periods"]:
        current.say(Message("terminal.periods", values=numerals(data["periods"][:6], ".3f")))
    if names := listing((case["name"] for case in data["load_cases"] if case["name"]), 30):
        current.say(Message("terminal.load_cases", names=names))
    bullets(current, "terminal.seismic_cases", case_lines(current, data["cases"]))
    bullets(current, "heading.warnings", [one["message"] for one in data["warnings"]])
    bullets(current, "terminal.problems", [one["message"] for one in data["problems"]])
    for possible, key in ((True, "terminal.possible"), (False, "terminal.impossible")):
        titles = [
            current.text(Message(f"short.{one['id']}")) for one in data["readiness"] if one["possible"] is possible
        ]
        current.say(Message(key, names=", ".join(titles) or "—"), "green" if possible else "")
    told = "".join(problem["message"] for problem in data["problems"])
    bullets(
        current, "terminal.to_export", [need for one in data["readiness"] for need in one["needs"] if need not in told]
    )


def _show_stories(current: Session, stories: list[dict[str, Any]], governing: list[dict[str, Any]]) -> None:
    from postproc.cli.result_view import plain_table
    from postproc.report import quantities

    joints = {(one["direction"], one["level"]): one["joint"] for one in governing}
    ways = list(dict.fromkeys(way for way, _ in joints))
    keys = {"z": "elevation", "height": "height", "weight": "weight"}
    headers = [
        *map(quantities.header, ("level", "story", *keys)),
        *(Message("terminal.joint", direction=way) for way in ways),
    ]
    table = plain_table(current, *headers)
    for story in reversed(stories):
        numbers = [
            "—" if story[name] is None else current.text(quantities.as_text(key, story[name]))
            for key, name in keys.items()
        ]
        role = Message(f"story_role.{story['role']}")
        name = story["name"] if role.code == "story" else Message("term.with_unit", text=story["name"], unit=role)
        cells = [story["level"], name, *numbers, *(joints.get((way, story["level"])) or "—" for way in ways)]
        table.add_row(*(Text(current.text(cell)) for cell in cells))
    current.console.print(table)

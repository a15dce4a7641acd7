"""The governing story: its values, and the formula with those put in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from postproc.assessment import Assessment
from postproc.core.messages import Message, has_message
from postproc.core.tracing import now
from postproc.report import quantities
from postproc.report.checking import parts
from postproc.report.kit import WIDTH, Cell, Column, Sheet, table
from postproc.verdicts.result import Check, Status

_FIRST_WIDENED = ("computed_gap", "element", "chosen", "case", "story")
_OUTPUT_NAMES = {"drift": "out_drift", "second_order": "out_theta"}


def output_names(assessment: Assessment) -> dict[Check, str]:
    """The defined names of the building's governing values, which are the worst block's."""
    named = (check for check in assessment.checks if check.id in _OUTPUT_NAMES)
    return {check: f"{_OUTPUT_NAMES[check.id]}_{str(check.direction).lower()}" for check in named}


def governing(sheet: Sheet, checks: Sequence[Check], names: Mapping[Check, str]) -> None:
    """One row a direction. What the page's width cannot take is left to the check's other tables."""
    values = [_values(check) for check in checks]
    keys = list(dict.fromkeys(key for own in values for key in own))
    results = [_results(check, names.get(check)) for check in checks]
    closing = [key for key in results[0] if any(own[key].content not in (None, Status.INFO) for own in results)]
    keys = keys[: WIDTH - 1 - len(closing) - ("status" in closing)]
    value_key = quantities.VALUE_KEYS[checks[0].id]
    headers = {
        "value": Column(quantities.header(value_key)),
        "limit": Column(Message("column.limit")),
        "utilisation": Column(Message("column.ratio")),
        "status": parts.status_column(),
    }
    columns = [Column(Message("column.direction")), *map(_column, keys), *(headers[key] for key in closing)]
    for key in (key for key in _FIRST_WIDENED if key in keys and sum(one.span for one in columns) < WIDTH):
        columns[1 + keys.index(key)] = replace(_column(key), span=2)
    rows = []
    # The steps and the conclusion say all that such a table would.
    has_only_value = {*keys, *closing} <= {"case", "value", "status"}
    is_among_steps = has_only_value and any(one.key == value_key for one in checks[0].steps)
    for check, own, result in zip(checks, values, results, strict=True):
        cells = [Cell(check.direction), *(Cell(own.get(key)) for key in keys), *(result[key] for key in closing)]
        for cell in cells:
            cell.subject = (check.id, check.direction, None)
        rows.append(cells)
    if not is_among_steps:
        heading = "heading.governing_element" if "element" in keys else "heading.governing"
        sheet.heading(Message(heading if any(check.worked for check in checks) else "heading.result"))
        first = 0 if checks[0].direction else 1
        table(sheet, columns[first:], [row[first:] for row in rows], rank=1)
    explained = {one.key for check in checks for one in check.steps}
    parts.legend(sheet, [key for key in (*keys, value_key) if key not in explained])
    for check in checks:
        if text := _substitution(check):
            sheet.paragraph(text)


def _column(key: str) -> Column:
    column = parts.column(key)
    return replace(column, span=1, style="wrapped" if column.style == "cell" else "cell")


def _values(check: Check) -> dict[str, Any]:
    places = {key: value for key, value in (("story", check.story), ("case", check.case)) if value != ""}
    return places | {one.key: one.value for one in check.worked}


def _results(check: Check, name: str | None) -> dict[str, Cell]:
    return {
        "value": replace(parts.result_cell(check, check.value, name=name), style="value"),
        "limit": parts.value_cell(quantities.VALUE_KEYS[check.id], check.limit),
        "utilisation": parts.value_cell("utilisation", check.utilisation, limit=1),
        "status": Cell(check.status, style="status"),
    }


def _substitution(check: Check) -> Message | None:
    """A template under ``worked`` may use any step of its check, by key."""
    key = f"worked.{check.id}"
    if not has_message(key) or not check.value:
        return None
    values: dict[str, Any] = {one.key: one.value for one in (*check.steps, *check.worked)}
    values |= {"value": check.conclusion.args["value"], "direction": check.direction, "story": check.story}
    if check.id == "drift" and "lambda" not in values:
        key = "worked.drift_plain"
    if isinstance(now(values.get("lower_drift")), float):
        key = "worked.drift_basement"
    if check.id == "soft_story":
        values["neighbour"] = values["drift_ratio"] / check.value
    return Message(key, **values)

"""The governing story's formula, with its numbers put in."""

from typing import Any

from postproc.core.messages import Message, has_message
from postproc.verdicts.result import Check


def substitution(check: Check) -> Message | None:
    """A template under ``worked`` may use any step of its check, by key."""
    key = f"worked.{check.id}"
    if not has_message(key) or not check.value:
        return None
    values: dict[str, Any] = {one.key: one.value for one in (*check.steps, *check.worked)}
    values |= {"value": check.conclusion.args["value"], "direction": check.direction, "story": check.story}
    if check.id == "drift" and "lambda" not in values:
        key = "worked.drift_plain"
    if check.id == "soft_story":
        values["neighbour"] = values["drift_ratio"] / check.value
    return Message(key, **values)

"""Words and figures for the result screens, as the workbook and the terminal give them."""

from collections.abc import Mapping, Sequence
from typing import Any

from postproc.assessment import ESSENTIAL
from postproc.codes.tbec2018.uses import USES
from postproc.core.errors import field_label
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.model import StoryModel
from postproc.report import quantities
from postproc.report.comparison.wording import parameter_label, parameter_value, worded
from postproc.ui.charts import Chart, profile_chart
from postproc.ui.elevation import Elevation, elevations
from postproc.ui.guide import GUIDE
from postproc.ui.plans import wall_plan
from postproc.ui.revisions import changed_checks
from postproc.verdicts.result import Status

Data = Mapping[str, Any]
_KEY_FIGURES = ("tp", "lambda", "r", "sds", "a0", "dts", "bys")
_CURED_ON_FORM = (
    *("ambiguous_number", "units_missing", "several_modal_cases", "modal_case_absent"),
    *("story_names", "elevations_unordered", "floor_without_joints", "floors_unknown"),
)
_CHARTED = (*ESSENTIAL, "weak_story", "joint_gap", "equivalent_load", "floor_acceleration")


def by_check(checks: Sequence[Data]) -> dict[str, list[Data]]:
    grouped: dict[str, list[Data]] = {}
    for check in checks:
        grouped.setdefault(check["id"], []).append(check)
    return grouped


def figure(check_id: str, check: Data, which: str = "value") -> str:
    """A check's value or limit with its unit."""
    if check.get(which) is None:
        return "–"
    key = quantities.VALUE_KEYS.get(check_id, "")
    text = quantities.value_text(check_id, check) if which == "value" else quantities.as_text(key, check[which])
    return f"{text} {quantities.shown(key).unit}".strip()


def row_figure(check_id: str, value: float | None) -> str:
    return "–" if value is None else quantities.as_text(quantities.ROW_KEYS[check_id], value)


def charts(data: Data) -> list[tuple[str, Any, Chart, list[Data]]]:
    """Each check that has a story profile: its id, what is drawn, the chart and its directions."""
    found = []
    for check_id, checks in by_check(data.get("checks", ())).items():
        if check_id in _CHARTED and (chart := _chart(check_id, checks, data["stories"])):
            found.append((check_id, quantities.label(quantities.ROW_KEYS[check_id]), chart, checks))
    return found


def _chart(check_id: str, checks: Sequence[Data], stories: Sequence[Data]) -> Chart | None:
    key = quantities.ROW_KEYS[check_id]
    return profile_chart(checks, stories, key.startswith("eta_"), quantities.shown(key).scale)


def compared_charts(data: Data) -> list[tuple[Data, Any, Chart]]:
    """For each check and direction of a comparison, the two runs' profiles laid over one another."""
    found = []
    for check in (one for one in data["checks"] if one["id"] in ESSENTIAL):
        rows = check["rows"][::-1]
        stories = [{"level": level, "name": (row["b"] or row["a"])["story"]} for level, row in enumerate(rows, 1)]
        runs = [
            {
                "direction": side.upper(),
                "limit": check[side]["limit"],
                "rows": [row[side] | {"level": level} for level, row in enumerate(rows, 1) if row[side]],
            }
            for side in "ab"
            if check[side]
        ]
        if chart := _chart(check["id"], runs, stories):
            found.append((check, quantities.label(quantities.ROW_KEYS[check["id"]]), chart))
    return found


def key_figures(data: Data) -> list[tuple[Any, list[str]]]:
    """What an engineer asks first. Each is a label, and one value or those of X and Y."""
    values = dict(data["parameters"])
    for check in by_check(data["checks"]).get("drift", ()):
        values[f"lambda_{check['direction'].lower()}"] = check["factors"].get("lambda")
    found = []
    for key in _KEY_FIGURES:
        own = [values[name] for name in (key, f"{key}_x", f"{key}_y") if name in values]
        if any(value is not None for value in own):
            texts = [_key_figure(key, value) for value in own]
            found.append((quantities.axis(key), texts[:1] if len(set(texts)) == 1 else texts))
    return found


def _key_figure(key: str, value: Any) -> str:
    if value is None:
        return "–"
    return quantities.as_text(key, value) if isinstance(value, float) else str(value)


def drawn_before_run(model: StoryModel, found: Data) -> list[Elevation]:
    """Marks the column of the case and story that drift most, as exported."""
    used = {(one["direction"], one["case"]) for one in found["governing_joints"]}
    drifts = [
        column
        for response in model.responses
        for story in model.stories
        if (response.direction, response.label) in used
        and (column := response.governing_column(story.level, story.height))
    ]
    return elevations(model, columns=[max(drifts, key=lambda one: one.ratio).name or ""] if drifts else [])


def drawn_with_result(model: StoryModel, data: Data) -> list[Elevation]:
    """Marks what governs each block's drift."""
    stories, columns = [], []
    for block in data["blocks"] or [data]:
        drifts = [one for one in by_check(block["checks"]).get("drift", ()) if one["utilisation"]]
        if worst := max(drifts, key=lambda one: one["utilisation"], default=None):
            stories.append((worst.get("block", ""), worst["story"]))
            columns += [row["joint"] for row in worst["rows"] if row["story"] == worst["story"] and row.get("joint")]
    return elevations(model, stories, columns)


def case_groups(data: Data) -> list[tuple[str, list[str]]]:
    """The lateral cases' names by what became of them, those in use first."""
    groups: dict[str, list[str]] = {}
    for one in sorted(data["lateral_cases"], key=lambda one: not one["used"]):
        groups.setdefault(one["message"], []).append(one["name"])
    return list(groups.items())


def reasons(data: Data) -> list[tuple[str, str]]:
    """The checks that keep the verdict from a pass, each with its blocks and directions."""
    places: dict[str, dict[str, None]] = {}
    for block in data["blocks"] or [data]:
        for check in block["checks"]:
            if _is_reason(check, data["verdict"]):
                place = " ".join(filter(None, (block.get("name"), check["direction"])))
                places.setdefault(check["id"], {})[place] = None
    return [(check_id, ", ".join(own)) for check_id, own in places.items()]


def _is_reason(check: Data, verdict: str) -> bool:
    status: str = check["status"]
    if verdict == "fail":
        return status == "fail"
    return status == "inconclusive" or (status == "not_checked" and check["id"] in ESSENTIAL)


def is_cured_on_form(problem: Message) -> bool:
    reason = problem.args.get("text") if problem.key == "place.prefix" else problem
    return isinstance(reason, Message) and reason.code in _CURED_ON_FORM


def remarks(data: Data, checks: Sequence[Data]) -> list[str]:
    """A check's own advice and warnings, which stand beside it unless the headline has them."""
    lines = dict.fromkeys(line for check in checks for line in (*check["advice"], *check["warnings"]))
    return [line for line in lines if not any(line in headed for headed in data["condition_lines"])]


HELPERS = {
    "axis": quantities.axis,
    "by_check": by_check,
    "changed_checks": changed_checks,
    "charts": charts,
    "compared_charts": compared_charts,
    "drawn_before_run": drawn_before_run,
    "drawn_with_result": drawn_with_result,
    "case_groups": case_groups,
    "field_label": field_label,
    "guide": GUIDE,
    "is_cured_on_form": is_cured_on_form,
    "key_figures": key_figures,
    "reasons": reasons,
    "remarks": remarks,
    "uses": USES,
    "figure": figure,
    "listing": listing,
    "parameter_label": parameter_label,
    "parameter_value": parameter_value,
    "row_figure": row_figure,
    "status_word": lambda check_id, status: Status(status).worded_for(check_id).message,
    "wall_plan": wall_plan,
    "worded_or": worded,
}

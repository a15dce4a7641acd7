"""Words and figures for the result screens, as the workbook and the terminal give them."""

from collections.abc import Mapping, Sequence
from typing import Any

from postproc.assessment import ESSENTIAL
from postproc.core.text import listing
from postproc.report import quantities
from postproc.report.comparison.wording import parameter_label, parameter_value, worded
from postproc.ui.charts import Chart, profile_chart
from postproc.verdicts.result import Status

Data = Mapping[str, Any]
_CHARTED = (*ESSENTIAL, "equivalent_load", "floor_acceleration")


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
        if check_id in _CHARTED and (chart := profile_chart(checks, data["stories"])):
            found.append((check_id, quantities.label(quantities.ROW_KEYS[check_id]), chart, checks))
    return found


def to_do(data: Data) -> list[str]:
    urgent = sorted(data.get("checks", ()), key=lambda check: check["status"] != "fail")
    return list(dict.fromkeys(line for check in urgent for line in check["advice"]))


HELPERS = {
    "by_check": by_check,
    "charts": charts,
    "figure": figure,
    "listing": listing,
    "parameter_label": parameter_label,
    "parameter_value": parameter_value,
    "row_figure": row_figure,
    "status_word": lambda check_id, status: Status(status).worded_for(check_id).message,
    "to_do": to_do,
    "worded_or": worded,
}

"""The charts of the checking workbook."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from postproc.core.errors import Lacking, attempt
from postproc.core.messages import Message
from postproc.core.tracing import fixed
from postproc.model import DIRECTIONS
from postproc.report import quantities
from postproc.report.checking.parts import direction_title
from postproc.report.kit import Chart, Series
from postproc.study.study import Study
from postproc.verdicts.result import Check, Line

# Close together where the spectra bend sharply; in s.
_PERIODS = (0, 0.25, 0.35, 0.5, 0.6, 0.7, 0.85, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


def _profile(name: Any, rows: Sequence[Line], values: Iterable[float | None]) -> list[Series]:
    points = [(value, row.story.level) for row, value in zip(rows, values, strict=True) if value is not None]
    return [Series(name, points)] if points else []


def story_chart(study: Study, checks: Sequence[Check]) -> Chart | None:
    """A check's values up the building in both directions, where it has any."""
    check_id, stories = checks[0].id, {row.story.level: row.story.name for check in checks for row in check.rows}
    key = "shear" if check_id == "equivalent_load" else quantities.ROW_KEYS.get(check_id, "")
    series: list[Series] = []
    for check in checks:
        values = (row.values["code_shear"] if key == "shear" else row.value for row in check.rows)
        series += _profile(check.direction, check.rows, values)
    if not series:
        return None
    if key == "shear":
        series += [one for check in checks for one in _applied_shears(study, check)]
    else:
        series += _limits(checks, min(stories) - 1, max(stories) + 0.5)
    start, scale = axis_start(key, series), quantities.shown(key).scale
    return Chart(Message(f"short.{check_id}"), quantities.axis(key), "", series, stories, start, scale)


def _limits(checks: Sequence[Check], bottom: float, top: float) -> list[Series]:
    """One line for both directions while it is one cell. An edit may part two that are equal now."""
    limits = {id(check.limit): check for check in checks if check.limit is not None}
    name = Message("column.limit")
    return [
        Series(
            Message("term.listed", first=name, second=check.direction) if len(limits) > 1 else name,
            [(check.limit, bottom), (check.limit, top)],
            "limit",
        )
        for check in limits.values()
        if check.limit is not None
    ]


def axis_start(key: str, series: Sequence[Series]) -> float:
    """A ratio of two like things lies about 1, and follows no edit of R or I. Its axis starts just beneath it."""
    values = [float(value) for one in series for value, _ in one.points]
    if not key.startswith("eta_") or not values:
        return 0
    # The ticks count from the axis' start, so a wide range starts at a half.
    parts = 2 if max(values) - min(values) > 0.6 else 10
    return max(0, math.floor((min(values) - 0.01) * parts) / parts)


def _applied_shears(study: Study, check: Check) -> list[Series]:
    loading = study.along[check.direction or "X"]
    responses = (*loading.cases.static, *loading.spectrum_cases.responses)
    for response in responses:
        shears = (response.shear[row.story.level - 1] for row in check.rows)
        if series := _profile(response.label or Message("source.exported"), check.rows, shears):
            return series
    return []


def spectra(study: Study) -> list[Chart]:
    edition = study.edition
    periods = {way: period.value for way, period in study.periods.items()}
    try:
        longest = next((end for end in (3, 4, 6) if end > 1.2 * max(periods.values(), default=0)), 8)
        grid = sorted([*(fixed(period) for period in _PERIODS if period <= longest), *edition.corner_periods()])
        elastic = [
            Series(
                Message("chart.design_spectrum"), [(one, edition.elastic_acceleration(one)) for one in grid], "curve"
            )
        ]
    except Lacking:
        return []
    service = [(period, value) for period in grid if (value := edition.service_acceleration(period)) is not None]
    elastic += [Series(Message("chart.service_spectrum"), service, "curve")] if service else []
    reduced: list[Series] = []
    for way in DIRECTIONS:
        if points := [(period, value) for period in grid if (value := attempt(study.along[way].s_ar, period))]:
            reduced.append(Series(direction_title(way), points, "curve"))
    for way, period in periods.items():
        name = Message("chart.period", direction=way)
        elastic.append(Series(name, [(period, edition.elastic_acceleration(period))], "mark"))
        if value := attempt(study.along[way].s_ar, period):
            reduced.append(Series(name, [(period, value)], "mark"))
    time = Message("chart.period_axis")
    charts = [Chart(Message("chart.elastic"), time, Message("chart.elastic_axis"), elastic)]
    return charts + ([Chart(Message("chart.reduced"), time, Message("chart.reduced_axis"), reduced)] if reduced else [])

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
_LAST_PERIODS, _BEYOND_TP = (3, 4, 6, 8), 1.2  # a spectrum ends at the first that leaves room beyond Tp
_WIDE_RANGE = 0.6  # the ticks count from an axis' start, so a ratio that ranges wider starts at a half
_CLEARANCE = 0.01  # keeps the least point off the axis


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
        name = Message("chart.code_shear", direction=check.direction) if key == "shear" else check.direction
        series += _profile(name, check.rows, values)
    if not series:
        return None
    if key == "shear":
        series += [one for check in checks for one in _applied_shears(study, check)]
    else:
        series += _limits(checks, min(stories) - 1, max(stories) + 0.5)
    start, scale = axis_start(key, series), quantities.shown(key).scale
    title = Message("chart.story_shears" if key == "shear" else f"short.{check_id}")
    return Chart(title, quantities.axis(key), "", series, stories, start, scale)


def _limits(checks: Sequence[Check], bottom: float, top: float) -> list[Series]:
    """One line for both directions while it is one cell. An edit may part two that are equal now."""
    limits = {id(check.limit): check for check in checks if check.limit is not None}
    name, is_shared = Message("column.limit"), len({id(check.limit) for check in checks}) == 1
    return [
        Series(
            name if is_shared else Message("term.listed", first=name, second=check.direction),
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
    steps_per_unit = 2 if max(values) - min(values) > _WIDE_RANGE else 10
    return max(0, math.floor((min(values) - _CLEARANCE) * steps_per_unit) / steps_per_unit)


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
        reach = _BEYOND_TP * max(periods.values(), default=0)
        longest = next((end for end in _LAST_PERIODS if end > reach), _LAST_PERIODS[-1])
        grid = sorted([*(fixed(period) for period in _PERIODS if period <= longest), *edition.corner_periods()])
        design = [(period, edition.elastic_acceleration(period)) for period in grid]
    except Lacking:
        return []
    elastic = [Series(Message("chart.design_spectrum"), design, "curve")]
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

"""The charts of the checking workbook."""

from collections.abc import Iterable, Sequence
from typing import Any

from postproc.core.errors import Lacking, attempt
from postproc.core.messages import Message
from postproc.core.tracing import fixed
from postproc.model import DIRECTIONS
from postproc.report import quantities
from postproc.report.checking.blocks import direction_title
from postproc.report.kit import Chart, Series
from postproc.study.study import Study
from postproc.verdicts.result import Check, Line

# Close together where the spectra bend sharply; in s.
_PERIODS = (0, 0.25, 0.35, 0.5, 0.6, 0.7, 0.85, 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


def _profile(name: Any, rows: Sequence[Line], values: Iterable[float | None]) -> list[Series]:
    points = [(value, row.story.level) for row, value in zip(rows, values, strict=True) if value is not None]
    return [Series(name, points)] if points else []


def story_chart(study: Study, check: Check) -> list[Chart]:
    """A check's values up the building, where it has any."""
    count, rows, series = len(study.geometry.stories), check.rows, []
    key = "shear" if check.id == "equivalent_load" else quantities.ROW_KEYS.get(check.id, "")
    if check.id == "equivalent_load":
        series = _shears(study, check)
    elif check.id == "floor_acceleration":
        for branch in ("equivalent", "modal", "history"):
            series += _profile(Message(f"branch.{branch}"), rows, (row.values.get(branch) for row in rows))
    elif rows and check.limit is not None:
        series = _profile(Message("chart.worst"), rows, (row.value for row in rows))
        series.append(Series(Message("column.limit"), [(check.limit, 0), (check.limit, count)], "limit"))
    if not series:
        return []
    return [
        Chart(direction_title(check.direction), quantities.axis(key), Message("quantity.level"), series, levels=count)
    ]


def _shears(study: Study, check: Check) -> list[Series]:
    series = _profile(Message("chart.code_shears"), check.rows, (row.values["code_shear"] for row in check.rows))
    loading = study.along[check.direction or "X"]
    for response in (*loading.cases.static[:1], *loading.spectrum_cases.responses[:1]):
        shears = (response.shear[row.story.level - 1] for row in check.rows)
        series += _profile(response.label or Message("source.exported"), check.rows, shears)
    return series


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

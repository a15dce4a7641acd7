"""The geometry of a story-profile chart; templates/ui/chart.html draws it."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from postproc.core.frozen import frozen
from postproc.report.kit.charts import round_step

_MOST_LABELS = 12
_TICKS = 4
_LEAST_RANGE, _LEAST_RATIO_RANGE = 1e-9, 0.1  # so that values that are all alike still have an axis
_HEADROOM = 1.05  # keeps the farthest point off the edge


@frozen
class Point:
    x: float
    y: float
    row: Mapping[str, Any]


@frozen
class Series:
    direction: str
    # A story without a value breaks the line; it is never drawn through.
    runs: list[list[Point]]


@frozen
class Chart:
    WIDTH: ClassVar[int] = 330
    HEIGHT: ClassVar[int] = 290
    LEFT: ClassVar[int] = 72
    RIGHT: ClassVar[int] = 310
    TOP: ClassVar[int] = 28
    BOTTOM: ClassVar[int] = 262

    series: list[Series]
    ticks: list[tuple[float, float]]  # position and value
    limits: list[tuple[float, float, str]]  # position, value, and the direction unless both share it
    stories: list[tuple[float, str]]


def profile_chart(
    checks: Sequence[Mapping[str, Any]], stories: Sequence[Mapping[str, Any]], is_ratio: bool = False, scale: float = 1
) -> Chart | None:
    """One check's rows in both directions, from the result's JSON. None where no story has a value.

    A ratio of two like things lies about 1, so its axis starts just beneath its least value. `scale` is that of the
    unit that the axis is in.
    """
    values = [row["value"] for check in checks for row in check["rows"] if row["value"] is not None]
    if not values or not stories:
        return None
    limits = {check["direction"]: check["limit"] for check in checks if check.get("limit") is not None}
    least: float = min(*values, *limits.values(), 1) if is_ratio else 0
    greatest = max(*values, *limits.values(), 0)
    reach = max(greatest - least, _LEAST_RATIO_RANGE if is_ratio else _LEAST_RANGE) * _HEADROOM
    step = round_step(reach / _TICKS)
    start: float = math.floor(least / step) * step
    count: int = math.ceil((least + reach - start) / step)

    def across(value: float) -> float:
        return round(Chart.LEFT + (Chart.RIGHT - Chart.LEFT) * (value - start) / (count * step), 1)

    def up(level: int) -> float:
        share = (level - int(stories[0]["level"]) + 0.5) / len(stories)
        return round(Chart.BOTTOM - (Chart.BOTTOM - Chart.TOP) * share, 1)

    def series(check: Mapping[str, Any]) -> Series:
        runs: list[list[Point]] = []
        for row in sorted((row for row in check["rows"] if row["value"] is not None), key=lambda row: row["level"]):
            if not runs or runs[-1][-1].row["level"] != row["level"] - 1:
                runs.append([])
            runs[-1].append(Point(across(row["value"]), up(row["level"]), row))
        return Series(check["direction"], runs)

    if len(set(limits.values())) == 1 and len(limits) == len(checks):
        limits = {"": next(iter(limits.values()))}
    return Chart(
        series=[series(check) for check in checks],
        ticks=[(across(start + index * step), (start + index * step) * scale) for index in range(count + 1)],
        limits=[(across(limit), limit * scale, direction) for direction, limit in limits.items()],
        stories=[(up(story["level"]), story["name"]) for story in stories[:: -math.ceil(len(stories) / _MOST_LABELS)]],
    )

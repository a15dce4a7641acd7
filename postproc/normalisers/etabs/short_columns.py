"""Columns that stand on a step, and so are shorter than their story. ETABS's tables divide by the story's height."""

from typing import NamedTuple

import numpy as np

from postproc.core.tracing import exported
from postproc.core.units import Dimension
from postproc.model import DIRECTIONS, ColumnDrift, Kind, value_at
from postproc.normalisers.etabs.stack import Stack
from postproc.normalisers.results import Results
from postproc.normalisers.source import Source, numbered

_SHORTEST, _TALLEST = 0.3, 0.97  # of the story's height; a shorter one is a stub
_AT_FLOOR = 0.05  # m
_STILL = 0.02  # of the top's displacement: peaks can be subtracted only from a foot that stands still


class Point(NamedTuple):
    level: int
    label: str
    z: float


class ShortColumn(NamedTuple):
    top: Point
    foot: Point

    @property
    def height(self) -> float:
        return round(self.top.z - self.foot.z, 9)

    @property
    def name(self) -> str:
        return f"{self.top.label}–{self.foot.label}"


def find_short_columns(source: Source, stack: Stack) -> list[ShortColumn]:
    rows, points = source["column_objects"], source["points"]
    if not rows or "label" not in points:
        return []
    stated = zip(
        stack.levels(points).tolist(),
        points.texts("label"),
        points.optional("z", Dimension.LENGTH).tolist(),
        strict=True,
    )
    known = {name: Point(*point) for name, point in zip(points.texts("name"), stated, strict=True)}
    pairs = (pair for pair in zip(rows.texts("point1"), rows.texts("point2"), strict=True) if known.keys() >= set(pair))
    columns = [ShortColumn(*sorted((known[name] for name in pair), key=lambda one: -one.z)) for pair in pairs]
    tops, floors = {column.top for column in columns}, dict[int, float]()
    for top in tops:
        floors[top.level] = max(top.z, floors.get(top.level, top.z))
    heights = {story.level: float(story.height) for story in stack.stories}
    return [
        column
        for column in columns
        # One that stands on another is only the upper piece of a column.
        if column.top.level > 0
        and column.foot not in tops
        and floors[column.top.level] - column.top.z < _AT_FLOOR
        and _SHORTEST * heights[column.top.level] < column.height < _TALLEST * heights[column.top.level]
    ]


def least_heights(columns: list[ShortColumn]) -> dict[int, float]:
    return {column.top.level: column.height for column in sorted(columns, key=lambda one: -one.height)}


def read_drifts(source: Source, stack: Stack, results: Results, columns: list[ShortColumn]) -> None:
    """Where the joints give every short column of a story, the story's governing column is known."""
    rows, runs = source["joint_displacements"], results.runs
    if not rows or not columns:
        return
    labels = numbered(list(dict.fromkeys(point.label for column in columns for point in column)))
    levels, codes = stack.levels(rows), rows.indices("label", labels)
    places = np.where((levels >= 0) & (codes >= 0), levels * len(labels) + codes, -1)
    tops, feet = np.array([[max(end.level, 0) * len(labels) + labels[end.label] for end in one] for one in columns]).T
    heights, stories = np.array([one.height for one in columns]), np.array([one.top.level for one in columns])
    for direction in DIRECTIONS:
        name = f"u{direction.lower()}"
        field = runs.spread(rows, name, rows.numbers(name, Dimension.LENGTH), places, (len(stack) + 1) * len(labels))
        for lane in (lane for lane in field.lanes if runs[lane].case not in results.gravity_removed):
            above, beneath = field.values[lane, tops], field.values[lane, feet]
            is_true = (runs[lane].kind is Kind.STATIC) | (np.abs(beneath) <= _STILL * np.abs(above))
            moved, drifts = np.where(is_true, np.abs(above - beneath), np.nan), results[lane, direction].drifts
            for level in np.unique(stories).tolist():
                own, listed = np.flatnonzero(stories == level), value_at(drifts.largest, level)
                if listed is None or np.isnan(moved[own]).any():
                    continue
                worst = int(own[(moved[own] / heights[own]).argmax()])
                origin = field.origin(lane, int(tops[worst]))
                short = ColumnDrift(
                    columns[worst].name, exported(moved[worst], origin), exported(heights[worst], origin)
                )
                joint = drifts.joints[level - 1] if drifts.joints else None
                other = drifts.columns.get(level) or ColumnDrift(joint, listed, stack.stories[level - 1].height)
                drifts.columns[level] = max(short, other, key=lambda one: one.ratio)

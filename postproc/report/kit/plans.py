"""A floor plan to scale, as a native scatter chart: groups of lines, each with its colour and its name."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from postproc.core.frozen import frozen
from postproc.report.kit.charts import Series, label_text, round_step
from postproc.report.kit.styles import FONT, GREY, INK, NAVY

Point: TypeAlias = tuple[float, float]
_COLOURS = (NAVY, "#D9730D", "#2E7D5B", "#7A4FA3", "#B3261E", "#0B7F9E")
_MARGIN = 0.1  # of the plan's larger side
_TICKS = 8
# In pixels, round the plot area.
_LEFT, _RIGHT, _ABOVE, _BENEATH = 52, 16, 32, 44
_SIDES = ("above", "right")
_BREAK = (math.nan, math.nan)


@frozen
class Shape:
    name: str
    lines: Sequence[tuple[Point, Point]]

    @property
    def label_at(self) -> Point:
        xs, ys = zip(*(point for line in self.lines for point in line), strict=True)
        return ((min(xs) + max(xs)) / 2, max(ys)) if self.side == "above" else (max(xs), (min(ys) + max(ys)) / 2)

    @property
    def side(self) -> str:
        """Where its name stands."""
        xs, ys = zip(*(point for line in self.lines for point in line), strict=True)
        return _SIDES[max(ys) - min(ys) > 2 * (max(xs) - min(xs))]


@frozen
class Plan:
    title: Any
    shapes: Sequence[Shape]
    outline: Sequence[Point] = ()

    @property
    def by_side(self) -> dict[str, list[Shape]]:
        return {side: shapes for side in _SIDES if (shapes := [one for one in self.shapes if one.side == side])}

    @property
    def plotted(self) -> list[Series]:
        """The shapes, their names, and the outline. A point that is no number breaks a line."""
        drawn = [Series(one.name, [point for line in one.lines for point in (*line, _BREAK)]) for one in self.shapes]
        names = [Series("", [shape.label_at for shape in shapes]) for shapes in self.by_side.values()]
        return [*drawn, *names, *([Series("", [*self.outline, self.outline[0]])] if self.outline else [])]


def draw(
    workbook: Any, plan: Plan, ranges: Sequence[dict[str, Any]], text: Callable[[Any], str], size: tuple[int, int]
) -> Any:
    drawn = workbook.add_chart({"type": "scatter", "subtype": "straight"})
    drawn.set_size({"width": size[0], "height": size[1]})
    font, count = {"name": FONT, "size": 8, "color": INK, "bold": False}, len(plan.shapes)
    for cells in ranges[count + len(plan.by_side) :]:
        drawn.add_series(cells | {"line": {"color": GREY, "width": 1, "dash_type": "dash"}})
    for index, cells in enumerate(ranges[:count]):
        drawn.add_series(cells | {"line": {"color": _COLOURS[index % len(_COLOURS)], "width": 3.5}})
    for (side, shapes), cells in zip(plan.by_side.items(), ranges[count:], strict=False):
        labels = [{"value": label_text(shape.name, longest=24)} for shape in shapes]
        names = {"value": True, "position": side, "font": font, "custom": labels}
        drawn.add_series(cells | {"line": {"none": True}, "data_labels": names})

    points = [point for series in plan.plotted for point in series.points if point is not _BREAK]
    (xs, ys), room = zip(*points, strict=True), (size[0] - _LEFT - _RIGHT, size[1] - _ABOVE - _BENEATH)
    reach = max(max(xs) - min(xs), max(ys) - min(ys), 1)
    step = round_step(reach / _TICKS)
    ends = [
        (math.floor((min(values) - _MARGIN * reach) / step) * step, max(values) + _MARGIN * reach)
        for values in (xs, ys)
    ]
    scale = min(pixels / (high - low) for pixels, (low, high) in zip(room, ends, strict=True))
    for name, (low, high), set_axis in zip("XY", ends, (drawn.set_x_axis, drawn.set_y_axis), strict=True):
        look = {"name_font": font, "num_font": font, "line": {"color": GREY}, "major_gridlines": {"visible": False}}
        set_axis(look | {"name": f"{name} (m)", "min": low, "max": high, "major_unit": step, "crossing": "min"})
    width, height = ((high - low) * scale for low, high in ends)
    corner = {"x": (_LEFT + (room[0] - width) / 2) / size[0], "y": (_ABOVE + room[1] - height) / size[1]}
    drawn.set_plotarea({"layout": corner | {"width": width / size[0], "height": height / size[1]}})
    drawn.set_title({"name": text(plan.title), "name_font": font | {"size": 10, "bold": True}})
    drawn.set_legend({"none": True})
    drawn.set_chartarea({"border": {"color": "#D5DAE1"}})
    return drawn

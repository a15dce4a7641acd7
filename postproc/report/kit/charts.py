"""Native scatter charts. Their points stand on a hidden sheet, as formulas like everything else."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

from postproc.core.frozen import frozen
from postproc.report.kit.formulas import storable
from postproc.report.kit.styles import FONT, GREY, INK, NAVY, RED

# Colour, dash and marker all differ, so that lines can be told apart in black and white.
_LOOKS = (
    (NAVY, "solid", "circle"),
    ("#D9730D", "dash", "square"),
    ("#2E7D5B", "round_dot", "triangle"),
    ("#7A4FA3", "dash_dot", "diamond"),
)
_MOST_MARKERS = 25
# In pixels. The plot area is placed by hand, since a spreadsheet program leaves no room for a series' labels.
_LETTER, _LINE, _ABOVE, _BENEATH, _RIGHT = 5.5, 13, 24, 38, 18
_EDGE = 0.02
_LONGEST_NAME = 15  # "12. Normal Kat" stays whole
_TICK_PIXELS = 60  # of a chart's width, for each number along its axis


@frozen
class Series:
    name: Any
    points: Sequence[tuple[float, float]]
    kind: Literal["profile", "curve", "limit", "mark", "names"] = "profile"


@frozen
class Chart:
    title: Any
    x_title: Any
    y_title: Any
    series: Sequence[Series]
    # The stories' names by level, where the vertical axis is the building's.
    stories: Mapping[int, str] | None = None
    x_least: float = 0
    x_scale: float = 1  # 1000 draws metres as millimetres

    @property
    def plotted(self) -> list[Series]:
        """A scatter chart's axis cannot hold names, so they are the labels of one more series."""
        names = [Series("", [(self.x_least, level) for level in self.stories], "names")] if self.stories else []
        return [*self.series, *names]


def draw(
    workbook: Any, chart: Chart, ranges: Sequence[dict[str, Any]], text: Callable[[Any], str], size: tuple[int, int]
) -> Any:
    """`ranges` holds each series' name, categories and values, as xlsxwriter takes them."""
    drawn = workbook.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    drawn.set_size({"width": size[0], "height": size[1]})
    for index, (series, cells) in enumerate(zip(chart.series, ranges, strict=False)):
        drawn.add_series(cells | _look(series, index))
    font = {"name": FONT, "size": 8, "color": INK, "bold": False}
    axis = {
        "name_font": font,
        "num_font": font,
        "min": 0,
        "line": {"color": GREY},
        "major_gridlines": {"visible": True, "line": {"color": "#E3E7EC"}},
    }
    drawn.set_title({"name": text(chart.title), "name_font": font | {"size": 10, "bold": True}})
    x_axis = axis | {"name": text(chart.x_title), "num_format": "General", "min": chart.x_least}
    if (reach := max(float(x) for one in chart.series for x, _ in one.points) * chart.x_scale - chart.x_least) > 0:
        x_axis["major_unit"] = round_step(reach * _TICK_PIXELS / size[0])
    drawn.set_x_axis(x_axis)
    legend: dict[str, Any] = {"position": "bottom", "font": font}
    if chart.stories:
        legend["delete_series"] = [len(chart.series)]
        legend_lines = math.ceil(sum(len(text(one.name)) * _LETTER + 48 for one in chart.series) / size[0])
        _name_stories(drawn, chart.stories, ranges[-1], axis, size, _BENEATH + (legend_lines + 1) * _LINE)
    else:
        drawn.set_y_axis(axis | {"name": text(chart.y_title), "num_format": "General"})
    drawn.set_legend(legend)
    drawn.set_chartarea({"border": {"color": "#D5DAE1"}})
    return drawn


def round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power >= least)


def _name_stories(
    drawn: Any,
    stories: Mapping[int, str],
    cells: dict[str, Any],
    axis: dict[str, Any],
    size: tuple[int, int],
    beneath: int,
) -> None:
    (width, height), lowest, highest = size, min(stories), max(stories)
    # The title and the legend keep a distance from the edge that grows with the chart.
    above = _ABOVE + _EDGE * height
    plot_height = height - above - beneath - _EDGE * height
    step = math.ceil((highest - lowest + 1) * _LINE / plot_height)
    names = {level: label_text(name) for level, name in stories.items() if (highest - level) % step == 0}
    labels = {"value": True, "position": "left", "font": axis["num_font"]}
    labels["custom"] = [{"value": names[level]} if level in names else {"delete": True} for level in stories]
    drawn.add_series(cells | {"line": {"none": True}, "marker": {"type": "none"}, "data_labels": labels})
    # Gridlines start from the axis' end, which must therefore lie a whole number of steps beneath the top story.
    least = highest - step * math.ceil((highest - lowest + 1) / step)
    bare = {"label_position": "none", "major_tick_mark": "none"}
    drawn.set_y_axis(axis | bare | {"min": least, "max": highest + 0.5, "major_unit": step})
    left = max(map(len, names.values())) * _LETTER + 20
    layout = {"x": left / width, "y": above / height, "width": 1 - (left + _RIGHT) / width}
    drawn.set_plotarea({"layout": layout | {"height": plot_height / height}})


def label_text(name: str, longest: int = _LONGEST_NAME) -> str:
    """Unbroken on one line, and never in the shape of a cell's address, which would be taken for one."""
    short = name if len(name) <= longest else f"{name[:5]}…{name[6 - longest :]}"
    return storable(short).replace(" ", "\N{NO-BREAK SPACE}").replace("!", "!\N{ZERO WIDTH SPACE}")


def _look(series: Series, index: int) -> dict[str, Any]:
    colour, dash, shape = _LOOKS[index % len(_LOOKS)]
    marker = {"type": shape, "size": 5, "fill": {"color": colour}, "border": {"color": colour}}
    if series.kind == "limit":
        # Two runs may bring a limit each; the second is the fourth series.
        return {
            "line": {"color": RED, "width": 1.75, "dash_type": "solid" if index == 3 else "long_dash"},
            "marker": {"type": "none"},
        }
    if series.kind == "mark":
        return {"line": {"none": True}, "marker": marker | {"size": 8}}
    marked = series.kind == "profile" and len(series.points) <= _MOST_MARKERS
    return {
        "line": {"color": colour, "width": 1.5, "dash_type": dash},
        "marker": marker if marked else {"type": "none"},
    }

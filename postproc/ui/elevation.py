"""The geometry of the building's elevation; templates/ui/elevation.html draws it."""

from collections.abc import Collection, Sequence
from itertools import accumulate
from typing import ClassVar, NamedTuple

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import Columns, Story, StoryModel

# In pixels. A story is drawn to scale, but never too thin for its name.
_USUAL_HEIGHT, _THINNEST, _THICKEST = 420, 18, 60
_NARROWEST = 8
_MOST_COLUMNS = 4000  # that differ in this view; more would only fill the drawing


@frozen
class Band:
    story: Story
    top: float
    bottom: float
    left: float
    right: float
    governs: bool

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


class Stroke(NamedTuple):
    x1: float
    y1: float
    x2: float
    y2: float


@frozen
class Elevation:
    LEFT: ClassVar[int] = 120
    RIGHT: ClassVar[int] = 400
    TOP: ClassVar[int] = 26

    block: str
    bands: list[Band]  # from level 1 upwards
    # The axis that runs across the drawing, where the columns are known.
    along: str | None = None
    columns: Sequence[Stroke] = ()
    governing: Sequence[tuple[str, Stroke]] = ()

    @property
    def ground(self) -> float:
        return self.bands[0].bottom


def elevations(
    model: StoryModel, stories: Collection[tuple[str, str]] = (), columns: Collection[str] = ()
) -> list[Elevation]:
    """One a block. The deepest comes first, as the counts of foundation and basements are its.

    `stories` are those to mark, by block and name, and `columns` the columns' names.
    """
    blocks = sorted((one for one in model.parts if one.stories), key=lambda one: round(_levels(one.stories)[0], 2))
    return [_elevation(one, {name for block, name in stories if block == one.block}, columns) for one in blocks]


def _levels(stories: Sequence[Story]) -> list[float]:
    """The Z of the base and of each floor."""
    base = float(stories[0].elevation - stories[0].height) if stories[0].elevation is not None else 0.0
    return list(accumulate((float(story.height) for story in stories), initial=base))


def _floors(stories: Sequence[Story]) -> list[float]:
    """How far down the drawing each of those lies."""
    heights = [float(story.height) for story in stories]
    scale = min(_USUAL_HEIGHT / sum(heights), _THICKEST / max(heights))
    rises = list(accumulate((max(_THINNEST, height * scale) for height in heights), initial=0.0))
    return [round(Elevation.TOP + rises[-1] - rise, 1) for rise in rises]


def _elevation(model: StoryModel, marked: Collection[str], governing: Collection[str]) -> Elevation:
    floors, columns = _floors(model.stories), model.columns
    spans = dict.fromkeys((story.level for story in model.stories), (float(Elevation.LEFT), float(Elevation.RIGHT)))
    along, strokes = _strokes(columns, _levels(model.stories), floors) if columns and columns.names else (None, [])
    if columns and strokes:
        for level in np.unique(columns.levels).tolist():
            own = [strokes[index] for index in np.flatnonzero(columns.levels == level)]
            ends = [x for stroke in own for x in (stroke.x1, stroke.x2)]
            spans[level] = (min(ends) - _NARROWEST / 2, max(ends) + _NARROWEST / 2)
    bands = [
        Band(story, floors[index + 1], floors[index], *spans[story.level], story.name in marked)
        for index, story in enumerate(model.stories)
    ]
    named = dict(zip(columns.names if columns else (), strokes, strict=False))
    worst = [(name, named[name]) for name in governing if name in named]
    return Elevation(model.block, bands, along, list(dict.fromkeys(strokes))[:_MOST_COLUMNS], worst)


def _strokes(columns: Columns, levels: Sequence[float], floors: Sequence[float]) -> tuple[str, list[Stroke]]:
    """Seen across the building's longer side."""
    ends = np.stack([columns.bottoms, columns.tops], axis=1)
    widths = np.ptp(ends.reshape(-1, 3), axis=0)
    axis = int(widths[1] > widths[0])
    shares = (ends[..., axis] - ends[..., axis].min()) / widths[axis] if widths[axis] else np.full(ends.shape[:2], 0.5)
    xs = Elevation.LEFT + _NARROWEST + shares * (Elevation.RIGHT - Elevation.LEFT - 2 * _NARROWEST)
    ys = np.interp(ends[..., 2], levels, floors)
    points = np.stack([xs, ys], axis=2).reshape(-1, 4).round(0)
    return "XY"[axis], [Stroke(*row) for row in points.tolist()]

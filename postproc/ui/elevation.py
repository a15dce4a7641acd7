"""The geometry of the building's elevation; templates/ui/elevation.html draws it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import ClassVar

from postproc.model import Story, StoryModel

# In pixels. A story is drawn to scale, but never too thin for its name.
_USUAL_HEIGHT, _THINNEST, _THICKEST = 420, 18, 60


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class Elevation:
    LEFT: ClassVar[int] = 120
    RIGHT: ClassVar[int] = 400
    TOP: ClassVar[int] = 26

    bands: list[Band]  # from level 1 upwards

    @property
    def ground(self) -> float:
        return self.bands[0].bottom


def elevation(model: StoryModel, governing: Collection[str] = ()) -> Elevation | None:
    """`governing` names the stories to mark."""
    if not model.stories:
        return None
    floors = _floors(model.stories)
    return Elevation(
        [
            Band(story, floors[index + 1], floors[index], Elevation.LEFT, Elevation.RIGHT, story.name in governing)
            for index, story in enumerate(model.stories)
        ]
    )


def _floors(stories: Sequence[Story]) -> list[float]:
    """How far down the drawing each floor lies, from the base upwards."""
    heights = [float(story.height) for story in stories]
    scale = min(_USUAL_HEIGHT / sum(heights), _THICKEST / max(heights))
    rises = list(accumulate((max(_THINNEST, height * scale) for height in heights), initial=0.0))
    return [round(Elevation.TOP + rises[-1] - rise, 1) for rise in rises]

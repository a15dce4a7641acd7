"""The stories as the code sees them: rigid basements, and the upper part that stands on them."""

from collections.abc import Sequence
from functools import cached_property

from postproc.codes import common
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import rounded, total
from postproc.model import Story

_MICROMETRE = 6  # sums of story heights must not cross a class boundary by binary rounding


class Geometry:
    """Its mappings are by level, and hold the upper part only."""

    def __init__(self, stories: Sequence[Story], basements: int) -> None:
        self.stories, self.basements = tuple(stories), basements
        self.upper = self.stories[basements:]

    @cached_property
    def elevations(self) -> dict[int, float]:
        """Hi."""
        heights = [story.height for story in self.upper]
        return {story.level: total(*heights[: count + 1]) for count, story in enumerate(self.upper)}

    @cached_property
    def height(self) -> float:
        """HN."""
        return rounded(self.elevations[self.upper[-1].level], _MICROMETRE)

    @cached_property
    def weights(self) -> dict[int, float]:
        weights = {story.level: story.weight for story in self.upper if story.weight is not None}
        if not any(weights.values()):
            raise Lacking(Message("lack.masses"))
        if absent := [story.name for story in self.upper if story.level not in weights]:
            raise Lacking(Message("lack.story_masses", stories=listing(absent)))
        return weights

    @cached_property
    def weights_above(self) -> dict[int, float]:
        """Σ wk for k ≥ i."""
        weights = list(self.weights.values())
        return {level: total(*weights[index:]) for index, level in enumerate(self.weights)}

    @property
    def weight(self) -> float:
        return self.weights_above[self.upper[0].level]

    @cached_property
    def moments(self) -> dict[int, float]:
        """wi·Hi."""
        return {level: weight * self.elevations[level] for level, weight in self.weights.items()}

    @cached_property
    def moment_sum(self) -> float:
        return total(*self.moments.values())

    @cached_property
    def shear_shares(self) -> dict[int, float]:
        """Each story's shear under a unit base shear, by Eq 4.22 and 4.23."""
        top, moments = common.top_force(1, len(self.upper)), list(self.moments.values())
        return {
            level: round(top, 9) + common.story_force(1, round(top, 9), total(*moments[index:]), self.moment_sum)
            for index, level in enumerate(self.moments)
        }

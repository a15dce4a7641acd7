"""The stories as the code sees them: foundation, rigid basements, and the upper part with its appendages."""

from collections.abc import Sequence
from functools import cached_property

from postproc.codes import common
from postproc.core.errors import Lacking
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import rounded, total
from postproc.core.units import G
from postproc.model import Role, Story, StoryModel
from postproc.study.advice import wanting

_MICROMETRE = 6  # sums of story heights must not cross a class boundary by binary rounding
_LIGHT_RAFT = 0.005  # of the stories' mass


class Geometry:
    """Its mappings are by level, and hold the upper part only."""

    def __init__(self, stories: Sequence[Story], model: StoryModel | None = None) -> None:
        self.stories, self._model = tuple(stories), model or StoryModel("")
        self.basements, self.ordinary, self.appendages = (
            tuple(story for story in stories if story.role is role)
            for role in (Role.BASEMENT, Role.STORY, Role.APPENDAGE)
        )
        self.upper = (*self.ordinary, *self.appendages)
        # The index of the first story above the basements.
        self.first = len(self.stories) - len(self.upper)
        self.reaction_is_shear = not self._model.block and not self.first
        # A raft on springs adds its own inertia to a spectrum case's reaction.
        self.on_springs = self._model.base_mass > _LIGHT_RAFT * sum(float(story.mass or 0) for story in stories)

    def checked(self, *roles: Role) -> list[Story]:
        """Top down: the stories of these roles, without those that another block checks."""
        return [story for story in reversed(self.stories) if story.role in roles and not story.checked_elsewhere]

    @cached_property
    def elevations(self) -> dict[int, float]:
        """Hi."""
        heights = [story.height for story in self.upper]
        return {story.level: total(*heights[: count + 1]) for count, story in enumerate(self.upper)}

    @cached_property
    def height(self) -> float:
        """HN."""
        return rounded(self.elevations[self.ordinary[-1].level], _MICROMETRE)

    @cached_property
    def weights(self) -> dict[int, float]:
        weights = {story.level: story.weight for story in self.upper if story.weight is not None}
        if not any(weights.values()):
            raise Lacking(wanting(self._model, "masses"))
        if absent := [story.name for story in self.upper if story.level not in weights]:
            raise Lacking(Message("lack.story_masses", stories=listing(absent)))
        return weights

    @cached_property
    def weights_above(self) -> dict[int, float]:
        """Σ wk for k ≥ i."""
        weights = list(self.weights.values())
        return {level: total(*weights[index:]) for index, level in enumerate(self.weights)}

    def weight_on(self, story: Story) -> float:
        """As `weights_above`, but with every block that stands on a shared story."""
        return story.mass_carried * G if story.mass_carried else self.weights_above[story.level]

    @property
    def weight(self) -> float:
        return self.weights_above[self.upper[0].level]

    @cached_property
    def floor_weights(self) -> dict[int, float]:
        """wi of Eq 4.23: the appendages' weight is part of the roof's."""
        roof = self.ordinary[-1].level
        return {story.level: self.weights[story.level] for story in self.ordinary} | {roof: self.weights_above[roof]}

    @cached_property
    def moments(self) -> dict[int, float]:
        """wi·Hi."""
        return {level: weight * self.elevations[level] for level, weight in self.floor_weights.items()}

    @cached_property
    def moment_sum(self) -> float:
        return total(*self.moments.values())

    @cached_property
    def shear_shares(self) -> dict[int, float]:
        """Each story's shear under a unit base shear, by Eq 4.22 and 4.23."""
        top, moments = common.top_force(1, len(self.ordinary)), list(self.moments.values())
        shares = {
            level: round(top, 9) + common.story_force(1, round(top, 9), total(*moments[index:]), self.moment_sum)
            for index, level in enumerate(self.moments)
        }
        roof, above = self.ordinary[-1].level, self.weights_above
        return shares | {one.level: shares[roof] * above[one.level] / above[roof] for one in self.appendages}
